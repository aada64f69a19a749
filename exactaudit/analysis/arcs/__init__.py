"""Any game as arcs. Sweeps, the list of optima and plots read these, and know neither method."""

from ...curve.arcs import Arc
from ...model.game import Game
from ...progress import Progress, checked_progress
from .plain import plain_arcs


def value_arcs(game: Game, progress: Progress | None = None) -> list[Arc]:
    """The value curve, from x = 0 to the largest punishment."""
    return list(plain_arcs(game, checked_progress(progress)))
