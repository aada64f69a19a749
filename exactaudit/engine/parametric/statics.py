"""What an exact sweep finds: regimes, illegal stretches and trends."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from flint import fmpq_mpoly
from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...algebra.points import compare_points
from ...model.options import Response
from ...pickles import Reduced, saved_as
from ...results.strategy import Strategy
from .legs import Leg
from .peaks import Peak
from .plane import inside
from .ratios import Ratio

Direction = Literal["rises", "falls", "constant"]
Kind = Literal["no punishment", "largest punishment", "fixed", "stationary", "breakpoint"]


class Trend(NamedTuple):
    """A quantity goes from `first` to `last` as the parameter goes from `start` to `end`.

    The two values are limits from inside. A jump has the same `start` and `end`.
    """

    start: Algebraic
    end: Algebraic
    direction: Direction
    first: Algebraic
    last: Algebraic

    def __reduce__(self) -> Reduced:
        return saved_as("trend", *self)


class Illegal(NamedTuple):
    """A stretch of the parameter on which the game breaks a rule of the model."""

    start: Algebraic
    end: Algebraic
    holds_start: bool
    holds_end: bool
    reason: str

    def __reduce__(self) -> Reduced:
        return saved_as("illegal-stretch", *self)


class Alternative(NamedTuple):
    """A response that is optimal too on this part of a regime, at the same or at a larger x."""

    start: Algebraic
    end: Algebraic
    response: Response
    same_punishment: bool


@dataclass(frozen=True)
class ExactRegime:
    """A longest stretch of t with one response, one equation of x and one formula for each p.

    A rational end belongs to just one stretch, and an irrational one to none. The values at the
    ends are limits from inside. `example` is a certified solve, which under a tie may have another
    response.
    """

    start: Algebraic
    end: Algebraic
    holds_start: bool
    holds_end: bool
    punishment_at_start: Algebraic
    punishment_at_end: Algebraic
    utility_at_start: Algebraic
    utility_at_end: Algebraic
    ties: tuple[Alternative, ...]
    example: Strategy
    example_at: mpq
    play: Peak = field(repr=False)
    plays: tuple[Peak, ...] = field(repr=False)  # all that are optimal throughout
    legs: tuple[Leg, ...] = field(repr=False)

    @property
    def response(self) -> Response:
        return self.play.response

    @property
    def tied(self) -> bool:
        """Whether another response is optimal too."""
        return any(tie.response != self.response for tie in self.ties)

    @property
    def equation(self) -> fmpq_mpoly:
        """Irreducible, and in x and t. The optimal x is one of its roots."""
        return self.play.branch.curve.polynomial

    @property
    def utility(self) -> Ratio:
        """In t alone if the equation has degree 1 in x, like the `coverage`."""
        return self.play.utility

    @property
    def coverage(self) -> dict[int, Ratio]:
        return self.play.coverage

    @property
    def audited(self) -> tuple[int, ...]:
        return tuple(self.coverage)

    @property
    def kind(self) -> Kind:
        programs, x = self.play.basis.program.programs, self.equation.context().gen(0)
        if programs.family.fixed_punishment is not None:
            return "fixed"
        if self.equation == x:
            return "no punishment"
        if ((x - programs.most_punishment) % self.equation).is_zero():
            return "largest punishment"
        is_stationary = self.play.branch.curve in self.play.basis.slope.powers
        return "stationary" if is_stationary else "breakpoint"

    def punishment_at(self, t: mpq) -> Algebraic:
        leg = leg_at(self.legs, t)
        return leg.value(leg.punishment, t)

    def utility_at(self, t: mpq) -> Algebraic:
        return leg_at(self.legs, t).value(self.utility, t)

    def path(self, steps: int) -> list[tuple[float, float, float]]:
        """Points (t, x, utility) from start to end, for a plot."""
        start, end = self.legs[0].start, self.legs[-1].end
        shares = (mpq(step, steps) for step in range(1, steps) if start is not end)
        between = (inside(start, end, share, room=mpq(1, 8 * steps)) for share in shares)
        points = [
            (self.start, self.punishment_at_start, self.utility_at_start),
            *((Algebraic(t), self.punishment_at(t), self.utility_at(t)) for t in between),
            (self.end, self.punishment_at_end, self.utility_at_end),
        ]
        return [(float(t), float(x), float(utility)) for t, x, utility in points]


def leg_at(legs: Sequence[Leg], t: mpq) -> Leg:
    return next(leg for leg in legs if compare_points(t, leg.end) <= 0)


class Statics(NamedTuple):
    """The `stretches` cover the range in order. So many certified `solves` agreed with them."""

    stretches: tuple[ExactRegime | Illegal, ...]
    punishment_trends: tuple[Trend, ...]
    utility_trends: tuple[Trend, ...]
    solves: int
