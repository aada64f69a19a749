from pathlib import Path

from gmpy2 import mpq

from exactaudit import Auditor, load, solve
from exactaudit.tools.game import model_of
from exactaudit.tools.play import Play
from exactaudit.tools.solve.printed import as_printed
from tests.known import game_from

SEVEN = Path(__file__).with_name("seven.csv")


def test_the_attacker_breaks_near_ties_against_the_defender():
    model = model_of(game_from("0 -1 0 1", "0 -4 0 9/10", cost=1, dummy_target=True))
    play = Play(model, mpq(1), {0: mpq(1, 4), 1: mpq(1, 4)})
    assert play.outcome(play.worst_response()) == ("t1", mpq(-7, 4))
    assert play.worst_response(mpq(74, 1000)) == ((0,),)
    assert play.outcome(play.worst_response(mpq(75, 1000))) == ("t2", -4)


def test_an_exact_optimum_guarantees_only_the_worst_of_its_ties():
    solution = solve(load("hospital"))
    model = model_of(solution.game)
    p = dict(enumerate(solution.probabilities.values()))
    known, computed = Play.of_strategy(solution), Play.of(model, solution.punishment, p)
    assert known.worst_response() == computed.worst_response() == ((0,),)
    assert known.utility(((0,),)).decimal(2) == "-5.29"


def test_rounding_hands_the_attacker_another_target():
    hospital, seven = as_printed(solve(load("hospital")), 12), as_printed(solve(load(SEVEN)), 3)
    assert (hospital.loses, hospital.played.attacked) == (True, "Celebrity ward")
    assert round(hospital.played.defender_utility * 100) == -529
    assert (seven.loses, round(seven.played.defender_utility * 100)) == (True, -1953)


def test_a_loss_in_the_last_place_is_negligible_at_any_scale():
    for stake in ("1e-20", "1", "1e20"):
        twins = [f"0 -{stake} 0 1"] * 3
        played = as_printed(solve(game_from(*twins, cost=0)), 12)
        assert (played.feasible, played.loses) == (True, False)


def test_rounding_up_can_break_a_limit():
    assert not as_printed(solve(game_from(*["0 -1 0 1"] * 6, cost=1)), 12).feasible
    fined = game_from("0 -1 0 1", cost=-1, max_punishment="2/3")
    assert not as_printed(solve(fined), 12).feasible
    clerk = [Auditor("clerk", targets=[f"t{i}" for i in range(1, 7)])]
    assert not as_printed(solve(game_from(*["0 -1 0 1"] * 6, cost=1, auditors=clerk)), 12).feasible
