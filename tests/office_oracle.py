"""Offices on their raw definition: lotteries over all pure strategies, in exact linear programs.

It knows nothing of floors, flows or levels. Z3 solves one program for each x and attacked option.
"""

from fractions import Fraction
from itertools import chain, combinations

import z3

from .oracle import number


def _subsets(items):
    return chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))


def pure_strategies(game):
    """Every set of targets that one round can audit."""
    if game.auditors is None:
        most = game.resources or len(game.names)
        return {frozenset(each) for each in _subsets(game.names) if len(each) <= most}
    unions = {frozenset()}
    for auditor in game.auditors:
        schedules = auditor.schedules or [[name] for name in auditor.targets or ()]
        for _ in range(auditor.count):
            unions |= {union.union(schedule) for union in unions for schedule in schedules}
    return {frozenset(part) for union in unions for part in _subsets(sorted(union))}


def coverage_constraints(game):
    """Each target's p as a Z3 term, and all that the lottery must meet."""
    rounds = sorted(map(sorted, pure_strategies(game)))
    odds = z3.RealVector("odds", len(rounds))
    p = [
        z3.Sum([number(0)] + [y for y, own in zip(odds, rounds, strict=True) if name in own])
        for name in game.names
    ]
    constraints = [z3.Sum(odds) == 1, *(y >= 0 for y in odds)]
    if game.budget is not None:
        spent = [number(t.effort) * q for t, q in zip(game.targets, p, strict=True)]
        constraints.append(z3.Sum(spent) <= number(game.budget))
    return p, constraints


def best_at(game, x):
    """For each option that can be a best response at this x, the defender's best utility."""
    p, constraints = coverage_constraints(game)
    cost = sum(c * Fraction(x) ** power for power, c in enumerate(game.cost, 1))
    outcomes = {
        t.name: (
            q * number(t.attacker_audited - x) + (1 - q) * number(t.attacker_unaudited),
            q * number(t.defender_audited) + (1 - q) * number(t.defender_unaudited),
        )
        for t, q in zip(game.targets, p, strict=True)
    }
    if game.dummy_target:
        outcomes[None] = (number(0), number(0))
    found = {}
    for name, (attacker, defender) in outcomes.items():
        program = z3.Optimize()
        program.add(*constraints, *(attacker >= other for other, _ in outcomes.values()))
        best = program.maximize(defender)
        if program.check() == z3.sat:
            found[name] = Fraction(str(best.value())) - cost
    return found
