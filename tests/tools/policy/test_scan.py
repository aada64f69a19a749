"""The scan alone, with no integer program, against a greedy scan and at sizes past any list."""

import random
from fractions import Fraction

import pytest

from benchmarks.general_families import GENERAL_FAMILIES
from exactaudit import Game, policy, verify
from exactaudit.tools.policy import general_search, levels, scan
from tests.general.oracle import PAYOFFS, random_game

from ..brute_force import Played
from .greedy import Scan


@pytest.fixture(autouse=True)
def no_integer_programs(monkeypatch):
    monkeypatch.setattr(general_search, "MAX_WORK", 0)


def targets(draw, count, is_crowded):
    """If crowded, all tempt him alike, so that rounding any p changes what he takes."""
    for index in range(count):
        gain = Fraction(draw.randint(100, 110) if is_crowded else draw.randint(2, 20) * 5, 100)
        loss, hers = Fraction(draw.randint(1, 20), 20), -Fraction(draw.randint(10, 30), 20)
        payoffs = hers + loss**2 * draw.randint(1, count), hers, gain - loss, gain
        yield {"name": f"t{index}", **dict(zip(PAYOFFS, map(str, payoffs), strict=True))}


def drawn_game(seed, most_targets):
    draw = random.Random(seed)
    count, is_crowded = draw.randint(4, most_targets), draw.random() < 0.6
    game = {
        "targets": list(targets(draw, count, is_crowded)),
        "cost": draw.choice(["1/10", "1/50"]),
    }
    game |= {"attacks": draw.choice([1, 2, 2, 3]), "resources": draw.choice([1, 1, 2])}
    game["dummy_target"] = draw.random() < 0.25
    game["fine_rate"] = {f"t{index}": f"{draw.randint(3, 8)}/4" for index in range(count)}
    if draw.random() < 0.4:
        game |= {
            "revenue": draw.choice(["1/10", "-1/10"]),
            "audit_cost": draw.choice(["1/20", "1"]),
        }
    if draw.random() < 0.3:
        own = (list(targets(draw, count, is_crowded)) for _ in "12")
        game["attackers"] = [{"name": f"k{k}", "targets": each} for k, each in enumerate(own)]
        game["attacks"] = min(game["attacks"], 2)
    return game


@pytest.mark.parametrize(
    ("seeds", "digits", "most_targets"),
    [
        (range(8), 1, 6),
        pytest.param(range(100, 160), 1, 9, marks=pytest.mark.slow),
        pytest.param(range(200, 208), 2, 8, marks=pytest.mark.slow),
    ],
)
def test_it_never_loses_to_a_greedy_scan(seeds, digits, most_targets):
    for seed in seeds:
        document = drawn_game(seed, most_targets)
        made = policy(Game(**document), digits=digits)
        assert made.guaranteed >= Scan(document, digits).best(), seed


def test_each_plan_is_feasible_and_guarantees_what_it_is_worth(monkeypatch):
    """In degenerate games of every kind, offices among them, and with a margin."""
    plans, original = [], levels.Levels.plan

    def recorded(self, response, bars):
        if plan := original(self, response, bars):
            plans.append((self.x, plan.units, self.utility(plan)))
        return plan

    monkeypatch.setattr(levels.Levels, "plan", recorded)
    tried = 0
    for seed in range(20):
        plans.clear()
        game, margin = Game(**(document := random_game(seed))), Fraction(seed % 3, 20)
        policy(game, digits=1, margin=margin)
        for x, units, worth in plans[:: len(plans) // 3 + 1]:
            p = {name: Fraction(each, 10) for name, each in zip(game.names, units, strict=True)}
            played = Played(document, Fraction(str(x)), p)
            assert played.is_feasible() and played.extreme(min, margin) == Fraction(str(worth)), (
                seed
            )
            tried += 1
    assert tried > 30


@pytest.mark.slow
def test_a_policy_and_a_verdict_where_the_responses_are_too_many_to_list(monkeypatch):
    """There are 8 million ways to take 6 of 45 targets. Most targets never tempt him."""
    monkeypatch.setattr(scan, "MAX_WORK", 300_000)
    rows = list(targets(random.Random(1), 45, is_crowded=True))
    for rank, row in enumerate(rows[8:]):
        row |= {"attacker_audited": -9 - rank, "attacker_unaudited": -8 - rank}
    game = Game(rows, cost="1/10", attacks=6, max_punishment=0)
    made = policy(game, digits=4, margin="1e-5")
    assert 0 < made.loss < Fraction(1, 100) and made.attacker_margin > Fraction(1, 10**5)
    found = verify(game, made, tolerance="1e-2")
    assert found and found.guaranteed.defender_utility == made.guaranteed


def test_concessions_keep_to_the_limit_of_work(monkeypatch):
    """Each would take a pass for every audited site, and as many are due as sites cheat."""
    monkeypatch.setattr(scan, "MAX_WORK", 60_000)
    games, begin = [], scan.Scan.__init__

    def begin_and_note(own, best, game, steps):
        games.append(game)
        begin(own, best, game, steps)

    monkeypatch.setattr(scan.Scan, "__init__", begin_and_note)
    monkeypatch.setattr(scan, "LEAST_WINDOW", 0)
    policy(Game(**GENERAL_FAMILIES["sites"](50, random.Random(1)), max_punishment=0))
    assert games[0].work < 2 * scan.MAX_WORK
