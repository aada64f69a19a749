"""Drawn rounds as CSV or as a table. Both come in pieces, as there may be millions of rows."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice

from rich.cells import cell_len

from ...algebra.number import Algebraic
from ...errors import visible
from ...output.files import csv_text
from .playable import Entry, Policy

HEADER = ("round", "auditor", "target")
ROWS_IN_A_PIECE = 20_000


def draws_csv(lottery: Sequence[Entry], drawn: Iterable[int]) -> Iterator[str]:
    """`drawn` holds the index of an entry for each round."""

    @cache
    def rows(index: int) -> list[str]:
        return [_csv_row(csv_text(auditor), csv_text(t)) for auditor, t in _audits(lottery[index])]

    yield _csv_row(*HEADER)
    numbered = enumerate(drawn, 1)
    yield from _in_pieces(f"{number},{row}" for number, index in numbered for row in rows(index))


def draws_table(lottery: Sequence[Entry], drawn: Iterable[int]) -> Iterator[str]:
    """The same for a terminal, where a round with no audit is shown too."""
    auditors = {visible(auditor) for entry in lottery for auditor in entry.audits}
    width = max(map(cell_len, [HEADER[1], *auditors]))

    def row(number: object, auditor: str, target: str) -> str:
        return f"{number:>5}  {auditor}{' ' * (width - cell_len(auditor))}  {target}\n"

    def rows(number: int, index: int) -> list[str]:
        audits = _audits(lottery[index]) or [("-", "(no audit)")]
        return [row(number, visible(auditor), visible(target)) for auditor, target in audits]

    yield row(*HEADER)
    yield from _in_pieces(line for each in enumerate(drawn, 1) for line in rows(*each))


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


def _csv_row(*cells: str) -> str:
    """The writer's own line end is CR and LF, which makes it quote a cell that holds either."""
    row = io.StringIO()
    csv.writer(row).writerow(cells)
    return row.getvalue().removesuffix("\r\n") + "\n"


def _in_pieces(rows: Iterator[str]) -> Iterator[str]:
    while piece := "".join(islice(rows, ROWS_IN_A_PIECE)):
        yield piece
