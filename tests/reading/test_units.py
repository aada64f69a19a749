"""A scale or a unit is applied, or refused, but never dropped."""

from fractions import Fraction

import pytest

from exactaudit import InputError

from .making import COLUMNS, FOUR, HEADINGS, ROWS, by_openpyxl, four, joined, reading

BODY = joined(ROWS, ";")
PLAIN = joined([HEADINGS], ";") + BODY


def headed(unit):
    return joined([["name", *(f"{heading}{unit}" for heading in HEADINGS[1:])]], ";") + BODY


@pytest.mark.parametrize(
    ("unit", "scale"),
    [
        *((unit, 1000) for unit in (" (thousands)", " ($000)", " [k€]", " (×1000)", " (x10^3)")),
        *((unit, 1000) for unit in (" (10³ USD)", " in thousands", ", $k", " ('000s)", "/1000")),
        *((unit, 10**6) for unit in (" ($M)", " (in millions of euros)", "_mn", " (1e6)")),
        *((unit, Fraction(1, 100)) for unit in (" (%)", "（%）", " %", "_pct", " (cents)")),
        *((unit, 1) for unit in (" ($)", " (USD)", " (utils)", "(t_i)", " [2000]")),
    ],
)
def test_a_scale_in_a_heading_is_applied_and_noted(unit, scale):
    expected = [Fraction(str(number)) * scale for number in ROWS[1][1:]]
    for content, columns in ((headed(unit), None), (headed(unit), "name," + COLUMNS)):
        found = reading(content, columns=columns)
        lab = found.game.targets[1]
        assert [lab.defender_audited, lab.defender_unaudited] == expected[:2]
        assert [lab.attacker_audited, lab.attacker_unaudited] == expected[2:]
        assert (f"units of {scale}" in str(found.notes)) == (scale != 1)


def test_each_column_has_its_own_scale():
    lab = reading(PLAIN.replace("P_d", "P_d (thousands)")).game.targets[1]
    assert (lab.defender_audited, lab.defender_unaudited) == (Fraction(1, 2), -1000)


@pytest.mark.parametrize(
    "content",
    [
        joined([HEADINGS, ["", "k$", "k$", "(thousands)", "$000"], *ROWS]),
        joined(zip(HEADINGS, ["unit", *["k$"] * 4], *ROWS, strict=True)),
        ";Defender (thousands);;Attacker (thousands);\n;covered;uncovered;covered;uncovered\n"
        + BODY,
        FOUR.to_json().replace('audited"', 'audited (thousands)"'),
    ],
    ids=["row of units", "turned", "two-row header", "JSON"],
)
def test_other_places_for_a_scale(content):
    assert reading(content).game == four(scale=1000)


def test_a_setting_has_its_own_unit():
    game = reading(PLAIN + "cost (%);5\nresources (k);2\n").game
    assert game == FOUR.replace(cost="1/20", resources=2)


@pytest.mark.parametrize(
    "line",
    [
        "Payoffs in thousands of dollars",
        "All figures $000",
        "Table 2: payoffs (millions)",
        "# values x 1000",
        "Note: all payoffs are multiplied by 100",
        "# scale = 1000",
        "103 ×",
        "1.0e+03 * the matrix below",
        "Source: survey, in percent",
    ],
)
def test_a_scale_in_running_text_is_refused(line):
    turned = joined(zip(HEADINGS, *ROWS, strict=True), ";")
    for content in (f"{line}\n{PLAIN}", f"{PLAIN}\n{line}\n", f"{line}\n{turned}"):
        with pytest.raises(InputError, match=r"row \d.*(seems to scale|missing)"):
            reading(content)
    with pytest.raises(InputError, match="seems to scale"):
        reading(f"{line}\n{BODY}", columns="name," + COLUMNS)


@pytest.mark.parametrize("line", ["Million Dollar Gate", "95% of staff", "Audit of unit 100"])
def test_a_title_is_no_scale(line):
    assert reading(f"{line}\n{PLAIN}").game == FOUR


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (headed(" (thousand hours)"), "scale 'thousand hours' is not known"),
        (headed(" (per 100)"), "is not known"),
        (headed(" (log)"), "other numbers than the payoffs"),
        (PLAIN.replace("P_d", "-P_d"), "other numbers than the payoffs"),
        (PLAIN.replace("0.5;-1", "$0.5;-1€"), "row 3, column 3.*is in €.*is in \\$"),
        (headed(" ($)").replace("-12", "-12 EUR"), "row 4, column 3.*is in €"),
        (headed(" (thousands)").replace("0.75", "75%"), "remove one of the two"),
        (PLAIN.replace("\n", ";k$\n").replace("k$", "unit", 1), "column 6.*seems to be the unit"),
        (PLAIN.replace("\n", ";1000\n").replace("1000", "scale", 1), "seems to be the unit"),
        (
            PLAIN.replace("1.25", "1.250 €").replace(".", ",").replace("1,250", "1.250")
            + "x;1.5;0;0;1",
            "ambiguous",
        ),
        (PLAIN + "# 12 more rows\n", "incomplete"),
        ("\\begin{tabular}{lrrrr<{\\%}}\n" + PLAIN + "\\end{tabular}", "columns insert '%'"),
    ],
    ids=lambda text: text[-25:],
)
def test_a_unit_that_cannot_be_applied_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        reading(content)


@pytest.mark.parametrize("heading", ["R_a (%)", "R_a"])
def test_a_percentage_is_divided_once(heading):
    text = joined([[*HEADINGS[:4], heading], ["a", 1, 0, 0, "75%"]])
    assert reading(text).game.targets[0].attacker_unaudited == Fraction(3, 4)


@pytest.mark.parametrize(
    "rows",
    [
        [[*HEADINGS[:4], "R_a (%)"], *ROWS],
        list(zip([*HEADINGS[:4], "R_a (thousands)"], *ROWS, strict=True)),
        [HEADINGS, ["", "k$", "k$", "k$", "k$"], *ROWS],
        [[*HEADINGS, "revenue (%)"], *([*row, 0.1] for row in ROWS)],
        [[*HEADINGS, "budget (thousands)"], *([*row, 2] for row in ROWS)],
        [HEADINGS, *ROWS, ["max_punishment (thousands)", 5]],
    ],
    ids=["heading", "turned", "row of units", "rate", "column of a setting", "setting"],
)
def test_a_scale_in_a_workbook_is_refused_and_in_its_csv_applied(rows):
    with pytest.raises(InputError, match=r"states a scale.*CSV"):
        reading(by_openpyxl(rows))
    assert reading(joined(rows)).game != FOUR


def test_a_replaced_header_scales_only_the_column_below_each_heading():
    columns = f"name,{COLUMNS},skip"
    text = "     w  x  y  z  sales (thousands)\nICU  1  0  0  2  5\n"
    assert reading(text, columns=columns).game.targets[0].attacker_unaudited == 2
    with pytest.raises(InputError, match="not clear for which column"):
        reading("w,x,y,z,sales (thousands)\nICU,1,0,0,2,5\n", columns=columns)
