"""The exceptions that exactaudit raises, and the wording that their messages share."""

from collections.abc import Iterable, Sequence
from itertools import islice


class InputError(ValueError):
    """A game, claim, file or argument is not acceptable. The message names the place and cause."""


class NeverAttackedError(InputError):
    """What a restriction has the attackers do is a best response to no strategy."""


class CheckError(Exception):
    """The checker did not accept a result, so nothing is claimed about it."""


def shown(value: object, width: int = 40) -> str:
    """A value from the user, short and free of control characters, for an error message."""
    try:
        text = repr(value[: width + 1] if isinstance(value, str) else value)
    except (ValueError, RecursionError):  # Python refuses to print very long integers
        text = f"a {type(value).__name__}"
    return text if len(text) <= width + 2 else text[:width] + "..."


def visible(text: str) -> str:
    """Text from the user with its control characters spelt out, so that no terminal obeys them."""
    if text.isprintable():
        return text
    joiners = "\u00a0\u200c\u200d\u202f\u3000"  # ordinary in several scripts
    return "".join(c if c.isprintable() or c in joiners else ascii(c)[1:-1] for c in text)


def close_match(word: object, known: Iterable[str]) -> str | None:
    """What the user may have meant, from the first few thousand known words."""
    import difflib

    lowered = {each[:80].lower(): each for each in islice(known, 5000)}
    close = difflib.get_close_matches(str(word)[:80].lower(), lowered, n=1, cutoff=0.5)
    return lowered[close[0]] if close else None


def did_you_mean(word: object, known: Iterable[str]) -> str:
    """The end of a message, or nothing."""
    close = close_match(word, known)
    return f"; did you mean {shown(close)}?" if close else ""


def unknown_key(key: object, known: Sequence[str]) -> str:
    """Only a sure misspelling is corrected: "attacker_gain" is closest to the opposite payoff."""
    import difflib

    lowered = {each.lower(): each for each in known}
    close = difflib.get_close_matches(str(key)[:80].lower(), lowered, n=2, cutoff=0.8)
    hint = (
        f"did you mean {lowered[close[0]]!r}?"
        if len(close) == 1
        else f"expected one of {', '.join(known)}"
    )
    return f"unknown key {shown(key)}; {hint}"
