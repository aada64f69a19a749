"""Seeded general games that are full of ties, zeros and empty lists."""

from fractions import Fraction
from random import Random

NAMES = ["t1", "t2", "t3"]


def payoffs(random):
    B, U = random.choice([-1, -1, 0]), random.choice([0, 1, 1])
    hers, his = (Fraction(random.randrange(3), 2) for _ in range(2))
    return {
        "defender_audited": str(B + hers),
        "defender_unaudited": str(B),
        "attacker_audited": str(U - his),
        "attacker_unaudited": str(U),
    }


def attacker(name, random):
    opened = random.sample(NAMES, random.randrange(4))
    attacks = random.choice([1, 1, 2, 4])
    return {
        "name": name,
        "weight": random.choice(["0", "1", "1", "2"]),
        "attacks": attacks,
        "dummy_target": len(opened) < attacks or random.random() < 0.3,
        "targets": [{"name": t, **random.choice([{}, payoffs(random)])} for t in opened],
    }


def degenerate_game(seed):
    """As the JSON of a game."""
    random = Random(seed)

    def rates(*values):
        return {name: random.choice(values) for name in random.sample(NAMES, random.randrange(4))}

    auditors = [{"targets": random.sample(NAMES, 2)}, {"schedules": [random.sample(NAMES, 2)]}]
    return {
        "targets": [{"name": name, **payoffs(random)} for name in NAMES],
        "cost": random.choice(["0", "1/8", "1/4", ["0", "1/2"]]),
        "max_punishment": random.choice(["0", "1", "1", "2"]),
        "fine_rate": rates("0", "2"),
        "revenue": rates("0", "1", "-1"),
        "audit_cost": rates("0", "1/2"),
        "attackers": [attacker(name, random) for name in ["k1", "k2"][: random.randint(1, 2)]],
        **random.choice([{}, {"resources": 2}, {"budget": "1/2"}, {"auditors": auditors}]),
    }
