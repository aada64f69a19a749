"""How much a report spells out, and the words for what it leaves out."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from .blocks import code, mention

Item = TypeVar("Item")

USUAL_PLACES = 12
MOST_ROWS, MOST_LISTED, LONGEST_NAME = 12, 6, 32
SHOWS_ALL = f"({code('--full')} shows all)"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def listed(words: Sequence[str], joiner: str = "and", most: int | None = None) -> str:
    """As "a, b and c", or past `most` words as "a, b and 7 more". It never says "1 more"."""
    if most is not None and len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return f"{', '.join(words[:-1])} {joiner} {words[-1]}" if len(words) > 1 else "".join(words)


def listed_numbers(numbers: Sequence[int], written: Callable[[int], str] = str) -> str:
    """Ascending numbers, as "1, 2 and 5", or as "1 to 4" if none is skipped."""
    is_run = len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1
    words = list(map(written, numbers))
    return f"{words[0]} to {words[-1]}" if is_run else listed(words)


def left_out(counts: dict[str, int]) -> str:
    """The note under a table, such as "and 3 more rows". It is empty if all counts are 0."""
    parts = [f"{count} {kind}" for kind, count in counts.items() if count]
    return f"and {', '.join(parts)} {SHOWS_ALL}" if parts else ""


def titled_lines(title: str, lines: Sequence[str]) -> list[str]:
    """A paragraph with the lines indented under the title, or none if there are no lines."""
    return ["\n  ".join([title, *lines])] if lines else []


class Layout(NamedTuple):
    digits: int | None = None  # decimal places, if the user has chosen them
    full: bool = False  # nothing is cut short
    polynomials: bool = False  # minimal polynomials are found even where that is slow
    game_arguments: str | None = None  # the game and its flags, for a command that we suggest

    @property
    def places(self) -> int:
        return USUAL_PLACES if self.digits is None else self.digits

    @property
    def most_listed(self) -> int | None:
        return None if self.full else MOST_LISTED

    def name(self, name: str) -> str:
        fits = self.full or len(name) <= LONGEST_NAME
        return mention(name if fits else name[: LONGEST_NAME - 3] + "...")

    def listed(self, words: Sequence[str], joiner: str = "and") -> str:
        if self.full or len(words) <= MOST_LISTED:
            return listed(words, joiner)
        return f"{listed(words, joiner, MOST_LISTED)} {SHOWS_ALL}"

    def names(self, names: Sequence[str], joiner: str = "and") -> str:
        return self.listed([self.name(name) for name in names], joiner)

    def first(self, items: Sequence[Item], most: int = MOST_ROWS) -> tuple[Sequence[Item], str]:
        """The items to show, and a note that counts the rest."""
        shown = items if self.full else items[:most]
        return shown, left_out({"more": len(items) - len(shown)})


WHOLE = Layout(full=True)
