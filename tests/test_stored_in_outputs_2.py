"""The games, results, policies, claims and records that release 1.1 stored open whole."""

import json
import shutil
from pathlib import Path

import pytest

from exactaudit import load, recheck, solve, verify

from .running import run

SAVED = Path(__file__).parent / "saved" / "outputs-2"


def stated(name):
    return json.loads((SAVED / name).read_text())


@pytest.mark.parametrize("name", ["show.json", "generate.json"])
def test_a_game(name):
    assert json.loads(load(SAVED / name).to_json()) == stated(name)


def test_the_results_and_those_in_a_grid():
    points = [point["result"] for point in stated("grid.json")["points"] if point.get("result")]
    assert points
    for document in (stated("solve.json"), stated("solve-office.json"), *points):
        result = recheck(document)
        assert result.certificate == document["certificate"]
        assert result.defender_utility == solve(result.game).defender_utility


@pytest.mark.parametrize(
    ("name", "game"), [("policy.json", "hospital"), ("policy-office.json", "tax-office")]
)
def test_a_policy(name, game):
    policy = recheck(SAVED / name, game=load(game))
    assert json.loads(policy.to_json()) == stated(name)


def test_a_seed_gives_the_draw_that_it_gave():
    drawn = run("draw", SAVED / "policy-office.json", "--rounds", 20, "--seed", 1)
    assert drawn.stdout == (SAVED / "draw.csv").read_text()


def test_the_claims():
    hospital = load("hospital")
    assert verify(hospital, SAVED / "approximate.json", tolerance="1/1000")
    assert verify(hospital, SAVED / "claim.json").verdict == "suboptimal"


def test_a_batch_is_found_complete(here):
    for name in ("show.json", "batch.jsonl"):
        shutil.copy(SAVED / name, here)
    run("batch", "show.json", "-o", "batch.jsonl")
    assert (here / "batch.jsonl").read_bytes() == (SAVED / "batch.jsonl").read_bytes()
    assert recheck(stated("batch.jsonl")).game == load("tax-office")
