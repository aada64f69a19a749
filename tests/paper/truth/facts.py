"""The sentences of a proposition, which are the same for every kind of game."""

import re
from fractions import Fraction

from exactaudit import optima

from .printed import approximately, evaluated, says, states
from .reference import CLOSE, X, polynomial

ROOT = "The punishment is a root of (.*)"
MOREOVER = "Moreover, (.*)"
PROPOSITION = (
    r"(?:It is optimal|With .* fixed beforehand, it is best) for the defender to set "
    r"x(?:\^o)? = (.*) and to audit (.*?)(?:, and no other target)?"
)
_NAMES = {
    "the punishment is irrational": "irrational",
    "the punishment's polynomial is minimal": "minimal",
    "no other punishment or response is": "unique",
    "no other coverage is": "unique_strategy",
}


def is_a_root(referee, formula):
    return (
        abs(evaluated(formula, {"x": approximately(referee.solution.punishment)})) < CLOSE * 10**9
    )


def is_the_strategy(referee, x, audits):
    solution, stated = referee.solution, {}
    if audits != "nothing":
        stated = dict(each.split(" with probability ") for each in re.split(", | and ", audits))
    chances = solution.probabilities.items()
    return states(x, solution.punishment) and all(says(stated.get(t, "0"), p) for t, p in chances)


def hold(referee, clauses):
    """None is left out but "minimal", and each is tried in a way that is not the checker's."""
    solution, stated = referee.solution, set()
    minimal = solution.punishment.minimal_polynomial
    for clause in clauses.split("; "):
        stated |= {name for words, name in _NAMES.items() if words in clause}
        assert clause.startswith("under the restriction") <= bool(solution.restriction)
        assert not (solution.restriction and "is optimal" in clause)
        if modulus := re.search(r"no root modulo (\d+)", clause):
            prime = int(modulus[1])
            assert all(sum(c * r**k for k, c in enumerate(minimal)) % prime for r in range(prime))
    if "minimal" in stated:
        assert polynomial(sum(c * X**k for k, c in enumerate(minimal)).numer).is_irreducible
    assert "irrational" not in stated or len(minimal) > 2
    if "unique" in stated and not solution.restriction:
        assert [each.is_point for each in optima(solution.game).ranges] == [True]
        limit = Fraction(solution.game.max_punishment)
        for x in {Fraction(0), limit / 2, limit}:
            ties = sum(rival >= solution.defender_utility for rival in referee.rivals_at(x))
            assert ties == (solution.punishment == x)
    return stated | {"minimal"} == {*solution.established, "minimal"}
