"""How a solver can fail on a game."""

import os
import traceback
from typing import NamedTuple

from ..errors import visible


class Failure(NamedTuple):
    verdict: str  # suboptimal, infeasible, bad_claim, crash, timeout or property
    explanation: str


def crash(error: BaseException, who: str) -> Failure:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    where = f"{os.path.basename(frame.filename)}, line {frame.lineno}"
    text = f"{who} raised {type(error).__name__} in {where}: {error}"
    return Failure("crash", visible(text[:2000]))
