"""For each kind of optimum: how to aim at it, and how to tell that the aim was true."""

from collections.abc import Callable
from itertools import pairwise
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from ..analysis.kinds import place_of_optimum
from ..model.game import model_of
from ..model.model import Model
from ..model.options import option_of
from ..paper.problems import linear_program
from ..paper.survey import survey
from ..results.solution import Solution
from .drafts import ZERO, Draft, Frame, need, tidy_between


class Request(NamedTuple):
    frame: Frame
    punishment: mpq | None = None
    degree: int | None = None
    fewest_audited: int = 2


def _draft(request: Request, random: Random, grid: int, spare: int = 0) -> Draft:
    """`spare` targets are kept back for the recipe to add."""
    most = request.frame.targets - spare
    audited = random.randint(
        min(request.fewest_audited, most), min(most, 5 + request.frame.resources)
    )
    return Draft(
        request.frame, random, grid, request.degree // 2 + 1 if request.degree else audited
    )


def _place(draft: Draft, low: int = 10, high: int = 90) -> mpq:
    """A simple fraction of the largest punishment, between two percentages."""
    while True:
        bottom = draft.random.randint(2, 9)
        share = mpq(draft.random.randint(1, bottom - 1), bottom)
        if low <= 100 * share <= high:
            return share * draft.frame.limit


def _aim(draft: Draft, x: mpq, exactly: bool) -> int:
    """Choose the cost so that one target's objective is stationary at x, or near it."""
    target, slope = draft.rising_target(x)
    price = draft.favour(target) * slope / draft.marginal(x)
    draft.price = price if exactly else tidy_between(price * 7 / 8, price * 9 / 8)
    return target


def _stationary(request: Request, random: Random, grid: int, exactly: bool = False) -> Model:
    draft = _draft(request, random, grid)
    x = request.punishment or _place(draft)
    return draft.finish(x, draft.utility(_aim(draft, x, exactly), x))


def _rational(request: Request, random: Random, grid: int) -> Model:
    return _stationary(request, random, grid, exactly=True)


def _entering(draft: Draft, x: mpq) -> int:
    """Add a target that comes within the attacker's reach near x."""
    near = draft.frame.limit / 16
    return draft.add(tidy_between(draft.level(x + near), draft.level(x - near)))


def _late_winner(draft: Draft, x: mpq, rival: mpq) -> Model:
    """A target that is worth more than `rival` to the defender from when it can be attacked."""
    late = _entering(draft, x)
    needed = rival + draft.cost(x + draft.frame.limit / 16)
    base = tidy_between(needed, needed + draft.price * draft.frame.limit / 2)
    draft.defender[late] = base, mpq(draft.random.randint(1, 2))
    return draft.finish(x, rival)


def _breakpoint(request: Request, random: Random, grid: int) -> Model:
    draft = _draft(request, random, grid, spare=1)
    x = _place(draft, 20, 85)
    if len(draft.attacker) == 1 or not random.randrange(4):
        draft.price = random.randint(1, 4) / draft.marginal(x) / draft.frame.limit
        return _late_winner(draft, x, mpq(-random.randint(1, 3)))
    target, before = draft.rising_target(x)
    _entering(draft, x)
    after = max(draft.chances(x + draft.frame.limit / 16)[target][1], ZERO)
    scale = draft.favour(target) / draft.marginal(x)
    draft.price = tidy_between(after * scale, before * scale)
    return draft.finish(x, draft.utility(target, x))


def _several_peaks(request: Request, random: Random, grid: int) -> Model:
    draft = _draft(request, random, grid, spare=1)
    first, second = _place(draft, 15, 40), _place(draft, 70, 85)
    if len(draft.attacker) == 1:  # alone it is always audited, so its peak is at 0
        first, target = ZERO, 0
        draft.favour(target)
    else:
        target = _aim(draft, first, exactly=False)
    return _late_winner(draft, second, draft.utility(target, first))


