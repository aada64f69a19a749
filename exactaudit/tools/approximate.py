"""The paper's FPTAS, held against the exact optimum."""

from typing import Any

from ..engine.paper.solving import approximate_claim
from ..errors import CheckError
from ..model.rationals import to_rational
from .game import Game, model_of
from .verify import verify


def approximate(game: Game, epsilon: object) -> dict[str, Any]:
    """The paper's FPTAS: a claim in fractions, exactly feasible and within epsilon of optimal."""
    claim = approximate_claim(model_of(game), epsilon)
    check = verify(game, claim, tolerance=0)
    if check.violations or check.gap > to_rational(epsilon, "epsilon"):
        raise CheckError(f"the approximation failed its check:\n{check}")
    return dict(claim)
