"""The optimum of any game by the general method, accepted by the checker."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property, cmp_to_key
from itertools import islice

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...algebra.points import compare_points
from ...algebra.roots import Root
from ...checker.errors import MalformedError, RejectedError, TooLargeError
from ...curve.arcs import Arc
from ...curve.points import Point
from ...errors import CheckError, InputError, NeverAttackedError
from ...memory import without_collection
from ...model.limits import MAX_GENERAL_OPTIONS, MAX_GENERAL_TARGETS, MAX_LISTED_OPTIMA
from ...model.model import Model
from ...model.options import Response
from ...model.restriction import UNRESTRICTED, Restriction, fixed_responses
from ...progress import Progress, checked_progress
from ...results.assembly import checked_play
from ...results.strategy import Strategy
from .certificate import certificate_of
from .pieces import arc_at, joined, pieces_of
from .programs import Case, Choice, Program, Programs
from .search import Search
from .symmetry import Symmetry

FIRST_BITS = 96
ATTEMPTS = 6  # each with four times the bits


class GeneralOptimum:
    """All the best plays that meet a restriction."""

    def __init__(
        self,
        model: Model,
        restriction: Restriction = UNRESTRICTED,
        progress: Progress | None = None,
    ) -> None:
        x = restriction.punishment
        self._model, self._restriction = model, restriction
        self._progress = checked_progress(progress)
        programs, case = programs_within_limits(model, restriction)
        cell = (mpq(0), model.max_punishment) if x is None else (x, x)
        self._search = Search(programs, case, cell, self._progress)
        arcs = self._search.arcs()
        if not arcs:
            _confirm_impossible(Program(programs, case), cell)
            when = "under any punishment" if x is None else "at this punishment"
            key = "responses" if restriction.option is None else "attacked"
            raise NeverAttackedError(
                f"{key}: that is never a best response {when}: however the audits are placed, "
                "an attacker can get more by another choice"
            )
        # Each interval is monotone and has its ends among the points, so the points decide.
        points = [(arc, arc.utility_at(arc.start)) for arc in arcs if arc.is_point]
        self._value: Algebraic = max(value for _, value in points)
        best = [arc for arc, value in points if value == self._value]
        flat = [arc for arc in arcs if not arc.is_point and arc.utility.stationary().is_zero()]
        self._best = best + [arc for arc in flat if arc.utility_at(arc.start) == self._value]

    @cached_property
    def arcs(self) -> "OptimalArcs":
        """Just where each response is optimal, as points and stretches. The first has the least x.

        A stretch is in several arcs if its coverage has several formulas.
        """
        by_response: dict[Response, list[Arc]] = {}
        for arc in self._best:
            by_response.setdefault(arc.response, []).append(arc)
        found = [arc for own in by_response.values() for arc in joined(own)]
        return OptimalArcs(sorted(found, key=cmp_to_key(_earlier)), self._search.symmetry)

    @cached_property
    def strategy(self) -> Strategy:
        """With the least x, and there the first response."""
        first = next(iter(self.arcs))
        return replace(self.strategy_at(first.start, first.response), _optimal_arcs=self.arcs)

    @without_collection()
    def strategy_at(self, point: Point, response: Response) -> Strategy:
        """For a point on one of the `arcs`, with its response."""
        arc = next(arc for arc in self.arcs if arc.response == response and arc.holds(point))
        roots = (each.start for each in self._best if isinstance(each.start, Root))
        has_tie = isinstance(point, Root) and any(compare_points(point, x) for x in roots)
        shared = self._value.minimal_polynomial if has_tie else None
        self._progress("checking the certificate")
        for attempt in range(ATTEMPTS):
            bits = FIRST_BITS * 4**attempt
            certificate = certificate_of(self._search, arc_at(arc, point), shared, bits)
            try:
                return checked_play(self._model, response, self._restriction, certificate)
            except TooLargeError as error:
                raise CheckError(f"no verdict, as the proof is too large: {error}") from error
            except (MalformedError, RejectedError) as error:
                fault = error
        raise CheckError(f"the checker accepts no solution: {fault}")


class OptimalArcs(Iterable[Arc]):
    """The arcs that were found, each followed by its images under the game's symmetry.

    Equal targets can make very many images, so each is made only when it is reached.
    """

    def __init__(self, found: list[Arc], symmetry: Symmetry) -> None:
        self._found, self._symmetry = found, symmetry

    def __iter__(self) -> Iterator[Arc]:
        images = (image for arc in self._found for image in self._symmetry.images(arc))
        yield from islice(images, MAX_LISTED_OPTIMA)
        if next(images, None):
            raise CheckError(f"more than {MAX_LISTED_OPTIMA:,} optima tie, too many to list")


def _confirm_impossible(program: Program, cell: tuple[mpq, mpq]) -> None:
    """No checker sees a search that finds no play, so its bounds in floats must not settle this.

    The attackers who are left free always have a best response, so only the fixed ones count.
    """
    program.has_goal = False
    if any(piece.arc for piece in pieces_of(program, *cell)):
        raise CheckError("the search found no play, though exact arithmetic finds one")


def _earlier(first: Arc, second: Arc) -> int:
    by_response = (first.response > second.response) - (first.response < second.response)
    return compare_points(first.start, second.start) or by_response


def programs_within_limits(model: Model, restriction: Restriction) -> tuple[Programs, Case]:
    """With the case that the restriction leaves. A game that is too large is refused at once."""
    listed = [attacker.targets for attacker in model.attackers] or [None]
    options = sum(len(model.names if targets is None else targets) for targets in listed)
    for count, limit, what in (
        (len(model.names), MAX_GENERAL_TARGETS, "targets"),
        (options, MAX_GENERAL_OPTIONS, "pairs of an attacker and a target that is open to him"),
    ):
        if count > limit:
            raise InputError(
                f"the game is past a limit of the general method: it takes at most {limit:,} "
                f"{what}, and this game has {count:,}"
            )
    programs, fixed = Programs(model), fixed_responses(restriction)
    return programs, tuple(
        Choice.fixed(attacker, fixed[k]) if k in fixed else Choice.free(attacker)
        for k, attacker in enumerate(programs.attackers)
    )
