import csv
import json
import re
import shlex

from benchmarks.families import spread
from exactaudit import Auditor

from ..known import game_from
from ..running import HEADER, run


def screen(*words):
    return " ".join(run("solve", *words).stdout.split())


def suggested(*words):
    """The commands that the screen tells the user to run."""
    return re.findall(r"(?m)\bexactaudit ((?:policy|optima) .*)$", run("solve", *words).stdout)


def test_the_screen_gives_the_probabilities_and_the_worth_of_punishment():
    text = screen("hospital")
    assert "Pharmacy 0.110435396039" in text and "Billing 0 " in text
    # -(194 + 10 sqrt(6))/75 at the optimum, against -24/7 at x = 0.
    assert "0.515306129534" in text


def test_decimals_that_would_lose_come_with_a_command_that_works():
    assert "2.38" in screen("hospital", "--cost", "0.2")  # what they lose
    (command,) = suggested("hospital", "--cost", "0.2")
    assert command == "policy hospital --cost 0.2"
    run(*shlex.split(command))


def test_decimals_that_can_be_played_get_no_warning(here):
    (here / "one.csv").write_text(HEADER + "a,1,0,0,1\n")
    assert suggested("one.csv", "--cost", 1) == []


def test_a_forbidden_punishment_is_not_said_to_be_useless():
    text = screen("hospital", "--max-punishment", 0)
    assert "allowed" in text and "gains nothing" not in text


def test_a_tie_is_pointed_out():
    assert "optima tie" in suggested("tie")


def test_a_restriction_is_stated_in_every_form(here):
    fixed = "hospital", "--punishment", "1/2", "--attacked", "Celebrity ward"
    run("solve", *fixed, "-o", "a.txt", "-o", "a.json", "-o", "a.csv")
    assert "fixed" in (here / "a.txt").read_text() and "fixed" not in screen("hospital")
    assert json.loads((here / "a.json").read_text())["restriction"]["punishment"] == "1/2"
    assert ",punishment and attacked\n" in (here / "a.csv").read_text()
    assert "Radiology" in run("solve", "hospital", "--attacked", "Radiology", status=2).stderr


def test_a_csv_file_holds_csv_that_verify_reads(here):
    assert "exactaudit policy hospital" in run("solve", "hospital", "-o", "out.csv").stderr
    rows = list(csv.DictReader((here / "out.csv").read_text().splitlines()))
    assert [rows[1][key] for key in ("target", "probability", "punishment")] == [
        "Psychiatry",
        "0.292508504287",
        "0.416496580928",
    ]
    assert run("verify", "hospital", "out.csv").stdout.startswith("within_tolerance")
    run("solve", "hospital", "--json", "-o", "other.csv", status=2)
    assert not (here / "other.csv").exists()


def test_an_office_is_told_who_audits_what(here):
    auditors = [Auditor("Ann", ["t1", "t2"]), Auditor("Bob", ["t3"])]
    rows = "0 -2 0 2", "0 -4 0 2", "0 -9 0 2", "0 -9 0 1/2"
    game = game_from(*rows, cost=1, max_punishment=0, auditors=auditors)
    (here / "office.json").write_text(game.to_json())
    text = screen("office.json")
    assert "Ann t1 0.5" in text and "Bob t3 0.5" in text
    assert "Ann: 0.50\n" in run("solve", "office.json", "--format", "csv", "--digits", 2).stdout


def test_a_large_game_counts_only_what_there_is(here):
    game = spread(30, 1) | {"dummy_target": False}
    for target in game["targets"][2:]:
        target |= {"attacker_audited": -100, "attacker_unaudited": -99}
    (here / "game.json").write_text(json.dumps(game))
    text = screen("game.json")
    assert re.search(r"\b2[89] unaudited", text) and not re.search(r"\b0 more", text)


def test_a_closed_form_that_is_too_long_is_not_worked_out(here):
    (here / "game.csv").write_text(HEADER + f"a,4.{'3' * 99_990}1,-0.2,-0.3,0.3\nb,2.2,-3,0,0.7\n")
    assert len(screen("game.csv", "--cost", "0.3")) < 1500
