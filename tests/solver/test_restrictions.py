import json
from fractions import Fraction

import pytest

from exactaudit import InputError, load, recheck, solve

from .. import office_oracle
from ..known import game_from
from ..random_offices import random_office


@pytest.mark.parametrize("seed", range(100, 140))
def test_each_target_at_a_fixed_fine_agrees_with_its_linear_program(seed):
    game = random_office(seed)
    x = game.max_punishment * (seed % 3) / 2
    values = office_oracle.best_at(game, x)
    for name in game.names:
        if name in values:
            assert solve(game, punishment=x, attacked=name).defender_utility == values[name]
        else:
            with pytest.raises(InputError, match="never the attacker's best response at this"):
                solve(game, punishment=x, attacked=name)


@pytest.mark.parametrize("seed", range(200, 260))
def test_the_best_of_the_targets_is_the_optimum(seed):
    game = random_office(seed).replace(dummy_target=False)
    values = []
    for name in office_oracle.best_at(game, game.max_punishment):  # those ever in reach
        solution = solve(game, attacked=name)
        assert (solution.attacked, solution.restriction) == (name, {"attacked": name})
        values.append(solution.defender_utility)
    assert max(values) == solve(game).defender_utility


def test_a_restricted_result_says_so_and_is_not_the_global_one():
    game = load("hospital")
    best, fixed = solve(game), solve(game, attacked="Psychiatry")
    assert fixed.punishment == best.punishment and fixed != best
    assert "with attacked fixed" in repr(fixed) and best.restriction == {}
    result = json.loads(solve(game, punishment="0.25").to_json())
    assert result["format"] == "exactaudit-result/2"  # which release 1.0 refuses
    assert recheck(result).restriction == {"punishment": Fraction(1, 4)}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"punishment": 2}, "punishment: is above the game's max_punishment"),
        ({"punishment": -1}, "punishment: must not be negative"),
        ({"attacked": "t3"}, "'t3' is no target of the game"),
        ({"attacked": "t2"}, "'t2' is never the attacker's best response under any punishment"),
        ({"punishment": 1, "method": "paper"}, "only the global optimum"),
    ],
)
def test_an_impossible_restriction_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(game_from("1 0 5 9", "1 0 0 1", cost=1), **arguments)
