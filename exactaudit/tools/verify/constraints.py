"""The constraints that a claim breaks, each with what went wrong in words.

All is decided exactly, even if the claim's numbers are irrational.
"""

from collections.abc import Iterator, Mapping, Sequence

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...curve.coverage import FeasibleCoverages
from ...curve.coverage.teams import linked
from ...curve.inequalities import Inequality
from ...errors import CheckError, visible
from ...model.model import Model
from ...output import layout
from ...results.audits import auditors_of
from ..play import ONE, ZERO, Number, Play, his_gain, targets_of
from .tolerance import Tolerance, size_of
from .verdicts import Violation

DIGITS = (30, 120, 1000, 8000)  # to which irrational probabilities are taken, in turn


def broken_bounds(play: Play, tolerance: Tolerance) -> Iterator[Violation]:
    """Where x or a probability lies outside its range."""
    below, above = -play.x, play.x - play.model.max_punishment
    slack = tolerance.of_punishment
    if below > 0:
        yield Violation.described(
            "punishment >= 0", below, "the punishment is below 0", below <= slack
        )
    if above > 0:
        words = "the punishment is above max_punishment"
        yield Violation.described("punishment <= max_punishment", above, words, above <= slack)
    for target, p in play.p.items():
        if not 0 <= p <= 1:
            name = f"p[{visible(play.model.names[target])}]"
            if p < 0:
                yield Violation.described(
                    f"{name} >= 0", -p, f"{name} is below 0", -p <= tolerance.T
                )
            else:
                yield Violation.described(
                    f"{name} <= 1", p - 1, f"{name} is above 1", p - 1 <= tolerance.T
                )


def not_a_best_response(
    play: Play, attacker: int, named: tuple[int, ...], tolerated: bool
) -> Violation:
    menu = play.menus[attacker]
    best = menu.favourite()
    regret, better = his_gain(best) - his_gain(menu.taken(named)), targets_of(best)
    claimed, preferred = (
        _listed([play.model.names[target] for target in targets]) if targets else "abstention"
        for targets in (named, better)
    )
    who, by = "the attacker", ""
    if len(play.attackers) > 1:
        who = visible(play.attackers[attacker].name)
        by = f" by {who}"
    words = f"the claim names {claimed} as attacked{by}, but {who} prefers {preferred}"
    return Violation.described(f"{claimed} is {who}'s best response", regret, words, tolerated)


def broken_limits(
    coverage: FeasibleCoverages, stated: Mapping[int, Number], T: mpq
) -> Iterator[Violation]:
    """The shared limits and the auditors. A negative p frees nothing for the other targets."""
    model, p = coverage.model, {target: chance for target, chance in stated.items() if chance > 0}
    for limit in coverage.limits.values():
        if (over := excess(limit.over(p), p)) > 0:
            words = f"{limit.exceeded} ({limit.beta})"
            if any(chance < 0 for chance in stated.values()):
                words = words.replace("probabilities", "positive probabilities")
            allowed = T
            if limit.name != "resources":  # a budget is in the user's units, so T is relative
                one_error = max(limit.alpha(target) * min(T, size_of(p[target])) for target in p)
                allowed = max(one_error, T * limit.beta)
            yield Violation.described(
                f"{limit.total} <= {limit.name}", over, words, over <= allowed
            )
    if model.auditors:
        yield from _overloaded(coverage, {t: min(chance, ONE) for t, chance in p.items()}, T)


def _overloaded(
    coverage: FeasibleCoverages, p: Mapping[int, Number], T: mpq
) -> Iterator[Violation]:
    """An auditor may work the fraction T too much, and an unauditable target may have p = T."""
    if not (broken := list(overloads(coverage, p))):
        return
    noise = {
        target for each in broken if not each.beta for target in each.targets if p[target] <= T
    }
    reduced = {target: chance / (1 + T) for target, chance in p.items() if target not in noise}
    serious = list(overloads(coverage, reduced))
    for inequality in serious or broken:
        constraint, words = _overload_in_words(coverage.model, inequality)
        yield Violation.described(constraint, excess(inequality, p), words, tolerated=not serious)


