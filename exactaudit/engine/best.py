"""The one place that picks the method for a model and a restriction."""

from collections.abc import Iterable, Sequence

from ..curve.arcs import Arc
from ..model.model import Model
from ..model.restriction import UNRESTRICTED, Restriction, read_restriction
from ..progress import Progress
from ..results.strategy import Strategy, TiedOptimum
from . import fast


def best_strategy(
    model: Model, restriction: Restriction = UNRESTRICTED, progress: Progress | None = None
) -> Strategy:
    """The checked optimum: by the fast method where that takes the game, else the general one."""
    if model.is_general:
        return general_strategy(model, restriction, progress)
    return fast.optimum(model, restriction).strategy


def general_strategy(
    model: Model, restriction: Restriction = UNRESTRICTED, progress: Progress | None = None
) -> Strategy:
    from .general.optimum import GeneralOptimum

    return GeneralOptimum(model, restriction, progress).strategy


def tied_with(strategy: Strategy) -> Sequence[TiedOptimum]:
    """The fast method's optima. A strategy that it did not find itself is solved again."""
    if strategy._tied is None:
        return fast.optimum(strategy.model, restriction_of(strategy)).tied
    return strategy._tied


def optimal_arcs(strategy: Strategy) -> Iterable[Arc]:
    """The general method's optima: for each response, just those x at which it is optimal."""
    if strategy._optimal_arcs is None:
        return optimal_arcs(general_strategy(strategy.model, restriction_of(strategy)))
    return strategy._optimal_arcs


def restriction_of(strategy: Strategy) -> Restriction:
    fixed = strategy.restriction
    responses = strategy.responses if "attacked" in fixed else fixed.get("responses")
    return read_restriction(strategy.model, fixed.get("punishment"), None, responses)
