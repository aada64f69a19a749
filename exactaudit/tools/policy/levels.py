"""Good strategies on the grid at one punishment, found through the attackers' levels.

Give each attacker a *bar*, which no target that he passes may exceed. Once the responses are
chosen, the bars determine the rest: each passed target gets the least p that holds it to the bars,
and each attacked target the most p that keeps it above the bar by more than the margin, as far as
the limits allow. So a search need only move the bars and choose the responses.

All numbers are integers. A probability is counted in units of the last place, and utilities are
multiplied by a common denominator.
"""

from collections.abc import Iterable, Iterator, Sequence
from heapq import nlargest
from itertools import compress
from math import lcm
from typing import NamedTuple

from gmpy2 import mpq

from ...checker.limits import height
from ...curve.inequalities import Inequality
from ...model.model import Model
from ...model.options import Response, attackers_of, cost_at
from .needs import BITS_OF_A_STEP, GridLimits

Bars = tuple[int, ...]  # one for each attacker

ROUNDS = 12  # in which attackers who share targets may lower each other's bars
WORK_OF_AN_ATTACKER = 10  # in a pass over the options, beyond one for each of his own
FINER = 1 << 32  # her utilities are scaled by this too, so that a price can be an integer


class GridOption(NamedTuple):
    """What an attack on one target brings him and, weighted, her. Both are linear in p."""

    target: int
    U: int
    loss: int  # his, for each unit of p
    B: int
    gain: int  # hers, for each unit of p


class AuditPlan(NamedTuple):
    """Audits and a response, with what they give her before the cost of the punishment."""

    worth: int
    units: list[int]
    response: Response


