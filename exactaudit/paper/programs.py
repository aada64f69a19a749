"""What is left of every P_n once x is fixed: a linear program."""

from bisect import bisect_left
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from ..model.model import Model
from ..model.options import Option, defender_utility, tight_probability
from ..results.floor_references import FloorName

GRID = 256  # parts of the range of x, on which `Programs.window` brackets a level


class Program(NamedTuple):
    """The solved linear program at one x. It serves every P_n at once."""

    model: Model
    x: mpq
    level: mpq  # the least utility to which the attacker can be held
    floor: FloorName  # what keeps it from being lower

    def probabilities(self, attacked: Option) -> list[mpq]:
        p = [self._least(each.attacker_unaudited, each.delta) for each in self.model.payoffs]
        if attacked.target is not None and self.x + attacked.delta == 0:
            p[attacked.target] = min(self.model.k - sum(p), mpq(1))
        return p

    def value(self, attacked: Option) -> mpq | None:
        """The defender's utility, or None if this cannot be the attacker's best response."""
        if attacked.U < self.level:
            return None
        if attacked.target is not None and self.x + attacked.delta == 0:
            p_n = self.probabilities(attacked)[attacked.target]
        else:
            p_n = self._least(attacked.U, attacked.delta)
        return defender_utility(self.model, attacked, self.x, p_n)

    def _least(self, U: mpq, delta: mpq) -> mpq:
        return tight_probability(U, delta, self.x, self.level) if U > self.level else mpq(0)


class Programs:
    """The linear programs of one game, each solved once."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._solved: dict[mpq, Program] = {}

    @cached_property
    def ranking(self) -> list[int]:
        """The targets by falling U."""
        U = [each.attacker_unaudited for each in self.model.payoffs]
        return sorted(range(len(U)), key=U.__getitem__, reverse=True)

    @cached_property
    def greatest_audited(self) -> mpq:
        """The greatest attacker_audited. As p <= 1, no level is below this less x."""
        return max(each.attacker_audited for each in self.model.payoffs)

    @property
    def first(self) -> Program:
        return self.at(mpq(0))

    @property
    def last(self) -> Program:
        return self.at(self.model.max_punishment)

    def at(self, x: mpq) -> Program:
        if x not in self._solved:
            self._solved[x] = self._solve(x)
        return self._solved[x]

    def _solve(self, x: mpq) -> Program:
        """Spend the resources on the most tempting targets, until they run out."""
        model = self.model
        floors: list[tuple[mpq, FloorName]] = [(mpq(0), "zero")] if model.dummy_target else []
        mass = weighted = mpq(0)  # the sums of 1 / (x + delta) and of U / (x + delta)
        members = 0
        for size, target in enumerate(self.ranking, 1):
            U, delta = model.payoffs[target].attacker_unaudited, model.payoffs[target].delta
            if mass and U * mass <= weighted - model.k:
                break
            if x + delta:
                mass, weighted, members = mass + 1 / (x + delta), weighted + U / (x + delta), size
        if members:
            floors.append(((weighted - model.k) / mass, members))
        floors.append((self.greatest_audited - x, "cap"))
        return Program(model, x, *max(floors, key=lambda floor: floor[0]))

    def window(self, least: mpq | None, most: mpq) -> tuple[mpq, mpq]:
        """An interval that holds each x whose level is from `least` (None: any) to `most`.

        The level never rises with x, so two binary searches find it.
        """

        def x(step: int) -> mpq:
            return self.model.max_punishment * min(max(step, 0), GRID) / GRID

        steps = range(GRID + 1)
        start = bisect_left(steps, True, key=lambda step: self.at(x(step)).level <= most)
        if least is None:
            return x(start - 1), x(GRID)
        end = bisect_left(steps, True, key=lambda step: self.at(x(step)).level < least)
        return x(start - 1), x(end)


def linear_program(model: Model, x: mpq) -> Program:
    return Programs(model).at(x)
