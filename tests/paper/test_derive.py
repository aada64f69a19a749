import pickle
from pathlib import Path

import pytest
import sympy
from hypothesis import given, settings
from sympy import Rational, Symbol, cancel, sqrt

from exactaudit import InputError, derive, load, solve
from exactaudit.paper.symbolic.subproblem import ReducedQuotient

from ..known import known, whole_model


def test_a_subproblem_that_release_1_2_pickled():
    saved = Path(__file__).parents[1] / "saved" / "derivation-3" / "subproblem.pickle"
    old, new = pickle.loads(saved.read_bytes()), derive(2, i=1)
    assert (old.P.objective, old.h) == (new.P.objective, new.h)


def test_a_subproblem_by_hand():
    sub = derive(known("quadratic-interior"), target="t1", i=1)
    x, p_n, p_1 = sub.x, sub.p_n, Symbol("p_(1)")
    tight = sympy.Eq(p_n * (x + Rational(3, 5)) + Rational(2, 5), p_1 * (x + Rational(7, 10)))
    assert tight in sub.Q.constraints and sympy.Eq(p_n + p_1, 1) in sub.Q.constraints
    assert sub.R.variables == (x, p_n)
    assert all(constraint.free_symbols <= {x, p_n} for constraint in sub.R.constraints)
    assert cancel(sub.F - (10 * x + 3) / (20 * x + 13)) == 0
    assert sub.factors == (-30, [(400 * x**2 + 520 * x - 811, 1)])
    stationary, largest = sub.candidates
    assert (stationary.x, stationary.feasible) == ((14 * sqrt(5) - 13) / 20, True)
    assert (largest.x, largest.p_n, largest.defender_utility) == (
        1,
        Rational(13, 33),
        Rational(127, 110),
    )


def test_infeasible_candidates_say_why():
    candidates = derive(known("dummy-boundary"), "t1", 1).candidates
    assert [(c.origin, c.reason) for c in candidates] == [
        ("p_n = 0", "every constraint holds"),
        ("attacker gets 0", "every constraint holds"),
        ("largest x", "he would abstain"),
    ]
    assert (
        abs(
            float(candidates[1].defender_utility)
            - float(solve(known("dummy-boundary")).defender_utility)
        )
        < 1e-12
    )


@given(whole_model(max_targets=4))
@settings(max_examples=30)
def test_the_elimination_gives_the_functions_that_the_papers_method_solves(game):
    for sub in derive(game):
        x = sub.x
        cost = sum(Rational(c) * x**power for power, c in enumerate(game.cost, 1))
        target = game.targets[game.names.index(sub.target)]
        gain = Rational(target.defender_audited - target.defender_unaudited)
        assert cancel(sub.f / sub.g - (gain * sub.F - cost)) == 0
        assert sympy.expand(sub.h - (sub.g * sub.f.diff(x) - sub.f * sub.g.diff(x))) == 0
        content, factors = sub.factors
        assert sympy.expand(content * sympy.Mul(*(f**k for f, k in factors)) - sub.h) == 0
        in_flint = sub._derived.region.h
        assert (
            sympy.expand(sub.h - sum(int(c) * x**k for k, c in enumerate(in_flint.coeffs()))) == 0
        )


def test_repeated_deltas_share_one_subproblem():
    assert [sub.i for sub in derive(known("twins-irrational"), "t1")] == [1, 3, 5]


def test_the_closed_form_for_two_targets():
    sub = derive(2, i=1)
    a, gain, mine, other, delta = sympy.symbols("a Delta_D Delta_n Delta_1 delta_1")
    by_hand = (sqrt(gain * (mine - other + 2 * delta) / a) - mine - other) / 2
    values = {a: 3, gain: 5, mine: 7, other: 2, delta: 11}
    assert sympy.simplify((sub.candidates[0].x - by_hand).subs(values)) == 0


def test_h_with_the_cost_left_a_symbol():
    a = Symbol("a", positive=True)
    sub = derive(known("quadratic-interior"), "t1", 1, cost=a)
    assert sympy.expand(sub.h + 25 * (a * (20 * sub.x + 13) ** 2 - 294)) == 0


def test_payoffs_of_the_users_own_symbols():
    u = Symbol("u")
    targets = [
        {
            "defender_audited": 1,
            "defender_unaudited": 0,
            "attacker_audited": 0,
            "attacker_unaudited": lure,
        }
        for lure in (1, u, 2 * u)
    ]
    sub = derive(targets, "t3", 2, order=["t1", "t2"])
    assert cancel(sub.F - (sub.x + 2 * u) / (2 * sub.x + 3 * u)) == 0
    with pytest.raises(InputError, match="order"):
        derive(targets, "t3", 2)


def test_every_display():
    sub = derive(load("hospital"), "Psychiatry", 3)
    assert (
        "sqrt(6)" in str(sub)
        and r"\sqrt{6}" in sub.latex()
        and "| candidate |" in sub._repr_markdown_()
    )
    assert r"\max" in sub.Q._repr_latex_() and "F_{3}" in sub._repr_latex_()


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        (("Nowhere", 1), {}),
        (("Billing", 0), {}),
        ((None, 1), {}),
        (("Billing", 1), {"cost": "a"}),
        (("Billing", 1), {"cost": Symbol("x")}),
    ],
)
def test_bad_requests(arguments, options):
    with pytest.raises(InputError):
        derive(load("hospital"), *arguments, **options)


def test_factors_of_one_shape_with_long_coefficients():
    x, long = sympy.Symbol("x"), 2**70
    h = -6 * (x + long) * (x + long + 1) ** 2 * (x + long + 2)
    content, factors = ReducedQuotient(sympy.integrate(sympy.expand(h), x)).factors
    assert content < 0 and factors == [(x + long, 1), (x + long + 1, 2), (x + long + 2, 1)]
