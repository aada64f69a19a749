"""The other ways to solve a game: the paper's n problems, given to SCIP and to Z3."""

import time
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

from exactaudit import Game

from .measuring import Measurement

Term: TypeAlias = Any  # of SCIP or of Z3
Number = Callable[[Fraction], Term]


def _constraints(game: Game, attacked: int, x: Term, p: list[Term], number: Number) -> list[Term]:
    """The attacker prefers this target. The benchmark games have one resource and no dummy."""
    gains = [
        number(t.attacker_unaudited)
        - chance * (x + number(t.attacker_unaudited - t.attacker_audited))
        for t, chance in zip(game.targets, p, strict=True)
    ]
    return [gain <= gains[attacked] for i, gain in enumerate(gains) if i != attacked]


def _objective(game: Game, attacked: int, x: Term, p: list[Term], number: Number) -> Term:
    t = game.targets[attacked]
    delta_D = number(t.defender_audited - t.defender_unaudited)
    return delta_D * p[attacked] + number(t.defender_unaudited) - number(game.cost[0]) * x


def _most_tempting_first(game: Game) -> list[int]:
    return sorted(range(len(game.names)), key=lambda i: -game.targets[i].attacker_unaudited)


def scip(game: Game, seconds: float) -> Measurement:
    """Default tolerances; each problem is cut off by the best value so far."""
    import pyscipopt

    best: Measurement = {}
    deadline = time.perf_counter() + seconds
    for attacked in _most_tempting_first(game):
        model = pyscipopt.Model()
        model.hideOutput()
        model.setParam("limits/time", max(deadline - time.perf_counter(), 0))
        x, p = model.addVar(lb=0, ub=1), [model.addVar(lb=0, ub=1) for _ in game.names]
        model.addCons(pyscipopt.quicksum(p) == 1)
        for constraint in _constraints(game, attacked, x, p, float):
            model.addCons(constraint)
        model.setObjective(_objective(game, attacked, x, p, float), "maximize")
        if best:
            model.setObjlimit(best["value"])
        model.optimize()
        if model.getStatus() == "timelimit":
            return {"timed_out": True}
        if model.getStatus() == "optimal" and (not best or model.getObjVal() > best["value"]):
            best = {"value": model.getObjVal(), "x": model.getVal(x)}
    return best


def z3(game: Game, value: Fraction, seconds: float) -> Measurement:
    """An easier task than solving: confirm that no strategy beats `value` by 1e-12."""
    import z3 as smt

    deadline = time.perf_counter() + seconds
    x, p = smt.Real("x"), smt.RealVector("p", len(game.names))
    for attacked in _most_tempting_first(game):
        solver = smt.SolverFor("QF_NRA")
        solver.set(timeout=max(1, int(1000 * (deadline - time.perf_counter()))))
        solver.add(x >= 0, x <= 1, smt.Sum(p) == 1, *(chance >= 0 for chance in p))
        solver.add(_constraints(game, attacked, x, p, smt.RealVal))
        better = smt.RealVal(value + Fraction(1, 10**12))
        solver.add(_objective(game, attacked, x, p, smt.RealVal) > better)
        if (answer := solver.check()) != smt.unsat:
            return {"timed_out": True} if answer == smt.unknown else {"refuted": True}
    return {}
