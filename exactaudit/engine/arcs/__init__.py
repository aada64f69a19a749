"""Any game as arcs. Sweeps, the list of optima and plots read these, and know neither method."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.polynomials import integers, value_at
from ...algebra.roots import Root
from ...curve.arcs import Arc, Stretch
from ...curve.points import Point, Stationary
from ...model.model import Model
from ...model.options import attackers_of
from ...progress import Progress, checked_progress
from ...results.strategy import Strategy
from .. import fast
from ..best import optimal_arcs, tied_with
from .basic import basic_arcs
from .basic_optima import basic_stretches, certified_at, falling_ceilings, possible_options


def value_arcs(model: Model, progress: Progress | None = None) -> list[Arc]:
    """The value curve, from x = 0 to the largest punishment. Equal ends are one object."""
    report = checked_progress(progress)
    if not model.is_general:
        return list(basic_arcs(model, report))
    from ..general.curves import value_curve

    return value_curve(model, report).arcs


def optimal_stretches(strategy: Strategy) -> Iterator[Stretch]:
    """Every stretch that ties with the strategy under its restriction, with none joined."""
    if strategy.model.is_general:
        return _stretches(optimal_arcs(strategy))
    return basic_stretches(strategy, tied_with(strategy))


def _stretches(arcs: Iterable[Arc]) -> Iterator[Stretch]:
    return (Stretch(arc.response, arc.start, arc.end) for arc in arcs)


class AllOptima(NamedTuple):
    """The answer of `solve`, all that ties with it, and a way to certify the end of a stretch."""

    strategy: Strategy
    stretches: Iterable[Stretch]
    certified_at: Callable[[Stretch, Point], Strategy]


def all_optima(model: Model, progress: Progress) -> AllOptima:
    if not model.is_general:
        best = fast.optimum(model)
        stretches = basic_stretches(best.strategy, best.tied)
        return AllOptima(best.strategy, stretches, partial(certified_at, best))
    from ..general.optimum import GeneralOptimum

    found = GeneralOptimum(model, progress=progress)
    return AllOptima(
        found.strategy,
        _stretches(found.arcs),
        lambda stretch, point: found.strategy_at(point, stretch.response),
    )


def is_stationary(strategy: Strategy) -> bool:
    """Whether the defender's utility along the strategy's arc is stationary, but not constant."""
    model = strategy.model
    if model.is_general:
        arc = next(iter(optimal_arcs(strategy)))
        point, slope = arc.start, arc.utility.stationary()
    else:
        point, floor, option = tied_with(strategy)[0]
        slope = Stationary(floor.function, option, model.cost).polynomial(integers)
    if slope.is_zero():
        return False
    return point.is_root_of(slope) if isinstance(point, Root) else not value_at(slope, point)


class OptionBounds(NamedTuple):
    """The options of one attacker with one attack, each as its target or None.

    No option that is not `possible` is ever a best response. `ceilings` runs through the possible
    ones, each with a bound on the defender's utility under it and all later ones, if one is known.
    """

    possible: list[int | None]
    ceilings: Iterable[tuple[int | None, mpq | None]]


def option_bounds(model: Model, wanted: int) -> OptionBounds:
    """The bounds are sharp enough to find the `wanted` best options."""
    if model.is_general:
        (attacker,) = attackers_of(model)
        targets: list[int | None] = [None] if attacker.may_abstain else []
        targets += attacker.options
        return OptionBounds(targets, [(target, None) for target in targets])
    ceilings = ((option.target, bound) for option, bound in falling_ceilings(model, wanted))
    return OptionBounds([option.target for option in possible_options(model)], ceilings)
