"""The general method against values from elsewhere, against Z3, and against the fast method.

The optima of `games/` were computed by a separate, model-written prototype, and confirmed by
floating-point programs over the pure strategies. `two-attacks.json` names its published source.
"""

import json
import pickle
from fractions import Fraction
from pathlib import Path

import pytest

from exactaudit import Game, InputError, recheck, solve

from ..known import game_from, known
from . import oracle

FOLDER = Path(__file__).parent
EXPECTED = json.loads((FOLDER / "games" / "expected.json").read_text())
PUBLISHED = json.loads((FOLDER / "two-attacks.json").read_text())["games"]
TINY = Fraction(1, 10**9)


def general_game(name):
    return Game(**json.loads((FOLDER / "games" / f"{name}.json").read_text()))


@pytest.mark.parametrize("name", EXPECTED)
def test_known_optima_are_found_saved_and_opened(name):
    game, expected = general_game(name), EXPECTED[name]
    solution = solve(game)
    for key in ("punishment", "defender_utility"):
        assert abs(getattr(solution, key) - Fraction(expected[key])) < Fraction(1, 10**49)
    assert list(map(str, solution.punishment.minimal_polynomial)) == expected["minimal_polynomial"]
    text = solution.to_json()
    for copy in (recheck(json.loads(text), game=game), pickle.loads(pickle.dumps(solution))):
        assert copy == solution
        assert copy.to_json() == text


@pytest.mark.parametrize("table", PUBLISHED)
def test_published_coverages_against_two_attacks(table):
    solution = solve(Game(**PUBLISHED[table]["game"]))
    expected = list(map(Fraction, PUBLISHED[table]["coverage"]))
    assert list(solution.probabilities.values()) == expected


def check_against_z3(seed):
    document = oracle.random_game(seed)
    game = Game(**document)
    for x in {Fraction(0), game.max_punishment / 2}:
        values, fixed = oracle.values_at(document, x), solve(game, punishment=x, method="general")
        assert fixed.defender_utility == max(values.values())
        first = min(each for each in values if values[each] == fixed.defender_utility)
        assert tuple(fixed.responses.values()) == first
    solution = solve(game, method="general")
    low, high = solution.defender_utility.interval(9)
    assert oracle.can_reach(document, high + TINY) is False
    assert oracle.can_reach(document, low - TINY) is True
    if low == high and solution.punishment:
        assert oracle.can_reach(document, low, solution.punishment.interval(9)[0] - TINY) is False


@pytest.mark.parametrize("seed", range(12))
def test_degenerate_games_agree_with_z3(seed):
    check_against_z3(seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12, 200))
def test_many_degenerate_games_agree_with_z3(seed):
    check_against_z3(seed)


def small_games(folder):
    documents = {path.stem: json.loads(path.read_text()) for path in FOLDER.parent.glob(folder)}
    return [pytest.param(d, id=n) for n, d in sorted(documents.items()) if len(d["targets"]) <= 12]


@pytest.mark.parametrize("document", small_games("games/*.json") + small_games("offices/*.json"))
def test_both_methods_agree_on_plain_games_and_offices(document):
    fast, general = (solve(Game(**document), method=each) for each in ("default", "general"))
    assert general.punishment == fast.punishment
    assert general.defender_utility == fast.defender_utility
    assert general.responses == fast.responses


@pytest.mark.parametrize(
    "office", [{"resources": 2}, {"auditors": [{"targets": ["t1", "t2"], "count": 2}]}]
)
def test_a_response_that_is_possible_at_one_irrational_x_only(office):
    """In each pair of twins she gains if one takes the first option and the other the second.

    So both must be indifferent: p1 = 1 / (2 x), p2 = 1 / (1 + x) and (p1 - p2) * (2 + x) = 3/4.
    These leave 2 (1 - x) (2 + x) = 3 x (1 + x), which is 5 x**2 + 5 x = 4.
    """
    pairs = [
        [("t1", "1/2", 0)],
        [("t2", 1, 1)],
        [("t1", 0, 2), ("t2", "-3/4", 2)],
    ]
    attackers = []
    for options in pairs:
        for gain in (1, -1):
            targets = [
                dict(
                    zip(oracle.PAYOFFS, (hers, hers, Fraction(U) - delta, U), strict=True),
                    name=name,
                )
                for (name, U, delta), hers in zip(options, (gain, 0), strict=False)
            ]
            attackers.append({"targets": targets, "dummy_target": len(options) == 1})
    solution = solve(game_from("0 0 0 0", "0 0 0 0", cost=0, attackers=attackers, **office))
    assert solution.defender_utility == 3
    assert solution.punishment.minimal_polynomial == (-4, 5, 5)


