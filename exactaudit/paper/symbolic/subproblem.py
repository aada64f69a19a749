"""One subproblem, from Q_{n,i} down to its candidates.

Its rational functions are reduced and factored in FLINT, which is far faster at both than SymPy.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import sympy
from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly, fmpz_mpoly_ctx

from ...engine.paper.regions import LARGEST, STATIONARY, Region
from ...errors import InputError
from .optimization import SymbolicProgram, curve, eliminate, problem_P, problem_Q
from .problem import SymbolicProblem, p_n, x

Factored = tuple[sympy.Integer, list[tuple[sympy.Expr, int]]]  # as `sympy.factor_list` gives it


class PolynomialRing:
    """Integer polynomials in x and in the other symbols of an expression."""

    def __init__(self, expression: sympy.Expr) -> None:
        self.symbols = [x, *sorted(expression.free_symbols - {x}, key=sympy.default_sort_key)]
        self.context = fmpz_mpoly_ctx.get([f"v{i}" for i in range(len(self.symbols))], "lex")

    def quotient(self, expression: sympy.Expr) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """The expression as a quotient in lowest terms, whose denominator has a positive lead."""
        constant = self.context.constant
        if expression.is_Rational:
            return constant(int(expression.p)), constant(int(expression.q))
        if expression.is_Symbol:
            return self.context.gen(self.symbols.index(expression)), constant(1)
        if expression.is_Pow:
            parts = self.quotient(expression.base)[:: 1 if expression.exp > 0 else -1]
            return _reduced(*(part ** abs(int(expression.exp)) for part in parts))
        top, bottom = self.quotient(expression.args[0])
        for f, g in map(self.quotient, expression.args[1:]):
            top, bottom = _reduced(
                top * g + f * bottom if expression.is_Add else top * f, bottom * g
            )
        return top, bottom

    def expression(self, polynomial: fmpz_mpoly | fmpq_mpoly) -> sympy.Expr:
        """The polynomial in SymPy, collected by powers of x. Its coefficients must be integers."""
        coefficients: dict[int, list[sympy.Expr]] = {}
        for (power, *others), coefficient in polynomial.to_dict().items():
            factors = (s ** int(k) for s, k in zip(self.symbols[1:], others, strict=True))
            coefficients.setdefault(int(power), []).append(sympy.Mul(int(coefficient), *factors))
        return sympy.Add(*(sympy.Add(*terms) * x**power for power, terms in coefficients.items()))

    def factors(self, polynomial: fmpz_mpoly) -> Factored:
        # Over the integers, python-flint 0.9 overflows as it sorts factors with long coefficients.
        rationals = fmpq_mpoly_ctx.get(self.context.names(), "lex")
        content, factors = rationals.from_dict(polynomial.to_dict()).factor()
        ordered = sorted(factors, key=lambda pair: (pair[0].degrees(), pair[0].coeffs()))
        return sympy.Integer(int(content)), [(self.expression(f), int(k)) for f, k in ordered]


def _reduced(top: fmpz_mpoly, bottom: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    if bottom.is_zero():
        raise InputError("a payoff or the cost divides by zero")
    common = top.gcd(bottom) * (1 if bottom.leading_coefficient() > 0 else -1)
    return top / common, bottom / common


class ReducedQuotient:
    """A rational function as f / g in lowest terms, and h = g f' - f g'."""

    def __init__(self, expression: sympy.Expr) -> None:
        self._ring = PolynomialRing(expression)
        self._f, self._g = self._ring.quotient(expression)

    @property
    def degree(self) -> int:
        """The degree of g in x. It is cheap, as it needs no conversion to SymPy."""
        return int(self._g.degrees()[0])

    @cached_property
    def f(self) -> sympy.Expr:
        return self._ring.expression(self._f)

    @cached_property
    def g(self) -> sympy.Expr:
        return self._ring.expression(self._g)

    @cached_property
    def _h(self) -> fmpz_mpoly:
        return self._g * self._f.derivative(0) - self._f * self._g.derivative(0)

    @cached_property
    def h(self) -> sympy.Expr:
        return self._ring.expression(self._h)

    @cached_property
    def factors(self) -> Factored:
        """The irreducible factors of h."""
        return self._ring.factors(self._h)


class SymbolicCandidate(NamedTuple):
    origin: str  # why x is a candidate, in the words of `RegionCandidate.origins`
    x: sympy.Expr


@dataclass(frozen=True, eq=False, repr=False)
class SymbolicSubproblem:
    """The paper's objects for one target and one index i, as exact SymPy expressions in x."""

    problem: SymbolicProblem
    i: int
    region: Region | None = None  # the same subproblem in numbers, if the game has no symbols

    @property
    def kind(self) -> str:
        return self.region.kind if self.region else "resources"

    @cached_property
    def P(self) -> SymbolicProgram:
        return problem_P(self.problem)

    @cached_property
    def Q(self) -> SymbolicProgram:
        return problem_Q(self.problem, self.i, self.kind)

    @cached_property
    def R(self) -> SymbolicProgram:
        return eliminate(self.Q, self.problem.resources == 1)

    @cached_property
    def F(self) -> sympy.Expr:
        return curve(self.R)

    @cached_property
    def objective(self) -> ReducedQuotient:
        """The objective of R as a function of x alone, with p_n = F."""
        return ReducedQuotient(self.R.objective.xreplace({p_n: self.F}))

    @cached_property
    def closed_forms(self) -> list[SymbolicCandidate]:
        """The candidates of degree 1 or 2, whether or not they are feasible."""
        problem, height = self.problem, self.F * (x + self.problem.delta_n)
        equations = {
            STATIONARY: self.objective.h,
            "positive": self.F,
            LARGEST: x - problem.max_punishment,
        }
        if self.i < problem.n:
            equations["lower"] = height + problem.small_deltas[self.i - 1]
        if problem.small_delta_0 is not None:
            equations["dummy"] = height + problem.small_delta_0
        if problem.resources != 1:
            equations["cap"] = x + problem.above_cap - height
        poles, found = {-delta for delta in problem.deltas}, []
        for origin, equation in equations.items():
            ring = PolynomialRing(equation)
            _, factors = ring.factors(ring.quotient(equation)[0])
            roots = (root for factor, _ in factors for root in _radicals(factor))
            found += [SymbolicCandidate(origin, root) for root in roots if root not in poles]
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
