"""`optima`: every optimum of a game, and each option's own best."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ...algebra.number import Algebraic
from ...curve.coverage import sharing_programs
from ...output.answer import Answer
from ...output.blocks import Block
from ...output.layout import Layout
from ...output.sheets import Sheet
from ...progress import Progress, checked_progress
from ..game import Game, without_parameters
from ..solve.solution import Solution
from .options import Known, OptionBests, best_few
from .ranges import CertifiedRange, certified_ranges
from .report import optima_json, optima_report, optima_sheet


@dataclass(frozen=True, repr=False)
class Optima(Answer):
    """Every optimal pair of a punishment and a response. Get one from `optima`.

    It is a sequence of its `ranges`, by least x, then abstention, then input order. Each has
    `responses` and `attacked` as a solution has, the punishments `start` and `end`, and a
    certified `solution` and `last_solution`.
    """

    __module__ = "exactaudit"

    game: Game
    ranges: Sequence[CertifiedRange]
    _options: Known = field(compare=False)

    @property
    def defender_utility(self) -> Algebraic:
        return self.ranges[0].solution.defender_utility

    @property
    def is_unique(self) -> bool:
        """Whether there is just one optimal x, and one response for it."""
        return len(self.ranges) == 1 and self.ranges[0].is_point

    @property
    def options(self) -> Mapping[str | None, Solution | None]:
        """The best strategy under which each target is attacked, or None if there is none.

        The key None is abstention. All but the twelve best are solved when they are first read.
        It is empty with several attackers or attacks, and after `optima(game, options=False)`.
        """
        return OptionBests(self.game, self._options)

    def _report(self, layout: Layout) -> list[Block]:
        return optima_report(self.ranges, OptionBests(self.game, self._options), layout)

    def _sheet(self) -> Sheet:
        return optima_sheet(self.ranges)

    def _json(self, layout: Layout) -> str:
        return optima_json(self.ranges, self.options, layout)

    def __len__(self) -> int:
        return len(self.ranges)

    def __iter__(self) -> Iterator[CertifiedRange]:
        return iter(self.ranges)

    def __getitem__(self, index: int) -> CertifiedRange:
        return self.ranges[index]

    def __repr__(self) -> str:
        return f"<Optima ranges={len(self)}, defender_utility={self.defender_utility:.12g}>"


@sharing_programs()
def optima(game: Game, *, options: bool = True, progress: Progress | None = None) -> Optima:
    """Every optimal punishment with its response, decided exactly. The checker accepts each.

    With several attackers or attacks, all but the first twelve are checked when they are read.
    With `options`, each target's own best is found too, by a solve for each that is asked for.
    `progress`, such as `print`, is called with a line of text at each stage.
    """
    report = checked_progress(progress)
    ranges = certified_ranges(game, report)
    return Optima(
        without_parameters(game), ranges, best_few(game, ranges, report) if options else {}
    )
