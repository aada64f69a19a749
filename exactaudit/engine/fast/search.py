"""Branch and bound on x, which finds the candidates and plans the certificate as it goes.

Each round visits the cells on which some option may still beat the best value seen. An option
leaves a cell once a plan of steps bounds it there, and the plan's peaks become candidates. A cell
with options left is split.
"""

from collections import Counter
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.polynomials import horner
from ...curve.envelope import Spare
from ...curve.floors import Floor
from ...model.options import Option, defender_payoff, option_of
from ...model.rationals import simplest_between
from ...results.proof import Step
from .arithmetic import Float, LowPrecisionError
from .cells import CellPlan, PlannedStep, SearchCell
from .effort import Effort
from .estimates import Estimates
from .float_curve import LazyPoint, Sample
from .float_floors import FloatOption
from .pieces import PieceFinder

Targets = list[int | None]


class Unsettled(NamedTuple):
    """A cell, and the options that are still in contention on it."""

    left: Sample
    right: Sample
    options: list[FloatOption]


class PeakCandidate(NamedTuple):
    option: Option
    point: LazyPoint
    ceiling: Float  # an upper estimate of the defender's utility there


class FastSearch:
    def __init__(self, estimates: Estimates, first: Sample, spares: dict[int, Spare]) -> None:
        """Search from `first` to the curve's last point. `spares` are the spare p at x = 0."""
        self._estimates, self._curve = estimates, estimates.curve
        self._first, self._spares = first, spares
        self._pieces, self._effort = PieceFinder(self._curve), Effort(estimates)
        self._best = self._curve.arithmetic.to_float(-inf)  # a lower estimate of the optimum
        self._candidates: dict[tuple[int | None, LazyPoint], PeakCandidate] = {}
        self._steps: list[tuple[mpq, PlannedStep, Targets]] = []  # each with its cell's left end
        self._entries: dict[int | None, tuple[mpq, LazyPoint, Floor]] = {}
        self._split_near: Float | None = None  # where to split the cell, if not in the middle
        self._run()

    def candidates(self) -> list[PeakCandidate]:
        return [each for each in self._candidates.values() if not each.ceiling < self._best]

    def steps(self) -> list[Step]:
        entering: dict[tuple[LazyPoint, Floor], Targets] = {}
        for target, (_, point, floor) in self._entries.items():
            entering.setdefault((point, floor), []).append(target)
        steps = [
            Step("unreachable", self._first.x, point.exact, floor, targets)
            for (point, floor), targets in entering.items()
        ]
        for _, (rule, start, end, floor), targets in sorted(self._steps, key=lambda step: step[0]):
            steps.append(Step(rule, start.exact, end.exact, floor, targets))
        return steps

    def _run(self) -> None:
        first, last, options = self._first, self._curve.last, self._estimates.options
        self._observe_spares()
        for point in (first, last):
            self._observe(point, options)
        if first is last:
            self._settle_point(self._cell(last, last), options)
            return
        cells = [Unsettled(first, last, options)]
        while cells:
            self._effort.next_round(Counter(who.option.target for c in cells for who in c.options))
            cells = [half for cell in cells for half in self._visit(*cell)]

    def _cell(self, left: Sample, right: Sample) -> SearchCell:
        return SearchCell(self._estimates, self._pieces, left, right)

    def _observe_spares(self) -> None:
        estimates, to_float = self._estimates, self._curve.arithmetic.to_float
        for target, spare in self._spares.items():
            option = option_of(self._curve.model, target)
            value = to_float(defender_payoff(option, mpq(0), spare.p) - estimates.offset)
            self._best = max(self._best, value - estimates.tolerance * abs(value))
            # No step ends here, so the checker would report no tie. All are compared exactly.
            self._candidates[target, self._first] = PeakCandidate(option, self._first, inf)

    def _observe(self, point: Sample, options: list[FloatOption]) -> None:
        """Raise the best value seen to the most that these options give at a sample."""
        x, depth, in_reach = point.at, point.depth, point.in_reach
        values = [
            (B + delta_D * (depth - gap) / (x + delta), index)
            for index, (_, tier, gap, delta, B, delta_D) in enumerate(options)
            if tier < in_reach and x + delta
        ]
        if values:
            value, leader = max(values)
            if value - horner(self._estimates.cost, x) > self._best:
                least = self._estimates.utility(options[leader], point.floor, x)[0]
                self._best = max(self._best, least)

    def _settle_point(self, cell: SearchCell, options: list[FloatOption]) -> None:
        """Plan the steps for a range of x that is a single point."""
        point = cell.left
        shared: dict[PlannedStep, Targets] = {}
        for who in self._drop_below(cell, options):
            spare = self._spare(who, point)
            step = PlannedStep("chord", point, point, spare.floor if spare else point.floor)
            self._adopt(cell, who, CellPlan([step], [point]), shared)
        self._steps += [(point.x, step, targets) for step, targets in shared.items()]

    def _visit(
        self, left: Sample, right: Sample, options: list[FloatOption]
    ) -> Iterator[Unsettled]:
        cell, self._split_near = self._cell(left, right), None
        for who in options:
            if who.tier >= right.in_reach:
                self._enter(cell, who, right, right.floor)
        unsettled = []
        shared: dict[PlannedStep, Targets] = {}
        for who in self._drop_below(cell, [who for who in options if who.tier < right.in_reach]):
            plan = cell.by_one_floor(who, self._best)
            if plan is None or not self._holds_at_no_fine(who, plan):
                plan = self._follow_pieces(cell, who)
            if plan is None:
                unsettled.append(who)
            else:
                self._adopt(cell, who, plan, shared)
        self._steps += [(left.x, step, targets) for step, targets in shared.items()]
        if unsettled:
            middle = self._curve.sample(self._split(cell))
            self._observe(middle, unsettled)
            yield Unsettled(left, middle, unsettled)
            yield Unsettled(middle, right, unsettled)

    def _drop_below(self, cell: SearchCell, options: list[FloatOption]) -> list[FloatOption]:
        verdicts = list(zip(options, cell.not_below(options, self._best), strict=True))
        if below := [who.option.target for who, stays in verdicts if not stays]:
            step = PlannedStep("below", cell.left, cell.right, cell.right.floor)
            self._steps.append((cell.left.x, step, below))
        return [who for who, stays in verdicts if stays]

    def _follow_pieces(self, cell: SearchCell, who: FloatOption) -> CellPlan | None:
        """A plan with exact breakpoints and peaks, or None if the cell should be split instead.

        Exact points are expensive. So an option that loses here gets them only once halving is
        stuck.
        """
        left, right, curve = cell.left, cell.right, self._curve
        stuck = self._effort.is_stuck(cell, who)
        if right.in_reach - left.in_reach > 1:
            if stuck and self._split_near is None:
                between = (
                    curve.float_tiers[left.in_reach] + curve.float_tiers[left.in_reach + 1]
                ) / 2
                self._split_near = self._pieces.reaching(left.floor, between, left, right)
            return None
        plan = cell.by_pieces(who, by_algebra=False)
        if plan is None and stuck:
            self._effort.allow_algebra(cell, who)
            plan = cell.by_pieces(who, by_algebra=True)
        if plan is None or not self._holds_at_no_fine(who, plan):
            return None
        utility = self._estimates.utility
        leading = [p for p in plan.peaks if utility(who, p.floor, p.at)[1] >= self._best]
        for peak in leading:
            if not curve.is_highest(peak.floor, peak):  # some third floor is higher there
                self._split_near = peak.at if stuck else self._split_near
                return None
        return plan if leading or stuck else None

    def _split(self, cell: SearchCell) -> mpq:
        left, right, arithmetic = cell.left, cell.right, self._curve.arithmetic
        if cell.width <= arithmetic.tolerance * right.at:
            raise LowPrecisionError("a cell is too narrow to split")
        if self._split_near is not None and left.at < self._split_near < right.at:
            near = mpq(self._split_near)
            error = near / 2**arithmetic.root_bits
            if left.x < near - error and near + error < right.x:
                return simplest_between(near - error, near + error)
        return (left.x + right.x) / 2

    def _spare(self, who: FloatOption, point: LazyPoint) -> Spare | None:
        """The option's spare coverage, if it is an undeterred target and the point is x = 0."""
        target = who.option.target
        return self._spares.get(target) if point is self._first and target is not None else None

    def _holds_at_no_fine(self, who: FloatOption, plan: CellPlan) -> bool:
        """Whether the plan is valid at a peak with x + delta = 0.

        There the checker takes the limit of phi (8.2). That must be finite, and the limit of p must
        not exceed the spare coverage, or else the bound would be above what the option can give.
        """
        spare = self._spare(who, plan.peaks[0]) if plan.peaks else None
        if spare is None or not who.delta_D:
            return True
        level, slope = plan.steps[0].floor.function.jet(mpq(0))
        return level == who.option.U and -slope <= spare.p

    def _adopt(
        self, cell: SearchCell, who: FloatOption, plan: CellPlan, shared: dict[PlannedStep, Targets]
    ) -> None:
        steps, target = plan.steps, who.option.target
        if steps[0].rule == "unreachable":
            self._enter(cell, who, steps[0].end, steps[0].floor)
            steps = steps[1:]
        if len(steps) == 1:
            shared.setdefault(steps[0], []).append(target)
        else:  # these must stay in order, so they are not shared
            self._steps += [(cell.left.x, step, [target]) for step in steps]
        for peak in plan.peaks:
            if self._spare(who, peak) is None:
                low, high = self._estimates.utility(who, peak.floor, peak.at)
                self._best = max(self._best, low)
                self._candidates[target, peak] = PeakCandidate(who.option, peak, high)

    def _enter(self, cell: SearchCell, who: FloatOption, point: LazyPoint, floor: Floor) -> None:
        """Record that the option is out of reach before this point. One step to the last serves."""
        known = self._entries.get(who.option.target)
        if known is None or known[0] < cell.left.x:
            self._entries[who.option.target] = cell.left.x, point, floor
