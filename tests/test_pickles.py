"""The pickles of a release open in every later one. Never edit `saved/`."""

import copy
import pickle
import pickletools
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import exactaudit
from exactaudit import Algebraic, Game, Solution, Target, catalogue, load, solve
from exactaudit.pickles import _MAKERS

SAVED = Path(__file__).parent / "saved" / "pickles-1"
SAVED_2 = SAVED.with_name("pickles-2")
ROOT = Algebraic.root([-38, 60, 75], [0, 1])


def opened(name, folder=SAVED):
    return pickle.loads((folder / f"{name}.pickle").read_bytes())


def test_games_and_targets_open_as_the_present_classes():
    game, target = opened("game"), opened("target")
    assert (type(game), type(target)) == (Game, Target)
    assert game == load("hospital") and hash(game) == hash(load("hospital"))
    assert target == game.targets[0] == Target(-4, -7, "3/5", "4/5", "Celebrity ward")
    assert solve(game).punishment == ROOT
    other = opened("game-with-settings")
    assert eval(repr(other)) == other.replace() == other
    assert opened("catalogue-entry") in catalogue().values()


def test_numbers_open_and_compute():
    assert opened("algebraic") == ROOT
    assert opened("algebraic").decimal(60) == ROOT.decimal(60)
    assert opened("algebraic-rational").rational == Fraction(3, 4)
    quartic = (637917796, 1500745200, 1136902500, 327375000, 31640625)
    assert opened("algebraic-of-two-roots") == Algebraic.root(quartic, ["-1.4991", "-1.499"])


@pytest.mark.parametrize("path", sorted(SAVED.glob("solution*")), ids=lambda path: path.stem)
def test_a_solution_opens_whole(path):
    old = opened(path.stem)
    new = solve(old.game)
    assert type(old) is Solution and old == new
    for key in ("defender_utility", "probabilities", "idle", "cases", "hypotheses", "bottlenecks"):
        assert getattr(old, key) == getattr(new, key)
    assert (old.restriction, old.assignment, old.unspent) == ({}, {}, None)
    assert old.punishment.decimal(40) in old.to_json(digits=40)
    assert pickle.loads(pickle.dumps(old)).certificate == old.certificate


def test_an_old_pickle_opens_in_a_program_that_has_imported_nothing():
    code = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb')).attacked)"
    command = [sys.executable, "-c", code, SAVED / "solution.pickle"]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "Psychiatry\n"


def new_values():
    plain, office = solve(load("hospital")), solve(load("tax-office"))
    restricted = solve(office.game, attacked="Trusts")
    return [
        *(plain, office, restricted, office.game, office.game.targets, office.game.auditors),
        *(plain.probabilities, plain.punishment * ROOT + 1, solve(load("deterrence")).idle),
        *(office.assignment, office.idle, office.bottlenecks, solve(load("breakpoint")).punishment),
    ]


@pytest.mark.parametrize("protocol", [0, 2, pickle.HIGHEST_PROTOCOL])
def test_new_pickles_name_nothing_private(protocol):
    for value in new_values():
        saved = pickle.dumps(value, protocol)
        texts = {str(text).split()[0] for _, text, _ in pickletools.genops(saved) if text}
        assert {text for text in texts if text.startswith("exactaudit.")} <= {"exactaudit.pickles"}
        assert pickle.loads(saved) == copy.deepcopy(value) == value


def test_a_saved_office_opens_with_each_of_its_parts():
    saved = opened("office", SAVED_2)
    new = solve(saved["game"])
    assert (saved["solution"], saved["bottlenecks"]) == (new, new.bottlenecks)
    assert (saved["idle"], saved["level"]) == (new.idle, new.attacker_utility)
    assert saved["probabilities"] == new.probabilities


def test_every_tag_has_a_saved_pickle():
    files = SAVED.parent.glob("pickles-*/*.pickle")
    texts = {text for file in files for _, text, _ in pickletools.genops(file.read_bytes())}
    assert set(_MAKERS) - texts == set()


@pytest.mark.parametrize("path", sorted(SAVED_2.glob("sweep*")), ids=lambda path: path.stem)
def test_a_saved_sweep_opens_whole(path):
    old = opened(path.stem, SAVED_2)
    new = exactaudit.sweep(old.game)
    assert old.to_csv(digits=40) == new.to_csv(digits=40)
    for before, after in zip(old.regimes, new.regimes, strict=True):
        assert (before.limited, before.example) == (after.limited, after.example)
        assert before.path(3) == after.path(3)


def test_the_other_saved_answers_open_whole():
    hospital, office = load("hospital"), load("tax-office")
    answers = {
        "grid": exactaudit.sweep(hospital, over="Pharmacy.defender_audited", values=[-5, -1, 0]),
        "optima": exactaudit.optima(load("tie")),
        "policy": exactaudit.policy(hospital),
        "policy-of-office": exactaudit.policy(office),
        "verification": exactaudit.verify(hospital, ("0.4", ["0.7", "0.3", "0.1", 0, 0])),
    }
    for name, new in answers.items():
        old = opened(name, SAVED_2)
        assert type(old) is type(new) and repr(old) == repr(new)
        assert old.to_json()[:200] == new.to_json()[:200]
    assert opened("bottlenecks", SAVED_2) == solve(office).bottlenecks
    numbers = opened("numbers", SAVED_2)
    assert (numbers["x"], numbers["root"] ** 2) == (ROOT, 2)
    assert numbers["p"] == solve(hospital).probabilities
    assert numbers["kink"] == solve(load("breakpoint")).punishment
