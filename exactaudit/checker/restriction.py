"""What a result is optimal among (2.6)."""

from typing import NamedTuple

from gmpy2 import mpq

from .errors import MalformedError, expect
from .game import ZERO, Game
from .reading import fields, not_negative


class Restriction(NamedTuple):
    """The rivals of the claim: x from `least` to `most`, with a best response in `responses`."""

    least: mpq
    most: mpq
    responses: tuple[int | None] | None  # one target, or abstention; None allows every option

    def allows(self, target: int | None) -> bool:
        return self.responses is None or target in self.responses


def read_restriction(game: Game, value: object) -> Restriction:
    stated = fields(value, "restriction", "", "punishment attacked")
    least, most, responses = ZERO, game.max_punishment, None
    if "punishment" in stated:
        least = most = not_negative(stated["punishment"], "restriction.punishment")
        expect(most <= game.max_punishment, "restriction.punishment", "exceeds max_punishment")
    if "attacked" in stated:
        responses = (read_response(game, stated["attacked"], "restriction.attacked"),)
    return Restriction(least, most, responses)


def read_response(game: Game, name: object, place: str) -> int | None:
    """The index of the named target, or None for abstention."""
    if name is None:
        return None
    if not isinstance(name, str) or name not in game.names:
        raise MalformedError(place, "names no target of the game")
    return game.names.index(name)
