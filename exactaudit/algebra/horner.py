"""Polynomials as lists of coefficients, lowest degree first, at any kind of number."""

from collections.abc import Sequence
from typing import Any, Protocol, Self, TypeVar


class _Scalable(Protocol):
    def __mul__(self, other: int, /) -> Self: ...


X = TypeVar("X", bound=_Scalable)


def horner(coefficients: Sequence[Any], x: X) -> X:
    """The value at x, whose kind of number must mix with that of the coefficients."""
    total = x * 0
    for coefficient in coefficients[::-1]:
        total = total * x + coefficient  # type: ignore[operator]
    return total


def differentiated(coefficients: Sequence[X]) -> list[X]:
    return [coefficients[power] * power for power in range(1, len(coefficients))]
