"""`solve --method paper`: the exact variant, with a certificate made of its own candidates."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from gmpy2 import mpq

from ..algebra.number import enclosure, number
from ..algebra.roots import Root
from ..checker.errors import MalformedError, RejectedError
from ..curve.envelope import Floors
from ..curve.floors import Floor
from ..curve.points import Point
from ..errors import CheckError
from ..model.game import Game, model_of
from ..model.model import Model
from ..model.options import option_of
from ..model.rationals import magnitude
from ..model.restriction import UNRESTRICTED
from ..results.assembly import checked_solution
from ..results.floor_references import named_floor
from ..results.proof import Commitment, Cover, Proof, Step
from ..results.solution import Solution
from .algorithms import Answer, answer_of, best, solve_each
from .problems import Problem, end_programs, linear_program, ranking, require_paper_model
from .regions import identity, regions_met


def solve_exactly(game: Game) -> Solution:
    model = model_of(game)
    require_paper_model(model)
    answers = solve_each(None, model)
    winner = best(answers)
    if winner is None:
        raise CheckError("the paper's algorithm found no feasible strategy")
    proof = _Cover(model, winner).proof(answers)
    for _ in range(6):
        try:
            return checked_solution(game, proof)[0]
        except MalformedError as error:
            cause = f"this game is too large for its certificate ({error})"
            raise CheckError(f"the paper's method: {cause}; use the default method") from None
        except RejectedError as error:
            finer = proof.cover._replace(bits=4 * proof.cover.bits)
            fault, proof = error, proof._replace(cover=finer)
            if error.rule not in ("point", "precision"):
                break
    raise CheckError(f"the checker rejects the answer of the paper's algorithm: {fault}")


class _Cover:
    """Between two neighbouring candidates of one problem, the objective is monotone."""

    def __init__(self, model: Model, winner: Answer) -> None:
        self.model, self.winner = model, winner
        self.floors = Floors(model, ranking(model))
        self.first, self.last = end_programs(model)
        self.points: dict[Any, Point] = {identity(winner.x): winner.x}
        self.ties_elsewhere = False

    def proof(self, answers: list[Answer]) -> Proof:
        model, winner = self.model, self.winner
        options = {option_of(model, answer.attacked)[1:]: answer for answer in answers}
        steps = [step for answer in options.values() for step in self._steps(answer)]
        shared = winner.S.minimal_polynomial if self.ties_elsewhere else None
        roots = [point for point in self.points.values() if isinstance(point, Root)]
        bits = 96 + max((-magnitude(root.high - root.low) for root in roots), default=0)
        floors, last_floor = self.floors, named_floor(self.floors, self.last.floor)
        cover = Cover(floors, floors.ranking, UNRESTRICTED, steps, last_floor, {}, bits)
        commitment = Commitment(winner.x, named_floor(floors, winner.floor), winner.attacked)
        return Proof(commitment, cover, shared)

    def _cuts(self, answer: Answer) -> list[Point]:
        """From where the choice comes within reach, up to the largest punishment."""
        found = [answer]
        if answer.attacked is not None:
            for region in regions_met(Problem(self.model, answer.attacked), self.first, self.last):
                found += [answer_of(each) for each in region.candidates if each.in_closure]
        for each in found:
            irrational = isinstance(each.x, Root) and isinstance(self.winner.x, Root)
            if irrational and identity(each.x) != identity(self.winner.x):
                self.ties_elsewhere |= each.S == self.winner.S
        cuts = [each.x for each in found] + [self.model.max_punishment]
        cuts += [mpq(0)] * (option_of(self.model, answer.attacked).U >= self.first.level)
        shared = {identity(x): self.points.setdefault(identity(x), x) for x in cuts}
        return sorted(shared.values(), key=number)

    def _steps(self, answer: Answer) -> Iterator[Step]:
        cuts, targets = self._cuts(answer), [answer.attacked]
        if isinstance(cuts[0], Root) or cuts[0] > 0:
            lure = option_of(self.model, answer.attacked).U
            above = sum(row[3] > lure for row in self.model.payoffs)
            yield Step("unreachable", mpq(0), cuts[0], named_floor(self.floors, above), targets)
        if len(cuts) == 1:
            yield Step(
                "chord", cuts[0], cuts[0], named_floor(self.floors, self.last.floor), targets
            )
        for start, end in pairwise(cuts):
            yield Step("monotone", start, end, self._floor_between(start, end), targets)

    def _floor_between(self, start: Point, end: Point) -> Floor:
        bits = 72
        while True:
            low, high = (
                enclosure(number(start), bits).ends()[1],
                enclosure(number(end), bits).ends()[0],
            )
            if low < high:
                return named_floor(self.floors, linear_program(self.model, (low + high) / 2).floor)
            bits *= 2
