"""The last stage for a claim, which is someone's answer to a game: its targets and numbers."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ...algebra.number import Algebraic, number
from ...errors import InputError, close_match, shown
from ...model.game import Game
from ...results.solution import Solution
from ..cells import Cell, is_blank, is_counting, label_text
from ..notes import Notes, about_a_claim, issue, option
from ..numbers import Numbers
from ..sources import is_file, naming, source_name
from ..stages import content_of
from ..units import NO_UNIT, Unit
from ..vocabulary import CLAIM, checked_request
from .documents import WrittenStrategy, strategy_in


class Claim(NamedTuple):
    punishment: Algebraic
    probabilities: dict[int, Algebraic]  # by index; those left out are 0
    names_attacked: bool
    attacked: int | None
    solution: Solution | None = None  # if the checker has accepted the claim as its game's optimum


class Targets:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.indices = {name: index for index, name in enumerate(names)}

    @cached_property
    def _loose_indices(self) -> dict[str, int | None]:
        """None where two names differ only in form."""
        found: dict[str, int | None] = {}
        for index, name in enumerate(map(_loosely, self.names)):
            found[name] = None if name in found else index
        return found

    def index(self, label: Cell, place: str) -> int:
        text = label_text(label)
        index = (
            self.indices[text] if text in self.indices else self._loose_indices.get(_loosely(text))
        )
        if index is None:
            close = close_match(text, self.names)
            hint = (
                f"did you mean {shown(close)}?"
                if close
                else f"it has {shown(self.names[:20], 200)}"
            )
            raise InputError(f"{place}: the game has no target {shown(text)}; {hint}")
        return index

    def matched(self, written: WrittenStrategy, notes: Notes) -> Sequence[int]:
        labels, count = written.labels, len(self.names)
        if labels is None:
            if len(written.cells) != count:
                cause = f"the claim has {len(written.cells)}, and the game has {count} targets"
                raise InputError(f"probabilities: {cause}")
            return range(count)
        texts = list(map(label_text, labels))
        are_names = all(
            text in self.indices or _loosely(text) in self._loose_indices for text in texts
        )
        if not are_names and (positions := self._as_positions(texts, written.is_indexed, notes)):
            return positions
        first_at: dict[int, int] = {}
        for row, text in enumerate(texts):
            index = self.indices.get(text)
            index = self.index(text, written.place(row)) if index is None else index
            if first_at.setdefault(index, row) != row:
                raise InputError(f"{written.place(row)}: duplicate name {shown(text)}")
        return list(first_at)

    def _as_positions(self, texts: list[str], is_indexed: bool, notes: Notes) -> list[int] | None:
        """Numbers that are not the game's names may count its targets, from 0 or from 1."""
        if len(texts) != len(self.names) or not all(map(str.isdecimal, texts)):
            return None
        has_numbers = any(map(str.isdecimal, self.names))
        is_nameless = all(name == f"t{i}" for i, name in enumerate(self.names, 1))
        in_order = sorted(texts, key=lambda text: (len(text), text))
        if not is_counting(in_order) or (has_numbers and not is_indexed):
            return None
        if texts != in_order and not is_nameless:
            return None
        if has_numbers or not (is_indexed or is_nameless):
            order = shown(self.names[:20], 60)
            notes.append(f"the labels name no targets, and are taken to count them: {order}")
        return [int(text) - int(in_order[0]) for text in texts]


def _loosely(name: str) -> str:
    """Without the differences of case, spacing and composed accents that saving a file brings."""
    text = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return re.sub(r"\A([0-9]+)\.0+\Z", r"\1", text)  # pandas turns 2 into 2.0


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
