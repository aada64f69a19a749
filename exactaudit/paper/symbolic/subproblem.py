"""One subproblem, from Q_{n,i} down to its candidates."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import sympy
from flint import fmpz_mpoly

from ..regions import LARGEST, STATIONARY, Region
from .problem import SymbolicProblem, p_n, x
from .programs import Program, curve, eliminate, problem_P, problem_Q
from .quotients import Factored, PolynomialRing


class ClosedForm(NamedTuple):
    origin: str  # as in paper/regions.py
    x: sympy.Expr


@dataclass(frozen=True, eq=False, repr=False)
class SymbolicSubproblem:
    """The paper's objects for one target and one index i, as exact SymPy expressions in x."""

    problem: SymbolicProblem
    i: int
    region: Region | None = None  # the same in FLINT, if the game has no symbols

    @property
    def kind(self) -> str:
        return self.region.kind if self.region else "resources"

    @cached_property
    def P(self) -> Program:
        return problem_P(self.problem)

    @cached_property
    def Q(self) -> Program:
        return problem_Q(self.problem, self.i, self.kind)

    @cached_property
    def R(self) -> Program:
        return eliminate(self.Q, self.problem.resources == 1)

    @cached_property
    def F(self) -> sympy.Expr:
        return curve(self.R)

    @cached_property
    def _ring(self) -> PolynomialRing:
        return PolynomialRing(self.R.objective.xreplace({p_n: self.F}) + self.F)

    @cached_property
    def F_in_lowest_terms(self) -> tuple[sympy.Expr, sympy.Expr]:
        top, bottom = self._ring.quotient(self.F)
        return self._ring.expression(top), self._ring.expression(bottom)

    @cached_property
    def _f_and_g(self) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        return self._ring.quotient(self.R.objective.xreplace({p_n: self.F}))

    @cached_property
    def _h(self) -> fmpz_mpoly:
        f, g = self._f_and_g
        return g * f.derivative(0) - f * g.derivative(0)

    @property
    def degree(self) -> int:
        """That of g in x. Unlike the expressions, it is cheap to have."""
        return int(self._f_and_g[1].degrees()[0])

    @cached_property
    def f(self) -> sympy.Expr:
        return self._ring.expression(self._f_and_g[0])

    @cached_property
    def g(self) -> sympy.Expr:
        return self._ring.expression(self._f_and_g[1])

    @cached_property
    def h(self) -> sympy.Expr:
        return self._ring.expression(self._h)

    @cached_property
    def factors(self) -> Factored:
        return self._ring.factors(self._h)

    @cached_property
    def closed_forms(self) -> list[ClosedForm]:
        """The candidates of degree 1 or 2, whether or not they are feasible."""
        problem, height = self.problem, self.F * (x + self.problem.Delta_n)
        equations = {STATIONARY: self.h, "positive": self.F, LARGEST: x - problem.max_punishment}
        if self.i < problem.n:
            equations["lower"] = height + problem.deltas[self.i - 1]
        if problem.delta_0 is not None:
            equations["dummy"] = height + problem.delta_0
        if problem.resources != 1:
            equations["cap"] = x + problem.above_cap - height
        poles, found = {-Delta for Delta in problem.Deltas}, []
        for origin, equation in equations.items():
            ring = PolynomialRing(equation)
            _, factors = ring.factors(ring.quotient(equation)[0])
            roots = (root for factor, _ in factors for root in _radicals(factor))
            found += [ClosedForm(origin, root) for root in roots if root not in poles]
        limit = problem.max_punishment
        return [each for each in found if not each.x.is_Rational or 0 < each.x <= limit]


def _radicals(factor: sympy.Expr) -> list[sympy.Expr]:
    """The roots of an irreducible factor of degree 1 or 2."""
    terms = sympy.Poly(factor, x).all_coeffs()
    if len(terms) == 2:
        return [sympy.factor(-terms[1] / terms[0])]
    if len(terms) != 3:
        return []
    middle = sympy.factor(-terms[1] / (2 * terms[0]))
    square = sympy.factor((terms[1] ** 2 - 4 * terms[0] * terms[2]) / (4 * terms[0] ** 2))
    return [] if square.is_negative else [middle + sympy.sqrt(square), middle - sympy.sqrt(square)]
