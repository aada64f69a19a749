from exactaudit import load

from ..reading.making import FOUR, HEADINGS, ROWS, joined
from ..running import run

TABLE = "Draft\n" + joined([[*HEADINGS, "effort"], *([*row, 2] for row in ROWS)])


def test_the_game_is_shown_with_its_notes_and_needs_no_cost():
    lines = [" ".join(line.split()) for line in run("show", "-", input=TABLE).stdout.splitlines()]
    assert {"cost not given", "Lab 0.5 -1 -0.25 0.75 2", "Note: row 1 is left out: 'Draft'"} <= {
        *lines
    }
    assert " ".join(lines).endswith("give one with --budget")


def test_json_is_a_clean_game_file(here):
    flags = "--cost", "1", "--budget", "3"
    done = run("show", "-", "--json", *flags, input=TABLE)
    assert done.stderr == "note: standard input: row 1 is left out: 'Draft'\n"
    (here / "game.json").write_text(done.stdout)
    game = load("game.json")
    assert (game.names, game.budget, game.targets[0].effort) == (FOUR.names, 3, 2)
    assert "--cost 1/10" in run("show", "-", "--json", input=TABLE, status=2).stderr


def test_an_office_is_shown_with_its_auditors():
    screen = run("show", "food-safety").stdout
    assert all(auditor.name in screen for auditor in load("food-safety").auditors)
    assert "effort" in screen
