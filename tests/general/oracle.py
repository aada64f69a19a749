"""General games from their definition alone, in Z3, and small random ones full of ties.

Nothing here comes from exactaudit. An attacker compares whole sets of targets, and an office is a
lottery over all that its auditors can do in one round.
"""

import random
from fractions import Fraction
from itertools import combinations, product

import z3

PAYOFFS = ("defender_audited", "defender_unaudited", "attacker_audited", "attacker_unaudited")


def real(number):
    return z3.RealVal(str(Fraction(number)))


class Definition:
    def __init__(self, game, x=None):
        """`game` is the content of a game file."""
        self.game, self.names = game, [target["name"] for target in game["targets"]]
        self.x = z3.Real("x") if x is None else real(x)
        self.p = {name: z3.Real(f"p_{name}") for name in self.names}
        self.feasible = [self.x >= 0, self.x <= real(game.get("max_punishment", 1))]
        self.feasible += self._limits()
        self.attackers = game.get("attackers", [{"name": "attacker"}])

    def _limits(self):
        game, p = self.game, self.p
        limits = [z3.And(chance >= 0, chance <= 1) for chance in p.values()]
        if "budget" in game:
            spent = sum(real(each.get("effort", 1)) * p[each["name"]] for each in game["targets"])
            limits.append(spent <= real(game["budget"]))
        if "auditors" in game:
            own = [
                each.get("schedules") or [[name] for name in each["targets"]]
                for each in game["auditors"]
                for _ in range(each.get("count", 1))
            ]
            rounds = sorted({tuple(sorted(set().union(*taken))) for taken in product(*own)})
            odds = z3.RealVector("odds", len(rounds))
            limits += [sum(odds) <= 1, *(each >= 0 for each in odds)]
            for name in p:
                covered = (each for each, some in zip(odds, rounds, strict=True) if name in some)
                limits.append(p[name] <= sum(covered))
        elif "resources" in game or "budget" not in game:
            limits.append(sum(p.values()) <= game.get("resources", 1))
        return limits

    def _rate(self, key, name, default):
        stated = self.game.get(key, default)
        return real(stated.get(name, default) if isinstance(stated, dict) else stated)

    def _choices(self, attacker):
        """For each set of targets that he may attack: what he gets, and what she gets."""
        usual, outcomes = {each["name"]: each for each in self.game["targets"]}, {}
        for own in attacker.get("targets", self.game["targets"]):
            name, p = own["name"], self.p[own["name"]]
            caught, loss, punished, gain = (real((usual[name] | own)[key]) for key in PAYOFFS)
            fine = self._rate("fine_rate", name, 1) * self.x
            outcomes[name] = (
                p * (punished - fine) + (1 - p) * gain,
                p * (caught + self._rate("revenue", name, 0) * fine) + (1 - p) * loss,
            )
        most = attacker.get("attacks", self.game.get("attacks", 1))
        fewest = 0 if attacker.get("dummy_target", self.game.get("dummy_target")) else most
        listed = [name for name in self.names if name in outcomes]
        return {
            chosen: [sum((outcomes[name][side] for name in chosen), real(0)) for side in (0, 1)]
            for size in range(fewest, most + 1)
            for chosen in combinations(listed, size)
        }

    def plays(self):
        """Each response of all attackers, with the conditions that it is best, and her utility."""
        cost = self.game["cost"] if isinstance(self.game["cost"], list) else [self.game["cost"]]
        paid = sum(real(c) * z3.Product([self.x] * power) for power, c in enumerate(cost, 1))
        paid += sum(self._rate("audit_cost", name, 0) * p for name, p in self.p.items())
        choices = list(map(self._choices, self.attackers))
        for response in product(*choices):
            conditions, utility = list(self.feasible), -paid
            for attacker, own, chosen in zip(self.attackers, choices, response, strict=True):
                conditions += [own[chosen][0] >= his for his, _ in own.values()]
                utility += real(attacker.get("weight", 1)) * own[chosen][1]
            yield response, conditions, utility


def values_at(game, x):
    """For each response that is possible at this x, the most that the defender can get."""
    values = {}
    for response, conditions, utility in Definition(game, x).plays():
        optimiser = z3.Optimize()
        optimiser.add(conditions)
        objective = optimiser.maximize(z3.simplify(utility))
        if optimiser.check() == z3.sat:
            values[response] = Fraction(objective.value().as_string())
    return values


def can_reach(game, value, most_x=None):
    """Whether some play is worth this much, at any real x up to `most_x`. None if Z3 gives up."""
    definition, verdicts = Definition(game), []
    for _, conditions, utility in definition.plays():
        solver = z3.SolverFor("QF_NRA")
        solver.set("rlimit", 3_000_000)
        solver.add(*conditions, utility >= real(value))
        solver.add([] if most_x is None else [definition.x <= real(most_x)])
        verdicts.append(solver.check())
        if verdicts[-1] == z3.sat:
            return True
    return None if z3.unknown in verdicts else False


def random_game(seed):
    """Its numbers are few and small, so that ties and zeros are the rule."""
    r = random.Random(seed)
    names, fineness = [f"t{i + 1}" for i in range(r.randint(1, 4))], r.choice((1, 1, 2, 5))

    def number(low, high):
        return Fraction(r.randint(low * fineness, high * fineness), fineness)

    def target(name):
        loss, gain = number(-2, 0), number(0, 1)
        payoffs = (loss + number(0, 3), loss, gain - number(0, 1), gain)
        return {"name": name, **dict(zip(PAYOFFS, map(str, payoffs), strict=True))}

    def some():
        return sorted(r.sample(names, r.randint(1, len(names))))

    def attacker(name):
        own = some()
        return {
            "name": name,
            "weight": str(number(0, 2)),
            "attacks": r.randint(1, min(2, len(own))),
            "dummy_target": r.random() < 0.3,
            "targets": [target(each) if r.random() < 0.7 else {"name": each} for each in own],
        }

    costs = ("0", "1/10", "1/2", "1", ["0", "1"], ["1", "-2", "3/2"], "-1/10")
    game = {"targets": list(map(target, names)), "cost": r.choice(costs)}
    options = {
        "fine_rate": {name: str(number(0, 2)) for name in some()},
        "revenue": str(number(-2, 1)),
        "audit_cost": {name: str(number(0, 2)) for name in some()},
        "attacks": r.randint(1, len(names)),
        "attackers": [attacker(f"k{k + 1}") for k in range(r.randint(1, 3))],
        "dummy_target": True,
        "max_punishment": r.choice(("0", "1/2", "3")),
    }
    game |= {key: value for key, value in options.items() if r.random() < 0.45}
    if r.random() < 0.3:
        game["auditors"] = [
            {"name": "walker", "targets": some()},
            {"name": "camera", "schedules": [some(), some()]},
        ][r.randint(0, 1) :]
    elif r.random() < 0.3:
        game["resources"] = 2
    if r.random() < 0.25:
        game["budget"] = str(number(0, 2))
        for each in game["targets"]:
            each["effort"] = str(number(0, 2))
    return game
