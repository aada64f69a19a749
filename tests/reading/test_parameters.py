"""Formulas in files, and `--set`."""

import io
import json

import pytest

from exactaudit import Game, InputError, load, solve
from exactaudit.cli import commands
from exactaudit.cli.table import SUMMARIES
from tests.model.test_parameters import GAME
from tests.running import HEADER, run
from tests.tools.small_games import TAX

TABLE = HEADER.strip() + ",fine_rate\nA,0,-2*q,(1 - q)/2,1 + q,q^2\nB,$0,($1),0,1,1\n"


def read(text, **options):
    return load(io.StringIO(text), **options)


@pytest.mark.parametrize("game", [GAME, TAX])
def test_a_file_keeps_its_formulas(game):
    assert read(game.to_json()) == load(json.loads(game.to_json())) == game
    assert read(solve(game).to_json()) == game.replace(parameters=None)
    for source in (io.StringIO(game.to_json()), game):
        changed = load(source, parameters={"r": 1}, audit_cost="r/7")
        assert changed == game.replace(parameters={"r": 1}, audit_cost="r/7")


def test_an_override_takes_the_place_of_a_formula():
    assert read(TAX.to_json(), cost=3) == TAX.replace(cost=3)
    with pytest.raises(InputError, match="depends on 'a'"):
        read(TAX.to_json(), cost=3, parameters={"a": 1})


def test_a_table_takes_its_values_from_the_user():
    first = dict(zip(HEADER.strip().split(","), ["A", 0, "-2*q", "(1-q)/2", "q+1"], strict=True))
    second = dict(zip(first, ["B", 0, -1, 0, 1], strict=True))
    expected = Game([first, second], cost="q", fine_rate={"A": "q*q"}, parameters={"q": 2})
    assert read(TABLE, cost="q", parameters={"q": 2}) == expected
    assert read("# cost = q\n" + TABLE, parameters={"q": 2}) == expected


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (TABLE.replace("-2*q", "-2*p"), "row 2, column 3.*'p' is no parameter"),
        (TABLE.replace("-2*q", "-2/q"), "row 2, column 3.*divides"),
        (TABLE.replace("-2*q", "2020-01-02"), "date"),
        (TABLE.replace("unaudited,", "unaudited (thousands),"), "scale"),
        ("attacker," + HEADER + "Ann,A,0,-q,0,1\nBob,A,0,-1,0,1\n", "row 2, column 4.*JSON"),
    ],
)
def test_a_formula_that_would_be_misread_is_refused(table, cause):
    with pytest.raises(InputError, match=cause):
        read(table, cost=1, parameters={"q": 1})


def test_every_command_that_reads_a_game_takes_set():
    flags = [{f for p in commands.get_command(None, c).params for f in p.opts} for c in SUMMARIES]
    assert all("--set" in own for own in flags if "--sheet" in own)
    result = run("solve", "-", "--set", "r=1", "--set", "a=1/2", "--json", input=TAX.to_json())
    assert read(result.stdout) == TAX.replace(parameters=None, cost="1/2", revenue=1)


def test_show_lists_each_formula_once():
    rows = [line.split() for line in run("show", "-", input=GAME.to_json()).stdout.splitlines()]
    assert ["Chief.B.attacker_unaudited", "q*r", "+", "3"] in rows and [
        "audit_cost",
        "q/10",
    ] in rows
    assert "q/10" in GAME._repr_html_()


@pytest.mark.parametrize(
    ("pair", "cause"), [("r", "NAME=VALUE"), ("rr=1", "did you mean 'r'"), ("r=a", "not a number")]
)
def test_a_bad_value_is_refused(pair, cause):
    assert cause in run("solve", "-", "--set", pair, input=TAX.to_json(), status=2).stderr
