"""SymPy expressions in LaTeX, in the paper's style and breakable at any sign outside a fraction."""

from typing import Any

import sympy
from gmpy2 import mpq

from .numerals import Numerals

_RELATIONS = {"==": "=", "<=": r"\le", ">=": r"\ge", "<": "<", ">": ">"}


def formula(expression: Any, numerals: Numerals, flat: bool = False) -> str:
    """With `flat`, a rational is written with a slash, as it should be inside a fraction."""
    if expression.is_Relational:
        left, right = (formula(side, numerals) for side in expression.args)
        return f"{left} {_RELATIONS[expression.rel_op]} {right}"
    if expression.is_Rational:
        return numerals.rational(mpq(expression.p, expression.q), flat)
    if expression.is_Add:
        return _sum(expression, numerals, flat)
    if expression.is_Pow and expression.exp == sympy.S.Half:
        return rf"\sqrt{{{formula(expression.base, numerals, True)}}}"
    if expression.is_Pow and expression.exp.is_Integer and expression.exp > 0:
        return f"{_factor(expression.base, numerals, flat)}^{{{expression.exp}}}"
    if expression.is_Mul or (expression.is_Pow and expression.exp.is_negative):
        return _product(expression, numerals, flat)
    return str(sympy.latex(expression))


def _is_negative(term: Any) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _order(term: Any) -> tuple[Any, ...]:
    """p_n first, then the other p by index, then falling powers of x, and constants last."""
    names = sorted(symbol.name for symbol in term.free_symbols)
    chances = [(name != "p_n", len(name), name) for name in names if name.startswith("p_")]
    powers = [f.as_base_exp() for f in sympy.Mul.make_args(term)]
    degree = sum(power for base, power in powers if getattr(base, "name", "") == "x")
    return not chances, chances, -degree, not names, names


def _sum(expression: Any, numerals: Numerals, flat: bool) -> str:
    terms = sorted(expression.args, key=_order)
    fractions = any(f.is_Pow and f.exp.is_negative for f in sympy.Mul.make_args(terms[0]))
    if terms[-1].is_Rational and (
        fractions or (len(terms) == 2 and _is_negative(terms[0]) and terms[-1] > 0)
    ):
        terms.insert(0, terms.pop())
    text = ""
    for term in terms:
        negative = _is_negative(term)
        sign = (" - " if negative else " + ") if text else "-" * negative
        size = -term if negative else term
        text += sign + (_factor if size.is_Add else formula)(size, numerals, flat)
    return text


def _factor(expression: Any, numerals: Numerals, flat: bool) -> str:
    text = formula(expression, numerals, flat)
    if not expression.is_Add:
        return text
    size = "Big" if r"\frac" in text else "big" if r"\tfrac" in text else ""
    return rf"\{size}l({text}\{size}r)" if size else f"({text})"


def _product(expression: Any, numerals: Numerals, flat: bool) -> str:
    coefficient, rest = expression.as_coeff_Mul()
    above, below = [], []
    for factor in sorted(sympy.Mul.make_args(rest), key=lambda f: (not f.is_Symbol, _is_x(f))):
        if factor.is_Pow and factor.exp.is_negative:
            below.append(1 / factor)
        else:
            above.append(factor)
    above.sort(key=_is_x)
    if abs(coefficient) != 1 or not above:
        above.insert(0, abs(coefficient))

    def joined(factors: list[Any]) -> str:
        if below and len(factors) == 1:
            return formula(factors[0], numerals, True)
        return " ".join(_factor(factor, numerals, flat or bool(below)) for factor in factors)

    text = rf"\frac{{{joined(above)}}}{{{joined(below)}}}" if below else joined(above)
    return "-" + text if coefficient < 0 else text


def _is_x(factor: Any) -> bool:
    return getattr(factor.as_base_exp()[0], "name", "") == "x"
