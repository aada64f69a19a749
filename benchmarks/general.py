"""General games, side by side with SCIP: `python -m benchmarks.general [FAMILY:TARGETS ...]`.

Times are CPU seconds in this process, after the imports. Ours include the checker.
"""

import argparse
import random
import time
from collections.abc import Callable
from typing import Any

from exactaudit import Game, solve
from exactaudit.model.options import attackers_of
from exactaudit.tools.game import model_of

KEYS = ("defender_audited", "defender_unaudited", "attacker_audited", "attacker_unaudited")
USUAL = ["fines:20", "attacks:10", "attackers:8"]


def _targets(n: int, r: random.Random) -> list[dict[str, str]]:
    """The attacker's gains are close, so most targets are audited, and a fine mostly pays."""
    targets = []
    for index in range(n):
        gain, gap, loss = 100 * n + r.randrange(100), r.randrange(10, 100), -r.randrange(100, 130)
        caught = loss + 1 + n * gap * gap * r.randrange(80, 100) // 10**4
        his = (f"{gain - gap * n}/{100 * n}", f"{gain}/{100 * n}")
        payoffs = dict(zip(KEYS, (f"{caught}/100", f"{loss}/100", *his), strict=True))
        targets.append({"name": f"t{index + 1}", **payoffs})
    return targets


def fines(n: int, r: random.Random) -> Game:
    """Fines differ by target, a tenth of each is revenue, and audits cost something."""
    targets = _targets(n, r)
    rates = {each["name"]: f"{r.randint(3, 6)}/4" for each in targets}
    costs = {each["name"]: f"{r.randint(0, 10)}/100" for each in targets}
    return Game(targets, cost="1/10", fine_rate=rates, revenue="1/10", audit_cost=costs)


def attacks(n: int, r: random.Random) -> Game:
    """One attacker, who attacks two targets."""
    return Game(_targets(n, r), cost="1/10", attacks=2)


def attackers(n: int, r: random.Random) -> Game:
    """Three equally likely attackers, each with payoffs of his own."""
    targets = _targets(n, r)
    listed = [{"weight": "1/3", "targets": _targets(n, r)} for _ in range(3)]
    return Game(targets, cost="1/10", attackers=listed)


FAMILIES = {family.__name__: family for family in (fines, attacks, attackers)}


def scip(game: Game, seconds: float) -> float | None:
    """With a binary for each attacker and target, and default tolerances. None if time runs out.

    The games have one resource, a linear cost, and nobody who may abstain.
    """
    import pyscipopt

    model, program = model_of(game), pyscipopt.Model()
    program.hideOutput()
    program.setParam("timing/clocktype", 1)  # CPU time
    program.setParam("limits/time", seconds)
    x, p = program.addVar(lb=0, ub=1), [program.addVar(lb=0, ub=1) for _ in model.names]
    fined = [program.addVar(lb=0, ub=1) for _ in p]
    for chance, product in zip(p, fined, strict=True):
        program.addCons(product == chance * x)
    program.addCons(pyscipopt.quicksum(p) <= 1)
    total: Any = -float(model.cost[0]) * x
    total -= pyscipopt.quicksum(float(model.audit_cost(t)) * chance for t, chance in enumerate(p))
    for attacker in attackers_of(model):
        options = [[float(number) for number in each[1:]] for each in attacker.options.values()]
        lowest = min(U - delta - rate for U, delta, _, _, rate, _ in options)
        highest = max(U for U, *_ in options)
        level, span = program.addVar(lb=lowest, ub=highest), highest - lowest
        chosen = [program.addVar(vtype="B") for _ in options]
        program.addCons(pyscipopt.quicksum(chosen) == attacker.attacks)
        for t, (U, delta, B, delta_D, rate, revenue) in enumerate(options):
            his = U - delta * p[t] - rate * fined[t]
            program.addCons(his >= level - span * (1 - chosen[t]))
            program.addCons(his <= level + (span * chosen[t] if attacker.attacks > 1 else 0))
            most = delta_D + revenue * rate
            saved = program.addVar(lb=0, ub=most)  # by the audits, if he attacks this target
            program.addCons(saved <= delta_D * p[t] + revenue * rate * fined[t])
            program.addCons(saved <= most * chosen[t])
            total += float(attacker.weight) * (B * chosen[t] + saved)
    program.setObjective(total, "maximize")
    program.optimize()
    return float(program.getObjVal()) if program.getStatus() == "optimal" else None


def _timed(work: Callable[..., Any], *arguments: object) -> tuple[Any, float]:
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("games", nargs="*", default=USUAL, metavar="FAMILY:TARGETS")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--scip-seconds", type=float, default=60, help="0 leaves SCIP out")
    arguments = parser.parse_args()
    solve(attacks(2, random.Random(0)))  # loads the modules
    print("game            seed  exactaudit      SCIP   ratio  SCIP's error")
    for name in arguments.games:
        family, targets = name.split(":")
        for seed in range(1, arguments.seeds + 1):
            game = FAMILIES[family](int(targets), random.Random(seed))
            solution, ours = _timed(solve, game)
            line = f"{name:15} {seed:4} {ours:11.2f}"
            if arguments.scip_seconds:
                value, theirs = _timed(scip, game, arguments.scip_seconds)
                error = "timed out" if value is None else f"{value - solution.defender_utility:.0e}"
                line += f" {theirs:9.2f} {theirs / ours:7.1f}  {error}"
            print(line, flush=True)


if __name__ == "__main__":
    main()
