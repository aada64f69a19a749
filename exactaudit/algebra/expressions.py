"""Arithmetic on roots, recorded and not carried out until an exact question is asked.

An expression is a flat tuple in postfix order, so a sum of thousands of terms needs no
recursion to evaluate or to pickle. Its items are rationals, leaves and operators.
"""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq

from ..errors import InputError
from .interval import Interval
from .polynomials import Coefficients, RationalFunction, Ring, from_flint, integers, norm
from .roots import Root, isolated_root, vanishing_factor

OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
MAX_JOINT_DEGREE = 1024
Expression = tuple[Any, ...]


class Leaf(Protocol):
    """A rational function of one root, which can be enclosed without building the function."""

    @property
    def root(self) -> Root: ...

    def enclose(self, bits: int) -> Interval: ...

    def ratio(self, ring: Ring) -> RationalFunction: ...


def evaluate(
    expression: Expression,
    leaf: Callable[[Leaf], Any],
    apply: Callable[[str, Any, Any], Any] | None = None,
) -> Any:
    stack: list[Any] = []
    for item in expression:
        if type(item) is str:
            right, left = stack.pop(), stack.pop()
            stack.append(apply(item, left, right) if apply else OPERATORS[item](left, right))
        else:
            stack.append(item if type(item) is mpq else leaf(item))
    return stack[0]


def enclose(expression: Expression, bits: int) -> Interval:
    """A ball that shrinks to the value as `bits` grows. It may come with more bits than asked."""
    while True:
        try:
            value = evaluate(expression, operator.methodcaller("enclose", bits))
        except ZeroDivisionError:  # divisors are known not to be zero
            bits *= 2
        else:
            return value if isinstance(value, Interval) else Interval.at(value, bits)


def only_root(expression: Expression) -> Root | None:
    roots = [item.root for item in expression if type(item) not in (str, mpq)]
    return roots[0] if roots and all(roots[0].same(root) for root in roots) else None


class Element(NamedTuple):
    """A rational function of one root, in lowest terms."""

    root: Root
    function: RationalFunction
    expression: Expression

    def is_zero(self) -> bool:
        return self.function.top.is_zero() or self.root.is_root_of(self.function.top)

    def rational(self) -> mpq | None:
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
    """The whole expression as a function of a single root."""
    return evaluate(
        expression, lambda leaf: Element(leaf.root, leaf.ratio(integers), (leaf,)), _join
    )


def _join(symbol: str, left: Element | mpq, right: Element | mpq) -> Element | mpq:
    if isinstance(left, Element) and isinstance(right, Element) and not _equal_roots(left, right):
        values = [side.rational() for side in (left, right)]
        if values == [None, None]:
            return _eliminate(symbol, left, right)
        left, right = (s if v is None else v for s, v in zip((left, right), values, strict=True))
    elements = [side for side in (left, right) if isinstance(side, Element)]
    if not elements:
        return OPERATORS[symbol](left, right)
    a, b = (side.function if isinstance(side, Element) else side for side in (left, right))
    first, second = (s.expression if isinstance(s, Element) else (s,) for s in (left, right))
    return Element(elements[0].root, OPERATORS[symbol](a, b).reduced(), (*first, *second, symbol))


def _equal_roots(left: Element, right: Element) -> bool:
    a, b = left.root, right.root
    if a.same(b):
        return True
    if a.high <= b.low or b.high <= a.low or not a.is_root_of(b.equation.polynomial(integers)):
        return False
    # Now a is b unless it lies outside b's interval, and it is not on an end.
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
    families: dict[str, Callable[[int], Any]] = {  # left, in terms of the result z and right = y
        "+": lambda z: other(z - y),
        "-": lambda z: other(z + y),
        "*": lambda z: integers([c * z**power for power, c in enumerate(first)][::-1]),
        "/": lambda z: other(z * y),
    }
    expression = (*left.expression, *right.expression, symbol)

    def ball(bits: int) -> Interval:
        return enclose(expression, bits)

    minimal = vanishing_factor(norm(integers(second), families[symbol], degree), ball)
    if len(minimal) == 2:
        return mpq(-minimal[0], minimal[1])
    root = isolated_root(minimal, ball)
    return Element(root, root.ratio(integers), (root,))


def plainly_irrational(expression: Expression, root: Root) -> bool:
    """Whether some prime shows that f(root) / g(root) is irrational, with no factoring.

    A rational value would lie in the prime field, so f**p g - f g**p would share the root's
    minimal polynomial with its equation, modulo p.
    """
    for prime, ring, modulus in root.reductions():
        function = evaluate(expression, operator.methodcaller("ratio", ring))
        f, g = function.top, function.bottom
        if function.stationary().is_zero():
            return False
        frobenius = f.pow_mod(prime, modulus) * g - f * g.pow_mod(prime, modulus)
        if modulus.gcd(frobenius).degree() == 0:
            return True
    return False
