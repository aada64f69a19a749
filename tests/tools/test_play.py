"""The play of an optimum takes its ties from the checker. Here they are computed again."""

from itertools import combinations

import pytest

from exactaudit import Game, solve
from exactaudit.results.strategy import response_of
from exactaudit.tools.play import Play, his_utility
from tests.general.oracle import random_game


@pytest.mark.parametrize("seed", range(40))
def test_known_ties_change_no_utility_and_no_best_response(seed):
    solution = solve(Game(**random_game(seed)))
    play = Play.of_strategy(solution)
    computed = Play(play.model, play.x, play.p)
    for menu, plain, best in zip(play.menus, computed.menus, response_of(solution), strict=True):
        if play.model.is_general:
            assert list(map(his_utility, menu.choices)) == list(map(his_utility, plain.choices))
        targets = [each.option.target for each in plain.choices if each.option.target is not None]
        for size in range(plain.size + 1):
            for response in combinations(targets, size):
                assert menu.pays_as_much(response, best) == plain.is_best(response)
