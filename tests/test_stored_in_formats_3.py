"""All that release 1.2 stored opens whole. Never edit `saved/`."""

import json
import pickle
import shutil
from pathlib import Path

import pytest

import exactaudit
from exactaudit import load, recheck, solve

from .running import run

SAVED = Path(__file__).parent / "saved" / "formats-3"
GAMES = [path.stem.removeprefix("game-") for path in sorted(SAVED.glob("game-*.json"))]


def opened(name):
    return pickle.loads((SAVED / f"{name}.pickle").read_bytes())


def stated(name):
    return json.loads((SAVED / f"{name}.json").read_text())


@pytest.mark.parametrize("name", GAMES)
def test_a_game_with_its_result_and_its_policy(name):
    game = load(SAVED / f"game-{name}.json")
    assert json.loads(game.to_json()) == stated(f"game-{name}")
    result = recheck(SAVED / f"result-{name}.json", game=game)
    assert result.certificate == stated(f"result-{name}")["certificate"]
    assert result.defender_utility == solve(game).defender_utility
    policy = recheck(SAVED / f"policy-{name}.json", game=game)
    assert json.loads(policy.to_json()) == stated(f"policy-{name}")


@pytest.mark.parametrize("name", GAMES)
def test_the_pickled_answers_about_a_game(name):
    game, old = load(SAVED / f"game-{name}.json"), opened(f"answers-{name}")
    result = recheck(SAVED / f"result-{name}.json")
    assert (old["game"], old["targets"]) == (game, game.targets)
    assert (old["attackers"], old["auditors"]) == (game.attackers, game.auditors)
    assert old["solution"] == old["optima"].ranges[0].solution == result
    assert (old["probabilities"], old["responses"]) == (result.probabilities, result.responses)
    assert old["policy"] == recheck(SAVED / f"policy-{name}.json")
    assert old["fixed"].restriction == {"punishment": 0.5}
    assert old["passed"] and not old["verification"]
    for key in ("solution", "policy", "verification", "passed", "optima"):
        again = pickle.loads(pickle.dumps(old[key]))
        assert type(again) is type(old[key])
        assert again.to_text() == old[key].to_text() and json.loads(again.to_json())


@pytest.mark.parametrize("name", ["plain", "office", "attackers", "rates"])
def test_a_pickled_sweep_has_the_regimes_of_its_file(name):
    old, regimes = opened(f"sweep-{name}"), stated(f"sweep-{name}")["regimes"]
    assert [each.start.decimal() for each in old.regimes] == [r["from"]["decimal"] for r in regimes]
    assert old.to_text() and json.loads(old.to_json())


@pytest.mark.parametrize("name", ["grid", "map", "grid-attackers"])
def test_a_pickled_grid(name):
    old = opened(name)
    for point in old.points:
        assert point.solution.defender_utility == solve(point.solution.game).defender_utility
    assert old.points and old.to_text() and json.loads(old.to_json())


def test_the_other_pickles():
    hospital, informant = load("hospital"), load("informant")
    assert opened("by-general-method").defender_utility == solve(hospital).defender_utility
    assert opened("catalogue-entry").game == informant
    assert opened("draws") == recheck(SAVED / "policy-attackers.json").draw(2, seed=1)
    assert "Psychiatry" in opened("explanation").markdown()
    assert opened("approximation") == exactaudit.approximate(hospital, "1/100")
    games = [load(SAVED / f"game-{name}.json") for name in ("attackers", "everything")]
    own = [each.targets for game in games for each in game.attackers]
    assert opened("open-targets")[: len(own)] == own


def test_a_batch_is_rechecked_and_found_complete(here):
    files = [
        f"game-{name}.json"
        for name in ["plain", "office", "attackers", "everything", "attacks", "rates"]
    ]
    for file in (*files, "batch.jsonl"):
        shutil.copy(SAVED / file, here)
    assert json.loads(run("recheck", "batch.jsonl", "--json").stdout)["results"] == len(files)
    run("batch", *files, "-o", "batch.jsonl")
    assert (here / "batch.jsonl").read_bytes() == (SAVED / "batch.jsonl").read_bytes()
