"""A game in full, with exact numbers, so that the user can compare it with the file."""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq, mpz, remove
from rich.cells import cell_len

from ..errors import visible
from ..model.game import Game, model_of
from ..model.model import Model
from ..model.rationals import decimal_text
from ..model.targets import PAYOFFS

_WIDEST_ALIGNED = 40  # a longer cell does not widen its column


def game_screen(game: Game, notes: Sequence[str], has_cost: bool) -> str:
    model = model_of(game)
    blocks = [
        _aligned(list(_settings(model, has_cost)), numbers=False),
        _aligned(list(_targets(model)), numbers=True),
        _aligned(list(_auditors(model)), numbers=False),
        [f"Note: {visible(note)}" for note in notes],
    ]
    return "\n".join("".join(f"{line}\n" for line in block) for block in blocks if block)


def _exact(number: mpq) -> str:
    """A decimal if it ends soon, and otherwise a fraction."""
    odd, twos = remove(number.denominator, 2)
    rest, fives = remove(odd, 5)
    places = int(max(twos, fives))
    if rest != 1 or places > 2 * len(str(number.denominator)):
        return str(number)
    return decimal_text(mpz(number * mpz(10) ** places), places)


def _settings(model: Model, has_cost: bool) -> Iterator[list[str]]:
    cost = ", ".join(map(_exact, model.cost))
    yield ["targets", str(len(model.names))]
    yield ["cost", "not given" if not has_cost else cost if len(model.cost) == 1 else f"[{cost}]"]
    yield ["max_punishment", _exact(model.max_punishment)]
    yield ["dummy_target", "true" if model.dummy_target else "false"]
    if not model.auditors:
        yield ["resources", "unlimited" if model.resources is None else str(model.resources)]
    if model.budget is not None:
        yield ["budget", _exact(model.budget)]
    if unauditable := model.unauditable():
        yield ["never audited", ", ".join(visible(model.names[target]) for target in unauditable)]


def _targets(model: Model) -> Iterator[list[str]]:
    has_efforts = bool(model.efforts) or model.budget is not None
    players, states = zip(*(payoff.split("_") for payoff in PAYOFFS), strict=True)
    yield ["", *players]
    yield ["target", *states, "effort"] if has_efforts else ["target", *states]
    for target, (name, payoffs) in enumerate(zip(model.names, model.payoffs, strict=True)):
        numbers = [*payoffs, model.effort(target)] if has_efforts else payoffs
        yield [visible(name), *map(_exact, numbers)]


def _auditors(model: Model) -> Iterator[list[str]]:
    if model.auditors:
        yield ["auditor", "count", "takes one of"]
    for auditor in model.auditors:
        choices = [", ".join(visible(model.names[t]) for t in each) for each in auditor.schedules]
        if auditor.has_schedules:
            choices = [f"{{{choice}}}" for choice in choices]
        yield [visible(auditor.name), str(auditor.copies), ", ".join(choices) or "nothing"]


def _aligned(rows: list[list[str]], numbers: bool) -> list[str]:
    """Never folded or cut, as a number must stay whole. With `numbers`, flush right."""
    widths: dict[int, int] = {}
    for row in rows:
        for column, cell in enumerate(row):
            if len(cell) <= _WIDEST_ALIGNED:
                widths[column] = max(widths.get(column, 0), cell_len(cell))
    lines = []
    for row in rows:
        cells = []
        for column, cell in enumerate(row):
            padding = " " * (widths.get(column, 0) - cell_len(cell))
            cells.append(padding + cell if numbers and column else cell + padding)
        lines.append("  ".join(cells).rstrip())
    return lines
