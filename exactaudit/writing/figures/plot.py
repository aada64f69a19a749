"""Figures at the width of one column, for a file or a notebook."""

import io
import os
import warnings
from typing import Any

from ... import solver
from ...errors import InputError, shown
from ...model.game import Game, model_of
from ..output import check_output, write_whole

FIGURES = ("utility", "regions", "probabilities")
WIDTH, HEIGHT = 3.4, 2.4  # inches
_STYLE: Any = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 9,
    "legend.fontsize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "text.usetex": False,
    "text.parse_math": True,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "svg.hashsalt": "exactaudit",
}
_NO_DATE: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
    "png": {},
}


def plot(game: Game, path: Any = None, *, figure: str = "all") -> Any:
    """A matplotlib Figure, also saved if `path` ends in .pdf, .svg or .png.

    `figure` is "utility", "regions" (the paper's Figure 1), "probabilities" or "all".
    """
    if figure not in ("all", *FIGURES):
        raise InputError(f"figure: must be all, {', '.join(FIGURES)}; not {shown(figure)}")
    if path is not None:
        check_output(path)
        kind = file_kind(path)
    every = (
        FIGURES if model_of(game).max_punishment else ("utility", "probabilities")
    )  # no plane at x = 0
    drawn = _draw(game, every if figure == "all" else (figure,))
    if path is not None:
        write_whole(path, rendered(drawn, kind))
    return drawn


def file_kind(path: Any) -> str:
    kind = os.path.splitext(path)[1][1:].lower()
    if kind not in _NO_DATE:
        raise InputError(f"{shown(str(path), 200)}: the name must end in .pdf, .svg or .png")
    return str(kind)


def rendered(figure: Any, kind: str, dpi: int = 300) -> bytes:
    import matplotlib

    buffer = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "constrained_layout")
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=_NO_DATE[kind])
    return buffer.getvalue()


def _draw(game: Game, chosen: tuple[str, ...]) -> Any:
    try:
        import matplotlib
        from matplotlib.figure import Figure
    except ImportError:
        hint = 'in a clone of exactaudit, run: pip install ".[plot]"'
        raise InputError(f"plotting needs matplotlib; {hint}") from None
    from . import panels
    from .sketch import Sketch

    sketch, solution, n = Sketch(model_of(game)), solver.solve(game), len(game.names)
    bars = 0.6 + 0.18 * n if n <= panels.MOST_BARS else 1.9
    heights = [bars if name == "probabilities" else HEIGHT for name in chosen]
    with matplotlib.rc_context(_STYLE):
        figure: Any = Figure((WIDTH, sum(heights)), layout="constrained")
        parts = figure.subfigures(len(chosen), 1, height_ratios=heights, squeeze=False)
        for name, part in zip(chosen, parts[:, 0], strict=True):
            getattr(panels, name)(part.subplots(), sketch, solution)
    figure._repr_png_ = lambda: rendered(figure, "png", 130)  # displays without pyplot
    return figure
