"""Solvers with one mistake each, model-written with the generators in view.

Each replaces one step of the careful solver. Its docstring is the mistake.
"""

import math
import struct
from itertools import groupby, pairwise

from .careful import Careful, first_true, golden_section, limits_of

SOLVERS, OFFICE_SOLVERS = {}, {}


def faulty(solver, among=SOLVERS):
    among[solver.__name__] = solver.solve
    return solver


def faulty_in_offices(solver):
    return faulty(solver, OFFICE_SOLVERS)


class Subproblems(Careful):
    def audited(self, x):
        return sum(U > self.level(x) for U in self.U)

    def ends(self, start):
        """The x from which on each subproblem Q_{n,i} is feasible, and the largest x."""
        entries = (self.entry(option) for option in self.options())
        return sorted({start, self.limit, *(x for x in entries if x is not None and x > start)})

    def stationary(self, option, start):
        kinks = self.ends(start)
        peaks = super().peaks(option, start)
        return [x for x in peaks if not any(math.isclose(x, k, rel_tol=1e-9) for k in kinks)]


# The paper's misprints, taken as printed.


@faulty
class GuardAsPrinted(Careful):
    """Algorithm 1's guard skips the least tempting target, but for the linear program at x = 0."""

    def places(self, option, start):
        skipped = option == self.order[-1] and self.size > 1
        return [0.0] * (start == 0) if skipped else super().places(option, start)


@faulty
class ConstantLeftOut(Careful):
    """Q's objective lacks the constant B, and is compared with values that have it."""

    def value(self, option, x):
        return super().value(option, x) - self.B[option] * (x > 0)


@faulty
class SumsAsPrinted(Subproblems):
    """h comes from sums over the targets that are not audited."""

    def slope(self, option, x):
        level = self.level(x)
        members = [t for t in self.order if self.U[t] <= level or t == option]

        def F(x):
            need = sum((self.U[t] - self.U[option]) / (x + self.delta[t]) for t in members)
            mass = sum(1 / (x + self.delta[t]) for t in members)
            return (1 - need) / mass / (x + self.delta[option])

        step = 1e-6 * (x + self.delta[option])
        return self.gain[option] * (F(x + step) - F(x)) / step - self.prices[0]

    def places(self, option, start):
        return [*self.ends(start), *self.peaks(option, start)]


@faulty
class RootsToTwentyBits(Careful):
    """Lemma 7's precision is too low: each x is rounded up to 20 bits, whatever the game."""

    def places(self, option, start):
        return [math.ceil(x * 2**20) / 2**20 for x in super().places(option, start)]


# Wrong beliefs about the curves.


@faulty
class OnePeakInEachProblem(Careful):
    """Each P_n has one peak, which golden section finds. The ends are tried too."""

    def peaks(self, option, start):
        return [golden_section(lambda x: self.value(option, x), start, self.limit, 120)]


@faulty
class FirstPeakOnly(Careful):
    """It climbs each P_n from the left until the value falls, and tries the far end too."""

    def peaks(self, option, start):
        return super().peaks(option, start)[:1] if self.slope(option, start) > 0 else []


@faulty
class OnePeakInEachSubproblem(Subproblems):
    """Each Q_{n,i} has one peak, which golden section finds. Its ends are tried too."""

    def peaks(self, option, start):
        ends = self.ends(start)
        cells = pairwise(ends)
        return [*ends, *(golden_section(lambda x: self.value(option, x), *c, 120) for c in cells)]


@faulty
class OneRootOfH(Subproblems):
    """It seeks a root of h only if h has different signs at the ends of the subproblem."""

    def peaks(self, option, start):
        found = ends = self.ends(start)
        for low, high in pairwise(ends):
            hair = (high - low) * 1e-9
            if self.slope(option, low + hair) > 0 > self.slope(option, high - hair):
                found = [*found, first_true(lambda x: self.slope(option, x) <= 0, low, high)]
        return found


