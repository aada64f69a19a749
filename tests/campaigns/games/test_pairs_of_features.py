"""Any two features that a game can have together occur together in a run.

The features are read from the game file, with no help from the generators.
"""

import json
from fractions import Fraction
from itertools import combinations

import pytest

from exactaudit import Game
from exactaudit.campaigns.games.kinds import mix_of
from exactaudit.campaigns.games.random_games import WHOLE_MODEL, Scope

from ...faulty.power import OFFICES, games_of_a_run

slow = pytest.mark.slow


def of_an_office(game):
    staff, budget = game.auditors or (), game.budget
    work = [{frozenset(s) for s in a.schedules or [[t] for t in a.targets]} for a in staff]
    schedules = set().union(*work)
    return {
        "three auditors or more": len(staff) > 2,
        "a count": any(each.count > 1 for each in staff),
        "equal auditors": any(one == other for one, other in combinations(work, 2)),
        "a list": any(each.targets for each in staff),
        "schedules": any(each.schedules for each in staff),
        "an overlap": any(one & other for one, other in combinations(schedules, 2)),
        "an unauditable target": bool(staff) and set().union(*schedules) != set(game.names),
        "a budget in odd parts": budget is not None and budget.denominator > 2,
        "an effort of 0": any(each.effort == 0 for each in game.targets),
        "an effort beyond the budget": any(each.effort > (budget or 1e99) for each in game.targets),
    }


def of_a_general_game(game):
    listed = game.attackers or ()

    def rates(setting):
        return setting.values() if isinstance(setting, dict) else [setting]

    def any_has(key, condition):
        return any(condition(getattr(each, key)) for each in listed)

    return {
        "four attackers or more": len(listed) > 3,
        "several attacks": game.attacks > 1,
        "own attacks": any_has("attacks", lambda attacks: attacks not in (None, game.attacks)),
        "own abstention": any_has("dummy_target", lambda may: may not in (None, game.dummy_target)),
        "abstention from several attacks": any(
            each.dummy_target and (each.attacks or game.attacks) > 1 for each in listed
        ),
        "own targets": any_has("targets", lambda own: own and len(own) < len(game.names)),
        "own payoffs": any_has("targets", lambda own: any(len(each) > 1 for each in own or ())),
        "a tiny weight": any_has("weight", lambda weight: 0 < weight < Fraction(1, 1000)),
        "a weight of 0": any_has("weight", lambda weight: weight == 0),
        "fine rates by target": isinstance(game.fine_rate, dict),
        "a fine rate of 0": 0 in rates(game.fine_rate),
        "a revenue": max(rates(game.revenue)) > 0,
        "a negative revenue": min(rates(game.revenue)) < 0,
        "audit costs": any(rates(game.audit_cost)),
    }


def of_the_whole_model(game):
    return {
        "a dummy target": game.dummy_target,
        "another largest fine": game.max_punishment != 1,
        "a curved cost": len(game.cost) > 1,
    }


BOTH = WHOLE_MODEL._replace(offices=True, general=True)


@pytest.mark.parametrize(
    ("scope", "kind", "games", "readers"),
    [
        (OFFICES, "mixed-office", 500, [of_an_office]),
        pytest.param(Scope(general=True), "mixed-settings", 500, [of_a_general_game], marks=slow),
        pytest.param(
            *(BOTH, "mixed-settings", 1000, [of_an_office, of_a_general_game, of_the_whole_model]),
            marks=slow,
        ),
    ],
    ids=["offices", "general", "all together"],
)
def test_every_pair_of_features_occurs(scope, kind, games, readers):
    """To save time, only the games of one kind are drawn: as many as a run of that length has."""
    seen, mix = set(), mix_of(scope)
    for game in games_of_a_run(scope, 1, games * mix.count(kind) // len(mix), [kind]):
        assert Game(**json.loads(game.to_json())) == game
        features = {name: has for read in readers for name, has in read(game).items()}
        seen.update(combinations([name for name in features if features[name]], 2))
        if not (unseen := set(combinations(features, 2)) - seen):
            break
    assert unseen == set()
