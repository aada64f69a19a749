"""Following our advice never leads to another game.

A user has a game in mind, and writes it with words of his own. Whenever it is refused, he does what
the message says, and answers its questions truthfully. He must end with his game, or at a refusal.
"""

import json
import re
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactaudit import InputError
from exactaudit.model.targets import PAYOFFS

from .making import FOUR, ROWS, TABLE_WRITERS, joined, reading

# Some of these are read, some come close to our words, and some show only by the table's shape.
HEADINGS = {
    "name": ["name", "target", "Ward"],
    "defender_audited": ["R_d", "Defender covered", "Net if caught"],
    "defender_unaudited": ["P_d", "defender_unadited", "Net if missed"],
    "attacker_audited": ["P_a", "attacker penalty", "attacker_audted"],
    "attacker_unaudited": ["R_a", "attacker_reward", "attacker_gain"],
    "attacker": ["attacker", "type", "Who", "offender", "atacker"],
    "weight": ["weight", "prior", "share", "p", "wieght", "weights"],
    "attacks": ["attacks", "atacks", "Number of attacks"],
    "fine_rate": ["Fine rate", "fine_rat", "fine", "fine_rate_2024"],
    "revenue": ["revenue", "revenu", "Revenue share"],
    "audit_cost": ["audit_cost", "cost", "Cost per audit", "auditcosts"],
    "effort": ["effort", "efort", "hours", "Audit days"],
    "auditors": ["auditors", "auditor", "team", "Assigned to"],
}
OF_TARGETS = {
    "fine_rate": [3, 1, 0.5, 2],
    "revenue": [0, 0.25, 0, 1],
    "audit_cost": [1, 0, 2, 0],
    "effort": [2, 1, 3, 1],
    "auditors": ["Ann", "Bob", "Bob", "Ann"],
}
OPEN_TARGETS = [([0, 1], [2, 3]), ([0, 1, 2, 3], [0, 1, 2, 3]), ([0, 1, 2], [2, 3])]
UNRELATED = {"Floor": lambda row: row % 3 + 2, "Annual revenue": lambda row: 1000 + row}


@st.composite
def tables(draw):
    """The roles of the columns, the user's headings for them, and the rows."""
    further = draw(st.lists(st.sampled_from(list(OF_TARGETS)), unique=True, max_size=3))
    roles = ["name", *PAYOFFS, *further]
    rows = [[*row, *(OF_TARGETS[role][i] for role in further)] for i, row in enumerate(ROWS)]
    if draw(st.booleans()):
        roles += ["attacker", "weight", "attacks"][: draw(st.integers(2, 3))]
        people = zip(
            [["Clerk", 0.75, 2], ["Chief", 0.25, 1]],
            draw(st.sampled_from(OPEN_TARGETS)),
            strict=True,
        )
        rows = [[*rows[i], *his][: len(roles)] for his, own in people for i in own]
    headings = [draw(st.sampled_from(HEADINGS[role][:1] * 2 + HEADINGS[role])) for role in roles]
    for heading in draw(st.lists(st.sampled_from(list(UNRELATED)), unique=True)):
        roles, headings = [*roles, "skip"], [*headings, heading]
        rows = [[*row, UNRELATED[heading](index)] for index, row in enumerate(rows)]
    order = draw(st.permutations(range(len(roles))))
    roles, headings, *rows = ([row[i] for i in order] for row in (roles, headings, *rows))
    return roles, headings, rows


def advised(message, roles, headings, options):
    """The options after doing what the message says. None if it offers nothing that is true."""
    true_role = dict(zip(headings, roles, strict=True))
    offers = re.findall(r'column=\{"(\w+)": "([^"]+)"\}', message)
    offers += re.findall(r'(\w+)_column="([^"]+)"', message)
    for role, heading in offers:
        if heading in ("HEADING", "KEY") and role in roles:
            heading = headings[roles.index(role)]
        if true_role.get(heading) == role and role not in options["column"]:
            return options | {"column": options["column"] | {role: heading}}
    for heading in re.findall(r'skip="([^"]+)"', message):
        if true_role.get(heading) == "skip":
            return options | {"skip": [*options["skip"], heading]}
    return None


@pytest.mark.parametrize("examples", [50, pytest.param(600, marks=pytest.mark.slow)])
def test_following_the_advice_gives_the_game_that_was_meant(examples):
    steps = Counter()

    @given(tables(), st.sampled_from(["csv", "turned", "records", "xls"]))
    @settings(max_examples=examples)
    def follow(table, form):
        roles, headings, rows = table
        budget = {"budget": 2} if {"effort", "auditors"} & set(roles) else {}
        meant = reading(joined(rows), columns=roles, **budget).game
        content = TABLE_WRITERS[form]([headings, *rows])
        options = {"column": {}, "skip": [], **budget}
        for step in range(len(roles) + 1):
            try:
                game = reading(content, **options).game
            except InputError as error:
                if (options := advised(str(error), roles, headings, options)) is None:
                    steps["no way"] += 1
                    return
            else:
                assert game == meant
                steps[min(step, 2)] += 1
                return

    follow()
    assert steps[2] > 2 * steps["no way"], steps  # refusing all would pass too


@given(st.sampled_from(PAYOFFS), st.data())
def test_a_correction_never_names_another_payoff(payoff, data):
    at = data.draw(st.integers(0, len(payoff) - 1))
    slip = payoff[:at] + data.draw(st.sampled_from(["", "x", payoff[at] * 2])) + payoff[at + 1 :]
    own = {"name": "Lab", slip: getattr(FOUR.targets[1], payoff)}
    document = json.loads(FOUR.to_json()) | {"attackers": [{"name": "A", "targets": [own]}]}
    try:
        (target,) = reading(json.dumps(document, default=str)).game.attackers[0].targets
    except InputError as error:
        assert set(re.findall(r"did you mean '(\w+)'", str(error))) <= {payoff}
    else:
        assert set(target) == {"name", payoff}
