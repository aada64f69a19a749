"""What a user may fix before asking for the best strategy."""

from collections.abc import Mapping
from typing import NamedTuple

from gmpy2 import mpq

from ..errors import InputError, shown
from .attackers import attacker_index
from .model import Model, target_index
from .options import Option, ResolvedAttacker, attackers_of, option_of
from .rationals import to_rational
from .responses import single_response
from .targets import items_of


class Restriction(NamedTuple):
    punishment: mpq | None = None
    option: Option | None = None  # the one that the attacker must take
    responses: tuple[
        tuple[int, tuple[int, ...]], ...
    ] = ()  # by attacker, in a game of several attacks

    @property
    def is_empty(self) -> bool:
        return self.punishment is None and self.option is None and not self.responses


UNRESTRICTED = Restriction()


def read_restriction(
    model: Model, punishment: object, attacked: object, responses: object = None
) -> Restriction:
    """Validate what the user has fixed. An argument of None leaves that part free."""
    x = None if punishment is None else to_rational(punishment, "punishment")
    if x is not None and x < 0:
        raise InputError("punishment: must not be negative")
    if x is not None and x > model.max_punishment:
        remedy = "raise that with --max-punishment, or with Game.replace(max_punishment=...)"
        raise InputError(f"punishment: is above the game's max_punishment; {remedy}")
    if attacked is not None:
        if responses is not None:
            raise InputError("attacked: cannot be given together with responses")
        if not model.has_one_attack:
            cause = "fixes the one attack of one attacker, and this game has more"
            raise InputError(f"attacked: {cause}; in Python, fix them with responses=")
        target = target_index(model, attacked, "attacked")
        if model.attackers:
            _read_response(model, attackers_of(model)[0], [attacked], "attacked")
        return Restriction(x, option_of(model, target))
    fixed = {} if responses is None else _read_responses(model, responses)
    if fixed and model.has_one_attack:
        return Restriction(x, option_of(model, next(iter(fixed[0]), None)))
    return Restriction(x, None, tuple(sorted(fixed.items())))


def _read_responses(model: Model, responses: object) -> dict[int, tuple[int, ...]]:
    if not isinstance(responses, Mapping):
        raise InputError("responses: must map names of attackers to lists of targets")
    attackers, fixed = attackers_of(model), {}
    names = [attacker.name for attacker in attackers]
    for name, targets in responses.items():
        index = attacker_index(names, name, "responses")
        fixed[index] = _read_response(model, attackers[index], targets, f"responses, {shown(name)}")
    return fixed


def _read_response(
    model: Model, attacker: ResolvedAttacker, names: object, place: str
) -> tuple[int, ...]:
    targets = [target_index(model, name, place) for name in items_of(names, place, "targets")]
    for target in targets:
        if target not in attacker.options or targets.count(target) > 1:
            fault = "stands twice" if target in attacker.options else "is not open to him"
            raise InputError(f"{place}: {shown(model.names[target])} {fault}")
    most = attacker.attacks
    if len(targets) > most or (len(targets) < most and not attacker.may_abstain):
        allowed = f"{'at most' if attacker.may_abstain else 'exactly'} {most}"
        raise InputError(f"{place}: he attacks {allowed} of the targets, not {len(targets)}")
    return tuple(sorted(targets))


def fixed_responses(restriction: Restriction) -> dict[int, tuple[int, ...]]:
    """The fixed targets of each attacker, whether they were given as `option` or `responses`."""
    if restriction.option is None:
        return dict(restriction.responses)
    return dict(enumerate(single_response(restriction.option.target)))


def restriction_document(model: Model, restriction: Restriction) -> dict[str, str | None]:
    document: dict[str, str | None] = {}
    if restriction.punishment is not None:
        document["punishment"] = str(restriction.punishment)
    if restriction.option is not None:
        target = restriction.option.target
        document["attacked"] = None if target is None else model.names[target]
    return document
