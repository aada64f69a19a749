"""One trial: a solver, a property or our own engine is run on one game, and is judged."""

import os
import traceback
from collections.abc import Callable
from typing import NamedTuple

from gmpy2 import mpq

from ..errors import CheckError, InputError, shown, visible
from ..tools.game import Game, model_of
from ..tools.solve.recording import recorded_solves
from ..tools.solve.solution import Solution
from ..tools.verify import verify
from ..tools.verify.verdicts import Verification
from .games.variations import payoffs_by_player
from .properties import broken_properties

Function = Callable[[Game], object]  # the user's solver or property

# The verdicts of a failure, with the gravest first. A wrong answer is worse than none.
FAILURES = ("infeasible", "suboptimal", "misstated", "property", "crash", "bad_claim", "timeout")
SLIGHT = "slight"
SLIGHT_GAP = mpq(1, 10_000)  # as a share of the range of the defender's payoffs


class Trial(NamedTuple):
    """Beside `FAILURES`, the verdict may be one of four.

    It is "passed"; "outside" the hypotheses of a property; an "error" in a property; or
    "no_verdict", if a property took too long or asked for a result that we could not establish.
    """

    verdict: str
    explanation: str = ""  # unless the verification gives it
    detail: str = ""  # what tells kinds of failure with one verdict apart: SLIGHT, or an exception
    verification: Verification | None = None
    solutions: tuple[Solution, ...] = ()  # those that a property asked for

    @property
    def is_failure(self) -> bool:
        return self.verdict in FAILURES

    @property
    def gravity(self) -> tuple[bool, int]:
        """Of a failure. The gravest sorts first."""
        return self.detail == SLIGHT, FAILURES.index(self.verdict)


PASSED = Trial("passed")


def try_engine(game: Game) -> Trial:
    try:
        broken = next(broken_properties(game), None)
    except Exception as error:
        return _crash(error, "exactaudit", _frames(error)[-1])
    return PASSED if broken is None else Trial("property", broken)


def try_solver(tolerance: mpq, solver: Function, game: Game) -> Trial:
    try:
        claim = solver(game)
    except (Exception, SystemExit) as error:
        return _crash(error, "the solver", _users_frame(error))
    try:
        # `verify` would take a text for the name of a file.
        found = verify(game, None if isinstance(claim, str) else claim, tolerance=tolerance)
    except InputError as error:
        return Trial("bad_claim", f"the solver returned {shown(claim, 200)}: {error}")
    except CheckError:
        raise
    except Exception as error:
        return _crash(error, "judging the solver's claim", _frames(error)[-1])
    return PASSED if found else Trial(found.verdict, "", SLIGHT * _is_slight(found), found)


def _is_slight(found: Verification) -> bool:
    """Whether it is a near miss, or loses next to nothing in a game with very high stakes."""
    hers, _ = payoffs_by_player(model_of(found.optimum.game))
    is_small = found.verdict == "suboptimal" and found.gap <= (max(hers) - min(hers)) * SLIGHT_GAP
    return is_small or found.passing_tolerance is not None


def try_property(function: Function, game: Game) -> Trial:
    with recorded_solves() as solutions:
        try:
            answer = function(game)
        except AssertionError as error:
            frame = _users_frame(error)
            reason = f"an assert failed in {_place(frame)}: {str(error) or frame.line}"
            return Trial("property", visible(reason[:2000]), solutions=_distinct(solutions))
        except CheckError as error:
            return Trial("no_verdict", f"the property was left without a result: {error}")
        except (Exception, SystemExit) as error:
            return _crash(error, "the property", _users_frame(error))._replace(verdict="error")
    if answer is None:
        return Trial("outside")
    # The truth values of NumPy and SymPy are no bools, but they print like them.
    if isinstance(answer, str) or repr(answer) not in ("True", "False", "np.True_", "np.False_"):
        return Trial("error", f"the property returned {shown(answer, 80)}, not True, False or None")
    if answer:
        return PASSED
    return Trial("property", "the property returned False", solutions=_distinct(solutions))


def _distinct(solutions: list[Solution]) -> tuple[Solution, ...]:
    return tuple({(each.game, repr(each.restriction)): each for each in solutions}.values())


def _frames(error: BaseException) -> list[traceback.FrameSummary]:
    return traceback.extract_tb(error.__traceback__)


def _users_frame(error: BaseException) -> traceback.FrameSummary:
    """The last in the file of the function that we called. Later ones belong to libraries."""
    ours, *called = _frames(error)
    return next((each for each in called[::-1] if each.filename == called[0].filename), ours)


def _place(frame: traceback.FrameSummary) -> str:
    return f"{os.path.basename(frame.filename)}, line {frame.lineno}"


def _crash(error: BaseException, who: str, frame: traceback.FrameSummary) -> Trial:
    name = type(error).__name__
    return Trial("crash", visible(f"{who} raised {name} in {_place(frame)}: {error}"[:2000]), name)
