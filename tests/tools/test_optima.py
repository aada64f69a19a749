"""All optima, against hand derivations, Z3 on the raw game, and restricted solves."""

import json
import pickle
import random
import re
from fractions import Fraction

import pytest
import z3

from exactaudit import Algebraic, Auditor, InputError, load, optima, recheck, solve
from exactaudit.engine.arcs.ranges import is_one_of_several
from exactaudit.model.restriction import read_restriction
from exactaudit.results import checking
from exactaudit.tools.game import model_of
from exactaudit.tools.solve.findings import worth_of_punishment
from exactaudit.tools.solve.solution import best_solution
from tests.known import EXPECTED, game_from, known
from tests.tools.small_games import coarse_game, two_desks


def listed(game):
    return [(each.attacked, each.start, each.end) for each in optima(game)]


def test_equal_targets_are_each_listed():
    game = game_from("1 0 0 1", "0 -1 0 1", "1 0 0 1", cost=1)
    assert listed(game) == [("t1", 0, 0), ("t3", 0, 0)]


def test_a_target_that_equals_abstention_is_listed_after_it():
    game = game_from("-1 -2 -1 1", "0 0 -1 0", cost=1, dummy_target=True)
    assert listed(game) == [(None, 0, 0), ("t2", 0, 0)]


def test_free_deterrence_is_optimal_from_where_it_starts():
    # With p = 1 the target gives the attacker 1/2 - x.
    game = game_from("-1 -2 1/2 1", cost=0, dummy_target=True)
    assert listed(game) == [(None, Fraction(1, 2), 1)]


def test_one_option_can_have_two_intervals_with_irrational_ends():
    low, high = (Algebraic.root([2, -6, 1], ends) for ends in ([0, 1], [5, 6]))
    assert listed(two_desks(18)) == [("liked", 0, low), ("liked", high, 7)]
    assert listed(two_desks(16)) == [("liked", 0, 7)]
    assert len(listed(two_desks(16 + Fraction(1, 10**40)))) == 2


def test_equal_targets_differ_in_what_is_spare_for_them():
    game = game_from("1 0 1 1", "1 0 1 1", "0 0 0 2", cost=1)
    staff = [Auditor("busy", ["t1", "t3"]), Auditor("free", ["t2"])]
    assert listed(game.replace(auditors=staff)) == [("t2", 0, 0)]


def test_two_irrational_punishments_tie():
    # No punishment changes a probability here, and the cost is (8 x**2 - 8 x + 1)**2 / 64 - 1/64.
    roots = [Algebraic.root([1, -8, 8], ends) for ends in ([0, "1/2"], ["1/2", 1])]
    expected = [(name, x, x) for x in roots for name in ("t1", "t2", "t3")]
    assert listed(known("tie-two-irrational-x")) == expected


def assert_matches_restricted_solves(game):
    found = optima(game)
    value = found.defender_utility
    assert found[0].solution == solve(game)
    assert is_one_of_several(solve(game)) == (not found.is_unique)
    for each in found:
        for solution in (each.solution, each.last_solution):
            assert recheck(json.loads(solution.to_json())).defender_utility == value
    for name in game.names:
        best = found.options[name]
        if best is None:
            with pytest.raises(InputError, match="never"):
                solve(game, attacked=name)
            continue
        assert best.defender_utility == solve(game, attacked=name).defender_utility
        for x in {game.max_punishment * step / 6 for step in range(7)}:
            is_listed = any(e.attacked == name and e.start <= x <= e.end for e in found)
            assert is_listed == (utility_or_none(game, x, name) == value)


def utility_or_none(game, x, name):
    try:
        return solve(game, punishment=x, attacked=name).defender_utility
    except InputError:
        return None


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in EXPECTED if len(known(name).names) < 6])
def test_known_games(name):
    assert_matches_restricted_solves(known(name))


@pytest.mark.parametrize("seed", range(16))
def test_coarse_games_and_offices(seed):
    assert_matches_restricted_solves(coarse_game(seed, free=seed % 2))


@pytest.mark.slow
def test_many_more_coarse_games():
    for seed in range(16, 250):
        assert_matches_restricted_solves(coarse_game(seed, free=seed % 2))


def z3_finds_an_optimum(game, name, value, where):
    """On the raw definition of a game with no cost."""

    def real(number):
        return z3.RealVal(str(number))

    x, p = z3.Real("x"), z3.RealVector("p", len(game.names))
    outcomes = {
        t.name: (
            q * (real(t.attacker_audited) - x) + (1 - q) * real(t.attacker_unaudited),
            q * real(t.defender_audited) + (1 - q) * real(t.defender_unaudited),
        )
        for t, q in zip(game.targets, p, strict=True)
    }
    if game.dummy_target:
        outcomes[None] = (real(0), real(0))
    search, (attacker, defender) = z3.SolverFor("QF_NRA"), outcomes[name]
    search.add(x >= 0, x <= real(game.max_punishment), z3.Sum(p) <= game.resources, where(x, real))
    search.add(*(z3.And(q >= 0, q <= 1) for q in p), defender >= real(value))
    search.add(*(attacker >= other for other, _ in outcomes.values()))
    return search.check() != z3.unsat


