"""Where the optimum of a game with k resources lies."""

from ...model.game import model_of
from ...results.by_name import unusual
from ...results.solution import Solution


def place_of_optimum(solution: Solution) -> str:
    """no-punishment, deterrence, full-punishment, breakpoint or stationary."""
    x, game = solution.punishment, solution.game
    if not x:
        return "no-punishment"
    if solution.attacked is None:
        return "deterrence"
    if x == game.max_punishment:
        return "full-punishment"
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