def test_each_fixed_response_has_its_own_best():
    document = json.loads((FOLDER / "games" / "two-attacks.json").read_text())
    game, x = Game(**document), Fraction(1, 3)
    values = oracle.values_at(document, x)
    for response, _, _ in oracle.Definition(document).plays():
        fixed = {"attacker": response[0]}
        if response not in values:
            with pytest.raises(InputError, match="never a best response at this punishment"):
                solve(game, punishment=x, responses=fixed)
            continue
        solution = recheck(json.loads(solve(game, punishment=x, responses=fixed).to_json()))
        assert solution.defender_utility == values[response]
        assert solution.restriction == {"punishment": x, "responses": fixed}


def test_attacked_exists_only_where_there_is_one_attack():
    one = solve(general_game("revenue"), attacked="t1")
    assert (one.attacked, one.responses) == ("t1", {"attacker": ("t1",)})
    assert one.restriction == {"attacked": "t1"}
    assert one.attacker_utilities == {"attacker": one.attacker_utility}
    several = solve(general_game("two-attacks"))
    for key in ("attacked", "attacker_utility"):
        with pytest.raises(AttributeError, match="use responses and attacker_utilities"):
            getattr(several, key)
    assert "responses={'attacker': (" in repr(several)


@pytest.mark.parametrize(
    ("fixed", "message"),
    [
        ({"attacked": "t1"}, "this game has more"),
        ({"responses": ["t1"]}, "must map names of attackers"),
        ({"responses": {"nobody": []}}, "'nobody' is no attacker"),
        ({"responses": {"k1": []}}, "he attacks exactly 1 of the targets, not 0"),
        ({"responses": {"k1": ["t2"]}}, "'t2' is not open to him"),
        ({"responses": {"k1": ["t1", "t1"]}}, "'t1' stands twice"),
    ],
)
def test_a_bad_restriction_is_refused(fixed, message):
    with pytest.raises(InputError, match=message):
        solve(general_game("attackers-in-an-office"), **fixed)


@pytest.mark.parametrize(
    ("targets", "settings", "message"),
    [
        (5001, {"revenue": 1}, "5,000 targets, and this game has 5,001"),
        (300, {"attackers": [{}] * 70}, "this game has 21,000"),
    ],
)
def test_a_game_past_a_limit_is_refused(targets, settings, message):
    with pytest.raises(InputError, match=message):
        solve(game_from(*["1 0 0 1"] * targets, cost=1, **settings))


@pytest.mark.parametrize("method", ["default", "general"])
def test_the_established_facts_are_the_same_fresh_and_opened(method):
    irrational = solve(known("breakpoint-irrational"), method=method)
    assert irrational.established == ("irrational", "minimal", "unique", "unique_strategy")
    twins = solve(game_from("1 0 0 1", "1 0 0 1", cost=1), method=method)
    assert recheck(json.loads(irrational.to_json())).established == irrational.established
    assert twins.established == ("minimal",)


def test_what_was_saved_of_a_general_game_opens():
    saved, game = FOLDER.parent / "saved", general_game("attackers")
    solution = pickle.loads((saved / "pickles-3" / "solution-general.pickle").read_bytes())
    assert solution == solve(game) == recheck(json.loads(solution.to_json()))
    assert pickle.loads((saved / "pickles-3" / "attacker.pickle").read_bytes()) == game.attackers[0]
    fixed = {"punishment": Fraction(1, 2), "responses": {"k1": solution.responses["k1"]}}
    assert recheck(saved / "restricted-3.json").restriction == fixed


@pytest.mark.parametrize(
    "name", ["3-rates", "3-all-at-once", "3-one-x-only", "4-mirrors", "4-scaled", "4-irrational"]
)
def test_a_saved_result_of_format_3_or_4_opens_whole(name):
    stated = json.loads((FOLDER.parent / "saved" / f"general-{name}.json").read_text())
    result = recheck(stated)
    assert result == solve(Game(**stated["game"]))
    assert (result.certificate, result.cases) == (stated["certificate"], stated["lemmas"]["cases"])
    for target, chance in stated["probabilities"].items():
        assert result.probabilities[target].decimal(12) == chance["decimal"]
