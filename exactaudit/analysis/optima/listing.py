"""The optima with their certificates, and what each option can give at best."""

from dataclasses import dataclass

from ... import solver
from ...algebra.number import Algebraic
from ...algebra.points import compare_points
from ...algebra.roots import Root, isolated_root
from ...curve.exact_level import ExactLevel
from ...errors import CheckError
from ...model.game import Game, model_of
from ...model.options import options_of
from ...model.restriction import Restriction
from ...pickles import Reduced, saved_as
from ...progress import Progress
from ...results.solution import Solution
from ...solver.decision import Optimum
from ..arcs.plain import Place
from .ranges import optimal_ranges


@dataclass(frozen=True, repr=False)
class CertifiedRange:
    """With this option attacked, every x from `start` to `end` is optimal.

    `solution` is the certified strategy at `start`, and `last_solution` that at `end`.
    """

    solution: Solution
    last_solution: Solution

    @property
    def attacked(self) -> str | None:
        return self.solution.attacked

    @property
    def start(self) -> Algebraic:
        return self.solution.punishment

    @property
    def end(self) -> Algebraic:
        return self.last_solution.punishment

    def __repr__(self) -> str:
        x = f"{self.start:.12g}" + ("" if self.start == self.end else f" to {self.end:.12g}")
        return f"<Optimum punishment={x}, attacked={self.attacked!r}>"

    def __reduce__(self) -> Reduced:
        return saved_as("certified-range", self.solution, self.last_solution)


def certified_ranges(game: Game, progress: Progress) -> tuple[CertifiedRange, ...]:
    progress("finding every optimum")
    optimum = solver.optimum(game)
    ranges, certified = optimal_ranges(optimum), []
    for index, each in enumerate(ranges):
        progress(f"checking optimum {index + 1} of {len(ranges)}")
        first = _certified(optimum, each.first, each.target) if index else optimum.solution
        last = first if each.is_point else _certified(optimum, each.last, each.target)
        if (first.attacked, first.punishment) != (each.attacked, each.start):
            raise CheckError("the list of optima does not begin with the solver's answer")
        certified.append(CertifiedRange(first, last))
    return tuple(certified)


def _certified(optimum: Optimum, place: Place, target: int | None) -> Solution:
    """A point that the certificate already has is named as it is there."""
    for point, floor, _ in optimum.tied:
        if not compare_points(point, place.point):
            return optimum.solution_at(point, floor, target)
    point = place.point
    if isinstance(point, Root):
        rational = point.rational
        point = (
            isolated_root(point.minimal_polynomial, point.enclose) if rational is None else rational
        )
    return optimum.solution_at(point, place.floor, target)


def best_of_each_option(
    game: Game, optima: tuple[CertifiedRange, ...], progress: Progress
) -> dict[str | None, Solution | None]:
    """In tie-break order, with None for an option that is never a best response.

    The options that are not among the optima each get a solve, which must fall short of them.
    """
    model = model_of(game)
    curve, limit = ExactLevel(model), model.max_punishment
    in_reach = curve.in_reach(curve.floor_at(limit).function.level(limit))
    best: dict[int | None, Solution] = {}
    optimal = {each.attacked: each.solution for each in reversed(optima)}
    names: dict[int | None, str | None] = {None: None, **dict(enumerate(model.names))}
    for index, option in enumerate(in_reach, 1):
        progress(f"solving for option {index} of {len(in_reach)} in reach")
        solution = optimal.get(names[option.target])
        if solution is None:
            solution = solver.solve(game, Restriction(option=option))
            if solution.defender_utility >= optima[0].solution.defender_utility:
                raise CheckError("the list of optima lacks an option that is as good")
        best[option.target] = solution
    return {names[option.target]: best.get(option.target) for option in options_of(model)}
