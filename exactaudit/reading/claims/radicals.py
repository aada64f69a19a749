"""A number in closed form, such as (sqrt(6) - 2)/2: as text, as we write it in LaTeX, or in SymPy.

SymPy's CRootOf(f, i) is read too, as `to_sympy` gives it. It is the real root of f that has i
smaller ones.
"""

import re
from dataclasses import dataclass
from math import prod

from flint import fmpq, fmpq_poly
from gmpy2 import iroot, mpq, mpz

from ...algebra.interval import Interval
from ...algebra.number import MAX_GIVEN_DEGREE, Algebraic, enclosure, number, stored_rational
from ...algebra.polynomials import integers
from ...algebra.roots import Root, enclosed_root, real_roots
from ...checker.limits import height
from ...errors import InputError, shown
from ...model.expressions import expression_text, read_expression

MAX_DEGREE = 64  # of the field that the radicals of one number may generate
MAX_SIZE = 1 << 21  # the bits of all that a number is made from, times that degree
BITS_OF_A_TERM = 64

_MARKS = re.compile(r"sqrt|cbrt|RootOf|frac|\u221a|\^|[\w)]\s*\*+\s*[\w(]").search
_REAL_ROOT = re.compile(r"CRootOf\(([^(),]*+),\s*+([0-9]{1,4})\s*+\)")
_LATEX = [
    (r"\\sqrt\{([^{}]*+)\}", r"sqrt(\1)"),
    (r"\\[dt]?frac\{([^{}]*+)\}\{([^{}]*+)\}", r"((\1)/(\2))"),
]
_LATEX_DEPTH = 4
_INDEX = {"sqrt": 2, "cbrt": 3}


def closed_form_text(value: object, place: str) -> str | None:
    """None unless the value is meant as a formula, and not as a plain number."""
    if getattr(value, "is_Number", False):  # SymPy's rationals and floats
        return None
    try:
        text = expression_text(value)
    except ValueError:  # Python refuses to print very long integers
        raise InputError(f"{place}: the number is too long for SymPy to print") from None
    return text if text and (not isinstance(value, str) or _MARKS(text)) else None


def read_closed_form(text: str, place: str) -> Algebraic:
    text = text.strip().strip("$")
    for pattern, replacement in _LATEX * _LATEX_DEPTH:
        text = re.sub(pattern, replacement, text)
    text = re.sub(r"\u221a\s*+([0-9.]++)", r"sqrt(\1)", text).replace("\u221a", "sqrt")
    text = re.sub(r"(?<=[0-9)])\s*+(?=sqrt)", "*", text)
    roots: dict[str, _Sized] = {}

    def named(found: re.Match[str]) -> str:
        name = f"CRootOf_{len(roots)}"
        roots[name] = _real_root(found[1], int(found[2]), place)
        return name

    return read_expression(_REAL_ROOT.sub(named, text), _Radicals(roots), place).value


@dataclass(frozen=True)
class _Sized:
    """A number, with what bounds the cost of exact arithmetic on it."""

    value: Algebraic
    roots: frozenset[Root]
    bits: int

    @classmethod
    def of(cls, leaf: mpq | Root) -> "_Sized":
        if not isinstance(leaf, Root):
            return cls(number(leaf), frozenset(), BITS_OF_A_TERM + height([leaf]))
        return cls(
            number(leaf), frozenset([leaf]), BITS_OF_A_TERM + height(leaf.minimal_polynomial)
        )

    @property
    def degree(self) -> int:
        return prod(root.equation.degree for root in self.roots)

    def _with(self, other: "_Sized", value: Algebraic) -> "_Sized":
        return _Sized(value, self.roots | other.roots, self.bits + other.bits)

    def __neg__(self) -> "_Sized":
        return _Sized(-self.value, self.roots, self.bits)

    def __add__(self, other: "_Sized") -> "_Sized":
        return self._with(other, self.value + other.value)

    def __sub__(self, other: "_Sized") -> "_Sized":
        return self._with(other, self.value - other.value)

    def __mul__(self, other: "_Sized") -> "_Sized":
        return self._with(other, self.value * other.value)

    def __truediv__(self, other: "_Sized") -> "_Sized":
        if not other.value:
            raise InputError("there is a division by zero")
        return self._with(other, self.value / other.value)


