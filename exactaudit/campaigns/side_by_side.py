"""A counterexample beside the other games that a property solved, each with its optimum."""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from ..algebra.number import Algebraic
from ..model.model import RATES, Model
from ..model.options import attackers_of
from ..output.blocks import Numeral, Table, code
from ..output.latex import inline
from ..output.layout import WHOLE, Layout, listed
from ..output.numerals import closed_form, sized
from ..output.plain import plain_text
from ..output.rationals import as_typed
from ..output.responses import response_cell, targets_cell
from ..output.sheets import Sheet
from ..tools.show import auditor_work, cost_words
from ..tools.solve.solution import Solution

WIDTH = 64  # characters, for the games' columns of one table
FIGURES = 7  # unless the user asks for places
LONGEST_FORM = 20  # characters of a closed form
ABSENT = "none"


def game_labels(solutions: Sequence[Solution]) -> list[str]:
    """The first solution is the counterexample's."""
    return ["this game", *(f"variant {number}" for number in range(1, len(solutions)))]


def comparison_tables(solutions: Sequence[Solution], layout: Layout) -> Iterator[Table]:
    """A column for each game. What differs from the counterexample stands above the optimum."""
    shown, note = layout.first(solutions)
    labels = game_labels(shown)
    descriptions = [_description(each, layout) for each in shown]
    differing = _differing(descriptions)
    columns = [
        {key: description.get(key, ABSENT) for key in differing} | _optimum(solution, layout)
        for description, solution in zip(descriptions, shown, strict=True)
    ]
    keys = list(dict.fromkeys(key for column in columns for key in column))
    variants = {1: "", 2: " and of its variant"}.get(len(shown), " and of its variants")
    caption = f"The optimum of the counterexample{variants}. Decimals are rounded."
    widest = max(len(plain_text(cell)) for column in columns for cell in column.values())
    size = max(2, WIDTH // max(widest + 2, 11))
    for number, start in enumerate(range(0, len(shown), size), 1):
        part, header = columns[start : start + size], ["", *labels[start : start + size]]
        rows = [[key, *(column.get(key, "") for column in part)] for key in keys]
        rows = [row for row in rows if any(row[1:])]
        last_note = note if start + size >= len(shown) else ""
        yield Table(f"optima-{number}", caption, "l" * len(header), header, rows, note=last_note)


def comparison_sheet(solutions: Sequence[Solution]) -> Sheet:
    """A row for each game, with a column for each probability."""
    descriptions = [_description(each, WHOLE) for each in solutions]
    differing = _differing(descriptions)
    names = list(dict.fromkeys(name for each in solutions for name in each.game.names))
    rows = [
        (
            label,
            plain_text("; ".join(f"{key}: {own.get(key, ABSENT)}" for key in differing)),
            *(solution.punishment, solution.defender_utility),
            plain_text(response_cell(solution.responses, WHOLE)),
            *map(solution.probabilities.get, names),
        )
        for label, own, solution in zip(
            game_labels(solutions), descriptions, solutions, strict=True
        )
    ]
    header = ["game", "differences", "punishment", "defender_utility", "attacked"]
    return Sheet([*header, *(f"p/{name}" for name in names)], rows)


def _whole(number: mpq) -> str:
    return as_typed(str(number))


def _differing(descriptions: Sequence[dict[str, str]]) -> list[str]:
    keys = dict.fromkeys(key for each in descriptions for key in each)
    return [key for key in keys if len({each.get(key) for each in descriptions}) > 1]


def _description(solution: Solution, layout: Layout) -> dict[str, str]:
    """All that determines the solution, by label. Nothing is cut short, or two might look alike."""
    model, fixed = solution.model, solution.restriction
    parts = {
        "cost": cost_words(model, _whole),
        code("max_punishment"): _whole(model.max_punishment),
        code("dummy_target"): str(model.dummy_target).lower(),
        "resources": ABSENT if model.resources is None else str(model.resources),
        "budget": ABSENT if model.budget is None else _whole(model.budget),
        "attacks": str(model.attacks),
        "targets": WHOLE.names(model.names),
        **dict(_of_targets(model)),
        **dict(_of_people(model)),
    }
    if "punishment" in fixed:
        parts["fixed punishment"] = _whole(mpq(fixed["punishment"]))
    if fixed.keys() - {"punishment"}:
        parts["fixed response"] = response_cell(fixed.get("responses", solution.responses), layout)
    return parts


def _of_targets(model: Model) -> Iterator[tuple[str, str]]:
    for target, name in enumerate(map(WHOLE.name, model.names)):
        numbers = model.payoffs[target]._asdict() | {"effort": model.effort(target)}
        numbers |= {key: getattr(model, key)(target) for key in RATES}
        yield from ((f"{code(key)} of {name}", _whole(number)) for key, number in numbers.items())


def _of_people(model: Model) -> Iterator[tuple[str, str]]:
    for auditor in model.auditors:
        name = WHOLE.name(auditor.name)
        yield f"count of {name}", str(auditor.copies)
        yield f"{name} takes", auditor_work(model, auditor, WHOLE)
    for attacker in attackers_of(model) if model.attackers else ():
        name = WHOLE.name(attacker.name)
        yield f"weight of {name}", _whole(attacker.weight)
        yield f"attacks of {name}", f"{'at most ' * attacker.may_abstain}{attacker.attacks}"
        yield f"open to {name}", listed([WHOLE.name(model.names[t]) for t in attacker.options])
        for target, option in attacker.options.items():
            if option.payoffs != model.payoffs[target]:
                place = WHOLE.name(model.names[target])
                yield f"own payoffs of {name} at {place}", ", ".join(map(_whole, option.payoffs))


def _optimum(solution: Solution, layout: Layout) -> dict[str, str]:
    rows = dict(_number("punishment", solution.punishment, layout))
    rows |= _number("defender's utility", solution.defender_utility, layout)
    for attacker, targets in solution.responses.items():
        whose = layout.name(attacker) if solution.model.attackers else "attacker"
        by = f" by {whose}" if solution.model.attackers else ""
        rows[f"attacked{by}"] = targets_cell(targets, layout)
        rows |= _number(f"{whose}'s utility", solution.attacker_utilities[attacker], layout)
    for name, p in solution.probabilities.items():
        rows |= _number(f"$p$[{WHOLE.name(name)}]", p, layout)
    return rows


def _number(label: str, value: Algebraic, layout: Layout) -> dict[str, str]:
    """Exactly if that is short. A surd is hard to compare by eye, so it has its decimal too."""
    form = closed_form(value, None if layout.full else LONGEST_FORM)
    if form is not None and value.rational is not None:
        return {label: str(form)}
    rounded = sized(value, layout, FIGURES)
    if form is None:
        return {label: rounded}
    typeset = rf"{form.latex} \approx {inline(rounded).strip('$')}"
    return {label: str(Numeral(f"{plain_text(rounded)} = {form.plain}", typeset))}
