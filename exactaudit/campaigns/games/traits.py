"""What can be extreme in a game. Each trait is a sentence that has been confirmed exactly, or None.

A trait that rests on samples can be overlooked, but is never stated falsely.
"""

from collections.abc import Callable
from functools import cached_property
from heapq import nlargest
from itertools import pairwise

from gmpy2 import mpq

from ...algebra.number import Algebraic, enclosure, stored_rational
from ...model.model import Model
from ...model.options import Option, cost_at, option_of
from ...model.responses import only_target
from ...model.restriction import Restriction
from ...output.blocks import code, mention
from ...output.numerals import significant
from ...results.strategy import response_of, unusual
from ...tools.game import game_of, model_of
from ...tools.solve.solution import Solution, best_solution
from .samples import Samples
from .variations import ONE, TEN, ZERO, leading_unit, payoffs_by_player

NEAR = mpq(1, 100)  # as a share of whatever sets the scale
FAR = 100  # a size this many times another is out of the ordinary
STEP = mpq(1, 10**40)  # as a share of x; a sample this far away shows what holds just beside x
BITS = 256
MOST_RIVALS = 5


def approximately(value: Algebraic) -> mpq:
    """The value itself if it is plainly rational."""
    exact = stored_rational(value)
    return enclosure(value, BITS).ends()[0] if exact is None else exact


def peak_of(model: Model, option: Option) -> Solution:
    """The optimum of P_n, which must be feasible."""
    return best_solution(game_of(model), Restriction(option=option))


