import datetime
import resource

import pytest

from exactaudit import InputError
from exactaudit.model.targets import PAYOFFS

from ..running import HEADER, run
from .making import by_openpyxl
from .test_tables import BODY, GAME, ROWS, read

TARGET = '{"R_d": 1, "P_d": 0, "R_a": 1, "P_a": 0}'


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("", "missing"),
        ("NaN", "not a finite"),
        ("-inf", "not a finite"),
        ("1/0", "divides by zero"),
        ("1 2", "space inside"),
        ("1+1", "no expressions"),
        ("__import__('os')", "no expressions"),
        ("0x10", "not a number"),
        ("1_000", "not a number"),
        ('"1,234"', "ambiguous.*decimal="),
        ("2-Jan", "date"),
        ("01/02/2026", "date"),
        ("1e999999999", "exponent"),
        ("9" * 100_001, "100000 digits"),
    ],
    ids=lambda text: text[:12],
)
def test_a_bad_cell_is_named_by_row_and_column(cell, cause):
    with pytest.raises(InputError, match=rf"row 4, column 3 \(defender_unaudited\): .*{cause}"):
        read(HEADER + BODY + f"c,5,{cell},0,1\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + BODY + "Ward 3,1,0,0,1\n", "row 4: duplicate name 'Ward 3', as at row 2"),
        (HEADER + BODY + "Lonely\n", "row 4, column 2.*missing"),
        (HEADER + "a,4,5,0,0,1\n" + BODY, "row 2: 6 cells.*decimal comma"),
        (HEADER + BODY + "resorces,2\n", "did you mean 'resources'"),
        (HEADER + BODY + "Total,9,9,9,9\n", "total"),
        (HEADER.replace("\n", ",note\n") + 'a,1,0,0,1,"open\n' + BODY, "quote"),
        (HEADER.replace("name", "R_d") + "1,1,0,0,1\n", "duplicate defender_audited"),
        (HEADER.replace("\n", ",resources\n") + "a,1,0,0,1,1\nb,1,0,0,1,2\n", "resources="),
        (
            HEADER.replace("attacker_unaudited", "gain") + BODY,
            "lacks attacker_unaudited.*column=",
        ),
        (BODY, "no usable header.*columns="),
        (HEADER, "there are none"),
        ("a,1,0,0,1\n" + HEADER + BODY, "row 1 .*before the headings"),
        ((HEADER + "a,1.234,0,0,1\n").replace(",", ";"), "ambiguous"),
        (
            "name    R_d  P_d  P_a  R_a\nICU       4    0    0    1\nWard 3    2         0    1\n",
            "row 3",
        ),
        ("name  R_d  P_d  P_a  R_a\nICU  4  0  0  1\nWard 3  2  2  3\n", "row 3"),
        ((HEADER + "Ђ\u0403,1,0,0,1").encode("cp1251"), "encoding="),
        ((HEADER + BODY).encode("utf-16-le"), "encoding="),
        (
            f'{{"targets": [{TARGET}],\n "cost": 1, "cost": 2}}',
            "row 2, column 13: duplicate key 'cost'",
        ),
        (f'{{"targets": [{TARGET}], "max_punishmnet": 2}}', "did you mean 'max_punishment'"),
        (
            f'{{"targets": [{TARGET.replace("R_a", "Rx")}]}}',
            "target 1: attacker_unaudited is missing",
        ),
        (f'{{"targets": [{TARGET.replace("1", "true")}]}}', "target 1.*not a number"),
        ('{"targets": [', "row 1, column 14: not valid JSON"),
        ('{"format": "exactaudit-result/99"}', "newer"),
        ("[" * 33 + "]" * 33, "nested past"),
        (
            by_openpyxl([["name", *PAYOFFS], ["a", datetime.date(2026, 1, 2), 0, 0, 1]]),
            "row 2, column 2.*date.*1/2",
        ),
        (by_openpyxl([["name", *PAYOFFS], ["a", "=A9*2", 0, 0, 1]]), "no saved value"),
        (by_openpyxl(*[[["name", *PAYOFFS], *ROWS]] * 2), "sheet="),
        (by_openpyxl([ROWS[0]])[:300], "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0 old", "save the table as"),
    ],
    ids=lambda text: ascii(text[-20:]) if isinstance(text, str) else "bytes",
)
def test_a_bad_file_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("first", ["a,1,,0,1", "a,,,,1", "a,1,0,0", "a,1,0"])
def test_a_first_row_with_a_hole_is_not_taken_for_a_title(first):
    with pytest.raises(InputError, match=r"row 1.*missing"):
        read(f"{first}\n{BODY}", columns="name,R_d,P_d,P_a,R_a")


def test_the_cost_is_never_assumed():
    with pytest.raises(InputError, match="cost="):
        read(HEADER + BODY, cost=None)


def test_a_sheet_can_be_chosen():
    assert (
        read(
            by_openpyxl([["name", *PAYOFFS], ROWS[0]], [["name", *PAYOFFS], *ROWS]), sheet="Sheet2"
        )
        == GAME
    )


@pytest.mark.slow
def test_the_most_targets_and_a_row_for_the_cost_are_within_the_limit():
    text = "R_d,P_d,P_a,R_a\n" + "1,0,0,1\n" * 1_500_000 + "cost,1/10\n"
    assert len(read(text, cost=None).names) == 1_500_000


@pytest.mark.slow
def test_empty_cells_do_not_count_against_the_limits():
    padding = ("," * 20 + "\n") * 900_000
    assert read((HEADER + BODY).replace("\n", "," * 16 + "\n") + padding) == GAME


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda file: file.truncate(1 << 32),
        lambda file: file.write(HEADER + "a,1,0,0,1\n" * 1_500_001),
        lambda file: file.write("[" + f"{TARGET}," * 1_500_000 + "{}]"),
        lambda file: file.write("[" * 10**6),
        lambda file: file.write(f'{{"targets": [{TARGET}], "cost": {[1] * 65}}}'),
    ],
    ids=["size", "rows", "objects", "nesting", "degree"],
)
def test_past_a_limit_the_refusal_fits_in_two_gigabytes(make, here):
    with open("game", "w") as file:
        make(file)

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

    assert "limit" in run("solve", "game", status=2, preexec_fn=cap).stderr
