"""The number type of every result."""

import math
import numbers
import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, TypedDict

from gmpy2 import lcm, mpq, mpz, sign

from ..errors import InputError
from ..model.limits import MAX_DIGITS
from ..model.rationals import decimal_text, to_fraction, to_rational, whole_number
from ..pickles import Reduced, saved_as
from . import display, expressions, formatting
from .expressions import OPERATORS, Element, Expression, ImplicitNumber, Leaf
from .interval import Interval
from .polynomials import Coefficients, integers
from .roots import has_large_height, isolated_root, isolates, real_roots

if TYPE_CHECKING:
    import sympy

FIRST_BITS = 72
EXACT_TEST_BITS = 256
MAX_GIVEN_DEGREE = 1000


def _comparison(holds: Callable[..., bool]) -> Callable[["Algebraic", object], bool]:
    def method(self: "Algebraic", other: object) -> bool:
        if isinstance(other, float | Decimal):  # by their exact values, as Fraction does
            if not Decimal(other).is_finite():
                return holds(0, other)
            other = mpq(*other.as_integer_ratio())
        known = _operand(other)
        return NotImplemented if known is None else holds(compare(self, known), 0)

    return method


def _arithmetic(symbol: str, swap: bool = False) -> Callable[["Algebraic", object], "Algebraic"]:
    def method(self: "Algebraic", other: object) -> "Algebraic":
        known = _operand(other)
        if known is not None:
            return _combine(symbol, known, self) if swap else _combine(symbol, self, known)
        if isinstance(other, float):
            operands = (other, float(self)) if swap else (float(self), other)
            return OPERATORS[symbol](*operands)  # type: ignore[no-any-return]
        return NotImplemented  # type: ignore[no-any-return]

    return method


class _Known(TypedDict, total=False):
    """What has been computed about a number."""

    minimal: Coefficients
    rational: mpq | None


