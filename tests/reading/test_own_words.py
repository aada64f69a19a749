"""Our own words are read wherever they stand, and what only comes close to them is refused."""

import json
import re
from fractions import Fraction

import pandas as pd
import pytest

from exactaudit import Attacker, Auditor, InputError, load, solve
from exactaudit.reading.vocabulary import LONG_TABLE

from ..running import run
from .making import (
    COLUMNS,
    FOUR,
    HEADINGS,
    INPUTS,
    ROWS,
    TABLE_WRITERS,
    as_file,
    by_openpyxl,
    by_xlsxwriter,
    joined,
    reading,
)

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
ONCE_MISREAD = INPUTS / "once-misread"
TABLE = [HEADINGS, *ROWS]
TEXT = joined(TABLE)
every_form = pytest.mark.parametrize("write", TABLE_WRITERS.values(), ids=TABLE_WRITERS)
SPELLINGS = (str, str.upper, lambda word: word.replace("_", " ").title())


def with_columns(**columns):
    return [
        [*row, *more]
        for row, more in zip(TABLE, [columns, *zip(*columns.values(), strict=True)], strict=True)
    ]


@pytest.mark.parametrize(
    ("name", "utility"),
    [
        ("row-sum.xlsx", "-32/15"),
        ("office-columns.csv", "-3784.9755"),
        ("rate-columns.csv", "-7/8"),
        ("rates-inside-targets.json", "-7/8"),
        ("attacks-in-a-comment.csv", "-3/2"),
        ("attacks-above.csv", "-3433/840"),
        ("budget-above.csv", "-521/150"),
        ("long-with-row-numbers.csv", "-4/5"),
        ("types-with-own-targets.csv", "-0.9738705754"),
        ("prior-after-the-hint.csv", "-4/5"),
    ],
)
def test_a_file_that_once_gave_another_game(name, utility):
    text = (ONCE_MISREAD / name).read_bytes()
    found = solve(reading(text, default_cost="1/10").game).defender_utility
    if "/" in utility:
        assert found == Fraction(utility)
    else:
        assert f"{found:.{len(utility.partition('.')[2])}f}" == utility


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("attackers-on-a-second-sheet.xlsx", LONG_TABLE),
        ("blocks-by-type.csv", LONG_TABLE),
        ("second-type-beside.csv", LONG_TABLE),
        ("misspelt-effort.json", "'efort'"),
        ("positive-losses.csv", "negative numbers"),
    ],
    ids=lambda text: text[:12],
)
def test_a_file_that_once_gave_another_game_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        load(ONCE_MISREAD / name, cost="1/10")


def test_the_long_table_that_we_show_is_read():
    game = reading(LONG_TABLE.partition("\n")[2]).game
    assert [each.weight for each in game.attackers] == [Fraction(3, 4), Fraction(1, 4)]


@every_form
def test_every_further_column(write):
    rates = {"fine_rate": [3, 1, 0.5, 2], "revenue": [0, 0.25, 0, 1], "audit_cost": [1, 0, 2, 0]}
    office = {"effort": [2, 2, 2, 2], "auditors": ["Ann", "none", "Bob", "Ann"]}
    meant = FOUR.replace(
        **{key: dict(zip(FOUR.names, rate, strict=True)) for key, rate in rates.items()},
        auditors=[Auditor("Ann", ["Main gate", "Office"]), Auditor("Bob", ["Store"])],
        budget=3,
        attacks=2,
    )
    for name in FOUR.names:
        meant = meant.replace_target(name, effort=2)
    header, *rows = with_columns(**rates, **office, budget=[3] * 4, attacks=[2] * 4)
    for spelt in SPELLINGS:
        assert reading(write([list(map(spelt, header)), *rows]))[:2] == (meant, ())


