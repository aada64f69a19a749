"""The public `recheck`, which opens a saved result or policy. The command is in `recheck.py`."""

from ..checker.policy import is_policy
from ..reading.documents import read_result
from ..results.assembly import open_result
from .game import Game, model_of
from .policy.playable import Policy, open_policy
from .solve.solution import Solution, solution_of


def recheck(result: object, *, game: Game | None = None) -> Solution | Policy:
    """Open a saved result or policy: a path, an open file, or its parsed JSON.

    Raises CheckError unless the checker accepts all that it states. With a `game`, the result
    must also be about that game, names included.
    """
    document, meant = read_result(result), None if game is None else model_of(game)
    if is_policy(document):
        return open_policy(document, meant)
    return solution_of(open_result(document, meant))
