import csv
import json
import shutil
import subprocess
from pathlib import Path

import pytest

from benchmarks.families import spread
from exactaudit import load, recheck, solve

from ..running import COMMAND, HEADER, run
from ..watching import wait_for_lines

SAVED = Path(__file__).parent.parent / "saved" / "batch-1"


def write_games(path, count):
    path.write_text("".join(json.dumps(spread(5, seed)) + "\n" for seed in range(count)))


def test_files_folders_and_lines_with_bad_games_among_them(here):
    (here / "in").mkdir()
    (here / "in" / "a.csv").write_text(HEADER + "=SUM(A1),6,-2,1,2\nb,1,-1,1,3\ncost,1/2\n")
    (here / "in" / "b.json").write_text("{")
    (here / "c.jsonl").write_text(json.dumps(spread(3, 1)) + "\n\nnonsense\n")
    words = ("batch", "in", "c.jsonl", "hospital", "-o", "in/out.jsonl", "--summary", "in/sum.csv")
    for _ in range(2):  # the second run must not take its own output for games
        assert "3 solved, 2 failed" in run(*words, status=2).stderr
    records = [json.loads(line) for line in (here / "in" / "out.jsonl").read_text().splitlines()]
    assert [r["source"] for r in records if "error" in r] == ["in/b.json", "c.jsonl:3"]
    assert recheck(records[-1]) == solve(load("hospital"))
    with open(here / "in" / "sum.csv") as file:
        first, *_ = csv.DictReader(file)
    assert (first["attacked"], first["punishment"]) == ("'=SUM(A1)", "0.500000000000")
    assert "3 results" in run("recheck", "in/out.jsonl").stdout


@pytest.mark.parametrize(
    "outputs",
    [
        ["-o", "out.jsonl", "--summary", "games/b.csv"],
        ["-o", "out.jsonl", "--summary", "games/../link.csv"],
        ["-o", "games/more.jsonl"],
        ["-o", "hard.jsonl"],
    ],
    ids=" ".join,
)
def test_a_game_in_a_folder_is_not_taken_for_an_earlier_output(here, outputs):
    (here / "games").mkdir()
    (here / "games" / "b.csv").write_text(HEADER + "a,6,-2,1,2\nb,1,-1,1,3\ncost,1/2\n")
    write_games(here / "games" / "more.jsonl", 1)
    (here / "link.csv").symlink_to("games/b.csv")
    (here / "hard.jsonl").hardlink_to("games/more.jsonl")
    before = {path: path.read_bytes() for path in here.rglob("*.*")}
    assert "is an input" in run("batch", "games", *outputs, status=2).stderr
    assert {path: path.read_bytes() for path in here.rglob("*.*")} == before


def test_linked_folders_are_read_once_and_a_broken_link_is_reported(here):
    for name in ("ties/own/a.json", "elsewhere/b.json"):  # the first is nearly a catalogue's name
        (here / name).parent.mkdir(parents=True)
        (here / name).write_text(json.dumps(spread(3, 1)))
    links = {"again": "own", "circle": ".", "far": "../elsewhere", "unmounted": "../absent"}
    for name, target in links.items():
        (here / "ties" / name).symlink_to(target)
    run("batch", "ties", "-o", "out.jsonl", status=2)
    records = map(json.loads, (here / "out.jsonl").read_text().splitlines())
    solved = [(record["source"], "result" in record) for record in records]
    assert solved == [
        ("ties/unmounted", False),
        ("ties/own/a.json", True),
        ("ties/far/b.json", True),
    ]


def test_general_games_and_their_summary(here):
    (here / "two.json").write_text(load("two-auditors").replace(attacks=2).to_json())
    run("batch", "parking", "lone-response", "two.json", "-o", "out.jsonl", "--summary", "sum.csv")
    with open(here / "sum.csv") as file:
        parking, lone, two = csv.DictReader(file)
    assert (parking["attacked"], parking["attacker_utility"]) == ("High Street", "0.000000000000")
    assert (lone["attacked"], lone["punishment"]) == ("Unwelcome: -; Welcome: t1", "0.500000000000")
    assert lone["attacker_utility"] == "Unwelcome: 0.000000000000; Welcome: 0.000000000000"
    assert two["attacked"] == ", ".join(solve(load(here / "two.json")).responses["attacker"])
    assert "3 results" in run("recheck", "out.jsonl").stdout


