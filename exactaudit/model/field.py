"""What a formula may ask of a number."""

from typing import Protocol, Self

from gmpy2 import mpq


class Field(Protocol):
    """The four operations, with a number of the same kind or with a rational on the right."""

    def __neg__(self) -> Self: ...

    def __add__(self, other: Self | mpq, /) -> Self: ...

    def __sub__(self, other: Self | mpq, /) -> Self: ...

    def __mul__(self, other: Self | mpq, /) -> Self: ...

    def __truediv__(self, other: Self | mpq, /) -> Self: ...
