"""What is known of a solution beside its numbers. Each sentence of its report rests on one."""

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...engine.best import best_solution
from ...model.game import Game, model_of
from ...model.restriction import Restriction
from ...results.certificate import FORMAT_3
from ...results.strategy import audited, unusual
from .solution import Solution


def without_punishment(game: Game) -> Solution:
    """The certified optimum at x = 0, which is the classic security game."""
    return best_solution(game, Restriction(punishment=mpq(0)))


def worth_of_punishment(solution: Solution) -> Algebraic | None:
    """The gain over the same game with x = 0. A punishment that is fixed may lose instead.

    It is None if the attacked target is fixed, as that target may be out of reach at x = 0.
    """
    if solution.restriction.keys() - {"punishment"}:
        return None
    if not solution.punishment:
        return number(mpq(0))
    return solution.defender_utility - without_punishment(solution.game).defender_utility


def place_of_optimum(solution: Solution) -> str:
    """no-punishment, deterrence, full-punishment, breakpoint or stationary.

    The last two are told apart only in a game with k resources. A result of the general method
    is just "inside" wherever x is at neither end.
    """
    x, game = solution.punishment, solution.game
    if not x:
        return "no-punishment"
    if solution._certificate["format"] == FORMAT_3:
        return "full-punishment" if x == game.max_punishment else "inside"
    if solution.attacked is None and _no_less_deters(solution):
        return "deterrence"
    if x == game.max_punishment:
        return "full-punishment"
    if solution.attacked is None:  # on both sides, so only the cost changes with x
        return "stationary"
    chances = unusual(solution.probabilities)
    held_to_zero = game.dummy_target and solution.attacker_utility == 0
    on_boundary = solution.attacked not in chances or "boundary" in unusual(solution.cases).values()
    if on_boundary and not held_to_zero:  # at a constant level, a target stays on the boundary
        return "breakpoint"
    # Otherwise the curve bends only where two different floors under the attacker's utility meet.
    capped = len(chances) > model_of(game).k or solution.idle != 0
    floors = [
        solution.idle == 0,
        held_to_zero,
        capped and any(p == 1 for p in chances.values()),
    ]
    return "breakpoint" if sum(floors) > 1 else "stationary"


def _no_less_deters(solution: Solution) -> bool:
    """A smaller x needs more audits of each audited target, so it fails if a limit is used up."""
    chances = audited(solution)
    limited = (name for bottleneck in solution.bottlenecks for name in bottleneck.targets)
    return any(name in chances for name in limited) or any(p == 1 for p in chances.values())
