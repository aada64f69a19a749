"""Rational functions that are sums of short multiples of a few long ones, which they share.

With n audited targets, each p is (U - level) / (delta + m * x), and the level has a degree near n.
Multiplied out, all p together would have n**2 coefficients of about n digits each. Here each p has
two short terms, and only the level is long.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_poly
from gmpy2 import mpq

from .interval import Interval, Rational
from .number import FIRST_BITS, Algebraic
from .polynomials import RationalFunction, bernstein_form, integers, to_flint
from .roots import Root

SHORT_DEGREE = 32  # a function of a higher degree is long
MOST_TERMS = 32
ANY_X = 1009  # at which a combination is tried, to see that it is not 0


class LongFunction:
    """A reduced function of high degree. It keeps what has been computed from it."""

    def __init__(self, function: RationalFunction) -> None:
        self.function = function
        self.values: dict[mpq | Root, Algebraic | None] = {}  # None at a pole
        self._products: dict[LongFunction, LongFunction] = {}
        self._ranges: dict[tuple[mpq, mpq], Interval] = {}

    @cached_property
    def sample(self) -> fmpq:
        return _sample(self.function)

    def times(self, other: "LongFunction") -> "LongFunction":
        if other not in self._products:
            self._products[other] = LongFunction(_product(self.function, other.function))
        return self._products[other]

    def over(self, low: mpq, high: mpq) -> Interval:
        if (low, high) not in self._ranges:
            self._ranges[low, high] = _over(self.function, low, high)
        return self._ranges[low, high]


Terms = Mapping[LongFunction | None, RationalFunction]  # the factor of each; None stands for 1


class Combination(RationalFunction):
    """Its `top` and `bottom` are multiplied out only when somebody asks for them.

    A term may have a pole where the whole has none.
    """

    def __init__(self, terms: Terms) -> None:
        self.terms, self.ring = terms, integers

    def __getattr__(self, name: str) -> Any:
        if name not in ("top", "bottom"):
            raise AttributeError(name)
        total = ZERO
        for long, factor in self.terms.items():
            total = _sum(total, _product(factor, long.function) if long else factor)
        self.top, self.bottom = total.top, total.bottom
        return getattr(total, name)

    @cached_property
    def as_one_term(self) -> RationalFunction:
        return _filed(RationalFunction(self.top, self.bottom, integers))

    def __bool__(self) -> bool:
        """Whether it is not 0 everywhere. Its value at one x mostly shows that."""
        with suppress(ZeroDivisionError):
            if sum(_sample(f) * (long.sample if long else 1) for long, f in self.terms.items()):
                return True
        return not self.top.is_zero()

    def sign_over(self, low: mpq, high: mpq) -> int:
        """The sign that it has from low to high, or 0 if enclosures show none."""
        total = Interval.at(0, FIRST_BITS)
        try:
            for long, factor in self.terms.items():
                total += _over(factor, low, high) * (long.over(low, high) if long else 1)
        except ZeroDivisionError:
            return 0
        return total.sign()

    def reduced(self) -> RationalFunction:
        return self

    def __neg__(self) -> RationalFunction:
        return Combination({long: -factor for long, factor in self.terms.items()})

    def __add__(self, other: RationalFunction | Rational) -> RationalFunction:
        return sum_of(self, self._lift(other).reduced())

    def __mul__(self, other: RationalFunction | Rational) -> RationalFunction:
        return product_of(self, self._lift(other).reduced())

    __radd__, __rmul__ = __add__, __mul__


ZERO, ONE = (RationalFunction(integers([n]), integers([1]), integers) for n in (0, 1))


def terms_of(function: RationalFunction) -> Terms:
    return function.terms if isinstance(function, Combination) else {None: function}


def sum_of(first: RationalFunction, second: RationalFunction) -> RationalFunction:
    """Both are reduced or combinations, and so is the result. The same goes for the next two."""
    if not isinstance(first, Combination) and not isinstance(second, Combination):
        return _filed(_sum(first, second))
    return _combined([*terms_of(first).items(), *terms_of(second).items()])


def product_of(first: RationalFunction, second: RationalFunction) -> RationalFunction:
    if not isinstance(first, Combination) and not isinstance(second, Combination):
        return _filed(_product(first, second))
    most = 1 if isinstance(first, Combination) and isinstance(second, Combination) else 8
    first, second = _as_factor(first, most), _as_factor(second, most)
    return _combined(
        (long.times(other) if long and other else long or other, _product(factor, its_factor))
        for long, factor in terms_of(first).items()
        for other, its_factor in terms_of(second).items()
    )


def _as_factor(function: RationalFunction, most_degree: int) -> RationalFunction:
    """What a long sum has gathered must not spread to all its multiples."""
    if not isinstance(function, Combination):
        return function
    is_lean = len(function.terms) <= 3 and max(map(_degree, function.terms.values())) <= most_degree
    return function if is_lean else function.as_one_term


def inverse_of(function: RationalFunction) -> RationalFunction:
    return _filed(RationalFunction(function.bottom, function.top, integers))


def _combined(pairs: Iterable[tuple[LongFunction | None, RationalFunction]]) -> RationalFunction:
    sums: dict[LongFunction | None, RationalFunction] = {}
    for long, factor in pairs:
        sums[long] = _sum(sums[long], factor) if long in sums else factor
    terms = {long: factor for long, factor in sums.items() if not factor.top.is_zero()}
    if terms.keys() <= {None}:
        return _filed(terms.get(None, ZERO))
    if None in terms and _degree(terms[None]) > SHORT_DEGREE:  # a long sum goes on with a new term
        terms[LongFunction(terms.pop(None))] = ONE
    return Combination(terms) if len(terms) <= MOST_TERMS else Combination(terms).as_one_term


def _filed(function: RationalFunction) -> RationalFunction:
    is_short = _degree(function) <= SHORT_DEGREE
    return function if is_short else Combination({LongFunction(function): ONE})


def _degree(function: RationalFunction) -> int:
    return int(max(function.top.degree(), function.bottom.degree()))


def _sum(first: RationalFunction, second: RationalFunction) -> RationalFunction:
    """Of reduced functions, by Henrici's method, whose gcds are short if either function is."""
    common = first.bottom.gcd(second.bottom)
    own = first.bottom // common
    top = first.top * (second.bottom // common) + second.top * own
    common = top.gcd(common)
    return RationalFunction(top // common, own * (second.bottom // common), integers)


def _product(first: RationalFunction, second: RationalFunction) -> RationalFunction:
    one, other = first.top.gcd(second.bottom), second.top.gcd(first.bottom)
    top = (first.top // one) * (second.top // other)
    return RationalFunction(top, (first.bottom // other) * (second.bottom // one), integers)


def _sample(function: RationalFunction) -> fmpq:
    return fmpq(function.top(ANY_X), function.bottom(ANY_X))


def _over(function: RationalFunction, low: mpq, high: mpq) -> Interval:
    """Its value is a weighted mean of the ratios of the Bernstein coefficients."""
    ends, degree = (to_flint(low), to_flint(high)), _degree(function)
    top, bottom = (
        bernstein_form(fmpq_poly(f), *ends, degree) for f in (function.top, function.bottom)
    )
    scale = 1 << FIRST_BITS
    tops, bottoms = top.numer() * (bottom.denom() * scale), bottom.numer() * top.denom()
    if len({bottoms[i] > 0 for i in range(degree + 1)}) > 1:  # a 0 raises this too, below
        raise ZeroDivisionError("the function may have a pole")
    floors = [int(tops[i] // bottoms[i]) for i in range(degree + 1)]
    return Interval.spanning(mpq(min(floors), scale), mpq(max(floors) + 1, scale), FIRST_BITS)
