"""Polynomials as lists of coefficients, lowest degree first, at any kind of number."""

from collections.abc import Sequence
from typing import Protocol, Self, TypeVar

X = TypeVar("X")


class _Scalable(Protocol):
    def __mul__(self, other: int, /) -> Self: ...


S = TypeVar("S", bound=_Scalable)


def horner(coefficients: Sequence[object], x: X) -> X:
    """The value at x, whose kind of number must mix with that of the coefficients."""
    total = x * 0  # type: ignore[operator]
    for coefficient in coefficients[::-1]:
        total = total * x + coefficient
    return total  # type: ignore[no-any-return]


def differentiated(coefficients: Sequence[S]) -> list[S]:
    return [coefficients[power] * power for power in range(1, len(coefficients))]
