"""The ways to get a solution: solve for it, approximate it, or open a saved one."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ...engine.best import best_solution, general_solution
from ...errors import CheckError, InputError, shown
from ...model.game import Game, model_of
from ...model.rationals import to_rational
from ...model.restriction import read_restriction
from ...progress import Progress, checked_progress
from .solution import Solution

if TYPE_CHECKING:
    from ..policy.playable import Policy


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
        return best_solution(game, restriction, report)
    if method == "general":
        return general_solution(game, restriction, report)
    if method == "paper":
        if not restriction.is_empty:
            cause = "finds only the global optimum; use the default method to fix a part of it"
            raise InputError(f"method: 'paper' {cause}")
        from ...engine.paper.solving import solve_exactly

        return solve_exactly(game)
    raise InputError(f"method: must be 'default', 'general' or 'paper', not {shown(method)}")


def approximate(game: Game, epsilon: object) -> dict[str, Any]:
    """The paper's FPTAS: a claim in fractions, exactly feasible and within epsilon of optimal."""
    from ...engine.paper.solving import approximate_claim
    from ..verify import verify

    claim = approximate_claim(game, epsilon)
    check = verify(game, claim, tolerance=0)
    if check.violations or check.gap > to_rational(epsilon, "epsilon"):
        raise CheckError(f"the approximation failed its check:\n{check}")
    return dict(claim)


def recheck(result: object, *, game: Game | None = None) -> "Solution | Policy":
    """Open a saved result or policy: a path, an open file, or its parsed JSON.

    Raises CheckError unless the checker accepts all that it states. With a `game`, the result
    must also be about that game, names included.
    """
    from ...checker.policy import is_policy
    from ...reading.documents import read_result
    from ...results.assembly import open_result
    from ..policy.playable import open_policy

    document, meant = read_result(result), None if game is None else model_of(game)
    return open_policy(document, meant) if is_policy(document) else open_result(document, meant)
