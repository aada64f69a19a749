"""Expressions in algebraic numbers, which are evaluated exactly only when that is unavoidable.

Most questions about a number are settled by an enclosure, and exact arithmetic is expensive. So
arithmetic only records an expression: a flat tuple of rationals, leaves and operators in postfix
order. Being flat, a sum of thousands of terms needs no recursion to evaluate or to pickle.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple, Protocol, TypeVar

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq

from ..errors import InputError
from .interval import Interval
from .polynomials import Coefficients, RationalFunction, Ring, from_flint, integers, norm
from .roots import GUARD_BITS, Root, isolated_root, vanishing_factor

OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
MAX_JOINT_DEGREE = 1024
Value = TypeVar("Value")


class Leaf(Protocol):
    """A rational function of one root, which can be enclosed without building the function."""

    @property
    def root(self) -> Root: ...

    def enclose(self, bits: int) -> Interval: ...

    def rational_function(self, ring: Ring) -> RationalFunction: ...


Expression = tuple[mpq | Leaf | str, ...]


def operate(symbol: str, left: Value | mpq, right: Value | mpq) -> Value | mpq:
    result: Value | mpq = OPERATORS[symbol](left, right)
    return result


def evaluate(
    expression: Expression,
    leaf: Callable[[Leaf], Value],
    apply: Callable[[str, Value | mpq, Value | mpq], Value | mpq] = operate,
) -> Value | mpq:
    """Run the expression on a stack. `leaf` evaluates a leaf, and `apply` an operation."""
    stack: list[Value | mpq] = []
    for item in expression:
        if isinstance(item, str):
            right, left = stack.pop(), stack.pop()
            stack.append(apply(item, left, right))
        else:
            stack.append(item if isinstance(item, mpq) else leaf(item))
    return stack[0]


def enclose(expression: Expression, bits: int) -> Interval:
    """An interval that shrinks to the value as `bits` grows. It may have more bits than asked."""
    while True:
        try:
            value = evaluate(expression, partial(_enclosed, bits))
        except ZeroDivisionError:  # no divisor is zero, so more bits will show its sign
            bits *= 2
        else:
            return value if isinstance(value, Interval) else Interval.at(value, bits)


def _enclosed(bits: int, leaf: Leaf) -> Interval:
    return leaf.enclose(bits)


def only_root(expression: Expression) -> Root | None:
    """The one root on which all leaves depend, or None if there are none or several."""
    roots = [item.root for item in expression if not isinstance(item, str | mpq)]
    return roots[0] if roots and all(root == roots[0] for root in roots) else None


class Element(NamedTuple):
    """An element of the field Q(root), as a rational function of the root in lowest terms."""

    root: Root
    function: RationalFunction
    expression: Expression

    def is_zero(self) -> bool:
        return self.function.top.is_zero() or self.root.is_root_of(self.function.top)

    def rational(self) -> mpq | None:
        """The value if it is rational, and otherwise None."""
        top, bottom = fmpq_poly(self.function.top), fmpq_poly(self.function.bottom)
        if top.degree() > 0 or bottom.degree() > 0:
            minimal = fmpq_poly(integers(self.root.minimal_polynomial))
            top, bottom = top % minimal, bottom % minimal
        value = top.leading_coefficient() / bottom.leading_coefficient()
        return from_flint(value) if top == bottom * value else None

    def minimal_polynomial(self) -> Coefficients:
        top, bottom = self.function.top, self.function.bottom
        if top == fmpz_poly([0, 1]) and bottom.is_one():
            return self.root.minimal_polynomial
        minimal = integers(self.root.minimal_polynomial)
        power = norm(minimal, lambda z: bottom * z - top, minimal.degree())
        return vanishing_factor(power, lambda bits: enclose(self.expression, bits))


def collapse(expression: Expression) -> Element | mpq:
    """Evaluate the expression exactly, as a rational or as a function of a single root."""
    return evaluate(expression, _element, _join)


def _element(leaf: Leaf) -> Element:
    return Element(leaf.root, leaf.rational_function(integers), (leaf,))


def _join(symbol: str, left: Element | mpq, right: Element | mpq) -> Element | mpq:
    if (
        isinstance(left, Element)
        and isinstance(right, Element)
        and not _equal_roots(left.root, right.root)
    ):
        values = [side.rational() for side in (left, right)]
        if values == [None, None]:
            return _eliminate(symbol, left, right)
        left, right = (s if v is None else v for s, v in zip((left, right), values, strict=True))
    elements = [side for side in (left, right) if isinstance(side, Element)]
    if not elements:
        return operate(symbol, left, right)
    a, b = (side.function if isinstance(side, Element) else side for side in (left, right))
    first, second = (s.expression if isinstance(s, Element) else (s,) for s in (left, right))
    return Element(elements[0].root, OPERATORS[symbol](a, b).reduced(), (*first, *second, symbol))


def has_one_root(expression: Expression) -> bool:
    """Whether all the roots in the expression are equal, even if they are defined differently."""
    roots = list(dict.fromkeys(item.root for item in expression if not isinstance(item, str | mpq)))
    return all(_equal_roots(roots[0], other) for other in roots[1:])


def _equal_roots(a: Root, b: Root) -> bool:
    if a == b:
        return True
    if a.high <= b.low or b.high <= a.low or not a.is_root_of(b.equation.polynomial(integers)):
        return False
    # Now a is a root of b's equation, so it equals b just if it lies in b's interval. It cannot be
    # an end of that interval, so narrowing it decides this.
    bits = 16
    while True:
        low, high = a.bounds(bits)
        if high < b.low or b.high < low or (b.low <= low and high <= b.high):
            return bool(b.low <= low and high <= b.high)
        bits *= 2


def _eliminate(symbol: str, left: Element, right: Element) -> Element | mpq:
    """Combine irrational numbers of different fields through a resultant. Degrees multiply."""
    first, second = left.minimal_polynomial(), right.minimal_polynomial()
    degree = (len(first) - 1) * (len(second) - 1)
    if degree > MAX_JOINT_DEGREE:
        cause = f"needs a polynomial of degree {degree}, past the limit of {MAX_JOINT_DEGREE}"
        raise InputError(f"exact arithmetic on unrelated algebraic numbers {cause}")
    other, y = integers(first), fmpz_poly([0, 1])
    # Solve z = left (symbol) y for left, and put that into its minimal polynomial.
    families: dict[str, Callable[[int], fmpz_poly]] = {
        "+": lambda z: other(z - y),
        "-": lambda z: other(z + y),
        "*": lambda z: integers([c * z**power for power, c in enumerate(first)][::-1]),
        "/": lambda z: other(z * y),
    }
    expression = (*left.expression, *right.expression, symbol)

    def around(bits: int) -> Interval:
        return enclose(expression, bits)

    minimal = vanishing_factor(norm(integers(second), families[symbol], degree), around)
    if len(minimal) == 2:
        return mpq(-minimal[0], minimal[1])
    return _element(isolated_root(minimal, around))


def is_irrational_by_reduction(expression: Expression, root: Root) -> bool:
    """Whether reduction modulo some prime p proves f(root) / g(root) irrational, with no factoring.

    If the value r were rational, then r**p = r modulo p. So f**p g - f g**p and the root's equation
    would have a common factor modulo p. If they are coprime there, r is irrational.
    """
    for prime, ring, modulus in root.reductions():
        function = evaluate(expression, operator.methodcaller("rational_function", ring))
        if isinstance(function, mpq) or function.stationary().is_zero():
            return False
        f, g = function.top, function.bottom
        frobenius = f.pow_mod(prime, modulus) * g - f * g.pow_mod(prime, modulus)
        if modulus.gcd(frobenius).degree() == 0:
            return True
    return False


class ImplicitNumber(ABC):
    """A positive algebraic number that is cheap to enclose, but whose polynomial is expensive.

    It serves as a leaf of an expression. The polynomial is built only for an exact decision.
    """

    @abstractmethod
    def bounds(self, bits: int) -> tuple[mpq, mpq]:
        """An open interval around the number, no wider than 2**-bits."""

    @property
    @abstractmethod
    def degree(self) -> int:
        """An estimate of the degree of `polynomial`, made without building it."""

    @property
    @abstractmethod
    def height(self) -> int:
        """The greatest bit length of a coefficient in the data that define the number."""

    @property
    def bits_before_exact_test(self) -> int:
        """The precision that enclosures must reach before the exact test for a tie is tried.

        It grows with the height, since numbers with long coefficients can be close and yet differ.
        """
        return 256 + 4 * self.height

    @abstractmethod
    def polynomial(self) -> fmpz_poly:
        """A nonzero polynomial that vanishes at the number. It need not be irreducible."""

    @cached_property
    def root(self) -> Root:
        if self.degree > MAX_JOINT_DEGREE:
            cause = f"a polynomial of degree {self.degree}, past the limit of {MAX_JOINT_DEGREE}"
            raise InputError(f"exact algebra on a number at a jump of the optimum needs {cause}")
        return isolated_root(vanishing_factor(self.polynomial(), self.enclose), self.enclose)

    def enclose(self, bits: int) -> Interval:
        return Interval.spanning(*self.bounds(bits - GUARD_BITS), bits)

    def rational_function(self, ring: Ring) -> RationalFunction:
        return RationalFunction.variable(ring)
