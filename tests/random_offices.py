"""Small offices with small payoffs, so that exact ties and degenerate bottlenecks are common."""

import random
from fractions import Fraction

from exactaudit import Auditor, Game, Target


def random_office(seed, most_targets=5):
    draw = random.Random(seed)
    names = [f"t{index + 1}" for index in range(draw.randint(1, most_targets))]
    grain = draw.choice([2, 4, 10, 100])

    def number(low, high):
        return Fraction(draw.randint(low * grain, high * grain), grain)

    def some(most):
        return draw.sample(names, draw.randint(1, min(most, len(names))))

    targets = []
    for name in names:
        B, U = number(-2, 0), number(0, 1)
        effort = draw.choice([0, 1, 1, 2, Fraction(1, 2)])
        targets.append(Target(B + number(0, 3), B, U - number(0, 1), U, name, effort))
    auditors = [
        Auditor(f"a{index}", targets=some(4), count=draw.choice([1, 1, 1, 2]))
        if draw.random() < 0.6
        else Auditor(f"a{index}", schedules=[some(3) for _ in range(draw.randint(1, 4))])
        for index in range(draw.choice([0, 1, 2, 2, 3, 3]))
    ]
    return Game(
        targets,
        cost=draw.choice([0, number(0, 1), number(0, 1) / 4, [number(-1, 1), number(0, 2)]]),
        dummy_target=draw.random() < 0.3,
        max_punishment=draw.choice([1, 1, 1, 3, Fraction(1, 2), 0]),
        auditors=auditors or None,
        resources=None if auditors else draw.choice([None, 1, 2]),
        budget=number(0, 3) if not auditors or draw.random() < 0.3 else None,
    )
