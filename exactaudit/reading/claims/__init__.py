"""The last stage for a claim, which is someone's answer to a game."""

from collections.abc import Mapping
from typing import NamedTuple

from ...algebra.number import Algebraic, number
from ...errors import InputError, shown
from ...model.game import Game
from ...results.solution import Solution
from ..cells import Cell, is_blank
from ..notes import Notes, issue
from ..numbers import Numbers
from ..remedies import about_a_claim, option
from ..request import checked_request
from ..sources import is_file, naming, source_name
from ..stages import content_of
from ..units import NO_UNIT, Unit
from ..vocabulary import CLAIM
from .documents import strategy_in
from .matching import Targets
from .strategy import WrittenStrategy


class Claim(NamedTuple):
    punishment: Algebraic
    probabilities: dict[int, Algebraic]  # by index; those left out are 0
    names_attacked: bool
    attacked: int | None
    solution: Solution | None = None  # if the checker has accepted the claim as its game's optimum


def read_claim(
    game: Game,
    source: object,
    punishment: object = None,
    columns: object = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Claim:
    """`punishment` overrides the claim's own. Notes are issued as warnings."""
    targets = Targets(game.names)
    notes: Notes = []
    with about_a_claim():
        request = checked_request(CLAIM, columns, decimal, encoding, sheet)
        given = () if punishment is None else ("punishment",)
        request = request._replace(given=given, targets=targets.indices)
        with naming(source):
            content = content_of(source, request, notes)
            written = strategy_in(content, request, notes, is_a_file=is_file(source))
            claim = _exact(written, targets, punishment, decimal, notes)
    issue(notes, source_name(source))
    return claim


def _exact(
    written: WrittenStrategy,
    targets: Targets,
    punishment: object,
    decimal: str | None,
    notes: Notes,
) -> Claim:
    own, attacked = written.settings.get("punishment"), written.settings.get("attacked")
    numbers = Numbers([written.cells, [own and own.value]], decimal, written.semicolons)
    indices = targets.matched(written, notes)
    probabilities = {
        index: _number(written.cells[row], numbers, written.place(row), written.unit)
        for row, index in enumerate(indices)
    }
    if punishment is not None:
        x = _number(punishment, Numbers([], "point"), option("punishment").rstrip("="))
    elif own is None or is_blank(own.value):
        remedy = f"state it in the claim, or give {option('punishment')}"
        raise InputError(f"punishment: it is missing; {remedy}")
    else:
        x = _number(own.value, numbers, f"{own.place}: punishment".removeprefix(": "), own.unit)
    index = None
    if attacked is not None and attacked.value is not None:
        index = targets.index(attacked.value, attacked.place or "attacked")
    solution = written.solution if punishment is None else None
    return Claim(x, probabilities, attacked is not None, index, solution)


def _number(value: Cell, numbers: Numbers, place: str, unit: Unit = NO_UNIT) -> Algebraic:
    if isinstance(value, Algebraic):
        return value if unit.scale == 1 else value * number(unit.scale)
    if not isinstance(value, Mapping):
        return number(numbers.read(value, place, unit))
    if value.get("rational") is not None:
        return number(numbers.read(value["rational"], place, unit))
    polynomial = value.get("polynomial") or value.get("minimal_polynomial")
    if polynomial is None and "decimal" in value:
        return number(numbers.read(value["decimal"], place, unit))
    if polynomial is None or value.get("interval") is None:
        cause = "is no number; an algebraic one has the keys 'polynomial' and 'interval'"
        raise InputError(f"{place}: {shown(value)} {cause}")
    try:
        return _number(Algebraic.root(polynomial, value["interval"]), numbers, place, unit)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
