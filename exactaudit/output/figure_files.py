"""The files that a figure can be saved as: an image, TeX, or the points of its curves."""

import os
import shutil
from collections.abc import Iterator
from itertools import groupby
from math import isnan
from typing import TYPE_CHECKING

from ..errors import InputError, shown
from .figures import saved_bytes
from .files import FilePath, check_output, write_whole
from .layout import listed
from .sheets import csv_cell, csv_line
from .tex_definitions import definitions

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

IMAGES = ("pdf", "svg", "png", "pgf")
KINDS = (*IMAGES, "csv")
Points = list[tuple[float, float]]


def file_kind(path: FilePath) -> str:
    kind = os.path.splitext(path)[1][1:].lower()
    if kind not in KINDS:
        suffixes = listed([f".{each}" for each in KINDS], "or")
        raise InputError(f"{shown(str(path), 200)}: the name must end in {suffixes}")
    return kind


def check_figure_path(path: FilePath) -> None:
    """Refuse a bad path before any work is done."""
    check_output(path)
    file_kind(path)


def rendered(figure: "Figure", kind: str) -> bytes:
    if kind == "csv":
        return _curves_csv(figure).encode()
    return _pgf(figure) if kind == "pgf" else saved_bytes(figure, kind)


def save_figure(figure: "Figure", path: FilePath) -> None:
    """Whole or not at all, in the format that the suffix names."""
    write_whole(path, rendered(figure, file_kind(path)))


def _pgf(figure: "Figure") -> bytes:
    from matplotlib.backends.backend_pgf import LatexError

    if not shutil.which("pdflatex"):
        raise InputError("a .pgf figure needs pdflatex, which measures its texts; write a .pdf")
    try:
        source = saved_bytes(figure, "pgf").decode()
    except (LatexError, RuntimeError, ValueError) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(f"pdflatex could not measure the figure's texts: {cause}") from error
    return source.replace("\\begingroup%\n", f"\\begingroup%\n{definitions(source)}", 1).encode()


def _curves_csv(figure: "Figure") -> str:
    """A row for each point. The column `curve` numbers each unbroken line and each set of marks."""
    curves = [(axes.get_ylabel(), *each) for axes in figure.axes for each in _curves(axes)]
    if not curves:
        raise InputError("this figure has no curves; the answer's own CSV holds its numbers")
    rows = (
        f"{csv_cell(panel)},{number},{csv_cell(name)},{x:.12g},{y:.12g}\n"
        for number, (panel, name, points) in enumerate(curves, 1)
        for x, y in points
    )
    return csv_line(["panel", "curve", "label", "x", "y"]) + "".join(rows)


def _curves(axes: "Axes") -> Iterator[tuple[str, Points]]:
    """The label and the points of each unbroken line that shows data.

    Matplotlib labels a line "_child..." if we gave it no label; such a line is only decoration.
    Any other label that begins with _ is one of ours that is kept out of the legend.
    """
    for line in axes.lines:
        name = str(line.get_label())
        if name.startswith("_child") or not line.get_transform().contains_branch(axes.transData):
            continue
        points = [(float(x), float(y)) for x, y in zip(*line.get_data(), strict=True)]  # type: ignore[arg-type, unused-ignore]
        for is_gap, run in groupby(points, key=lambda point: isnan(point[1])):
            if not is_gap:
                yield name.removeprefix("_").lstrip().replace(r"\$", "$"), list(run)
