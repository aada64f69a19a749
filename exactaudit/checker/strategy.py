"""The claimed strategy of formats 1 and 2, its response, and what it is optimal among."""

from typing import NamedTuple

from gmpy2 import mpq

from .arithmetic import balanced_sum
from .certificate import Certificate, Certificate2
from .errors import MalformedError, RejectedError, expect, require
from .game import ONE, ZERO, Game
from .memo import Memo
from .points import Value, constant
from .reading import Fields, fields, not_negative


class Restriction(NamedTuple):
    """(2.6) The strategies among which the claim is optimal: their range of x and response."""

    least: mpq
    most: mpq
    responses: tuple[int | None] | None  # one target, or abstention; None allows every option

    def allows(self, target: int | None) -> bool:
        return self.responses is None or target in self.responses


def read_restriction(game: Game, value: object) -> Restriction:
    stated = fields(value, "restriction", "", "punishment attacked")
    least, most = read_range(game, stated)
    if "attacked" not in stated:
        return Restriction(least, most, None)
    attacked = read_response(game, stated["attacked"], "restriction.attacked")
    return Restriction(least, most, (attacked,))


def read_range(game: Game, restriction: Fields) -> tuple[mpq, mpq]:
    """(2.6) The least and the greatest x."""
    if "punishment" not in restriction:
        return ZERO, game.max_punishment
    x = not_negative(restriction["punishment"], "restriction.punishment")
    expect(x <= game.max_punishment, "restriction.punishment", "exceeds max_punishment")
    return x, x


def read_response(game: Game, name: object, place: str) -> int | None:
    """The index of the named target, or None for abstention."""
    if name is None:
        return None
    if not isinstance(name, str) or name not in game.names:
        raise MalformedError(place, "names no target of the game")
    return game.names.index(name)


class Tight(Value):
    """(6.1) p = (U - u) / (x + delta), for the targets with this U > u and this delta."""

    def __init__(self, certificate: Certificate, U: mpq, delta: mpq) -> None:
        super().__init__(certificate.punishment, lambda at: at.p(U, delta, certificate.floor))
        self.U, self.delta = U, delta


class Strategy:
    """(6.1) The claimed strategy. Making one checks (6.2), (6.3) and (6.5), but not (6.6)."""

    def __init__(
        self, certificate: Certificate, restriction: Restriction, attacked: int | None
    ) -> None:
        self.game = game = certificate.game
        self.point, self.floor, self.attacked = certificate.punishment, certificate.floor, attacked
        self.option = game.options[attacked]
        self.x = Value(self.point, lambda at: at.x)
        self.u = Value(self.point, lambda at: at.w(self.floor))
        self._check_range(restriction)
        self.sides = self._sides()
        self._check_response(restriction)
        self.tight = self._tight(certificate)
        self.spare = self._spare(certificate)
        self.p: dict[int, Value] = dict(self.tight)  # just the targets with p > 0
        if attacked is not None and self.spare:
            self.p[attacked] = constant(self.point, self.spare)
        self.V = self._utility()

    def _check_range(self, restriction: Restriction) -> None:
        """(6.2) x is allowed, and no p exceeds 1."""
        in_range = self.x.compare(self.game.max_punishment) <= 0
        require(in_range, "feasibility", "punishment", "it exceeds max_punishment")
        allowed = self.x.compare(restriction.least) >= 0 >= self.x.compare(restriction.most)
        require(allowed, "restriction", "punishment", "it is not the one that the result fixes")
        u_plus_x = Value(self.point, lambda at: at.w(self.floor) + at.x)
        capped = u_plus_x.compare(self.game.L) >= 0
        require(capped, "feasibility", "probabilities", "one of them would have to exceed 1")

    def _sides(self) -> list[int]:
        """(6.1) For each target, the sign of U - u."""
        around, u_against = self.u.enclosure[self.point.bits], Memo(self.u.compare)
        low, high = around.lower, around.upper
        return [
            -1 if U < low else 1 if U > high else -u_against[U]
            for U in self.game.attacker_unaudited
        ]

    def _check_response(self, restriction: Restriction) -> None:
        """(6.3) The attacked option gives the attacker u, and no option gives him more."""
        game, attacked = self.game, self.attacked
        if attacked is None:
            best = game.dummy_target and self.u.compare(ZERO) == 0
        else:
            beats_abstention = not game.dummy_target or self.u.compare(ZERO) >= 0
            best = self.sides[attacked] >= 0 and beats_abstention
        require(best, "best-response", game.label(attacked), "it is not the attacker's best choice")
        allowed = restriction.allows(attacked)
        require(allowed, "restriction", "attacked", "it is not the one that the result fixes")

    def _tight(self, certificate: Certificate) -> dict[int, Tight]:
        """(6.1) The p of each target with U > u. Those with equal U and delta share one."""
        shared: Memo[tuple[mpq, mpq], Tight] = Memo(lambda key: Tight(certificate, *key))
        options = {t: self.game.options[t] for t, side in enumerate(self.sides) if side > 0}
        return {target: shared[option.U, option.delta] for target, option in options.items()}

    def _spare(self, certificate: Certificate) -> mpq | None:
        """(6.5) The attacked target's p if x + delta = 0, so that audits do not move him."""
        is_free = self.point.is_pole(self.option.delta)
        if isinstance(certificate, Certificate2):
            spare, place = certificate.spare, "certificate.spare"
            cause = "must be given just if x = 0 and the attacked target has delta = 0"
            expect(is_free == (spare is not None), place, cause)
            if spare is not None and not 0 <= spare <= 1:
                raise RejectedError("feasibility", place, "it is no probability")
            return spare
        if not is_free:
            return None
        used = balanced_sum([p.formula(self.point.exact) for p in self.tight.values()], ZERO)
        return min(max((self.game.resources or ZERO) - used, ZERO), ONE)

    def _utility(self) -> Value:
        """(6.1) V, the defender's utility under the claimed strategy."""
        if self.spare is not None:
            return constant(self.point, self.option.B + self.option.delta_D * self.spare)
        return Value(self.point, lambda at: at.phi(self.option, self.floor))
