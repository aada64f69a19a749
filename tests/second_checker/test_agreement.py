"""Our checker and the one written from docs/certificates*.md accept the same results."""

import json
from io import StringIO
from pathlib import Path
from random import Random

import pytest

import exactaudit
from tests.checker import forging
from tests.checker.offices import GENUINE
from tests.random_offices import random_office

from ..general.symmetric import symmetric_game, use_format_4
from ..general.test_optimum import general_game
from .alterations import alter
from .check import verdict
from .degenerate_games import degenerate_game
from .general_alterations import alter_general

TESTS = Path(__file__).parent.parent


def solved(game, **restriction):
    return json.loads(exactaudit.solve(game, **restriction).to_json())


def stored_results():
    for path in sorted(TESTS.glob("saved/result-*.json")):
        yield path.name, json.loads(path.read_text())
    yield from GENUINE.items()


def results_of(name, game):
    """The optimum, and optima under each kind of restriction."""
    result = solved(game)
    yield name, result
    yield f"{name} at no fine", solved(game, punishment=0)
    if result["attacked"] is not None:
        yield f"{name} with its target", solved(game, attacked=result["attacked"])


def results_of_files(pattern):
    for path in sorted(TESTS.glob(pattern)):
        yield from results_of(path.name, exactaudit.load(path))


def results_of_random_offices(seeds):
    for seed in seeds:
        yield from results_of(f"office {seed}", random_office(seed))


def general_results_of(name, game):
    """In format 3: the optimum, and optima under each kind of restriction."""
    result = solved(game, method="general")
    yield name, result
    yield f"{name} at no fine", solved(game, method="general", punishment=0)
    first = dict([next(iter(result["responses"].items()))])
    yield f"{name} with a response", solved(game, method="general", responses=first)


def general_results_of_files(pattern):
    for path in sorted(TESTS.glob(pattern)):
        if path.name != "expected.json":
            yield from general_results_of(path.name, exactaudit.load(path))


def results_of_degenerate_games(seeds):
    for seed in seeds:
        game = exactaudit.load(StringIO(json.dumps(degenerate_game(seed))))
        yield f"degenerate game {seed}", solved(game, method="general")


def compare(results, alterations, alter=alter):
    """Both accept each result, and they agree on so many altered copies of each."""
    results, disagreements, accepted = list(results), [], []
    for name, result in results:
        assert (forging.verdict(result), verdict(result)) == ("accepted", "accepted"), name
        random = Random(name)
        for _ in range(alterations):
            altered, change = alter(result, random)
            if json.dumps(altered) == json.dumps(result):
                continue
            first, second = forging.verdict(altered), verdict(altered)
            if first == "accepted":
                exactaudit.recheck(altered)  # it also opens whatever it accepts
            accepted.append(first == "accepted")
            if (first == "accepted") != (second == "accepted"):
                disagreements.append(f"{name}: {change}: {first}, but {second}")
    assert disagreements == []
    assert 0.1 < sum(accepted) / len(accepted) < 0.5
    print(f"{len(results)} genuine and {len(accepted)} altered results; {sum(accepted)} accepted")


def test_stored_results():
    compare(stored_results(), alterations=20)


@pytest.mark.slow
def test_the_known_games_in_format_1():
    compare(json.loads(forging.KNOWN_IN_FORMAT_1.read_text()).items(), alterations=5)


def test_random_offices():
    compare(results_of_random_offices(range(6)), alterations=8)


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["games", "offices"])
def test_games_in_files(folder):
    compare(results_of_files(f"{folder}/*.json"), alterations=8)


@pytest.mark.slow
def test_more_random_offices():
    compare(results_of_random_offices(range(6, 36)), alterations=15)


def test_stored_general_results():
    paths = sorted(TESTS.glob("saved/general-*.json"))
    compare([(path.name, json.loads(path.read_text())) for path in paths], 60, alter_general)


def test_degenerate_games():
    compare(results_of_degenerate_games(range(8)), 10, alter_general)


@pytest.mark.slow
def test_more_degenerate_games():
    compare(results_of_degenerate_games(range(8, 100)), 12, alter_general)


@pytest.mark.slow
def test_general_games():
    compare(general_results_of_files("general/games/*.json"), 25, alter_general)


@pytest.mark.slow
@pytest.mark.parametrize(
    "pattern", ["games/[dft]*.json", "offices/[bn]*.json", "offices/schedules-[ko]*.json"]
)
def test_other_games_in_format_3(pattern):
    compare(general_results_of_files(pattern), 10, alter_general)


def test_both_reject_a_tight_target_that_is_no_member():
    result = json.loads((TESTS / "checker/non-member-result.json").read_text())
    assert forging.verdict(result) == "feasibility"
    assert verdict(result) == "(6.4) a tight target is no member"


@pytest.mark.parametrize(
    ("seeds", "alterations"),
    [(range(3), 8), pytest.param(range(3, 30), 20, marks=pytest.mark.slow)],
)
def test_format_4(seeds, alterations, monkeypatch):
    use_format_4(monkeypatch)
    games = {f"symmetric {seed}": exactaudit.Game(**symmetric_game(seed)) for seed in seeds}
    results = [each for name in games for each in general_results_of(name, games[name])]
    results += general_results_of("attackers", general_game("attackers"))
    novelties, text = ("mirror", "subtree", "level", "over", "scaled"), json.dumps(results)
    assert all(f'"{key}"' in text for key in novelties)
    compare(results, alterations, alter_general)
