"""No near best response goes untried, and a near miss is told the truth."""

import json
import random
from fractions import Fraction
from itertools import product

import pytest

from exactaudit import CheckError, Game, load, solve, verify
from exactaudit.tools.verify import nearby_general

from ..known import game_from
from .brute_force import Played, is_possible

PAYOFFS = ("defender_audited", "defender_unaudited", "attacker_audited", "attacker_unaudited")


def target(name, *payoffs):
    return {"name": name, **dict(zip(PAYOFFS, map(str, payoffs), strict=True))}


def crowded_game(draw):
    """All attacks pay nearly 0 at x = 1/2 and p = 1/3, so nearly every response is in doubt."""
    names = ["t1", "t2", "t3"]

    def targets():
        for name in names:
            loss, hers = draw.choice([1, 2, 4]), -draw.randint(0, 9)
            U = (loss + Fraction(1, 2)) / 3 + Fraction(draw.randint(-3, 3), 100)
            yield target(name, hers + draw.randint(0, 2), hers, U - loss, U)

    attackers = [
        {"name": name, "targets": list(targets()), "attacks": draw.choice([1, 1, 2])}
        | {"dummy_target": draw.random() < 0.4}
        for name in ("Ann", "Bob")
    ]
    return {"targets": list(targets()), "cost": "1/10", "attackers": attackers}


@pytest.mark.parametrize(
    "seeds", [range(10), pytest.param(range(100, 220), marks=pytest.mark.slow)]
)
def test_the_judged_response_is_her_favourite_of_all_that_z3_finds_near(seeds):
    searched, T = 0, Fraction(1, 100)
    for seed in seeds:
        document = crowded_game(draw := random.Random(seed))
        p = {each["name"]: Fraction(draw.randint(32, 33), 100) for each in document["targets"]}
        played = Played(document, Fraction(1, 2), p)
        responses = [
            dict(zip(played.table, own, strict=True)) for own in product(*played.table.values())
        ]
        responses.sort(key=played.utility, reverse=True)
        favourite = next(r for r in responses if is_possible(document, played.x, p, r, T, T))
        found = verify(Game(**document), {"punishment": played.x, "probabilities": p}, tolerance=T)
        assert found.judged.defender_utility == played.utility(favourite), seed
        searched += found.judged.defender_utility > found.as_played.defender_utility
    assert searched > len(seeds) / 3


def opposite_wishes(pairs):
    """At each pair of targets she wants Ann at the first and Bob at the second.

    She cannot have both. Bob's choice matters more, and a tiny audit of the first wins it.
    """
    targets, attackers = [], []
    for k in range(pairs):
        a, b = f"a{k}", f"b{k}"
        targets += [target(a, 0, -1, 0, 1), target(b, 0, -1, 0, 1)]
        ann = [target(a, 0, 0, 0, 1), target(b, -1, -1, 0, 1)]
        bob = [target(a, -2, -2, 0, "1.0000001"), target(b, 0, 0, 0, 1)]
        attackers += [{"name": f"Ann {k}", "targets": ann}, {"name": f"Bob {k}", "targets": bob}]
    return Game(targets, cost="1/1000", attackers=attackers)


def test_a_response_that_is_optimal_only_at_another_punishment_is_tried():
    found = verify(opposite_wishes(1), {"punishment": "1e-4", "probabilities": [0, 0]})
    assert (found.verdict, found.gap) == ("within_tolerance", Fraction(1, 10**7))


def test_a_search_that_is_cut_short_is_no_verdict(monkeypatch):
    game, claim = opposite_wishes(2), {"punishment": "1e-2", "probabilities": [0] * 4}
    settled = verify(game, claim)
    assert (settled.verdict, settled.gap) == ("suboptimal", Fraction(1, 10**5))
    monkeypatch.setattr(nearby_general, "MAX_WORK", 0)
    with pytest.raises(CheckError, match="no verdict"):
        verify(game, claim)
    assert verify(game, claim | {"responses": settled.judged.responses}).gap == settled.gap
    assert verify(game, claim | {"probabilities": [0, 1, 0, 0]}).verdict == "suboptimal"
    assert verify(game, claim | {"punishment": 7}).verdict == "infeasible"
    assert verify(game, claim | {"punishment": "1e-4"})  # with the optimum's own response


def rounded(solution, places):
    p = [round(chance, places) for chance in solution.probabilities.values()]
    return {"punishment": round(solution.punishment, places), "probabilities": p}


@pytest.mark.parametrize("name", ["hospital", "tax-office", "informant", "sextic"])
@pytest.mark.parametrize("places", [3, 5, 20])
def test_a_near_miss_gets_its_distance_and_the_least_power_of_ten_that_passes(name, places):
    game = load(name)
    best = solve(game)
    claim = rounded(best, places)
    claim["probabilities"][0] += Fraction(2, 10**places)
    found = verify(game, claim, tolerance=0)
    numbers = zip(
        [claim["punishment"], *claim["probabilities"]],
        [best.punishment, *best.probabilities.values()],
        strict=True,
    )
    distance = max(abs(stated - exact) for stated, exact in numbers)
    assert not found and distance <= found.distance < distance * Fraction(11, 10)
    assert verify(game, claim, tolerance=found.passing_tolerance)
    assert not verify(game, claim, tolerance=found.passing_tolerance / 10)
    for number in (found.distance, found.passing_tolerance):
        assert f"{float(number):.3g}" in str(found)
    assert json.loads(found.to_json())["passing_tolerance"] == str(found.passing_tolerance)


def test_a_claim_that_is_far_off_or_passes_is_no_near_miss():
    game = game_from("6 -2 1 2", "1 -1 1 3", cost="1/2")
    for p, distance in (([1, 0], Fraction(63, 100)), (["3/8", "5/8"], 0)):
        found = verify(game, {"punishment": "1/2", "probabilities": p})
        assert (found.distance, found.passing_tolerance) == (distance, None)
        assert "near miss" not in str(found)
