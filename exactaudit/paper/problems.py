"""The problems P_n, and what is left of them once x is fixed: a linear program."""

from typing import NamedTuple

from gmpy2 import mpq

from ..algebra.horner import horner
from ..errors import InputError, shown
from ..model.model import Model
from ..model.options import Option, option_of
from ..results.floor_references import FloorName


class Other(NamedTuple):
    """A target that is not the attacked one."""

    target: int
    delta: mpq  # the paper's small delta: its U minus the attacked target's
    Delta: mpq


class Problem:
    """P_n: the defender's best commitment under which target n is attacked."""

    def __init__(self, model: Model, target: int) -> None:
        self.model, self.target = model, target
        self.attacked = option_of(model, target)
        lure = self.attacked.U
        others = (Other(j, row[3] - lure, row[3] - row[2]) for j, row in enumerate(model.payoffs))
        self.others = sorted((o for o in others if o.target != target), key=lambda o: o.delta)
        self.n = len(model.payoffs)
        self.delta_0 = -lure  # of the dummy target

    def delta(self, i: int) -> mpq:
        """The paper's delta_(i),n, with i from 1."""
        return self.others[i - 1].delta


class Program(NamedTuple):
    """The solved linear program at one x. It serves every P_n at once."""

    model: Model
    x: mpq
    level: mpq  # the least utility to which the attacker can be held
    floor: FloorName  # what keeps it from being lower

    def probabilities(self, attacked: Option) -> list[mpq]:
        x, level = self.x, self.level
        rows = self.model.payoffs
        p = [(u - level) / (x + u - caught) if u > level else mpq(0) for _, _, caught, u in rows]
        if attacked.target is not None and x + attacked.delta == 0:
            p[attacked.target] = min(self.model.k - sum(p), mpq(1))
        return p

    def value(self, attacked: Option) -> mpq | None:
        """The defender's utility, or None if this cannot be the attacker's best response."""
        if attacked.U < self.level:
            return None
        if reach := self.x + attacked.delta:
            chance = (attacked.U - self.level) / reach
        else:
            chance = self.probabilities(attacked)[attacked.target or 0]
        return attacked.B + attacked.delta_D * chance - horner(self.model.cost, self.x) * self.x


def ranking(model: Model) -> list[int]:
    return sorted(range(len(model.payoffs)), key=lambda index: -model.payoffs[index][3])


def linear_program(model: Model, x: mpq) -> Program:
    """Solved directly: spend the resources on the most tempting targets until they run out."""
    bounds: list[tuple[mpq, FloorName]] = [(mpq(0), "zero")] if model.dummy_target else []
    mass = weighted = mpq(0)
    for size, index in enumerate(ranking(model), 1):
        _, _, caught, lure = model.payoffs[index]
        if mass and lure * mass <= weighted - model.k:
            break
        if reach := x + lure - caught:
            mass, weighted = mass + 1 / reach, weighted + lure / reach
            bounds.append(((weighted - model.k) / mass, size))
    bounds.append((max(row[2] for row in model.payoffs) - x, "cap"))
    return Program(model, x, *max(bounds, key=lambda bound: bound[0]))


def end_programs(model: Model) -> tuple[Program, Program]:
    """At no punishment, and at the largest."""
    return linear_program(model, mpq(0)), linear_program(model, model.max_punishment)


def outside_the_paper(model: Model) -> str | None:
    """Why the game is not one of the paper's, if it is not."""
    if model.is_office:
        return "it has no auditors with their own targets, no schedules and no budget"
    if model.k != 1 or model.max_punishment != 1:
        return "it needs one resource and a max_punishment of 1"
    if min(model.cost) < 0 or not any(model.cost):
        return "it needs a cost that is not zero and has no negative coefficient"
    for name, (covered, base, caught, lure) in zip(model.names, model.payoffs, strict=True):
        if covered == base or caught == lure:
            player = "defender" if covered == base else "attacker"
            return f"it needs {player}_audited to differ from {player}_unaudited at {shown(name)}"
    return None


def require_paper_model(model: Model) -> None:
    if cause := outside_the_paper(model):
        hint = "`solve` with its default method takes this game"
        raise InputError(f"the game is outside the paper's model: {cause}; {hint}")