class IntegerGame:
    """The game in integers, for any x with the given denominator."""

    def __init__(self, model: Model, scale: int, margin: mpq, denominator: int) -> None:
        self.model, self.scale, self.denominator = model, scale, denominator
        self.limits = GridLimits(model, scale)
        unauditable = set(model.unauditable())
        self.most = [0 if target in unauditable else scale for target in range(len(model.names))]
        # What an attacker with no weight does is no concern of hers, so he gets no options here.
        self.attackers = [
            each if each.weight else each._replace(options={}) for each in attackers_of(model)
        ]
        his, hers = [margin], [cost / scale for cost in model.audit_costs]
        exact = []
        for attacker in self.attackers:
            weight, rows = attacker.weight, []
            for target, option in attacker.options.items():
                fine = option.fine_rate / (scale * denominator)
                losses = option.U, option.delta / scale, fine
                gains = option.B, option.delta_D / scale, option.revenue * fine
                rows.append((target, losses, [weight * gain for gain in gains]))
                his += losses
                hers += rows[-1][2]
            exact.append(rows)
        self.his_unit = lcm(*(int(number.denominator) for number in his))
        self.her_unit = lcm(*(int(number.denominator) for number in hers)) * FINER
        # For each option: the target, U, delta, the fine, B, delta_D and the revenue. The last two
        # of each three are for one unit of p, and the fine and the revenue for one step of x.
        self.options = [
            [
                (target, *_whole(losses, self.his_unit), *_whole(gains, self.her_unit))
                for target, losses, gains in rows
            ]
            for rows in exact
        ]
        self.lead = int(margin * self.his_unit) + 1  # the least that exceeds the margin
        costs = (model.audit_cost(target) / scale for target in range(len(model.names)))
        self.costs = _whole(costs, self.her_unit)
        targets = [target for each in self.attackers for target in each.options]
        self.shares_no_target = len(targets) == len(set(targets))
        size = len(model.names) + sum(len(rows) + WORK_OF_AN_ATTACKER for rows in exact)
        self.work_of_a_pass = size * (1 + height([self.his_unit, self.her_unit]) // BITS_OF_A_STEP)
        self._passes = 0

    def count_passes(self, passes: int) -> None:
        self._passes += passes

    @property
    def work(self) -> int:
        return self._passes * self.work_of_a_pass + self.limits.work


def _whole(numbers: Iterable[mpq], unit: int) -> list[int]:
    return [int(number * unit) for number in numbers]


class Levels:
    """The game at one x, which is `steps` divided by the game's denominator."""

    def __init__(self, game: IntegerGame, steps: int) -> None:
        self.game, self.x = game, mpq(steps, game.denominator)
        self.options = [
            {
                t: GridOption(t, U, delta + fine * steps, B, delta_D + revenue * steps)
                for t, U, delta, fine, B, delta_D, revenue in options
            }
            for options in game.options
        ]
        self._cost = cost_at(game.model, self.x)
        game.count_passes(2)

    def utility(self, plan: AuditPlan) -> mpq:
        return mpq(plan.worth, self.game.her_unit) - self._cost

    def bars_of(self, response: Response, units: Sequence[int]) -> Bars:
        """The highest bars under which each attacker takes his targets with these audits."""
        lead = self.game.lead
        return tuple(
            min((own[t].U - own[t].loss * units[t] for t in targets), default=0) - lead
            for own, targets in zip(self.options, response, strict=True)
        )

    def slopes(self, response: Response) -> dict[int, int]:
        """For each attacker whose bar can move, about what a unit of p takes from him."""
        slopes = {}
        for k, (attacker, own) in enumerate(zip(self.game.attackers, self.options, strict=True)):
            if attacker.attacks == len(response[k]) < len(own):
                losses = [own[t].loss for t in response[k] if own[t].loss]
                slopes[k] = min(losses, default=max(each.loss for each in own.values()))
        return slopes

    def step_from(self, bars: Bars, direction: int) -> int | None:
        """How far the bars must rise (1) or fall (-1) until some need changes, if any ever does."""
        self.game.count_passes(1)
        scale, steps = self.game.scale, []
        for attacker, own, bar in zip(self.game.attackers, self.options, bars, strict=True):
            if len(own) <= attacker.attacks:
                continue  # his targets do not compete, so his bar makes no difference
            levels = [0] * attacker.may_abstain
            for _, U, loss, _, _ in () if attacker.may_abstain and bar < 0 else own.values():
                need = max(-((bar - U) // loss), 0) if loss else 0
                levels += [U - loss * min(need, scale), U - loss * min(max(need - 1, 0), scale)]
            if direction > 0:
                steps += [level - bar for level in levels if level > bar]
            else:
                steps += [bar - level + 1 for level in levels if level <= bar]
        return min(steps, default=None)

    def needs(self, bars: Bars, response: Response) -> list[int]:
        """The least audits that hold all passed targets to the bars. A p may come out above 1."""
        self.game.count_passes(1)
        units, impossible = [0] * len(self.game.costs), self.game.scale + 1
        for own, bar, taken in zip(self.options, bars, response, strict=True):
            for target, U, loss, _, _ in own.values():
                if U > bar and target not in taken:
                    need = -((bar - U) // loss) if loss else impossible
                    if need > units[target]:
                        units[target] = need
        return units

    def plan(self, response: Response, bars: Bars) -> AuditPlan | None:
        """The best strategy under which this is the only response within the margin.

        The bars are lowered where one attacker's target must be audited to deter another.
        """
        game = self.game
        bounded, may_abstain = [], []
        for attacker, taken, bar in zip(game.attackers, response, bars, strict=True):
            abstains = len(taken) < min(attacker.attacks, len(attacker.options))
            if abstains and not attacker.may_abstain:
                return None
            # Abstention pays 0. So it fixes his bar if he abstains, and else is a floor for it.
            bounded.append(-game.lead if abstains else max(bar, 0) if attacker.may_abstain else bar)
            may_abstain.append(attacker.may_abstain and bool(taken))
        bars = tuple(bounded)
        for _ in range(ROUNDS):
            least = self.needs(bars, response)
            highest = self.bars_of(response, least)
            if any(bar < 0 for bar in compress(highest, may_abstain)):
                return None  # he would sooner abstain than take one of his targets
            if bars == (lowered := tuple(map(min, bars, highest))):
                return self._filled(response, least) if max(least) <= game.scale else None
            bars = lowered
        return None

    def _filled(self, response: Response, least: list[int]) -> AuditPlan | None:
        """Audit the attacked targets as often as pays, and as keeps them attacked."""
        self.game.count_passes(1)
        game, worth = self.game, 0
        most: dict[int, int] = {}
        gains: dict[int, int] = {}
        for attacker, own, taken in zip(game.attackers, self.options, response, strict=True):
            passed = [U - loss * least[t] for t, U, loss, _, _ in own.values() if t not in taken]
            bar = max(passed + [0] * attacker.may_abstain, default=None)
            for target, U, loss, B, gain in map(own.__getitem__, taken):
                worth += B
                gains[target] = gains.get(target, -game.costs[target]) + gain
                cap = (U - bar - game.lead) // loss if loss and bar is not None else game.scale
                most[target] = min(most.get(target, game.scale), cap)
        units = [most[t] if gains.get(t, 0) > 0 else need for t, need in enumerate(least)]
        while (limit := game.limits.violated(audited(units))) is not None:
            excess = load(limit, units) - limit.beta * game.scale
            spare = [(gains[t] / alpha, t, alpha) for t, alpha in limit.terms() if t in gains]
            for _, target, alpha in sorted(spare):
                cut = min(int(-(-excess // alpha)), units[target] - least[target])
                if cut > 0:
                    units[target] -= cut
                    excess -= cut * alpha
            if excess > 0:
                return None
        worth += sum(p * gains.get(t, -game.costs[t]) for t, p in enumerate(units) if p)
        return AuditPlan(worth, units, response)

    def held(self, bars: Bars, concessions: int) -> Iterator[AuditPlan]:
        """Hold every target to the bars, and see what the attackers take.

        That may leave ties, which do no harm if the tied targets are equally good for her. Each
        concession then takes one unit from the target where that serves her best. With a margin,
        she may be guaranteed less than a plan's worth.
        """
        game, needs = self.game, self.needs(bars, ((),) * len(bars))
        plans = [self.played([min(pair) for pair in zip(needs, game.most, strict=True)])]
        while len(plans) <= concessions and any(units := plans[-1].units):
            less = ([p - (t == target) for t, p in enumerate(units)] for target in audited(units))
            plans.append(max(map(self.played, less), key=lambda plan: plan.worth))
        return (plan for plan in plans if not game.limits.violated(audited(plan.units)))

    def played(self, units: list[int]) -> AuditPlan:
        """With exact ties broken against her."""
        self.game.count_passes(1)
        worth, response = -sum(map(int.__mul__, units, self.game.costs)), []
        for attacker, own in zip(self.game.attackers, self.options, strict=True):
            choices = [
                (U - loss * units[t], -B - gain * units[t], t)
                for t, U, loss, B, gain in own.values()
            ]
            choices += [(0, 0, -1)] * min(attacker.attacks, len(own)) * attacker.may_abstain
            taken = nlargest(attacker.attacks, choices)
            worth -= sum(harm for _, harm, _ in taken)
            response.append(tuple(sorted(target for _, _, target in taken if target >= 0)))
        return AuditPlan(worth, units, tuple(response))


def audited(units: list[int]) -> dict[int, int]:
    return {target: p for target, p in enumerate(units) if p}


def load(limit: Inequality, units: list[int]) -> mpq:
    """The left side of the inequality, in units of p."""
    if limit.weights:
        return sum((alpha * units[target] for target, alpha in limit.terms()), mpq(0))
    return mpq(sum(map(units.__getitem__, limit.targets)))
