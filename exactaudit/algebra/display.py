"""Algebraic numbers and polynomials as text, LaTeX and SymPy."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, Protocol

from flint import fmpz
from gmpy2 import gcd, is_square, isqrt, mpq, mpz, next_prime, remove

from .formatting import Formattable
from .polynomials import integers
from .roots import real_roots

if TYPE_CHECKING:
    import sympy

_TRIAL_PRIMES, _MOST_BITS_FOR_FLINT = 1000, 1024


class Displayable(Formattable, Protocol):
    """The part of `Algebraic` that is used here. Its module imports this one, so we cannot."""

    @property
    def minimal_polynomial(self) -> tuple[int, ...]: ...

    def isolating_interval(self, digits: int = ...) -> tuple[Fraction, Fraction]: ...


class Surd(NamedTuple):
    """A quadratic irrational, written as (whole + times * sqrt(radicand)) / over."""

    whole: mpz
    times: mpz
    radicand: mpz
    over: mpz

    def _numerator(self, radical: str) -> str:
        term = (f"{abs(self.times)}" if abs(self.times) != 1 else "") + radical
        if not self.whole:
            return ("-" if self.times < 0 else "") + term
        if self.times > 0 > self.whole:
            return f"{term} - {-self.whole}"
        return f"{self.whole} {'-' if self.times < 0 else '+'} {term}"

    def text(self) -> str:
        top = self._numerator(("*" if abs(self.times) != 1 else "") + f"sqrt({self.radicand})")
        if self.over == 1:
            return top
        return f"({top})/{self.over}" if self.whole else f"{top}/{self.over}"

    def latex(self) -> str:
        top = self._numerator(rf"\sqrt{{{self.radicand}}}")
        return top if self.over == 1 else rf"\frac{{{top}}}{{{self.over}}}"


def _cheap_factors(whole: mpz) -> list[tuple[mpz, int]]:
    """The small prime factors, and the unfactored cofactor, each with its exponent."""
    if whole.bit_length() <= _MOST_BITS_FOR_FLINT:
        found = fmpz(int(whole)).factor(trial_limit=_TRIAL_PRIMES)
        return [(mpz(int(factor)), power) for factor, power in found]
    # FLINT would test the rest for primality, which takes minutes at 100,000 digits.
    factors, prime = [], mpz(1)
    for _ in range(_TRIAL_PRIMES):
        prime = next_prime(prime)
        whole, power = remove(whole, prime)
        factors.append((prime, int(power)))
    return [*factors, (whole, 1)]


def may_be_short_surd(value: Displayable, characters: int) -> bool:
    """A quick test of whether the number might be written as a surd of at most this length."""
    minimal = value.minimal_polynomial
    return len(minimal) == 3 and max(map(abs, minimal)).bit_length() <= 7 * characters


def surd(value: Displayable) -> Surd:
    """A number of degree 2 in radicals. Square factors are taken out as far as is cheap."""
    c, b, a = map(mpz, value.minimal_polynomial)
    radicand, times = b * b - 4 * a * c, mpz(1)
    for factor, power in _cheap_factors(radicand):
        base, count = (isqrt(factor), 2 * power) if is_square(factor) else (factor, power)
        radicand //= base ** (count // 2 * 2)
        times *= base ** (count // 2)
    common = gcd(b, times, 2 * a)
    times = times if value > mpq(-b, 2 * a) else -times
    return Surd(-b // common, times // common, radicand, 2 * a // common)


def polynomial_terms(
    coefficients: Sequence[int | mpq], latex: bool = False, name: str = "x"
) -> list[str]:
    """The terms as text, highest degree first. Each after the first begins with its sign."""
    terms: list[str] = []
    for power in reversed(range(len(coefficients))):
        if c := mpq(coefficients[power]):
            exponent = f"^{{{power}}}" if latex else f"^{power}"
            letter = "" if power == 0 else name if power == 1 else name + exponent
            size = "" if abs(c) == 1 and power else fraction_latex(abs(c)) if latex else str(abs(c))
            mark = ("- " if c < 0 else "+ ") if terms else ("-" if c < 0 else "")
            terms.append(mark + size + (" " if "/" in size and letter else "") + letter)
    return terms or ["0"]


def fraction_latex(value: mpq) -> str:
    if value.denominator == 1:
        return str(value)
    return ("-" if value < 0 else "") + rf"\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"


def text(value: Displayable) -> str:
    exact = value.rational
    return f"{value:.12g}..." if exact is None else str(mpq(exact))


def _digits_latex(value: Displayable) -> str:
    return re.sub(r"e([-+]\d+)", lambda m: rf" \cdot 10^{{{int(m[1])}}}", f"{value:.12g}")


def mathematics(value: Displayable, low_degree: bool) -> str:
    """The number in LaTeX, as a fraction, a surd, or else its first digits.

    A surd is tried only if `low_degree` says that the minimal polynomial is cheap to compute.
    """
    if (exact := value.rational) is not None:
        return fraction_latex(mpq(exact))
    if low_degree and len(value.minimal_polynomial) == 3:
        return surd(value).latex()
    return dotted(value)


def dotted(value: Displayable) -> str:
    """The first twelve significant digits in LaTeX, followed by dots."""
    digits, times, power = _digits_latex(value).partition(r" \cdot")
    return rf"{digits}\ldots{times}{power}"


def latex(value: Displayable, low_degree: bool) -> str:
    """For a notebook: the number with its digits, or with its polynomial if that is short."""
    term = mathematics(value, low_degree)
    if value.rational is not None or not low_degree or len(value.minimal_polynomial) > 7:
        return term
    if len(value.minimal_polynomial) == 3:
        return rf"{term} \approx {_digits_latex(value)}"
    polynomial = " ".join(polynomial_terms(value.minimal_polynomial, latex=True))
    return rf"{term} \text{{ (a root of }} {polynomial} \text{{)}}"


def to_sympy(value: Displayable) -> "sympy.Expr":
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
