"""General games and claims about them, in JSON and in tables."""

import json
from fractions import Fraction

import pytest

from exactaudit import Attacker, Game, InputError, Target, load, solve
from exactaudit.reading.claims import read_claim
from exactaudit.tools.game import model_of

from ..running import run
from .making import FOUR, HEADINGS, ROWS, as_file, joined, reading

TARGETS = [Target(0, -3, 0, 2, "ICU"), Target(0, -1, 0, 1, "Lab")]
CLERK = Attacker("Clerk", "3/4", 2, targets=["ICU", "Lab"])
CHIEF = Attacker("Chief", "1/4", 1, targets=[{"name": "Lab", "attacker_unaudited": 5}])
GAME = Game(TARGETS, cost=1, fine_rate={"Lab": "3/2"}, attackers=[CLERK, CHIEF])
LONG = """\
Who,Share (%),At once,Ward,R_d,P_d,P_a,R_a,Severity
Clerk,75,2,ICU,0,-3,0,2,1
Clerk,,2,Lab,0,-1,0,1,1.5
Chief,25,1,Lab,0,-1,0,5,1.5
"""
ROLES = {"attacker": "Who", "weight": "Share (%)", "attacks": "At once", "fine_rate": "Severity"}


def test_a_game_file_holds_every_setting():
    game = GAME.replace(revenue="-1/10", audit_cost={"ICU": "1/4"}, attacks=2)
    assert reading(game.to_json())[:2] == (game, ())
    result = {"format": "exactaudit-result/3", "game": json.loads(game.to_json())}
    assert load(result, revenue=0, attackers=[CHIEF]) == game.replace(revenue=0, attackers=[CHIEF])


def test_a_table_with_a_row_for_each_attacker_and_target():
    assert reading(LONG, column=ROLES).game == GAME
    rows = [line.split(",") for line in LONG.splitlines()]
    assert reading(joined(zip(*rows, strict=True)), column=ROLES).game == GAME
    records = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
    assert reading(json.dumps(records), column=ROLES).game == GAME
    columns = "attacker,weight,attacks,name,R_d,P_d,P_a,R_a,fine_rate"
    assert reading(LONG, columns=columns).game.attackers[1].targets == CHIEF.targets


def test_of_three_weights_the_odd_one_is_blamed():
    rows = [["Clerk", weight, *row] for weight, row in zip((7, 0.75, "3/4"), ROWS, strict=False)]
    with pytest.raises(InputError, match=r"^input: row 2, column 2 \(weight\)"):
        reading(joined([["attacker", "weight", *HEADINGS], *rows]))


def test_the_flags(here):
    (here / "long.csv").write_text(LONG)
    flags = [word for pair in ROLES.items() for word in ("--column", "=".join(pair))]
    flags += ["--cost", "1", "--revenue", "-1/2", "--audit-cost", "0.1"]
    game = load(as_file(run("show", "long.csv", "--json", *flags).stdout))
    assert game == GAME.replace(revenue="-1/2", audit_cost="1/10")
    assert "ROLE=HEADING" in run("show", "long.csv", "--column", "Who", status=2).stderr


def test_a_commands_own_flags_come_first():
    text = run("solve", "--help").stdout
    assert text.index("--time-limit") < text.index("--cost") < text.index("--fine-rate")


