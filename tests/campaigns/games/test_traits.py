"""What is said to be special about a game is true of it, by hand or by other means."""

import re
from fractions import Fraction

import pytest

from exactaudit import Attacker, Auditor, InputError, load, solve
from exactaudit.campaigns.games.extremes import EXTREMES
from exactaudit.campaigns.games.random_games import WHOLE_MODEL, Scope
from exactaudit.campaigns.games.special import special_about
from exactaudit.output.plain import plain_text

from ...faulty.careful import Careful
from ...faulty.power import games_of_a_run
from ...known import game_from

# The level is 1 - x until t2 enters at x = 1/2. She gets -x there, and less from t1.
ENTRY = ("-1 -2 1 2", "1 0 -1/2 1/2")
FOUR = game_from(*["0 -1 0 1"] * 4, cost=1)
GRID = [
    Auditor("rows", schedules=[["t1", "t2"], ["t3", "t4"]]),
    Auditor("columns", schedules=[["t1", "t3"], ["t2", "t4"]]),
]


def said_of(game):
    return "\n".join(map(plain_text, special_about(solve(game))))


@pytest.mark.parametrize(
    ("game", "words"),
    [
        (game_from(*ENTRY, cost=1), "where t2 becomes a best response, unaudited"),
        (game_from(*ENTRY, cost=1, max_punishment="1/2"), "t2 is within reach only at the largest"),
        (game_from(*ENTRY, cost=1, max_punishment="0.501"), "only 0.001 short of the largest"),
        (game_from(*ENTRY, cost=1, max_punishment="0.499"), "t2 would be better.* by 0.001"),
        (game_from(*ENTRY, cost=2), "t2, at another x, is exactly as good"),
        (game_from(*ENTRY, cost="1.99998"), "t1, at another x, is only 1e-05 worse"),
        (game_from("1e-6 0 1 2", cost=1), "defender's payoffs are tiny.* 1e-06"),
        (game_from("1 0 1000000 1000001", cost=1), "attacker's payoffs differ little"),
        (game_from("1 0 1 2", "0 -1 0 1.0002", cost=9), "t2 is audited.* only 0.0001"),
        (load("breakpoint"), "a breakpoint, where t. comes within reach"),
        (load("two-peaks"), "P_n has two peaks"),
        (load("lone-response"), "possible at one x only"),
        (load("parking"), "auditors stay idle"),
        (FOUR.replace(auditors=GRID), "cover less together than their loads"),
        (FOUR.replace(auditors=[Auditor("a", schedules=[["t1", "t2"], ["t2"]])]), "overlap at t2"),
        (FOUR.replace(auditors=[Auditor("a", ["t1", "t2"])]), "t3 and t4 cannot be audited"),
        (FOUR.replace(budget=1).replace_target("t2", effort=0), "t2 takes an effort of 0"),
        (FOUR.replace(attackers=[Attacker("a"), Attacker("b", "1e-6")]), "b has a tiny weight"),
        (FOUR.replace(attackers=[Attacker("a"), Attacker("b", 0)]), "b has a weight of 0"),
        (FOUR.replace(attacks=5, dummy_target=True), "makes [0-4] of his 5 attacks"),
    ],
)
def test_a_trait_is_named_where_it_holds(game, words):
    assert re.search(words, said_of(game))


@pytest.mark.parametrize("name", ["hospital", "rational", "sextic"])
def test_nothing_extreme_is_said_of_an_ordinary_game(name):
    assert not re.search("peak|only|reach|payoffs", said_of(load(name)))


def test_auditors_who_share_targets_or_whole_schedules_do_not_overlap():
    lists = [Auditor("a", ["t1", "t2", "t3"]), Auditor("b", ["t3", "t4"])]
    rows = [GRID[0], Auditor("more rows", schedules=GRID[0].schedules)]
    assert not any("overlap" in said_of(FOUR.replace(auditors=each)) for each in (lists, rows))


def test_each_game_of_the_kind_lone_response_has_one():
    scope = WHOLE_MODEL._replace(max_punishment=WHOLE_MODEL.max_punishment[:-1])
    assert all("one x only" in said_of(g) for g in games_of_a_run(scope, 1, 8, ["lone-response"]))


def value_at(game, x, attacked):
    try:
        return solve(game, punishment=x, attacked=attacked).defender_utility
    except InputError:
        return None


@pytest.mark.slow
@pytest.mark.parametrize("offices", [False, True])
def test_the_peaks_of_extreme_games_are_as_they_are_said_to_be(offices):
    confirmed = set()
    for game in games_of_a_run(Scope(offices=offices), 1, 3 * len(EXTREMES), list(EXTREMES)):
        best, said = solve(game), said_of(game)
        solver, target = Careful(game), game.names.index(best.attacked)
        if "two peaks" in said:
            signs = (solver.slope(target, x) > 0 for x in solver.grid(solver.entry(target)))
            assert "-+" in "".join("+" if sign else "-" for sign in signs)
            confirmed.add("two peaks")
        places = [0, 1] if "neither at x = 0" in said else []
        if found := re.search(r"narrow: (\S+) to either side", said):
            x, away = best.punishment.interval(40)[0], Fraction(found[1])
            places += [x - away, x + away]
            confirmed.add("narrow")
        for x in places:
            own = value_at(game, x, best.attacked)
            assert own is None or own < solve(game, punishment=x).defender_utility
    assert len(confirmed) == 2
