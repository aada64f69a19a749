"""Which auditors a coverage overloads, decided exactly even if its numbers are irrational."""

from collections.abc import Iterator, Mapping

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...curve.coverage import Coverage
from ...curve.coverage.teams import linked
from ...curve.coverage.witness import Witness
from ...curve.inequalities import Inequality
from ...errors import CheckError
from ...model.model import Model
from ..policy.guarantee import ZERO, Number

DIGITS = (30, 120, 1000, 8000)  # to which irrational probabilities are taken, in turn


def excess(inequality: Inequality, p: Mapping[int, Number]) -> Number:
    total: Number = -inequality.beta
    for target, alpha in inequality.terms():
        total = total + p.get(target, ZERO) * alpha
    return total


def auditors_of(model: Model, targets: tuple[int, ...]) -> list[int]:
    """Those who may audit some of these targets."""
    wanted = set(targets)
    return [
        index
        for index, auditor in enumerate(model.auditors)
        if not all(map(wanted.isdisjoint, auditor.schedules))
    ]


def overloads(coverage: Coverage, p: Mapping[int, Number]) -> Iterator[Inequality]:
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
    """Hall's inequality may add up those of teams that have nothing to do with each other."""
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


def _overload(coverage: Coverage, p: Mapping[int, Number]) -> Inequality | None:
    rational = {target: chance for target, chance in p.items() if isinstance(chance, mpq)}
    if len(rational) == len(p):
        return coverage.overloading(rational)
    # What is broken by a little less is broken. Otherwise, a witness for that may serve p too.
    for digits in DIGITS:
        below = {
            target: mpq(chance.interval(digits)[0]) if isinstance(chance, Algebraic) else chance
            for target, chance in p.items()
        }
        if min(below.values()) > 0:
            if (broken := coverage.overloading(below)) is not None:
                return broken
            if _serves(coverage.model, coverage.witness(below, mpq(1, 10 ** (digits // 2))), p):
                return None
    raise CheckError("the claim is too close to a limit of the auditors to tell on which side")


def _serves(model: Model, witness: Witness, p: Mapping[int, Number]) -> bool:
    """Whether the duties, with their amounts taken at p, can be done and cover p."""
    amounts: list[Number] = []
    for form in witness.amounts:
        terms = [p[target] * c for target, c in form.probabilities]
        terms += [amounts[index] * c for index, c in form.amounts]
        amounts.append(sum(terms, form.constant))
    covered: dict[int, Number] = dict.fromkeys(p, ZERO)
    loads: list[Number] = [ZERO] * len(model.auditors)
    for rota in witness.rotas:
        own = [amounts[duty.amount] for duty in rota]
        if any(amount < 0 for amount in own) or sum(own, ZERO) > 1:
            return False
        for duty, amount in zip(rota, own, strict=True):
            for auditor, targets in duty.audits:
                loads[auditor] += amount
                for target in targets:
                    covered[target] += amount
    within = all(load <= each.copies for load, each in zip(loads, model.auditors, strict=True))
    return within and all(covered[target] >= p[target] for target in p)
