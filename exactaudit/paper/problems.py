"""The problems P_n, one for each attacked target."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from ..model.model import Model
from ..model.options import option_of
from .programs import Programs


class Other(NamedTuple):
    """A target that is not the attacked one."""

    target: int
    delta: mpq  # the paper's small delta: its U minus the attacked target's
    Delta: mpq


class Problem:
    """P_n: the defender's best commitment under which target n is attacked."""

    def __init__(self, model: Model, target: int, programs: Programs | None = None) -> None:
        """The problems of one game may share its `programs`."""
        self.model, self.target = model, target
        self.programs = programs or Programs(model)
        self.attacked = option_of(model, target)
        self.n = len(model.payoffs)
        self.delta_0 = -self.attacked.U  # of the dummy target

    @property
    def is_feasible(self) -> bool:
        """Whether the target is a best response to some strategy."""
        return self.attacked.U >= self.programs.last.level

    @cached_property
    def others(self) -> list[Other]:
        """The targets (1) to (n-1), by ascending delta."""
        others = [
            Other(target, payoffs.attacker_unaudited - self.attacked.U, payoffs.delta)
            for target, payoffs in enumerate(self.model.payoffs)
            if target != self.target
        ]
        return sorted(others, key=lambda other: other.delta)

    def delta(self, i: int) -> mpq:
        """The paper's delta_(i),n, with i from 1."""
        return self.others[i - 1].delta

    def U(self, i: int) -> mpq:
        """What target (i) gives the attacker if it is not audited."""
        return self.attacked.U + self.delta(i)


def problems_of(programs: Programs) -> Iterator[Problem]:
    model = programs.model
    return (Problem(model, target, programs) for target in range(len(model.payoffs)))
