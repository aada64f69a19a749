"""How a long analysis says what it is doing."""

from collections.abc import Callable

from .errors import InputError

Progress = Callable[[str], object]


def checked_progress(progress: Progress | None) -> Progress:
    if progress is None:
        return lambda stage: None
    if not callable(progress):
        raise InputError("progress: must be a function that takes a line of text, such as print")
    return progress
