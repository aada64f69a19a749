from fractions import Fraction

import pytest
from gmpy2 import mpq

from exactaudit import Algebraic, solve
from exactaudit.algebra.number import number
from exactaudit.algebra.points import rational_between
from exactaudit.curve.exact_level import ExactLevel
from exactaudit.tools.game import model_of
from tests.tools.small_games import coarse_game, two_desks


def pieces_of(game):
    return list(ExactLevel(model_of(game)).pieces())


def test_a_bottleneck_that_rises_and_sinks_again_is_found():
    pieces = pieces_of(two_desks(18))
    assert [piece.floor.inequality.targets for piece in pieces] == [(0, 1, 2), (3, 4), (0, 1, 2)]
    roots = [Algebraic.root([2, -6, 1], ends) for ends in ([0, 1], [5, 6])]
    assert [number(pieces[1].start), number(pieces[1].end)] == roots


def test_it_is_found_however_narrow():
    _, narrow, _ = pieces_of(two_desks(16 + Fraction(1, 10**100)))
    assert 2 - mpq(1, 10**49) < number(narrow.start) < 2 < number(narrow.end) < 2 + mpq(1, 10**49)


def test_a_bottleneck_that_only_touches_makes_no_piece():
    assert len(pieces_of(two_desks(16))) == 1


@pytest.mark.parametrize("seed", range(40))
def test_each_piece_is_the_certified_level_up_to_its_ends(seed):
    game, reached = coarse_game(seed), 0
    for start, end, floor, audited in pieces_of(game):
        low, high = number(start), number(end)
        assert low == reached
        reached, sliver = high, (high - low) / 10**6
        for x in (rational_between(low, low + sliver), rational_between(high - sliver, high)):
            solution = solve(game, punishment=x)
            assert solution.attacker_utility == floor.function.level(x)
            assert sorted(audited) == [
                t for t, p in enumerate(solution.probabilities.values()) if p
            ]
    assert reached == game.max_punishment
