"""Every ordinary form of a file gives the very game of the clean one."""

import csv
import io
import json
import unicodedata
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactaudit import Game, InputError, Target, load
from exactaudit.model.targets import PAYOFFS

from ..running import HEADER
from .making import by_openpyxl

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
ROWS = [["Ward 3", 4, -0.2, -0.5, 0.1], ["Pédiatrie", 1000, -3, 0, 0.75]]
GAME = Game([Target(*row[1:], row[0]) for row in ROWS], cost=1)
NAMELESS = Game([Target(*row[1:]) for row in ROWS], cost=1)
BODY = "Ward 3,4,-0.2,-0.5,0.1\nPédiatrie,1000,-3,0,0.75\n"
FRAME = pd.DataFrame(ROWS, columns=["name", *PAYOFFS])


def read(text, **options):
    return load(
        io.BytesIO(text.encode() if isinstance(text, str) else text), **{"cost": 1} | options
    )


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "Ward 3, 8/2 ,−.2,-50%,+0.1\nPédiatrie,1E+3,-3.,0,'3/4\n",
        "Table 1: payoffs, 2026\n\n" + HEADER + ",,,,\n" + BODY + "\nSource: our own survey\n",
        "sep=;\n" + (HEADER + BODY).replace(",", ";").replace(".", ",").replace("1000", "1.000,0"),
        HEADER + BODY.replace("1000", '"1,000.00"'),
        "Target,R_d,P_d,P_a,R_a\n" + BODY,
        "t,$U^a_D$,$U^u_D(t_i)$,U_A^a,UuA\n" + BODY,
        "Department,Auditor (covered),Auditor (uncovered),Adversary covered,ADVERSARY UNCOVERED\n"
        + BODY,
        "name,defender reward,defender penalty,attacker penalty,attacker reward\n" + BODY,
        ",Defender,,Attacker,\nTarget,Covered,Uncovered,Covered,Uncovered\n" + BODY,
        "Payoffs\n,Ward 3,Pédiatrie\nR_a,0.1,0.75\nP_a,-0.5,0\nR_d,4,1000\nP_d,-0.2,-3\n",
        "target              Ward 3  Pédiatrie\ndefender audited         4       1000\n"
        "defender unaudited    -0.2         -3\nattacker audited      -0.5          0\n"
        "attacker unaudited     0.1       0.75\n",
        'name DA DU AA AU\n"Ward 3" 4 -0.2 -0.5 0.1\nPédiatrie 1000 -3 0 0.75\n',
        "| name | R_d | P_d | P_a | R_a |\n|---|--:|--:|--:|--:|\n"
        "| Ward 3 | 4 | -0.2 | -0.5 | 0.1 |\n|Pédiatrie|1000|-3|0|0.75|",
        HEADER + BODY + "Total,1004,-3.2,-0.5,0.85\n",
        "```csv\n" + HEADER + BODY + "```\n",
        FRAME.to_csv(),
        FRAME.to_string(),
        FRAME.set_index("name").rename_axis(None).to_string(),
        FRAME.set_index("name").T.to_csv(sep="\t"),
        FRAME.to_json(orient="records"),
        json.dumps(FRAME.to_dict("list")),
        "// a remark\n" + GAME.to_json(),
        by_openpyxl([["Read me"]], [["Title"], [], ["name", *PAYOFFS], *ROWS]),
    ],
    ids=lambda text: ascii(text[:25]) if isinstance(text, str) else "bytes",  # a zip holds the time
)
@pytest.mark.filterwarnings("ignore:.*sums of the columns")
def test_forms_of_one_game(text):
    assert read(text) == GAME


def test_rewards_follow_the_player_and_not_the_position():
    assert read("R_d P_d R_a P_a\n4 -0.2 0.1 -0.5\n1000 -3 0.75 0\n") == NAMELESS


def test_a_bare_list_of_nested_payoffs():
    nested = [
        {"defender": {"covered": a, "uncovered": b}, "attacker": {"uncovered": d, "covered": c}}
        for _, a, b, c, d in ROWS
    ]
    assert read(json.dumps(nested)) == load(nested, cost=1) == NAMELESS


def test_frames_arrays_and_rows():
    numbers = [row[1:] for row in ROWS]
    assert load(FRAME, cost=1) == load(FRAME.set_index("name").T, cost=1) == GAME
    assert load(FRAME.to_records(index=False), cost=1) == load([list(FRAME), *ROWS], cost=1) == GAME
    assert load(FRAME[list(PAYOFFS)].astype("float32"), cost=1) == NAMELESS
    for table in (numbers, np.array(numbers), np.array(numbers, "float32"), pd.DataFrame(numbers)):
        assert load(table, cost=1, columns=PAYOFFS) == NAMELESS
        with pytest.raises(InputError, match="columns="):
            load(table, cost=1)