def _overload_in_words(model: Model, inequality: Inequality) -> tuple[str, str]:
    """The constraint, and what its breach means."""
    names = [model.names[target] for target in inequality.targets]
    terms = [
        f"p[{visible(name)}]" if alpha == 1 else f"{alpha}*p[{visible(name)}]"
        for name, (_, alpha) in zip(names, inequality.terms(), strict=True)
    ]
    constraint = f"{' + '.join(terms)} <= {inequality.beta}"
    if inequality.beta == ZERO:
        return constraint, f"no auditor may audit {_listed(names)}, yet its p is above 0"
    (auditors,) = auditors_of(model, [inequality])
    team = _listed([model.auditors[index].name for index in auditors])
    total = "probabilities"
    if any(alpha != 1 for alpha in inequality.weights):
        total += f", weighted {_listed([str(alpha) for alpha in inequality.weights])},"
    cause = f"their {total} add up to more than the {inequality.beta} that a round can cover"
    return constraint, f"{_listed(names)} overload {team}: {cause}"


def _listed(names: Sequence[str]) -> str:
    return layout.listed(list(map(visible, names)), most=layout.MOST_ROWS)


def excess(inequality: Inequality, p: Mapping[int, Number]) -> Number:
    total: Number = -inequality.beta
    for target, alpha in inequality.terms():
        total = total + p.get(target, ZERO) * alpha
    return total


def overloads(coverage: FeasibleCoverages, p: Mapping[int, Number]) -> Iterator[Inequality]:
    """Broken inequalities of the auditors that share no target. Each p is in (0, 1]."""
    left = dict(p)
    for target in sorted(left.keys() & set(coverage.model.unauditable())):
        if (forbidding := coverage.forbidding(target)).limit == "auditors":
            del left[target]
            yield forbidding
    while (broken := _overload(coverage, left)) is not None:
        yield from (part for part in _parts(coverage.model, broken) if excess(part, p) > 0)
        for target in broken.targets:
            del left[target]


def _parts(model: Model, inequality: Inequality) -> list[Inequality]:
    """Hall's inequality may be the sum of those of unrelated teams, which are reported apart."""
    if inequality.together:
        return [inequality]
    holders: dict[int, set[int]] = {target: set() for target in inequality.targets}
    for index, auditor in enumerate(model.auditors):
        for target in (t for schedule in auditor.schedules for t in schedule if t in holders):
            holders[target].add(index)
    parts = []
    for targets in linked(holders, holders.__getitem__):
        team = {index for target in targets for index in holders[target]}
        beta = mpq(sum(model.auditors[index].copies for index in team))
        parts.append(Inequality("auditors", tuple(targets), beta))
    return parts


def _overload(coverage: FeasibleCoverages, p: Mapping[int, Number]) -> Inequality | None:
    rational = {target: chance for target, chance in p.items() if isinstance(chance, mpq)}
    if len(rational) == len(p):
        return coverage.overloading(rational)
    # Round p down. An inequality that the rounded coverage breaks is broken by p too. If it breaks
    # none, the assignment that realises it is affine in p, and is checked exactly at p itself.
    for digits in DIGITS:
        below = {
            target: mpq(chance.interval(digits)[0]) if isinstance(chance, Algebraic) else chance
            for target, chance in p.items()
        }
        if min(below.values()) > 0:
            if (broken := coverage.overloading(below)) is not None:
                return broken
            witness = coverage.witness(below, mpq(1, 10 ** (digits // 2)))
            conditions = witness.conditions(coverage.model.auditors)
            if all(condition.value(p, (), ZERO) >= 0 for condition in conditions):
                return None
    raise CheckError("the claim is too close to a limit of the auditors to tell on which side")
