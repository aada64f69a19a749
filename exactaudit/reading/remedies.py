"""Naming a remedy as the reader can use it: a flag on the command line, an argument in Python."""

import json
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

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


def option(name: str, value: str | None = None) -> str:
    """`--decimal comma` or `decimal="comma"`."""
    if not _on_command_line.get():
        return f"{name}=" if value is None else f"{name}={json.dumps(value, ensure_ascii=False)}"
    import shlex

    prefix = "--claim-" if _about_a_claim.get() and name in _CLAIMS_OWN else "--"
    flag = prefix + name.replace("_", "-")
    return flag if value is None else f"{flag} {shlex.quote(value)}"
