"""The one place that picks the method for a game and a restriction."""

from typing import TYPE_CHECKING, cast

from ..model.game import Game, model_of
from ..model.restriction import UNRESTRICTED, Restriction, read_restriction
from ..progress import Progress
from ..tools.solve.solution import Solution
from . import fast
from .fast.decision import Tied

if TYPE_CHECKING:
    from ..curve.arcs import Arc

# What a method learnt about ties is kept under these names. It is neither compared nor pickled.
_TIED, _ARCS = "_tied", "_optimal_arcs"


def best_solution(
    game: Game, restriction: Restriction = UNRESTRICTED, progress: Progress | None = None
) -> Solution:
    """By the fast method where that takes the game, and otherwise by the general one."""
    if model_of(game).is_general:
        return general_solution(game, restriction, progress)
    optimum = fast.optimum(game, restriction)
    vars(optimum.solution)[_TIED] = optimum.tied
    return optimum.solution


def general_solution(
    game: Game, restriction: Restriction = UNRESTRICTED, progress: Progress | None = None
) -> Solution:
    from .general.optimum import Optimum

    optimum = Optimum(game, restriction, progress)
    vars(optimum.solution)[_ARCS] = optimum.arcs
    return optimum.solution


def tied_with(solution: Solution) -> list[Tied]:
    """In a plain game: the fast method's optima. A solution that was opened is solved again."""
    if _TIED not in vars(solution):
        vars(solution)[_TIED] = fast.optimum(solution.game, restriction_of(solution)).tied
    return cast(list[Tied], vars(solution)[_TIED])


def optimal_arcs(solution: Solution) -> "list[Arc]":
    """Likewise by the general method: just where each response is optimal."""
    if _ARCS not in vars(solution):
        from .general.optimum import Optimum

        vars(solution)[_ARCS] = Optimum(solution.game, restriction_of(solution)).arcs
    return cast("list[Arc]", vars(solution)[_ARCS])


def restriction_of(solution: Solution) -> Restriction:
    fixed = solution.restriction
    responses = solution.responses if "attacked" in fixed else fixed.get("responses")
    return read_restriction(model_of(solution.game), fixed.get("punishment"), None, responses)
