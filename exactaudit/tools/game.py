"""The game, as users hold it."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Protocol

from ..errors import InputError, shown, unknown_key
from ..model.attackers import Attacker, attacker_index
from ..model.auditors import Auditor, named_auditor
from ..model.documents import Document, game_document, settings_document, target_documents
from ..model.model import (
    RATES,
    SETTINGS,
    Model,
    check_unicode_forms,
    checked_model,
    read_settings,
    settings_of,
    target_index,
)
from ..model.options import attackers_of
from ..model.parameters import NO_PARAMETERS, Parameters, Substitution, read_values, with_formulas
from ..model.rationals import to_fraction, to_rational
from ..model.slots import Slot, with_numbers
from ..model.targets import TARGET_KEYS, Target, read_target, target_position
from .show import game_html

MOST_TARGETS_IN_REPR = 200

Targets = Iterable[Target | Mapping[str, object]]
Attackers = Iterable[Attacker | Mapping[str, object]]
Auditors = Iterable[Auditor | Mapping[str, object]]


@dataclass(frozen=True, init=False, repr=False)
class Game:
    """An audit game. Each target is a `Target` and each auditor an `Auditor`, or a mapping.

    `cost` is a for the cost a*x, or [c1, c2, ...] for c1*x + c2*x**2 + ... There is one resource
    unless `resources`, `auditors` or a `budget` is given.

    A caught attack is fined `fine_rate` times x, of which the defender gets the share `revenue`,
    and each audit costs her `audit_cost`. Each of the three is one number, or a mapping by the name
    of the target. An attacker attacks `attacks` different targets at once. There is one attacker
    unless `attackers` lists them, each an `Attacker` or a mapping.

    `parameters` gives names their values, as in {"q": "1/4"}. Any setting, and any number in a
    mapping, may then be a polynomial in them, as text or in SymPy. The attributes give the numbers
    at those values.
    """

    __module__ = "exactaudit"

    _model: Model
    _states_resources: bool = field(compare=False)  # a stated 1 outlasts a new budget
    _parameters: Parameters = NO_PARAMETERS

    def __init__(
        self,
        targets: Targets,
        *,
        cost: object = None,
        dummy_target: bool = False,
        resources: object = None,
        max_punishment: object = 1,
        auditors: Auditors | None = None,
        budget: object = None,
        fine_rate: object = 1,
        revenue: object = 0,
        audit_cost: object = 0,
        attacks: object = 1,
        attackers: Attackers | None = None,
        parameters: Mapping[Any, object] | None = None,
    ) -> None:
        if isinstance(targets, str | Mapping) or not isinstance(targets, Iterable):
            raise InputError("targets: must be a list of targets; exactaudit.load reads files")
        settings: dict[str, object] = {
            "cost": cost,
            "dummy_target": dummy_target,
            "resources": resources,
            "max_punishment": max_punishment,
            "budget": budget,
            "fine_rate": fine_rate,
            "revenue": revenue,
            "audit_cost": audit_cost,
            "attacks": attacks,
            "auditors": auditors,
            "attackers": attackers,
        }
        targets = list(targets)
        if parameters is None:
            model = _checked(targets, **settings)
        else:
            values = Substitution(parameters)
            plain = [values.target(target, index) for index, target in enumerate(targets)]
            model = _checked(plain, **values.settings(settings))
            object.__setattr__(self, "_parameters", values.parameters(model))
        if not _are_as_stored(targets):
            check_unicode_forms(model, ("targets", "auditors", "attackers"))
        object.__setattr__(self, "_model", model)
        object.__setattr__(self, "_states_resources", resources is not None)

    @cached_property
    def targets(self) -> tuple[Target, ...]:
        model = self._model
        return tuple(
            Target(*model.payoffs[index], name=name, effort=model.effort(index))
            for index, name in enumerate(model.names)
        )

    @property
    def names(self) -> tuple[str, ...]:
        return self._model.names

    @property
    def cost(self) -> tuple[Fraction, ...]:
        """The coefficients of x, x**2, ..."""
        return tuple(map(to_fraction, self._model.cost))

    @property
    def dummy_target(self) -> bool:
        return self._model.dummy_target

    @property
    def resources(self) -> int | None:
        """None if the game has auditors, or only a budget."""
        return None if self._model.resources is None else int(self._model.resources)

    @property
    def max_punishment(self) -> Fraction:
        return to_fraction(self._model.max_punishment)

    @cached_property
    def auditors(self) -> tuple[Auditor, ...] | None:
        return tuple(named_auditor(each, self.names) for each in self._model.auditors) or None

    @property
    def budget(self) -> Fraction | None:
        return None if self._model.budget is None else to_fraction(self._model.budget)

    @property
    def fine_rate(self) -> Fraction | dict[str, Fraction]:
        """One number if all targets share it, and otherwise each target's by name."""
        return self._rate("fine_rate")

    @property
    def revenue(self) -> Fraction | dict[str, Fraction]:
        return self._rate("revenue")

    @property
    def audit_cost(self) -> Fraction | dict[str, Fraction]:
        return self._rate("audit_cost")

    def _rate(self, key: str) -> Fraction | dict[str, Fraction]:
        setting = self._model.rate_setting(key)
        if isinstance(setting, dict):
            return {name: to_fraction(setting.get(name, RATES[key])) for name in self.names}
        return to_fraction(setting)

    @property
    def attacks(self) -> int:
        return self._model.attacks

    @property
    def attackers(self) -> tuple[Attacker, ...] | None:
        return self._model.attackers or None

    @property
    def parameters(self) -> dict[str, Fraction]:
        """The value of each parameter, by name."""
        return {name: to_fraction(value) for name, value in self._parameters.values}

    def replace(self, **settings: object) -> "Game":
        """The same targets under other settings, `auditors`, `attackers` or `parameters`.

        None removes a limit on audits, or the list of attackers. Parameters that are not named
        keep their values, and `parameters=None` puts each value in its parameter's place for good.
        """
        known = (*SETTINGS, "auditors", "attackers", "parameters")
        for key in settings:
            if key == "targets" or key in TARGET_KEYS:
                advice = "use replace_target(name, ...) for one target, or Game(targets, ...)"
                raise InputError(f"replace changes settings, and {key!r} is none; {advice}")
            if key not in known:
                raise InputError(unknown_key(key, known))
        replaced = set(settings)
        if (values := settings.pop("parameters", {})) is None:
            return without_parameters(self).replace(**settings)
        if (values := read_values(values)) or self._parameters.values:
            document: Document = self._document() | {"parameters": self.parameters | values}
            if settings.get("auditors") is not None:
                document.pop("resources", None)
            document.update(settings)
            game = Game(**document)
            check_unicode_forms(game._model, replaced)
            for name in values:
                game._parameters.require_used(name, "parameters")
            return game
        model = self._model
        kept = settings_of(model)
        if not self._states_resources or settings.get("auditors") is not None:
            kept["resources"] = None
        auditors = settings.pop("auditors", self.auditors)
        attackers = settings.pop("attackers", self.attackers)
        read = read_settings(**kept | settings)
        changed = checked_model(
            model.names,
            model.payoffs,
            read,
            efforts=model.efforts,
            auditors=auditors,
            attackers=attackers,
        )
        check_unicode_forms(changed, replaced)
        return game_of(changed, states_resources=read.resources is not None)

    def replace_target(self, name: str, /, **numbers: object) -> "Game":
        """The same game with other payoffs, another effort or other rates for one target."""
        model, index = self._model, target_index(self._model, name, "replace_target")
        known = [key for key in (*TARGET_KEYS, *RATES) if key != "name"]
        for key in numbers:
            if key not in known:
                raise InputError(unknown_key(key, known))
        if self._parameters.values:
            document = self._document()
            for key in RATES.keys() & numbers.keys():
                rate = document.get(key, {})
                by_name = rate if isinstance(rate, dict) else dict.fromkeys(model.names, rate)
                document[key] = by_name | {model.names[index]: numbers.pop(key)}
            document["targets"][index] |= numbers
            return Game(**document)
        place = f"target {shown(name)}"
        read = {Slot(key, index): to_rational(n, f"{place}, {key}") for key, n in numbers.items()}
        return game_of(with_numbers(model, read), states_resources=self._states_resources)

    def replace_attacker(self, name: str, /, **changes: object) -> "Game":
        """The same game with another weight, `attacks`, `dummy_target` or `targets` for him."""
        attackers = self._document().get("attackers")
        if not attackers:
            advice = "change its one attacker with replace or replace_target"
            raise InputError(f"replace_attacker: the game lists no attackers; {advice}")
        attackers[attacker_index([each["name"] for each in attackers], name)] |= changes
        return self.replace(attackers=attackers)

    def targets_of(self, attacker: str) -> tuple[Target, ...]:
        """The targets that are open to this attacker, with the payoffs that hold for him."""
        model, attackers = self._model, attackers_of(self._model)
        options = attackers[attacker_index([each.name for each in attackers], attacker)].options
        return tuple(
            Target(*options[target].payoffs, name=model.names[target], effort=model.effort(target))
            for target in sorted(options)
        )

    def _document(self) -> Document:
        """The arguments that make this game. Unlike a file, they keep a stated single resource."""
        stated = {"resources": self.resources} if self._states_resources else {}
        return written_game(self) | stated

    def to_json(self) -> str:
        """The text of a game file."""
        entries = []
        for key, value in written_game(self).items():
            text = json.dumps(value)
            if key in ("targets", "auditors", "attackers"):
                text = "[\n" + ",\n".join(f"    {json.dumps(item)}" for item in value) + "\n  ]"
            entries.append(f'  "{key}": {text}')
        return "{\n" + ",\n".join(entries) + "\n}\n"

    def __reduce__(self) -> tuple[object, ...]:
        settings = self._document()
        targets = settings.pop("targets")
        return partial(Game, **settings), (targets,)

    def __repr__(self) -> str:
        """Code that makes this game, unless it is very large."""
        model = self._model
        if not self._parameters.values:
            first = slice(MOST_TARGETS_IN_REPR)
            settings = settings_document(model)
            shown_part = model._replace(names=model.names[first], payoffs=model.payoffs[first])
            settings["targets"] = target_documents(shown_part)
        else:
            settings = written_game(self)
        targets = list(map(repr, settings.pop("targets")[:MOST_TARGETS_IN_REPR]))
        if len(targets) < len(model.names):
            targets.append(f"... {len(model.names) - len(targets)} more")
        keywords = (f"{key}={value!r}" for key, value in settings.items())
        return f"Game([{', '.join(targets)}], {', '.join(keywords)})"

    def _repr_html_(self) -> str:
        return game_html(self._model, self._parameters)

    def _repr_pretty_(self, printer: "TextPrinter", cycle: bool) -> None:
        """Hypothesis and IPython would otherwise show the private fields."""
        printer.text(repr(self))