@dataclass(frozen=True)
class _Radicals:
    """The arithmetic of real algebraic numbers."""

    real_roots: dict[str, _Sized]

    def number(self, value: mpq) -> _Sized:
        return _Sized.of(value)

    def name(self, name: str) -> _Sized:
        if name not in self.real_roots:
            raise InputError(f"{shown(name)} is no number; write only numbers and their roots")
        return self.real_roots[name]

    def function(self, name: str, argument: _Sized) -> _Sized:
        if name not in _INDEX:
            raise InputError(f"{shown(name)} is not known; write sqrt(2), cbrt(2) or 2^(1/5)")
        if name == "cbrt" and argument.value < 0:
            return -_radical(-argument, 3)
        return _radical(argument, _INDEX[name])

    def quotient(self, top: _Sized, bottom: _Sized) -> _Sized:
        return top / bottom

    def power(self, base: _Sized, exponent: _Sized) -> _Sized:
        if (ratio := stored_rational(exponent.value)) is None:
            raise InputError("an exponent must be rational")
        base, times = _radical(base, int(ratio.denominator)), abs(int(ratio.numerator))
        _require_small(base.degree, base.bits * times)
        rational = stored_rational(base.value)
        value = base.value**times if rational is None else number(rational**times)
        power = _Sized(value, base.roots, base.bits * times)
        return _Sized.of(mpq(1)) / power if ratio < 0 else power

    def checked(self, term: _Sized) -> _Sized:
        if len(term.roots) > 1:
            _require_low(term.degree)
        _require_small(term.degree, term.bits)
        return term


def _require_low(degree: int, most: int = MAX_DEGREE) -> None:
    if degree > most:
        raise InputError(f"the roots together are past the limit of degree {most}")


def _require_small(degree: int, bits: int) -> None:
    if degree * bits > MAX_SIZE:
        raise InputError("the numbers are past the limit of size")


def _radical(radicand: _Sized, index: int) -> _Sized:
    """The positive root. If m is the radicand's minimal polynomial, it is a root of m(y**index)."""
    if index == 1 or not radicand.value:
        return radicand
    if radicand.value < 0:
        raise InputError("a root is taken of a negative number")
    _require_low(radicand.degree * index)
    _require_small(radicand.degree * index, radicand.bits)

    def enclose(bits: int) -> Interval:
        unit = mpz(1) << bits
        low, high = (
            iroot(max(end, mpq(0)) * unit**index // 1, index)[0]
            for end in enclosure(radicand.value, bits).ends()
        )
        return Interval.spanning(mpq(low, unit), mpq(high + 1, unit), bits)

    inflated = integers(radicand.value.minimal_polynomial).inflate(index)
    return _Sized.of(enclosed_root(inflated, enclose))


class _OneVariable:
    """The arithmetic of polynomials in one variable, whatever its name."""

    def __init__(self) -> None:
        self._variable = ""

    def number(self, value: mpq) -> fmpq_poly:
        return fmpq_poly([fmpq(int(value.numerator), int(value.denominator))])

    def name(self, name: str) -> fmpq_poly:
        if self._variable not in ("", name):
            raise InputError("there is more than one variable")
        self._variable = name
        return fmpq_poly([0, 1])

    def function(self, name: str, argument: fmpq_poly) -> fmpq_poly:
        raise InputError("a polynomial is needed")

    def quotient(self, top: fmpq_poly, bottom: fmpq_poly) -> fmpq_poly:
        if bottom.degree() != 0:
            raise InputError("a polynomial is needed")
        return top / bottom[0]

    def power(self, base: fmpq_poly, exponent: fmpq_poly) -> fmpq_poly:
        times = exponent[0]
        if base != fmpq_poly([0, 1]) or exponent.degree() > 0 or times.q != 1 or times < 0:
            raise InputError("only the variable may have an exponent, which is a whole number")
        _require_low(int(times.p), MAX_GIVEN_DEGREE)
        return base ** int(times.p)

    def checked(self, value: fmpq_poly) -> fmpq_poly:
        _require_low(value.degree(), MAX_GIVEN_DEGREE)
        _require_small(value.degree(), value.numer().height_bits())
        return value


def _real_root(polynomial: str, index: int, place: str) -> _Sized:
    f = read_expression(polynomial, _OneVariable(), place).numer()
    if f.degree() < 1 or f.gcd(f.derivative()).degree() > 0:
        raise InputError(f"{place}: {shown(polynomial)} is constant, or has a repeated root")
    bound = mpq(2) ** (f.height_bits() + 1)  # above Cauchy's bound on the roots
    roots = sorted(real_roots(f, -bound, bound), key=number)
    if index >= len(roots):
        raise InputError(f"{place}: {shown(polynomial)} has no real root with the index {index}")
    return _Sized.of(roots[index])
