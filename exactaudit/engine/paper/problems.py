"""Which games are the paper's, their problems P_n, and the linear program that is left at one x.

proofs/coq/Theory/Problems.v calls those games `paper_game`.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.model import Model
from ...model.options import Option, defender_utility, option_of, tight_probability
from ...results.proof import FloorName


def outside_the_paper(model: Model) -> str | None:
    """Why the game is not one of the paper's, if it is not."""
    if model.is_general:
        settings = " and ".join(model.general_settings)
        return f"the paper has one attack, one fine and free audits, and this game sets {settings}"
    if model.auditors:
        return "the paper has one auditor who may audit any target, and this game lists auditors"
    if model.budget is not None:
        return "in the paper every audit takes the same effort, and this game has a budget"
    if model.k != 1 or model.max_punishment != 1:
        return "it needs one resource and a max_punishment of 1"
    if min(model.cost) < 0 or not any(model.cost):
        return "it needs a cost that is not zero and has no negative coefficient"
    for name, payoffs in zip(model.names, model.payoffs, strict=True):
        if not (payoffs.delta_D and payoffs.delta):
            player = "attacker" if payoffs.delta_D else "defender"
            return f"it needs {player}_audited to differ from {player}_unaudited at {shown(name)}"
    return None


def require_paper_model(model: Model) -> None:
    if cause := outside_the_paper(model):
        hint = "`solve` with its default method takes this game"
        raise InputError(f"the game is outside the paper's model: {cause}; {hint}")


GRID = 256  # `LinearPrograms.window` searches a grid that cuts the range of x into so many parts


class LinearProgram(NamedTuple):
    """The solved linear program at one x. It serves every P_n at once."""

    model: Model
    x: mpq
    level: mpq  # the least utility to which the attacker can be held
    floor: FloorName  # the floor that sets this level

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


class LinearPrograms:
    """The linear programs of one game, each solved once."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._solved: dict[mpq, LinearProgram] = {}

    @cached_property
    def ranking(self) -> list[int]:
        """The targets by falling U."""
        U = [each.attacker_unaudited for each in self.model.payoffs]
        return sorted(range(len(U)), key=U.__getitem__, reverse=True)

    @cached_property
    def greatest_audited(self) -> mpq:
        """The greatest attacker_audited. As p <= 1, the level at x is at least this minus x."""
        return max(each.attacker_audited for each in self.model.payoffs)

    @property
    def first(self) -> LinearProgram:
        return self.at(mpq(0))

    @property
    def last(self) -> LinearProgram:
        return self.at(self.model.max_punishment)

    def at(self, x: mpq) -> LinearProgram:
        if x not in self._solved:
            self._solved[x] = self._solve(x)
        return self._solved[x]

    def _solve(self, x: mpq) -> LinearProgram:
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
        return LinearProgram(model, x, *max(floors, key=lambda floor: floor[0]))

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


def linear_program(model: Model, x: mpq) -> LinearProgram:
    return LinearPrograms(model).at(x)


class Other(NamedTuple):
    """A target that is not the attacked one."""

    target: int
    small_delta: mpq  # its U minus the attacked target's
    delta: mpq  # the paper's capital Delta, as everywhere in this package


class Problem:
    """P_n: the defender's best commitment under which target n is attacked."""

    def __init__(self, model: Model, target: int, programs: LinearPrograms | None = None) -> None:
        """The problems of one game may share its `programs`."""
        self.model, self.target = model, target
        self.programs = programs or LinearPrograms(model)
        self.attacked = option_of(model, target)
        self.n = len(model.payoffs)
        self.small_delta_0 = -self.attacked.U  # of the dummy target

    @property
    def is_feasible(self) -> bool:
        """Whether the target is a best response to some strategy."""
        return self.attacked.U >= self.programs.last.level

    @cached_property
    def others(self) -> list[Other]:
        """The targets (1) to (n-1), by ascending small delta."""
        others = [
            Other(target, payoffs.attacker_unaudited - self.attacked.U, payoffs.delta)
            for target, payoffs in enumerate(self.model.payoffs)
            if target != self.target
        ]
        return sorted(others, key=lambda other: other.small_delta)

    def small_delta(self, i: int) -> mpq:
        """The paper's delta_(i),n, with i from 1."""
        return self.others[i - 1].small_delta

    def U(self, i: int) -> mpq:
        """What target (i) gives the attacker if it is not audited."""
        return self.attacked.U + self.small_delta(i)


def problems_of(programs: LinearPrograms) -> Iterator[Problem]:
    model = programs.model
    return (Problem(model, target, programs) for target in range(len(model.payoffs)))
