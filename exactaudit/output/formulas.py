"""SymPy expressions in LaTeX, in the paper's style and breakable at any sign outside a fraction."""

import re

import sympy
from gmpy2 import mpq

from .numerals import Numerals
from .plain import plain

_RELATIONS = {"==": "=", "<=": r"\le", ">=": r"\ge", "<": "<", ">": ">"}
_LONGEST_UNBROKEN = 24  # characters; TeX cannot break inside a fraction or under a root sign


def formula(expression: sympy.Expr, numerals: Numerals, flat: bool = False) -> str:
    """With `flat`, a rational is written with a slash, as it should be inside a fraction."""
    if expression.is_Relational:
        left, right = (formula(side, numerals) for side in expression.args)
        return f"{left} {_RELATIONS[expression.rel_op]} {right}"
    if expression.is_Rational:
        return numerals.rational(mpq(expression.p, expression.q), flat)
    if expression.is_Add:
        return _sum(expression, numerals, flat)
    if expression.is_Pow and expression.exp == sympy.S.Half:
        inside = formula(expression.base, numerals, True)
        return rf"\sqrt{{{inside}}}" if _is_short(inside) else f"({inside})^{{1/2}}"
    if expression.is_Pow and expression.exp.is_Integer and expression.exp > 0:
        return f"{_factor(expression.base, numerals, flat)}^{{{expression.exp}}}"
    if expression.is_Mul or (expression.is_Pow and expression.exp.is_negative):
        return _product(expression, numerals, flat)
    if expression.is_Float:
        raise TypeError(f"a formula is exact, and {expression} is a float")
    return str(sympy.latex(expression))


def _is_short(text: str) -> bool:
    """Whether it may stand unbroken. A Greek letter, and the marks _ and ^, count as nothing."""
    return len(plain(re.sub(r"\\[Dd]elta|[_^]", "", text))) <= _LONGEST_UNBROKEN


def quotient(top: str, bottom: str) -> str:
    """Stacked if it is short, and otherwise with a slash, so that a line may break inside it."""
    if _is_short(top) and _is_short(bottom):
        return rf"\frac{{{top}}}{{{bottom}}}"
    return "/".join(f"({part})" if " " in part or "/" in part else part for part in (top, bottom))


def _is_negative(term: sympy.Expr) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _order(term: sympy.Expr) -> tuple[object, ...]:
    """The order of a sum's terms: p_n, the other p by index, falling powers of x, and constants."""
    names = sorted(symbol.name for symbol in term.free_symbols)
    probabilities = [(name != "p_n", len(name), name) for name in names if name.startswith("p_")]
    powers = [f.as_base_exp() for f in sympy.Mul.make_args(term)]
    degree = sum(power for base, power in powers if _is_x(base))
    return not probabilities, probabilities, -degree, not names, names


def _sum(expression: sympy.Expr, numerals: Numerals, flat: bool) -> str:
    terms = sorted(expression.args, key=_order)
    fractions = any(f.is_Pow and f.exp.is_negative for f in sympy.Mul.make_args(terms[0]))
    # The constant goes first in 1 - x, and before a quotient.
    if terms[-1].is_Rational and (
        fractions or (len(terms) == 2 and _is_negative(terms[0]) and terms[-1] > 0)
    ):
        terms.insert(0, terms.pop())
    text = ""
    for term in terms:
        negative = _is_negative(term)
        sign = (" - " if negative else " + ") if text else ("-" if negative else "")
        size = -term if negative else term
        text += sign + (_factor if size.is_Add else formula)(size, numerals, flat)
    return text


def _factor(expression: sympy.Expr, numerals: Numerals, flat: bool) -> str:
    text = formula(expression, numerals, flat)
    if not expression.is_Add:
        return text
    size = "Big" if r"\frac" in text else "big" if r"\tfrac" in text else ""
    return rf"\{size}l({text}\{size}r)" if size else f"({text})"


def _product(expression: sympy.Expr, numerals: Numerals, flat: bool) -> str:
    coefficient, rest = expression.as_coeff_Mul()
    above, below = [], []
    for factor in sorted(sympy.Mul.make_args(rest), key=_factor_order):
        if factor.is_Pow and factor.exp.is_negative:
            below.append(1 / factor)
        else:
            above.append(factor)
    above.sort(key=_is_x)
    if abs(coefficient) != 1 or not above:
        above.insert(0, abs(coefficient))

    def joined(factors: list[sympy.Expr]) -> str:
        if below and len(factors) == 1:
            return formula(factors[0], numerals, True)
        return " ".join(_factor(factor, numerals, flat or bool(below)) for factor in factors)

    text = quotient(joined(above), joined(below)) if below else joined(above)
    return "-" + text if coefficient < 0 else text


def _factor_order(factor: sympy.Expr) -> tuple[bool, bool, str]:
    """Symbols before sums, and small letters before capitals."""
    base = factor.as_base_exp()[0]
    return not base.is_Symbol, not str(base).islower(), str(base)


def _is_x(factor: sympy.Expr) -> bool:
    return bool(factor.as_base_exp()[0] == sympy.Symbol("x"))
