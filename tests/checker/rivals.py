"""Which of the four facts are true of a result, by Z3 and FLINT on the raw definition of its game.

`python -m tests.checker.rivals` counts how often a fact is true and yet not established.
Z3 is too slow with irrational constants. So an irrational optimum has a rival here if that reaches
it to twelve places, and differs from it in the third.
"""

import argparse
import json
import random
from collections import Counter
from fractions import Fraction
from itertools import chain, combinations, product

import flint
import z3

from exactaudit import Auditor, Game, Target, solve
from exactaudit.checker.facts import STATEMENTS, established
from exactaudit.checker.result import accept

from ..oracle import number
from .forging import PAYOFFS, names_of
from .plays import attackers_in, rate

EFFORT = 3_000_000  # Z3's own count of work
APART = Fraction(1, 10**3)


def differs(variable, stated, exactly):
    if exactly:
        return variable != number(stated["rational"])
    near = round(Fraction(stated["decimal"]), 6)
    return z3.Or(variable < number(near - APART), variable > number(near + APART))


def feasibility(game, p):
    conditions = [z3.And(chance >= 0, chance <= 1) for chance in p.values()]
    if "budget" in game:
        efforts = [number(target.get("effort", 1)) for target in game["targets"]]
        spent = z3.Sum([effort * p[name] for effort, name in zip(efforts, p, strict=True)])
        conditions.append(spent <= number(game["budget"]))
    if "auditors" not in game:
        most = game.get("resources", len(p) if "budget" in game else 1)
        return [*conditions, z3.Sum(list(p.values())) <= most]
    choices = []
    for auditor in game["auditors"]:
        schedules = auditor.get("schedules") or [[name] for name in auditor.get("targets", [])]
        choices += [schedules or [[]]] * auditor.get("count", 1)
    unions = {frozenset(chain(*choice)) for choice in product(*choices)}
    rounds = sorted(sorted(own) for own in unions if not any(own < other for other in unions))
    odds = z3.RealVector("odds", len(rounds))
    conditions += [z3.Sum(odds) == 1, *(each >= 0 for each in odds)]
    for name, chance in p.items():
        covering = [each for each, own in zip(odds, rounds, strict=True) if name in own]
        conditions.append(chance <= z3.Sum([number(0), *covering]))
    return conditions


def responses_of(attacker):
    sizes = range(0 if attacker["dummy_target"] else attacker["attacks"], attacker["attacks"] + 1)
    return [set(each) for size in sizes for each in combinations(attacker["targets"], size)]


def play(game, responses, x, p):
    """The conditions for a play with these responses, and her utility."""
    conditions = [x >= 0, x <= number(game.get("max_punishment", 1)), *feasibility(game, p)]
    costs = game["cost"] if isinstance(game["cost"], list) else [game["cost"]]
    cost = 0
    for coefficient in reversed(costs):
        cost = (cost + number(coefficient)) * x
    utility = -cost - z3.Sum([number(rate(game, "audit_cost", name)) * p[name] for name in p])
    for attacker, response in zip(attackers_in(game), responses, strict=True):
        his = {}
        for name, payoffs in attacker["targets"].items():
            covered, base, caught, lure = map(number, payoffs)
            fine = number(rate(game, "fine_rate", name)) * x
            his[name] = p[name] * (caught - fine) + (1 - p[name]) * lure
            if name in response:
                audited = covered + number(rate(game, "revenue", name)) * fine
                utility += number(attacker["weight"]) * (p[name] * audited + (1 - p[name]) * base)
        sums = [z3.Sum([number(0), *map(his.get, sorted(each))]) for each in responses_of(attacker)]
        own = sums[responses_of(attacker).index(response)]
        conditions += [own >= other for other in sums]
    return conditions, utility


def is_possible(*conditions):
    """None if Z3 gives up."""
    solver = z3.SolverFor("QF_NRA")
    solver.set(rlimit=EFFORT, timeout=1_000)
    answer = solver.check(*conditions)
    return None if answer == z3.unknown else answer == z3.sat


def any_of(answers):
    undecided = False
    for answer in answers:
        if answer:
            return True
        undecided |= answer is None
    return None if undecided else False