def test_z3_finds_no_other_optimum_of_a_free_punishment():
    intervals = 0
    for seed in range(40):
        game = coarse_game(seed, offices=False, free=True)
        found = optima(game)
        value = found.defender_utility.rational
        for name in found.options if value is not None else ():
            own = [
                (e.start.interval(20)[0], e.end.interval(20)[1])
                for e in found
                if e.attacked == name
            ]
            intervals += sum(high - low > Fraction(1, 100) for low, high in own)

            def elsewhere(x, real, own=own):
                return z3.And(*(z3.Or(x < real(low), x > real(high)) for low, high in own))

            assert not z3_finds_an_optimum(game, name, value, elsewhere)
    assert intervals > 5


def test_a_restriction_counts_only_its_own_optima():
    game = game_from("1 0 0 1", "1 0 0 1", cost=0)

    def several(punishment=None, attacked=None):
        restriction = read_restriction(model_of(game), punishment, attacked)
        return is_one_of_several(best_solution(game, restriction))

    assert [several(), several(0), several(None, "t2"), several(0, "t2")] == [True] * 3 + [False]


def test_the_worth_of_punishment():
    # At x = 0 the attacker takes t1 even under p = 1. From x = 1/2 he abstains.
    game = game_from("-1 -2 1/2 1", cost="1/10", dummy_target=True)
    assert worth_of_punishment(solve(game)) == 1 - Fraction(1, 20)
    assert worth_of_punishment(solve(game, punishment="1/4")) == -Fraction(1, 40)
    assert worth_of_punishment(solve(game.replace(cost=3))) == 0
    assert worth_of_punishment(solve(game, attacked="t1")) is None


def test_optima_survive_pickling():
    found = optima(load("tie"))
    assert pickle.loads(pickle.dumps(found)).to_json() == found.to_json()


def test_a_spare_auditor_makes_other_coverages_optimal():
    game = game_from("0 -1 1 2", "0 -1 0 1/2", cost=1)
    assert "t2 may be audited more" in optima(game.replace(resources=2)).to_text()
    assert "no other probabilities are optimal" in optima(game).to_text()


@pytest.mark.parametrize("cost", ["1/100", ["1", "-2", "3/2"]])
def test_the_best_options_are_shown_without_a_solve_for_each(cost):
    draw, stages = random.Random(1), []
    rows = [f"{draw.randint(0, 99)} -1 -1 {draw.randint(0, 99)}/100" for _ in range(30)]
    found = optima(game_from(*rows, cost=cost, resources=12), progress=stages.append)
    shown = re.findall(r"^(t\d+) +\S+ +\S+$", found.to_text().split("if attacked")[1], re.M)
    assert sum("option" in stage for stage in stages) < 16
    bests = sorted(filter(None, found.options.values()), key=lambda best: -best.defender_utility)
    assert len(bests) > 24 and shown == [best.attacked for best in bests[:12]]


@pytest.mark.parametrize(
    ("attackers", "rows"),
    [
        ("AB", [["t1", "t2", "0"]]),
        ("ABCD", [["1", "A", "t1", "0"], ["B", "t2"], ["C", "t1"], ["D", "t2"]]),
    ],
)
def test_each_attacker_has_a_column_or_a_row(attackers, rows):
    listed = [{"name": name, "targets": [f"t{i % 2 + 1}"]} for i, name in enumerate(attackers)]
    game = game_from("0 -1 0 1", "0 -2 0 1", cost=1).replace(attackers=listed)
    lines = [line.split() for line in optima(game).to_text().splitlines()]
    assert [row for row in rows if row not in lines] == []


def test_optima_past_the_table_are_checked_when_they_are_read(monkeypatch):
    """Each of three attackers may take any of three equal targets, so 27 responses tie."""
    game = game_from(*["0 -1 0 1"] * 3, cost=1, attackers=[{}, {}, {}])
    checked, check_play = [], checking.check_play
    monkeypatch.setattr(
        checking, "check_play", lambda *args: checked.append(1) or check_play(*args)
    )
    found = optima(game)
    text = " ".join(found.to_text().split())
    assert (len(found), len(checked)) == (27, 12)
    assert "accepted each optimum in the table" in text
    assert list(found[-1].responses.values()) == [("t3",)] * 3 and len(checked) == 13
    assert found[-1].solution.defender_utility == -2
    assert "in the table" not in " ".join(found.to_text(full=True).split()) and len(checked) == 27
    assert pickle.loads(pickle.dumps(found)) == found == optima(game)
