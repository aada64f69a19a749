"""Notes tell the user what was left out of a file, or decided about it.

They name a remedy as the reader can use it: a flag on the command line, an argument in Python.
"""

import json
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from pathlib import Path
from types import FrameType

from ..errors import close_match, shown

Notes = list[str]

_PACKAGE = str(Path(__file__).parent.parent)


def issue(notes: Iterable[str], source: str | None) -> None:
    """As warnings that point at the caller's own line."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(note if source is None else f"{source}: {note}", stacklevel=level)


_on_command_line = ContextVar("on_command_line", default=False)
_about_a_claim = ContextVar("about_a_claim", default=False)
_CLAIMS_OWN = ("columns", "decimal", "encoding", "sheet")  # as --claim-columns and so on


@contextmanager
def _switched_on(switch: ContextVar[bool]) -> Iterator[None]:
    token = switch.set(True)
    try:
        yield
    finally:
        switch.reset(token)


def naming_flags() -> AbstractContextManager[None]:
    """Within this, errors and notes about files name flags."""
    return _switched_on(_on_command_line)


def about_a_claim() -> AbstractContextManager[None]:
    return _switched_on(_about_a_claim)


def option(name: str, value: str | list[str] | dict[str, str] | None = None) -> str:
    """`--decimal comma` or `decimal="comma"`."""
    if not _on_command_line.get():
        return f"{name}=" if value is None else f"{name}={json.dumps(value, ensure_ascii=False)}"
    import shlex

    if isinstance(value, dict):
        value = "=".join(*value.items())
    prefix = "--claim-" if _about_a_claim.get() and name in _CLAIMS_OWN else "--"
    flag = prefix + name.replace("_", "-")
    values = [value] if isinstance(value, str) else value or []
    return " ".join(f"{flag} {shlex.quote(each)}" for each in values) or flag


def what_there_is(missing: str, known: Sequence[str]) -> str:
    close = close_match(missing, known)
    return f"did you mean {shown(close)}?" if close else f"it has {shown(known[:20], 200)}"
