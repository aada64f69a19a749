"""One rule for -o in every command: the suffix names the form, and nothing is lost or leaked."""

import json
import os
import stat
from pathlib import Path

import pytest
from click.testing import CliRunner

from exactaudit import InputError, load, policy, recheck
from exactaudit.cli import commands
from exactaudit.cli import solve as solve_command

pytestmark = pytest.mark.usefixtures("here")
ANSWERS = ["solve tie", "optima tie", "sweep tie", "policy tie", "verify tie claim.json"]
OTHERS = ["show tie", "approximate tie --epsilon 1", "generate --kind tie", "explain tie"]


def printed(line):
    """The command is run in this process, which is far quicker."""
    return CliRunner().invoke(commands, line.split(), catch_exceptions=False).stdout


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.fixture(autouse=True)
def inputs(here):
    (here / "claim.json").write_text('{"punishment": 0, "probabilities": [0.5, 0.5, 0]}')
    (here / "game.json").write_text(load("tie").to_json())
    (here / "policy.json").write_text(policy(load("hospital"), digits=2).to_json())


@pytest.mark.parametrize("command", ANSWERS)
def test_each_output_gets_the_form_of_its_suffix(command):
    names = {"A.TXT": "text", "a.json": "json", "a.csv": "csv", "a.md": "markdown"}
    names |= {"a.tex": "latex", "a.2026": "json"}
    shown = printed(command + " -o -" + "".join(f" -o {name}" for name in names))
    assert shown == printed(command) != ""
    for name, form in names.items():
        assert Path(name).read_text("utf-8") == printed(f"{command} --format {form}")


@pytest.mark.parametrize(
    ("command", "beginnings"),
    [
        ("sweep tie --standalone", {"a.tex": b"\\documentclass", "a.pdf": b"%PDF"}),
        ("sweep tie --curves", {"a.csv": b"panel,", "a.json": b"{"}),
        ("plot tie", {"a.png": b"\x89PNG", "a.csv": b"panel,"}),
        ("explain tie --brief", {"a.tex": b"\\begingroup", "b.tex": b"\\begingroup"}),
        ("show tie", {"a.json": b"{", "b": b"{"}),
    ],
    ids=["sweep", "curves", "plot", "explain", "show"],
)
def test_figures_and_documents_are_all_written_too(command, beginnings):
    printed(command + "".join(f" -o {name}" for name in beginnings))
    assert all(Path(name).read_bytes().startswith(start) for name, start in beginnings.items())


@pytest.mark.parametrize("command", ["show tie", "derive tie", "sweep tie --minimal-polynomial"])
def test_a_txt_file_holds_text(command):
    printed(f"{command} -o a.txt")
    flag = "" if command == "show tie" else " --format text"
    assert Path("a.txt").read_text("utf-8") == printed(command + flag)
    assert not printed(command + flag).startswith("{")


def test_several_outputs_come_from_one_solve(monkeypatch):
    calls, solved = [], solve_command.solved
    monkeypatch.setattr(solve_command, "solved", lambda *a, **k: calls.append(a) or solved(*a, **k))
    printed("solve tie -o a.json -o a.tex")
    assert len(calls) == 1 and recheck("a.json").game == load("tie")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        *((f"{command} -o a.xlsx", "no .xlsx file") for command in ANSWERS + OTHERS),
        *((f"{command} -o a -o ./a", "same file") for command in ANSWERS + OTHERS),
        ("solve tie -o first.json -o absent/a.tex", "does not exist"),
        ("solve tie -o new.json -o dangling.tex", "same file"),
        ("solve tie -o claim.json -o hard.tex", "same file"),
        ("solve tie -o a.json -o A.JSON", "same file"),
        ("batch tie -o new.json --summary dangling.csv", "same file"),
        ("solve game.json -o first.tex -o ./game.json", "is an input"),
        ("verify tie claim.json -o hard.tex", "is an input"),
        ("show game.json -o game.json", "is an input"),
        ("draw policy.json --seed 1 -o policy.csv", "is an input"),
        ("solve tie --json -o a.txt", "stands for text"),
        ("explain tie --format markdown -o a.tex", "stands for latex"),
        ("solve tie --standalone -o a.json", "latex is asked for"),
        ("solve tie --standalone --json", "is for LaTeX"),
        ("generate --kind tie -o a.txt", "no .txt file"),
        ("batch tie -o a.txt", "no .txt file"),
        ("batch tie -o a.jsonl -o b.jsonl", "just one"),
        ("batch tie -o a.jsonl --summary a.csv --summary b.csv", "just one"),
        ("prove tie -o one -o two", "just one"),
        ("stress -o a.json -o b.json", "just one"),
    ],
)
def test_a_bad_output_is_refused_before_anything_is_written(line, cause):
    for link in ("dangling.tex", "dangling.csv"):
        Path(link).symlink_to("new.json")
    Path("policy.csv").symlink_to("policy.json")
    Path("hard.tex").hardlink_to("claim.json")
    before = files()
    with pytest.raises(InputError, match=cause):
        printed(line)
    assert files() == before


def test_a_game_of_the_catalogue_is_an_input_too(monkeypatch, here):
    monkeypatch.setattr("exactaudit.reading.sources.SHIPPED", here)
    with pytest.raises(InputError, match="is an input"):
        printed("solve game -o game.json")


def mode(name):
    return stat.S_IMODE(os.stat(name).st_mode)


def test_a_draw_is_private_and_only_a_seeded_one_replaces_a_file():
    printed("draw policy.json --rounds 40 -o a.csv -o b.csv -o a.txt")
    first = files()
    assert first["a.csv"] == first["b.csv"] and mode("a.csv") == mode("a.txt") == 0o600
    for row, line in zip(*(first[name].splitlines() for name in ("a.csv", "a.txt")), strict=True):
        assert row.replace(b",", b" ").split() == line.split()
    Path("link.csv").symlink_to("a.csv")
    for name in ("a.csv", "link.csv"):
        with pytest.raises(InputError, match="exists"):
            printed(f"draw policy.json -o new.csv -o {name}")
    assert files() == first | {"link.csv": first["a.csv"]}
    os.chmod("a.csv", 0o644)
    printed("draw policy.json --seed 1 -o a.csv")
    assert Path("a.csv").read_text() == printed("draw policy.json --seed 1")
    assert mode("a.csv") == 0o600


def test_stress_keeps_an_earlier_counterexample():
    Path("mine.py").write_text("def crashes(game):\n    raise ValueError\n")
    before = files()
    for _ in range(2):
        report = printed("stress --solver mine:crashes --max-targets 1 --json -o game.json")
        assert json.loads(report)["counterexample"]["file"] == "game-2.json"
    assert files() == before | {"game-2.json": load("game-2.json").to_json().encode()}
