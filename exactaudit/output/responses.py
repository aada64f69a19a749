"""The words for a response: in a sentence, in a cell and in a legend."""

from collections.abc import Mapping, Sequence

from .figures import label
from .layout import MOST_LISTED, Layout

MOST_COLUMNS = 3  # of attackers in a table; more share one column
TIE_MARK = " (tie)"

Choices = Mapping[str, Sequence[str]]  # the names of the targets that each attacker attacks


def attacked_cell(name: str | None, layout: Layout) -> str:
    return "(abstains)" if name is None else layout.name(name)


def targets_cell(targets: Sequence[str], layout: Layout) -> str:
    """What one attacker attacks."""
    return layout.names(targets) or attacked_cell(None, layout)


def attack_words(targets: Sequence[str], layout: Layout) -> str:
    return f"attacks {layout.names(targets)}" if targets else "abstains"


def response_words(responses: Choices, layout: Layout, one: str = "the attacker") -> str:
    """A whole clause, such as "the attacker attacks A and B" or "Ann attacks A; Bob abstains".

    `one` stands for the attacker where there is no other.
    """
    clauses = [
        (one if len(responses) == 1 else layout.name(attacker))
        + f" {attack_words(targets, layout)}"
        for attacker, targets in responses.items()
    ]
    shown, note = layout.first(clauses, MOST_LISTED)
    return "; ".join(filter(None, [*shown, note]))


def response_cell(responses: Choices, layout: Layout) -> str:
    """A response in a table's cell. The attackers are named only if there are several."""
    cells = {name: targets_cell(targets, layout) for name, targets in responses.items()}
    if len(cells) == 1:
        return "".join(cells.values())
    return "; ".join(f"{layout.name(name)}: {cell}" for name, cell in cells.items())


def attacked_headings(attackers: Sequence[str], layout: Layout, narrow: bool = False) -> list[str]:
    """A `narrow` table has the names alone, and `columns_note` in its caption."""
    if not 1 < len(attackers) <= MOST_COLUMNS:
        return ["attacked"]
    return [layout.name(name) + "\nattacks" * (not narrow) for name in attackers]


def columns_note(attackers: Sequence[str]) -> str:
    return "Under each attacker stands what he attacks." * (1 < len(attackers) <= MOST_COLUMNS)


def attacked_cells(responses: Choices, ties: Sequence[Choices], layout: Layout) -> list[str]:
    """Under those headings. The mark stands by each attacker who might as well do otherwise."""
    if len(responses) > MOST_COLUMNS:
        return [response_cell(responses, layout) + TIE_MARK * bool(ties)]
    return [
        targets_cell(targets, layout) + TIE_MARK * any(tie[name] != targets for tie in ties)
        for name, targets in responses.items()
    ]


def response_label(responses: Choices) -> str:
    """For a legend. The attackers stand in their order, which `response_title` gives."""
    return " / ".join(", ".join(map(label, own)) or label(None) for own in responses.values())


def response_title(responses: Choices) -> str:
    return "attacked" + (f" by {' / '.join(map(label, responses))}" if len(responses) > 1 else "")