def _tie(request: Request, random: Random, grid: int) -> Model:
    """One target peaks inside the range, and another is worth just as much at an end."""
    draft = _draft(request, random, grid)
    x = _place(draft)
    target = _aim(draft, x, exactly=True)
    value, end = draft.utility(target, x), draft.frame.limit
    rival = random.choice([t for t in range(len(draft.attacker)) if t != target])
    gain = draft.favour(rival)
    end = end if gain * draft.chances(end)[rival][1] >= draft.price * draft.marginal(end) else ZERO
    need(draft.chances(end)[rival][0] >= 0)
    draft.defender[rival] = draft.defender[rival][0] + value - draft.utility(rival, end), gain
    return draft.finish(x, value)


def _deterrence(request: Request, random: Random, grid: int) -> Model:
    draft = _draft(request._replace(frame=request.frame._replace(dummy=False)), random, grid)
    x, near = _place(draft, 20, 85), request.frame.limit / 8
    shift = (
        tidy_between(draft.level(x + near) / draft.step, draft.level(x - near) / draft.step)
        * draft.step
    )
    draft.lift(-shift)
    draft.frame, draft.price = request.frame, mpq(1, random.randint(1, 4)) / draft.marginal(x)
    return draft.finish(x, -draft.cost(x + near))


def _no_punishment(request: Request, random: Random, grid: int) -> Model:
    """Where it can, punishment helps, but not by as much as it costs."""
    draft = _draft(request, random, grid)
    target, slope = max(
        enumerate(s if p > 0 else ZERO for p, s in draft.chances(ZERO)), key=lambda e: e[1]
    )
    need(slope > 0 or len(draft.attacker) == 1 or not random.randrange(20))
    benefit = draft.favour(target) * slope
    draft.price = tidy_between(benefit, 2 * benefit) if slope > 0 else mpq(1, 2)
    return draft.finish(ZERO, draft.utility(target, ZERO))


def _full_punishment(request: Request, random: Random, grid: int) -> Model:
    draft, x = _draft(request, random, grid), request.frame.limit
    target, slope = draft.rising_target(x)
    benefit = draft.favour(target) * slope / draft.marginal(x)
    draft.price = tidy_between(benefit / 2, benefit)
    return draft.finish(x, draft.utility(target, x))


def _has_a_false_peak(solution: Solution) -> bool:
    """Whether, on the way up from x = 0, the defender's utility falls well before the optimum."""
    model, values = model_of(solution.game), []
    choices = [
        option_of(model, t) for t in [*range(len(model.payoffs)), *[None] * model.dummy_target]
    ]
    for step in range(20):
        if model.max_punishment * step / 20 < solution.punishment:
            program = linear_program(model, model.max_punishment * step / 20)
            values.append(max(v for v in map(program.value, choices) if v is not None))
    falls = [after < before for before, after in pairwise(values)]
    return sum(falls) >= 4 and (len(model.payoffs) < 3 or not falls[0] or model.k > 1)


def _has_a_tie(solution: Solution) -> bool:
    answers = [standing.best for standing in survey(model_of(solution.game)) if standing.best]
    return sum(answer.S == solution.defender_utility for answer in answers) > 1


def _is_stationary(solution: Solution, rational: bool | None = None) -> bool:
    inside = place_of_optimum(solution) == "stationary"
    return inside and rational in (None, solution.punishment.rational is not None)


class Recipe(NamedTuple):
    aim: Callable[[Request, Random, int], Model]
    is_met: Callable[[Solution], bool]
    fewest_targets: int = 2


def _at(place: str) -> Callable[[Solution], bool]:
    return lambda solution: place_of_optimum(solution) == place


RECIPES = {
    "rational": Recipe(_rational, lambda solution: _is_stationary(solution, rational=True)),
    "interior": Recipe(_stationary, _is_stationary),
    "breakpoint": Recipe(_breakpoint, _at("breakpoint")),
    "several-peaks": Recipe(_several_peaks, _has_a_false_peak),
    "tie": Recipe(_tie, _has_a_tie),
    "deterrence": Recipe(_deterrence, _at("deterrence"), 1),
    "no-punishment": Recipe(_no_punishment, _at("no-punishment"), 1),
    "full-punishment": Recipe(_full_punishment, _at("full-punishment")),
}
