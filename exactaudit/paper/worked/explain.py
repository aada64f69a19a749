"""Worked examples."""

import warnings

from ... import solver
from ...errors import InputError
from ...model.game import Game, model_of
from ...model.model import Model
from ...model.rationals import whole_number
from ...output.document import Document
from ...results.solution import Solution
from .brief import brief_document

MAX_TARGETS = 200


def explain(
    game: Game | Solution, *, full: bool = False, max_degree: int = 8, brief: bool = False
) -> Document:
    """A worked example that derives the optimum of a game, or of a solution's game.

    With `full`, every feasible subproblem of every target is derived. With `brief`, nothing is:
    it states the game and its optimum, and takes large games too. An office always gets that form,
    with a warning. A polynomial past `max_degree` is described and not printed.
    """
    degree = whole_number(max_degree, "max_degree", 1, 10**6)
    if full and brief:
        raise InputError("an example is either full or brief, not both")
    model = model_of(game.game if isinstance(game, Solution) else game)
    if model.is_office and not brief:
        cause = "the derivation is the paper's, whose model has neither auditors nor a budget"
        warnings.warn(
            f"{cause}, so this example states only the game and its optimum", stacklevel=2
        )
        brief = True
    if not brief:
        _check_derivable(game, model)
    solution = game if isinstance(game, Solution) else solver.solve(game)
    if brief:
        return brief_document(solution)
    from .example import example_document  # this loads SymPy

    return example_document(solution, full, degree)


def _check_derivable(game: Game | Solution, model: Model) -> None:
    if isinstance(game, Solution) and game.restriction:
        cause = "the derivation ends at the optimum, and this solution has a restriction"
        raise InputError(f"{cause}; pass its game, or use brief=True")
    if len(model.names) > MAX_TARGETS:
        cause = f"a worked example takes at most {MAX_TARGETS} targets, not {len(model.names)}"
        remedy = "--brief (in Python, brief=True) gives the game and its optimum"
        raise InputError(f"targets: {cause}; {remedy}")
