"""What the checker established beside the optimum, as mathematical statements with their proof."""

import re
from collections.abc import Iterator, Mapping

from gmpy2 import mpz

from ...algebra.polynomials import Coefficients, modulo
from ...model.options import option_of
from ...model.responses import only_target
from ...output.layout import listed
from ...output.numerals import closed_form, polynomial
from ...results.strategy import response_of
from ...tools.solve.solution import Solution

_MOST_PRIMES = 3  # for which the degrees of the factors are spelt out


def fact_sentences(solution: Solution) -> Iterator[str]:
    """The statements alone. A fact that the checker did not establish is not mentioned."""
    x, established = solution.punishment, solution.established
    if "irrational" in established:
        if "minimal" not in established:
            yield "The punishment is irrational."
        elif closed_form(x):
            minimal = polynomial(x.minimal_polynomial).latex
            yield f"The punishment is irrational, with the minimal polynomial ${minimal}$."
        else:
            degree = len(x.minimal_polynomial) - 1
            yield f"The punishment is irrational, of degree {degree} over the rationals."
    if "unique" in established:
        rival = "as good under the restriction" if solution.restriction else "optimal"
        if "unique_strategy" in established:
            yield f"No other strategy or response is {rival}."
        else:
            yield f"No other punishment or response is {rival}."


def proof_sentences(solution: Solution) -> Iterator[str]:
    """How the optimum and each of the `fact_sentences` were proved."""
    established = solution.established
    scope = " that the restriction allows" if solution.restriction else ""
    whose = "the" if len(solution.responses) == 1 else "each"
    yield (
        "A program has checked in exact arithmetic that the strategy is feasible, and that "
        f"{whose} attacker's choice is a best response to it."
    )
    yield (
        f"It has also checked a certificate that, for every punishment and response{scope}, "
        "either rules the response out or bounds the defender's utility by the stated value."
    )
    if "unique" in established:
        yield "At any other punishment or response, the bound is strict."
    if "unique_strategy" in established:
        yield _why_the_audits_are_unique(solution)
    if "irrational" in established:
        yield _why_irrational(solution, {fact.name: fact.reason for fact in solution._facts})


def _why_the_audits_are_unique(solution: Solution) -> str:
    if solution.model.is_general:
        return (
            "At this punishment and response her problem is a linear program, and the constraints "
            "that bind at all of its optima have only one solution."
        )
    attacked = option_of(solution.model, only_target(response_of(solution)))
    if attacked.delta_D:
        return (
            "Her utility fixes the probability of auditing the attacked target. Any other target "
            "would tempt the attacker if it were audited less, and her limits leave no room to "
            "audit it more."
        )
    return (
        "Any target would tempt the attacker if it were audited less, and she cannot add an audit "
        "without breaking a limit or changing his choice."
    )


def _why_irrational(solution: Solution, reasons: Mapping[str, str]) -> str:
    """The checker's reasons name the primes that it used, and hold no other number."""
    primes = [int(word) for word in re.findall(r"\d+", reasons.get("minimal", ""))]
    if primes:
        return _why_irreducible(solution.punishment.minimal_polynomial, primes)
    if prime := re.search(r"\d+", reasons["irrational"]):
        return (
            "The punishment is a root of an integer polynomial that keeps its degree modulo "
            f"{prime[0]} and has no root there, so it is irrational."
        )
    return (
        "The punishment is a root of an integer polynomial, and its product with the leading "
        "coefficient is not an integer, so it is irrational by the rational root theorem."
    )


def _why_irreducible(minimal: Coefficients, primes: list[int]) -> str:
    opening = "The punishment is a root of an integer polynomial"
    if len(minimal) == 3:
        discriminant = mpz(minimal[1]) ** 2 - 4 * minimal[0] * minimal[2]
        value = f" ${discriminant}$" if discriminant < 10**12 else ""
        return f"{opening} of degree 2, whose discriminant{value} is not a square."
    opening += f" of degree {len(minimal) - 1}"
    degrees = {prime: _degrees_of_factors(minimal, prime) for prime in primes}
    if inert := [prime for prime in primes if len(degrees[prime]) == 1]:
        return f"{opening}, which is irreducible modulo {inert[0]} and hence over the rationals."
    if len(primes) > _MOST_PRIMES:
        factors = f"The degrees of its factors modulo {listed(list(map(str, primes)))}"
    else:
        splits = [f"${' + '.join(map(str, degrees[prime]))}$ modulo {prime}" for prime in primes]
        factors = f"The degrees of its irreducible factors, {listed(splits)},"
    return f"{opening}. {factors} leave no degree for a proper factor over the rationals."


def _degrees_of_factors(coefficients: Coefficients, prime: int) -> list[int]:
    _, factors = modulo(coefficients, prime).factor()
    return sorted(factor.degree() for factor, times in factors for _ in range(times))
