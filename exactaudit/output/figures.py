"""The look of every figure, and saving one: a column wide, in black and grey.

Importing this module does not import matplotlib, which is optional.
"""

import io
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, TypeAlias

from ..errors import InputError, shown, visible
from .files import FilePath, check_output, write_whole

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

GivenAxes: TypeAlias = "Axes | Iterable[Axes] | None"
WIDTH, HEIGHT = 3.3, 2.3  # inches
DASHES = ((0, (4, 2)), (0, (5, 1.5, 1, 1.5)), (0, (1, 1.2)), (0, (5, 1, 1, 1, 1, 1)))
LONGEST_LABEL = 20
_STYLE = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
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
_NO_DATE: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
    "png": {},
}


def require_matplotlib() -> None:
    try:
        import_module("matplotlib")
    except ImportError:
        hint = 'in a clone of exactaudit, run: pip install ".[plot]"'
        raise InputError(f"plotting needs matplotlib; {hint}") from None


@contextmanager
def _styled() -> Iterator[None]:
    require_matplotlib()
    import matplotlib

    with matplotlib.rc_context():
        matplotlib.rcParams.update(_STYLE)  # type: ignore[arg-type, unused-ignore]
        yield


@contextmanager
def new_figure(
    heights: Sequence[float], *, share_x: bool = False
) -> Iterator[tuple["Figure", list["Axes"]]]:
    """A figure with one panel of each height, in inches. Draw inside the `with` block."""
    with _styled():
        from matplotlib.figure import Figure

        figure = Figure((WIDTH, sum(heights)), layout="constrained")
        if share_x:
            grid = figure.subplots(len(heights), sharex=True, height_ratios=heights, squeeze=False)
            panels = list(grid[:, 0])
        else:  # each panel then has its own margins
            parts = figure.subfigures(len(heights), 1, height_ratios=heights, squeeze=False)
            panels = [part.subplots() for part in parts[:, 0]]
        # A notebook then shows it without pyplot.
        figure._repr_png_ = lambda: rendered(figure, "png", 130)  # type: ignore[attr-defined]
        yield figure, panels


@contextmanager
def panels_on(
    given: GivenAxes, heights: Mapping[str, float], *, share_x: bool = False
) -> Iterator[tuple["Figure", list["Axes"]]]:
    """The caller's axes, in his own style, or else a new figure with these named panels.

    A single axes is for the first panel.
    """
    if given is None:
        with new_figure(list(heights.values()), share_x=share_x) as made:
            yield made
        return
    from matplotlib.axes import Axes

    axes = list(given) if isinstance(given, Iterable) else [given]
    if len(axes) not in (1, len(heights)) or not all(isinstance(each, Axes) for each in axes):
        wanted = f"a matplotlib Axes, or one for each of {', '.join(heights)}"
        raise InputError(f"ax: must be {wanted}; not {shown(given)}")
    yield axes[0].figure.figure, axes  # from a subfigure to its whole figure


def label(name: str | None, longest: int = LONGEST_LABEL) -> str:
    """A target's name. Matplotlib would read $...$ as mathematics, and hide a label with a _."""
    text = "no attack" if name is None else visible(name)
    text = text if len(text) <= longest else text[: longest - 1] + "\u2026"
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def legend_above(axes: "Axes", columns: int = 3, note: str = "") -> None:
    """The note says what the panel leaves out, or holds fixed."""
    legend = axes.legend(
        loc="lower left",
        bbox_to_anchor=(-0.02, 1),
        ncols=columns,
        frameon=False,
        borderaxespad=0.1,
        borderpad=0.2,
        columnspacing=1,
        handletextpad=0.5,
        labelspacing=0.25,
        alignment="left",
        title=note or None,
    )
    legend.get_title().set(fontsize=8, fontstyle="italic")


def file_kind(path: FilePath) -> str:
    kind = os.path.splitext(path)[1][1:].lower()
    if kind not in _NO_DATE:
        raise InputError(f"{shown(str(path), 200)}: the name must end in .pdf, .svg or .png")
    return kind


def check_figure_path(path: FilePath) -> None:
    """Refuse a bad path before any work is done."""
    check_output(path)
    file_kind(path)


def rendered(figure: "Figure", kind: str, dpi: int = 300) -> bytes:
    buffer = io.BytesIO()
    with _styled(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=_NO_DATE[kind])
    if any("Glyph" in str(each.message) for each in caught):
        warnings.warn("the font lacks some characters of the names", stacklevel=2)
    return buffer.getvalue()


def save_figure(figure: "Figure", path: FilePath) -> None:
    """Whole or not at all, in the format that the suffix names."""
    write_whole(path, rendered(figure, file_kind(path)))
