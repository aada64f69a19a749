"""The course of the optimum through one regime, as polynomials in x and the parameter t.

The sweep of the cost and that of any other quantity find their regimes by different methods. Both
hand them over in this one form, from which all formulas are written.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpz_poly
from gmpy2 import mpq

from ...algebra.number import Algebraic, rational_value
from ...algebra.points import derivative, function_at
from ...algebra.polynomials import RationalFunction, integers, to_flint
from ...model.family import context_of
from ...results.strategy import audited, response_of
from ..game import game_of
from ..solve.solution import Solution
from .closed_forms import Quotient, reduced
from .graph import Graph
from .spans import Span

PathPoint = tuple[float, float, float]  # t, x and the utility
USUAL_STEPS = 40  # of a regime in a plot


class RegimeCourse(ABC):
    """`solution` is a certified optimum at the value `inside` of the parameter."""

    solution: Solution
    inside: mpq
    symbol: str
    is_of_cost: bool  # whether t is the coefficient of x in the cost

    @property
    @abstractmethod
    def equation(self) -> fmpq_mpoly:
        """Irreducible. The optimal x is one of its roots."""

    @property
    @abstractmethod
    def utility(self) -> Quotient: ...

    @abstractmethod
    def probability(self, target: int) -> Quotient | Algebraic:
        """Of a target that is audited."""

    @abstractmethod
    def may_fit(self, characters: int) -> bool:
        """False if the formulas are plainly longer than this. It builds none of them."""

    @abstractmethod
    def inner_path(self, first: PathPoint, last: PathPoint, steps: int) -> list[PathPoint]:
        """The points between the two ends, for a plot."""

    @abstractmethod
    def saved(self) -> dict[str, Any]:
        """What `saved_course` takes."""


class CostCourse(RegimeCourse):
    """The utility is g(x) - t x along a span of the graph, so x is optimal where t = g'(x).

    In a large game the polynomials are very long, so each is built only when it is asked for.
    """

    symbol, is_of_cost = "a", True

    def __init__(self, graph: Graph, span: Span, solution: Solution, moves: bool) -> None:
        self.graph, self.span, self.solution, self.moves = graph, span, solution, moves
        self.inside = solution.model.cost[0]

    @cached_property
    def equation(self) -> fmpq_mpoly:
        if not self.moves:
            return _in_x(integers(self.solution.punishment.minimal_polynomial))
        top, bottom = _quotient(derivative(self.span.g))
        return bottom * context_of(1).gen(1) - top

    @cached_property
    def utility(self) -> Quotient:
        (top, bottom), (x, t) = _quotient(self.span.g), context_of(1).gens()
        top -= bottom * t * x
        if self.moves or (fixed := rational_value(self.solution.punishment)) is None:
            return top, bottom
        return top.subs({"x": to_flint(fixed)}), bottom.subs({"x": to_flint(fixed)})

    def probability(self, target: int) -> Quotient | Algebraic:
        if not self.moves:
            return audited(self.solution)[self.solution.model.names[target]]
        return _quotient(self._coverage[target])

    @cached_property
    def _coverage(self) -> Any:
        x, response = self.solution.punishment, response_of(self.solution)
        arc = self.graph.arc_around(x)
        return (self.graph.tied_arc(arc, response, x) or arc).coverage

    def may_fit(self, characters: int) -> bool:
        return all(
            sum(c != 0 for c in side.coeffs()) * 4 <= characters >= side.height_bits() // 4
            for side in (self.span.g.top, self.span.g.bottom)
        )

    def inner_path(self, first: PathPoint, last: PathPoint, steps: int) -> list[PathPoint]:
        points = []
        for step in range(1, steps if self.moves else 1):
            x = mpq(first[1] + (last[1] - first[1]) * step / steps)
            a, g = (function_at(each, x) for each in (self.span.slope, self.span.g))
            points.append((float(a), float(x), float(g - a * x)))
        return points

    def saved(self) -> dict[str, Any]:
        return {"span": self.span, "solution": self.solution, "moves": self.moves}


def _in_x(polynomial: fmpz_poly) -> fmpq_mpoly:
    return context_of(1).from_dict({(n, 0): c for n, c in enumerate(polynomial.coeffs()) if c})


def _quotient(function: RationalFunction) -> Quotient:
    lowest = function.reduced()
    return _in_x(lowest.top), _in_x(lowest.bottom)


class ParameterCourse(RegimeCourse):
    """Its polynomials are all known. A saved one has its path for `USUAL_STEPS` only."""

    def __init__(
        self,
        solution: Solution,
        inside: mpq,
        symbol: str,
        is_of_cost: bool,
        polynomials: tuple[fmpq_mpoly, Quotient, dict[int, Quotient]],
        path: Callable[[int], list[PathPoint]],
    ) -> None:
        self.solution, self.inside, self.symbol = solution, inside, symbol
        self.is_of_cost, self._path = is_of_cost, path
        self._equation, self._utility, self._coverage = polynomials

    @property
    def equation(self) -> fmpq_mpoly:
        return self._equation

    @property
    def utility(self) -> Quotient:
        return self._utility

    def probability(self, target: int) -> Quotient:
        return self._coverage[target]

    def may_fit(self, characters: int) -> bool:
        return True

    def inner_path(self, first: PathPoint, last: PathPoint, steps: int) -> list[PathPoint]:
        return self._path(steps)[1:-1]

    def saved(self) -> dict[str, Any]:
        try:
            path = self._path(USUAL_STEPS)
        except OverflowError:  # no figure can show such numbers either
            path = []
        return {
            "solution": self.solution,
            "inside": str(self.inside),
            "symbol": self.symbol,
            "is_of_cost": self.is_of_cost,
            "equation": _terms(self._equation),
            "utility": list(map(_terms, self._utility)),
            "coverage": {t: list(map(_terms, p)) for t, p in self._coverage.items()},
            "path": path,
        }


Terms = list[tuple[int, ...]]  # the powers of x and t, a numerator and a denominator


def _terms(polynomial: fmpq_mpoly) -> Terms:
    return [(int(i), int(j), int(c.p), int(c.q)) for (i, j), c in polynomial.terms()]


def _polynomial(terms: Terms) -> fmpq_mpoly:
    return context_of(1).from_dict({(i, j): fmpq(p, q) for i, j, p, q in terms})


def _saved_quotient(sides: Iterable[Terms]) -> Quotient:
    return reduced(*map(_polynomial, sides))


def saved_course(saved: dict[str, Any]) -> RegimeCourse:
    if "span" in saved:
        return CostCourse(Graph(game_of(saved["solution"].model)), **saved)
    coverage = {target: _saved_quotient(p) for target, p in saved["coverage"].items()}
    return ParameterCourse(
        saved["solution"],
        mpq(saved["inside"]),
        saved["symbol"],
        saved["is_of_cost"],
        (_polynomial(saved["equation"]), _saved_quotient(saved["utility"]), coverage),
        lambda steps: saved["path"],
    )
