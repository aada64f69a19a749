"""A regime's formulas in the punishment x and the cost a."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpz_poly
from gmpy2 import mpq, mpz

from ...algebra.display import fraction_latex, polynomial_terms
from ...algebra.number import Algebraic, sign_of
from ...algebra.points import derivative
from ...algebra.polynomials import RationalFunction, integers
from ...curve.arcs import Arc
from ...output.blocks import Numeral
from ...results.strategy import ByName, unusual
from ..solve.solution import Solution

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


def is_short(function: RationalFunction, characters: int) -> bool:
    """A cheap test, which every function passes that can be written in so many characters."""
    sides = function.top, function.bottom
    return all(sum(c != 0 for c in each.coeffs()) * 4 <= characters for each in sides)


def written_function(function: RationalFunction, name: str = "x") -> Numeral:
    """For a report, which need not load SymPy. Repeated factors are written as powers."""
    reduced = function.reduced()
    (above, top), (below, bottom) = (p.factor_squarefree() for p in (reduced.top, reduced.bottom))
    scale = mpq(int(above), int(below))
    sign = "-" if scale < 0 else ""

    def side(whole: mpz, factors: list[tuple[fmpz_poly, int]], latex: bool) -> tuple[str, int]:
        """With the number of its terms or factors."""
        parts = [] if whole == 1 and factors else [str(whole)]
        for factor, power in factors:
            terms = polynomial_terms([*map(int, factor.coeffs())], latex, name)
            if len(factors) == power == whole == 1 and latex:
                return " ".join(terms), len(terms)
            base = f"({' '.join(terms)})" if len(terms) > 1 else terms[0]
            parts.append(base + ("" if power == 1 else f"^{{{power}}}" if latex else f"^{power}"))
        return "".join(parts), len(parts)

    over, under = (abs(scale.numerator), top), (scale.denominator, bottom)
    (plain_top, _), (plain_bottom, parts) = side(*over, False), side(*under, False)
    if plain_bottom == "1":
        return Numeral(sign + plain_top, sign + re.sub(r"\^([0-9]+)", r"^{\1}", plain_top))
    plain_bottom = f"({plain_bottom})" if parts > 1 else plain_bottom
    latex = rf"\frac{{{side(*over, True)[0]}}}{{{side(*under, True)[0]}}}"
    return Numeral(f"{sign}{plain_top}/{plain_bottom}", sign + latex)


def written_inverse(inverse: Inverse) -> Numeral:
    shift, sign, radicand, degree = inverse
    if degree == 1:
        return written_function(radicand * sign + shift, "a")
    plain, latex = written_function(radicand, "a")
    if degree == 2:
        plain, latex = f"sqrt({plain})", rf"\sqrt{{{latex}}}"
    else:
        plain, latex = f"({plain})^(1/{degree})", rf"\sqrt[{degree}]{{{latex}}}"
    size = Numeral(str(abs(shift)), fraction_latex(abs(shift)))
    if sign < 0:  # x is positive, and so then is the shift
        return Numeral(f"{size.plain} - {plain}", f"{size.latex} - {latex}")
    if not shift:
        return Numeral(plain, latex)
    mark = "-" if shift < 0 else "+"
    return Numeral(f"{plain} {mark} {size.plain}", f"{latex} {mark} {size.latex}")


class Formulas(Mapping[str, Any]):
    """SymPy expressions in the symbols `x` and `a`, as attributes or by key.

    `cost` is the a at which x is optimal, and None where x is fixed for the whole regime.
    `punishment` is x in a where that has a closed form, and else None. `defender_utility` is in x
    and a, and `probabilities` are in x. Where x is fixed, its value stands in its place.
    """

    _KEYS = ("cost", "punishment", "defender_utility", "probabilities")

    def __init__(self, example: Solution, arc: Arc | None) -> None:
        """`arc` is the one along which x moves, if it does."""
        self._example, self._arc = example, arc

    @cached_property
    def cost(self) -> "sympy.Expr | None":
        return self._arc and _expression(derivative(self._arc.utility), "x")

    @cached_property
    def punishment(self) -> "sympy.Expr | None":
        import sympy

        if self._arc is None:
            return self._example.punishment.to_sympy()
        inverse = inverse_of(derivative(self._arc.utility), self._example.punishment)
        if inverse is None:
            return None
        root = sympy.root(_expression(inverse.radicand, "a"), inverse.degree)
        return sympy.Rational(str(inverse.shift)) + inverse.sign * root

    @cached_property
    def defender_utility(self) -> "sympy.Expr":
        import sympy

        x, a = sympy.symbols("x a")
        if self._arc is not None:
            return _expression(self._arc.utility, "x") - a * x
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
            audited = {names[t]: _expression(p, "x") for t, p in self._arc.coverage.items()}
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