def true_facts(result):
    """For an unrestricted result: True, False, or None where that is not decided."""
    game, stated = result["game"], result["punishment"]["minimal_polynomial"]
    _, factors = flint.fmpz_poly([int(c) for c in stated]).factor()
    is_minimal = [power for _, power in factors] == [1]
    facts = {"irrational": len(stated) > 2 if is_minimal else None, "minimal": is_minimal}
    attackers = list(attackers_in(game))
    if "responses" in result:
        claimed = tuple(set(result["responses"][each["name"]]) for each in attackers)
    else:
        claimed = ({result["attacked"]} - {None},)
    x, p = z3.Real("x"), {name: z3.Real(f"p {name}") for name in names_of(game)}
    V, exactly = result["defender_utility"], result["punishment"]["rational"] is not None

    def is_optimal(responses, *more):
        conditions, utility = play(game, responses, x, p)
        return is_possible(*conditions, utility >= number(V["rational"] or V["interval"][0]), *more)

    other_x = differs(x, result["punishment"], exactly)
    has_rival = any_of(
        is_optimal(responses, *[other_x] * (responses == claimed))
        for responses in product(*map(responses_of, attackers))
    )
    facts["unique"] = facts["unique_strategy"] = None if has_rival is None else not has_rival
    if facts["unique"]:
        stated = {name: {"rational": "0", "decimal": "0"} for name in p} | result["probabilities"]
        has_rival = any_of(
            is_optimal(claimed, differs(p[name], stated[name], exactly)) for name in p
        )
        facts["unique_strategy"] = None if has_rival is None else not has_rival
    return facts


def random_game(kind, seed, grain):
    """A small grain makes exact ties common, and a large one gives general position."""
    draw = random.Random(f"{kind} {seed} {grain}")
    names = [f"t{i}" for i in range(1, draw.randint(2, 3 if kind == "general" else 4) + 1)]

    def amount(low, high):
        return Fraction(draw.randint(low * grain, high * grain), grain)

    def payoffs():
        B, U = amount(-2, 0), amount(0, 1)
        return B + amount(0, 3), B, U - amount(0, 1), U

    def some():
        return draw.sample(names, draw.randint(1, min(3, len(names))))

    settings = {"cost": amount(0, 1) / draw.choice([1, 4]), "dummy_target": draw.random() < 0.3}
    efforts = [1] * len(names)
    if kind == "office" or (kind == "general" and draw.random() < 0.3):
        settings["auditors"] = [
            Auditor(f"a{i}", targets=some())
            if draw.random() < 0.6
            else Auditor(f"a{i}", schedules=[some() for _ in range(draw.randint(1, 3))])
            for i in range(draw.randint(1, 2))
        ]
        if draw.random() < 0.3:
            settings["budget"], efforts = amount(0, 2), [amount(0, 2) for _ in names]
    else:
        settings["resources"] = draw.choice([1, 1, 2])
    if kind == "general":
        for key, low in ("fine_rate", 0), ("revenue", -1), ("audit_cost", 0):
            if draw.random() < 0.4:
                settings[key] = {name: amount(low, 1) for name in names}
        settings["attacks"] = draw.choice([1, 1, 2])
        settings["attackers"] = [
            {
                "name": f"k{k}",
                "weight": amount(0, 1),
                "targets": [
                    {"name": t, **dict(zip(PAYOFFS, payoffs(), strict=True))} for t in names
                ],
            }
            for k in range(draw.randint(1, 2))
        ]
    pairs = zip(names, efforts, strict=True)
    return Game([Target(*payoffs(), name, effort) for name, effort in pairs], **settings)


def census(kind, grain, seeds):
    """For each fact of each game: its seed, name and truth, and whether it is established."""
    for seed in seeds:
        result = json.loads(solve(random_game(kind, seed, grain)).to_json())
        found = {fact.name for fact in established(accept(result))}
        for name, truth in true_facts(result).items():
            yield seed, name, truth, name in found


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.checker.rivals", description=__doc__)
    parser.add_argument("kind", choices=["plain", "office", "general"])
    parser.add_argument("--grain", type=int, default=2, help="the denominator of all numbers")
    parser.add_argument("--games", type=int, default=200)
    options = parser.parse_args()
    counts = Counter()
    for seed, name, truth, is_found in census(options.kind, options.grain, range(options.games)):
        counts[name, truth, is_found] += 1
        if truth is not None and truth != is_found:
            print(f"seed {seed}: {name} is {'not established' if truth else 'FALSE'}", flush=True)
    for name in STATEMENTS:
        true, missed = (
            counts[name, True, True] + counts[name, True, False],
            counts[name, True, False],
        )
        undecided = counts[name, None, True] + counts[name, None, False]
        print(
            f"{name}: true in {true}, of which {missed} not established; established though false "
            f"in {counts[name, False, True]}; Z3 leaves {undecided} undecided"
        )


if __name__ == "__main__":
    main()
