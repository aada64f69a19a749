"""Exact sweeps against what shares no step with them: single solves, the cost's sweep and Z3."""

import json
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
import z3
from gmpy2 import mpq

import exactaudit
from exactaudit import Algebraic, Game, InputError
from exactaudit.algebra.number import number
from exactaudit.engine.best import general_strategy, optimal_arcs
from exactaudit.engine.parametric.ratios import resultant_in_x
from exactaudit.engine.parametric.statics import Illegal
from exactaudit.model.family import context_of

from .families import family_in, plain_game, random_family, swept

KNOWN = json.loads((Path(__file__).parent / "known-thresholds.json").read_text())
QUICK = ("largest-fine", "narrow-regime", "detection-rate", "budget")
slow = pytest.mark.slow


@pytest.mark.parametrize("name", [n if n in QUICK else pytest.param(n, marks=slow) for n in KNOWN])
def test_thresholds_that_were_computed_independently(name):
    known = KNOWN[name]
    _, *later = swept(Game(**known["game"]), "t", *known["between"]).stretches
    found = [[each.start.decimal(40), [*map(str, each.start.minimal_polynomial)]] for each in later]
    assert found == known["thresholds"]


def stretch_at(statics, t):
    (stretch,) = (
        each
        for each in statics.stretches
        if (each.start < t or (each.start == t and each.holds_start))
        and (t < each.end or (each.end == t and each.holds_end))
    )
    return stretch


def check_on_a_grid(game, low=0, high=2, steps=12):
    """Simple fractions are where degenerate families have their exceptional values."""
    family, statics = family_in(game, "t"), swept(game, "t", low, high)
    assert (statics.stretches[0].start, statics.stretches[-1].end) == (low, high)
    assert all(a.end == b.start for a, b in pairwise(statics.stretches))
    for t in (low + mpq(high - low) * step / steps for step in range(steps + 1)):
        stretch = stretch_at(statics, t)
        if isinstance(stretch, Illegal):
            with pytest.raises(InputError):
                family.at(t)
        else:
            strategy = general_strategy(family.at(t))
            assert stretch.utility_at(t) == strategy.defender_utility
            x = stretch.punishment_at(t)
            assert x == strategy.punishment
            arcs = [arc for arc in optimal_arcs(strategy) if arc.response == stretch.response]
            assert any(number(arc.start) <= x <= number(arc.end) for arc in arcs)
    for regime in (each for each in statics.stretches if not isinstance(each, Illegal)):
        _check_ties_and_trends(family, statics, regime)
    return statics


def _check_ties_and_trends(family, statics, regime):
    """At two values that are too odd to be special."""
    first, last = (mpq(end.interval(30)[0]) for end in (regime.start, regime.end))
    for t in {first + (last - first) * share for share in (mpq(301, 1009), mpq(701, 1009))}:
        ties = [tie for tie in regime.ties if tie.start <= t <= tie.end]
        strategy = general_strategy(family.at(t))
        assert regime.punishment_at(t) == strategy.punishment
        responses = {arc.response for arc in optimal_arcs(strategy)}
        assert responses == {regime.response, *(tie.response for tie in ties)}
        for trends, value in (
            (statics.punishment_trends, regime.punishment_at),
            (statics.utility_trends, regime.utility_at),
        ):
            for trend in (each for each in trends if each.start < t < each.end):
                here, ahead = value(t), value(t + (last - first) / 10**9)
                sign = {"rises": 1, "falls": -1, "constant": 0}[trend.direction]
                for a, b in pairwise([trend.first, here, ahead, trend.last]):
                    assert (b > a) - (b < a) == sign


@pytest.mark.parametrize("seed", [s if s < 3 else pytest.param(s, marks=slow) for s in range(60)])
def test_degenerate_families_against_solves(seed):
    check_on_a_grid(random_family(seed, most_targets=3))


def check_against_the_sweep_of_the_cost(game):
    old = exactaudit.sweep(game).regimes
    high = int(old[-1].start) + 1
    new = [each for each in swept(game, "cost", 0, high).stretches if each.start < each.end]

    def changes(regimes):
        """Where x jumps, starts to move or stops, with its values there."""
        return [
            (b.start, a.punishment_at_end, b.punishment_at_start, b.utility_at_start)
            for a, b in pairwise(regimes)
            if a.punishment_at_end != b.punishment_at_start
            or (a.punishment_at_start == a.punishment_at_end)
            != (b.punishment_at_start == b.punishment_at_end)
        ]

    assert changes(new) == changes(old)
    if not any(regime.ties for regime in new):
        assert [regime.start for regime in new] == [regime.start for regime in old]


