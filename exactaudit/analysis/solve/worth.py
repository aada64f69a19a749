"""What the power to punish is worth to the defender."""

from gmpy2 import mpq

from ... import solver
from ...algebra.number import Algebraic, number
from ...model.game import Game
from ...model.restriction import Restriction
from ...results.solution import Solution


def without_punishment(game: Game) -> Solution:
    """The certified optimum at x = 0, which is the classic security game."""
    return solver.solve(game, Restriction(punishment=mpq(0)))


def worth_of_punishment(solution: Solution) -> Algebraic | None:
    """The gain over the same game with x = 0. A punishment that is fixed may lose instead.

    It is None if the attacked target is fixed, as that target may be out of reach at x = 0.
    """
    if "attacked" in solution.restriction:
        return None
    if not solution.punishment:
        return number(mpq(0))
    return solution.defender_utility - without_punishment(solution.game).defender_utility
