"""What the formulas ask of a number: a rational, an interval, or a rational function of x."""

from collections.abc import Sequence
from typing import Protocol, Self, TypeVar

from .limits import Rational


class Number(Protocol):
    def __neg__(self) -> Self: ...

    def __add__(self, other: Self | Rational, /) -> Self: ...

    def __sub__(self, other: Self | Rational, /) -> Self: ...

    def __mul__(self, other: Self | Rational, /) -> Self: ...

    def __truediv__(self, other: Self, /) -> Self: ...


N = TypeVar("N", bound=Number)


def evaluate(f: Sequence[Rational], x: N) -> N:
    """The polynomial with these coefficients, lowest degree first, by Horner's rule."""
    if len(f) < 2:
        return x * 0 + (f[0] if f else 0)
    total = x * f[-1] + f[-2]
    for coefficient in reversed(f[:-2]):
        total = total * x + coefficient
    return total


def balanced_sum(terms: Sequence[N], zero: N) -> N:
    """The sum, taken by halves, as exact terms grow with each addition."""
    if len(terms) <= 1:
        return terms[0] if terms else zero
    half = len(terms) // 2
    return balanced_sum(terms[:half], zero) + balanced_sum(terms[half:], zero)
