"""Steps found by halving the range of x, until one of the checker's cheap rules holds."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.roots import Root
from ...curve.floors import Floor
from ...curve.points import Point
from ...model.rationals import magnitude
from ...results.proof import Rule, Step
from ...results.step_judge import StepJudge

RULES: tuple[Rule, ...] = ("unreachable", "below", "chord", "falling", "rising")
MOST_ROUNDS = 40
MOST_CELLS = 32  # in one round, beyond four for each option

Targets = list[int | None]


class Cell(NamedTuple):
    """A range of x, and the options that no step has yet disposed of there."""

    start: Point
    end: Point
    targets: Targets


def bisected(
    judge: StepJudge, floor_at: Callable[[mpq], Floor], cuts: list[Point], targets: Targets
) -> tuple[list[Step], Targets]:
    """Steps from the first cut to the last, and the options that they leave out.

    Those are the options that tie with the optimum, or all but tie, at some x that is no cut.
    """
    steps: list[Step] = []
    cells = [Cell(start, end, targets) for start, end in pairwise(cuts)]
    too_narrow: list[Cell] = []
    for _ in range(MOST_ROUNDS):
        if len(cells) > MOST_CELLS + 4 * len(targets):
            break
        halves = []
        for cell in cells:
            if (middle := _middle(cell)) is None:
                too_narrow.append(cell)
                continue
            found, rest = _settle(judge, cell, floor_at(middle))
            steps += found
            if rest:
                halves += [Cell(cell.start, middle, rest), Cell(middle, cell.end, rest)]
        cells = halves
    unsettled = {target for cell in cells + too_narrow for target in cell.targets}
    return _without(steps, unsettled), [target for target in targets if target in unsettled]


def _middle(cell: Cell) -> mpq | None:
    """A short rational near the middle, or None if the intervals of the ends leave no room."""
    low = cell.start.high if isinstance(cell.start, Root) else cell.start
    high = cell.end.low if isinstance(cell.end, Root) else cell.end
    if low >= high:
        return None
    unit = mpq(2) ** (magnitude(high - low) - 4)
    return (low + high) // (2 * unit) * unit


def _settle(judge: StepJudge, cell: Cell, floor: Floor) -> tuple[list[Step], Targets]:
    holds = judge.rules_on(cell.start, cell.end, floor)
    by_rule: dict[Rule | None, Targets] = {}
    for target in cell.targets:
        rule = next((rule for rule in RULES if holds(rule, target)), None)
        by_rule.setdefault(rule, []).append(target)
    steps = [
        Step(rule, cell.start, cell.end, floor, by_rule[rule]) for rule in RULES if rule in by_rule
    ]
    return steps, by_rule.get(None, [])


def _without(steps: list[Step], unsettled: set[int | None]) -> list[Step]:
    """The steps of the other options, by ascending x."""
    kept = [
        step._replace(targets=[t for t in step.targets if t not in unsettled]) for step in steps
    ]
    return sorted((step for step in kept if step.targets), key=_position)


def _position(step: Step) -> mpq:
    return step.start.low if isinstance(step.start, Root) else step.start
