"""Branch and bound on x, which finds the candidates and plans the certificate as it goes."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpq

from ..algebra.interval import horner
from ..curve.floors import FloorName
from ..curve.points import unused_resources
from ..model.options import Option
from ..results.certificate import Step
from .arithmetic import Real
from .cells import Cell, Move, Plan
from .curve import Curve, Sample
from .pieces import Pieces, Place
from .shapes import Contender, Shapes

Open = tuple[Sample, Sample, list[Contender]]  # a cell, and who is still in contention on it


class Candidate(NamedTuple):
    choice: Option
    place: Place
    ceiling: Real
    spare: mpq | None = None  # the coverage, where x + delta = 0 leaves it free


class Search:
    def __init__(self, curve: Curve) -> None:
        self.curve, self.shapes = curve, Shapes(curve)
        self.pieces = Pieces(self.shapes)
        self.best: Real = curve.arithmetic.real("-inf")  # an estimate, on the low side
        self._candidates: list[Candidate] = []
        self._moves: list[tuple[Real, Move, list[int | None]]] = []
        self._entries: dict[int | None, tuple[Place, FloorName]] = {}
        self._first = curve.sample(mpq(0)) if curve.model.max_punishment else curve.last
        self._unit = min((delta for delta in curve.rough_deltas if delta), default=curve.last.at)
        self._run()

    def candidates(self) -> list[Candidate]:
        return [each for each in self._candidates if not each.ceiling < self.best]

    def steps(self) -> list[Step]:
        entering: dict[tuple[Place, FloorName], list[int | None]] = {}
        for target, entry in self._entries.items():
            entering.setdefault(entry, []).append(target)
        steps = [Step("unreachable", mpq(0), p.point, f, ts) for (p, f), ts in entering.items()]
        for _, (rule, start, end, floor), targets in sorted(self._moves, key=lambda move: move[0]):
            steps.append(Step(rule, start.point, end.point, floor, targets))
        return steps

    def _run(self) -> None:
        first, last, contenders = self._first, self.curve.last, self.shapes.contenders
        self._spare_coverage()
        for sample in (first, last):
            self._observe(sample, contenders)
        cells: list[Open] = [(first, last, contenders)] if last.x else []
        depth = 0
        while cells:
            load = Counter(who.choice.target for _, _, active in cells for who in active)
            cells = [half for cell in cells for half in self._visit(*cell, depth, load)]
            depth += 1
        self._at_the_limit([who for who in contenders if who.level >= last.entered])

    def _spare_coverage(self) -> None:
        """At x = 0, an attacked target with delta = 0 takes whatever coverage is left."""
        first, shapes, real = self._first, self.shapes, self.curve.arithmetic.real
        free = [w for w in shapes.contenders if w.level < first.open and not w.choice.delta]
        if free:
            spare = min(unused_resources(self.curve.model, free[0].choice.U), mpq(1))
            for who in free:
                value = real(who.choice.B - shapes.offset + who.choice.delta_D * spare)
                error = shapes.tolerance * abs(value)
                self.best = max(self.best, value - error)
                place = self.pieces.place(first)
                self._candidates.append(Candidate(who.choice, place, value + error, spare))

    def _observe(self, sample: Sample, contenders: list[Contender]) -> None:
        x, depth = sample.at, sample.depth
        values = [
            (base + gain * (depth - gap) / (x + delta), i)
            for i, (_, level, gap, delta, base, gain) in enumerate(contenders)
            if level < sample.open and x + delta
        ]
        if values and max(values)[0] - horner(self.shapes.cost, x) > self.best:
            leader = contenders[max(values)[1]]
            self.best = max(self.best, self.shapes.utility(leader, sample.floor, x)[0])

    def _visit(
        self,
        left: Sample,
        right: Sample,
        active: list[Contender],
        depth: int,
        load: Counter[int | None],
    ) -> Iterator[Open]:
        cell = Cell(self.pieces, left, right)
        for who in active:
            if who.level >= right.entered:
                self._enter(who, cell.end, self.curve.falling_floor(right))
        active = self._drop_below(cell, [who for who in active if who.level < right.entered])
        unsettled = []
        shared: dict[Move, list[int | None]] = {}
        for who in active:
            plan = cell.by_one_floor(who, self.best) or self._follow_curve(cell, who, depth, load)
            if plan is None:
                unsettled.append(who)
            else:
                self._adopt(who, plan, shared)
        # Within a cell, one contender's moves must stay in order even when others share some.
        self._moves += [(left.x, move, targets) for move, targets in shared.items()]
        if unsettled:
            middle = self.curve.sample((left.x + right.x) / 2)
            self._observe(middle, unsettled)
            yield from ((left, middle, unsettled), (middle, right, unsettled))

    def _drop_below(self, cell: Cell, active: list[Contender]) -> list[Contender]:
        flags = list(zip(active, cell.not_below(active, self.best), strict=True))
        if below := [who.choice.target for who, stays in flags if not stays]:
            move = Move("below", cell.start, cell.end, cell.right.floor)
            self._moves.append((cell.left.x, move, below))
        return [who for who, stays in flags if stays]

    def _follow_curve(
        self, cell: Cell, who: Contender, depth: int, load: Counter[int | None]
    ) -> Plan | None:
        """A plan with exact breakpoints and peaks. Those are dear, so losers are split instead."""
        left, right = cell.left, cell.right
        size = right.floor if isinstance(right.floor, int) and who.gain else 1
        size = min(size, len(set(self.curve.rough_deltas[:size])))
        # Exact algebra grows dearer with the degree, so bisection gets longer to succeed.
        halvings = min(8 + 2 * size, self.curve.arithmetic.precision // 2)
        narrow = cell.width * 2**halvings <= left.at + self._unit
        exactly = narrow or depth > 40 * size or load[who.choice.target] > 12 + 2 * size
        if not exactly and right.entered - left.open > 1:
            return None
        plan = cell.by_pieces(who, exactly)
        if plan is None or exactly:
            return plan
        leads = any(self.shapes.utility(who, p.floor, p.at)[1] >= self.best for p in plan.peaks)
        return plan if leads else None

    def _adopt(self, who: Contender, plan: Plan, shared: dict[Move, list[int | None]]) -> None:
        moves = plan.moves
        if moves[0].rule == "unreachable":
            self._enter(who, moves[0].end, moves[0].floor)
            moves = moves[1:]
        if len(plan.moves) == 1:
            shared.setdefault(moves[0], []).append(who.choice.target)
        else:
            self._moves += [
                (plan.moves[0].start.point, move, [who.choice.target]) for move in moves
            ]
        for place in plan.peaks:
            if isinstance(place.source, mpq) and not place.source + who.choice.delta:
                continue  # the spare coverage is at least as good
            low, high = self.shapes.utility(who, place.floor, place.at)
            self.best = max(self.best, low)
            self._candidates.append(Candidate(who.choice, place, high))

    def _enter(self, who: Contender, place: Place, floor: FloorName) -> None:
        """Out of reach before this place. Only the last such place needs a step."""
        known = self._entries.get(who.choice.target)
        if known is None or known[0].x < place.x:
            self._entries[who.choice.target] = place, floor

    def _at_the_limit(self, late: list[Contender]) -> None:
        """Those who come into reach only at the largest punishment."""
        last = self.curve.last
        cell = Cell(self.pieces, last, last)
        move = Move("chord", cell.start, cell.end, last.floor)
        shared: dict[Move, list[int | None]] = {}
        for who in self._drop_below(cell, late):
            self._adopt(who, Plan([move], [cell.end]), shared)
        self._moves += [(last.x, move, targets) for targets in shared.values()]
