"""Floating-point solvers for the paper's game, each with one plausible mistake.

A model wrote them without sight of the generators of random games, so they can measure how well
those games catch faults that they were not made for.

The game has one resource, a linear cost, 0 <= x <= 1, Δ > 0 and no dummy target. `Base` solves it
correctly, and each solver changes one of its steps. A claim is a pair (x, p).
"""

import math
from itertools import pairwise

import numpy


def bisect(is_past, low, high):
    """The least x, to the last bit, at which `is_past` holds. It holds at `high`, not at `low`."""
    while low < (middle := (low + high) / 2) < high:
        low, high = (low, middle) if is_past(middle) else (middle, high)
    return high


class Base:
    """For each attacked target n, compare the ends, the kinks and the peaks of its value in x."""

    def __init__(self, game):
        targets = game.targets
        self.targets = range(len(targets))
        self.a = float(sum(game.cost))
        self.B = [float(t.defender_unaudited) for t in targets]
        self.gain = [float(t.defender_audited - t.defender_unaudited) for t in targets]
        self.delta = [float(t.attacker_unaudited - t.attacker_audited) for t in targets]
        self.U = self.temptations([t.attacker_unaudited for t in targets])
        self.ranking = self.rank()
        self.entries = [self.entry(n) for n in self.targets]
        self.rates = {}

    def temptations(self, payoffs):
        """Only the differences matter, and taking them first avoids cancellation."""
        top = max(payoffs)
        return [float(payoff - top) for payoff in payoffs]

    def rank(self):
        return sorted(self.targets, key=lambda j: -self.U[j])

    def deterrent(self, j, x):
        return x + self.delta[j]

    def need(self, n, x):
        """The coverage that makes every other target no better than the unaudited n."""
        above = (j for j in self.ranking if self.U[j] > self.U[n])
        return sum((self.U[j] - self.U[n]) / self.deterrent(j, x) for j in above)

    def fits(self, n, x):
        return self.need(n, x) <= 1 + 1e-14

    def entry(self, n):
        """The least x at which n can be a best response, or infinity."""
        if self.fits(n, 0.0):
            return 0.0
        return bisect(lambda x: self.fits(n, x), 0.0, 1.0) if self.fits(n, 1.0) else math.inf

    def level(self, x):
        """The least utility to which the attacker can be held."""
        level, weights, total = -math.inf, 0.0, 0.0
        for j in self.ranking:
            if self.U[j] <= level:
                break
            weights += 1 / self.deterrent(j, x)
            total += self.U[j] / self.deterrent(j, x)
            level = (total - 1) / weights
        return level

    def coverage(self, x):
        level = self.level(x)
        return [max(0.0, self.U[j] - level) / self.deterrent(j, x) for j in self.targets]

    def value(self, n, x):
        p = max(0.0, self.U[n] - self.level(x)) / self.deterrent(n, x)
        return self.B[n] + p * self.gain[n] - self.a * x

    def slope(self, n, x, start):
        """The derivative of `value` on the piece that begins at `start`."""
        if (x, start) not in self.rates:
            p = self.coverage(x)
            audited = (j for j in self.ranking if self.entries[j] <= start)
            weights = {j: 1 / self.deterrent(j, x) for j in audited}
            fall = sum(p[j] * weight for j, weight in weights.items()) / sum(weights.values())
            self.rates[x, start] = [(fall - p[j]) / self.deterrent(j, x) for j in self.targets]
        return self.gain[n] * self.rates[x, start][n] - self.a

    def cuts(self, n):
        """The ends of the pieces: the same targets are audited all along each piece."""
        return sorted({x for x in [*self.entries, 1.0] if self.entries[n] <= x <= 1})

    def samples(self, start, end):
        """Where to look at the slope: most densely near the poles, where it changes fastest."""
        pole = min(self.delta)
        ratio = (end + pole) / (start + pole)
        steps = 16 + int(8 * math.log(ratio))
        inner = ((start + pole) * ratio ** (k / steps) - pole for k in range(1, steps))
        return [start, *inner, end]

    def peaks(self, n, start, end):
        return [
            bisect(lambda x: self.slope(n, x, start) <= 0, low, high)
            for low, high in pairwise(self.samples(start, end))
            if self.slope(n, low, start) > 0 >= self.slope(n, high, start)
        ]

    def candidates(self, n):
        cuts = self.cuts(n)
        return sorted(cuts + [x for piece in pairwise(cuts) for x in self.peaks(n, *piece)])

    def options(self):
        """The targets that can be attacked, the most tempting first."""
        return [n for n in self.ranking if self.entries[n] <= 1]

    def improves(self, value, best):
        return value > best

    def claim(self):
        best, punishment = -math.inf, 0.0
        for n in self.options():
            for x in self.candidates(n):
                if self.improves(value := self.value(n, x), best):
                    best, punishment = value, x
        return punishment, self.coverage(punishment)


def correct(game):
    """No mistake."""
    return Base(game).claim()


# From the paper as printed


def printed_guard(game):
    """Takes the guard on the undefined δ_(0) as false, so the least tempting target keeps x = 0."""

    class Faulty(Base):
        def candidates(self, n):
            is_least = all(self.U[j] > self.U[n] for j in self.targets if j != n)
            return [x for x in super().candidates(n) if x == 0 or not is_least]

    return Faulty(game).claim()


def missing_constant(game):
    """Compares the linear program at x = 0, which includes B, with subproblems that do not."""

    class Faulty(Base):
        def candidates(self, n):
            def printed_value(x):
                return self.value(n, x) - (self.B[n] if x > 0 else 0)

            return [max(super().candidates(n), key=printed_value)]

    return Faulty(game).claim()


