"""The sentences of a proposition and of its proof, which are the same for every kind of game."""

import json
import math
import re
from fractions import Fraction

import sympy
import z3

from exactaudit import optima, recheck

from ...general.oracle import Definition, real
from .printed import approximately, evaluated, says, states
from .reference import CLOSE, X, polynomial

RULES = {}
ROOT = "The punishment is a root of an integer polynomial"


def rule(pattern):
    return lambda check: RULES.setdefault(pattern, check)


def has_one_coverage(document, solution):
    """By Z3: at the stated x and response, all nearly optimal strategies have the stated p."""
    x, error = solution.punishment.interval(40)[0], Fraction(1, 10**12)
    definition, response = Definition(document, x), tuple(solution.responses.values())
    _, conditions, utility = next(each for each in definition.plays() if each[0] == response)
    solver = z3.Solver()
    solver.add(*conditions, utility >= real(solution.defender_utility.interval(40)[0] - error**2))
    stated = {name: p.interval(40)[0] for name, p in solution.probabilities.items()}
    solver.add(z3.Or([z3.Abs(definition.p[t] - real(p)) > real(error) for t, p in stated.items()]))
    return solver.check() == z3.unsat


def minimal(referee):
    """It is confirmed by SymPy, and by the digits of x."""
    x = referee.solution.punishment
    f = sum(c * X**k for k, c in enumerate(x.minimal_polynomial))
    assert polynomial(f.numer).is_irreducible
    low, high = (sum(c * e**k for k, c in enumerate(x.minimal_polynomial)) for e in x.interval(40))
    assert low * high <= 0
    return x.minimal_polynomial


def degrees_modulo(referee, prime):
    coefficients = minimal(referee)
    assert sympy.isprime(prime) and coefficients[-1] % prime
    image = sympy.Poly(coefficients[::-1], sympy.Symbol("x"), modulus=prime)
    return sorted(f.degree() for f, times in image.factor_list()[1] for _ in range(times))


@rule(
    r"(?:It is optimal|With .* fixed beforehand, it is best) for the defender to set "
    r"x(?:\^o)? = (.*) and to audit (.*?)(?:, and no other target)?"
)
def _strategy(referee, x, audits):
    solution, stated = referee.solution, {}
    if audits != "nothing":
        stated = dict(each.split(" with probability ") for each in re.split(", | and ", audits))
    chances = solution.probabilities.items()
    return states(x, solution.punishment) and all(says(stated.get(t, "0"), p) for t, p in chances)


@rule("The defender gets (-?[0-9(s].*)")
def _utility(referee, equation):
    return states(equation, referee.solution.defender_utility)


@rule(r"Exactly, x(?:\^o)? is the root of (H_\d+) in \[(.*), (.*)\], where \1\(x\) = (.*)")
def _defined_root(referee, name, low, high, formula):
    f = polynomial((X + evaluated(formula, {"x": X}) - X).numer)
    x = approximately(referee.solution.punishment)
    is_root = abs(evaluated(formula, {"x": x})) < CLOSE * 10**18
    ends = sympy.Rational(low), sympy.Rational(high)
    return is_root and f.count_roots(*ends) == 1 and ends[0] <= x <= ends[1]


@rule(
    r"The punishment is irrational"
    r"(?:, with the minimal polynomial (.*)|, of degree (\d+) over the rationals)?"
)
def _irrational(referee, formula, degree):
    f = minimal(referee)
    assert not formula or evaluated(formula, {"x": X}) == sum(c * X**k for k, c in enumerate(f))
    return len(f) > 2 and degree in (None, str(len(f) - 1))


@rule(rf"{ROOT} of degree 2, whose discriminant(?: (\d+))? is not a square")
def _discriminant(referee, stated):
    c, b, a = minimal(referee)
    value = b * b - 4 * a * c
    return stated in (None, str(value)) and math.isqrt(value) ** 2 != value


@rule(rf"{ROOT} of degree (\d+)(?:, which is irreducible modulo (\d+) and hence over .*)?")
def _degree(referee, degree, prime):
    assert not prime or degrees_modulo(referee, int(prime)) == [int(degree)]
    return len(minimal(referee)) - 1 == int(degree)


@rule(r"The degrees of its (?:irreducible )?factors,? (.*?),? leave no degree for a proper .*")
def _no_factor(referee, words):
    splits = re.findall(r"((?:\d+ \+ )+\d+) modulo (\d+)", words)
    for degrees, prime in splits:
        assert list(map(int, degrees.split(" + "))) == degrees_modulo(referee, int(prime))
    possible = set(range(1, len(minimal(referee)) - 1))
    for prime in [prime for _, prime in splits] or re.findall(r"\d+", words):
        sums = {0}
        for degree in degrees_modulo(referee, int(prime)):
            sums |= {total + degree for total in sums}
        possible &= sums
    return not possible


@rule(rf"{ROOT} that keeps its degree modulo (\d+) and has no root there, so it is irrational")
def _no_root(referee, prime):
    return 1 not in degrees_modulo(referee, int(prime))


@rule(rf"{ROOT}, and its product with the leading coefficient is not an integer, so .*")
def _no_integer(referee):
    return len(minimal(referee)) > 2


@rule(r"A program has checked in exact arithmetic that the strategy is feasible, .*")
def _checked(referee):
    return recheck(json.loads(referee.solution.to_json())) == referee.solution


@rule(r"It has also checked a certificate that, for every punishment and response(.*), either .*")
def _bounded(referee, scope):
    solution = referee.solution
    rivals = (rival for x in _samples(solution) for rival in referee.rivals_at(x))
    assert all(rival <= solution.defender_utility for rival in rivals)
    return bool(scope) == bool(solution.restriction)


def _samples(solution):
    if "punishment" in solution.restriction:
        return {solution.punishment.rational}
    limit = Fraction(solution.game.max_punishment)
    return {Fraction(0), limit / 2, limit}


@rule("At any other punishment or response, the bound is strict")
def _strict(referee):
    solution = referee.solution
    for x in _samples(solution):
        ties = sum(rival >= solution.defender_utility for rival in referee.rivals_at(x))
        assert ties == (solution.punishment == x)
    return solution.restriction or [r.is_point for r in optima(solution.game).ranges] == [True]


@rule("No other (strategy|punishment) or response is (optimal|as good under the restriction)")
def _unique(referee, what, how):
    assert (how == "optimal") == (not referee.solution.restriction)
    return _strict(referee) and (what == "punishment" or _only_coverage(referee))


@rule("At this punishment and response her problem is a linear program, and .*")
def _only_coverage(referee):
    return has_one_coverage(referee.document, referee.solution)


@rule("Her utility fixes the probability of auditing the attacked target")
def _attacked_is_fixed(referee):
    game = referee.solution.game
    attacked = game.targets[game.names.index(referee.solution.attacked)]
    return attacked.defender_audited != attacked.defender_unaudited


@rule("Any (other )?target would tempt the attacker if it were audited less, and .*")
def _every_audit_is_needed(referee, other):
    solution = referee.solution
    for target in solution.game.targets:
        p = solution.probabilities[target.name]
        if p and not (other and target.name == solution.attacked):
            loss = target.attacker_unaudited - target.attacker_audited + solution.punishment
            assert loss > 0 and target.attacker_unaudited - p * loss == solution.attacker_utility
            assert target.name != solution.attacked
    return _only_coverage(referee)
