"""What a solution says about an office: who audits what, and which limits are used up."""

from collections.abc import Sequence

from ...model.game import model_of
from ...results.solution import Solution
from ...results.strategy import Bottleneck
from .numbers import decimal
from .overview import counted
from .screen import Part, short_name, table

_MOST_BOTTLENECKS, _MOST_DUTIES, _MOST_NAMES = 3, 12, 6


def _listed(names: Sequence[str], whole: bool) -> str:
    shown = names if whole or len(names) <= _MOST_NAMES else names[: _MOST_NAMES - 1]
    words = [short_name(name, whole) for name in shown]
    if len(shown) < len(names):
        words.append(f"{len(names) - len(shown):,} more")
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def office_facts(solution: Solution, digits: int, whole: bool) -> dict[str, str]:
    model = model_of(solution.game)
    limits = solution.bottlenecks
    lines = [_bottleneck(each, whole) for each in limits[: None if whole else _MOST_BOTTLENECKS]]
    if len(lines) < len(limits):
        lines.append(f"and {len(limits) - len(lines):,} more")
    facts = {"Bottleneck": "\n".join(lines) or "none"}
    if unauditable := [model.names[target] for target in model.unauditable()]:
        facts["Nobody may audit" if model.budget != 0 else "Cannot be audited"] = _listed(
            unauditable, whole
        )
    if solution.unspent:
        facts["Unspent budget"] = decimal(solution.unspent, digits)
    return facts


def _bottleneck(bottleneck: Bottleneck, whole: bool) -> str:
    targets = _listed(bottleneck.targets, whole)
    if bottleneck.limit != "auditors":
        return f"the {bottleneck.limit}" + (f", used up by {targets}" if targets else "")
    if not bottleneck.auditors:
        return f"no auditor for {targets}"
    return f"{_listed(bottleneck.auditors, whole)}, who can do no more for {targets}"


def assignment_parts(solution: Solution, digits: int, whole: bool) -> list[Part]:
    duties = [
        (auditor, target, share)
        for auditor, audits in solution.assignment.items()
        for target, share in audits.items()
    ]
    shown = [duty for duty in duties[: None if whole else _MOST_DUTIES] if duty[2]]
    if not shown:
        return []
    rows = (
        (short_name(auditor, whole), short_name(target, whole), decimal(share, digits))
        for auditor, target, share in shown
    )
    parts: list[Part] = [table(("auditor", "audits", "with probability"), rows)]
    if not whole and len(duties) > _MOST_DUTIES:
        parts.append(f"and {counted(len(duties) - _MOST_DUTIES, 'more row')} (--full shows all)")
    return [*parts, ""]