def test_a_named_column_outranks_a_heading():
    text = "name,Ward,R_d,P_d,P_a,R_a,Gain,cost\nx,ICU,0,-3,0,9,2,1/4\ny,Lab,0,-1,0,9,1,0\n"
    found = reading(text, column={"name": "Ward", "R_a": "Gain", "audit_cost": "cost"})
    assert found.game == Game(TARGETS, cost=1, audit_cost={"ICU": Fraction(1, 4)})
    assert len(found.notes) == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Chief,25", "Chief,-25", r"row 4, column 2 \(weight\): must not be negative"),
        (
            "Clerk,75,2,ICU,0,-3,0,2,1\nClerk,,",
            "Clerk,-1,2,ICU,0,-3,0,2,1\nClerk,75,",
            "^input: row 2",
        ),
        (
            "Clerk,75,2,ICU,0,-3,0,2,1\nClerk,,",
            "Clerk,x,2,ICU,0,-3,0,2,1\nClerk,75,",
            "^input: row 2",
        ),
        ("Clerk,,", "Clerk,x,", "^input: row 3"),
        ("Clerk,,", "Clerk,70,", r"row 3, column 2 \(weight\): must be the same as at row 2"),
        ("Chief,25", "Chief,", r"row 4, column 2 \(weight\): the number is missing"),
        ("5,1.5", "5,2", r"row 4, column 9 \(fine_rate\): must be the same as at row 3"),
        ("2,1\n", "2,-1\n", r"row 2, column 9 \(fine_rate\): must not be negative"),
        ("Clerk,,", ",,", r"row 3, column 1 \(attacker\): it is missing"),
        ("Clerk,,", "clerk,,", "row 3.*is spelt 'Clerk' at row 2"),
        ("Clerk,,", "\uff23lerk.,,", "row 3.*is spelt 'Clerk' at row 2"),
        ("1,Lab", "1,LAB", "row 4.*is spelt 'Lab' at row 3"),
        ("2,Lab,0,-1,0,1,1.5", "2,ICU,0,-1,0,1,1", "row 3: 'Clerk' has a row for 'ICU' already"),
        ("25,1", "25,2", "row 4: 'Chief' must attack 2"),
        ("25,1", "25,0.5", r"row 4, column 3 \(attacks\): must be a whole number"),
        ("0,5,", "6,5,", "row 4: attacker_unaudited = 5 is less"),
        ("Ward", "Where", "no column names the targets"),
        ("Severity", "Severety", "no column has this heading; did you mean 'Severety'"),
    ],
)
def test_a_bad_row_is_refused_with_its_place(old, new, message):
    with pytest.raises(InputError, match=message):
        reading(LONG.replace(old, new), column=ROLES)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"column": {"name": "Ward"}}, "'Who' has its shares under 'Share"),
        ({"column": {"name": "Ward"}, "skip": "Share"}, "duplicate name 'Lab'.*several attackers"),
        ({"column": {"name": "Ward", "weight": "Share"}}, "weights are those of attackers"),
        ({"column": {"atacker": "Who"}}, "did you mean 'attacker'"),
        ({"column": "attacker=Who"}, "must map roles to headings"),
        ({"column": ROLES, "fine_rate": 2}, "cannot be given together"),
        ({"column": ROLES, "attackers": [CHIEF]}, "cannot be given together"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        reading(LONG, **options)


def claim(game=GAME, **keys):
    return read_claim(model_of(game), {"punishment": 0, "probabilities": [1, 0], **keys})


def test_a_claim_may_name_responses():
    assert claim().responses == {}
    both = {"Chief": "Lab", "Clerk": ["Lab", "ICU"]}
    assert claim(responses=both).responses == {0: (0, 1), 1: (1,)}
    plain = Game(TARGETS, cost=1)
    assert claim(plain, responses={"attacker": ["Lab"]}) == claim(plain, attacked="Lab")
    assert claim(plain.replace(attacks=2), attacked=["ICU", "Lab"]).responses == {0: (0, 1)}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"responses": {"Chef": ["Lab"]}}, "'Chef' is no attacker"),
        ({"responses": {"Chief": ["ICU"]}}, "'ICU' is not open to him"),
        ({"responses": {"Clerk": ["ICU", "ICU"]}}, "stands twice"),
        ({"responses": {"Clerk": ["ICU"]}}, "exactly 2 of the targets, not 1"),
        ({"responses": ["Lab"]}, "must map names"),
        ({"attacked": "Lab"}, "several attackers"),
    ],
)
def test_an_impossible_response_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        claim(**keys)


def test_a_general_result_is_a_game_and_a_claim():
    text = solve(GAME).to_json()
    assert load(as_file(text)) == GAME
    assert read_claim(model_of(GAME), as_file(text)).responses == {0: (0, 1), 1: (1,)}


def test_a_claim_may_spell_names_as_our_csv_does():
    game = Game([Target(0, -1, 0, 1, name) for name in ("=a\r\x1b", "b")], cost=1)
    text = "name,probability\nb,0\n'=a\\r\\x1b,1\n"
    assert read_claim(model_of(game), as_file(text), punishment=0).probabilities == {0: 1, 1: 0}


COSTLY = "Who,{},name,R_d,P_d,P_a,R_a,{}\n{}Clerk,75,ICU,0,-3,0,2,4\nChief,25,ICU,0,-3,0,2,4\n"
COSTLY_ROLES = {"attacker": "Who", "weight": "Share", "audit_cost": "Fee"}


