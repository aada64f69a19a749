"""An extreme game under construction.

As with a tidy game, the attacker's payoffs come first, and fix the audit probabilities at each x.
Here the numbers may be long, so a peak or a breakpoint can be put anywhere, in an office too.
A draft has payoffs near 1, and a range of x that suits them; `finish` changes the units.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from random import Random

from gmpy2 import mpq

from ...model.model import Model
from ...model.options import Option, cost_at, option_of
from ...model.targets import Payoffs
from .game_builder import GameFrame, MissedError, need, tidy_between
from .samples import Samples
from .variations import (
    ONE,
    ZERO,
    default_names,
    for_attacker,
    for_defender,
    her_payoffs,
    leading_unit,
    scaled,
    shifted,
    with_payoffs,
    with_targets,
)

Choice = int | None  # a target, or abstention
Staffing = Callable[[Random, Model, mpq], Model]  # makes an office whose limits matter near this x

MOST_IN_REACH = 8  # beyond the resources; any more targets stay out of reach
FAR_OUT = mpq(-(10**9))  # the U of a waiting target, until its own is chosen
DELTAS = tuple(mpq(tenths, 10) for tenths in range(1, 31))
WIDE_DELTAS = tuple(mpq(digit * 10**power, 1000) for power in range(5) for digit in (1, 2, 3, 5))
# How near a thing is to another. The least is still several times the usual tolerance of 1e-6.
DISTANCES = tuple(mpq(1, n) for n in (200, 1_500, 15_000, 15_000, 40_000, 150_000, 200_000))


class Draft:
    def __init__(
        self, random: Random, variant: Random, frame: GameFrame, staffing: Staffing | None
    ) -> None:
        """`variant` chooses among the variants of a kind, and gives the same draws in each attempt.

        With fresh draws, the variants that are easy to build would crowd out the others.
        """
        self.random, self.variant, self.frame, self._staffing = random, variant, frame, staffing
        self.distance = variant.choice(DISTANCES)
        self.stakes = mpq(10 ** variant.choice((4, 6, 7, 7)))  # her largest payoff, at most
        self.waiting: list[int] = []  # targets whose U is not yet chosen
        self.her_payoffs: dict[Choice, tuple[mpq, mpq]] = {}  # B and delta_D, as far as chosen

    def begin(self, span: mpq, x: mpq, waiting: int = 0, deltas: Sequence[mpq] = DELTAS) -> None:
        """x ranges up to `span`. All targets but those that wait are audited at this x."""
        random, frame = self.random, self.frame
        need(frame.targets > waiting)
        most = min(frame.targets - waiting, frame.resources + MOST_IN_REACH)
        audited = max(1 if waiting else min(most, 2), most - random.choice((0, 0, 0, 1, 2, 3)))
        shares = [random.randint(1, 6) ** 2 for _ in range(frame.targets)]
        unit = mpq(min(frame.resources, audited), sum(shares[:audited]))
        level = random.choice(DELTAS)
        rows: list[Payoffs] = []
        for share in shares:
            delta = random.choice(deltas)
            excess = min(share * unit, mpq(9, 10)) * (x + delta)
            U = level + tidy_between(excess * 7 / 8, excess)
            if rows and not random.randrange(12):  # equal U and equal deltas are cases of their own
                twin = random.choice(rows)
                U = random.choice((U, twin.attacker_unaudited))
                delta = random.choice((delta, twin.delta))
            rows.append(Payoffs(ZERO, ZERO, U - delta, U))
        settings = frame.shape, frame.dummy, mpq(frame.resources), span
        model = Model(default_names(rows), tuple(rows), *settings)
        if self._staffing is not None:
            model = self._staffing(random, model, x)
            order = random.sample(range(frame.targets), frame.targets)
            model = with_targets(model, order)
        self.waiting = list(range(audited, frame.targets))
        for target in self.waiting:
            payoffs = model.payoffs[target]
            model = with_payoffs(model, target, for_attacker(payoffs, FAR_OUT, payoffs.delta))
        self.change(model)

    def for_a_smooth_peak(self) -> None:
        """An error of d in x loses only about d**2 there, so d and the stakes must be larger."""
        self.distance, self.stakes = max(self.distance, mpq(1, 70_000)), mpq(10**8)

    def change(self, model: Model) -> None:
        self.model, self.samples = model, Samples(model)

    def option(self, choice: Choice) -> Option:
        return option_of(self.model, choice)

    def chance(self, choice: Choice, x: mpq) -> mpq:
        return self.samples.chance(self.option(choice), x)

    def cost(self, x: mpq) -> mpq:
        return cost_at(self.model, x)

    def utility(self, choice: Choice, x: mpq) -> mpq:
        B, delta_D = self.her_payoffs[choice]
        return B + delta_D * max(self.chance(choice, x), ZERO) - self.cost(x)

    def slope(self, choice: Choice, low: mpq, high: mpq) -> mpq:
        """How much p grows for each unit of cost."""
        need(low >= 0 and self.cost(high) > self.cost(low))
        rise = self.chance(choice, high) - self.chance(choice, low)
        return rise / (self.cost(high) - self.cost(low))

    # The attacker's payoffs. They must all be chosen before any of the defender's.

    def place(self, U: mpq) -> Choice:
        """Give a waiting target this U, or shift all so that abstention has it."""
        if self.frame.dummy and U > 0 and not self.random.randrange(3):
            self.change(shifted(self.model, his=-U))
            return None
        return self.place_a_target(U)

    def place_a_target(self, U: mpq) -> int:
        need(self.waiting)
        target = self.waiting.pop()
        payoffs = self.model.payoffs[target]
        self.change(with_payoffs(self.model, target, for_attacker(payoffs, U, payoffs.delta)))
        return target

    def level_near(self, x: mpq, within: mpq) -> mpq:
        need(x >= within)
        return tidy_between(self.samples.level(x + within), self.samples.level(x - within))

    def enter(self, x: mpq, within: mpq) -> Choice:
        """Add an option that first becomes a best response near this x."""
        return self.place(self.level_near(x, within))

    def just_out_of_reach(self) -> mpq:
        """A U that no punishment quite brings the level down to."""
        span = self.model.max_punishment
        level, miss = self.samples.level(span), self.distance * (span + 3)
        return tidy_between(level - 2 * miss, level - miss)

    # The defender's payoffs.

    def peak(self, x: mpq, within: mpq) -> int:
        """Give some target payoffs for which its P_n peaks near x, at a kink if there is one."""
        free = [t for t in range(self.frame.targets) if t not in self.her_payoffs]
        self.random.shuffle(free)
        if self.random.randrange(2):  # prefer a target whose p falls again at larger x
            free.sort(key=lambda t: self.chance(t, self.model.max_punishment) - self.chance(t, x))
        for target in free:
            if self.chance(target, x - within) >= 0:
                before, after = self.slope(target, x - within, x), self.slope(target, x, x + within)
                if before > max(after, ZERO):
                    delta_D = tidy_between(1 / before, 1 / max(after, before / 4))
                    self.her_payoffs[target] = ZERO, delta_D
                    return target
        raise MissedError

    def peak_on_entry(self, choice: Choice, x: mpq, within: mpq) -> Choice:
        """Make P_n peak at its first feasible x: the audits gain her less than more fine costs."""
        slope = self.slope(choice, x + within, x + 2 * within)
        delta_D = self.random.choice((mpq(1, 100), mpq(1, 5), mpq(2, 3))) / (max(slope, ZERO) or 1)
        self.her_payoffs[choice] = (
            ZERO,
            ZERO if choice is None else tidy_between(delta_D / 2, delta_D),
        )
        return choice

    def rise_to_the_end(self, target: int, start: mpq) -> int:
        slope = self.slope(target, start, self.model.max_punishment)
        need(slope > 0)
        self.her_payoffs[target] = ZERO, tidy_between(2 / slope, 4 / slope)
        return target

    def rival(self, choice: Choice, value: mpq, margin: mpq) -> None:
        """Make an option lose to `value`, by about this margin if it is ever in reach."""
        places, random = self.samples.places(), self.random
        usual = max(delta_D for _, delta_D in self.her_payoffs.values()) or ONE
        delta_D = leading_unit(usual) * random.choice((1, 2, 5, 10, 20, 50)) / 10
        delta_D = self.her_payoffs.get(choice, (ZERO, ZERO if choice is None else delta_D))[1]
        chances = [(x, self.chance(choice, x)) for x in places]
        bounds = [
            delta_D * max(before, after) - min(self.cost(left), self.cost(right))
            for (left, before), (right, after) in pairwise(chances)
            if after >= 0
        ]
        if bounds:
            B = value - max(bounds) - margin
        else:  # it is never attacked, and would mislead a solver that thinks it can be
            B = value + max(self.cost(places[-1]), ZERO) + 2 * margin
        self.her_payoffs[choice] = tidy_between(B - margin, B), delta_D

    def add_runners_up(self, x: mpq, value: mpq, scale: mpq) -> None:
        """Make all options that are left lose narrowly to `value`. `scale` is a typical cost."""
        need(scale > 0)
        span, random = self.model.max_punishment, self.random
        # A target that enters after x only lowers the curves there, so the optimum stays.
        if self.waiting and x < span * 3 / 4 and random.randrange(2):
            later = x + (span - x) * random.randint(3, 7) / 8
            if self.samples.level(later) > self.samples.level(span):
                self.place_a_target(self.level_near(later, (span - x) / 16))
        if self.waiting:
            self.place_a_target(self.just_out_of_reach())
        for target in self.waiting:
            U = mpq(self.samples.level(span) // 1) - random.choice(DELTAS)
            payoffs = self.model.payoffs[target]
            self.model = with_payoffs(self.model, target, for_attacker(payoffs, U, payoffs.delta))
        for option in self.samples.options:
            if option.target not in self.her_payoffs:
                self.rival(option.target, value, scale / random.choice((1, 10, 100, 100)))

    def with_her_payoffs(self) -> Model:
        """Abstention must be worth 0 to her, so its chosen payoff is subtracted from all."""
        origin, rows = self.her_payoffs.get(None, (ZERO, ZERO))[0], []
        for target, payoffs in enumerate(self.model.payoffs):
            B, delta_D = self.her_payoffs.get(target, (ZERO, ONE))
            rows.append(for_defender(payoffs, B - origin, delta_D))
        return self.model._replace(payoffs=tuple(rows))

    def finish(self, amplified: bool) -> Model:
        """Rescale to the frame's range of x. `amplified` stakes make a small error cost much."""
        model, random = self.with_her_payoffs(), self.random
        if not self.frame.dummy:  # then only differences matter, and any signs may occur
            unit = leading_unit(max(map(abs, her_payoffs(model))))
            hers, his = random.choice((0, -1, -5, -5, 5)), random.choice((0, 0, -3, -10, 10))
            model = shifted(model, hers * unit, mpq(his))
        size = 10 * leading_unit(max(map(abs, her_payoffs(model))))
        stakes = self.stakes if amplified else 10
        model = scaled(model, stakes / size, self.frame.limit / model.max_punishment)
        return with_targets(model, random.sample(range(self.frame.targets), self.frame.targets))
