"""Every assertion of a worked example or a derivation, held against an independent computation."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings

from benchmarks.families import crowded, spread
from exactaudit import derive, explain, load, solve
from exactaudit.checker.facts import Fact
from exactaudit.output.blocks import Display, Table
from exactaudit.paper.worked.explain import MEDIUM, PARTS

from ..general.oracle import random_game
from ..known import FOLDER, game_from, known, plain_catalogue, whole_model
from .truth import rules  # noqa: F401
from .truth.referee import SENTENCES, TABLES, Referee
from .truth.response import ResponseReferee

HERE = Path(__file__).parent
LONG = f"{3**40}/{7**23}"


def check_example(game, **options):
    """The referee reads formulas exactly, so it cannot judge one whose long numbers are cut off."""
    document = explain(game, **options)
    displays = (block for block in document._blocks if isinstance(block, Display))
    formulas = [formula for each in displays for line in each.lines for formula in line.formulas]
    if any("ldots" in each and not each.startswith(("x^o", r"\text")) for each in formulas):
        return check_example(game, brief=True)
    return Referee(game).read(document).used


def check_derivation(game):
    referee = Referee(game).read(derive(game)._document())
    assert referee.said_to_be_reached == referee.reached
    return referee.used


@given(whole_model(max_targets=4))
@settings(max_examples=20)
def test_examples_are_true(game):
    check_example(game)
    check_example(game, brief=True)
    check_example(game, medium=True)


@pytest.mark.slow
@given(whole_model(max_targets=5))
@settings(max_examples=50)
def test_full_examples_and_derivations_are_true(game):
    check_example(game, full=True)
    check_derivation(game)


@pytest.mark.slow
def test_known_games_need_every_rule():
    games = plain_catalogue().values()
    games = [game for game in games if not game.auditors and game.budget is None]
    games += [load(HERE / "seven.csv"), load(HERE / "twelve.csv")]
    games += [known(path.stem) for path in sorted(FOLDER.glob("[dlofrt]*.json"))]
    games += [game_from("1 0 -2 -1", "1 0 -3 -1", cost=[-1, 1], dummy_target=True)]
    games += [game_from("2 1 -1 0", "0 -1 -1 1/2", cost=[-1, 1], dummy_target=True)]
    games += [game_from("9 0 0 1", "9 0 0 2", cost=0.01, max_punishment=0)]
    used = check_example(load("sextic"), max_degree=5)
    used |= check_example(load("hospital"), medium=True)
    used |= check_example(load(spread(20, 1)), brief=True)
    used |= check_derivation(game_from("9 0 0 1", "9 0 0 2", cost=0.01, max_punishment=LONG))
    for game in games:
        used |= check_example(game, full=len(game.names) < 4)
        used |= check_derivation(game) if len(game.names) < 4 else set()
    assert {check.__name__ for check in {*SENTENCES.values(), *TABLES.values()} - used} == set()


def test_the_referee_notices_a_missing_subproblem_and_a_wrong_number():
    game = load("hospital")
    blocks = explain(game)._blocks
    for label, change in [
        ("subproblems-2", lambda rows: rows[1:]),
        ("options", lambda rows: [[cell.replace("31/7", "30/7") for cell in row] for row in rows]),
    ]:
        altered = [
            b._replace(rows=change(b.rows)) if isinstance(b, Table) and b.label == label else b
            for b in blocks
        ]
        with pytest.raises(AssertionError):
            Referee(game).read(type(explain(game))(altered))


def check_response(document, **options):
    solution = solve(load(document), punishment=options.pop("punishment", None))
    ResponseReferee(document, solution).read(explain(solution, **options))


def check_degenerate(seed):
    document = random_game(seed)
    if not {"auditors", "budget", "attackers"} & document.keys():
        document["attackers"] = [{"name": "k"}]  # or it might be one of the paper's
    left_out = ["proposition"] if seed % 4 == 0 else ["proposition", "rivals"]  # to save time
    check_response(document, full=True, parts=[part for part in PARTS if part not in left_out])
    shorter = [*MEDIUM, "rivals"] if seed % 12 == 3 else MEDIUM
    check_response(document, parts=shorter, punishment=None if seed % 3 else 0)


@pytest.mark.parametrize("seed", range(8))
def test_examples_of_degenerate_general_games_are_true(seed):
    check_degenerate(seed)


@pytest.mark.slow
def test_the_nearest_of_many_rivals_are_those_in_the_table():
    document = crowded(8, 1) | {"attacks": 2, "dummy_target": True}
    for index, target in enumerate(document["targets"], 1):
        target["name"] = f"t{index}"
    check_response(document, parts="rivals")


@pytest.mark.parametrize(
    ("reasons", "words"),
    [
        ({"irrational": "no root modulo 7"}, "no root there"),
        ({"irrational": "by its leading coefficient"}, "rational root theorem"),
        ({"irrational": "", "minimal": "59 and 61"}, "$1 + 5$ modulo 59"),
        ({"irrational": "", "minimal": "11, 23, 59 and 61"}, "its factors modulo"),
    ],
)
def test_every_kind_of_proof_of_irrationality_is_true(reasons, words):
    solution = solve(load("sextic"))
    vars(solution)["_facts"] = tuple(Fact(name, "", reason) for name, reason in reasons.items())
    example = explain(solution, parts="proposition")
    Referee(solution.game).read(example)
    assert words in example._blocks[0].proof


@pytest.mark.slow
def test_examples_of_many_general_games_and_offices_are_true():
    for seed in range(8, 120):
        check_degenerate(seed)
    for path in sorted((HERE.parent / "general" / "games").glob("[!e]*.json")):
        check_response(json.loads(path.read_text()))


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("C_{6}$ and", "C_{5}$ and"),
        (r"\le 5", r"\le 6"),
        ("a root of $h$", "the left end of the arc"),
        ("8851968000", "8851968001"),
        ("1.43534", "1.43524"),
        ("the 7 responses", "the 8 responses"),
    ],
)
def test_the_referee_of_a_response_notices_a_change(true, false):
    document = json.loads((HERE.parent / "general" / "games" / "all-at-once.json").read_text())
    solution = solve(load(document))

    def altered(block):
        if isinstance(block, Display):
            lines = block.lines
            return Display([n._replace(formulas=list(map(altered, n.formulas))) for n in lines])
        if isinstance(block, Table):
            rows = [list(map(altered, row)) for row in block.rows]
            return block._replace(caption=altered(block.caption), rows=rows)
        return block.replace(true, false) if isinstance(block, str) else block

    example = explain(solution)
    with pytest.raises(AssertionError):
        ResponseReferee(document, solution).read(type(example)(list(map(altered, example._blocks))))
