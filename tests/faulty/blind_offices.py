"""Solvers for offices, each with one mistake. A model wrote them without sight of the generators.

Most are an exact solver behind a wrong formulation. They edit the game file as their mistake would
have it, and return the optimum of that game, so they are right wherever the edit changes nothing.
"""

import json
from fractions import Fraction
from functools import lru_cache, wraps

import numpy
from scipy.optimize import linprog

import exactaudit
from exactaudit import Game

solve = lru_cache(exactaudit.solve)  # on any one game, most of the mistakes change nothing


def strategy(solution):
    return solution.punishment, list(solution.probabilities.values())


def misreading(edit):
    """The solver that solves the game file after `edit` has changed it in place."""

    @wraps(edit)
    def solver(game):
        document = json.loads(game.to_json())
        edit(document)
        return strategy(solve(Game(**document)))

    return solver


def _auditors(game):
    return game.get("auditors", [])


def _reach(auditor):
    return {name for each in _schedules(auditor) for name in each}


def _schedules(auditor):
    return auditor.get("schedules") or [[name] for name in auditor.get("targets", [])]


def _effort(target):
    return Fraction(target.get("effort", 1))


@misreading
def keeps_three_auditors(game):
    """A table of fixed size holds the first three auditors."""
    del _auditors(game)[3:]


@misreading
def merges_equal_auditors(game):
    """Keys the auditors by their targets, so that of two with the same ones only one is left."""
    if staff := _auditors(game):
        by_work = {frozenset(map(frozenset, _schedules(each))): each for each in staff}
        game["auditors"] = list(by_work.values())


@misreading
def forgets_counts_of_schedules(game):
    """Expands `count` for lists of targets, and forgets to for schedules."""
    for auditor in _auditors(game):
        if "schedules" in auditor:
            auditor.pop("count", None)


@misreading
def caps_counts_at_two(game):
    """Treats `count` as a flag for a second auditor."""
    for auditor in _auditors(game):
        auditor["count"] = min(auditor.get("count", 1), 2)


@misreading
def gives_a_shared_target_to_the_first(game):
    """Lets a target belong to one list only: the first that names it."""
    taken = set()
    for auditor in _auditors(game):
        if "targets" in auditor and (left := [t for t in auditor["targets"] if t not in taken]):
            auditor["targets"] = left
            taken.update(left)


@misreading
def makes_schedules_disjoint(game):
    """Takes from each of an auditor's schedules what an earlier one covers."""
    for auditor in _auditors(game):
        taken, disjoint = set(), []
        for schedule in auditor.get("schedules", []):
            disjoint.append([name for name in schedule if name not in taken])
            taken.update(schedule)
        if any(disjoint):
            auditor["schedules"] = [each for each in disjoint if each]


def adds_up_overlapping_schedules(game):
    """Takes p for the sum of the auditors' loads, though two may meet at a target in one round.

    It solves that linear program with HiGHS, for each response, at the true optimum's fine.
    """
    best = solve(game)
    staff = _auditors(json.loads(game.to_json()))
    if not any("schedules" in each for each in staff):
        return strategy(best)
    x, targets = float(best.punishment), game.targets
    work = [(i, each) for i, auditor in enumerate(staff) for each in _schedules(auditor)]
    n, unit = len(targets), numpy.eye(len(targets) + len(work))
    rows = [unit[t] - sum(unit[n + j] for j, (_, s) in enumerate(work) if name in s)
            for t, name in enumerate(game.names)]  # fmt: skip
    limits = [0] * n
    for i, auditor in enumerate(staff):
        rows.append(sum((unit[n + j] for j, w in enumerate(work) if w[0] == i), 0 * unit[0]))
        limits.append(auditor.get("count", 1))
    if game.budget is not None:
        rows.append(sum(float(each.effort) * unit[t] for t, each in enumerate(targets)))
        limits.append(float(game.budget))
    tempts = [float(each.attacker_unaudited) for each in targets]
    deters = [
        (x + float(each.attacker_unaudited - each.attacker_audited)) * unit[t]
        for t, each in enumerate(targets)
    ]
    gains = [float(each.defender_audited - each.defender_unaudited) for each in targets]
    bases = [float(each.defender_unaudited) for each in targets]
    if game.dummy_target:
        tempts, deters, gains, bases = (
            [*tempts, 0],
            [*deters, 0 * unit[0]],
            [*gains, 0],
            [*bases, 0],
        )
    cost = sum(float(c) * x**power for power, c in enumerate(game.cost, 1))
    claim, most = strategy(best), float(best.defender_utility) + cost
    for t in range(len(tempts)):
        found = linprog(
            -unit[t] * (t < n),
            [*rows, *(deters[t] - each for each in deters)],
            [*limits, *(tempts[t] - each for each in tempts)],
            bounds=[(0, 1)] * n + [(0, None)] * len(work),
        )
        value = found.success and bases[t] + gains[t] * found.x[t]
        if found.success and value > most + 1e-4 * (1 + abs(most) + gains[t]):
            claim, most = (x, list(found.x[:n])), value
    return claim


