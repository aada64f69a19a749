"""Games of the sizes that people publish, and the limits of the search."""

import json
import pickle
import re
from fractions import Fraction
from random import Random

import pytest

from benchmarks.families import FAMILIES
from benchmarks.general_families import GENERAL_FAMILIES
from exactaudit import CheckError, Game, Target, recheck, solve
from exactaudit.engine.general import search, tree

from .test_optimum import general_game


def drawn(family, targets, seed=1):
    return Game(**GENERAL_FAMILIES[family](targets, Random(seed)))


@pytest.mark.slow
def test_a_hundred_and_sixty_sites_against_a_knapsack():
    """It takes p = size / 100 to deter a site, and an audit that does not deter brings nothing."""
    source, best = Random(1), [0] * 301
    sites = [(source.randint(1, 99), source.randint(1, 999)) for _ in range(160)]
    for size, harm in sites:
        best[size:] = [
            max(kept, less + harm) for kept, less in zip(best[size:], best, strict=False)
        ]
    targets = [(-harm, -harm, size - 100, size) for size, harm in sites]
    offenders = [{"targets": [{"name": f"t{i}"}]} for i in range(1, len(sites) + 1)]
    settings = {"cost": 0, "max_punishment": 0, "resources": 3, "dummy_target": True}
    solution = solve(Game([Target(*own) for own in targets], attackers=offenders, **settings))
    assert solution.defender_utility == best[-1] - sum(harm for _, harm in sites)
    assert recheck(json.loads(solution.to_json())) == pickle.loads(pickle.dumps(solution))


def test_a_deep_tree_below_a_level_is_cut_into_subtrees():
    """Each site is deterred for 1/2 and saves 3. The roamer does harm 1 wherever he goes."""
    sites = [Target(-3, -3, -1, 1, name=f"s{i}") for i in range(160)]
    others = [Target(-1, -1, 0, 1 + i, name=f"t{i}") for i in range(30)]
    offenders = [{"targets": [{"name": site.name}], "dummy_target": True} for site in sites]
    roamer = {"targets": [{"name": target.name} for target in others]}
    settings = {"cost": 0, "max_punishment": 0, "resources": 190, "audit_cost": 1}
    solution = solve(Game(sites + others, attackers=[*offenders, roamer], **settings))
    assert solution.defender_utility == -81
    assert solution.certificate["subtrees"] and '"level"' in json.dumps(solution.certificate)


def test_a_fine_rate_of_two_is_a_fine_that_is_half_as_costly():
    targets = GENERAL_FAMILIES["rates"](60, Random(2))["targets"]
    general = solve(Game(targets, cost="1/100", fine_rate=2))
    basic = solve(Game(targets, cost="1/200", max_punishment=2))
    assert general.defender_utility == basic.defender_utility
    assert 2 * general.punishment == basic.punishment


def test_many_unlike_audited_targets_at_an_irrational_fine():
    """The fast method knows neither levels nor combinations."""
    game = Game(**FAMILIES["crowded"](50, 2))
    general, fast = solve(game, method="general"), solve(game)
    assert general.punishment == fast.punishment and general.punishment.rational is None
    for name, p in fast.probabilities.items():
        assert general.probabilities[name].decimal(40) == p.decimal(40)
    result = json.loads(general.to_json())
    assert len(json.dumps(result["certificate"]["coverage"])) < 200 * 50
    assert recheck(result).defender_utility.decimal(40) == fast.defender_utility.decimal(40)
    assert pickle.loads(pickle.dumps(general)).to_json() == general.to_json()


def test_a_wide_range_adds_little_to_the_proof():
    game = general_game("attackers")
    narrow, wide = solve(game), solve(game.replace(max_punishment=10**6))
    assert wide.defender_utility >= narrow.defender_utility
    leaves = [json.dumps(each.certificate).count('"y"') for each in (narrow, wide)]
    assert leaves[1] < 3 * leaves[0]


def test_a_search_that_runs_out_says_how_far_it_came(monkeypatch):
    game = drawn("types", 12)
    optimum = solve(game).defender_utility
    monkeypatch.setattr(search, "MAX_SEARCH_WORK", 15_000)
    with pytest.raises(CheckError, match="limit") as caught:
        solve(game)
    best, bound = map(Fraction, re.findall(r"about (-?[\d.]+\d)", str(caught.value)))
    assert best - Fraction(1, 10**6) <= optimum <= bound
    assert "x = " in str(caught.value)


def test_a_proof_that_would_be_too_long_is_no_verdict(monkeypatch):
    monkeypatch.setattr(tree, "MAX_MULTIPLIERS", 10)
    with pytest.raises(CheckError, match=r"10 multipliers.* about -2\.97929"):
        solve(general_game("attackers"))


def test_formulas_that_would_be_too_large_are_no_verdict(monkeypatch):
    monkeypatch.setattr(search, "MAX_FORMULA_SIZE", 1000)
    monkeypatch.setattr(search, "LARGE", 10)
    game = drawn("fines", 20, 3)
    with pytest.raises(CheckError, match="too large to check"):
        solve(game)
    assert solve(game, punishment="1/2").punishment == Fraction(1, 2)
