"""Whether the utilities that a claim states are true, up to the tolerance.

An honest number comes about in one of two ways. It is the optimum's utility, rounded, or it was
computed from the claim's own rounded strategy. Both pass, and so does anything in between.
"""

import heapq
from collections.abc import Iterator
from functools import partial

from gmpy2 import mpq, remove

from ...algebra.number import Algebraic, stored_rational
from ...errors import visible
from ...model.options import Response
from ...reading.claims import Claim
from ..play import ONE, ZERO, Number, Play, his_gain
from .tolerance import Tolerance, size_of
from .verdicts import FIGURES, Violation


class StatedUtilities:
    def __init__(self, claim: Claim, play: Play, tolerance: Tolerance, judged: Response) -> None:
        self._claim, self._play, self._tolerance, self._judged = claim, play, tolerance, judged

    def are_exact(self) -> bool:
        """Whether each is just what the strategy gives under the judged response."""
        claim, play = self._claim, self._play
        if claim.defender_utility is not None and claim.defender_utility != play.utility(
            self._judged
        ):
            return False
        return all(stated == self._his(k) for k, stated in claim.attacker_utilities.items())

    def false_ones(self, optimal: Algebraic | None) -> Iterator[Violation]:
        """`optimal` is the optimum's utility, if the claim's strategy passes for an optimum."""
        if (stated := self._claim.defender_utility) is not None:
            true = own = self._play.utility(self._judged)
            if optimal is not None:
                # Where the optimum jumps, a tolerated error may gain far more than its own size.
                # No feasible strategy gives her that utility, so it is false to report it.
                most = optimal + self._tolerance.worth_of_errors(self._play, self._judged)
                true, own = optimal, own if own <= most else optimal
            stakes = self._tolerance.her_stakes(self._judged)
            if not self._is_close(stated, min(true, own), max(true, own), stakes):
                yield _false("the defender", stated, true)
        for k, stated in self._claim.attacker_utilities.items():
            if not self._is_close(stated, *self._his_range(k), self._tolerance.his_stakes(k)):
                attackers = self._play.attackers
                who = visible(attackers[k].name) if len(attackers) > 1 else "the attacker"
                yield _false(who, stated, self._his(k))

    def _is_close(self, stated: Algebraic, low: Number, high: Number, stakes: mpq) -> bool:
        size = max(size_of(low), size_of(high))
        # A correct rounding passes at any scale, if it keeps as many digits as T asks for.
        rounding = min(_last_place(stated) / 2, self._tolerance.T * max(size, ONE))
        allowed = max(self._tolerance.of_utility(size, stakes), rounding)
        return stated >= low - allowed and stated <= high + allowed

    def _his(self, attacker: int) -> Number:
        return his_gain(self._play.menus[attacker].taken(self._judged[attacker]))

    def _his_range(self, attacker: int) -> tuple[Number, Number]:
        """What his best response can pay him under errors within the tolerance.

        Two optima may pay him differently, so it is the claim's own strategy that counts.
        """
        menu, tolerance = self._play.menus[attacker], self._tolerance
        low, high = (
            sum(heapq.nlargest(menu.size, map(partial(bound, self._play), menu.choices)), ZERO)
            for bound in (tolerance.least_for_attacker, tolerance.most_for_attacker)
        )
        own = self._his(attacker)
        return min(low, own), max(high, own)


def _last_place(stated: Algebraic) -> mpq:
    """The unit of its last decimal digit that is not 0, or else 0 if its digits never end."""
    if (value := stored_rational(stated)) is None:
        return ZERO
    if not value:
        return ONE
    rest, twos = remove(value.denominator, 2)
    rest, fives = remove(rest, 5)
    return mpq(10) ** (remove(value.numerator, 10)[1] - max(twos, fives)) if rest == 1 else ZERO


def _false(player: str, stated: Algebraic, true: Number) -> Violation:
    exact = Algebraic(0) + true
    numbers = f"{stated:.{FIGURES}g} for {player}, who gets {exact:.{FIGURES}g}"
    constraint = f"the stated utility of {player} is true"
    return Violation.described(constraint, abs(stated - exact), f"the claim states {numbers}")