@pytest.mark.parametrize("seed", [s if s < 2 else pytest.param(s, marks=slow) for s in range(200)])
def test_the_cost_has_the_regimes_of_its_own_sweep(seed):
    check_against_the_sweep_of_the_cost(plain_game(3, seed))


@slow
@pytest.mark.parametrize(
    "name", ["lone-response", "two-auditors", "informant", "tie", "several-peaks", "narrow-peak"]
)
def test_so_have_the_hard_games_of_the_catalogue(name):
    check_against_the_sweep_of_the_cost(exactaudit.load(name))


def test_an_interpolated_resultant_is_that_of_flint():
    """The leading coefficients vanish at some of the nodes."""
    x, t, u = context_of(2).gens()
    first = t * (t - 1) * x**7 + (u * t - 3) * x**2 + u / 5
    second = (u + 1) * x**6 - t**2 * x + 7
    assert resultant_in_x(first, second) == first.resultant(second, "x")


def _in_z3(polynomial, x, t):
    return z3.Sum(
        [z3.Product([z3.RealVal(str(c)), *[x] * i, *[t] * j]) for (i, j), c in polynomial.terms()]
        or [z3.RealVal(0)]
    )


def beaten_somewhere(game, regime):
    """Whether at any real t in the regime some strategy beats its formula. None if undecided.

    The game must have one attacker with one attack, and no auditors or budget.
    """
    family, x, t, best = family_in(game, "t"), *z3.Reals("x t best")
    (attacker,), p = family.attackers, z3.RealVector("p", len(game.names))
    cost = _in_z3(sum(c * family.context.gen(0) ** n for n, c in enumerate(family.cost, 1)), x, t)
    cost += z3.Sum([q * _in_z3(c, x, t) for q, c in zip(p, family.audit_costs, strict=True)])
    outcomes = [(z3.RealVal(0), -cost)] * attacker.may_abstain
    for q, option in zip(p, attacker.options.values(), strict=True):
        U, delta, B, delta_D, rate, revenue = (_in_z3(each, x, t) for each in option[1:])
        hers = B + q * (delta_D + revenue * rate * x) - cost
        outcomes.append((U - q * (delta + rate * x), hers))
    low, high = regime.start.interval(6)[1], regime.end.interval(6)[0]
    # A second unknown stands for the regime's own x, a root within the range that it sweeps.
    optimal = z3.Real("optimal")
    top, bottom = (_in_z3(f, optimal, t) for f in (regime.utility.top, regime.utility.bottom))
    answers = []
    for his, hers in outcomes:
        solver = z3.SolverFor("QF_NRA")
        solver.set(rlimit=2_000_000, timeout=5_000)
        solver.add(t > z3.RealVal(str(low)), t < z3.RealVal(str(high)))
        solver.add(x >= 0, x <= _in_z3(family.max_punishment, x, t), z3.Sum(p) <= game.resources)
        solver.add(*(z3.And(q >= 0, q <= 1) for q in p), *(his >= other for other, _ in outcomes))
        if regime.equation.degrees()[0] > 1:
            xs = [Fraction(x) for _, x, _ in regime.path(8)]
            solver.add(_in_z3(regime.equation, optimal, t) == 0)
            solver.add(optimal > z3.RealVal(str(min(xs))), optimal < z3.RealVal(str(max(xs))))
        solver.add(bottom != 0, best * bottom == top, hers > best)
        answers.append(solver.check())
    return True if z3.sat in answers else None if z3.unknown in answers else False


@slow
def test_z3_finds_no_better_strategy_at_any_real_value():
    games = (random_family(seed, most_targets=2) for seed in range(1000, 1100))
    simple = [g for g in games if not (g.attackers or g.auditors or g.budget is not None)]
    verdicts = [
        beaten_somewhere(game, regime)
        for game in simple
        if game.attacks == 1
        for regime in swept(game, "t", 0, 2).stretches
        if not isinstance(regime, Illegal) and regime.start < regime.end
    ]
    assert True not in verdicts and verdicts.count(False) > 50
    game = Game(**KNOWN["largest-fine"]["game"])
    first, *_, last = swept(game, "t", "1/100", 3).stretches
    assert beaten_somewhere(game, type(first)(**vars(first) | {"end": Algebraic(last.end)}))
