import json
import re
from pathlib import Path

import pytest
import sympy

from benchmarks.families import spread
from exactaudit import Auditor, InputError, derive, explain, load, solve

from ..known import game_from, known
from ..running import run
from .test_fit import named

HERE = Path(__file__).parent


def words(document):
    return " ".join(str(document).split())


def test_names_stay_text_in_markdown():
    text = explain(named("a|b", "*<b>$x$_")).markdown()
    assert r"| a\|b |" in text and r"\*&lt;b&gt;<span>\$</span>x<span>\$</span>\_" in text


def test_the_example_states_the_hand_derivation():
    text = str(explain(known("quadratic-interior")))
    assert "F_1(x) = (10 x + 3)/(20 x + 13)" in text and "-30 (400 x^2 + 520 x - 811)" in text
    assert "x^o = (14 sqrt(5) - 13)/20" in text


def test_a_feasible_subproblem_with_no_candidate_is_listed_and_derived():
    game = load("hospital")
    assert "Q_n,4 none" in words(explain(game))
    assert "The subproblem Q_n,4 for Psychiatry" in str(explain(game, full=True))


def test_a_forbidden_punishment_is_not_said_to_be_useless():
    text = words(explain(load("hospital", max_punishment=0)))
    assert "may not punish" in text and "gains nothing" not in text and "subproblem" not in text


def test_an_optimum_with_no_punishment_derives_no_subproblem():
    text = words(explain(load(HERE / "twelve.csv")))
    assert "No subproblem beats x = 0" in text and "The subproblem" not in text
    assert text.index("The constraint C_(j) keeps") <= text.index("C_(")


def test_a_long_polynomial_is_printed_once_and_decimals_stay_decimals():
    text = words(explain(load(HERE / "seven.csv")))
    assert text.count("x^8") == 1 and "x^o is the root of H_1" in text
    assert "Accounts payable -2 -12 0.35 0.95" in text and "/100" not in text
    assert "S(x) = 1/(x + 0.64) + 1/(x + 0.63)" in text


def test_polynomials_past_the_degree_are_described():
    assert "has degree 6 and" in words(explain(load("sextic"), max_degree=5))
    assert "has degree 6 and" not in words(explain(load("sextic"), max_degree=6))


def test_a_solution_is_explained_as_its_game_is():
    game = load("rational")
    assert explain(solve(game)).latex() == explain(game).latex()


def test_a_restricted_solution_is_never_called_the_optimum():
    solution = solve(load("hospital"), punishment="1/2")
    text = words(explain(solution, brief=True))
    assert "With the punishment fixed beforehand, at best x = 0.5" in text and "optim" not in text
    for example in (explain(solution), explain(solution.game, punishment="1/2", medium=True)):
        assert "With the punishment fixed beforehand" in words(example)
        assert "optim" not in words(example) and "x^o" not in words(example)


def test_a_fixed_target_gets_the_derivation_of_its_own_problem():
    text = words(explain(load("hospital"), attacked="Celebrity ward"))
    assert "The problem P_n for Celebrity ward" in text and "utility = -31/7" in text
    assert "optim" not in text and "other options" not in text


def test_the_author_picks_the_parts():
    game = load("hospital")
    text = words(explain(game, parts=["h"]))
    assert "h(x) = -15 (75 x^2 + 60 x - 38)" in text and "max" not in text
    medium = explain(game, medium=True).latex()
    assert medium == run("explain", "hospital", "--parts", "proposition,h,subproblem,game").stdout
    assert medium.count(r"\caption") == 1 and medium.count(r"\begin{proposition}\label") == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"parts": "game,proof"}, "some of game"),
        ({"parts": []}, "some of game"),
        ({"parts": 3}, "some of game"),
        ({"parts": "rivals", "attacked": "Psychiatry"}, "no choice may be fixed"),
        ({"medium": True, "brief": True}, "not both"),
        ({"cite": "a}b"}, "cite"),
    ],
)
def test_bad_choices_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        explain(load("hospital"), **options)


def test_the_paper_is_cited_by_the_authors_key():
    source = run("explain", "hospital", "--cite", "blocki13").stdout
    assert r"Blocki et al.~\cite{blocki13}" in source and "2013" not in source


@pytest.mark.parametrize("size", [{}, {"brief": True}, {"medium": True}, {"parts": "proposition"}])
@pytest.mark.parametrize("settings", [{}, {"revenue": 1}, {"attacks": 2}, {"budget": 1}])
def test_every_example_cites_the_paper_if_it_is_given_a_key(size, settings):
    assert r"\cite{key}" in explain(load("rational", **settings), cite="key", **size).latex()


