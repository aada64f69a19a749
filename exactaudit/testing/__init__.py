"""Tools to test your own solver or conjecture with Hypothesis and pytest."""

from ..analysis.verdicts import Verification
from ..analysis.verification import verify
from ..examples.random_games import KINDS
from ..examples.random_offices import OFFICE_KINDS
from ..model.game import Game
from .strategies import games

__all__ = ["KINDS", "OFFICE_KINDS", "assert_optimal", "games"]


def assert_optimal(game: Game, claim: object, *, tolerance: object = "1e-6") -> Verification:
    """Fail, with `verify`'s explanation, unless the claim is optimal within the tolerance."""
    __tracebackhide__ = True  # pytest then points at the caller's line
    found = verify(game, claim, tolerance=tolerance)
    if not found:
        raise AssertionError(str(found))
    return found