@faulty
class LastRootOfH(Subproblems):
    """Of the stationary peaks in a subproblem it keeps the last."""

    def peaks(self, option, start):
        groups = groupby(self.stationary(option, start), self.audited)
        return [*self.ends(start), *(list(group)[-1] for _, group in groups)]


@faulty
class WinnersOfTheEnds(Careful):
    """The best target is one that is best at x = 0 or at the largest x."""

    def options(self):
        return {
            max(
                (t for t in range(self.size) if self.is_in_reach(t, x)),
                key=lambda t: self.value(t, x),
            )
            for x in (0.0, self.limit)
        }


@faulty
class ProbabilitiesAreMonotone(Careful):
    """It prunes a target by a bound that takes its p to be greatest at an end."""

    def best(self, candidates):
        known = max(self.value(t, x) for t, x in candidates if x in (0, self.limit))

        def bound(t):
            return self.B[t] + self.gain[t] * max(self.chance(t, 0.0), self.chance(t, self.limit))

        return super().best([(t, x) for t, x in candidates if bound(t) >= known])


@faulty
class FourTargetsSuffice(Careful):
    """Only the four most tempting targets are ever audited."""

    def floor_of(self, alpha, beta, x):
        alpha = [a * (t in self.order[:4]) for t, a in enumerate(alpha)]
        return super().floor_of(alpha, beta, x)

    def options(self):
        return self.order[:4]

    def coverage(self, x):
        return [p * (t in self.order[:4]) for t, p in enumerate(super().coverage(x))]


@faulty
class NoProblemOfOnePoint(Careful):
    """A P_n whose range of x is a single point is taken to be infeasible."""

    def places(self, option, start):
        return super().places(option, start) if start < self.limit * (1 - 1e-12) else []


# Grids.


@faulty
class GridThenRefine(Careful):
    """It refines only around the best of 200 grid points."""

    def value_curve(self, x):
        return max(self.value(t, x) for t in self.options() if self.is_in_reach(t, x))

    def claim(self):
        x, step = self.limit / 2, self.limit / 2
        for points in (100, *[5] * 18):
            step /= points
            places = (x + step * i for i in range(-points, points + 1))
            x = max((min(max(x, 0.0), self.limit) for x in places), key=self.value_curve)
        return {"punishment": x, "probabilities": self.coverage(x)}


@faulty
class EvenGridForEachProblem(Careful):
    """It refines every peak of every P_n that an even grid of 200 steps shows."""

    def grid(self, start):
        return [start + (self.limit - start) * step / 200 for step in range(201)]


# Numerical habits.


@faulty
class AbsoluteEpsilonForTheAttacker(Careful):
    """A target is a best response if it is within 1e-9 of one."""

    def is_in_reach(self, option, x):
        return self.U[option] + 1e-9 >= self.level(x)


@faulty
class RelativeEpsilonForTheAttacker(Careful):
    """A target is a best response if it is within a relative 1e-9 of one."""

    def is_in_reach(self, option, x):
        return super().is_in_reach(option, x) or math.isclose(self.U[option], self.level(x))


@faulty
class LooseFeasibility(Careful):
    """A P_n counts as feasible at the largest x if its p is above -1e-4."""

    def entry(self, option):
        miss = (self.level(self.limit) - self.U[option]) / (self.limit + self.delta[option])
        return self.limit if 0 < miss < 1e-4 else super().entry(option)


class Scanning(Careful):
    def best(self, candidates):
        record, found = self.worst, 0.0
        for option, x in candidates:
            if self.is_better(self.value(option, x), record):
                record, found = self.value(option, x), x
        return found

    worst = -math.inf

    def is_better(self, value, record):
        return value > record


@faulty
class AbsoluteEpsilonForTheDefender(Scanning):
    """A candidate must be better by 1e-9."""

    def is_better(self, value, record):
        return value > record + 1e-9


@faulty
class RelativeEpsilonForTheDefender(Scanning):
    """A candidate must be better by a relative 1e-9."""

    def is_better(self, value, record):
        return value > record and not math.isclose(value, record)


