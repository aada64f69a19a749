"""A policy for a general game: an integer program at each of a few punishments.

With x and everyone's best response fixed, the guarantee is linear in p, once it is settled for
each rival response whether it is *deterred* (more than the margin below his best) or *counted*
(her guaranteed gain from him is at most what it gives her). Branch and bound settles that, and
makes each p a multiple of the last place, only where the program's optimum calls for it.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import cast

from gmpy2 import lcm, mpq, mpz

from ...algebra.number import floor_of, number
from ...checker.limits import height
from ...curve.arcs import Arc
from ...engine.general.programs import Case, Choice, Preference, Program, Programs
from ...engine.general.simplex import CONSTANT, Form, Simplex, add_multiple, bounding_rows, value_of
from ...model.options import Response, cost_at
from ..game import model_of
from ..play import ONE, ZERO, Play, ends_of, her_gain, targets_of
from ..solve.solution import Solution
from .needs import BITS_OF_A_STEP
from .search import Found

# Work is counted, not timed, so that a policy is the same on every machine. One is a row of a
# program that is solved.
MAX_WORK = 200_000  # a few seconds
BRANCHINGS_FOR_A_ROW = 3  # in one integer program; its first descent takes about one
SCANNED = 8  # equal steps of x at which every response is tried


def general_search(
    optimum: Solution, optimal: Sequence[Arc], digits: int, margin: mpq, fixed: mpq | None
) -> Found:
    """`optimal` says where each response attains the `optimum`."""
    scale = mpz(10) ** digits
    starts = [
        (floor_of(number(end), scale)[0], arc.response)
        for arc in optimal
        for end in (arc.start, arc.end)
    ]
    first = mpq(starts[0][0], scale) if fixed is None else fixed
    best = _Incumbent(optimum, scale, margin, first)
    if fixed is not None:
        best.improve_at(fixed, [response for _, response in starts])
        return best.found(complete=best.settle(fixed))
    last = model_of(optimum.game).max_punishment * scale // 1
    _beside_the_optimum(best, list(dict.fromkeys(starts)), scale, last)
    scanned = dict.fromkeys(last * step // SCANNED for step in range(SCANNED + 1))
    for units in scanned:
        best.settle(mpq(units, scale))
    _climb(best, scale, last)
    everywhere = (mpq(units, scale) for units in _outward(best.x * scale // 1, last))
    return best.found(complete=best.is_optimal or all(map(best.settle, everywhere)))


def _beside_the_optimum(
    best: "_Incumbent", starts: list[tuple[mpz, Response]], scale: mpz, last: mpz
) -> None:
    for units, response in starts:
        best.improve_at(mpq(units, scale), [response])
    # To break a tie, x may have to be some units away from its optimum.
    for power, (units, response), sign in product(range(last.bit_length()), starts, (1, -1)):
        if 0 <= (moved := units + sign * 2**power) <= last and not best.is_done:
            best.improve_at(mpq(moved, scale), [response], much=power > 0)


def _climb(best: "_Incumbent", scale: mpz, last: mpz) -> None:
    """With the best response so far, in ever smaller steps of x."""
    step = last // SCANNED
    while (step := step // 2) and not best.is_done:
        for x in (best.x - mpq(step, scale), best.x + mpq(step, scale)):
            if 0 <= x * scale <= last:
                best.improve_at(x, [best.response])


def _outward(middle: mpz, last: mpz) -> Iterator[mpz]:
    """All from 0 to `last`, the nearest to the middle first."""
    yield middle
    for distance in range(1, max(middle, last - middle) + 1):
        yield from (units for units in (middle + distance, middle - distance) if 0 <= units <= last)


class _Incumbent:
    """The best strategy so far. It starts as one with no audits."""

    def __init__(self, optimum: Solution, scale: mpz, margin: mpq, x: mpq) -> None:
        self._model, self._scale, self._margin = model_of(optimum.game), scale, margin
        self._programs = Programs(self._model)
        self._ceiling = ends_of(optimum.defender_utility)[1]
        self._work = 0
        self._weight = 1 + height([scale, margin]) // BITS_OF_A_STEP
        self._finished: dict[tuple[mpq, Response], bool] = {}
        self._take(x, {})

    @property
    def is_optimal(self) -> bool:
        return self._guaranteed >= self._ceiling

    @property
    def is_done(self) -> bool:
        return self.is_optimal or self._work * self._weight > MAX_WORK

    def found(self, complete: bool) -> Found:
        return Found(self.x, self._p, complete)

    def settle(self, x: mpq) -> bool:
        """Try every response. Returns whether nothing better is left at this x."""
        free = tuple(map(Choice.free, self._programs.attackers))
        promising = sorted(self._promising(free, x), reverse=True)
        self.improve_at(x, [response for _, response in promising])
        return self.is_optimal or (
            not self.is_done and all(self._finished[x, response] for _, response in promising)
        )

    def _promising(self, case: Case, x: mpq) -> Iterator[tuple[mpq, Response]]:
        """Each response that is worth more than the incumbent if ties go her way, and its worth."""
        if self.is_done:
            return
        program = Program(self._programs, case)
        simplex = program.solved(self._programs.utilities_at(x))
        self._work += len(simplex.rows)
        if simplex.violated is not None:
            return
        if program.response is None:
            k = next(k for k, choice in enumerate(case) if choice.undecided)
            for choice in filter(None, case[k].branches(self._programs.attackers[k])):
                yield from self._promising((*case[:k], choice, *case[k + 1 :]), x)
        elif (worth := simplex.value - cost_at(self._model, x)) > self._guaranteed:
            yield worth, program.response

    def improve_at(self, x: mpq, responses: Iterable[Response], much: bool = False) -> None:
        """By `much` is by half the loss, which one program mostly rules out."""
        for response in responses:
            if (x, response) not in self._finished and not self.is_done:
                aim = (self._guaranteed + self._ceiling) / 2 if much else None
                finished = self._branch_and_bound(x, response, aim)
                if aim is None:
                    self._finished[x, response] = finished

    def _branch_and_bound(self, x: mpq, response: Response, aim: mpq | None) -> bool:
        """Depth first, and the more promising branch first. Returns whether it finished."""
        program = _GuaranteeProgram(self._programs, response, x, self._scale, self._margin)
        waiting, cost = program.solved([program.root]), cost_at(self._model, x)
        self._work += len(program.root.rows)
        branchings = BRANCHINGS_FOR_A_ROW * len(program.root.rows)
        while waiting and branchings:
            simplex = waiting.pop()
            if simplex.value - cost <= max(self._guaranteed, aim or self._guaranteed):
                continue
            if rows := program.alternatives(simplex):
                waiting += program.solved(map(simplex.with_row, rows))
                self._work += len(rows) * len(simplex.rows)
                branchings -= 1
            else:
                self._take(x, program.coverage(simplex))
        return not waiting

    def _take(self, x: mpq, p: dict[int, mpq]) -> None:
        play = Play(self._model, x, p, self._programs.attackers)
        self.x, self._p, self.response = x, p, play.best_response()
        self._guaranteed = cast(mpq, play.utility(play.worst_response(self._margin)))


class _GuaranteeProgram:
    """The program of a response, with one more variable for each attacker: her guaranteed gain.

    Variables lie between 0 and 1, so each gain is measured as a share of the range of all gains.
    """

    def __init__(
        self, programs: Programs, response: Response, x: mpq, scale: mpz, margin: mpq
    ) -> None:
        self._programs, self._response = programs, response
        self._x, self._scale, self._margin = x, scale, margin
        self._utilities = programs.utilities_at(x)
        goal, self._guaranteed_gains = dict(self._utilities.audit_costs), list[Form]()
        for k, attacker in enumerate(programs.attackers):
            reach = ONE + sum(abs(c) for f in self._utilities.gains[k].values() for c in f.values())
            self._guaranteed_gains.append({CONSTANT: -reach, programs.targets + k: 2 * reach})
            if attacker.weight:
                add_multiple(goal, attacker.weight, self._guaranteed_gains[k])
        variables = programs.targets + len(response)
        rows = Program(programs, programs.fixed(response)).simplex(self._utilities).rows
        rows[: len(programs.bounding_rows)] = bounding_rows(variables)
        rows += [self._counted(k, targets) for k, targets in enumerate(response)]
        self.root = Simplex(variables, rows, goal)

    def coverage(self, simplex: Simplex) -> dict[int, mpq]:
        return {t: p for t, p in simplex.coverage().items() if t < self._programs.targets}

    def solved(self, simplices: Iterable[Simplex]) -> list[Simplex]:
        """Those that are possible, with the best last."""
        return sorted(filter(self._solve, simplices), key=lambda simplex: simplex.value)

    def _solve(self, simplex: Simplex) -> bool:
        programs = self._programs
        while True:
            simplex.optimise()
            if simplex.violated is not None or not programs.model.auditors:
                return simplex.violated is None
            if (broken := programs.coverage.violated(self.coverage(simplex))) is None:
                return True
            if broken not in programs.inequalities:
                programs.add(broken)
            simplex.rows.append(programs.limit_rows[programs.inequalities.index(broken)])

    def alternatives(self, simplex: Simplex) -> list[Form]:
        """Two rows that this optimum breaks, and of which every policy meets one.

        There are none if it is a policy itself, and guarantees the program's value.
        """
        p = self.coverage(simplex)
        if (rival := self._harmful_rival(p, simplex.values())) is not None:
            return [self._counted(*rival), self._deterred(*rival)]
        attacked = set().union(*self._response)  # these come last, as they pay for the others
        for target in sorted(p, key=attacked.__contains__):
            if (units := p[target] * self._scale).denominator != 1:
                below, above = (mpq(units // 1 + step, self._scale) for step in (0, 1))
                return [{CONSTANT: below, target: -ONE}, {CONSTANT: -above, target: ONE}]
        return []

    def _harmful_rival(self, p: dict[int, mpq], values: Form) -> tuple[int, tuple[int, ...]] | None:
        """An attacker, and a response within the margin that gives her less than is reckoned."""
        play = Play(self._programs.model, self._x, p, self._programs.attackers)
        for k, menu in enumerate(play.menus):
            reckoned, worst = value_of(self._guaranteed_gains[k], values), menu.worst(self._margin)
            if her_gain(worst) < reckoned:
                # One exchange is within the margin too, and to deter that deters many responses.
                own, other = set(self._response[k]), set(targets_of(worst))
                exchanges = [
                    tuple(sorted(own - {dropped} | {added}))
                    for dropped, added in product(sorted(own - other), sorted(other - own))
                ]
                harmful = (each for each in exchanges if her_gain(menu.taken(each)) < reckoned)
                return k, next(harmful, targets_of(worst))
        return None

    def _counted(self, k: int, rival: tuple[int, ...]) -> Form:
        row: Form = {}
        add_multiple(row, -ONE, self._guaranteed_gains[k])
        for target in rival:
            add_multiple(row, ONE, self._utilities.gains[k][target])
        return row

    def _deterred(self, k: int, rival: tuple[int, ...]) -> Form:
        """His lead exceeds the margin. With p on the grid, it then does so by a least step."""
        row: Form = {CONSTANT: -self._margin}
        for sign, targets in ((ONE, self._response[k]), (-ONE, rival)):
            for target in targets:
                add_multiple(row, sign, self._utilities.row(Preference(k, target, None)))
        step = ONE / (self._scale * lcm(mpz(1), *(term.denominator for term in row.values())))
        return row | {CONSTANT: row.get(CONSTANT, ZERO) - step}
