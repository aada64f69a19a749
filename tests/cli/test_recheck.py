"""`recheck` says what it checked, and no more."""

import json
import re

import pytest
from click.testing import CliRunner

from exactaudit import InputError, load, recheck, solve
from exactaudit.cli.recheck import recheck as command

from ..checker.forging import changed, with_a_further_factor
from ..checker.offices import GENUINE
from ..running import HEADER, run

HOSPITAL = solve(load("hospital")).to_json()


def rechecked(here, document, *words, name="result.json", status=0):
    """What the command prints, or its message about bad input."""
    (here / name).write_text(document if isinstance(document, str) else json.dumps(document))
    done = CliRunner().invoke(command, [name, *words])
    if isinstance(done.exception, InputError):
        assert status == 2, done.exception
        return str(done.exception)
    assert done.exit_code == status, done.output
    return " ".join(done.output.split())


def record(result):
    return {"key": "0" * 32, "source": "anything.csv", "result": result}


def test_swapped_names_keep_the_fingerprint_and_only_the_game_given_shows_them(here):
    swapped = HOSPITAL.replace("Billing", "?").replace("Pharmacy", "Billing")
    swapped = swapped.replace("?", "Pharmacy")
    assert rechecked(here, swapped, "--json") == rechecked(here, HOSPITAL, "--json")
    assert rechecked(here, HOSPITAL, "--game", "hospital").startswith("accepted")
    done = run("recheck", "-", "--game", "hospital", input=swapped, status=1)
    assert "'Billing'" in done.stdout and "defender_audited" in done.stdout


def test_the_game_given_is_read_with_the_usual_options(here):
    (here / "game.csv").write_text(HEADER + "a,6,-2,1,2\nb,1,-1,1,3\n")
    result = solve(load("game.csv", cost="1/2")).to_json()
    verdict = rechecked(here, result, "--game", "game.csv", "--cost", "1/2", "--json")
    assert json.loads(verdict)["same_game"] is True
    assert "at cost" in rechecked(here, result, "--game", "game.csv", "--cost", "1/3", status=1)
    assert "need --game" in rechecked(here, result, "--cost", "1/2", status=2)
    assert "need --game" in rechecked(here, result, "--no-dummy-target", status=2)
    assert "standard input" in rechecked(here, result, "--game", "-", name="-", status=2)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("fixed punishment", "1/4"),
        ("fixed target", "'t2'"),
    ],
)
def test_a_restricted_result_is_never_called_optimal(here, name, words):
    text = rechecked(here, GENUINE[name])
    assert words in text and "is optimal," not in text and "restriction" in text
    verdict = json.loads(rechecked(here, GENUINE[name], "--json"))
    assert verdict["restriction"] == GENUINE[name]["restriction"]
    assert "not shown optimal: 1" in rechecked(here, record(GENUINE[name]), name="all.jsonl")


def test_an_office_is_shown(here):
    text = rechecked(here, GENUINE["rows and columns"])
    assert "2 auditors" in text and "a1 1 (t1 and t2) or (t3 and t4)" in text
    assert "bottlenecks" in text
    text = rechecked(here, GENUINE["budget"])
    assert "budget 1" in text and "effort" in text


@pytest.mark.parametrize("name", ["record.json", "records.jsonl"])
def test_nothing_is_claimed_of_a_record_but_its_result(here, name):
    text = rechecked(here, record(json.loads(HOSPITAL)), name=name)
    assert "the file states" not in text and "source or key" in text.partition("Not established")[2]


def test_the_lines_of_a_batch(here):
    error = {"key": "", "source": "", "status": "bad_input", "error": "", "notes": []}
    good = record(json.loads(HOSPITAL))
    lines = "\n".join([json.dumps(error), json.dumps(good), "", ""])
    assert re.search("1 result.*1 error", rechecked(here, lines, name="a.jsonl"))
    assert "line 2, " in rechecked(here, lines, "--game", "tie", name="a.jsonl", status=1)
    assert "a.jsonl: line 4: " in rechecked(here, lines + "{", name="a.jsonl", status=2)
    assert "no result" in rechecked(here, error, name="a.jsonl", status=2)
    assert "holds an error" in rechecked(here, error, status=2)


def test_the_command_and_the_function_both_refuse_an_empty_name(here):
    result = json.loads(HOSPITAL.replace('"Radiology"', '""'))
    assert "not empty" in rechecked(here, result, status=2)
    with pytest.raises(InputError, match="not empty"):
        recheck(result)


def test_the_command_and_the_function_both_accept_what_no_game_file_could_hold(here):
    result = changed(json.loads(HOSPITAL), "game.targets.4.defender_unaudited", "-" + "9" * 200_000)
    assert rechecked(here, result).startswith("accepted")
    assert recheck(result).attacked == "Psychiatry"


@pytest.mark.parametrize("key", ["punishment", "defender_utility"])
def test_a_reducible_polynomial_is_not_called_true_or_minimal(here, key):
    padded = with_a_further_factor(json.loads(HOSPITAL), key)
    assert "is true" in rechecked(here, HOSPITAL) and "is true" not in rechecked(here, padded)
    established = json.loads(rechecked(here, padded, "--json"))["established"]
    assert list(recheck(padded).established) == established
    assert ("minimal" in established) == (key != "punishment") and "irrational" in established