class TextPrinter(Protocol):
    def text(self, text: str, /) -> None: ...


def _checked(
    targets: Iterable[object], auditors: object, attackers: object, **settings: object
) -> Model:
    read = [read_target(target, target_position(index)) for index, target in enumerate(targets)]
    return checked_model(
        [target.name for target in read],
        [target.payoffs for target in read],
        read_settings(**settings),
        efforts=[target.effort for target in read],
        auditors=auditors,
        attackers=attackers,
    )


def _are_as_stored(targets: Iterable[object]) -> bool:
    """Whether they are written as in a pickle, which calls `Game` just as a user does.

    Releases up to 1.2 let two names differ only in Unicode form, and their pickles must still open.
    """
    return all(
        isinstance(target, dict) and all(isinstance(value, str) for value in target.values())
        for target in targets
    )


def model_of(game: Game) -> Model:
    if not isinstance(game, Game):
        raise InputError(f"expected a Game, not {shown(game)}; exactaudit.load reads a file")
    return game._model


def parameters_of(game: Game) -> Parameters:
    return game._parameters


def written_game(game: Game) -> Document:
    """The content of a game file."""
    return with_formulas(game_document(game._model), game._model, game._parameters)


def without_parameters(game: Game) -> Game:
    """The game at its parameters' values, which is what a result holds."""
    if not game._parameters.values:
        return game
    return game_of(game._model, states_resources=game._states_resources)


def game_of(
    model: Model, *, states_resources: bool = False, parameters: Parameters = NO_PARAMETERS
) -> Game:
    """The game of a model that is known to be valid."""
    game = object.__new__(Game)
    object.__setattr__(game, "_model", model)
    stated = states_resources or "resources" in settings_document(model._replace(auditors=()))
    object.__setattr__(game, "_states_resources", stated)
    object.__setattr__(game, "_parameters", parameters)
    return game
