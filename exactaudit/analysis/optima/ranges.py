"""The optimal x of each option, as points and intervals.

Each rule of a certificate bounds the utility strictly inside its step, unless the bound is
constant there, and the solver knows every tie that the checker meets at the end of a step. A bound
is constant only if punishment is free, and its value is then rational. In that one case the level
curve is followed exactly.
"""

from collections.abc import Iterator
from functools import cmp_to_key
from typing import NamedTuple

from ...algebra.number import Algebraic, number, rational_value
from ...algebra.points import compare_points
from ...model.game import model_of
from ...model.model import Model
from ...model.options import Option
from ...model.targets import Payoffs
from ...results.solution import Solution
from ...solver.decision import Optimum, Tied
from ..arcs.plain import Place, Stretch, stretches_at
from ..solve.best import optimal_arcs, tied_with


class OptimalRange(NamedTuple):
    """With this option attacked, every x from `start` to `end` is optimal."""

    attacked: str | None
    target: int | None
    first: Place
    last: Place

    @property
    def start(self) -> Algebraic:
        return number(self.first.point)

    @property
    def end(self) -> Algebraic:
        return number(self.last.point)

    @property
    def is_point(self) -> bool:
        return not compare_points(self.first.point, self.last.point)


def is_one_of_several(solution: Solution) -> bool:
    """Whether another pair of x and response is as good, under the same restriction."""
    if model_of(solution.game).is_general:
        first, *others = optimal_arcs(solution)
        return bool(others or compare_points(first.start, first.end))
    tied = _ranges(solution, _tied(tied_with(solution)))
    ranges = tied if len(tied) > 1 else _all_ranges(solution, tied_with(solution))
    return len(ranges) > 1 or not ranges[0].is_point


def optimal_ranges(optimum: Optimum) -> list[OptimalRange]:
    """All of them, each as long as can be: by least x, then abstention, then input order."""
    return _all_ranges(optimum.solution, optimum.tied)


def _all_ranges(solution: Solution, tied: list[Tied]) -> list[OptimalRange]:
    stretches = _tied(tied)
    model = model_of(solution.game)
    may_be_flat = not any(model.cost) and "punishment" not in solution.restriction
    if may_be_flat and solution.punishment < model.max_punishment:
        value = rational_value(solution.defender_utility)
        stretches += [] if value is None else stretches_at(model, value)
    return _ranges(solution, stretches)


def _tied(tied: list[Tied]) -> list[Stretch]:
    places = ((option, Place(point, floor)) for point, floor, option in tied)
    return [Stretch(option, place, place) for option, place in places]


def _ranges(solution: Solution, stretches: list[Stretch]) -> list[OptimalRange]:
    model = model_of(solution.game)
    by_target: dict[int | None, list[Stretch]] = {}
    for target, stretch in _with_equal_targets(model, stretches):
        by_target.setdefault(target, []).append(stretch)
    ranges = [
        OptimalRange(None if target is None else model.names[target], target, first, last)
        for target, own in by_target.items()
        for _, first, last in _joined(own)
    ]
    if "attacked" in solution.restriction:
        ranges = [each for each in ranges if each.attacked == solution.attacked]
    ranges.sort(key=lambda each: -1 if each.target is None else each.target)
    return sorted(ranges, key=lambda each: _in_order(each.first.point))


def _with_equal_targets(
    model: Model, stretches: list[Stretch]
) -> Iterator[tuple[int | None, Stretch]]:
    """Equal targets get the same p, except for their spare coverage at x + delta = 0."""
    equal: dict[Payoffs, list[int]] = {_payoffs(stretch.option): [] for stretch in stretches}
    least = min(payoffs.attacker_unaudited for payoffs in equal)  # hashing fractions is dear
    for target, payoffs in enumerate(model.payoffs):
        if payoffs.attacker_unaudited >= least and payoffs in equal:
            equal[payoffs].append(target)
    for stretch in stretches:
        option = stretch.option
        yield option.target, stretch
        if option.delta or stretch.last.point != 0:
            others = (target for target in equal[_payoffs(option)] if target != option.target)
            yield from ((target, stretch) for target in others)


def _payoffs(option: Option) -> Payoffs:
    return Payoffs(option.B + option.delta_D, option.B, option.U - option.delta, option.U)


def _joined(stretches: list[Stretch]) -> list[Stretch]:
    joined: list[Stretch] = []
    for stretch in sorted(stretches, key=lambda each: _in_order(each.first.point)):
        if not joined or compare_points(joined[-1].last.point, stretch.first.point) < 0:
            joined.append(stretch)
        elif compare_points(joined[-1].last.point, stretch.last.point) < 0:
            joined[-1] = joined[-1]._replace(last=stretch.last)
    return joined


_in_order = cmp_to_key(compare_points)
