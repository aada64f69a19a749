"""Figures at the width of one column, for a file, a notebook or the caller's own axes.

`subject` computes all that is shown, with the help of `curves`. The other files only draw.
"""

from typing import TYPE_CHECKING

from ...errors import InputError, shown
from ...model.model import Model, require_basic
from ...output.figure_files import check_figure_path, save_figure
from ...output.figures import HEIGHT, GivenAxes, panels_on, require_matplotlib
from ...output.files import FilePath
from ..game import Game, model_of
from ..solve.solution import Solution

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIGURES = ("utility", "regions", "probabilities")


def plot(
    game: Game | Solution,
    path: FilePath | None = None,
    *,
    figure: str = "all",
    ax: GivenAxes = None,
) -> "Figure":
    """A matplotlib Figure of a game or a solution.

    It is also saved if `path` is a .pdf, .svg, .png or .pgf; a .csv gets the points of its curves.
    `figure` is "utility", "regions" (the paper's Figure 1), "probabilities" or "all". With `ax`
    it is drawn on your axes, in your style; "all" then takes one axes for each panel, and draws
    only "utility" on a single one.
    """
    panels = _panels(model_of(game.game if isinstance(game, Solution) else game), figure)
    if path is not None:
        check_figure_path(path)
    require_matplotlib()
    from .probabilities import draw_probabilities, probabilities_height
    from .regions import draw_regions
    from .subject import plot_subject
    from .utility import draw_utility

    subject = plot_subject(game, with_utilities="utility" in panels)
    heights = {p: probabilities_height(subject) if p == "probabilities" else HEIGHT for p in panels}
    draw = {"utility": draw_utility, "regions": draw_regions, "probabilities": draw_probabilities}
    with panels_on(ax, heights) as (drawn, axes):
        for panel, each in zip(panels, axes, strict=False):
            draw[panel](each, subject)
    if path is not None:
        save_figure(drawn, path)
    return drawn


def _panels(model: Model, figure: str) -> list[str]:
    if figure not in ("all", *FIGURES):
        raise InputError(f"figure: must be all, {', '.join(FIGURES)}; not {shown(figure)}")
    if figure == "regions":
        require_basic(model, "figure: regions, the paper's Figure 1,")
    if figure != "all":
        return [figure]
    has_plane = model.max_punishment and not model.is_general  # Figure 1 needs a plane of x and p_n
    return [panel for panel in FIGURES if has_plane or panel != "regions"]
