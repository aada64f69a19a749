"""Each blind solver is really faulty: on a small game it fails where the correct base passes."""

import pytest

from exactaudit import Game, Target, verify
from tests.faulty.blind import SOLVERS, correct

# The first target's value falls, rises and falls again, all within one piece.
VALLEY_THEN_PEAK = 1, [(0, -10, -1.5, 0.5), (-19, -20, 0.45, 0.65), (-19, -20, 0.34, 0.35)]

# The cost, and for each target the defender's and the attacker's payoffs, audited and unaudited.
WITNESSES = {
    "printed_guard": (0.2, [(0, -9, 0.5, 2.5), (6, -3, -0.5, 1.5)]),
    "missing_constant": (1, [(3, -3, 1, 3), (7, -3, 0.5, 1.5)]),
    "no_certain_audit": (0.1, [(2, -7, 0.5, 2), (8, -1, 4, 5)]),
    "no_region_boundaries": (0.2, [(49, -1, 0.3, 0.8), (-3, -5, 0.3, 0.4), (3, -2, 0.5, 0.7)]),
    "roots_rounded_to_nearest": (2, [(8, -2, -4.6, 0.4), (-18, -20, 0.95, 1), (-4, -5, 0.2, 0.7)]),
    "padded_denominator": (1e7, [(0, -3, 0, 4e-6), (0, -1, 0, 1e-6)]),
    "single_precision": (1, [(0, -3, 10000.1, 10001.1), (0, -1, 10000.2, 10000.7)]),
    "close_is_equal": (0.1, [(-100000, -100003, 0, 1), (-100000, -100001, 0, 0.5)]),
    "no_feasibility_slack": (
        1,
        [(0, -10, -4.8, 0.2), (-19, -20, 0.35, 0.85), (-19, -20, 0.53, 0.55)],
    ),
    "tiny_audits_dropped": (10, [(0, -1, 0, 1), (0, -1, 0, 1), (0, -10, -0.5, 0.50005)]),
    "finite_minus_infinity": (1e8, [(-2e9, -5e9, 0, 1), (-2e9, -3e9, 0, 0.5)]),
    "ranked_through_a_dict": (0.1, [(3, -2, -2.5, 1.5), (5, -2, 1, 1.5)]),
    "grid_for_peaks": (10, [(0, -3, 0, 0.01), (0, -1, 0, 0.005)]),
    "one_sign_change": VALLEY_THEN_PEAK,
    "first_local_maximum": VALLEY_THEN_PEAK,
    "dominated_without_fine": (0.1, [(0, -1, 0.5, 0.6), (4, -1, 0.29, 0.3)]),
    "shortlist_of_two": (
        2,
        [
            (-2, -4, -0.05, 0.15),
            (-1, -3, 0.44, 0.45),
            (2, -3, -1.05, 0.95),
            (1, -1, -4.85, 0.15),
            (3, -2, 0.35, 0.4),
        ],
    ),
    "fine_capped_by_top_target": (
        5,
        [(-40, -50, -0.4, 0.1), (99, -1, -4.9, 0.1), (-48, -50, 0.9, 1)],
    ),
}


@pytest.mark.parametrize("name", SOLVERS)
def test_the_mistake_fails_where_the_base_passes(name):
    cost, payoffs = WITNESSES[name]
    game = Game([Target(*row) for row in payoffs], cost=cost)
    assert verify(game, correct(game))
    assert not verify(game, SOLVERS[name](game))