class Subject:
    """A solved game. Only `model`, `solution` and `x` serve for a general one."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.model = solution, model_of(solution.game)
        self.x, self.limit = approximately(solution.punishment), self.model.max_punishment

    @cached_property
    def samples(self) -> Samples:
        return Samples(self.model)

    @cached_property
    def winner(self) -> Option:
        return option_of(self.model, only_target(response_of(self.solution)))

    @cached_property
    def distances(self) -> list[mpq]:
        """The powers of ten that count as a short way from x, ascending."""
        scale = min(self.limit, self.x + self.winner.delta)
        return [leading_unit(scale * NEAR) / TEN**digits for digits in range(8, -1, -1)]

    def name(self, option: Option) -> str:
        return "abstention" if option.target is None else mention(self.model.names[option.target])

    def is_inside(self, x: mpq) -> bool:
        return 0 < x < self.limit


def short_number(value: mpq | Algebraic) -> str:
    return significant(Algebraic(0) + value, 2)


# Where the optimum lies.


def at_an_end(game: Subject) -> str | None:
    x = game.solution.punishment
    if game.limit and x == game.limit:
        return "the largest punishment is best"
    return "no punishment is best" if game.limit and not x else None


def near_an_end(game: Subject) -> str | None:
    x = game.solution.punishment
    if 0 < x <= game.limit * NEAR:
        return f"the optimal x is only {short_number(x)}"
    if 0 < game.limit - x <= game.limit * NEAR:
        return f"the optimal x is only {short_number(game.limit - x)} short of the largest"
    return None


def _entering(game: Subject) -> list[Option]:
    """The options that are best responses at the optimal x, but not just before it."""
    if not game.is_inside(game.x):
        return []
    level, before = game.solution.attacker_utility, game.samples.level(game.x - game.x * STEP)
    return [option for option in game.samples.options if level == option.U < before]


def unaudited_winner(game: Subject) -> str | None:
    if game.winner not in _entering(game):
        return None
    return f"the optimum is where {game.name(game.winner)} becomes a best response, unaudited"


def at_a_kink(game: Subject) -> str | None:
    entering = _entering(game)
    if not entering or game.winner in entering:
        return None
    return f"the optimum is a breakpoint, where {game.name(entering[0])} comes within reach"


def near_a_breakpoint(game: Subject) -> str | None:
    if not game.is_inside(game.x):
        return None
    form, step = game.samples.form, min(game.x, game.limit - game.x) * STEP
    for distance in game.distances:
        for side, word in ((-1, "before"), (1, "after")):
            there = game.x + side * distance
            if game.is_inside(there) and form(there) != form(game.x + side * step):
                return f"a breakpoint lies within {short_number(distance)} {word} the optimal x"
    return None


def at_one_point(game: Subject) -> str | None:
    samples, U = game.samples, game.winner.U
    # The level falls strictly until it is constant, so it is above U at every smaller x.
    if game.limit and samples.level(game.limit) == U and game.solution.punishment == game.limit:
        before = game.limit - game.limit * STEP
        if samples.level(before) > U:
            return f"{game.name(game.winner)} is within reach only at the largest punishment"
    return None


# Its peak, and the rival peaks.


def _dips(game: Subject) -> list[tuple[mpq, mpq]]:
    """Neighbouring samples between which P_n rises again, on the way out from the optimum."""
    if not game.limit:
        return []
    values = {x: game.samples.value(game.winner, x) for x in game.samples.places()}
    feasible = [(x, value) for x, value in values.items() if value is not None]
    return [
        (left, right)
        for (left, before), (right, after) in pairwise(feasible)
        if (before > after and right < game.x) or (before < after and left > game.x)
    ]


def two_peaks(game: Subject) -> str | None:
    if not _dips(game):
        return None
    return f"{code('P_n')} has two peaks or more, for the attacked {game.name(game.winner)}"


def two_peaks_in_a_subproblem(game: Subject) -> str | None:
    audited = game.samples.audited
    for left, right in _dips(game):
        if audited(min(left, game.x)) == audited(max(right, game.x)):
            return "it falls and rises again even while the same targets are audited"
    return None


def narrow_peak(game: Subject) -> str | None:
    for distance in game.distances if game.is_inside(game.x) else ():
        sides = (game.x - distance, game.x + distance)
        if all(game.is_inside(x) and game.samples.is_beaten(game.winner, x) for x in sides):
            name, away = game.name(game.winner), short_number(distance)
            return f"the peak is narrow: {away} to either side, {name} no longer wins"
    return None


def middle_winner(game: Subject) -> str | None:
    if not game.is_inside(game.x) or not all(each.delta for each in game.model.payoffs):
        return None
    if all(game.samples.is_beaten(game.winner, x) for x in (ZERO, game.limit)):
        return f"{game.name(game.winner)} wins, but neither at x = 0 nor at the largest x"
    return None


def close_rival(game: Subject) -> str | None:
    samples, best = game.samples, game.solution
    if not game.limit:
        return None

    def at_the_largest_fine(option: Option) -> mpq:
        return option.B + option.delta_D * samples.chance(option, game.limit)

    level = samples.level(game.limit)
    rivals = [o for o in samples.options if level <= o.U and o.stakes != game.winner.stakes]
    for rival in nlargest(MOST_RIVALS, rivals, key=at_the_largest_fine):
        peak = peak_of(game.model, rival)
        gap = best.defender_utility - peak.defender_utility
        stakes = max(abs(cost_at(game.model, approximately(e.punishment))) for e in (best, peak))
        if gap <= stakes * NEAR**2 and peak.punishment != best.punishment:
            how = f"only {short_number(gap)} worse" if gap else "exactly as good"
            return f"{game.name(rival)}, at another x, is {how} for the defender"
    return None


# The targets.


def tiny_probability(game: Subject) -> str | None:
    chances = unusual(game.solution.probabilities).items()
    small = [(approximately(p), name) for name, p in chances if 0 < p <= NEAR]
    if not small:
        return None
    p, name = min(small)
    return f"{mention(name)} is audited, but with a probability of only {short_number(p)}"


def near_miss(game: Subject) -> str | None:
    level, cost = game.samples.level(game.limit), cost_at(game.model, game.limit)
    for option in game.samples.options:
        miss = level - option.U
        is_near = 0 < miss <= (game.limit + option.delta) * NEAR
        if is_near and option.B - cost > game.solution.defender_utility:
            name = game.name(option)
            return f"{name} would be better for her, but stays out of reach by {short_number(miss)}"
    return None


def least_tempting_wins(game: Subject) -> str | None:
    others = [option.U for option in game.samples.options if option != game.winner]
    if game.winner.target is None:
        return "the attacker abstains"
    if len(others) > 1 and min(others) > game.winner.U:
        return "the least tempting target is attacked"
    return None


def coincidences(game: Subject) -> str | None:
    payoffs = game.model.payoffs
    if len({each.attacker_unaudited for each in payoffs}) < len(payoffs):
        return "two targets are equally tempting"
    if not all(each.delta and each.delta_D for each in payoffs):
        return "an audit changes a payoff by nothing"
    return None


# The size and the sign of the numbers.


def _payoffs_by_player(model: Model) -> dict[str, list[mpq]]:
    return dict(zip(("the defender's", "the attacker's"), payoffs_by_player(model), strict=True))


def tiny_payoffs(game: Subject) -> str | None:
    for whose, payoffs in _payoffs_by_player(game.model).items():
        if 0 < (largest := max(map(abs, payoffs))) * FAR <= 1:
            return f"{whose} payoffs are tiny: the largest in size is {short_number(largest)}"
    return None


def huge_payoffs(game: Subject) -> str | None:
    for whose, payoffs in _payoffs_by_player(game.model).items():
        if (spread := max(payoffs) - min(payoffs)) >= 10 * FAR:
            return f"{whose} payoffs are large: they span {short_number(spread)}"
    return None


def shifted_payoffs(game: Subject) -> str | None:
    for whose, payoffs in _payoffs_by_player(game.model).items():
        if min(map(abs, payoffs)) > FAR * (max(payoffs) - min(payoffs)) > 0:
            return f"{whose} payoffs differ little, and all lie near {short_number(payoffs[0])}"
    return None


def negative_utility(game: Subject) -> str | None:
    return "the attacker's utility is negative" if game.solution.attacker_utility < 0 else None


def mixed_scales(game: Subject) -> str | None:
    model = game.model
    hers = [*(each.delta_D for each in model.payoffs), abs(cost_at(model, game.limit or ONE))]
    his = [*(each.delta for each in model.payoffs), game.limit]
    for whose, sizes in (("the defender", hers), ("the attacker", his)):
        sizes = [size for size in sizes if size]
        if sizes and (ratio := max(sizes) / min(sizes)) >= FAR**2:
            most = short_number(ratio)
            return f"the audits and the fine matter to {whose} in ratios of up to {most}"
    return None


Trait = Callable[[Subject], str | None]