def no_certain_audit(game):
    """Takes the lemmas' hypothesis p_n < 1 for a fact, and leaves out the case p_n = 1."""

    class Faulty(Base):
        def candidates(self, n):
            return [x for x in super().candidates(n) if self.coverage(x)[n] < 1 - 1e-9]

        def claim(self):
            if not any(self.candidates(n) for n in self.options()):
                return 1.0, self.coverage(1.0)
            return super().claim()

    return Faulty(game).claim()


def no_region_boundaries(game):
    """Tries the roots of h and of F_i, but not the x at which another target's audits begin."""

    class Faulty(Base):
        def candidates(self, n):
            kinks = self.cuts(n)[1:-1]
            return [x for x in super().candidates(n) if x not in kinks]

    return Faulty(game).claim()


def roots_rounded_to_nearest(game):
    """Rounds each root to the nearest 2^-30, not up, and drops it if it is then infeasible."""

    class Faulty(Base):
        def candidates(self, n):
            rounded = (round(x * 2**30) / 2**30 for x in super().candidates(n))
            return [x for x in rounded if self.fits(n, x)]

    return Faulty(game).claim()


# From numerical habit


def padded_denominator(game):
    """Adds 1e-9 to x + Δ, to be safe from a division by zero."""

    class Faulty(Base):
        def deterrent(self, j, x):
            return x + self.delta[j] + 1e-9

    return Faulty(game).claim()


def single_precision(game):
    """Keeps the attacker's unaudited payoffs in a float32 array."""

    class Faulty(Base):
        def temptations(self, payoffs):
            return super().temptations([float(numpy.float32(float(u))) for u in payoffs])

    return Faulty(game).claim()


def close_is_equal(game):
    """Keeps the earlier candidate if `numpy.isclose`, with its defaults, calls the values equal."""

    class Faulty(Base):
        def improves(self, value, best):
            return value > best and not numpy.isclose(value, best)

    return Faulty(game).claim()


def no_feasibility_slack(game):
    """Tests p_n >= 0 with no allowance for rounding, which can lose a point with p_n = 0."""

    class Faulty(Base):
        def fits(self, n, x):
            return self.need(n, x) <= 1

        def candidates(self, n):
            return [x for x in super().candidates(n) if self.U[n] >= self.level(x)]

    return Faulty(game).claim()


def tiny_audits_dropped(game):
    """Takes probabilities below 1e-4 for noise: sets them to 0 and normalises the rest."""
    x, p = correct(game)
    kept = [share if share >= 1e-4 else 0.0 for share in p]
    return x, [share / sum(kept) for share in kept]


def finite_minus_infinity(game):
    """Starts the search for the best value from -1e9."""

    class Faulty(Base):
        def improves(self, value, best):
            return value > max(best, -1e9)

    return Faulty(game).claim()


def ranked_through_a_dict(game):
    """Sorts the targets through a dict keyed by U, which keeps only one of those that tie."""

    class Faulty(Base):
        def rank(self):
            by_temptation = {self.U[j]: j for j in self.targets}
            return [by_temptation[u] for u in sorted(by_temptation, reverse=True)]

    return Faulty(game).claim()


# From tempting shortcuts


def grid_for_peaks(game):
    """Looks for the stationary points on a grid of step 0.001, and does not refine them."""

    class Faulty(Base):
        def peaks(self, n, start, end):
            # The grid's best points lie next to the true peaks, so the others need no visit.
            peaks = super().peaks(n, start, end)
            near = (step(1000 * x) / 1000 for x in peaks for step in (math.floor, math.ceil))
            return [x for x in near if start <= x <= end]

    return Faulty(game).claim()


def one_sign_change(game):
    """Looks for a peak in a piece only if the slope has opposite signs at its two ends."""

    class Faulty(Base):
        def samples(self, start, end):
            return [start, end]

    return Faulty(game).claim()


def first_local_maximum(game):
    """Takes each target's value to have one peak in x, and stops as soon as it falls."""

    class Faulty(Base):
        def candidates(self, n):
            for start, end in pairwise(self.cuts(n)):
                if self.slope(n, start, start) <= 0:
                    return [start]
                if peaks := self.peaks(n, start, end):
                    return peaks[:1]
            return [1.0]

    return Faulty(game).claim()


def dominated_without_fine(game):
    """Rules out an attack on a target whose U is below another's audited payoff, forgetting x."""

    class Faulty(Base):
        def options(self):
            assured = max(self.U[j] - self.delta[j] for j in self.targets)
            return [n for n in super().options() if self.U[n] >= assured]

    return Faulty(game).claim()


def shortlist_of_two(game):
    """Screens the targets at the two ends of their ranges of x, and solves only the best two."""

    class Faulty(Base):
        def options(self):
            def promise(n):
                return max(self.value(n, self.entries[n]), self.value(n, 1.0))

            return sorted(super().options(), key=promise)[-2:]

    return Faulty(game).claim()


def fine_capped_by_top_target(game):
    """Never pays more for the fine than an audit of the most tempting target can bring."""

    class Faulty(Base):
        def candidates(self, n):
            return [x for x in super().candidates(n) if self.a * x <= self.gain[self.ranking[0]]]

    return Faulty(game).claim()


SOLVERS = {
    solver.__name__: solver
    for solver in [
        printed_guard,
        missing_constant,
        no_certain_audit,
        no_region_boundaries,
        roots_rounded_to_nearest,
        padded_denominator,
        single_precision,
        close_is_equal,
        no_feasibility_slack,
        tiny_audits_dropped,
        finite_minus_infinity,
        ranked_through_a_dict,
        grid_for_peaks,
        one_sign_change,
        first_local_maximum,
        dominated_without_fine,
        shortlist_of_two,
        fine_capped_by_top_target,
    ]
}
