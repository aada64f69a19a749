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


def test_the_screen_needs_no_knowledge_of_the_paper():
    text = screen("hospital")
    assert not any(word in text for word in ("Lemma", "tight", "slack", "p_n", "one of several"))
    assert "Pharmacy 0.110435396039 as good as his choice Billing 0 worse" in text
    # -(194 + 10 sqrt(6))/75 at the optimum, against -24/7 at x = 0.
    assert "Worth of punishment 0.515306129534" in text


def test_decimals_that_would_lose_come_with_a_command_that_works():
    *warning, command = run("solve", "hospital", "--cost", "0.2").stdout.splitlines()
    assert "lose 2.38 and give -5.29213, as rounding decides a tie" in " ".join(warning)
    assert command.strip() == "exactaudit policy hospital --cost 0.2"
    run(*shlex.split(command)[1:])


def test_decimals_that_can_be_played_get_no_warning(here):
    (here / "one.csv").write_text(HEADER + "a,1,0,0,1\n")
    text = screen("one.csv", "--cost", 1)
    assert "policy" not in text and "Punishment x 0 (punishing gains nothing) Defender" in text


def test_a_forbidden_punishment_is_not_said_to_be_useless():
    assert "0 (none is allowed)" in screen("hospital", "--max-punishment", 0)


def test_a_tie_is_pointed_out():
    assert "one of several optima. For all, run: exactaudit optima tie" in screen("tie")


def test_a_restriction_is_stated_in_every_form(here):
    fixed = "hospital", "--punishment", "1/2", "--attacked", "Celebrity ward"
    text = screen(*fixed)
    assert text.count("(fixed beforehand)") == 2 and "need not be the optimum" in text
    assert "no strategy with this punishment that leads him to this choice gives" in text
    assert json.loads(run("solve", *fixed, "--json").stdout)["restriction"]["punishment"] == "1/2"
    assert ",punishment and attacked\n" in run("solve", *fixed, "--format", "csv").stdout
    assert "never" in run("solve", "hospital", "--attacked", "Radiology", status=2).stderr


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


def test_an_office_is_told_who_audits_what_and_what_limits_it(here):
    auditors = [Auditor("Ann", ["t1", "t2"]), Auditor("Bob", ["t3"])]
    rows = "0 -2 0 2", "0 -4 0 2", "0 -9 0 2", "0 -9 0 1/2"
    game = game_from(*rows, cost=1, max_punishment=0, auditors=auditors)
    (here / "office.json").write_text(game.to_json())
    text = screen("office.json")
    assert "Bottleneck Ann, who can do no more for t1 and t2 Nobody may audit t4" in text
    assert "Idle auditors 0.5" in text and "Bob t3 0.5" in text
    assert "Ann: 0.50\n" in run("solve", "office.json", "--format", "csv", "--digits", 2).stdout


def test_a_large_game_counts_only_what_there_is(here):
    game = spread(30, 1) | {"dummy_target": False}
    for target in game["targets"][2:]:
        target |= {"attacker_audited": -100, "attacker_unaudited": -99}
    (here / "game.json").write_text(json.dumps(game))
    text = screen("game.json")
    assert re.search(r"and 2[89] unaudited", text) and "more audited" not in text


def test_a_closed_form_that_is_too_long_is_not_worked_out(here):
    (here / "game.csv").write_text(HEADER + f"a,4.{'3' * 99_990}1,-0.2,-0.3,0.3\nb,2.2,-3,0,0.7\n")
    assert len(screen("game.csv", "--cost", "0.3")) < 1500
