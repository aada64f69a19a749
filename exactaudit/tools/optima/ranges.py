"""The certified ends of each range of optima, and whether other coverages do as well."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import overload

from ...algebra.number import Algebraic
from ...engine.arcs import all_optima
from ...engine.arcs.ranges import joined_ranges
from ...errors import CheckError
from ...model.model import Model
from ...model.responses import attacked_targets
from ...output.layout import MOST_ROWS
from ...pickles import Reduced, saved_as
from ...progress import Progress
from ..game import Game, model_of
from ..responses import has_response, response_repr
from ..solve.solution import Solution, solution_of


@dataclass(frozen=True, repr=False)
class CertifiedRange:
    """With this response, every x from `start` to `end` is optimal.

    `solution` is the certified strategy at `start`, and `last_solution` that at `end`.
    """

    solution: Solution
    last_solution: Solution

    @property
    def attacked(self) -> str | None:
        return self.solution.attacked

    @property
    def responses(self) -> Mapping[str, tuple[str, ...]]:
        return self.solution.responses

    @property
    def start(self) -> Algebraic:
        return self.solution.punishment

    @property
    def end(self) -> Algebraic:
        return self.last_solution.punishment

    @property
    def is_point(self) -> bool:
        return self.solution is self.last_solution or self.start == self.end

    def __repr__(self) -> str:
        x = f"{self.start:.12g}" + ("" if self.is_point else f" to {self.end:.12g}")
        return f"<Optimum punishment={x}, {response_repr(self.solution)}>"

    def __reduce__(self) -> Reduced:
        return saved_as("certified-range", self.solution, self.last_solution)


class RangesOnDemand(Sequence[CertifiedRange]):
    """Each is certified when it is first read. It compares and pickles as the tuple of all."""

    def __init__(self, game: Game, progress: Progress) -> None:
        progress("finding every optimum")
        self._game, self._optima = game, all_optima(model_of(game), progress)
        self._found = joined_ranges(self._optima.stretches)
        self.certified = cache(self._certify)

    def __len__(self) -> int:
        return len(self._found)

    @overload
    def __getitem__(self, index: int) -> CertifiedRange: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[CertifiedRange, ...]: ...
    def __getitem__(self, index: int | slice) -> CertifiedRange | tuple[CertifiedRange, ...]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return tuple(map(self.certified, chosen))
        return self.certified(chosen)

    def _certify(self, index: int) -> CertifiedRange:
        each, (strategy, _, certified_at) = self._found[index], self._optima
        first = certified_at(each.first, each.first.start) if index else strategy
        last = first if each.is_point else certified_at(each.last, each.last.end)
        if not has_response(first, each.response) or first.punishment != each.start:
            raise CheckError("the list of optima does not begin with the solver's answer")
        solution = solution_of(first, self._game)
        last_solution = solution if each.is_point else solution_of(last, self._game)
        return CertifiedRange(solution, last_solution)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, tuple | RangesOnDemand) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> Reduced:
        return tuple, (tuple(self),)


def certified_ranges(game: Game, progress: Progress) -> Sequence[CertifiedRange]:
    """With several attackers or attacks, ties multiply. Then all but a table's worth may wait."""
    ranges = RangesOnDemand(game, progress)
    at_once = len(ranges) if model_of(game).has_one_attack else min(MOST_ROWS, len(ranges))
    for index in range(at_once):
        progress(f"checking optimum {index + 1} of {len(ranges)}")
        ranges.certified(index)
    return ranges if at_once < len(ranges) else tuple(ranges)


def count_of_intervals(ranges: Sequence[CertifiedRange]) -> int:
    found = ranges._found if isinstance(ranges, RangesOnDemand) else ranges
    return sum(not each.is_point for each in found)


def may_be_audited_more(solution: Solution) -> str | None:
    """A target that is not attacked, and for which some free auditing is plainly left over.

    A higher p only makes it less tempting, so nothing else changes. With auditors there may be
    such a target though none is found.
    """
    model = model_of(solution.game)
    attacked = attacked_targets(solution.responses)
    for target in _within_capacity(model, solution):
        name = model.names[target]
        if name in attacked or model.audit_cost(target):
            continue
        is_affordable = model.budget is None or not model.effort(target) or solution.unspent
        if is_affordable and solution.probabilities[name] < 1:
            return name
    return None


def _within_capacity(model: Model, solution: Solution) -> Iterator[int]:
    if not model.auditors:
        if model.resources is None or solution.idle:
            yield from range(len(model.names))
    elif all(len(tasks) == 1 for auditor in model.auditors for tasks in auditor.schedules):
        for auditor in model.auditors:
            if sum(solution.assignment.get(auditor.name, {}).values()) < auditor.copies:
                yield from (target for (target,) in auditor.schedules)


def may_be_audited_less(solution: Solution) -> str | None:
    """In a basic game: the attacked target, if its audits bring the defender nothing."""
    model = model_of(solution.game)
    name = None if model.is_general else solution.attacked
    if name is None or model.payoffs[model.names.index(name)].delta_D:
        return None
    return name if solution.probabilities[name] else None


def is_only_coverage(solution: Solution) -> bool:
    """Whether it is known to be, once neither of the above has found a target.

    In a basic game the attacked target's p is then fixed, and so is the attacker's level. No other
    p can fall, as each is the least that holds him to that level, and without auditors none can
    rise. For any other game the checker may know.
    """
    model = model_of(solution.game)
    return not (model.auditors or model.is_general) or "unique_strategy" in solution.established