@every_form
@pytest.mark.parametrize(
    "front", [("id", "attacker", "weight", "target"), ("No.", "Type", "Prior", "Name")]
)
def test_several_attackers(write, front):
    rows = [
        [1, "Clerk", 0.75, *ROWS[0]],
        [2, "Clerk", 0.75, *ROWS[1]],
        [3, "Chief", 0.25, *ROWS[2]],
    ]
    rows += [[4, "Chief", 0.25, *ROWS[3]], [5, "Chief", 0.25, *ROWS[0][:4], 9]]
    own = ["Store", "Office", {"name": "Main gate", "attacker_unaudited": 9}]
    attackers = [
        Attacker("Clerk", "3/4", targets=FOUR.names[:2]),
        Attacker("Chief", "1/4", targets=own),
    ]
    table = [[*front, *HEADINGS[1:]], *rows]
    assert reading(write(table)).game == FOUR.replace(attackers=attackers)


@pytest.mark.parametrize("index", [False, True])
def test_aligned_text_with_several_columns_of_words(index):
    frame = pd.DataFrame(ROWS, columns=HEADINGS)
    frame.insert(0, "attacker", ["Head clerk", "Head clerk", "Chief", "Chief"])
    frame = frame.assign(**{"auditors": ["Ann; Bob", "Ann", "none", "Bob"], "fine rate": 2})
    frame["checked by"] = ["A", "not yet", "B", "C"]
    assert reading(frame.to_string(index=index)).game == load(frame, cost=1)
    with pytest.raises(InputError, match="'fine multiplier'"):
        reading(frame.rename(columns={"fine rate": "fine multiplier"}).to_string(index=index))


def test_attackers_in_the_index_of_a_frame():
    text = "attacker,target,R_d,P_d,P_a,R_a,dummy_target\nA,ICU,0,-3,0,1,yes\nB,ICU,0,-3,0,2,no\n"
    game = load(pd.read_csv(as_file(text), index_col=[0, 1]), cost=1)
    assert game == reading(text).game
    assert [each.dummy_target for each in game.attackers] == [True, False]


@pytest.mark.parametrize(
    ("key", "value"),
    [("attacks", 2), ("budget", 1.5), ("fine_rate", 3), ("revenue", 0.25), ("audit_cost", 2)],
)
def test_a_setting_is_read_above_and_below(key, value):
    meant, turned = FOUR.replace(**{key: value}), [list(row) for row in zip(*TABLE, strict=True)]
    for word in (spelt(key) for spelt in SPELLINGS):
        for table in (TABLE, turned):
            for line in ([word, value], [f"# {word} = {value}"], [f"% {word}: {value}"]):
                for rows in ([line, *table], [*table, [], line]):
                    assert reading(joined(rows))[:2] == (meant, ())
        assert reading(by_xlsxwriter([[word, value], *TABLE])).game == meant
        assert reading(f"% {word} = {value}\n" + TABLE_WRITERS["latex"](TABLE)).game == meant
        assert (
            reading(f"# {word} = {value}\n" + joined(ROWS), columns=f"name,{COLUMNS}").game == meant
        )
        for rows in (
            [[word, value], *TABLE],
            [*TABLE, [word, value]],
            with_columns(**{word: [value] * 4}),
        ):
            assert reading(joined(rows), skip=word).game == FOUR
            assert reading(joined(rows), **{key: 1}).game == FOUR.replace(**{key: 1})


def test_a_heading_may_span_both_rows_of_a_header():
    upper = ["name", "Defender", "", "Attacker", "", "fine_rate"]
    for lower in (["", *["covered", "uncovered"] * 2, ""], ["", *HEADINGS[1:], ""]):
        rows = [upper, lower, *([*row, 2] for row in ROWS)]
        assert reading(joined(rows)).game == FOUR.replace(fine_rate=2)


def test_a_key_that_only_some_targets_have():
    document = json.loads(FOUR.to_json())
    document["targets"][1]["Fine Rate"] = 3
    assert load(document) == FOUR.replace(fine_rate={"Lab": 3})
    with pytest.raises(InputError, match="together"):
        load(document | {"fine_rate": 2})


