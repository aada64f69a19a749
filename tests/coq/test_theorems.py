"""Coq accepts what `prove` writes, and what it writes is the known optimum."""

import re
from fractions import Fraction
from random import Random

import pytest

from benchmarks.families import FAMILIES
from exactaudit import Game, Target, catalogue, generate, load, prove, solve
from exactaudit.campaigns.games.generator import KINDS
from exactaudit.tools.game import model_of

from ..known import EXPECTED, game_from, known
from .proofs import awkward_game, has_one_optimum, made, says_unique, stated

NAMES = ['"; Admitted. "', "*) Axiom no : False. (*", "line\nAbort.\x1b[2J", "Éé 病棟 \\ %s $(x)"]


@pytest.mark.parametrize("name", EXPECTED)
def test_the_theorem_states_the_known_optimum(name, tmp_path):
    theorem, expected = prove(known(name), tmp_path), EXPECTED[name]
    assert theorem in (tmp_path / "Optimum.v").read_text()
    slack = Fraction(1, 10**49)
    for quantity, key in (("x", "punishment"), ("defender_utility", "defender_utility")):
        least, most = stated(theorem, quantity)
        assert least - slack <= Fraction(expected[key]) <= most + slack
        assert most - least <= Fraction(1, 10**12)
    assert ("irrational x" in theorem) == (len(expected["minimal_polynomial"]) > 2)
    if expected["attacked"] is None:
        assert "optimal game x p Abstain" in theorem
    else:
        assert f'= "{expected["attacked"]}"%string' in theorem


def test_a_theorem_worked_by_hand(tmp_path):
    """The game of proofs/coq/Examples.v."""
    clinic = Game([Target(0, -1, 0, 1, name="Lab"), Target(0, -2, 0, 1, name="Ward")], cost=1)
    assert prove(clinic, tmp_path) == (
        "Theorem optimum : exists x p,\n"
        "  optimal game x p (Attack 0) /\\\n"
        "  (forall x' p' r', optimal game x' p' r' -> x' = x /\\ r' = (Attack 0)) /\\\n"
        '  name (target_at game 0) = "Lab"%string /\\\n'
        "  x = 0 /\\\n"
        "  defender_utility game x p (Attack 0) = -1/2 /\\\n"
        "  attacker_utility game x p (Attack 0) = 1/2 /\\\n"
        "  p 0%nat = 1/2 /\\\n"
        "  p 1%nat = 1/2 /\\\n"
        "  forall i, ~ In i [0; 1]%nat -> p i = 0.\n"
    )


@pytest.mark.parametrize("first", range(0, 120, 40))
def test_a_certificate_is_found_for_awkward_games(first, tmp_path):
    for seed in range(first, first + 40):
        game = awkward_game(seed)
        theorem = prove(game, tmp_path)
        least, most = stated(theorem, "attacker_utility")
        assert least <= solve(game).attacker_utility <= most
        assert says_unique(theorem) == has_one_optimum(game), seed


@pytest.mark.slow
def test_coq_proves_every_known_game(together):
    together({f"Known_{name.replace('-', '_')}": (known(name), 12) for name in EXPECTED})


@pytest.mark.slow
def test_coq_proves_awkward_games(together):
    digits = Random(1).choices([12, 12, 0, 3, 40], k=150)
    together({f"Seed{seed}": (awkward_game(seed), digits[seed]) for seed in range(150)})


@pytest.mark.slow
def test_coq_proves_the_catalogue_and_each_kind_of_optimum(together):
    shipped = [game for game in map(load, catalogue()) if model_of(game).is_plain]
    games = [*shipped, *(generate(kind, 4, 1) for kind in KINDS)]
    together({f"Game{index}": (game, 12) for index, game in enumerate(games)})


@pytest.mark.slow
def test_coq_proves_games_at_the_edges(together):
    tiny = Fraction(1, 10**300)
    hospital = load("hospital")
    games = {
        "Flat": Game([Target(0, -1, -u, u) for u in range(1, 101)], cost="1e-9", resources=50),
        "ZeroSum": Game([Target(u % 7, -u, -(u % 7), u) for u in range(100, 140)], cost=100),
        "Identical": Game([Target(0, -1, 0, 1)] * 300, cost="1/1000"),
        "LongNumbers": hospital.replace_target("Psychiatry", attacker_audited=tiny),
        "TinyCost": hospital.replace(cost=tiny, max_punishment=1 / tiny),
        "HighDegree": hospital.replace(cost=[0] * 63 + [1]),
        "NobodyAudited": game_from("0 -1 -2 -1", cost=1, dummy_target=True),
        "SpareAuditors": hospital.replace(resources=10**9),
    }
    together({label: (game, 12) for label, game in games.items()} | {"Digits": (hospital, 200)})


@pytest.mark.slow
@pytest.mark.parametrize(("family", "targets"), [("spread", 1000), ("crowded", 40)])
def test_coq_proves_large_games(family, targets, cached, tmp_path):
    document = FAMILIES[family](targets, 2)
    game = Game(document.pop("targets"), **document)
    assert "polynomial equation x = 0" in prove(game, tmp_path, check=True)


def named_game(name):
    return Game([Target(0, -1, 0, 1, name=name), Target(0, -2, 0, 1, name=name + "2")], cost=1)


@pytest.mark.parametrize("name", NAMES)
def test_a_name_stays_inside_its_string(name, tmp_path):
    prove(named_game(name), tmp_path / "odd")
    prove(named_game("plain"), tmp_path / "plain")
    for file in ("Game.v", "Certificate.v", "Optimum.v"):
        odd, plain = ((tmp_path / each / file).read_text("utf-8") for each in ("odd", "plain"))
        string = re.compile(r'"(?:[^"\n\x1b]|"")*"')
        assert string.sub("", odd) == string.sub("", plain)


def test_different_names_stay_different(tmp_path):
    names = ["a\nb", r"a\nb", r"a\\nb", "a\\\nb", "a\x1b", r"a\x1b", 'a"', 'a""']
    prove(Game([Target(0, -1, 0, 1, name=name) for name in names], cost=1), tmp_path)
    written = re.findall(r'Target (".*")', (tmp_path / "Game.v").read_text())
    assert len(set(written)) == len(names)


@pytest.mark.slow
def test_coq_reads_a_name_as_text(compiled, tmp_path):
    prove(named_game(" ".join(NAMES)), tmp_path)
    made(compiled(tmp_path), "Report.vo")
    printed = (tmp_path / "Report.out").read_text("utf-8")
    assert r'"""; Admitted. "" *) Axiom no : False. (* line\nAbort.\x1b[2J Éé 病棟 \\ %s' in printed
