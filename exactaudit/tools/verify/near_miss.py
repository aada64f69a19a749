"""How far a claim is from the optimum, and the tolerance at which it would pass."""

from bisect import bisect_left
from fractions import Fraction
from functools import cache

from gmpy2 import mpq

from ...algebra.formatting import leading_power
from ...algebra.number import Algebraic, enclosure, number, stored_rational
from ...errors import CheckError
from ...model.rationals import to_fraction
from ...reading.claims import Claim
from ...results.strategy import Strategy, unusual
from ..play import ZERO, Play
from .judging import Judge
from .verdicts import LOOSEST_TOLERANCE, PASSING

MOST_PLACES = 30  # of a tolerance that is tried
BITS = 256  # to which an irrational difference is enclosed


def distance(claimed: Play, optimum: Strategy) -> Fraction:
    """The most by which x or a probability differs from the optimum's, rounded up to two digits."""
    audited = unusual(optimum.probabilities)
    pairs = [(optimum.punishment, claimed.x)]
    for target, name in enumerate(optimum.model.names):
        if name in audited or target in claimed.p:
            pairs.append((optimum.probabilities[name], claimed.chance(target)))
    most = max((_size(best - stated) for best, stated in pairs if best is not stated), default=ZERO)
    unit = mpq(10) ** (leading_power(number(most)) - 1) if most else 1
    return to_fraction(-(-most // unit) * mpq(unit))


def _size(difference: Algebraic) -> mpq:
    exact = stored_rational(difference)
    return max(map(abs, enclosure(difference, BITS).ends() if exact is None else [exact]))


def passing_tolerance(claim: Claim, written: Play, optimum: Strategy, T: mpq) -> Fraction | None:
    """The least power of ten above T at which the claim passes, found by judging it again."""
    powers = (mpq(1, 10**places) for places in range(MOST_PLACES, 0, -1))
    looser = [each for each in powers if T < each <= mpq(LOOSEST_TOLERANCE)]

    @cache
    def judge(tolerance: mpq) -> Judge:
        return Judge(written, optimum, tolerance)

    def may_pass(tolerance: mpq) -> bool:
        return judge(tolerance).may_pass(claim.responses)

    if not looser or not may_pass(looser[-1]):
        return None
    for tolerance in looser[bisect_left(looser, True, key=may_pass) :]:
        try:
            if judge(tolerance).rule(claim).verdict in PASSING:
                return to_fraction(tolerance)
        except CheckError:  # the search was cut short, and a looser tolerance would make it longer
            break
    return None
