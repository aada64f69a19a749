"""What is known of a solution beside its numbers. Each sentence of its report rests on one."""

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...engine.arcs import is_stationary
from ...engine.best import best_strategy
from ...model.model import Model
from ...model.restriction import Restriction
from ...results.strategy import Strategy, audited, unusual


def without_punishment(model: Model) -> Strategy:
    """The certified optimum at x = 0, which is the classic security game."""
    return best_strategy(model, Restriction(punishment=mpq(0)))


def worth_of_punishment(strategy: Strategy) -> Algebraic | None:
    """The gain over the same game with x = 0. A punishment that is fixed may lose instead.

    It is None if the attacked target is fixed, as that target may be out of reach at x = 0.
    """
    if strategy.restriction.keys() - {"punishment"}:
        return None
    if not strategy.punishment:
        return number(mpq(0))
    return strategy.defender_utility - without_punishment(strategy.model).defender_utility


def kind_of_optimum(strategy: Strategy) -> str:
    """Where x lies: "no punishment", "largest punishment", "stationary" or "breakpoint".

    Outside plain games the last two are told apart by a polynomial, which may be long.
    """
    model = strategy.model
    if not strategy.punishment:
        return "no punishment"
    if strategy.punishment == model.max_punishment:
        return "largest punishment"
    if model.is_office or model.is_general:
        return "stationary" if is_stationary(strategy) else "breakpoint"
    return "breakpoint" if _audits_change_pattern(strategy) else "stationary"


def is_least_deterrent(strategy: Strategy) -> bool:
    """Whether the attacker abstains, and no smaller x could make him. Not for a general game.

    A smaller x needs more audits of each audited target, so it fails if a limit is used up.
    """
    if not strategy.punishment or strategy.attacked is not None:
        return False
    chances = audited(strategy)
    limited = (name for bottleneck in strategy.bottlenecks for name in bottleneck.targets)
    return any(name in chances for name in limited) or any(p == 1 for p in chances.values())


def _audits_change_pattern(strategy: Strategy) -> bool:
    """In a plain game: whether other constraints bind just below x than just above it."""
    if strategy.attacked is None:  # if he abstains on both sides, only the cost changes with x
        return is_least_deterrent(strategy)
    model, chances = strategy.model, unusual(strategy.probabilities)
    held_to_zero = model.dummy_target and strategy.attacker_utility == 0
    on_boundary = strategy.attacked not in chances or "boundary" in unusual(strategy.cases).values()
    if on_boundary and not held_to_zero:  # at a constant level, a target stays on the boundary
        return True
    # Otherwise the curve bends only where two different floors under the attacker's utility meet.
    capped = len(chances) > model.k or strategy.idle != 0
    floors = [strategy.idle == 0, held_to_zero, capped and any(p == 1 for p in chances.values())]
    return sum(floors) > 1
