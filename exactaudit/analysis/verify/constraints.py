"""The constraints that a strategy breaks, each with what went wrong in words."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...curve.coverage import Coverage
from ...curve.inequalities import Inequality
from ...errors import visible
from ...model.model import Model
from ...output import layout
from ..policy.guarantee import ZERO, Number
from .overloads import auditors_of, excess, overloads
from .play import ONE, Play
from .tolerance import Tolerance, size_of
from .verdicts import Violation


class Breach(NamedTuple):
    violation: Violation
    tolerated: bool


def breach(constraint: str, amount: Number, description: str, tolerated: bool) -> Breach:
    exact = Algebraic(0) + amount
    return Breach(Violation.described(constraint, exact, description), tolerated)


def broken_bounds(play: Play, tolerance: Tolerance) -> Iterator[Breach]:
    """Of the ranges of x and of each p."""
    below, above = -play.x, play.x - play.model.max_punishment
    slack = tolerance.of_punishment
    if below > 0:
        yield breach("punishment >= 0", below, "the punishment is below 0", below <= slack)
    if above > 0:
        words = "the punishment is above max_punishment"
        yield breach("punishment <= max_punishment", above, words, above <= slack)
    for target, p in play.p.items():
        if not 0 <= p <= 1:
            name = f"p[{visible(play.model.names[target])}]"
            if p < 0:
                yield breach(f"{name} >= 0", -p, f"{name} is below 0", -p <= tolerance.T)
            else:
                yield breach(f"{name} <= 1", p - 1, f"{name} is above 1", p - 1 <= tolerance.T)


def broken_limits(coverage: Coverage, stated: Mapping[int, Number], T: mpq) -> Iterator[Breach]:
    """Of the resources, the budget and the auditors. A negative p frees nothing for the others."""
    model, p = coverage.model, {target: chance for target, chance in stated.items() if chance > 0}
    if model.resources is not None and (over := excess(coverage.shared("resources", p), p)) > 0:
        words = f"the probabilities add up to more than the resources ({model.resources})"
        if any(chance < 0 for chance in stated.values()):
            words = words.replace("probabilities", "positive probabilities")
        yield breach("sum of probabilities <= resources", over, words, over <= T)
    if model.budget is not None and (over := excess(coverage.shared("budget", p), p)) > 0:
        one_error = max(model.effort(target) * min(T, size_of(p[target])) for target in p)
        words = f"the expected effort is above the budget ({model.budget})"
        tolerated = over <= max(one_error, T * model.budget)
        yield breach("expected effort <= budget", over, words, tolerated)
    if model.auditors:
        yield from _overloaded(coverage, {t: min(chance, ONE) for t, chance in p.items()}, T)


def _overloaded(coverage: Coverage, p: Mapping[int, Number], T: mpq) -> Iterator[Breach]:
    """Each auditor may be T over her time, and a target that is nobody's may have p = T."""
    if not (broken := list(overloads(coverage, p))):
        return
    noise = {
        target for each in broken if not each.beta for target in each.targets if p[target] <= T
    }
    reduced = {target: chance / (1 + T) for target, chance in p.items() if target not in noise}
    serious = list(overloads(coverage, reduced))
    for inequality in serious or broken:
        constraint, words = _overload_in_words(coverage.model, inequality)
        yield breach(constraint, excess(inequality, p), words, tolerated=not serious)


def _overload_in_words(model: Model, inequality: Inequality) -> tuple[str, str]:
    """The constraint, and what its breach means."""
    names = [model.names[target] for target in inequality.targets]
    terms = [
        f"p[{visible(name)}]" if alpha == 1 else f"{alpha}*p[{visible(name)}]"
        for name, (_, alpha) in zip(names, inequality.terms(), strict=True)
    ]
    constraint = f"{' + '.join(terms)} <= {inequality.beta}"
    if inequality.beta == ZERO:
        return constraint, f"no auditor may audit {listed(names)}, yet its p is above 0"
    team = listed([model.auditors[i].name for i in auditors_of(model, inequality.targets)])
    total = "probabilities"
    if any(alpha != 1 for alpha in inequality.weights):
        total += f", weighted {listed([str(alpha) for alpha in inequality.weights])},"
    cause = f"their {total} add up to more than the {inequality.beta} that a round can cover"
    return constraint, f"{listed(names)} overload {team}: {cause}"


def listed(names: Sequence[str]) -> str:
    return layout.listed([visible(name) for name in names], most=layout.MOST_ROWS)
