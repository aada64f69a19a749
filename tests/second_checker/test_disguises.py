"""True results whose punishment is written in an unusual way establish nothing false."""

import json
from fractions import Fraction

import pytest

import exactaudit
from exactaudit.checker.__main__ import main

from .check import verdict
from .general_alterations import times
from .test_agreement import TESTS, solved

NO_RATIONAL_ROOT = [1, 0, 1]
ROOTS_MODULO_EVERY_PRIME = times(times(["13", "0", "1"], [17, 0, 1]), [-221, 0, 1])


def result_of(name):
    return solved(exactaudit.load(TESTS / f"games/{name}.json"), method="general")


def facts_by_command(result, tmp_path, capsys):
    assert verdict(result) == "accepted"
    path = tmp_path / "result.json"
    path.write_text(json.dumps(result))
    assert main(["--thorough", str(path)]) == 0
    return "".join(s for s in capsys.readouterr().out.splitlines() if s.startswith("established"))


@pytest.mark.parametrize("factor", [["1"], ["-2"], NO_RATIONAL_ROOT, ROOTS_MODULO_EVERY_PRIME])
def test_a_rational_as_a_root_is_not_irrational(factor, tmp_path, capsys):
    result = result_of("rational-interior")
    certificate, x = result["certificate"], Fraction(result["punishment"]["rational"])
    f = times(factor, [-x.numerator, x.denominator])
    near = Fraction(1, 10**6)
    certificate["punishment"] = len(certificate["points"])
    certificate["points"].append({"interval": [str(x - near), str(x + near)], "polynomial": f})
    result["punishment"] |= {"rational": None, "minimal_polynomial": None}
    unit = Fraction(1, 10 ** (len(result["punishment"]["decimal"]) + 1))
    result["punishment"]["interval"] = [str(x - unit), str(x + unit)]
    assert "irrational" not in facts_by_command(result, tmp_path, capsys)
    opened = exactaudit.recheck(result)
    assert opened.punishment == x and "irrational" not in opened.established


@pytest.mark.parametrize("factor", [["3", "1"], ["9", "6", "1"], ["1", "0", "1"]])
def test_a_reducible_polynomial_is_not_minimal(factor, tmp_path, capsys):
    """Its other factor also divides the denominator, which then has no inverse modulo it."""
    result = result_of("sextic-interior")
    honest, certificate = exactaudit.recheck(result), result["certificate"]
    factor = list(map(int, factor))
    point = certificate["points"][certificate["punishment"]]
    point["polynomial"] = times(point["polynomial"], factor)
    stated = result["punishment"]
    stated["minimal_polynomial"] = times(stated["minimal_polynomial"], factor)
    certificate["denominator"] = times(certificate["denominator"], factor)
    certificate["coverage"] = [[t, times(p, factor)] for t, p in certificate["coverage"]]
    facts = facts_by_command(result, tmp_path, capsys)
    assert "irrational" in facts and "minimal" not in facts
    opened = exactaudit.recheck(result)
    assert json.loads(opened.to_json())["punishment"] == json.loads(honest.to_json())["punishment"]
    assert opened.defender_utility == honest.defender_utility


@pytest.mark.parametrize("name", ["tie-two-irrational-x", "twins-irrational"])
def test_a_second_name_for_a_point_hides_no_tie(name, tmp_path, capsys):
    result = result_of(name)
    certificate = result["certificate"]
    certificate["points"].append(certificate["points"][certificate["punishment"]])
    certificate["punishment"] = len(certificate["points"]) - 1
    certificate["value_polynomial"] = result["defender_utility"]["minimal_polynomial"]
    assert "no other" not in facts_by_command(result, tmp_path, capsys)
