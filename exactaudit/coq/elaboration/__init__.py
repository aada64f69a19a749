"""The search for a certificate that the checkers in proofs/coq accept.

Each test here repeats the Coq test of the same name exactly, so what is found will pass.
"""

from contextlib import suppress

from ...errors import CheckError
from ...tools.solve.solution import Solution
from ..statement import Statement
from ..syntax import Hints
from .cover import plain_hints
from .signs import PrecisionError
from .tree import general_hints

SPARE_BITS = 24
MOST_BITS = 1 << 17


def elaborate(solution: Solution, statement: Statement) -> Hints:
    """Find Coq's certificate, doubling the precision until that succeeds.

    Unless the game is plain, the solution must be in format 3.
    """
    find = plain_hints if statement.model.is_plain else general_hints
    bits = max(64, statement.digits * 10 // 3 + SPARE_BITS)
    while bits <= MOST_BITS:
        with suppress(PrecisionError):
            return find(solution, statement, bits)
        bits *= 2
    raise CheckError(f"no certificate for Coq was found with {MOST_BITS:,} binary places")
