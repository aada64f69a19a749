"""The steps which show that no option beats the winner."""

from collections.abc import Hashable, Iterator
from itertools import pairwise

from gmpy2 import mpq

from ...algebra.number import number
from ...algebra.points import rational_between
from ...algebra.roots import Root
from ...curve.envelope import Floors
from ...curve.floors import Floor
from ...curve.points import Point
from ...model.options import option_of
from ...model.restriction import UNRESTRICTED
from ...results.floor_references import named_floor
from ...results.proof import Commitment, Cover, Proof, Step
from ...results.step_judge import StepJudge
from ..algorithms import Answer, answer_of
from ..problems import Problem, Programs
from ..regions import regions_met
from ..roots import identity
from .bisection import bisected


class Certifier:
    """Bisection settles most options. The others are cut at their own candidates.

    Between two neighbouring candidates the objective is monotone, which the checker confirms by
    Sturm's theorem. That always works, but its cost grows steeply with the number of targets.
    """

    def __init__(self, programs: Programs, floors: Floors, winner: Answer, x: Point) -> None:
        """`x` is the winner's x, as the certificate is to define it."""
        self.model, self.programs, self.floors = programs.model, programs, floors
        self.winner, self.x = winner, x
        self._points: dict[Hashable, Point] = {identity(winner.x): x}
        self._ties_at_another_root = False

    def proof(self, answers: list[Answer], bits: int) -> Proof:
        model, floors, limit = self.model, self.floors, self.model.max_punishment
        distinct = {option_of(model, answer.attacked).stakes: answer for answer in answers}
        by_target = {answer.attacked: answer for answer in distinct.values()}
        last_floor = self._floor_at(limit)
        commitment = Commitment(
            self.x, named_floor(floors, self.winner.floor), self.winner.attacked
        )
        cover = Cover(floors, floors.ranking, UNRESTRICTED, [], last_floor, {}, bits)

        judge = StepJudge(model, Proof(commitment, cover, None))
        cuts = list(dict.fromkeys([mpq(0), self.x, limit]))
        steps, unsettled = bisected(judge, self._floor_at, cuts, list(by_target))
        for target in unsettled:
            steps += self._between_candidates(by_target[target])
        # The rule `unreachable` leaves out its own end.
        ending = [step for step in steps if step.rule == "unreachable" and step.end == limit]
        steps += [Step("chord", limit, limit, last_floor, step.targets) for step in ending]

        shared = self.winner.S.minimal_polynomial if self._ties_at_another_root else None
        return Proof(commitment, cover._replace(steps=steps), shared)

    def _floor_at(self, x: mpq) -> Floor:
        return named_floor(self.floors, self.programs.at(x).floor)

    def _between_candidates(self, answer: Answer) -> Iterator[Step]:
        cuts, targets = self._cuts(answer), [answer.attacked]
        if cuts[0] != 0:
            U = option_of(self.model, answer.attacked).U
            above = sum(each.attacker_unaudited > U for each in self.model.payoffs)
            yield Step("unreachable", mpq(0), cuts[0], named_floor(self.floors, above), targets)
        for start, end in pairwise(cuts):
            floor = self._floor_at(rational_between(number(start), number(end)))
            yield Step("monotone", start, end, floor, targets)

    def _cuts(self, answer: Answer) -> list[Point]:
        """From where the option comes within reach, up to the largest punishment."""
        found = [answer]
        if answer.attacked is not None:
            for region in regions_met(Problem(self.model, answer.attacked, self.programs)):
                found += map(answer_of, region.candidates_in_closure)
        self._ties_at_another_root |= any(map(self._is_tie_at_another_root, found))
        cuts = [each.x for each in found] + [self.model.max_punishment]
        if option_of(self.model, answer.attacked).U >= self.programs.first.level:
            cuts.append(mpq(0))
        shared = {identity(x): self._points.setdefault(identity(x), x) for x in cuts}
        return sorted(shared.values(), key=number)

    def _is_tie_at_another_root(self, answer: Answer) -> bool:
        winner = self.winner
        if not (isinstance(answer.x, Root) and isinstance(winner.x, Root)):
            return False
        return identity(answer.x) != identity(winner.x) and answer.S == winner.S