def test_the_keys_of_an_attacker_and_his_targets_have_the_usual_synonyms():
    own = [{"Target": "Lab", "attacker_reward": 5}, {"name": "Store", "defender": {"covered": 2}}]
    game = load(
        json.loads(FOUR.to_json()) | {"attackers": [{"type": "A", "Prior": 2, "targets": own}]}
    )
    meant = [{"name": "Lab", "attacker_unaudited": 5}, {"name": "Store", "defender_audited": 2}]
    assert game == FOUR.replace(attackers=[Attacker("A", 2, targets=meant)])
    with pytest.raises(InputError, match="'attacker_gain'; expected one of"):
        Attacker("A", targets=[{"name": "Lab", "attacker_gain": 5}])


@pytest.mark.parametrize(
    "heading",
    [
        *("efort", "Efforts", "effort_hours", "auditEffort", "fine_rat", "FineRate2", "revenu"),
        *("audit cots", "Cost per audit", "cost", "atacks", "wieght", "weight", "prior", "budgt"),
        *("auditor", "auditors", "inspectors", "offender", "Attacker payoff", "max fine"),
        "effort\x1b\u00a0days",
        *("R_d_2", "R_d.1", "Manager R_a", "attacker_unaudited (type 2)", "defender_audited_B"),
    ],
)
def test_a_column_that_comes_close_is_refused_until_it_is_skipped(heading):
    rows = with_columns(**{heading: [1, 2, 3, 4]})
    for form in ("csv", "turned", "json"):
        with pytest.raises(InputError, match="skip=") as refusal:
            reading(TABLE_WRITERS[form](rows))
        advised = re.findall(r'skip="([^"]*)"', str(refusal.value))
        assert advised[0].isprintable()
        assert reading(TABLE_WRITERS[form](rows), skip=advised).game == FOUR


@pytest.mark.parametrize(
    "heading",
    [
        *("height", "Floor", "Prior year", "AP balance", "Last audit", "hours", "Auditor notes"),
        *("Size (beds)", "rank", "score", "probability", "source", "review", "Audit year"),
    ],
)
def test_an_unrelated_column_is_left_out_with_a_note(heading):
    rows = with_columns(**{heading: [1, 2, 3, 4], "type": ["ward", "lab", "lab", "ward"]})
    game, notes, _ = reading(joined(rows))
    assert (game, len(notes)) == (FOUR, 2)


@pytest.mark.parametrize(
    "title",
    [
        "Budget review, draft",
        "Revenue Service 2024",
        "Attacks on wards",
        "Audit 2024",
        "Auditor: Ann",
    ],
)
def test_a_title_may_hold_our_words(title):
    assert reading(f"{title}\n{TEXT}").game == FOUR


@pytest.mark.parametrize(
    "line",
    [
        *("atacks,2", "# budgt = 2", "Number of attacks: 2", "# k = 2", "max fine,5", "effort,2"),
        *("auditors,2", "# auditors: Ann", "# attackers = 2", "Cost per audit,2", "# prior = 0.5"),
        *("# Payoffs (attacks = 2)", "# cost = 1 attacks = 2", "cost,1,atacks,2"),
    ],
)
def test_a_line_that_comes_close_is_refused(line):
    for text in (f"{line}\n{TEXT}", f"{TEXT}{line}\n"):
        with pytest.raises(InputError, match="skip="):
            reading(text, cost=1)


@pytest.mark.parametrize(
    "sheet",
    [
        [["target", "effort"], ["Lab", 2]],
        [["Auditor", "Targets"], ["Ann", "Lab"]],
        [["type", "prior"], ["Clerk", 0.75]],
        [["target", "Lab", "Store"], ["R_a", 1, 2]],
        [["Settings"], ["Attacks", 2]],
        [["fine rate"], [2]],
    ],
    ids=lambda rows: rows[-1][0] if isinstance(rows[-1][0], str) else "below",
)
def test_our_words_in_a_second_table_are_refused(sheet):
    book = by_openpyxl(TABLE, sheet)
    beside = [[*row, "", *more] for row, more in zip(TABLE, [*sheet, [], [], []], strict=True)]
    for content in (book, joined([*sheet, [], *TABLE]), by_xlsxwriter(beside)):
        if "Settings" not in sheet[0] or content is book:
            with pytest.raises(InputError):
                reading(content)
    assert reading(book, sheet="Sheet1").game == reading(book, skip="Sheet2").game == FOUR


