"""Drawn rounds as CSV or as a table. Both come in pieces, as there may be millions of rows."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice

from ...algebra.number import Algebraic
from ...output.answer import screen
from ...output.blocks import Table, mention
from ...output.layout import Layout
from ...output.sheets import csv_line
from .playable import Policy
from .statements import Entry

HEADER = ("round", "auditor", "target")
ROWS_IN_A_PIECE = 20_000


def draws_csv(lottery: Sequence[Entry], drawn: Iterable[int]) -> Iterator[str]:
    """`drawn` holds the index of an entry for each round."""

    @cache
    def rows(index: int) -> list[str]:
        return list(map(csv_line, _audits(lottery[index])))

    yield csv_line(HEADER)
    numbered = enumerate(drawn, 1)
    lines = (f"{number},{row}" for number, index in numbered for row in rows(index))
    while piece := "".join(islice(lines, ROWS_IN_A_PIECE)):
        yield piece


def draws_table(lottery: Sequence[Entry], drawn: Iterable[int]) -> Iterator[str]:
    """The same for a terminal, where a round with no audit is shown too."""
    rows = (
        [str(number), mention(auditor), mention(target)]
        for number, index in enumerate(drawn, 1)
        for auditor, target in _audits(lottery[index]) or [("-", "(no audit)")]
    )
    while piece := list(islice(rows, ROWS_IN_A_PIECE)):
        yield screen([Table("draws", "The audits drawn.", "rll", HEADER, piece)], Layout())


def effort_note(policy: Policy) -> str | None:
    """A budget holds in expectation, and a single round may exceed it."""
    budget = policy.game.budget
    if budget is None:
        return None
    effort = {target.name: target.effort for target in policy.game.targets}
    efforts = [sum(effort[target] for _, target in _audits(entry)) for entry in policy.lottery]
    chances = (entry.probability for entry in policy.lottery)
    expected = sum(chance * each for chance, each in zip(chances, efforts, strict=True))
    return (
        f"the expected effort of a round is {_number(expected)}, within the budget of "
        f"{_number(budget)}; the largest effort that a round can take is {_number(max(efforts))}"
    )


def _number(value: Fraction | int) -> str:
    return f"{Algebraic(value):.12g}"


def _audits(entry: Entry) -> list[tuple[str, str]]:
    return [(auditor, target) for auditor, targets in entry.audits.items() for target in targets]
