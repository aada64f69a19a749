"""What the panels draw: a solution, the optima that tie with it, and its game's curves."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from matplotlib.axes import Axes

from ...model.game import model_of
from ...model.model import Model
from ...output.figures import LONGEST_LABEL, label
from ...results.solution import Solution
from .curves import FloatCurves, Floats


class Mark(NamedTuple):
    """A range of optimal x, which is a point if it starts where it ends."""

    option: int | None
    start: float
    end: float


@dataclass(frozen=True)
class Subject:
    solution: Solution
    optima: Sequence[Mark]

    @property
    def model(self) -> Model:
        return model_of(self.solution.game)

    @cached_property
    def attacked(self) -> int | None:
        name = self.solution.attacked
        return None if name is None else self.model.names.index(name)

    @cached_property
    def curves(self) -> FloatCurves:
        ends = {end for mark in self.optima for end in (mark.start, mark.end)}
        return FloatCurves(self.model, [float(self.solution.punishment), *ends])

    def name(self, option: int | None, longest: int = LONGEST_LABEL) -> str:
        return label(None if option is None else self.model.names[option], longest)

    @property
    def star_label(self) -> str:
        """The best under a restriction is never called the optimum."""
        restriction = self.solution.restriction
        if "punishment" in restriction:
            return "best at this $x$" if len(restriction) == 1 else "as restricted"
        return f"best for {self.name(self.attacked)}" if restriction else "optimum"


def draw_stars(axes: Axes, xs: Sequence[float], ys: Sequence[float] | Floats, name: str) -> None:
    axes.plot(
        xs,
        ys,
        "k*",
        markersize=10,
        markerfacecolor="white",
        markeredgewidth=0.8,
        zorder=5,
        clip_on=False,
        label=name,
    )


def draw_stretch(axes: Axes, xs: Floats, ys: Floats, name: str) -> None:
    """A whole range of optimal x."""
    axes.plot(xs, ys, color="0.7", lw=5, solid_capstyle="butt", zorder=1.5, label=name)


def punishment_axis(axes: Axes, limit: float) -> None:
    axes.set_xlabel("punishment $x$")
    axes.set_xlim(0, limit)


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"