@pytest.mark.filterwarnings("ignore:.*title or header")
def test_columns_name_a_table_with_a_useless_header_or_none():
    for head in ("", "Payoffs\nwho,w,x,y,z\n", "resources,1,,,\nwho,w,x,y,z\n"):
        assert read(head + BODY, columns="name,R_d,P_d,P_a,R_a") == GAME
    assert (
        read(BODY.replace(",", ";").replace(".", ","), columns="skip,R_d,P_d,P_a,R_a") == NAMELESS
    )


def test_settings_in_a_table_are_read_and_flags_override_them():
    text = "# resources = 2\n" + HEADER + BODY + "cost,0,1/2\ndummy_target,TRUE\n"
    assert read(text, cost=None) == GAME.replace(cost=[0, 0.5], resources=2, dummy_target=True)
    assert read(text, resources=1, dummy_target=False) == GAME
    assert load(FRAME.assign(cost=0.25)) == GAME.replace(cost=0.25)


def test_code_pages():
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert read((HEADER + BODY).encode("cp1252")) == GAME
    assert read((HEADER + "Аптека,1,0,0,1").encode("cp1251"), encoding="cp1251").names == (
        "Аптека",
    )


@given(st.text(st.characters(categories=["L", "M", "N", "P", "S"], exclude_characters='",')))
def test_utf_8_is_never_taken_for_a_code_page(name):
    name = unicodedata.normalize("NFC", f"w{name}w")
    assert read(f"{HEADER}{name},1,0,0,1\n").names == (name,)


def test_the_flag_settles_a_comma():
    text = HEADER + 'a,"1,234",0,0,1\n'
    readings = [read(text, decimal=mark).targets[0].defender_audited for mark in ("point", "comma")]
    assert readings == [1234, Fraction("1.234")]


names = st.text(st.characters(categories=["L", "N", "P", "S", "Zs"]), max_size=8).map(
    lambda s: unicodedata.normalize("NFC", f"w{s}w")
)
payoffs = st.lists(st.decimals(-99, 99, places=2), min_size=4, max_size=4).map(sorted)


@given(
    st.dictionaries(names, payoffs, min_size=1, max_size=4),
    st.sampled_from([",", ";", "\t"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.permutations(range(6)),
    st.sets(st.sampled_from(["title", "comma", "upper", "padded", "turned", "gaps"])),
)
@settings(max_examples=150)
def test_any_mixture_of_forms(targets, delimiter, encoding, ending, order, traits):
    game = Game([Target(d, a, b, c, name) for name, (a, b, c, d) in targets.items()], cost=1)
    mark = "," if "comma" in traits else "."
    rows = [
        [name, *(str(n).replace(".", mark) for n in (d, a, b, c)), "seen"]
        for name, (a, b, c, d) in targets.items()
    ]
    header = [word.upper() if "upper" in traits else word for word in ("name", *PAYOFFS, "notes")]
    rows = [
        [f" {row[i]} " if "padded" in traits else row[i] for i in order] for row in (header, *rows)
    ]
    rows = list(zip(*rows, strict=True)) if "turned" in traits else rows
    rows = [each for row in rows for each in (row, [])] if "gaps" in traits else rows
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=ending).writerows(
        [["My payoffs"]] * ("title" in traits) + rows
    )
    assert read(text.getvalue().encode(encoding)) == game


@given(
    st.lists(st.sampled_from(["ICU", "Ward 3", "Ward 12", "A 1 2", "B"]), min_size=1, unique=True),
    st.sampled_from(["", "Payoffs\n", "Table 1\nPayoffs for 2026\n"]),
    st.sampled_from([str.ljust, str.rjust]),
    st.sampled_from([None, "name,R_d,P_d,P_a,R_a"]),
    st.data(),
)
@settings(max_examples=150)
@pytest.mark.filterwarnings("ignore:.*title or header")
def test_aligned_text_with_a_hole_is_never_read(names, title, justify, columns, data):
    rows = [["name", "R_d", "P_d", "P_a", "R_a"], *([name, "2", "1", "0", "1"] for name in names)]

    def text():
        lines = (row[0].ljust(9) + "".join(justify(cell, 5) for cell in row[1:]) for row in rows)
        return title + "\n".join(lines)

    assert read(text(), columns=columns).names == tuple(names)
    rows[data.draw(st.integers(1, len(names)))][data.draw(st.integers(1, 4))] = ""
    with pytest.raises(InputError):
        read(text(), columns=columns)


def test_the_number_of_a_row_does_not_fill_its_hole():
    with pytest.raises(InputError, match="missing"):
        read("  name  R_d   P_d  P_a   R_a\n0  101      -11.5  0.0  12.5\n")


def test_any_column_may_settle_the_decimal_mark():
    for row in ('a,2.5,0,0,"1,234"', 'a,"1,234",0,0,2.5'):
        target = read(HEADER + row + '\nb,1,0,0,"1,000,000"\n').targets[0]
        assert {target.defender_audited, target.attacker_unaudited} == {Fraction(5, 2), 1234}
    assert read((HEADER + "a,2.5,0,0,1.234").replace(",", ";")).targets[0].attacker_unaudited < 2
