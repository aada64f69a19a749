"""Solving a game, and drawing its panels on a new figure or on given axes."""

from collections.abc import Iterable, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...errors import InputError, shown
from ...model.game import Game
from ...output.figures import HEIGHT, new_figure
from ...results.solution import Solution
from ..optima import optimal_ranges
from ..solve.best import best_solution
from .probabilities import draw_probabilities, probabilities_height
from .regions import draw_regions
from .subject import Mark, Subject
from .utility import draw_utility

_DRAW = {"utility": draw_utility, "regions": draw_regions, "probabilities": draw_probabilities}


def draw_on_new_figure(game: Game | Solution, panels: Sequence[str]) -> Figure:
    subject = _subject(game)
    heights = [probabilities_height(subject) if p == "probabilities" else HEIGHT for p in panels]
    with new_figure(heights) as (figure, axes):
        for panel, each in zip(panels, axes, strict=True):
            _DRAW[panel](each, subject)
    return figure


def draw_on_axes(
    game: Game | Solution, panels: Sequence[str], given: Axes | Iterable[Axes]
) -> Figure:
    if isinstance(given, Axes):
        axes, panels = [given], panels[:1]
    else:
        axes = list(given) if isinstance(given, Iterable) else []
    if len(axes) != len(panels) or not all(isinstance(each, Axes) for each in axes):
        wanted = f"a matplotlib Axes, or one for each of {', '.join(panels)}"
        raise InputError(f"ax: must be {wanted}; not {shown(given)}")
    subject = _subject(game)
    for panel, each in zip(panels, axes, strict=True):
        _DRAW[panel](each, subject)
    return axes[0].figure.figure  # from a subfigure to its whole figure


def _subject(given: Game | Solution) -> Subject:
    solution = given if isinstance(given, Solution) else best_solution(given)
    ranges = optimal_ranges(solution)
    return Subject(
        solution, [Mark(each.target, float(each.start), float(each.end)) for each in ranges]
    )