class Algebraic:
    """An immutable real algebraic number. Comparison, equality and rounding are exact.

    Arithmetic with integers, fractions and other such numbers is exact; with a float it gives
    a float. What is printed never depends on what was computed before.
    """

    __module__ = "exactaudit"
    __slots__ = ("_expression", "_known")
    _expression: Expression
    _known: "_Known"

    def __new__(cls, value: object = 0) -> "Algebraic":
        return value if isinstance(value, Algebraic) else number(to_rational(value, "number"))

    @staticmethod
    def root(polynomial: Sequence[object], interval: Sequence[object]) -> "Algebraic":
        """The one root, in a closed interval, of a polynomial given lowest degree first."""
        sized = isinstance(polynomial, list | tuple) and len(polynomial) <= MAX_GIVEN_DEGREE + 1
        if not sized or not isinstance(interval, list | tuple) or len(interval) != 2:
            cause = f"a list of coefficients, to degree {MAX_GIVEN_DEGREE}, and [low, high]"
            raise InputError(f"an algebraic number needs {cause}")
        terms = [to_rational(c, "polynomial") for c in polynomial]
        scale = lcm(*(c.denominator for c in terms))
        low, high = (to_rational(end, "interval") for end in interval)
        found = real_roots(integers([c * scale for c in terms]), low, high)
        if len(found) != 1:
            raise InputError(f"the interval holds {len(found)} roots of the polynomial, not one")
        return number(found[0])

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("an Algebraic is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("an Algebraic is immutable")

    def __reduce__(self) -> Reduced:
        return saved_as("number", self._expression)

    @property
    def rational(self) -> Fraction | None:
        """The number as a fraction, or None if it is irrational."""
        value = rational_value(self)
        return None if value is None else to_fraction(value)

    @property
    def minimal_polynomial(self) -> Coefficients:
        """Primitive, lowest degree first, with a positive leading coefficient."""
        if "minimal" not in self._known:
            exact = expressions.collapse(self._expression)
            self._known["minimal"] = (
                exact.minimal_polynomial()
                if isinstance(exact, Element)
                else (-int(exact.numerator), int(exact.denominator))
            )
        return self._known["minimal"]

    def decimal(self, digits: int = 12) -> str:
        """Correctly rounded to this many places. A tie goes to the even digit."""
        places = whole_number(digits, "digits", 0, MAX_DIGITS)
        return decimal_text(rounded(self, mpz(10) ** places), places)

    def interval(self, digits: int = 12) -> tuple[Fraction, Fraction]:
        """An interval no wider than 10**-digits that holds the number."""
        scale = mpz(10) ** whole_number(digits, "digits", 0, MAX_DIGITS)
        low, on_grid = floor_of(self, scale)
        return to_fraction(mpq(low, scale)), to_fraction(mpq(low + (not on_grid), scale))

    def isolating_interval(self, digits: int = 12) -> tuple[Fraction, Fraction]:
        """Like `interval`, but narrow enough to hold no other root of the minimal polynomial."""
        return self.interval(isolating_places(self, whole_number(digits, "digits", 0, MAX_DIGITS)))

    def to_sympy(self) -> "sympy.Expr":
        """A Rational, a radical expression at degree 2, and a CRootOf above."""
        return display.to_sympy(self)

    _sympy_ = to_sympy

    def _repr_latex_(self) -> str:
        if is_implicit(self):
            return f"${display.dotted(self)}$"
        return f"${display.latex(self, has_low_degree(self))}$"

    def _latex(self, printer: object) -> str:
        """What `sympy.latex` calls."""
        return display.mathematics(self, has_low_degree(self))

    def __str__(self) -> str:
        return f"{self:.12g}..." if is_implicit(self) else display.text(self)

    def __repr__(self) -> str:
        return f"<Algebraic {self}>"

    def __format__(self, specification: str) -> str:
        return formatting.formatted(self, specification)

    def __float__(self) -> float:
        bits = FIRST_BITS
        while bits < 4096 and stored_rational(self) is None:
            low, high = (float(to_fraction(end)) for end in enclosure(self, bits).ends())
            if low == high:
                return low + 0.0
            bits *= 2
        exact = rational_value(self)  # only a rational can lie midway between two floats
        return float(to_fraction(enclosure(self, 4 * bits).ends()[0] if exact is None else exact))

    def __hash__(self) -> int:
        value = rational_value(self)
        return hash(floor_of(self, mpz(1) << 32)[0] if value is None else value)

    def __bool__(self) -> bool:
        return sign_of(self) != 0

    def __floor__(self) -> int:
        return int(floor_of(self, mpz(1))[0])

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        return math.floor(self) if self >= 0 else math.ceil(self)

    __int__ = __trunc__

    def __round__(self, digits: int | None = None) -> int | Fraction:
        scale = mpq(10) ** (digits or 0)
        nearest = rounded(self * scale, mpz(1))
        return int(nearest) if digits is None else to_fraction(nearest / scale)

    def __neg__(self) -> "Algebraic":
        return self * -1

    def __pos__(self) -> "Algebraic":
        return self

    def __abs__(self) -> "Algebraic":
        return -self if self < 0 else self

    def __pow__(self, exponent: int) -> "Algebraic":
        if not isinstance(exponent, int):
            return NotImplemented
        power = math.prod([self] * abs(exponent), start=number(mpq(1)))
        return 1 / power if exponent < 0 else power

    __eq__, __lt__, __le__ = map(_comparison, (operator.eq, operator.lt, operator.le))
    __gt__, __ge__ = map(_comparison, (operator.gt, operator.ge))
    __add__, __sub__, __mul__, __truediv__ = map(_arithmetic, "+-*/")
    __radd__, __rsub__, __rmul__, __rtruediv__ = (_arithmetic(s, swap=True) for s in "+-*/")


def number(value: mpq | Leaf) -> Algebraic:
    return _from_expression((value,))


def _from_expression(expression: Expression) -> Algebraic:
    made = object.__new__(Algebraic)
    object.__setattr__(made, "_expression", expression)
    object.__setattr__(made, "_known", {})
    return made


def _operand(value: object) -> Algebraic | None:
    if type(value) is Algebraic:
        return value
    if isinstance(value, mpq | int):
        return number(mpq(value))
    if isinstance(value, numbers.Rational):
        return number(mpq(int(value.numerator), int(value.denominator)))
    return None


def _combine(symbol: str, left: Algebraic, right: Algebraic) -> Algebraic:
    a, b = stored_rational(left), stored_rational(right)
    if symbol == "/" and not right:
        raise ZeroDivisionError("division by zero")
    if a is not None and b is not None:
        return number(OPERATORS[symbol](a, b))
    if (a == 0 and symbol in "*/") or (b == 0 and symbol == "*"):
        return number(mpq(0))
    return _from_expression((*left._expression, *right._expression, symbol))


def stored_rational(value: Algebraic) -> mpq | None:
    """The number, if it is stored as a rational. None does not mean that it is irrational."""
    first = value._expression[0]
    return first if len(value._expression) == 1 and type(first) is mpq else None


def enclosure(value: Algebraic, bits: int = FIRST_BITS) -> Interval:
    return expressions.enclose(value._expression, bits)


def is_implicit(value: Algebraic) -> bool:
    """Whether it holds an `ImplicitNumber`. It is then shown by its digits, even if rational."""
    return any(isinstance(item, ImplicitNumber) for item in value._expression)


def has_low_degree(value: Algebraic, most: int = 16) -> bool:
    """Whether the minimal polynomial is sure to be cheap to compute."""
    root = None if is_implicit(value) else expressions.only_root(value._expression)
    if root is None or root.equation.degree > most:
        return False
    # A function of the root needs a resultant, which takes minutes with 100,000-digit coefficients.
    return value._expression == (root,) or not has_large_height(root.minimal_polynomial)


def rational_value(value: Algebraic) -> mpq | None:
    """The number if it is rational, and None if it is irrational. This may take exact algebra."""
    if "rational" not in value._known:
        expression = value._expression
        root = expressions.only_root(expression)
        if root is not None and expression == (root,):
            found = root.rational
        elif root and root.is_costly() and expressions.is_irrational_by_reduction(expression, root):
            found = None
        else:
            exact = expressions.collapse(expression)
            found = exact.rational() if isinstance(exact, Element) else exact
        value._known["rational"] = found
    return value._known["rational"]


def sign_of(value: Algebraic, is_zero: Callable[[], bool] | None = None, bits: int = 0) -> int:
    """The exact sign, from enclosures at doubling precision.

    No enclosure can show that a number is zero. So if they keep holding zero, an exact test is made
    once; `is_zero` may supply a cheaper one. The first enclosure has `bits` further places.
    """
    if (rational := stored_rational(value)) is not None:
        return int(sign(rational))
    bits, tested = bits + FIRST_BITS, False
    while not (found := enclosure(value, bits).sign()):
        if bits >= EXACT_TEST_BITS and not tested and bits >= _bits_before_exact_test(value):
            if is_zero() if is_zero else _is_zero(value):
                return 0
            tested = True
        bits *= 2
    return found


def _bits_before_exact_test(value: Algebraic) -> int:
    leaves = (item for item in value._expression if isinstance(item, ImplicitNumber))
    return max((leaf.bits_before_exact_test for leaf in leaves), default=0)


def _is_zero(value: Algebraic) -> bool:
    exact = expressions.collapse(value._expression)
    return exact.is_zero() if isinstance(exact, Element) else not exact


def compare(left: Algebraic, right: Algebraic) -> int:
    if left._expression == right._expression:
        return 0
    a, b = stored_rational(left), stored_rational(right)
    if a is not None and b is not None:  # subtracting long fractions would cost a gcd
        return (a > b) - (a < b)
    difference = _combine("-", left, right)

    def equal() -> bool:
        if expressions.has_one_root(difference._expression):
            return _is_zero(difference)
        # The two lie in different number fields. They are equal just if they are the same root of
        # one minimal polynomial, which is far cheaper to test than their difference is.
        minimal = left.minimal_polynomial
        if minimal != right.minimal_polynomial or len(minimal) == 2:
            return minimal == right.minimal_polynomial
        root = isolated_root(minimal, lambda bits: enclosure(left, bits))
        return bool(root.low < right < root.high)

    return sign_of(difference, equal)


def floor_of(value: Algebraic, scale: mpz) -> tuple[mpz, bool]:
    """floor(value * scale), and whether value * scale is an integer."""
    if (rational := stored_rational(value)) is not None:
        whole, rest = divmod(rational.numerator * scale, rational.denominator)
        return whole, not rest
    bits = max(FIRST_BITS, (scale.bit_length() + 95) // 32 * 32)
    while True:
        around = enclosure(value, bits)
        low = (around.mid - around.rad - 1) * scale >> around.bits
        high = (around.mid + around.rad) * scale >> around.bits
        if low == high:
            return low, False
        if low + 1 == high:
            side = sign_of(value - mpq(high, scale), bits=bits - FIRST_BITS)
            return (low, False) if side < 0 else (high, side == 0)
        bits *= 2


def rounded(value: Algebraic, scale: mpz) -> mpz:
    """The integer nearest to value * scale. A tie goes to the even one."""
    return nearest_of_halves(*floor_of(value, 2 * scale))


def nearest_of_halves(halves: mpz, on_grid: bool) -> mpz:
    """The integer nearest to y, given floor(2 y) and whether 2 y is whole. Ties go to even."""
    nearest = (halves + 1) // 2
    return nearest - 1 if on_grid and halves % 2 and nearest % 2 else nearest


def isolating_places(value: Algebraic, places: int) -> int:
    """A number of decimal places, at least `places`, at which `interval` isolates the number."""
    extra = 0
    while True:
        scale = mpz(10) ** (places + extra)
        low = floor_of(value, scale)[0]
        if isolates(value.minimal_polynomial, mpq(low, scale), mpq(low + 1, scale)):
            return places + extra
        extra = 2 * extra + 2
