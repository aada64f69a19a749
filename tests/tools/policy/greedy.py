"""A greedy scan over the punishment and the level, as a user might write it to check `policy`.

A game is the content of a game file, with `resources`. Nothing here comes from exactaudit. Floats
rank the strategies, and the best few are then played exactly.
"""

from fractions import Fraction
from itertools import combinations

import numpy as np

from tests.general.oracle import PAYOFFS

from ..brute_force import Played, rate

PLAYED_EXACTLY = 5


def column(values):
    return np.array([float(Fraction(value)) for value in values])


class Scan:
    def __init__(self, game, digits):
        self.game, self.scale = game, 10**digits
        self.names = [each["name"] for each in game["targets"]]
        self.rates, self.revenues, self.costs = (
            column(rate(game, key, name, default) for name in self.names)
            for key, default in (("fine_rate", 1), ("revenue", 0), ("audit_cost", 0))
        )
        self.attackers = [self._attacker(each) for each in game.get("attackers", [{}])]

    def _attacker(self, attacker):
        usual = {each["name"]: each for each in self.game["targets"]}
        own = [usual[t["name"]] | t for t in attacker.get("targets", self.game["targets"])]
        targets = np.array([self.names.index(each["name"]) for each in own])
        attacks = attacker.get("attacks", self.game.get("attacks", 1))
        payoffs = [column(each[key] for each in own) for key in PAYOFFS]
        return float(Fraction(attacker.get("weight", 1))), attacks, targets, payoffs

    def worth(self, x, units):
        """For each row of audits. Near ties go against her."""
        p = units / self.scale
        total = -p @ self.costs - float(Fraction(self.game["cost"])) * x
        for weight, attacks, t, (caught, loss, punished, gain) in self.attackers:
            fine = self.rates[t] * x
            his = gain - p[:, t] * (gain - punished + fine)
            hers = loss + p[:, t] * (caught - loss + self.revenues[t] * fine)
            if self.game.get("dummy_target"):
                his, hers = (np.pad(each, ((0, 0), (0, attacks))) for each in (his, hers))
            taken = np.argsort(1e-11 * hers - his, axis=1)[:, :attacks]
            total += weight * np.take_along_axis(hers, taken, axis=1).sum(axis=1)
        fits = (units.sum(axis=1) <= self.game.get("resources", 1) * self.scale) & (p <= 1).all(1)
        return np.where(fits, total, -np.inf)

    def candidates(self, x):
        """At each level, hold all targets below it, and then give way at each set of targets."""
        lines = [
            (t, gain, (gain - punished + self.rates[t] * x + 1e-13) / self.scale)
            for _, _, t, (_, _, punished, gain) in self.attackers
        ]
        grid = np.arange(self.scale + 1)[:, None]
        levels = np.unique([0, *np.concatenate([(U - grid * L).ravel() for _, U, L in lines])])
        held = np.zeros((len(levels), len(self.names)))
        for t, U, L in lines:
            held[:, t] = np.maximum(held[:, t], np.floor((U - levels[:, None]) / L + 1e-7) + 1)
        most = self.attackers[0][1]
        held = held[held.sum(axis=1) <= self.game.get("resources", 1) * self.scale + most]
        yield held
        for opened in combinations(range(len(self.names)), most):
            yield np.maximum(held - np.isin(range(len(self.names)), opened), 0)

    def best(self):
        found = []
        for step in range(int(Fraction(self.game.get("max_punishment", 1)) * self.scale) + 1):
            units = np.concatenate(list(self.candidates(step / self.scale)))
            worth = self.worth(step / self.scale, units)
            found.append((worth.max(), step, units[worth.argmax()].astype(int).tolist()))
        return max(self._played(*each[1:]) for each in sorted(found)[-PLAYED_EXACTLY:])

    def _played(self, step, units):
        p = {name: Fraction(n, self.scale) for name, n in zip(self.names, units, strict=True)}
        return Played(self.game, Fraction(step, self.scale), p).extreme(min)
