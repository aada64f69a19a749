"""The candidates that paper/ computes are those that proofs/coq/Theory/Candidates.v defines."""

from fractions import Fraction

import pytest
import sympy
import z3
from gmpy2 import mpq
from hypothesis import given, settings

from exactaudit import load
from exactaudit.algebra.number import number
from exactaudit.algebra.points import function_at
from exactaudit.engine.paper.algorithms import deterrence, least_deterring
from exactaudit.engine.paper.problems import LinearPrograms, Problem, problems_of
from exactaudit.engine.paper.regions import (
    Region,
    fails_guard,
    feasible_regions,
    regions_in_range,
    regions_met,
)
from exactaudit.engine.paper.roots import identity
from exactaudit.tools.game import model_of
from proofs import printed

from ..known import game_from, tidy_games, whole_model

paper_games = tidy_games(dummy_target=[False, True], min_targets=2, max_targets=4)
x = z3.Real("x")


def for_z3(function):
    """A rational function of SymPy's x."""

    def polynomial(part):
        total = z3.RealVal(0)
        for coefficient in sympy.Poly(part, printed.x).all_coeffs():
            total = total * x + z3.RealVal(coefficient)
        return total

    top, bottom = sympy.fraction(sympy.cancel(function))
    return polynomial(top) * polynomial(bottom)  # which has the same sign


def is_satisfiable(*formulas):
    solver = z3.Tactic("qfnra-nlsat").solver()
    solver.add(*formulas)
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat


def by_definition(P, i):
    """`feas` and `point`, from the formulas of the paper in SymPy."""
    F = P.F(i)
    height = F * (printed.x + P.Delta_n)
    lower, dummy = for_z3(height + P.delta[i]), for_z3(height + P.delta_0)
    feas = [x > 0, x <= 1, lower >= 0, for_z3(F) >= 0, for_z3(F - 1) < 0]
    point = [for_z3(P.h(F).as_expr()) == 0, lower == 0, for_z3(F) == 0, x == 1]
    if i >= 2:
        feas.append(for_z3(height + P.delta[i - 1]) < 0)
    if P.game.dummy_target:
        feas.append(dummy <= 0)
        point.append(dummy == 0)
    return z3.And(feas), z3.Or(point)


def last_problem(game):
    return Problem(model_of(game), len(game.names) - 1)


def near(point):
    low, high = number(point).interval(40)
    return z3.And(x >= z3.RealVal(low), x <= z3.RealVal(high))


@given(paper_games)
@settings(max_examples=25)
def test_candidates_and_feasibility_are_as_z3_finds_them(game):
    P, problem = printed.Problem(game), last_problem(game)
    met = {R.i: R for R in regions_met(problem) if R.kind == "resources"}
    feasible = {R.i for R in feasible_regions(problem) if R.kind == "resources"}
    for i in range(1, P.n):
        feas, point = by_definition(P, i)
        assert (i in feasible) == is_satisfiable(feas)
        ours = (
            [near(r.point) for r in met[i].candidates_in_closure if not r.broken]
            if i in met
            else []
        )
        assert all(is_satisfiable(feas, point, each) for each in ours)
        if printed.corrected_guard(P, i):
            assert not is_satisfiable(feas, point, z3.Not(z3.Or(ours)))


def test_a_feasible_subproblem_need_hold_no_candidate():
    game = load("hospital")
    problem = Problem(model_of(game), game.names.index("Psychiatry"))
    (region,) = [R for R in feasible_regions(problem) if R.i == 4]
    assert not region.candidate(mpq(1, 10), []).broken
    assert function_at(region.F, mpq(1, 10)) == Fraction(2, 9)