@pytest.mark.slow
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_killed_run_resumes_with_nothing_lost_or_repeated(here, jobs):
    write_games(here / "games.jsonl", 500)
    run("batch", "games.jsonl", "-o", "whole.jsonl")
    words = ["batch", "games.jsonl", "-o", "out.jsonl", "--jobs", str(jobs)]
    for lines in (1, 120):
        process = subprocess.Popen([*COMMAND, *words])
        wait_for_lines(here / "out.jsonl", lines, process)
        process.kill()
        assert process.wait() < 0
    assert "already there" in run(*words).stderr
    assert (here / "out.jsonl").read_bytes() == (here / "whole.jsonl").read_bytes()


@pytest.mark.slow
@pytest.mark.parametrize("cut", [1, 5, 700])
def test_a_record_cut_anywhere_is_done_again(here, cut):
    write_games(here / "games.jsonl", 3)
    run("batch", "games.jsonl", "-o", "out.jsonl")
    whole = (here / "out.jsonl").read_bytes()
    (here / "out.jsonl").write_bytes(whole[: whole.index(b"\n") + cut - 1])
    run("batch", "games.jsonl", "-o", "out.jsonl")
    assert (here / "out.jsonl").read_bytes() == whole


@pytest.mark.slow
def test_it_never_mixes_inputs_or_settings_nor_harms_another_file(here):
    write_games(here / "games.jsonl", 3)
    run("batch", "games.jsonl", "-o", "out.jsonl")
    before = (here / "out.jsonl").read_bytes()
    (here / "notes").write_text("one line with no end")
    for words in (["games.jsonl", "--cost", "1"], ["games.jsonl", "--digits", "3"], ["hospital"]):
        assert "nothing was changed" in run("batch", *words, "-o", "out.jsonl", status=2).stderr
    write_games(here / "games.jsonl", 2)
    run("batch", "games.jsonl", "-o", "out.jsonl", status=2)
    run("batch", "games.jsonl", "-o", "notes", status=2)
    assert "is an input" in run("batch", "games.jsonl", "-o", "games.jsonl", status=2).stderr
    assert (here / "out.jsonl").read_bytes() == before
    assert (here / "notes").read_text() == "one line with no end"


def test_two_runs_cannot_share_an_output(here):
    first = subprocess.Popen([*COMMAND, "batch", "-", "-o", "out.jsonl"], stdin=subprocess.PIPE)
    first.stdin.write(json.dumps(spread(3, 1)).encode() + b"\n")
    first.stdin.flush()
    wait_for_lines(here / "out.jsonl", 1, first)
    assert "another run" in run("batch", "hospital", "-o", "out.jsonl", status=2).stderr
    first.stdin.close()
    assert first.wait() == 0


def test_notes_on_reading_reach_the_record(here):
    (here / "a.csv").write_text(HEADER + "a,6,-2,1,2\nb,1,-1,1,3\nTotal,7,-3,2,5\n")
    for _ in range(2):  # and a resumed run still points to them
        done = run("batch", "a.csv", "hospital", "--cost", "1/2", "-o", "out.jsonl")
        assert '"notes", in 1 of the records' in done.stderr
    noted, plain = map(json.loads, (here / "out.jsonl").read_text().splitlines())
    assert "row 4" in noted["notes"][0] and "notes" not in plain
    assert recheck(noted).attacked == "a"


def test_a_batch_of_the_first_release_opens_and_resumes(here):
    shutil.copy(SAVED / "games.jsonl", here)
    shutil.copy(SAVED / "half-finished.jsonl", here / "out.jsonl")
    half = (here / "out.jsonl").read_bytes()
    done = run("batch", "games.jsonl", "-o", "out.jsonl", status=2)
    assert "5 solved, 1 failed (3 records were already there)" in done.stderr
    resumed = (here / "out.jsonl").read_bytes()
    assert resumed.startswith(half[: half.rindex(b"\n")])
    finished = (SAVED / "finished.jsonl").read_bytes()
    for ours, saved in zip(resumed.splitlines(), finished.splitlines(), strict=True):
        ours, saved = json.loads(ours), json.loads(saved)
        assert ours["key"] == saved["key"]
        assert "error" in saved or recheck(ours) == recheck(saved)
    assert "5 results" in run("recheck", SAVED / "finished.jsonl").stdout
