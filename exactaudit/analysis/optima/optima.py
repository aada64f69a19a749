"""`optima`: every optimum of a game, and each option's own best."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

from ...algebra.number import Algebraic
from ...model.game import Game
from ...output.answer import Answer
from ...output.blocks import Block
from ...output.layout import Layout
from ...output.sheets import Sheet
from ...progress import Progress, checked_progress
from ...results.solution import Solution
from .listing import CertifiedRange, best_of_each_option, certified_ranges
from .report import optima_json, optima_report, optima_sheet


@dataclass(frozen=True, repr=False)
class Optima(Answer):
    """Every optimal pair of a punishment and an attacked option. Get one from `optima`.

    It is a sequence of its `ranges`, by least x, then abstention, then input order. Each has
    `attacked`, the punishments `start` and `end`, and a certified `solution` and `last_solution`.
    """

    __module__ = "exactaudit"

    game: Game
    ranges: tuple[CertifiedRange, ...]
    _options: dict[str | None, Solution | None] = field(compare=False)

    @property
    def defender_utility(self) -> Algebraic:
        return self.ranges[0].solution.defender_utility

    @property
    def is_unique(self) -> bool:
        """Whether there is just one optimal x, and one attacked option for it."""
        return len(self.ranges) == 1 and self.ranges[0].start == self.ranges[0].end

    @property
    def options(self) -> Mapping[str | None, Solution | None]:
        """The best strategy under which each target is attacked, or None if there is none.

        The key None is abstention. It is empty after `optima(game, options=False)`.
        """
        return MappingProxyType(self._options)

    def _report(self, layout: Layout) -> list[Block]:
        return optima_report(self.ranges, self._options, layout)

    def _sheet(self) -> Sheet:
        return optima_sheet(self.ranges)

    def _json(self, layout: Layout) -> str:
        return optima_json(self.ranges, self._options, layout)

    def __len__(self) -> int:
        return len(self.ranges)

    def __iter__(self) -> Iterator[CertifiedRange]:
        return iter(self.ranges)

    def __getitem__(self, index: int) -> CertifiedRange:
        return self.ranges[index]

    def __repr__(self) -> str:
        return f"<Optima ranges={len(self)}, defender_utility={self.defender_utility:.12g}>"


def optima(game: Game, *, options: bool = True, progress: Progress | None = None) -> Optima:
    """Every optimum, each accepted by the checker. That there is no other is decided exactly.

    With `options`, each target's own best is found too, by a solve for each target in reach.
    `progress`, such as `print`, is called with a line of text at each stage.
    """
    report = checked_progress(progress)
    ranges = certified_ranges(game, report)
    return Optima(game, ranges, best_of_each_option(game, ranges, report) if options else {})