@pytest.mark.parametrize(
    ("parts", "options"),
    [
        (("% share", "Fee (thousands)", ""), {"column": COSTLY_ROLES}),
        (("Share", "Fee", ",%,,$,$,$,$,$000\n"), {"column": COSTLY_ROLES}),
        (
            ("Share (%)", "Fee (thousands)", ""),
            {"columns": "attacker,weight,name,R_d,P_d,P_a,R_a,audit_cost"},
        ),
    ],
)
def test_the_scale_of_a_further_column_counts_wherever_it_is_stated(parts, options):
    game, notes, _ = reading(COSTLY.format(*parts), **options)
    assert [each.weight for each in game.attackers] == [Fraction(3, 4), Fraction(1, 4)]
    assert game == game.replace(audit_cost=4000)
    assert sum("in units of" in note for note in notes) == 2


def test_a_row_of_units_hides_no_doubt():
    with pytest.raises(InputError, match="'thousand hours' is not known"):
        reading(COSTLY.format("Share", "Fee", ",,,$,$,$,$,thousand hours\n"), column=COSTLY_ROLES)
    with pytest.raises(InputError, match="other numbers than the payoffs"):
        reading("name,R_d,P_d (log),P_a,R_a\n,$,$,$,$\nICU,0,-3,0,2\n")


def test_a_scale_on_the_attacks_is_noted():
    text = LONG.replace("At once", "At once (k)")
    assert "units of 1000" in " ".join(reading(text, column=ROLES, dummy_target=True).notes)


def test_audits_cost_the_defenders_currency():
    text = COSTLY.format("Share", "Fee (EUR)", "")
    assert reading(text.replace("R_a", "R_a ($)"), column=COSTLY_ROLES).game.audit_cost == 4
    with pytest.raises(InputError, match="audit_cost: this is in €, but the heading of defender"):
        reading(text.replace("P_d", "P_d ($)"), column=COSTLY_ROLES)


@pytest.mark.parametrize("who", ["All", "*", "both", "Total", "Clerk; Chief", "Chief and Clerk"])
def test_a_row_for_several_attackers_adds_no_attacker(who):
    with pytest.raises(InputError, match=r"row 5, column 1 .* seems to be several attackers"):
        reading(f"{LONG}{who},10,1,ICU,0,-3,0,2,1\n", column=ROLES)


def test_a_number_spelt_in_two_ways_adds_no_target():
    text = LONG.replace("2,Lab", "2,7").replace("1,Lab", "1,7.0")
    with pytest.raises(InputError, match=r"'7\.0' is spelt '7' at row 3"):
        reading(text, column=ROLES)


def test_the_numbers_of_the_rows_are_not_taken_for_the_targets():
    text = joined(zip(["id", 1, 2, 3], LONG.splitlines(), strict=True))
    with pytest.raises(InputError, match="names the targets may be 'id' or 'Ward'"):
        reading(text, column=ROLES)
    assert reading(text, column=ROLES | {"name": "Ward"}).game == GAME


def test_any_attackers_payoffs_may_dwarf_the_fine():
    notes = reading(
        LONG.replace("0,5,", "0,5000,"),
        column={"attacker": "Who"},
        skip=["Share", "At once", "Severity"],
    ).notes
    assert "the largest fine is the default" in notes[-1]


def test_a_column_headed_name_needs_no_option():
    text = joined(zip(["name", "ICU", "Lab", "Lab"], LONG.splitlines(), strict=True))
    assert (
        reading(text.replace("2,Lab", "2,ICU").replace("1,Lab", "1,ICU"), column=ROLES)[0] == GAME
    )


def test_a_subtotal_is_no_target():
    with pytest.raises(InputError, match="row 4: 'Subtotal' looks like a total"):
        reading(LONG.replace("Chief", "Clerk,,,Subtotal,0,-4,0,3,1\nChief"), column=ROLES)


@pytest.mark.parametrize(("written", "meant"), [(10, "1/10"), ({"Lab": 10}, {"Lab": "1/10"})])
def test_the_key_of_a_rate_may_state_a_percentage(written, meant):
    document = json.loads(FOUR.to_json()) | {"revenue (%)": written}
    assert reading(json.dumps(document)).game == FOUR.replace(revenue=meant)


@pytest.mark.parametrize(
    "options",
    [{"columns": "name,R_d (thousands),P_d,P_a,R_a"}, {"column": {"revenue (%)": "Share"}}],
)
def test_a_scale_in_an_option_is_not_dropped(options):
    with pytest.raises(InputError, match="a role takes no scale"):
        reading(joined(ROWS), **options)
