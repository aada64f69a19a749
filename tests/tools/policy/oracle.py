"""Policies by their definition: every grid strategy is tried, and Z3 mixes pure strategies."""

import random
from fractions import Fraction
from itertools import combinations, product
from math import floor

import z3

from exactaudit import Auditor, Game, Target


def small_game(seed, sizes=(1, 2, 3, 3, 3), offices=True):
    """Few distinct payoffs, so that ties and zero deltas are common."""
    draw = random.Random(seed)
    names = [f"t{i + 1}" for i in range(draw.choice(sizes))]
    unit = draw.choice([1, 2, 2, 7])
    targets = []
    for name in names:
        B, U = -draw.randint(0, 3), Fraction(draw.randint(0, 2 * unit), 2 * unit)
        delta = Fraction(draw.randint(0, 2 * unit), 2 * unit)
        effort = draw.choice([0, 1, 1, 2, "1/2"])
        targets.append(Target(B + draw.randint(0, 4), B, U - delta, U, name, effort))
    settings = {
        "cost": draw.choice([0, "1/10", "1/2", 1, 5, ["-1", "2"], [1, -3, 2]]),
        "dummy_target": draw.random() < 0.3,
        "max_punishment": draw.choice([1, 1, 1, 0, "1/3", "3/2"]),
    }

    def some():
        return draw.sample(names, draw.randint(1, min(len(names), 3)))

    def auditor(name, lists):
        count = draw.choice([1, 1, 1, 2])
        if lists:
            return Auditor(name, targets=some(), count=count)
        return Auditor(name, schedules=[some() for _ in range(draw.randint(1, 3))], count=count)

    kind = draw.choice(["resources", "lists", "schedules", "free"]) if offices else "resources"
    if kind == "resources":
        settings["resources"] = draw.choice([1, 1, 2])
    elif kind != "free":
        number = draw.randint(1, max(2, len(names) // 2))
        settings["auditors"] = [auditor(f"a{i}", kind == "lists") for i in range(number)]
    if kind == "free" or (offices and draw.random() < 0.25):
        settings["budget"] = draw.choice([0, "1/2", 1, "4/3"])
    return Game(targets, **settings)


def outcomes(game, x, p):
    """The attacker's and the defender's utility for each option; p is in the targets' order."""
    cost = sum(c * x**power for power, c in enumerate(game.cost, 1))
    found = [(0, -cost)] if game.dummy_target else []
    for target, chance in zip(game.targets, p, strict=True):
        his = chance * (target.attacker_audited - x) + (1 - chance) * target.attacker_unaudited
        hers = chance * target.defender_audited + (1 - chance) * target.defender_unaudited
        found.append((his, hers - cost))
    return found


def guarantee(every, margin):
    best = max(his for his, _ in every)
    return min(hers for his, hers in every if his >= best - margin)


def pure_strategies(game):
    """The sets of targets that can be audited in one round, but for skipping."""
    if game.auditors is None:
        size = min(game.resources or len(game.names), len(game.names))
        return [set(chosen) for chosen in combinations(game.names, size)]
    choices = [
        auditor.schedules or [(name,) for name in auditor.targets]
        for auditor in game.auditors
        for _ in range(auditor.count)
    ]
    return [set().union(*chosen) for chosen in product(*choices)]


def realisable(game, p):
    spent = sum(target.effort * chance for target, chance in zip(game.targets, p, strict=True))
    if game.budget is not None and spent > game.budget:
        return False
    if game.auditors is None:
        return game.resources is None or sum(p) <= game.resources
    weights = {frozenset(pure): z3.FreshReal() for pure in pure_strategies(game)}
    solver = z3.SimpleSolver()
    solver.add(z3.Sum(*weights.values()) == 1, *(weight >= 0 for weight in weights.values()))
    for name, chance in zip(game.names, p, strict=True):
        covering = [weight for pure, weight in weights.items() if name in pure]
        solver.add(z3.Sum(z3.RealVal(0), *covering) >= z3.RealVal(str(chance)))
    return solver.check() == z3.sat


def better_strategy(game, digits, margin, guaranteed, punishment=None):
    """A feasible strategy on the grid that guarantees more, or None."""
    scale = 10**digits
    steps = [Fraction(step, scale) for step in range(scale + 1)]
    xs = [Fraction(step, scale) for step in range(floor(game.max_punishment * scale) + 1)]
    infeasible = []
    for x in xs if punishment is None else [punishment]:
        table = [outcomes(game, x, [step] * len(game.names)) for step in steps]
        first = int(game.dummy_target)
        for units in product(range(scale + 1), repeat=len(game.names)):
            every = table[0][:first] + [table[m][t] for t, m in enumerate(units, first)]
            if all(hers <= guaranteed for _, hers in every):
                continue
            if any(all(map(int.__ge__, units, known)) for known in infeasible):
                continue
            if guarantee(every, margin) > guaranteed:
                if realisable(game, [steps[m] for m in units]):
                    return x, units
                infeasible.append(units)
    return None
