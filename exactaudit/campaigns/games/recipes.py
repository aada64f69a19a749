"""For each kind of optimum: how to aim at it, and how to tell that the aim was true."""

from collections.abc import Callable
from itertools import pairwise
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from ...engine.paper.algorithms import survey
from ...engine.paper.problems import linear_program
from ...model.model import Model
from ...model.options import options_of
from ...tools.game import model_of
from ...tools.solve.findings import is_least_deterrent, kind_of_optimum
from ...tools.solve.solution import Solution
from .game_builder import Builder, GameFrame, need, tidy_between
from .variations import ZERO


class WantedGame(NamedTuple):
    frame: GameFrame
    punishment: mpq | None = None
    degree: int | None = None
    fewest_audited: int = 2


def _builder(request: WantedGame, random: Random, grid: int, spare: int = 0) -> Builder:
    """`spare` targets are kept back for the recipe to add."""
    most = request.frame.targets - spare
    audited = random.randint(
        min(request.fewest_audited, most), min(most, 5 + request.frame.resources)
    )
    return Builder(
        request.frame, random, grid, request.degree // 2 + 1 if request.degree else audited
    )


def _place(builder: Builder, low: int = 10, high: int = 90) -> mpq:
    """A simple fraction of the largest punishment, between two percentages."""
    while True:
        bottom = builder.random.randint(2, 9)
        share = mpq(builder.random.randint(1, bottom - 1), bottom)
        if low <= 100 * share <= high:
            return share * builder.frame.limit


def _aim(builder: Builder, x: mpq, exactly: bool) -> int:
    """Choose the cost so that one target's objective is stationary at x, or near it."""
    target, slope = builder.rising_target(x)
    price = builder.favour(target) * slope / builder.marginal(x)
    builder.price = price if exactly else tidy_between(price * 7 / 8, price * 9 / 8)
    return target


def _stationary(request: WantedGame, random: Random, grid: int, exactly: bool = False) -> Model:
    builder = _builder(request, random, grid)
    x = request.punishment or _place(builder)
    return builder.finish(x, builder.utility(_aim(builder, x, exactly), x))


def _rational(request: WantedGame, random: Random, grid: int) -> Model:
    return _stationary(request, random, grid, exactly=True)


def _entering(builder: Builder, x: mpq) -> int:
    """Add a target that comes within the attacker's reach near x."""
    near = builder.frame.limit / 16
    return builder.add(tidy_between(builder.level(x + near), builder.level(x - near)))


def _late_winner(builder: Builder, x: mpq, rival: mpq) -> Model:
    """A target that is worth more than `rival` to the defender from when it can be attacked."""
    late = _entering(builder, x)
    needed = rival + builder.cost(x + builder.frame.limit / 16)
    B = tidy_between(needed, needed + builder.price * builder.frame.limit / 2)
    builder.defender[late] = B, mpq(builder.random.randint(1, 2))
    return builder.finish(x, rival)


def _breakpoint(request: WantedGame, random: Random, grid: int) -> Model:
    builder = _builder(request, random, grid, spare=1)
    x = _place(builder, 20, 85)
    if len(builder.attacker) == 1 or not random.randrange(4):
        builder.price = random.randint(1, 4) / builder.marginal(x) / builder.frame.limit
        return _late_winner(builder, x, mpq(-random.randint(1, 3)))
    target, before = builder.rising_target(x)
    _entering(builder, x)
    after = max(builder.chances(x + builder.frame.limit / 16)[target][1], ZERO)
    scale = builder.favour(target) / builder.marginal(x)
    builder.price = tidy_between(after * scale, before * scale)
    return builder.finish(x, builder.utility(target, x))


def _several_peaks(request: WantedGame, random: Random, grid: int) -> Model:
    builder = _builder(request, random, grid, spare=1)
    first, second = _place(builder, 15, 40), _place(builder, 70, 85)
    if len(builder.attacker) == 1:  # alone it is always audited, so its peak is at 0
        first, target = ZERO, 0
        builder.favour(target)
    else:
        target = _aim(builder, first, exactly=False)
    return _late_winner(builder, second, builder.utility(target, first))


