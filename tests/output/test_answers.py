"""Every answer has every form, and each form keeps the same promises."""

import csv
import io
import json
import re
from functools import cache
from html.parser import HTMLParser

import pytest
from rich.cells import cell_len

import exactaudit
from exactaudit import Auditor, Game, InputError, Target, load

from ..known import game_from
from ..running import run

COMMANDS = ("solve", "optima", "sweep", "policy", "verify")
FORMS = ("text", "json", "csv", "markdown", "latex")
CLAIM = {"punishment": "0.4", "probabilities": ["0.6", "0.29", "0.11", 0, 0]}
NAMES = ["=1+1\r=2", "\x1b[2J@", "$a$ <b> \\(c\\)", 'd,"e"_%&#', "\ue000\ue004"]


def answer_to(command, game):
    if command == "verify":
        return exactaudit.verify(game, CLAIM if len(game.names) == 5 else (0, [0.03] * 30))
    return getattr(exactaudit, command)(game)


@cache
def hospital(command):
    return answer_to(command, load("hospital"))


@pytest.mark.parametrize("command", COMMANDS)
def test_the_command_writes_what_the_method_gives(command, here, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    (here / "claim.json").write_text(json.dumps(CLAIM))
    words = [command, "hospital", *["claim.json"] * (command == "verify")]
    for form, name in {"latex": "a.tex", "csv": "a.csv"}.items():
        run(*words, "-o", name, status=int(command == "verify"))
        assert (here / name).read_text() == getattr(hospital(command), f"to_{form}")()
    done = run(*words, "--format", "markdown", "--full", status=int(command == "verify"))
    assert done.stdout == hospital(command).to_markdown(full=True)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("command", COMMANDS)
def test_no_form_ignores_digits(command, form):
    write = getattr(hospital(command), f"to_{form}")
    # The optimal utility, or for a sweep the first threshold, to 20 places; a policy's loss.
    known = {"sweep": "0.16066589576", "policy": "0.000534700962242"}.get(command, "2.913265299")
    assert re.search(rf"(?={known})\d\.\d{{20}}(?!\d)", write(digits=20))
    assert known not in write(digits=3) or form == "json"
    with pytest.raises(InputError, match="digits"):
        write(digits=-1)


def test_a_policy_is_never_rounded(here):
    made = hospital("policy")
    for form in FORMS:
        assert "0.592" in getattr(made, f"to_{form}")(digits=1)
    assert exactaudit.recheck(json.loads(made.to_json(digits=2))).loss == made.loss
    (here / "policy.csv").write_text(made.to_csv())
    with pytest.warns(UserWarning, match="is left out: '(guaranteed|loss)'"):
        played = exactaudit.verify(made.game, "policy.csv").guaranteed
    assert played.defender_utility == made.guaranteed


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("columns", [30, 60])
def test_text_fits_the_terminal(command, columns, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(columns))
    assert max(map(cell_len, str(hospital(command)).splitlines())) <= columns


def test_a_derivation_fits_the_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "50")
    assert max(map(cell_len, str(exactaudit.derive(load("hospital"))).splitlines())) <= 50


@pytest.mark.parametrize("command", COMMANDS)
def test_what_is_left_out_is_said_and_full_shows_it(command):
    answer = answer_to(command, game_from(*["0 -1 0 1"] * 30, cost=1))
    assert "--full" in answer.to_text() and "t30" not in answer.to_text()
    assert "--full" not in answer.to_text(full=True) and "t30" in answer.to_text(full=True)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, text):
        self.texts.append(text)


def assert_a_table_of_text(html):
    page = Page(html)
    assert "table" in page.tags and "b" not in page.tags
    assert all(text in "$\\" or not {*text} & {*"$\\"} for text in page.texts)  # for MathJax


@pytest.mark.parametrize("command", COMMANDS)
def test_names_stay_text(command):
    targets = [Target(0, -1, 0, 1, name) for name in NAMES]
    game = Game(targets, cost=1, auditors=[Auditor("-x\r=y", NAMES)])
    answer = answer_to(command, game)
    for form in FORMS:
        assert getattr(answer, f"to_{form}")().replace("\n", "").isprintable() or form == "csv"
    text = answer.to_csv()
    rows = list(csv.reader(io.StringIO(text)))
    assert len({len(row) for row in rows}) == 1 and not {*text} & {*"\r\x1b"}
    assert not any(re.match(r"[=+@]|-\D", cell) for row in rows for cell in row)
    assert_a_table_of_text(answer._repr_html_())
    assert_a_table_of_text(game._repr_html_())


@pytest.mark.parametrize("command", COMMANDS)
def test_a_frame_has_the_rows_of_the_csv(command):
    pytest.importorskip("pandas")
    answer = hospital(command)
    assert len(answer.to_frame()) == len(answer.to_csv().splitlines()) - 1
    assert any(isinstance(e, exactaudit.Algebraic) for e in answer.to_frame(exact=True).iloc[0])


def test_a_sweep_is_drawn_on_given_axes():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    first, second, third = figure.subplots(3)
    assert hospital("sweep").plot(ax=first) is hospital("sweep").plot(ax=[second, third]) is figure
    assert [len(axes.lines) for axes in figure.axes] == [5, 5, 5]
    with pytest.raises(InputError, match="one for each of punishment, defender_utility"):
        hospital("sweep").plot(ax=figure.axes)
