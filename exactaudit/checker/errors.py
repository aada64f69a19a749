"""The ways in which a document can fail."""


class MalformedError(ValueError):
    """The document is not of a known format."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(f"{place}: {cause}")


class TooLargeError(MalformedError):
    """Checking the document is past a size limit. That says nothing about its truth."""


class RejectedError(Exception):
    """The document is well formed, but something it states is false or unproved."""

    def __init__(self, rule: str, place: str, cause: str) -> None:
        super().__init__(f"rule '{rule}' fails at {place}: {cause}")
        self.rule, self.place, self.cause = rule, place, cause


def require(holds: object, rule: str, place: str, cause: str) -> None:
    if not holds:
        raise RejectedError(rule, place, cause)


def expect(holds: object, place: str, cause: str) -> None:
    if not holds:
        raise MalformedError(place, cause)


def shown(value: object) -> str:
    """A short form of a value for a message. The repr of anything but text may be huge, or fail."""
    return repr(value[:60]) if isinstance(value, str) else f"<{type(value).__name__}>"