def test_a_game_with_parameters_is_stated_at_their_values_and_in_general():
    document = json.loads(load("rational").to_json())
    document["targets"][1]["attacker_unaudited"] += " + (1 - s)^2"
    document |= {"parameters": {"s": 1, "q": "1/3"}, "cost": ["q", "2*q"], "revenue": "s - q"}
    document |= {"fine_rate": {"t1": "s"}, "attackers": [{"name": "Ann", "weight": "3*q"}]}
    values, formulas = words(explain(load(document), parts="game")).split("In general, ")
    assert values.endswith("at q = 1/3 and s = 1. ") and "that is paid is 2/3" in values
    stated = dict(clause.split(" is ") for clause in re.split(", | and ", formulas[:-1]))
    q, s = sympy.symbols("q s")
    gain = load("rational").targets[1].attacker_unaudited
    syntax = {"transformations": "all"}
    assert {key: sympy.parse_expr(text, **syntax).expand() for key, text in stated.items()} == {
        "the payoff U^u_A at t2": (gain + (1 - s) ** 2).expand(),
        "the coefficient of x in the cost": q,
        "the coefficient of x^2 in the cost": 2 * q,
        "the fine rate at t1": s,
        "the share of each fine": s - q,
        "the weight of Ann": 3 * q,
    }


def test_a_proposition_keeps_its_reasons_for_its_proof():
    (block,) = explain(load("sextic"), parts="proposition")._blocks
    assert "modulo" in block.proof and "modulo" not in block.opening


def test_a_game_with_many_responses_gets_a_table_of_twelve_rivals():
    _, table = explain(load(spread(9, 1), attacks=2), parts="rivals")._blocks
    assert len(table.rows) == 1 + 12 and f"Of the {2 * 7} responses" in table.caption


def test_derive_refuses_a_general_game_with_the_reason():
    with pytest.raises(InputError, match=r"one attacker.*sets revenue"):
        derive(load("hospital", revenue=1))
    assert "no revenue" in run("derive", "--targets", "2", "--revenue", "1", status=2).stderr


def test_a_large_office_still_gets_the_brief_form():
    game = load(spread(31, 1), budget=1)
    with pytest.warns(UserWarning, match="only the game and its optimum"):
        assert str(explain(game)) == str(explain(game, brief=True))


def test_an_office_is_stated_briefly_or_by_its_program():
    auditors = [Auditor("Ann", ["t1"]), Auditor("Bob", ["t1", "t2"])]
    rows = "0 -4 0 3", "0 -2 0 2", "0 -1 0 1/2"
    game = game_from(*rows, cost=1, max_punishment=0, auditors=auditors, budget="1/3")
    # The budget holds t1 to 2, and no lower: p = 1/3.
    text = words(explain(game, brief=True))
    assert "has 2 auditors for 3 targets, with an expected effort of at most 1/3" in text
    assert "attacks t2, and the defender gets -2." in text and "t1 0 -4 0 3 1 1/3" in text
    assert "Auditor Bob may audit t1 or t2." in text
    with pytest.raises(InputError, match=r"paper.*explain"):
        derive(game)
    assert "p_1 + p_2 + p_3 <= 1/3" in words(explain(game))


def test_a_large_game_is_told_of_the_brief_form():
    with pytest.raises(InputError, match="--brief"):
        explain(load(spread(201, 1)))


@pytest.mark.parametrize("settings", [{"revenue": 1}, {"auditors": [Auditor("Ann", ["t1"])]}, {}])
def test_a_table_that_is_not_the_whole_game_is_not_read_back(settings, tmp_path):
    game = load(spread(3 if settings else 13, 1), **settings)
    (tmp_path / "game.tex").write_text(explain(game, brief=True).latex())
    with pytest.raises(InputError, match="whole game"):
        load(tmp_path / "game.tex", cost=1)


def test_labels_take_a_prefix():
    assert r"\label{ex:payoffs}" in run("explain", "rational", "--label-prefix", "ex").stdout
    with pytest.raises(InputError, match="prefix"):
        explain(load("rational")).latex(label_prefix="a}b")


def test_a_derivation_says_when_no_punishment_is_better_than_its_candidates():
    sub = derive(load("hospital"), "Celebrity ward", 4)
    assert "The best of P_n is -31/7, at x = 0. None of the feasible candidates" in words(sub)
    assert str(sub.no_punishment.defender_utility) == "-31/7"
    assert derive(load("hospital"), "Billing", 2).no_punishment is None
    assert "leaves that case out" in words(derive(2))


def test_no_line_ends_inside_a_symbolic_coefficient():
    lines = [line.strip() for line in str(derive(2)).splitlines()]
    assert "h_2 = -4 a" in lines
    assert all(line.count("(") == line.count(")") for line in lines)


def test_a_general_example_states_the_hand_derivation():
    # Clerk is indifferent between Records and Claims, and the one audit is shared between them.
    text = words(explain(load(HERE / "clinic.json")))
    assert "p_1 of auditing Records, p_2 of auditing Drugs and p_3 of auditing Claims" in text
    assert "C_1: 0.6 - p_3 (x + 0.5) >= 0.9 - p_1 (x + 0.5)" in text
    assert "p_1 = (5 x + 4)/(10 x + 5), p_3 = (5 x + 1)/(10 x + 5)" in text