@pytest.mark.parametrize("line", ["auditors,2", "# A week with auditors = 2"])
def test_a_number_of_auditors_is_settled_by_the_resources(line):
    with pytest.raises(InputError, match="resources="):
        reading(f"{line}\n{TEXT}")
    assert reading(f"{line}\n{TEXT}", resources=2).game == FOUR.replace(resources=2)


def test_a_sheet_that_explains_the_headings_is_left_out():
    legend = [["R_d", "what an audit brings"], ["effort", "not used here"]]
    assert reading(by_openpyxl(TABLE, legend)).game == FOUR


@pytest.mark.parametrize(
    "between",
    [[HEADINGS], [HEADINGS[::-1]], [["# Type 2"]], [[], ["The managers' own targets"]]],
    ids=["header", "another header", "comment", "subheading"],
)
def test_blocks_are_not_joined(between):
    with pytest.raises(InputError, match=LONG_TABLE):
        reading(joined([*TABLE[:3], *between, *TABLE[3:]]))


def test_a_command_and_a_batch_take_skip(here):
    (here / "games").mkdir()
    (here / "games" / "a.csv").write_text(joined(with_columns(weight=[1] * 4, Revenue=[9] * 4)))
    flags = "--cost", "1", "--skip", "weight", "--skip", "revenue"
    assert "--skip weight" in run("solve", "games/a.csv", "--cost", "1", status=2).stderr
    assert "--skip weight --skip revenue" in " ".join(
        run("solve", "games/a.csv", *flags).stdout.split()
    )
    run("batch", "games", "-o", "out.jsonl", *flags)
    assert load("out.jsonl") == FOUR


def test_a_repeated_header_may_be_skipped():
    assert reading(joined([*TABLE[:3], HEADINGS, *TABLE[3:]]), skip="header").game == FOUR


@pytest.mark.parametrize(
    "columns",
    [
        {"Typ": ["a", "a", "b", "b"], "Anteil": [0.75, 0.75, 0.25, 0.25]},
        {"type": [1, 1, 2, 2], "p": ["75%", "", "25%", ""]},
        {"attacker": ["a", "a", "b", "b"], "people": [30, 30, 2, 2]},
    ],
    ids=["shares", "numbered types", "weights"],
)
def test_the_shape_of_several_attackers_is_refused_under_any_headings(columns):
    with pytest.raises(InputError, match="column="):
        reading(joined(with_columns(**columns)))


@pytest.mark.parametrize(
    "header",
    [
        "R_d,P_d (Loss),P_a,R_a",
        "R_d,P_d,P_a [cost],R_a",
        "defender reward,defender penalty,attacker penalty,attacker reward",
    ],
)
def test_a_positive_loss_is_refused(header):
    with pytest.raises(InputError, match=r"row 2.*negative numbers"):
        reading(f"{header}\n9,7,2,8\n")
    assert reading(f"{header}\n9,-7,-2,8\n").game.targets[0].defender_unaudited == -7


@pytest.mark.parametrize("line", [",gain,loss,loss,gain", "Penalties are given by their size"])
def test_a_line_that_speaks_of_losses_needs_a_negative_number(line):
    with pytest.raises(InputError, match="negative numbers"):
        reading(f"{line}\nname,{COLUMNS}\nA,9,7,2,8\n")
    assert reading(f"{line}\n{TEXT}").game == FOUR


@pytest.mark.parametrize(
    "text",
    [
        joined(with_columns(Revenue=["$5", "$7", "$1", "$2"])),
        joined(with_columns(**{"Revenue (EUR)": [5, 7, 1, 2]})),
        f"Revenue,$50000\n{TEXT}",
    ],
    ids=["cells", "heading", "row"],
)
def test_a_revenue_in_money_is_no_share(text):
    with pytest.raises(InputError, match="no sum of money"):
        reading(text)
    assert reading(text, skip="revenue").game == FOUR


@pytest.mark.parametrize("more", [{"types": [{"prior": 1, "R_a": 3}]}, {"meta": {"fine_rate": 2}}])
def test_our_words_deep_inside_a_target_are_refused(more):
    document = json.loads(FOUR.to_json())
    document["targets"][2] |= more
    with pytest.raises(InputError, match="skip="):
        load(document)


