"""What a user may fix before asking for the best strategy."""

from typing import NamedTuple

from gmpy2 import mpq

from ..errors import InputError
from .game import target_index
from .model import Model
from .options import Option, option_of
from .rationals import to_rational


class Restriction(NamedTuple):
    punishment: mpq | None = None
    option: Option | None = None  # the one that the attacker must take

    @property
    def is_empty(self) -> bool:
        return self.punishment is None and self.option is None


UNRESTRICTED = Restriction()


def read_restriction(model: Model, punishment: object, attacked: object) -> Restriction:
    """None leaves a part free."""
    x = None if punishment is None else to_rational(punishment, "punishment")
    if x is not None and x < 0:
        raise InputError("punishment: must not be negative")
    if x is not None and x > model.max_punishment:
        remedy = "raise that with --max-punishment, or with Game.replace(max_punishment=...)"
        raise InputError(f"punishment: is above the game's max_punishment; {remedy}")
    if attacked is None:
        return Restriction(x)
    return Restriction(x, option_of(model, target_index(model, attacked, "attacked")))


def restriction_document(model: Model, restriction: Restriction) -> dict[str, str | None]:
    document: dict[str, str | None] = {}
    if restriction.punishment is not None:
        document["punishment"] = str(restriction.punishment)
    if restriction.option is not None:
        target = restriction.option.target
        document["attacked"] = None if target is None else model.names[target]
    return document
