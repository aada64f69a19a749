"""Z3 on the raw definition of the game. It shares no idea with the solver or the checker."""

from fractions import Fraction

import z3

EFFORT = 5_000_000  # Z3's own count of work, so that the answer does not depend on the machine


def number(value):
    return z3.RealVal(str(Fraction(value)))


def exists(game, condition):
    """Whether some strategy and best response meet condition(x, utility); None if undecided."""
    x, p = z3.Real("x"), z3.RealVector("p", len(game.names))
    cost, power = 0, 1
    for coefficient in game.cost:
        power = power * x
        cost = cost + number(coefficient) * power
    outcomes = [
        (
            q * (number(t.attacker_audited) - x) + (1 - q) * number(t.attacker_unaudited),
            q * number(t.defender_audited) + (1 - q) * number(t.defender_unaudited) - cost,
        )
        for t, q in zip(game.targets, p, strict=True)
    ]
    if game.dummy_target:
        outcomes.append((number(0), -cost))
    answers = []
    for attacker, defender in outcomes:
        solver = z3.SolverFor("QF_NRA")
        solver.set(rlimit=EFFORT, timeout=20_000)
        solver.add(x >= 0, x <= number(game.max_punishment), z3.Sum(p) <= game.resources)
        solver.add(*(z3.And(q >= 0, q <= 1) for q in p))
        solver.add(*(attacker >= other for other, _ in outcomes), condition(x, defender))
        answers.append(solver.check())
        if answers[-1] == z3.sat:
            return True
    return None if z3.unknown in answers else False


def optimum_is_between(game, low, high):
    """Whether the defender's best utility is in [low, high]; None if Z3 gives up."""
    beaten = exists(game, lambda x, utility: utility > number(high))
    reached = exists(game, lambda x, utility: utility >= number(low))
    if beaten is True or reached is False:
        return False
    return None if None in (beaten, reached) else True


def reached_before(game, punishment, value):
    """Whether a smaller punishment gives the defender at least this value."""
    return exists(game, lambda x, u: z3.And(x < number(punishment), u >= number(value)))
