"""From an inequality to its floor. Beta is held against trying every choice of schedules."""

import random
from fractions import Fraction

import pytest
from gmpy2 import mpq

from exactaudit.checker.certificate import Certificate1, Certificate2
from exactaudit.checker.game_reading import read_game
from exactaudit.checker.inequalities import InequalityReader

from .forging import changed, forged, game_of, verdict
from .offices import GENUINE, alike, floor, inequality_of, office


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
        (found,) = InequalityReader(read_game(game)).read_all([stated], "floors")
        assert (found.alpha, found.beta) == inequality_of(game, stated)
        betas.add(found.beta)
    assert 0 in betas and len(betas) > 20


def test_each_target_of_a_wide_team_has_its_own_weight():
    names = [f"t{i + 1}" for i in range(33)]
    game = alike(33, auditors=[{"schedules": [names[::2], names[1::2]]}])
    stated = floor("auditors", *range(33), weights=[str(2**i) for i in range(33)], together=[0])
    (found,) = InequalityReader(read_game(game)).read_all([stated], "floors")
    assert found.beta == int("10" * 16 + "1", 2)


@pytest.mark.parametrize("seed", range(60))
def test_one_list_of_joint_schedules_serves_only_its_members(seed):
    """Auditors with many schedules and copies; the last floor comes after the list was made."""
    source, names = random.Random(seed), [f"t{i + 1}" for i in range(10)]
    auditors = [
        {
            "schedules": [source.sample(names, source.randint(1, 3)) for _ in range(size)],
            "count": source.randint(1, most),
        }
        for size, most in ((source.randint(1, 6), 4), (source.randint(1, 3), 2))
    ]
    game = alike(10, auditors=auditors)
    *listed, later = (
        floor(
            "auditors",
            *source.sample(range(10), size),
            weights=[str(source.randint(1, 9)) for _ in range(size)],
            together=[0, 1],
        )
        for size in (2, 5, 7)
    )
    reader = InequalityReader(read_game(game))
    found = reader.read_all(listed, "floors")
    alpha = dict(zip(later["targets"], map(mpq, later["weights"]), strict=True))
    found.append(reader.of_auditors(alpha, (0, 1)))
    for inequality, stated in zip(found, [*listed, later], strict=True):
        assert (inequality.alpha, inequality.beta) == inequality_of(game, stated)


def test_the_line_around_which_each_floor_is_written():
    """The verdict on a step depends on it, so it must be just as specified."""
    game = game_of("0 0 0 1", "0 0 1 3", "0 0 0 2", resources=2, dummy_target=True)
    first = Certificate1(read_game(game), forged(game, 0, 3, 0)["certificate"])
    assert first.floor.function.line == (3, 0)
    assert first.named_floor("cap", "").function == (1, -1)
    floors = [floor("resources", 0, 1, 2), floor("resources", 1, 2), floor("abstention")]
    second = Certificate2(read_game(game), office(game, 0, floors, 0)["certificate"])
    assert second.floor.function.line == (mpq(7, 6), mpq(-2, 3))
    assert [each.function for each in second.floors[1:]] == [(mpq(1, 2), -1), (0, 0)]


@pytest.mark.parametrize("scale", [Fraction(1, 10**40), 10**40])
def test_the_scale_of_the_weights_plays_no_part(scale):
    result = changed(GENUINE["lists"], "certificate.floors.0.weights", [str(scale)] * 2)
    assert verdict(result) == "accepted"