@misreading
def prunes_the_larger_schedule(game):
    """Drops dominated schedules with the subset test the wrong way round."""
    for auditor in _auditors(game):
        if schedules := auditor.get("schedules"):
            sets = [set(each) for each in schedules if each]
            kept = [each for each in schedules if not any(other < set(each) for other in sets)]
            auditor["schedules"] = kept


@misreading
def cuts_schedules_at_three(game):
    """Unrolls a schedule into three slots."""
    for auditor in _auditors(game):
        if "schedules" in auditor:
            auditor["schedules"] = [each[:3] for each in auditor["schedules"]]


@misreading
def rounds_the_budget_to_cents(game):
    """Keeps the budget as money, with two decimals."""
    if "budget" in game:
        game["budget"] = round(Fraction(game["budget"]), 2)


@misreading
def takes_no_effort_for_unstated(game):
    """Writes `effort or 1`."""
    for target in game["targets"]:
        target["effort"] = _effort(target) or 1


@misreading
def takes_no_budget_for_unlimited(game):
    """Writes `if budget:`, so that a budget of 0 is none."""
    if game.get("budget") == "0":
        game["budget"] = sum(map(_effort, game["targets"]))


@misreading
def skips_audits_beyond_the_budget(game):
    """Never audits a target whose effort exceeds the budget, which holds only in expectation."""
    budget = Fraction(game.get("budget", 0))
    for target in game["targets"]:
        if 0 < budget < _effort(target):
            target["effort"] = 10**12 * _effort(target)


@misreading
def drops_resources_beside_a_budget(game):
    """Takes the budget to replace the resources."""
    if "budget" in game:
        game.pop("resources", None)


def drops_unauditable_targets(game):
    """Builds its program from the auditors' lists, and so overlooks a target in none of them."""
    document = json.loads(game.to_json())
    listed = set().union(*map(_reach, _auditors(document)))
    if not listed or any(isinstance(value, dict) for value in document.values()):
        return strategy(solve(game))
    document["targets"] = [each for each in document["targets"] if each["name"] in listed]
    solution = solve(Game(**document))
    return solution.punishment, [solution.probabilities.get(name, 0) for name in game.names]


@misreading
def ignores_the_budget_with_schedules(game):
    """Has a separate formulation for schedules, which lacks the row of the budget."""
    if any("schedules" in each for each in _auditors(game)):
        game.pop("budget", None)


SOLVERS = {
    solver.__name__: solver
    for solver in (
        keeps_three_auditors,
        merges_equal_auditors,
        forgets_counts_of_schedules,
        caps_counts_at_two,
        gives_a_shared_target_to_the_first,
        makes_schedules_disjoint,
        adds_up_overlapping_schedules,
        prunes_the_larger_schedule,
        cuts_schedules_at_three,
        rounds_the_budget_to_cents,
        takes_no_effort_for_unstated,
        takes_no_budget_for_unlimited,
        skips_audits_beyond_the_budget,
        drops_resources_beside_a_budget,
        drops_unauditable_targets,
        ignores_the_budget_with_schedules,
    )
}
