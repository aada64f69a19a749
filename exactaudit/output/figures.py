"""The look of every figure: a column wide, in black and grey.

Importing this module does not import matplotlib, which is optional.
"""

import io
import logging
import re
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, TypeAlias, cast

from ..errors import InputError, shown, visible
from .names import latex_name
from .tex_definitions import CHARACTER

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.text import Text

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
    "pgf.texsystem": "pdflatex",
    "pgf.rcfonts": False,  # the fonts are those of the author's document
    "pgf.preamble": CHARACTER,
}
_NO_DATE = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
_MATHEMATICS = re.compile(r"((?<!\\)\$.*?(?<!\\)\$)")
_DRAWING = threading.RLock()


def require_matplotlib() -> None:
    try:
        import_module("matplotlib")
    except ImportError:
        hint = 'in a clone of exactaudit, run: pip install ".[plot]"'
        raise InputError(f"plotting needs matplotlib; {hint}") from None


@contextmanager
def styled() -> Iterator[None]:
    """Draw in our style during the block.

    Matplotlib reads its style from settings that the whole process shares. So our threads take
    turns, and only our own keys are put back: `rc_context` would also undo what another
    thread has set meanwhile.
    """
    require_matplotlib()
    import matplotlib

    settings = cast("dict[str, object]", matplotlib.rcParams)
    with _DRAWING:
        before = {key: settings[key] for key in _STYLE}
        try:
            settings.update(_STYLE)
            yield
        finally:
            settings.update(before)


@contextmanager
def _new_figure(
    heights: Sequence[float], *, share_x: bool = False
) -> Iterator[tuple["Figure", list["Axes"]]]:
    """A figure with one panel of each height, in inches. Draw inside the `with` block."""
    with styled():
        from matplotlib.figure import Figure

        figure = Figure((WIDTH, sum(heights)), layout="constrained")
        if share_x:
            grid = figure.subplots(len(heights), sharex=True, height_ratios=heights, squeeze=False)
            panels = list(grid[:, 0])
        else:  # each panel then has its own margins
            parts = figure.subfigures(len(heights), 1, height_ratios=heights, squeeze=False)
            panels = [part.subplots() for part in parts[:, 0]]
        # With this method, a notebook shows the figure although pyplot does not know it.
        figure._repr_png_ = lambda: saved_bytes(figure, "png", 130)  # type: ignore[attr-defined]
        yield figure, panels


@contextmanager
def panels_on(
    given: GivenAxes, heights: Mapping[str, float], *, share_x: bool = False
) -> Iterator[tuple["Figure", list["Axes"]]]:
    """The caller's axes, in his own style, or else a new figure with these named panels.

    If the caller gives a single `Axes`, only the first panel is drawn.
    """
    if given is None:
        with _new_figure(list(heights.values()), share_x=share_x) as made:
            yield made
        return
    from matplotlib.axes import Axes

    axes = list(given) if isinstance(given, Iterable) else [given]
    if len(axes) not in (1, len(heights)) or not all(isinstance(each, Axes) for each in axes):
        wanted = f"a matplotlib Axes, or one for each of {', '.join(heights)}"
        raise InputError(f"ax: must be {wanted}; not {shown(given)}")
    yield axes[0].figure.figure, axes  # from a subfigure to its whole figure


def label(name: str | None, longest: int = LONGEST_LABEL) -> str:
    """A name, escaped: matplotlib reads $...$ as mathematics, and hides a label like _this."""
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


def saved_bytes(figure: "Figure", kind: str, dpi: int = 300) -> bytes:
    """The same figure always gives the same bytes. No character of a name is lost in silence."""
    buffer, rewrite = io.BytesIO(), _for_tex if kind == "pgf" else _for_the_font
    without_date = {"metadata": _NO_DATE[kind]} if kind in _NO_DATE else {}
    with styled(), _texts_rewritten(figure, rewrite), _without_font_warnings():
        figure.savefig(buffer, format=kind, dpi=dpi, **without_date)  # type: ignore[arg-type, unused-ignore]
    return buffer.getvalue()


@contextmanager
def _without_font_warnings() -> Iterator[None]:
    """A .pgf takes the fonts of the author's document, and so leaves ours out on purpose.

    Matplotlib 3.8 would warn of that once for each text that it measures.
    """

    def is_wanted(record: logging.LogRecord) -> bool:
        return not record.getMessage().startswith("Ignoring unknown font")

    logger = logging.getLogger("matplotlib.backends.backend_pgf")
    logger.addFilter(is_wanted)
    try:
        yield
    finally:
        logger.removeFilter(is_wanted)


@contextmanager
def _texts_rewritten(figure: "Figure", rewrite: Callable[[str, "Text"], str]) -> Iterator[None]:
    from matplotlib.text import Text
    from matplotlib.ticker import FixedFormatter, FuncFormatter

    def rewritten(names: Callable[..., str], tick: Text) -> FuncFormatter:
        return FuncFormatter(lambda value, place: rewrite(str(names(value, place)), tick))

    with ExitStack() as undo:
        for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
            if isinstance(names := axis.get_major_formatter(), FixedFormatter | FuncFormatter):
                undo.callback(axis.set_major_formatter, names)
                axis.set_major_formatter(rewritten(names, axis.get_major_ticks(1)[0].label1))
        for text in set(figure.findobj(Text)):
            if (new := rewrite(text.get_text(), text)) != text.get_text():
                undo.callback(text.set_text, text.get_text())
                text.set_text(new)
        yield


def _for_tex(words: str, text: "Text") -> str:
    """TeX reads each text of a .pgf file, so all that is outside $...$ is escaped."""
    parts = _MATHEMATICS.split(words)
    parts[::2] = (
        "\n".join(map(latex_name, part.replace(r"\$", "$").split("\n"))) for part in parts[::2]
    )
    return "".join(parts).replace(r"\$", r"\textdollar{}")  # matplotlib would drop the backslash


def _for_the_font(words: str, text: "Text") -> str:
    """A character that the fonts lack is shown by its code point, as it is in LaTeX."""
    if words.isascii():
        return words
    from matplotlib.font_manager import FontProperties, findfont, get_font

    fonts = [
        get_font(findfont(FontProperties(family=[family]))) for family in text.get_fontfamily()
    ]
    lacking = {
        ord(c): f"[U+{ord(c):04X}]"
        for c in words
        if not (c.isascii() or any(font.get_char_index(ord(c)) for font in fonts))
    }
    if lacking:
        warnings.warn("the font lacks some characters of the names", stacklevel=2)
    return words.translate(lacking)
