"""Figures at the width of one column, for a file, a notebook or the caller's own axes."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ...errors import InputError, shown
from ...model.game import Game, model_of
from ...output.figures import check_figure_path, require_matplotlib, save_figure
from ...output.files import FilePath
from ...results.solution import Solution

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FIGURES = ("utility", "regions", "probabilities")


def plot(
    game: Game | Solution,
    path: FilePath | None = None,
    *,
    figure: str = "all",
    ax: "Axes | Iterable[Axes] | None" = None,
) -> "Figure":
    """A matplotlib Figure of a game or a solution, also saved if `path` is a .pdf, .svg or .png.

    `figure` is "utility", "regions" (the paper's Figure 1), "probabilities" or "all". With `ax`
    it is drawn on your axes, in your style; "all" then takes one axes for each panel, and draws
    only "utility" on a single one.
    """
    if figure not in ("all", *FIGURES):
        raise InputError(f"figure: must be all, {', '.join(FIGURES)}; not {shown(figure)}")
    if path is not None:
        check_figure_path(path)
    model = model_of(game.game if isinstance(game, Solution) else game)
    panels = list(FIGURES) if figure == "all" else [figure]
    if figure == "all" and not model.max_punishment:
        panels.remove("regions")  # the plane of x and p_n is then a line
    require_matplotlib()
    from .panels import draw_on_axes, draw_on_new_figure

    drawn = draw_on_new_figure(game, panels) if ax is None else draw_on_axes(game, panels, ax)
    if path is not None:
        save_figure(drawn, path)
    return drawn
