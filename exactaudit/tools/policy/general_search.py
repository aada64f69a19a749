"""The search for a policy in a general game.

It has two parts, which share the best policy so far. Integer programs go through every punishment
and every response, and so prove which policy is the best, but they finish only in small games. A
scan over the punishment and the levels proves nothing, and is quick at any size. See
docs/methods/policy-method.md.
"""

from collections.abc import Iterable, Iterator
from itertools import islice, product
from math import comb, prod

from gmpy2 import mpq, mpz

from ...algebra.number import floor_of, number
from ...algebra.points import function_at
from ...checker.limits import height
from ...curve.arcs import Arc
from ...curve.points import Point
from ...engine.best import optimal_arcs
from ...engine.general.programs import Case, Choice, Program, Programs
from ...engine.general.simplex import Simplex
from ...model.options import ResolvedAttacker, Response, cost_at
from ...results.strategy import Strategy
from .guarantee_program import GuaranteeProgram
from .incumbent import Incumbent
from .levels import AuditPlan, IntegerGame
from .needs import BITS_OF_A_STEP
from .scan import Scan, evenly_spaced
from .search import Found

# Work is counted and not timed, so that a policy is the same on every machine. The unit is one row
# of a program that is solved.
MAX_WORK = 200_000  # a few seconds; a third of it where the search cannot become complete
MOST_ROWS = 120  # of an integer program. A larger one takes too long in rationals to be of use.
MOST_RESPONSES = 2_000  # of all attackers together, for which a complete search is attempted
BRANCHINGS_FOR_A_ROW = 3  # in one integer program; its first descent takes about one
MOST_OPTIMA = 12  # from which the search starts


