"""Numbers whose digits are cheap, and whose polynomial is found only when a question needs it."""

from abc import ABC, abstractmethod
from functools import cached_property

from flint import fmpz_poly
from gmpy2 import mpq

from ..errors import InputError
from .expressions import MAX_JOINT_DEGREE
from .interval import Interval
from .polynomials import RationalFunction, Ring
from .roots import GUARD_BITS, Root, isolated_root, vanishing_factor


class ImplicitNumber(ABC):
    """A positive algebraic number, as a leaf of an expression."""

    @abstractmethod
    def bounds(self, bits: int) -> tuple[mpq, mpq]:
        """An open interval around the number, no wider than 2**-bits."""

    @property
    @abstractmethod
    def degree(self) -> int:
        """About that of `polynomial`, known without building it."""

    @property
    @abstractmethod
    def height(self) -> int:
        """The most bits in a coefficient of what defines the number."""

    @property
    def patience(self) -> int:
        """The bits to which enclosures go before a tie is suspected. Tall inputs come closer."""
        return 256 + 4 * self.height

    @abstractmethod
    def polynomial(self) -> fmpz_poly:
        """One that is not zero, and vanishes at the number."""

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
