"""Regimes: the stretches of a parameter on which the optimum has one form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from ...algebra.number import Algebraic
from ...engine.parametric.statics import Illegal, Trend
from ...model.quantities import Quantity
from ...model.responses import Responses
from ...pickles import Reduced, saved_as
from ..game import Game
from ..solve.solution import Solution
from .courses import PathPoint, RegimeCourse, saved_course
from .formulas import Formulas


class TiedResponse(NamedTuple):
    """For the parameter from `start` to `end`, these `responses` are optimal too.

    Unless they have the `same_punishment`, they are so at a larger x.
    """

    start: Algebraic
    end: Algebraic | None
    responses: Responses
    same_punishment: bool = True


@dataclass(frozen=True, repr=False)
class Regime:
    """The optimum for the parameter from `start` to `end`. The cost's last regime has no end.

    `holds_start` and `holds_end` say whether the ends belong to it. `punishment` is None where x
    moves, which it does continuously from `punishment_at_start` to `punishment_at_end`.
    `follows_jump` says that x jumps at `start`. `also_optimal` lists what ties with the
    `responses`. `example` is what `solve` gives at a value inside, so under a tie it may have
    another response.

    In the cost's sweep of a basic game, the attacker is held to the floor of `limit` over the
    targets `limited`.
    """

    start: Algebraic
    end: Algebraic | None
    holds_start: bool
    holds_end: bool
    responses: Responses
    also_optimal: tuple[TiedResponse, ...]
    audited: tuple[str, ...]
    punishment: Algebraic | None
    punishment_at_start: Algebraic
    punishment_at_end: Algebraic
    utility_at_start: Algebraic
    utility_at_end: Algebraic
    follows_jump: bool
    example: Solution
    _course: RegimeCourse = field(compare=False)
    limit: str | None = None
    limited: tuple[str, ...] = ()

    @property
    def attacked(self) -> str | None:
        if not self.example.model.has_one_attack:
            return self.example.attacked  # which refuses, and points to `responses`
        return next(iter(*self.responses.values()), None)

    @property
    def tied(self) -> bool:
        """Whether another response is optimal too."""
        return bool(other_responses(self))

    @property
    def formulas(self) -> Formulas:
        """In SymPy: the `equation` of x, the `punishment`, and so on."""
        return Formulas(self._course, self.audited, self.start, self.end, self.punishment)

    def path(self, steps: int) -> list[PathPoint]:
        """Points (parameter, x, utility) from start to end, for a plot. With no end, just one."""
        first = float(self.start), float(self.punishment_at_start), float(self.utility_at_start)
        if self.end is None:
            return [first]
        last = float(self.end), float(self.punishment_at_end), float(self.utility_at_end)
        return [first, *self._course.inner_path(first, last, steps), last]

    def __repr__(self) -> str:
        extent = f"from {self.start:.6g}" + ("" if self.end is None else f" to {self.end:.6g}")
        x = "x moves" if self.punishment is None else f"x = {self.punishment:.6g}"
        key = "attacked" if self.example.model.has_one_attack else "responses"
        response = f"{key}={getattr(self, key)!r}{' (tie)' * self.tied}"
        audited = f"{len(self.audited)} audited"
        return f"<Regime {self._course.symbol} {extent}: {x}, {response}, {audited}>"

    def __reduce__(self) -> Reduced:
        saved = {each.name: getattr(self, each.name) for each in fields(self)}
        saved["also_optimal"] = list(map(tuple, self.also_optimal))
        saved["course"] = saved.pop("_course").saved()
        return saved_as("regime-with-course", saved)


def saved_regime(saved: Mapping[str, Any]) -> Regime:
    parts = dict(saved)
    parts["also_optimal"] = tuple(map(TiedResponse._make, parts["also_optimal"]))
    return Regime(_course=saved_course(parts.pop("course")), **parts)


def course_of(regime: Regime) -> RegimeCourse:
    return regime._course


def other_responses(regime: Regime) -> list[Responses]:
    return [tie.responses for tie in regime.also_optimal if tie.responses != regime.responses]


def is_one_value(stretch: Regime | Illegal | Trend) -> bool:
    return stretch.end is not None and stretch.start == stretch.end


class SolvedRange(NamedTuple):
    """All that the forms of an exact sweep are made from. `solves` guarded the regimes."""

    game: Game
    quantity: Quantity
    regimes: Sequence[Regime]
    illegal: Sequence[Illegal]
    trends: Mapping[str, Sequence[Trend]]
    solves: int

    @property
    def covers_all_costs(self) -> bool:
        return self.regimes[-1].end is None

    @property
    def stretches(self) -> list[Regime | Illegal]:
        """In their order. A regime of one value comes before what begins at that value."""
        stretches: list[Regime | Illegal] = [*self.regimes, *self.illegal]
        if self.illegal:
            stretches.sort(key=lambda each: (each.start, not each.holds_start))
        return stretches
