"""The public `solve`."""

from collections.abc import Iterable, Mapping

from ...engine.best import general_strategy
from ...errors import InputError, shown
from ...model.restriction import read_restriction
from ...progress import Progress, checked_progress
from ..game import Game, model_of
from .recording import recorded
from .solution import Solution, best_solution, solution_of


def solve(
    game: Game,
    *,
    method: str = "default",
    punishment: object = None,
    attacked: str | None = None,
    responses: Mapping[str, Iterable[str]] | None = None,
    progress: Progress | None = None,
) -> Solution:
    """The exact optimum, accepted by the checker.

    With a `punishment`, it is the best auditing at that fine. With the name of an `attacked`
    target, it is the best strategy to which that target is a best response: the paper's P_n.
    `responses` does the same for several attacks: it maps some attackers' names to their targets.
    The solution's `restriction` then says so.

    `method="paper"` runs the paper's algorithms instead, on games within the paper's model.
    `method="general"` runs on any small game the method that general games get by default. That
    can take long, and tells `progress` what it is doing.
    """
    restriction = read_restriction(model_of(game), punishment, attacked, responses)
    report = checked_progress(progress)
    if method == "default":
        return recorded(best_solution(game, restriction, report))
    if method == "general":
        return recorded(solution_of(general_strategy(model_of(game), restriction, report), game))
    if method == "paper":
        if not restriction.is_empty:
            cause = "finds only the global optimum; use the default method to fix a part of it"
            raise InputError(f"method: 'paper' {cause}")
        from ...engine.paper.solving import solve_exactly

        return recorded(solution_of(solve_exactly(model_of(game)), game))
    raise InputError(f"method: must be 'default', 'general' or 'paper', not {shown(method)}")
