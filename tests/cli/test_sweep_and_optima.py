import csv
import json
from fractions import Fraction

import pytest

from exactaudit import sweep
from tests.running import HEADER, run
from tests.tools.small_games import TAX, two_desks


def test_the_regimes_as_json_keep_to_the_contract():
    regimes = json.loads(run("sweep", "hospital", "--json").stdout)["regimes"]
    assert [each["to"] for each in regimes] == [*(each["from"] for each in regimes[1:]), None]
    assert [regimes[index]["from"]["rational"] for index in (0, 1, 4)] == ["0", None, "200/49"]
    assert [each["punishment"] is None for each in regimes] == [False, True, False, True, False]
    assert regimes[2]["audited"] == ["Celebrity ward", "Psychiatry"]
    assert all(each["from"]["minimal_polynomial"] is None for each in regimes)


def test_a_thresholds_polynomial_comes_on_request():
    regimes = json.loads(run("sweep", "several-peaks", "--minimal-polynomial").stdout)["regimes"]
    assert regimes[-1]["from"]["minimal_polynomial"] == ["-18", "-30", "25"]  # (3 + 3 sqrt 3) / 5


def test_a_table_needs_no_cost_to_sweep_it():
    table = HEADER + "only,-1,-2,1/2,1\n"  # from x = 1/2 he abstains, which gains her 1
    screen = run("sweep", "-", "--dummy-target", input=table).stdout
    assert "at a = 2, x drops from 0.500000000000 to 0" in screen
    run("sweep", "-", "--over", "resources", "--from", 1, "--to", 2, input=table, status=2)


def test_a_grid_goes_to_the_form_that_the_suffix_names(here):
    grid = ("sweep", "hospital", "--over", "resources", "--from", 0, "--to", 2)
    run(*grid, "-o", "grid.csv")
    rows = list(csv.DictReader((here / "grid.csv").read_text().splitlines()))
    assert [Fraction(row["resources"]) for row in rows] == [0, 1, 2]
    assert [bool(row["reason"]) for row in rows] == [True, False, False]
    assert rows[1]["punishment"] == "0.416496580928"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--over resources", "both --from and --to"),
        ("--from 0 --to 1 --exact --steps 3", "for a grid"),
        ("--over resources --from 1 --to 2 --exact", "use a grid"),
        ("--from 0 --to x", "--to: 'x' is not a number"),
        ("--over resources --from -3 --to 0", "illegal at every point"),
        ("--json -o out.csv", "stands for csv"),
        ("--format csv --standalone", "is for LaTeX"),
        ("-o out.xlsx", "writes no .xlsx"),
    ],
)
def test_bad_options_are_refused(here, words, message):
    assert message in run("sweep", "hospital", *words.split(), status=2).stderr
    assert not list(here.iterdir())


def test_the_optima_as_json_keep_to_the_contract():
    found = json.loads(run("optima", "tie", "--json").stdout)
    ranges = [(e["attacked"], e["from"]["rational"], e["to"]["rational"]) for e in found["optima"]]
    assert ranges == [("t2", "0", "0"), ("t1", "3/4", "3/4")]
    assert found["options"][2] == {"attacked": "t3", "defender_utility": None, "punishment": None}


def test_the_screen_shows_intervals():
    screen = run("optima", "-", "--no-options", input=two_desks(18).to_json()).stdout
    assert "any from 5.645751311065  = 3 + sqrt(7)" in screen
    assert "if attacked" not in screen


def test_refined_changes_keep_to_the_contract():
    words = ("--from", "0.1", "--to", "0.3", "--steps", 1, "--refine", "--digits", 4, "--json")
    (change,) = json.loads(run("sweep", "hospital", *words).stdout)["changes"]
    assert [Fraction(change[side]) * 10**4 for side in ("below", "above")] == [1606, 1607]


def test_a_map_pairs_its_flags_in_order():
    first = ("--over", "cost", "--from", 0, "--to", 1, "--steps", 2)
    second = ("--over", "resources", "--from", 1, "--to", 2, "--steps", 1)
    points = json.loads(run("sweep", "hospital", *first, *second, "--json").stdout)["points"]
    assert [point["value"] for point in points] == [[a, k] for a in ("0", "1/2", "1") for k in "12"]
    assert "once for each" in run("sweep", "hospital", *first, *second[:2], status=2).stderr


def test_an_exact_sweep_writes_each_form(here):
    words = ("--over", "r", "--from", 0, "--to", 1, "--exact", "--set", "a=3/4")
    run("sweep", "-", *words, "-o", "r.json", "-o", "r.tex", input=TAX.to_json())
    regimes = json.loads((here / "r.json").read_text())["regimes"]
    assert regimes[0]["to"]["rational"] == "1/2"  # the border is a = (1 + r) / 2
    assert r"\begin{proposition}\label" in (here / "r.tex").read_text()


@pytest.mark.slow
def test_two_numbers_with_exact_make_a_map():
    first, second = (("--over", name, "--from", "1/2", "--to", 1) for name in "ar")
    found = run(
        "sweep", "-", *first, *second, "--exact", "--steps", 1, "--json", input=TAX.to_json()
    )
    expected = sweep(TAX, over=["a", "r"], between=[("1/2", 1)] * 2, lines=1)
    assert expected.borders and json.loads(found.stdout) == json.loads(expected.to_json())