def test_a_penalty_may_be_positive_in_a_table_with_signs():
    text = "defender reward,defender penalty,attacker penalty,attacker reward\n9,-7,2,8\n"
    assert reading(text).game.targets[0].attacker_audited == 2


@pytest.mark.parametrize(
    "text",
    [
        "// attacks = 2\n" + FOUR.to_json(),
        FOUR.to_json().replace("{", '{"meta": {"attacks": 2},', 1),
    ],
    ids=["comment", "remarks"],
)
def test_a_setting_among_the_remarks_of_json_is_refused(text):
    with pytest.raises(InputError, match="attacks"):
        reading(text)


@pytest.mark.parametrize(
    ("title", "key", "setting", "value"),
    [
        ("Game with two attacks", "attacks", "attacks", 2),
        ("# k=2 auditors", "auditors", "resources", 2),
        ("# resources <- 2", "resources", "resources", 2),
        ("# with dummy target", "dummy target", "dummy_target", True),
    ],
)
def test_a_setting_in_a_title_is_refused_until_it_is_settled(title, key, setting, value):
    text = f"{title}\n{TEXT}"
    with pytest.raises(InputError, match=f"row 1.*{key}"):
        reading(text)
    meant = reading(TEXT, **{setting: value}).game
    assert reading(text, **{setting: value}).game == meant
    assert reading(f"{text.rstrip()}\n{setting},{value}\n").game == meant
    assert reading(text, skip=[key]).game == reading(TEXT).game


TEAMS = ["Ann", "Bob", "Ann", "Bob"]
OTHER_WORDS = [
    ({"Severity": [1, 2, 3, 2]}, "fine_rate"),
    ({"Recovery rate (%)": [10, 20, 30, 20]}, "revenue"),
    ({"audit fee": [1, 2, 3, 2]}, "audit_cost"),
    ({"assigned to": TEAMS}, "auditors"),
    ({"who": TEAMS}, "auditors"),
    ({"count": [1, 4, 2, 4]}, "equal targets"),
    ({"auditors": TEAMS, "count": [2, 1, 2, 1]}, "count auditors"),
    ({"schedule": ["North", "South", "North", "South"]}, "audited together"),
    ({"auditors": TEAMS, "route": ["North", "South", "North", "South"]}, "audited together"),
    ({"Ann": [1, 0, 1, 0], "Bob": [0, 1, 1, 1]}, "who can audit"),
    ({"Ann": ["x", "", "x", ""], "Bob": ["no", "yes", "yes", "yes"]}, "who can audit"),
    ({"auditable": [1, 0, 1, 0]}, "who can audit"),
]


@pytest.mark.parametrize(("columns", "cause"), OTHER_WORDS)
def test_a_column_in_other_words_is_refused_until_it_is_skipped(columns, cause):
    text = joined(with_columns(**columns))
    with pytest.raises(InputError, match=cause) as refusal:
        reading(text)
    skip = json.loads(str(refusal.value).rpartition("skip=")[2])
    kept = joined(with_columns(auditors=TEAMS)) if "auditors" in columns else TEXT
    assert reading(text, skip=skip).game == reading(kept).game


@pytest.mark.parametrize(
    "columns",
    [
        {"Severity": ["high", "low", "low", "low"], "Risk severity": [3, 1, 2, 1]},
        {
            "checked by": TEAMS,
            "Assignee notes": TEAMS,
            "Date assigned": ["May", "May", "June", "May"],
        },
        {
            "count": [1, 1, 1, 1],
            "Patient count": [40, 12, 7, 12],
            "route": ["A1", "A1", "B2", "A1"],
        },
        {
            "public": [1, 0, 1, 0],
            "is_new": [0, 1, 0, 1],
            "Open at night?": ["yes", "no", "no", "no"],
        },
    ],
)
def test_plainly_unrelated_columns_are_still_left_out(columns):
    assert reading(joined(with_columns(**columns))).game == reading(TEXT).game
