"""A scan over the punishment and the attackers' levels, for a good policy in a general game.

It needs no linear program, so it serves games of any size, but it proves nothing. At each x it
starts from the plan at a neighbouring x, climbs with the response fixed, and then walks up and
down the levels, where it chooses the responses anew.
"""

import heapq
from collections.abc import Iterable, Iterator
from itertools import count, pairwise, permutations, product
from operator import itemgetter

from gmpy2 import mpq

from ...model.options import Response
from .incumbent import Incumbent
from .levels import AuditPlan, Bars, IntegerGame, Levels, audited
from .prices import promising_responses

# Work is counted and not timed, so that a policy is the same on every machine. The unit is one look
# at one option.
MAX_WORK = 5_000_000  # a few seconds
EVENLY_SPACED = 8  # parts of the range of x, whose ends are tried wherever the optimum lies
LEAST_WINDOW = 6  # the consecutive levels that a walk tries on either side, at the least
PASSES_FOR_A_LEVEL, PASSES_FOR_AN_OFFER = 12, 20  # over all options
PATIENCE = 4  # levels in a row that the auditors cannot enforce, after which a walk down ends
MOST_TRADING = 6  # with up to so many attackers, a climb also raises one bar and lowers another


def evenly_spaced(steps: range) -> list[int]:
    width = steps[-1] - steps[0]
    return sorted({steps[0] + width * part // EVENLY_SPACED for part in range(EVENLY_SPACED + 1)})


class Scan:
    """Improves the incumbent. Each x is one of the `steps`, divided by the game's denominator."""

    def __init__(self, best: Incumbent, game: IntegerGame, steps: range) -> None:
        self._best, self._game, self._steps = best, game, steps
        work_of_a_level = (steps[-1] - steps[0] + 1) * game.work_of_a_pass * PASSES_FOR_A_LEVEL
        self._window = max(LEAST_WINDOW, MAX_WORK // work_of_a_level // 2)
        self._found: dict[
            int, tuple[mpq, AuditPlan]
        ] = {}  # at each step: the best utility, and plan

    def start_from(self, step: int, seed: AuditPlan) -> None:
        if not self._found or not self._is_half_done:
            self._try(step, seed, 1)

    def spread(self) -> None:
        """Go on from the starts to other punishments. With enough work, it reaches them all."""
        found = self._found
        for step in evenly_spaced(self._steps):
            if step not in found and not self._is_half_done:
                nearest = min(found, key=lambda known: abs(known - step))
                self._try(step, found[nearest][1], abs(nearest - step))

        def gap(low: int, high: int) -> tuple[mpq, int, int, int]:
            """Those beside the best x come first, and of these the wider."""
            return -max(found[low][0], found[high][0]), low - high, low, high

        gaps = sorted(gap(*pair) for pair in pairwise(sorted(found)))
        while gaps and not self._is_done:
            _, _, low, high = heapq.heappop(gaps)
            if low < (middle := (low + high) // 2):
                _, seed = max(found[low], found[high], key=itemgetter(0))
                self._try(middle, seed, middle - low)
                heapq.heappush(gaps, gap(low, middle))
                heapq.heappush(gaps, gap(middle, high))

    @property
    def _is_done(self) -> bool:
        return self._best.is_optimal or self._game.work > MAX_WORK

    @property
    def _is_half_done(self) -> bool:
        return self._is_done or 2 * self._game.work > MAX_WORK

    def _try(self, step: int, seed: AuditPlan, stride: int) -> None:
        """Search at this x. The seed's probabilities may be about `stride` units off."""
        levels = Levels(self._game, step)
        bars = levels.bars_of(seed.response, seed.units)
        plan = self._guaranteed(levels, levels.played(seed.units))
        climbed = self._climbed(levels, seed.response, bars, min(stride, self._game.scale))
        plan = _better(plan, climbed)
        bars = levels.bars_of(plan.response, plan.units) if climbed else bars
        walked = max(self._walk(levels, bars), key=_worth, default=plan)
        if walked.worth > plan.worth:
            bars = levels.bars_of(walked.response, walked.units)
            plan = _better(walked, self._climbed(levels, walked.response, bars, 1))
        if len(bars) > 1:
            # Several attackers have many more ways to respond than that walk meets. If the grid is
            # coarse, walk again with one level for all. At a promising x, try small changes too.
            if self._window > LEAST_WINDOW:
                attacks = sum(map(len, plan.response))
                common = self._walk(levels, (min(bars),) * len(bars), concessions=attacks)
                plan = _better(plan, max(common, key=_worth, default=None))
            loss = self._best.ceiling - self._best.guaranteed
            while levels.utility(plan) > self._best.guaranteed - loss:
                changed = _better(self._exchanged(levels, plan), self._shifted(levels, plan))
                if changed.worth <= plan.worth:
                    break
                plan = changed
        if levels.utility(plan) > self._best.guaranteed:
            self._offer(levels, plan)
        tried = levels.utility(plan), plan
        self._found[step] = max(tried, self._found.get(step, tried), key=itemgetter(0))

    def _offer(self, levels: Levels, plan: AuditPlan) -> mpq:
        self._game.count_passes(PASSES_FOR_AN_OFFER)
        p = {t: mpq(units, self._game.scale) for t, units in audited(plan.units).items()}
        return self._best.offer(levels.x, p)

    def _guaranteed(self, levels: Levels, played: AuditPlan) -> AuditPlan:
        """With a margin, she is guaranteed less than she gets as the strategy is played."""
        if not self._best.margin:
            return played
        shortfall = levels.utility(played) - self._offer(levels, played)
        return played._replace(worth=played.worth - int(shortfall * self._game.her_unit))

    def _climbed(
        self, levels: Levels, response: Response, bars: Bars, stride: int
    ) -> AuditPlan | None:
        """Move the bars while that helps. The stride doubles on success and halves on failure.

        If the response is impossible at these bars, they are first raised until it is possible.
        """
        plan, slopes = levels.plan(response, bars), levels.slopes(response)
        units = 1
        while plan is None and slopes and units <= self._game.scale and not self._is_done:
            plan = levels.plan(response, _moved(bars, slopes, slopes, (), units))
            units *= 2
        moves: list[tuple[Iterable[int], Iterable[int]]] = [(slopes, ()), ((), slopes)]
        if len(slopes) > 1:
            moves += [move for k in slopes for move in (([k], ()), ((), [k]))]
        if len(slopes) <= MOST_TRADING:
            moves += [([up], [down]) for up, down in permutations(slopes, 2)]
        while plan and slopes and stride:
            start, bars = plan, levels.bars_of(response, plan.units)
            for move in moves:
                if self._is_done:
                    return plan
                plan = _better(plan, levels.plan(response, _moved(bars, slopes, *move, stride)))
            stride = stride // 2 if plan is start else stride * 2
        return plan

    def _exchanged(self, levels: Levels, plan: AuditPlan) -> AuditPlan:
        """The best plan in which one attacker takes another target in the place of one of his."""
        bars, found = levels.bars_of(plan.response, plan.units), []
        for k, (own, taken) in enumerate(zip(levels.options, plan.response, strict=True)):
            tempting = [t for t in own if t not in taken and own[t].U > bars[k]]
            for dropped, added in product(taken, tempting):
                targets = tuple(sorted({*taken, added} - {dropped}))
                response = (*plan.response[:k], targets, *plan.response[k + 1 :])
                if not self._is_half_done:
                    found.append(self._climbed(levels, response, bars, 0))
        best = max(filter(None, found), key=_worth, default=plan)
        bars = levels.bars_of(best.response, best.units)
        return _better(best, self._climbed(levels, best.response, bars, 1))

    def _shifted(self, levels: Levels, plan: AuditPlan) -> AuditPlan:
        """The best plan in which one unit of p is added, removed, or moved to another target."""
        game, best = self._game, plan
        for source, sink in product([None, *audited(plan.units)], [None, *range(len(game.most))]):
            if self._is_half_done:
                break
            units = [p - (t == source) + (t == sink) for t, p in enumerate(plan.units)]
            if max(units) <= game.scale and not game.limits.violated(audited(units)):
                played = levels.played(units)
                if played.worth > best.worth:
                    best = _better(best, self._guaranteed(levels, played))
        return best

    def _walk(self, levels: Levels, start: Bars, concessions: int = 0) -> Iterator[AuditPlan]:
        """All bars move together: first to each next level that matters, then ever further."""
        attackers, lead = self._game.attackers, self._game.lead
        # At these bars, whoever may abstain is deterred from all but the targets that she concedes.
        deterring = tuple(
            -lead if a.may_abstain else bar for a, bar in zip(attackers, start, strict=True)
        )
        for bars in dict.fromkeys([start, deterring]):
            yield from self._plans(levels, bars, concessions)
        for direction in (-1, 1):
            bars, distance, misses = start, 0, 0
            for taken in count():
                step = levels.step_from(bars, direction)
                if step is None or self._is_done or (misses == PATIENCE and direction < 0):
                    break
                distance += step if taken < self._window else max(step, distance)
                bars = tuple(bar + direction * distance for bar in start)
                plans = list(self._plans(levels, bars, concessions))
                misses = 0 if plans else misses + 1
                yield from plans

    def _plans(self, levels: Levels, bars: Bars, concessions: int) -> Iterator[AuditPlan]:
        """The plans at these bars: for each promising response, and with no response in mind."""
        responses = promising_responses(levels, bars)
        yield from filter(None, (levels.plan(response, bars) for response in responses))
        if concessions:  # each takes a pass for every audited target
            work_of_one = self._game.work_of_a_pass * len(self._game.most)
            concessions = min(concessions, (MAX_WORK - self._game.work) // work_of_one)
        for held in levels.held(bars, concessions):
            if not self._best.margin or levels.utility(held) > self._best.guaranteed:
                yield self._guaranteed(levels, held)


def _worth(plan: AuditPlan) -> int:
    return plan.worth


def _better(plan: AuditPlan, other: AuditPlan | None) -> AuditPlan:
    return other if other is not None and other.worth > plan.worth else plan


def _moved(
    bars: Bars, slopes: dict[int, int], up: Iterable[int], down: Iterable[int], units: int
) -> Bars:
    """Raise and lower these attackers' bars, each by what so many units of p take from him."""
    moved = list(bars)
    for sign, attackers in ((1, up), (-1, down)):
        for k in attackers:
            moved[k] += sign * units * slopes[k]
    return tuple(moved)