def general_search(optimum: Strategy, digits: int, margin: mpq, fixed: mpq | None) -> Found:
    """`optimum` is the exact one, at the `fixed` punishment if there is one."""
    scale = int(mpz(10) ** digits)
    if fixed is None:
        denominator, steps = scale, range(int(optimum.model.max_punishment * scale // 1) + 1)
    else:
        denominator, steps = int(fixed.denominator), range(fixed.numerator, fixed.numerator + 1)
    game = IntegerGame(optimum.model, scale, margin, denominator)
    arcs = list(islice(optimal_arcs(optimum), MOST_OPTIMA))
    starts = [start for arc in arcs for start in _rounded_down(arc, game)]
    best = Incumbent(optimum, margin, mpq(starts[0][0], denominator))
    scan = Scan(best, game, steps)
    for start in starts:
        scan.start_from(*start)
    programs = _IntegerPrograms(best, scale, denominator, steps)
    optima = [(step, arc.response) for arc in arcs for step in _steps_at_the_ends(arc, denominator)]
    programs.search_beside(optima)
    if programs.search_everywhere():
        return Found(best.x, best.p, complete=True)
    scan.spread()
    programs.polish()
    return Found(best.x, best.p, complete=best.is_optimal)


def _steps_at_the_ends(arc: Arc, denominator: int) -> dict[int, Point]:
    """Each end of the arc, by the step of x at or just below it."""
    return {int(floor_of(number(x), mpz(denominator))[0]): x for x in (arc.start, arc.end)}


def _rounded_down(arc: Arc, game: IntegerGame) -> Iterator[tuple[int, AuditPlan]]:
    """The optima at the arc's ends, on the grid. Rounding down keeps them feasible."""
    response = tuple(
        own if each.options else () for each, own in zip(game.attackers, arc.response, strict=True)
    )
    for step, end in _steps_at_the_ends(arc, game.denominator).items():
        units = [0] * len(game.most)
        for target, p in arc.coverage.items():
            units[target] = int(floor_of(function_at(p, end), mpz(game.scale))[0])
        yield step, AuditPlan(0, units, response)


def _outward(middle: int, steps: range) -> Iterator[int]:
    """All the steps, the nearest to the middle first."""
    yield middle
    for distance in range(1, max(middle - steps[0], steps[-1] - middle) + 1):
        yield from (step for step in (middle + distance, middle - distance) if step in steps)


def _count_of_responses(attacker: ResolvedAttacker) -> int:
    most = min(attacker.attacks, len(attacker.options))
    sizes = range(0 if attacker.may_abstain else most, most + 1)
    return sum(comb(len(attacker.options), size) for size in sizes)


class _IntegerPrograms:
    """Branch and bound over the responses and the probabilities, at one x at a time."""

    def __init__(self, best: Incumbent, scale: int, denominator: int, steps: range) -> None:
        self._denominator, self._steps = denominator, steps
        self._best, self._scale, self._programs = best, mpz(scale), Programs(best.model)
        self._work = 0
        self._weight = 1 + height([scale, best.margin]) // BITS_OF_A_STEP
        attackers = self._programs.attackers
        rows = len(self._programs.bounding_rows)
        rows += sum(len(a.options) * min(a.attacks, len(a.options)) for a in attackers)
        self._budget = MAX_WORK if rows <= MOST_ROWS else 0
        # A complete search solves at least one program for each x and each option of an attacker.
        programs = (steps[-1] - steps[0] + 1) * len(attackers[0].options)
        least = programs * len(self._programs.bounding_rows) * self._weight
        self._limit = self._budget if least < MAX_WORK else self._budget // 3
        self._finished: dict[tuple[mpq, Response], bool] = {}

    @property
    def _is_done(self) -> bool:
        return self._best.is_optimal or self._work >= self._limit

    def _count(self, simplex: Simplex, times: int = 1) -> None:
        self._work += times * len(simplex.rows) * self._weight

    def search_beside(self, optima: list[tuple[int, Response]]) -> None:
        """Try the optimal responses at their own steps of x, and at 1, 2, 4, ... steps from there.

        To break a tie, x may have to be some steps away from its optimum.
        """
        powers = range(self._steps[-1].bit_length())
        distances = [0, *(sign << power for power in powers for sign in (1, -1))]
        for distance, (step, response) in product(distances, optima):
            if step + distance in self._steps:
                x = mpq(step + distance, self._denominator)
                self._improve_at(x, [response], by_half=abs(distance) > 1)

    def search_everywhere(self) -> bool:
        """Returns whether it has shown that no policy is better than the incumbent."""
        if prod(map(_count_of_responses, self._programs.attackers)) > MOST_RESPONSES:
            return self._best.is_optimal
        for step in evenly_spaced(self._steps):
            self._settle(step)
        everywhere = _outward(int(self._best.x * self._denominator), self._steps)
        return self._best.is_optimal or all(map(self._settle, everywhere))

    def polish(self) -> None:
        """Allow a little more work, for the incumbent's own punishment and response."""
        self._limit = self._work + self._budget // 10
        self._improve_at(self._best.x, [self._best.play.best_response()])

    def _settle(self, step: int) -> bool:
        """Try each promising response. Returns whether nothing better is left at this x."""
        x = mpq(step, self._denominator)
        free = tuple(map(Choice.free, self._programs.attackers))
        promising = sorted(self._promising(free, x), reverse=True)
        self._improve_at(x, [response for _, response in promising])
        return self._best.is_optimal or (
            not self._is_done and all(self._finished[x, response] for _, response in promising)
        )

    def _promising(self, case: Case, x: mpq) -> Iterator[tuple[mpq, Response]]:
        """Each response that is worth more than the incumbent if ties go her way, and its worth."""
        if self._is_done:
            return
        program = Program(self._programs, case)
        simplex = program.solved(self._programs.utilities_at(x))
        self._count(simplex)
        if simplex.violated is not None:
            return
        if program.response is None:
            k = next(k for k, choice in enumerate(case) if choice.undecided)
            for choice in filter(None, case[k].branches(self._programs.attackers[k])):
                yield from self._promising((*case[:k], choice, *case[k + 1 :]), x)
        elif (worth := simplex.value - cost_at(self._best.model, x)) > self._best.guaranteed:
            yield worth, program.response

    def _improve_at(self, x: mpq, responses: Iterable[Response], by_half: bool = False) -> None:
        """With `by_half`, look only for a policy that halves the incumbent's loss.

        As a rule the first linear program shows that there is none, so that this costs little.
        """
        best = self._best
        for response in responses:
            if (x, response) not in self._finished and not self._is_done:
                aim = (best.guaranteed + best.ceiling) / 2 if by_half else best.guaranteed
                is_finished = self._branch_and_bound(x, response, aim)
                if not by_half:
                    self._finished[x, response] = is_finished

    def _branch_and_bound(self, x: mpq, response: Response, aim: mpq) -> bool:
        """Look for a guarantee above the aim, depth first. Returns whether the search finished."""
        best = self._best
        program = GuaranteeProgram(self._programs, response, x, self._scale, best.margin)
        waiting, cost = program.solved([program.root]), cost_at(best.model, x)
        self._count(program.root)
        branchings = BRANCHINGS_FOR_A_ROW * len(program.root.rows)
        while waiting and branchings and not self._is_done:
            simplex = waiting.pop()
            if simplex.value - cost <= max(best.guaranteed, aim):
                continue
            if rows := program.alternatives(simplex):
                waiting += program.solved(map(simplex.with_row, rows))
                self._count(simplex, times=len(rows))
                branchings -= 1
            else:
                best.offer(x, program.coverage(simplex))
        return not waiting
