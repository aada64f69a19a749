"""The formulas of the proof (3.5), written once for rationals, intervals and functions of x."""

from collections.abc import Callable
from typing import Generic

from gmpy2 import mpq

from .arithmetic import N, evaluate
from .floor_functions import FloorFunction
from .floors import Floor
from .functions import IDENTITY, RationalFunction
from .game import ZERO, Game, Option
from .intervals import Interval, between
from .memo import Memo
from .polynomials import derivative


def own_function(floor: Floor) -> FloorFunction:
    return floor.function


class View(Generic[N]):
    """x, the cost and the floors there, in one kind of arithmetic.

    `stand_in` gives a function that has a floor's value here (5.6), though not its slope.
    """

    def __init__(
        self,
        x: N,
        cost: list[list[mpq]],
        jet: Callable[[FloorFunction, int], list[N]],
        stand_in: Callable[[Floor], FloorFunction] = own_function,
    ) -> None:
        self.x, self.cost, self.jet, self.stand_in = x, cost, jet, stand_in
        self.c: Memo[int, N] = Memo(lambda order: evaluate(cost[order], x))  # c, c' and c''

    def with_stand_in(self, stand_in: Callable[[Floor], FloorFunction]) -> "View[N]":
        return View(self.x, self.cost, self.jet, stand_in)

    def w(self, floor: Floor) -> N:
        return self.jet(self.stand_in(floor), 0)[0]

    def w_derivative(self, floor: Floor, order: int) -> N:
        return self.jet(floor.function, order)[order]

    def p(self, U: mpq, delta: mpq, floor: Floor) -> N:
        """(3.5) (U - w) / (x + delta)."""
        return (-self.w(floor) + U) / (self.x + delta)

    def phi(self, option: Option, floor: Floor) -> N:
        """(3.5) B + delta_D * p - c."""
        U, delta, B, delta_D = option
        if not delta_D:
            return -self.c[0] + B
        return self.p(U, delta, floor) * delta_D + B - self.c[0]

    def H(self, option: Option, floor: Floor) -> N:
        """(3.5) The trend: delta_D * (w - U - w' * (x + delta)) - c' * (x + delta)**2."""
        x_delta = self.x + option.delta
        from_cost = -(self.c[1] * x_delta * x_delta)
        if not option.delta_D:
            return from_cost
        slope = self.w_derivative(floor, 1)
        return (self.w(floor) - option.U - slope * x_delta) * option.delta_D + from_cost

    def kappa(self, option: Option, floor: Floor) -> N:
        """(3.5) The curvature: -delta_D * w'' - c'' * (x + delta) - 2 * c'."""
        from_cost = -(self.c[2] * (self.x + option.delta) + self.c[1] * 2)
        if not option.delta_D:
            return from_cost
        return from_cost - self.w_derivative(floor, 2) * option.delta_D


class Views:
    """The views of one game."""

    def __init__(self, game: Game) -> None:
        c = [ZERO, *game.cost]
        self.cost = [c, derivative(c), derivative(derivative(c))]
        self.symbolic = View(IDENTITY, self.cost, _longest_kept(_formulas))
        self.over: Memo[tuple[mpq, mpq, int], View[Interval]] = Memo(lambda key: self._over(*key))

    def exact(self, x: mpq) -> View[mpq]:
        return View(x, self.cost, _longest_kept(lambda function, order: function.exact(x, order)))

    def _over(self, low: mpq, high: mpq, bits: int) -> View[Interval]:
        """Intervals that hold each quantity for all x from low to high."""
        jet = _longest_kept(lambda function, order: function.enclose(low, high, bits, order))
        return View(between(low, high, bits), self.cost, jet)


def _formulas(function: FloorFunction, order: int) -> list[RationalFunction]:
    jet = [function.formula]
    for _ in range(order):
        jet.append(jet[-1].derivative())
    return jet


def _longest_kept(
    jet: Callable[[FloorFunction, int], list[N]],
) -> Callable[[FloorFunction, int], list[N]]:
    """A cache: a jet of a higher order serves for each lower one."""
    kept: dict[FloorFunction, list[N]] = {}

    def kept_jet(function: FloorFunction, order: int) -> list[N]:
        found = kept.get(function, [])
        if len(found) <= order:
            found = kept[function] = jet(function, order)
        return found

    return kept_jet
