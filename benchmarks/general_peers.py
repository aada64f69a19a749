"""A general game for SCIP or HiGHS: `python -m benchmarks.general_peers scip|highs FILE SECONDS`.

It prints the optimal value, or nothing if the time runs out. It does not load exactaudit, and reads
only JSON games with a linear cost and no budget, in which no two auditors' schedules overlap.
"""

import json
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from .families import PAYOFFS, Document


class Offender(NamedTuple):
    weight: float
    attacks: int
    may_abstain: bool
    payoffs: dict[str, list[float]]  # by the name of each open target, in the order of PAYOFFS


def _real(number: object) -> float:
    return float(Fraction(str(number)))


def _rate(game: Document, key: str, name: str, default: int) -> float:
    stated = game.get(key, default)
    return _real(stated.get(name, default) if isinstance(stated, dict) else stated)


def _offenders(game: Document) -> Iterator[Offender]:
    targets = {target["name"]: target for target in game["targets"]}
    for own in game.get("attackers", [{}]):
        stated = game | own
        filled = (targets[target["name"]] | target for target in stated["targets"])
        payoffs = {each["name"]: [_real(each[key]) for key in PAYOFFS] for each in filled}
        weight, attacks = _real(own.get("weight", 1)), stated.get("attacks", 1)
        yield Offender(weight, attacks, stated.get("dummy_target", False), payoffs)


def _limits(game: Document, p: dict[str, Any], share: Callable[[], Any]) -> Iterator[Any]:
    """`share` makes a new variable from 0 to 1."""
    if "auditors" not in game:
        yield sum(p.values()) <= game.get("resources", 1)
        return
    staffed: dict[str, Any] = dict.fromkeys(p, 0)
    for auditor in game["auditors"]:
        schedules = auditor.get("schedules") or [[name] for name in auditor["targets"]]
        shares = [share() for _ in schedules]
        yield sum(shares) <= auditor.get("count", 1)
        for schedule, own in zip(schedules, shares, strict=True):
            staffed |= {name: staffed[name] + own for name in schedule}
    yield from (p[name] <= staffed[name] for name in p)


def scip(game: Document, seconds: float) -> float | None:
    """Each product with a binary is linearised, and a response is best by duality: no big M."""
    import pyscipopt

    program, largest = pyscipopt.Model(), _real(game.get("max_punishment", 1))
    program.hideOutput()
    program.setParam("limits/time", seconds)
    names, x = [target["name"] for target in game["targets"]], program.addVar(ub=largest)
    p = {name: program.addVar(ub=1) for name in names}
    fine = {name: program.addVar(ub=largest) for name in names}  # p * x
    program.addConss([fine[name] == p[name] * x for name in names])
    program.addConss(list(_limits(game, p, lambda: program.addVar(ub=1))))
    if "auditors" not in game:
        program.addCons(pyscipopt.quicksum(fine.values()) <= game.get("resources", 1) * x)

    def if_chosen(chosen: Any, variable: Any, most: float) -> Any:
        product = program.addVar(ub=most)
        program.addConss([product <= variable, product <= most * chosen])
        program.addCons(product >= variable - most * (1 - chosen))
        return product

    hers = [-_real(game["cost"]) * x, *(-_rate(game, "audit_cost", t, 0) * p[t] for t in names)]
    for weight, attacks, may_abstain, payoffs in _offenders(game):
        level, choices, surplus = program.addVar(lb=0 if may_abstain else None), [], []
        for name, (caught, missed, punished, free) in payoffs.items():
            rate, chosen = _rate(game, "fine_rate", name, 1), program.addVar(vtype="B")
            audit, fined = if_chosen(chosen, p[name], 1), if_chosen(chosen, fine[name], largest)
            program.addCons(fined <= largest * audit)
            above = program.addVar(ub=None if attacks > 1 else 0)  # the level
            program.addCons(free + (punished - free) * p[name] - rate * fine[name] <= level + above)
            choices.append(chosen)
            surplus.append(free * chosen + (punished - free) * audit - rate * fined - above)
            revenue = _rate(game, "revenue", name, 0) * rate * fined
            hers.append(weight * (missed * chosen + (caught - missed) * audit + revenue))
        made = pyscipopt.quicksum(choices)
        program.addCons(made <= attacks if may_abstain else made == attacks)
        program.addCons(pyscipopt.quicksum(surplus) >= attacks * level)
    program.setObjective(pyscipopt.quicksum(hers), "maximize")
    program.optimize()
    return float(program.getObjVal()) if program.getStatus() == "optimal" else None


def highs(game: Document, seconds: float) -> float | None:
    """With no punishment and one attack each: the usual program for Bayesian security games."""
    import highspy

    program: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, value in ("output_flag", False), ("mip_rel_gap", 1e-9), ("time_limit", seconds):
        program.setOptionValue(option, value)
    p = {target["name"]: program.addVariable(0, 1) for target in game["targets"]}
    program.addConstrs(_limits(game, p, lambda: program.addVariable(0, 1)))
    total = [-_rate(game, "audit_cost", name, 0) * chance for name, chance in p.items()]
    for weight, _, may_abstain, payoffs in _offenders(game):
        hers, his = (program.addVariable(-highspy.kHighsInf) for _ in range(2))
        options = [(p[name], *own) for name, own in payoffs.items()] + [(0,) * 5] * may_abstain
        big = 2 * max(abs(payoff) for own in payoffs.values() for payoff in own)
        choices = [program.addBinary() for _ in options]
        program.addConstr(program.qsum(choices) == 1)
        for chosen, (chance, caught, missed, punished, free) in zip(choices, options, strict=True):
            lead = his - free - (punished - free) * chance
            program.addConstr(lead >= 0)
            program.addConstr(lead + big * chosen <= big)
            program.addConstr(hers - missed - (caught - missed) * chance + big * chosen <= big)
        total.append(weight * hers)
    program.maximize(program.qsum(total))
    is_solved = program.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return float(program.getObjectiveValue()) if is_solved else None


if __name__ == "__main__":
    peer, path, limit = sys.argv[1:]
    with open(path) as file:
        optimum = {"scip": scip, "highs": highs}[peer](json.load(file), float(limit))
    print("" if optimum is None else optimum)