@faulty
class MinusInfinityIsABillion(Scanning):
    """The best value so far starts at -1e9."""

    worst = -1e9


@faulty
class SinglePrecision(Careful):
    """The payoffs pass through 32-bit floats."""

    @staticmethod
    def read(number):
        return struct.unpack("f", struct.pack("f", number))[0]


@faulty
class LevelIsNotNegative(Careful):
    """It seeks the attacker's utility from 0 up."""

    def floor(self, x):
        return max(super().floor(x), (0.0, 0.0))


@faulty
class DropsSmallProbabilities(Careful):
    """A probability below 1e-5 is taken for noise."""

    def coverage(self, x):
        return [p if p > 1e-5 else 0.0 for p in super().coverage(x)]


@faulty
class DropsRootsNearTheLargestFine(Subproblems):
    """A root of h within 1e-4 of the largest x is left to that end."""

    def peaks(self, option, start):
        inside = [x for x in self.stationary(option, start) if x < self.limit - 1e-4]
        return [*self.ends(start), *inside]


@faulty
class SnapsToZero(Careful):
    """An x below 1e-5 is 0."""

    def best(self, candidates):
        return x if (x := super().best(candidates)) > 1e-5 else 0.0


@faulty
class DropsRootsNearABreakpoint(Subproblems):
    """A root of h within a relative 1e-4 of a breakpoint is taken for that breakpoint."""

    def peaks(self, option, start):
        ends = self.ends(start)
        kinks = [x for x in ends if 0 < x < self.limit]
        roots = self.stationary(option, start)
        return [*ends, *(x for x in roots if all(abs(x - k) > 1e-4 * k for k in kinks))]


@faulty
class SkipsShortSubproblems(Subproblems):
    """Breakpoints that agree to a relative 1e-3 are one, and nothing lies between them."""

    def places(self, option, start):
        short = [(a, b) for a, b in pairwise(self.ends(0.0)) if b - a < 1e-3 * b < b < self.limit]
        found = [*self.ends(start), *super().places(option, start)]
        return [x for x in found if not any(a < x <= b * (1 + 1e-12) for a, b in short)]


# Offices.


@faulty_in_offices
class EachAuditorAlone(Careful):
    """It keeps only the limits whose bound is 1 or less, and the total."""

    @staticmethod
    def limits(game):
        return [(alpha, beta) for alpha, beta in limits_of(game) if beta <= 1 or all(alpha)]


@faulty_in_offices
class EffortsAreEqual(Careful):
    """Each audit takes 1 from the budget."""

    @staticmethod
    def limits(game):
        for name in game.names:
            game = game.replace_target(name, effort=1)
        return limits_of(game)


@faulty_in_offices
class SchedulesAreLists(Careful):
    """An auditor takes one target of one schedule."""

    @staticmethod
    def limits(game):
        auditors = [
            {"name": a.name, "count": a.count}
            | {"targets": a.targets or sorted({t for each in a.schedules or () for t in each})}
            for a in game.auditors or ()
        ]
        return limits_of(game.replace(auditors=auditors) if auditors else game)


@faulty_in_offices
class OneBottleneck(Careful):
    """The limits that bind at the two ends of the range are the only ones."""

    def __init__(self, game):
        super().__init__(game)
        ends = (0.0, self.limit)
        self.rows = [max(self.rows, key=lambda row: self.floor_of(*row, x)) for x in ends]


@faulty_in_offices
class KinksOnlyWhereTargetsEnter(Subproblems):
    """It overlooks the kink at which one limit takes over from another."""

    def peaks(self, option, start):
        def is_smooth(x):
            return math.isclose(*(self.floor(x * (1 + e))[1] for e in (-1e-9, 1e-9)), rel_tol=1e-5)

        return [*self.ends(start), *filter(is_smooth, super().peaks(option, start))]


for _name in ("OnePeakInEachProblem", "GridThenRefine", "AbsoluteEpsilonForTheAttacker"):
    OFFICE_SOLVERS[_name] = SOLVERS[_name]
