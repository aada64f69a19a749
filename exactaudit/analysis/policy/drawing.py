"""Drawing rounds from a lottery, in whole numbers, so that its probabilities are met exactly."""

import random
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from math import lcm
from numbers import Integral

from gmpy2 import mpz

from ...errors import InputError, shown
from ...model.limits import MAX_ROUNDS
from ...model.rationals import whole_number


def drawn_entries(chances: Sequence[Fraction], rounds: object, seed: object) -> Iterator[int]:
    """The index of an entry for each round. The chances sum to 1."""
    count, source = whole_number(rounds, "rounds", 1, MAX_ROUNDS), _source(seed)
    tickets = lcm(*(chance.denominator for chance in chances))
    ends = list(accumulate(int(chance * tickets) for chance in chances))
    return (bisect_right(ends, source.randrange(tickets)) for _ in range(count))


def _source(seed: object) -> random.Random:
    if seed is None:
        return random.SystemRandom()
    # As text, so that 7 in Python and --seed 7 draw alike, and -7 draws otherwise.
    if isinstance(seed, str):
        return random.Random(seed.encode(errors="backslashreplace"))
    if isinstance(seed, bool) or not isinstance(seed, Integral):
        raise InputError(f"seed: must be a whole number or text, not {shown(seed)}")
    return random.Random(str(mpz(int(seed))).encode())