def _tie(request: WantedGame, random: Random, grid: int) -> Model:
    """One target peaks inside the range, and another is worth just as much at an end."""
    builder = _builder(request, random, grid)
    x = _place(builder)
    target = _aim(builder, x, exactly=True)
    value, end = builder.utility(target, x), builder.frame.limit
    rival = random.choice([t for t in range(len(builder.attacker)) if t != target])
    delta_D = builder.favour(rival)
    end = (
        end
        if delta_D * builder.chances(end)[rival][1] >= builder.price * builder.marginal(end)
        else ZERO
    )
    need(builder.chances(end)[rival][0] >= 0)
    builder.defender[rival] = (
        builder.defender[rival][0] + value - builder.utility(rival, end),
        delta_D,
    )
    return builder.finish(x, value)


def _deterrence(request: WantedGame, random: Random, grid: int) -> Model:
    builder = _builder(request._replace(frame=request.frame._replace(dummy=False)), random, grid)
    x, near = _place(builder, 20, 85), request.frame.limit / 8
    shift = (
        tidy_between(builder.level(x + near) / builder.step, builder.level(x - near) / builder.step)
        * builder.step
    )
    builder.lift(-shift)
    builder.frame, builder.price = request.frame, mpq(1, random.randint(1, 4)) / builder.marginal(x)
    return builder.finish(x, -builder.cost(x + near))


def _no_punishment(request: WantedGame, random: Random, grid: int) -> Model:
    """Where it can, punishment helps, but not by as much as it costs."""
    builder = _builder(request, random, grid)
    target, slope = max(
        enumerate(s if p > 0 else ZERO for p, s in builder.chances(ZERO)), key=lambda e: e[1]
    )
    need(slope > 0 or len(builder.attacker) == 1 or not random.randrange(20))
    benefit = builder.favour(target) * slope
    builder.price = tidy_between(benefit, 2 * benefit) if slope > 0 else mpq(1, 2)
    return builder.finish(ZERO, builder.utility(target, ZERO))


def _full_punishment(request: WantedGame, random: Random, grid: int) -> Model:
    builder, x = _builder(request, random, grid), request.frame.limit
    target, slope = builder.rising_target(x)
    benefit = builder.favour(target) * slope / builder.marginal(x)
    builder.price = tidy_between(benefit / 2, benefit)
    return builder.finish(x, builder.utility(target, x))


def _has_a_false_peak(solution: Solution) -> bool:
    """Whether, on the way up from x = 0, the defender's utility falls well before the optimum."""
    model, values = model_of(solution.game), []
    options = options_of(model)
    for step in range(20):
        if model.max_punishment * step / 20 < solution.punishment:
            program = linear_program(model, model.max_punishment * step / 20)
            values.append(max(v for v in map(program.value, options) if v is not None))
    falls = [after < before for before, after in pairwise(values)]
    return sum(falls) >= 4 and (len(model.payoffs) < 3 or not falls[0] or model.k > 1)


def _has_a_tie(solution: Solution) -> bool:
    answers = [standing.best for standing in survey(model_of(solution.game)) if standing.best]
    return sum(answer.S == solution.defender_utility for answer in answers) > 1


def _is_stationary(solution: Solution, rational: bool | None = None) -> bool:
    inside = kind_of_optimum(solution) == "stationary"
    return inside and rational in (None, solution.punishment.rational is not None)


class Recipe(NamedTuple):
    aim: Callable[[WantedGame, Random, int], Model]
    is_met: Callable[[Solution], bool]
    fewest_targets: int = 2


def _at(kind: str) -> Callable[[Solution], bool]:
    return lambda solution: kind_of_optimum(solution) == kind and not is_least_deterrent(solution)


RECIPES = {
    "rational": Recipe(_rational, lambda solution: _is_stationary(solution, rational=True)),
    "interior": Recipe(_stationary, _is_stationary),
    "breakpoint": Recipe(_breakpoint, _at("breakpoint")),
    "several-peaks": Recipe(_several_peaks, _has_a_false_peak),
    "tie": Recipe(_tie, _has_a_tie),
    "deterrence": Recipe(_deterrence, is_least_deterrent, 1),
    "no-punishment": Recipe(_no_punishment, _at("no punishment"), 1),
    "full-punishment": Recipe(_full_punishment, _at("largest punishment")),
}
