"""The words for a response: in a sentence, in a cell and in a legend."""

from collections.abc import Mapping, Sequence

from .figures import label
from .layout import MOST_LISTED, Layout


def attacked_cell(name: str | None, layout: Layout) -> str:
    return "(abstains)" if name is None else layout.name(name)


def targets_cell(targets: Sequence[str], layout: Layout) -> str:
    """What one attacker attacks."""
    return layout.names(targets) or attacked_cell(None, layout)


def response_words(
    responses: Mapping[str, Sequence[str]], layout: Layout, one: str = "the attacker"
) -> str:
    """A whole clause, such as "the attacker picks A and B" or "Ann picks A; Bob abstains".

    `one` stands for the attacker where there is no other.
    """
    clauses = [
        (one if len(responses) == 1 else layout.name(attacker))
        + (f" picks {layout.names(targets)}" if targets else " abstains")
        for attacker, targets in responses.items()
    ]
    shown, note = layout.first(clauses, MOST_LISTED)
    return "; ".join(filter(None, [*shown, note]))


def response_cell(responses: Mapping[str, Sequence[str]], layout: Layout) -> str:
    """A response in a table's cell. The attackers are named only if there are several."""
    cells = {name: targets_cell(targets, layout) for name, targets in responses.items()}
    if len(cells) == 1:
        return "".join(cells.values())
    return "; ".join(f"{layout.name(name)}: {cell}" for name, cell in cells.items())


def response_label(responses: Mapping[str, Sequence[str]]) -> str:
    """For a legend. The attackers stand in their order, which `response_title` gives."""
    return " / ".join(", ".join(map(label, own)) or label(None) for own in responses.values())


def response_title(responses: Mapping[str, Sequence[str]]) -> str:
    return "attacked" + (f" by {' / '.join(map(label, responses))}" if len(responses) > 1 else "")
