"""Beta, against trying every choice of schedules."""

import random
from fractions import Fraction

import pytest

from exactaudit.checker.game_reading import read_game
from exactaudit.checker.inequalities import InequalityReader

from .offices import alike, floor, inequality_of


def random_floor(source):
    size = source.choice([3, 5, 9, 20])  # one to three bytes of a mask
    names = [f"t{i + 1}" for i in range(size)]
    auditors = [
        {
            "schedules": [
                source.sample(names, source.randint(0, size // 2 + 1))
                for _ in range(source.randint(0, 3))
            ],
            "count": source.choice([1, 1, 2, 4]),
        }
        for _ in range(source.randint(1, 3))
    ]
    targets = source.sample(range(size), source.randint(1, size))
    together = source.sample(range(len(auditors)), source.randint(0, len(auditors)))
    weights = [str(Fraction(source.randint(1, 9), source.choice([1, 2, 7]))) for _ in targets]
    more = {"weights": weights} if source.random() < 0.7 else {}
    return alike(size, auditors=auditors), floor("auditors", *targets, together=together, **more)


@pytest.mark.parametrize("seed", range(3))
def test_beta_for_auditors(seed):
    source, betas = random.Random(seed), set()
    for _ in range(60):
        game, stated = random_floor(source)
        found = InequalityReader(read_game(game)).read(stated, "floor")
        assert (found.alpha, found.beta) == inequality_of(game, stated)
        betas.add(found.beta)
    assert 0 in betas and len(betas) > 20
