"""What a formula may ask of a number."""

from typing import Protocol, Self, TypeVar

from gmpy2 import mpq


class Field(Protocol):
    """The four operations, with a number of the same kind or with a rational on the right."""

    def __neg__(self) -> Self: ...

    def __add__(self, other: Self | mpq, /) -> Self: ...

    def __sub__(self, other: Self | mpq, /) -> Self: ...

    def __mul__(self, other: Self | mpq | int, /) -> Self: ...

    def __truediv__(self, other: Self | mpq, /) -> Self: ...


N = TypeVar("N", bound=Field)


def balanced_sum(terms: list[N], zero: N) -> N:
    """In pairs, as adding many unlike fractions one by one takes quadratic time."""
    while len(terms) > 1:
        pairs = zip(terms[::2], terms[1::2], strict=False)
        terms = [a + b for a, b in pairs] + terms[len(terms) // 2 * 2 :]
    return terms[0] if terms else zero
