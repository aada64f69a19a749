"""Algebraic numbers and polynomials as text, LaTeX and SymPy."""

import re
from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal, localcontext
from typing import Any, NamedTuple

from flint import fmpz
from gmpy2 import gcd, is_square, isqrt, mpq, mpz

from ..model.rationals import decimal_text
from .polynomials import integers
from .roots import real_roots

_SPECIFICATION = re.compile(r"(.*?)(?:\.([0-9]+))?([eEfFgG%]?)", re.DOTALL)


class Surd(NamedTuple):
    """(whole + times * sqrt(radicand)) / over."""

    whole: mpz
    times: mpz
    radicand: mpz
    over: mpz

    def _top(self, radical: str) -> str:
        term = (f"{abs(self.times)}" if abs(self.times) != 1 else "") + radical
        if not self.whole:
            return ("-" if self.times < 0 else "") + term
        if self.times > 0 > self.whole:
            return f"{term} - {-self.whole}"
        return f"{self.whole} {'-' if self.times < 0 else '+'} {term}"

    def text(self) -> str:
        top = self._top(("*" if abs(self.times) != 1 else "") + f"sqrt({self.radicand})")
        return (
            top
            if self.over == 1
            else f"({top})/{self.over}"
            if self.whole
            else f"{top}/{self.over}"
        )

    def latex(self) -> str:
        top = self._top(rf"\sqrt{{{self.radicand}}}")
        return top if self.over == 1 else rf"\frac{{{top}}}{{{self.over}}}"


def surd(value: Any) -> Surd:
    """A number of degree 2 in radicals. Square factors are taken out as far as is cheap."""
    c, b, a = map(mpz, value.minimal_polynomial)
    radicand, times = b * b - 4 * a * c, mpz(1)
    for factor, power in fmpz(int(radicand)).factor(trial_limit=1000):
        prime, count = mpz(int(factor)), power
        if is_square(prime):
            prime, count = isqrt(prime), 2 * power
        radicand //= prime ** (count // 2 * 2)
        times *= prime ** (count // 2)
    common = gcd(b, times, 2 * a)
    times = times if value > mpq(-b, 2 * a) else -times
    return Surd(-b // common, times // common, radicand, 2 * a // common)


def polynomial_terms(
    coefficients: Sequence[Any], latex: bool = False, name: str = "x"
) -> list[str]:
    """The terms from the highest down, each after the first with its sign in front."""
    terms: list[str] = []
    for power in reversed(range(len(coefficients))):
        if c := mpq(coefficients[power]):
            exponent = f"^{{{power}}}" if latex else f"^{power}"
            letter = "" if power == 0 else name + exponent * (power > 1)
            size = "" if abs(c) == 1 and power else fraction_latex(abs(c)) if latex else str(abs(c))
            mark = ("- " if c < 0 else "+ ") if terms else "-" * (c < 0)
            terms.append(mark + size + " " * bool("/" in size and letter) + letter)
    return terms or ["0"]


def fraction_latex(value: mpq) -> str:
    if value.denominator == 1:
        return str(value)
    return ("-" if value < 0 else "") + rf"\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"


def text(value: Any) -> str:
    exact = value.rational
    return f"{value:.12g}..." if exact is None else str(mpq(exact))


def latex(value: Any, low_degree: bool) -> str:
    if (exact := value.rational) is not None:
        return fraction_latex(mpq(exact))
    approximate = re.sub(r"e([-+]\d+)", lambda m: rf" \cdot 10^{{{int(m[1])}}}", f"{value:.12g}")
    if low_degree and len(value.minimal_polynomial) == 3:
        return rf"{surd(value).latex()} \approx {approximate}"
    if low_degree and len(value.minimal_polynomial) <= 7:
        polynomial = " ".join(polynomial_terms(value.minimal_polynomial, latex=True))
        return rf"{approximate}\ldots \text{{ (a root of }} {polynomial} \text{{)}}"
    return rf"{approximate}\ldots"


def to_sympy(value: Any) -> Any:
    import sympy

    if (exact := value.rational) is not None:
        return sympy.Rational(exact.numerator, exact.denominator)
    minimal = value.minimal_polynomial
    if len(minimal) == 3:
        whole, times, radicand, over = map(int, surd(value))
        return (whole + times * sympy.sqrt(radicand)) / over
    bound = 1 + mpq(max(map(abs, minimal)), minimal[-1])  # Cauchy's bound on the roots
    smaller = real_roots(integers(minimal), -bound, mpq(value.isolating_interval(1)[0]))
    return sympy.CRootOf(sympy.Poly(minimal[::-1], sympy.Symbol("x")), len(smaller))


def formatted(value: Any, specification: str) -> str:
    """Format as a float would be, but from the exact value."""
    match = _SPECIFICATION.fullmatch(specification)
    layout, precision, kind = match.groups() if match else ("", None, "")
    if precision is None and not kind:
        return format(str(value), re.sub(r"^(?=[1-9][0-9]*$)", ">", layout))
    digits, zeros = 6 if precision is None else int(precision), 0
    while kind not in ("f", "F", "%") and value and abs(value) * 10**zeros < 1:
        zeros = 2 * zeros + 1
    scaled = value * mpz(10) ** (digits + zeros + 3)
    floor = scaled.__floor__()
    # One more digit that is not 0 keeps an inexact number from looking like a tie.
    stand_in = Decimal(decimal_text(mpz(10 * floor + (scaled != floor)), digits + zeros + 4))
    with localcontext(Context(rounding=ROUND_HALF_EVEN, Emin=MIN_EMIN, Emax=MAX_EMAX)):
        if kind not in ("f", "F", "%") and digits < 15 and abs(stand_in.adjusted()) < 300:
            short = format(stand_in, f".{digits if kind in ('e', 'E') else max(digits - 1, 0)}e")
            return format(float(short), specification)  # floats hold 15 digits faithfully
        return format(stand_in, f"{layout}.{digits}{kind or 'g'}")
