"""The last stage for a claim, which is someone's answer to a game: its targets and numbers."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ...algebra.number import Algebraic, number
from ...errors import InputError, shown
from ...model.model import Model
from ...model.options import attacker_names, attackers_of
from ...model.restriction import fixed_responses, read_restriction
from ...output.layout import counted
from ...results.strategy import Strategy
from ..cells import Cell, is_blank, is_counting, label_text, loosely
from ..documents import unboxed
from ..grids.objects import is_list
from ..notes import Notes, about_a_claim, issue, option, what_there_is
from ..numbers import Numbers
from ..sources import is_file, naming, source_name
from ..stages import content_of
from ..tables.ledger import Stated
from ..units import NO_UNIT, Unit
from ..vocabulary import CLAIM, checked_request
from .documents import ONE_PUNISHMENT, WrittenStrategy, strategy_in
from .radicals import closed_form_text, read_closed_form

Responses = Mapping[int, tuple[int, ...]]  # the targets of each attacker whom a claim names
_KEYS_OF_A_NUMBER = ("rational", "decimal", "interval", "polynomial", "minimal_polynomial")


class Claim(NamedTuple):
    punishment: Algebraic
    probabilities: dict[int, Algebraic]  # by index; those left out are 0
    solution: Strategy | None  # if the checker has accepted the claim as its game's optimum
    responses: Responses
    defender_utility: Algebraic | None  # if the claim states it
    attacker_utilities: Mapping[int, Algebraic]  # those that it states, by the attacker's index


class Targets:
    """The names of a game's targets, as a claim may spell them."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.indices = {name: index for index, name in enumerate(names)}

    @cached_property
    def _loose_indices(self) -> dict[str, int | None]:
        """None where two names differ only in form."""
        found: dict[str, int | None] = {}
        for index, name in enumerate(map(loosely, self.names)):
            found[name] = None if name in found else index
        return found

    def index(self, label: Cell, place: str) -> int:
        text = label_text(label)
        index = self.indices.get(text)
        if index is None and (index := self._loose_indices.get(loosely(text))) is None:
            hint = what_there_is(text, self.names)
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
            text in self.indices or loosely(text) in self._loose_indices for text in texts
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


def read_claim(
    model: Model,
    source: object,
    punishment: object = None,
    columns: object = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Claim:
    """`punishment` overrides the claim's own. Notes are issued as warnings."""
    targets = Targets(model.names)
    notes: Notes = []
    with about_a_claim():
        request = checked_request(CLAIM, columns, decimal, encoding, sheet)
        given = () if punishment is None else ("punishment",)
        request = request._replace(given=given, targets=targets.indices)
        with naming(source):
            content = content_of(source, request, notes)
            written = strategy_in(content, request, notes, is_a_file=is_file(source))
            settings = [each.value for each in written.settings.values()]
            numbers = Numbers([written.cells, settings], decimal, written.semicolons)
            probabilities, x = _exact(written, targets, punishment, numbers, notes)
            utilities = _utilities(written.settings, model, numbers)
            responses = _responses(written.settings, model, targets)
    issue(notes, source_name(source))
    if punishment is not None and "punishment" in written.settings:
        # The stated utilities are those at the claim's own punishment, which is overridden.
        return Claim(x, probabilities, None, responses, None, {})
    return Claim(x, probabilities, written.solution, responses, *utilities)


def _exact(
    written: WrittenStrategy,
    targets: Targets,
    punishment: object,
    numbers: Numbers,
    notes: Notes,
) -> tuple[dict[int, Algebraic], Algebraic]:
    own = written.settings.get("punishment")
    if _are_several(own and own.value if punishment is None else punishment):
        raise InputError(f"punishment: {ONE_PUNISHMENT}")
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
        x = _setting(own, "punishment", numbers)
    return probabilities, x


def _are_several(value: object) -> bool:
    if isinstance(value, Mapping):
        return bool(value) and value.keys().isdisjoint(_KEYS_OF_A_NUMBER)
    return is_list(value) and len(list(value)) > 1


def _setting(stated: Stated, key: str, numbers: Numbers) -> Algebraic:
    return _number(stated.value, numbers, f"{stated.place}: {key}".removeprefix(": "), stated.unit)


def _utilities(
    settings: Mapping[str, Stated], model: Model, numbers: Numbers
) -> tuple[Algebraic | None, dict[int, Algebraic]]:
    """The defender's and the attackers', as far as the claim states them."""
    stated = {key: each for key, each in settings.items() if not is_blank(each.value)}
    hers = stated.get("defender_utility")
    keys = [key for key in ("attacker_utility", "attacker_utilities") if key in stated]
    if len(keys) > 1:
        raise InputError("attacker_utility: cannot be given together with attacker_utilities")
    names, theirs = attacker_names(model), {}
    for key in keys:
        given = stated[key].value
        if key == "attacker_utility" or not isinstance(given, Mapping):
            listed = list(given) if is_list(given) else [given]
            if len(listed) != len(names):
                remedy = "give attacker_utilities by name, or a list with one for each attacker"
                raise InputError(f"{key}: the game has {counted(len(names), 'attacker')}; {remedy}")
            given = dict(zip(names, listed, strict=True))
        for name, value in given.items():
            if name not in names:
                cause = f"the game has no attacker {shown(name)}; {what_there_is(str(name), names)}"
                raise InputError(f"{key}: {cause}")
            theirs[names.index(name)] = _setting(stated[key]._replace(value=value), key, numbers)
    return None if hers is None else _setting(hers, "defender_utility", numbers), theirs


def _responses(stated: Mapping[str, Stated], model: Model, targets: Targets) -> Responses:
    """The names are matched here, and the model says which responses are possible."""

    def names(listed: object, place: str) -> list[str]:
        items = listed if is_list(listed) else [] if listed is None else [listed]
        return [model.names[targets.index(item, place)] for item in items]

    attackers = attacker_names(model)
    given = stated["responses"].value if "responses" in stated else {}
    if isinstance(given, Mapping):
        given = {name: names(listed, f"responses, {shown(name)}") for name, listed in given.items()}
    if "attacked" in stated:
        place = stated["attacked"].place or "attacked"
        attacked = names(stated["attacked"].value, place)
        if given or (attacked and len(attackers) > 1):
            raise InputError(f"{place}: with responses or several attackers, give only responses")
        if attacked or (len(attackers) == 1 and attackers_of(model)[0].may_abstain):
            given = {attackers[0]: attacked}
    return {} if given == {} else fixed_responses(read_restriction(model, None, None, given))


def _number(value: Cell, numbers: Numbers, place: str, unit: Unit = NO_UNIT) -> Algebraic:
    value = unboxed(value)
    if isinstance(value, Algebraic):
        return value if unit.scale == 1 else value * number(unit.scale)
    if text := closed_form_text(value, place):
        return _number(read_closed_form(text, place), numbers, place, unit)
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
