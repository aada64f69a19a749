"""Reducing and factoring SymPy's rational functions in FLINT, which is far faster at both."""

import sympy
from flint import fmpz_mpoly, fmpz_mpoly_ctx

from ...errors import InputError
from .problem import x

Factored = tuple[sympy.Integer, list[tuple[sympy.Expr, int]]]  # as `sympy.factor_list` gives it


class PolynomialRing:
    """Integer polynomials in x and in the other symbols of an expression."""

    def __init__(self, expression: sympy.Expr) -> None:
        self.symbols = [x, *sorted(expression.free_symbols - {x}, key=sympy.default_sort_key)]
        self.context = fmpz_mpoly_ctx.get([f"v{i}" for i in range(len(self.symbols))], "lex")

    def quotient(self, expression: sympy.Expr) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """In lowest terms, with the denominator's leading coefficient positive."""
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

    def expression(self, polynomial: fmpz_mpoly) -> sympy.Expr:
        """Collected by powers of x."""
        coefficients: dict[int, list[sympy.Expr]] = {}
        for (power, *others), coefficient in polynomial.to_dict().items():
            factors = (s ** int(k) for s, k in zip(self.symbols[1:], others, strict=True))
            coefficients.setdefault(int(power), []).append(sympy.Mul(int(coefficient), *factors))
        return sympy.Add(*(sympy.Add(*terms) * x**power for power, terms in coefficients.items()))

    def factors(self, polynomial: fmpz_mpoly) -> Factored:
        content, factors = polynomial.factor()
        ordered = sorted(factors, key=lambda pair: (pair[0].degrees(), pair[0].coeffs()))
        return sympy.Integer(int(content)), [(self.expression(f), int(k)) for f, k in ordered]


def _reduced(top: fmpz_mpoly, bottom: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    if bottom.is_zero():
        raise InputError("a payoff or the cost divides by zero")
    common = top.gcd(bottom) * (1 if bottom.leading_coefficient() > 0 else -1)
    return top / common, bottom / common