@given(whole_model())
@settings(max_examples=60)
def test_the_shortcuts_drop_nothing_feasible(game):
    model = model_of(game)
    kinds = ["resources"] + ["cap"] * (model.k > 1) + ["zero"] * model.dummy_target
    for problem in problems_of(LinearPrograms(model)):
        kept = {(R.i, R.kind): R.candidates_in_closure for R in regions_in_range(problem)}
        for region in (Region(problem, i + 1, kind) for i in range(problem.n) for kind in kinds):
            wanted = [identity(r.point) for r in region.candidates if r.in_closure]
            assert [identity(r.point) for r in kept.get((region.i, region.kind), [])] == wanted


PREAMBLE = """
From Coq Require Import Lra Lia.
From ExactAudit Require Import Theory.Algorithm.
Ltac plain e :=
  lazymatch e with context [Rmax] => fail | context [Rle_dec] => fail | context [Rlt_dec] => fail
  | _ => idtac end.
Ltac branch test := first [destruct test; [| exfalso; lra] | destruct test; [exfalso; lra |]].
Ltac innermost :=
  match goal with
  | |- context [Rle_dec ?a ?b] => plain (a - b); branch (Rle_dec a b)
  | |- context [Rlt_dec ?a ?b] => plain (a - b); branch (Rlt_dec a b)
  | |- context [Rmax ?a ?b] =>
      plain (a - b); first [rewrite (Rmax_left a b) by lra | rewrite (Rmax_right a b) by lra]
  end.
Ltac decide_it :=
  cbv - [Rplus Rminus Rmult Rdiv Ropp Rinv Rle Rlt IZR lt Rle_dec Rlt_dec Rmax not];
  repeat innermost; pose proof (le_n 2); pose proof (eq_refl true); intuition (lra || lia || easy).
"""


def coq_game(model):
    rows = "; ".join(
        'Target "" ' + " ".join(f"({payoff})" for payoff in payoffs) for payoffs in model.payoffs
    )
    return f"(Build_audit_game [{rows}] [{model.cost[0]}] {str(model.dummy_target).lower()} 1 1)"


def claims_of_python(model):
    """Each is a statement in Coq about the game g, with whether the Python code holds it true."""
    programs, grid = LinearPrograms(model), [mpq(1, 4), mpq(1)]
    for y in (mpq(0), *grid):
        yield f"level g ({y}) = {programs.at(y).level}", True
        yield f"deterrence g ({y}) = {function_at(deterrence(model), y).rational}", True
    if model.dummy_target:
        least = least_deterring(programs, None)
        yield f"least_fine g <= {least} /\\ deterrence g ({least}) = 0", True
    for problem in problems_of(programs):
        others = "; ".join(str(other.target) for other in problem.others)
        in_range = {region.i for region in regions_in_range(problem)}
        for i in range(1, problem.n):
            region, where = Region(problem, i), f"g {problem.target} [{others}]%nat {i}"
            yield f"guard {where}", not fails_guard(problem, i)
            yield f"met {where}", i in in_range
            for y in grid:
                candidate = region.candidate(y, [])
                yield f"feas {where} ({y})", not candidate.broken
                yield f"F {where} ({y}) = {candidate.p_n.rational}", True
                yield f"objective {where} ({y}) = {candidate.utility.rational}", True


@pytest.mark.slow
@pytest.mark.parametrize(
    "game",
    [
        game_from("-1 -2 7/8 9/8", "-1 -2 1 3/2", "8 0 1/2 15/8", cost="1/64"),
        game_from("1 0 0 1/2", "2 0 0 1/2", "3 1 -1 -1/8", cost="1/4", dummy_target=True),
    ],
)
def test_coq_computes_what_python_does(theory, game):
    model = model_of(game)
    claims = list(claims_of_python(model))
    assert {holds for _, holds in claims} == {False, True}
    source = f"{PREAMBLE}Definition g := {coq_game(model)}.\n"
    goals = [text if holds else f"~ ({text})" for text, holds in claims]
    done = theory.compile(source + "".join(f"Goal {goal}. decide_it. Qed.\n" for goal in goals))
    assert done.returncode == 0, done.stderr
    assert theory.compile(source + f"Goal ~ ({goals[-1]}). decide_it. Qed.\n").returncode != 0
