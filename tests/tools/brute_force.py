"""A strategy in any game, played by listing every set of targets that an attacker may attack.

A game is the content of a game file. Nothing here comes from exactaudit.
"""

from fractions import Fraction
from itertools import combinations

import z3

from tests.general.oracle import PAYOFFS, Definition, real


def rate(game, key, name, default):
    stated = game.get(key, default)
    return Fraction(stated.get(name, default) if isinstance(stated, dict) else stated)


class Played:
    def __init__(self, game, x, p):
        """`p` has every target, by name."""
        self.game, self.x, self.p = game, x, p
        cost = game["cost"] if isinstance(game["cost"], list) else [game["cost"]]
        self.costs = sum(Fraction(c) * x**power for power, c in enumerate(cost, 1))
        self.costs += sum(rate(game, "audit_cost", name, 0) * p[name] for name in p)
        attackers = game.get("attackers", [{"name": "attacker"}])
        self.table = {each["name"]: self._outcomes(each) for each in attackers}

    def _outcomes(self, attacker):
        """For each of his responses: what he gets, and what it is worth to her."""
        game, one = self.game, {}
        usual = {each["name"]: each for each in game["targets"]}
        for own in attacker.get("targets", game["targets"]):
            name, p = own["name"], self.p[own["name"]]
            caught, loss, punished, gain = (Fraction((usual[name] | own)[key]) for key in PAYOFFS)
            fine = rate(game, "fine_rate", name, 1) * self.x
            hers = p * (caught + rate(game, "revenue", name, 0) * fine) + (1 - p) * loss
            his = p * (punished - fine) + (1 - p) * gain
            one[name] = his, hers * Fraction(attacker.get("weight", 1))
        most = attacker.get("attacks", game.get("attacks", 1))
        fewest = 0 if attacker.get("dummy_target", game.get("dummy_target")) else most
        return {
            chosen: tuple(sum(one[name][side] for name in chosen) for side in (0, 1))
            for size in range(fewest, most + 1)
            for chosen in combinations([name for name in usual if name in one], size)
        }

    def regret(self, attacker, targets):
        own = self.table[attacker]
        return max(his for his, _ in own.values()) - own[targets][0]

    def utility(self, responses):
        return sum(self.table[k][targets][1] for k, targets in responses.items()) - self.costs

    def extreme(self, pick, margin=0):
        """Her utility if each picks the `min` or the `max` for her within the margin."""
        return -self.costs + sum(
            pick(hers for targets, (_, hers) in own.items() if self.regret(k, targets) <= margin)
            for k, own in self.table.items()
        )

    def is_feasible(self):
        return is_possible(self.game, self.x, self.p)


def is_possible(game, x, p, responses=None, off_in_x=0, off_in_p=0, utility=None):
    """Whether a feasible strategy this near has these best responses, and gives her this much."""
    definition, solver = Definition(game), z3.SolverFor("QF_NRA")
    pairs = [(definition.x, x, off_in_x), *((definition.p[t], p[t], off_in_p) for t in p)]
    solver.add(*(z3.And(v >= real(at - off), v <= real(at + off)) for v, at, off in pairs))
    solver.add(definition.feasible)
    for response, conditions, value in definition.plays() if responses else ():
        if response == tuple(responses.values()):
            solver.add(*conditions, *([] if utility is None else [value >= real(utility)]))
    return {"sat": True, "unsat": False}[str(solver.check())]
