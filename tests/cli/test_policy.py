import csv
import io
import json
import os
import re
import subprocess

import pytest

from exactaudit import Auditor, Game, Target, load, policy, solve
from exactaudit.tools.policy.draws import draws_csv, draws_table

from ..known import game_from
from ..running import COMMAND, run


@pytest.fixture
def saved(here):
    made = policy(load("hospital"))
    (here / "policy.json").write_text(made.to_json())
    return made


def test_a_saved_policy_is_rechecked_and_is_a_claim(here):
    run("policy", "hospital", "--digits", 2, "-o", "policy.json")
    document = json.loads((here / "policy.json").read_text())
    assert (document["guaranteed"], document["attacked"]) == ("-1459/500", "Psychiatry")
    checked = json.loads(run("recheck", "policy.json", "--game", "hospital", "--json").stdout)
    assert (checked["verdict"], checked["guaranteed"]) == ("accepted", "-1459/500")
    assert "guarantees more" in checked["not_established"][0]
    assert run("recheck", "policy.json", "--game", "tie", status=1).stdout.startswith("rejected")
    assert "-2.918" in run("verify", "hospital", "policy.json", "--tolerance", "0.01").stdout


def test_caveats_are_heard_even_if_the_policy_goes_to_a_file(here):
    (here / "game.json").write_text(game_from("-5 -9 1 2", cost=1, dummy_target=True).to_json())
    done = run("policy", "game.json", "--json")
    assert json.loads(done.stdout)["search"]["obstacle"] in done.stderr
    assert run("policy", "game.json", "-o", "out.csv").stderr == done.stderr


def test_the_screen_says_what_is_fixed_cut_short_or_left_out(monkeypatch):
    monkeypatch.setenv("COLUMNS", "300")
    fixed = str(policy(load("hospital"), punishment="1/3", margin="0.01"))
    assert "1/3  (fixed)" in fixed and "against the best at this punishment" in fixed
    assert "no strategy with 3 decimal places guarantees more at this punishment" in fixed
    assert "within 0.01 of his best" in fixed

    monkeypatch.setattr("exactaudit.tools.policy.search.MAX_WORK", 100)
    short = str(policy(load("hospital"), digits=9))
    assert "may not be the best" in short and "guarantees more" not in short

    many = policy(game_from(*["0 -1 0 1"] * 20, "0 -1 0 0", cost=1))
    assert "and 8 more audited, 1 unaudited" in str(many)
    assert many.to_text(full=True).count("0.050") == 40


def test_the_command_and_the_function_draw_alike(saved, here):
    done = run("draw", "policy.json", "--rounds", 50, "--seed", 7)
    rows = [(int(row["round"]), row["auditor"], row["target"]) for row in rows_of(done.stdout)]
    assert rows == saved.draw(50, seed=7)
    assert "repeatable" in done.stderr
    unseeded = run("draw", "-", "--rounds", 50, "-o", "week.csv", input=saved.to_json())
    assert unseeded.stderr == "" and (here / "week.csv").read_text() != done.stdout


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_table(saved):
    reader, terminal = os.openpty()
    command = [*COMMAND, "draw", "policy.json"]
    subprocess.run(command, stdout=terminal, stderr=subprocess.DEVNULL, check=True, timeout=200)
    os.close(terminal)
    with open(reader, "rb", buffering=0) as screen:
        assert screen.read(1000).split()[:3] == [b"round", b"auditor", b"target"]


def test_names_stay_text():
    names = ["=1+1", "@cmd", 'a,"b"', "two\rlines", "\x1b[31m", "\u6771\u4eac"]
    targets = [Target(0, -1, 0, 1, name) for name in names]
    made = policy(Game(targets, cost=1, auditors=[Auditor("-x", schedules=[names])]))
    rows = rows_of("".join(draws_csv(made.lottery, [0])))
    assert [row["target"] for row in rows] == [
        "'=1+1",
        "'@cmd",
        'a,"b"',
        r"two\rlines",
        r"\x1b[31m",
        names[-1],
    ]
    assert {row["auditor"] for row in rows} == {"'-x"}
    shown = "".join(draws_table(made.lottery, [0])) + made.to_text(full=True)
    assert all(line.isprintable() for line in shown.split("\n"))


def test_a_budget_is_set_beside_the_expected_and_the_largest_effort(here):
    made = policy(Game([Target(0, -1, 0, 1, effort=8)], cost=1, budget=2))
    (here / "policy.json").write_text(made.to_json())
    note = run("draw", "policy.json").stderr
    assert re.findall(r"\d+", note) == ["2", "2", "8"]  # expected, the budget, and the largest
    assert "(no audit)" in "".join(draws_table(made.lottery, [1]))


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("hospital", "exactaudit policy hospital -o"),
        ("game.json", "exactaudit policy game.json -o"),
        ("result.json", "a result"),
        ("my table.csv", "exactaudit policy 'my table.csv' -o"),
        ("cut.json", "damaged"),
    ],
)
def test_anything_but_a_policy_gets_the_command_to_run(saved, here, source, words):
    (here / "game.json").write_text(saved.game.to_json())
    (here / "result.json").write_text(solve(saved.game).to_json())
    (here / "my table.csv").write_text("name,defender_audited\n")
    (here / "cut.json").write_text(saved.to_json()[:500])
    assert words in run("draw", source, status=2).stderr


def test_nothing_is_drawn_from_an_altered_policy_or_written_over_it(saved, here):
    (here / "mine").write_text(saved.to_json())
    assert "is an input" in run("draw", "mine", "-o", "mine", status=2).stderr
    (here / "policy.json").write_text(saved.to_json().replace('["Pharmacy"]', '["Billing"]'))
    done = run("draw", "policy.json", status=1)
    assert done.stdout == "" and "marginals" in done.stderr
