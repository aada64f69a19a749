"""A regime's formulas in the punishment x and the cost a."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpz_poly
from gmpy2 import mpq

from ...algebra.number import Algebraic, sign_of
from ...algebra.points import derivative
from ...algebra.polynomials import RationalFunction, integers
from ...curve.arcs import Arc
from ...results.by_name import ByName, unusual
from ...results.solution import Solution

if TYPE_CHECKING:
    import sympy


class Inverse(NamedTuple):
    """x = shift + sign * radicand(a) ** (1 / degree)."""

    shift: mpq
    sign: int
    radicand: RationalFunction
    degree: int


def inverse_of(cost: RationalFunction, inside: Algebraic) -> Inverse | None:
    """Solve a = cost(x) on the branch through an x inside the regime.

    That is done where cost(x) = c + k * (x - shift) ** n. As the cost is a derivative, this holds
    whenever the equation has degree 1 or 2. The radicals of a general cubic would tell nobody much.
    """
    x, bend = RationalFunction.variable(integers), derivative(cost).reduced()
    n = bend.top.degree() - bend.bottom.degree() + 1
    if min(bend.top.degree(), bend.bottom.degree()) > 0:
        return None
    shift = mpq(0) if n == 1 else _mean_of_roots(bend.top * bend.bottom)
    k = _constant(bend / _power(x - shift, n - 1) / n)
    if k is None or (c := _constant(cost - _power(x - shift, n) * k)) is None:
        return None
    sign = 1 if n == 1 else sign_of(inside - shift)
    power = (x - c) / (k * mpq(sign) ** n)  # of |x - shift|; here the variable stands for a
    return Inverse(shift, sign, power if n > 0 else 1 / power, abs(n))


def _mean_of_roots(polynomial: fmpz_poly) -> mpq:
    *_, second, lead = map(int, polynomial.coeffs())
    return mpq(-second, lead * polynomial.degree())


def _power(base: RationalFunction, exponent: int) -> RationalFunction:
    power = RationalFunction(base.top ** abs(exponent), base.bottom ** abs(exponent), integers)
    return power if exponent >= 0 else 1 / power


def _constant(function: RationalFunction) -> mpq | None:
    top, bottom = (reduced := function.reduced()).top, reduced.bottom
    return None if max(top.degree(), bottom.degree()) > 0 else mpq(int(top[0]), int(bottom[0]))


class Formulas(Mapping[str, Any]):
    """SymPy expressions in the symbols `x` and `a`, as attributes or by key.

    `cost` is the a at which x is optimal, and None where x is fixed for the whole regime.
    `punishment` is x in a where that has a closed form, and else None. `defender_utility` is in x
    and a, and `probabilities` are in x. Where x is fixed, its value stands in its place.
    """

    _KEYS = ("cost", "punishment", "defender_utility", "probabilities")

    def __init__(self, example: Solution, arc: Callable[[], Arc] | None) -> None:
        """`arc` finds the one along which x moves, if it does."""
        self._example, self._arc = example, arc

    @cached_property
    def cost(self) -> "sympy.Expr | None":
        return self._arc and _expression(derivative(self._arc().utility), "x")

    @cached_property
    def punishment(self) -> "sympy.Expr | None":
        import sympy

        if self._arc is None:
            return self._example.punishment.to_sympy()
        inverse = inverse_of(derivative(self._arc().utility), self._example.punishment)
        if inverse is None:
            return None
        root = sympy.root(_expression(inverse.radicand, "a"), inverse.degree)
        return sympy.Rational(str(inverse.shift)) + inverse.sign * root

    @cached_property
    def defender_utility(self) -> "sympy.Expr":
        import sympy

        x, a = sympy.symbols("x a")
        if self._arc is not None:
            return _expression(self._arc().utility, "x") - a * x
        example = self._example
        before_cost = example.defender_utility + example.punishment * example.game.cost[0]
        return before_cost.to_sympy() - a * self.punishment

    @cached_property
    def probabilities(self) -> Mapping[str, "sympy.Expr"]:
        import sympy

        names = self._example.game.names
        if self._arc is None:
            audited = {t: p.to_sympy() for t, p in unusual(self._example.probabilities).items()}
        else:
            audited = {names[t]: _expression(p, "x") for t, p in self._arc().coverage.items()}
        return ByName(names, audited, sympy.Integer(0))

    def __getitem__(self, key: str) -> Any:
        if key not in self._KEYS:
            raise KeyError(key)
        return getattr(self, key)

    def __iter__(self) -> Iterator[str]:
        return iter(self._KEYS)

    def __len__(self) -> int:
        return len(self._KEYS)

    def __repr__(self) -> str:
        return f"Formulas({', '.join(f'{key}={value}' for key, value in self.items())})"


def _expression(function: RationalFunction, symbol: str) -> "sympy.Expr":
    """In lowest terms, with its repeated factors as powers."""
    import sympy

    def factored(polynomial: fmpz_poly) -> "sympy.Expr":
        content, factors = polynomial.factor_squarefree()
        powers = (
            sympy.Poly([*map(int, factor.coeffs())][::-1], sympy.Symbol(symbol)).as_expr() ** power
            for factor, power in factors
        )
        return sympy.Mul(int(content), *powers)

    reduced = function.reduced()
    return factored(reduced.top) / factored(reduced.bottom)
