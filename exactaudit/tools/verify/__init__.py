"""Judging someone else's answer, with its numbers read exactly."""

from collections.abc import Sequence

from gmpy2 import mpq

from ...algebra.number import Algebraic, stored_rational
from ...errors import CheckError, InputError
from ...model.rationals import to_fraction, to_rational
from ...reading.claims import Claim, read_claim
from ...results.strategy import ByName, Strategy, response_of
from ..game import Game, model_of
from ..play import Play, outcome_of
from ..solve.solution import Solution, best_solution
from .judging import Judge, Ruling
from .near_miss import distance, passing_tolerance
from .verdicts import PASSING, Verification


def verify(
    game: Game,
    claim: object,
    *,
    tolerance: object = "1e-6",
    punishment: object = None,
    columns: str | Sequence[str | None] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Verification:
    """Judge a claim: a mapping, a `Solution`, a `Policy`, or a file or table as for `load`.

    The verdict is "optimal" or "within_tolerance", which pass, or else "suboptimal", "infeasible",
    or "misstated" if only a stated utility is false. `punishment` overrides the claim's own, for a
    table that holds only probabilities. A search that is cut short raises CheckError.
    """
    model, T = model_of(game), to_rational(tolerance, "tolerance")
    if T < 0:
        raise InputError("tolerance: must not be negative")
    read = read_claim(model, claim, punishment, columns, decimal, encoding, sheet)
    optimum = best_solution(game)
    proved = read.solution
    # A restricted result's certificate proves only that it is the best under its restriction.
    if proved is not None and proved.model == optimum.model and not proved.restriction:
        return _of_a_proved_optimum(proved, optimum, T)

    read = _in_the_optimums_terms(read, optimum)
    written = Play.of(model, read.punishment, read.probabilities)
    judge = Judge(written, optimum, T)
    ruling = judge.rule(read)
    passes = ruling.verdict in PASSING
    alone = _of_the_strategy_alone(judge, read, ruling)
    first, second = judge.lemma_breakers(ruling)
    chances = {model.names[target]: p for target, p in read.probabilities.items()}
    return Verification(
        verdict=ruling.verdict,
        gap=ruling.gap,
        tolerance=to_fraction(T),
        punishment=read.punishment,
        probabilities=ByName(model.names, chances, Algebraic(0)),
        judged=ruling.outcome,
        as_played=written.outcome(written.best_response()),
        violations=ruling.violations,
        breaks_lemma_1=first,
        breaks_lemma_2=second,
        optimum=optimum,
        guaranteed=written.outcome(written.worst_response()),
        strategy_verdict=alone.verdict,
        _alone=alone.outcome,
        stated_utility=read.defender_utility,
        distance=distance(written, optimum),
        passing_tolerance=None if passes else passing_tolerance(read, written, optimum, T),
    )


def _of_the_strategy_alone(judge: Judge, claim: Claim, ruling: Ruling) -> Ruling:
    """The ruling if the claim named no response and stated no utility."""
    if not (claim.responses or claim.attacker_utilities) and claim.defender_utility is None:
        return ruling
    try:
        return judge.rule_on_strategy({})
    except CheckError:  # the named responses spared the search that has now been cut short
        return judge.rule_on_strategy(claim.responses)


def _of_a_proved_optimum(solution: Strategy, optimum: Solution, T: mpq) -> Verification:
    """The checker has accepted this very strategy as optimal for this very game."""
    play = Play.of_strategy(solution)
    outcome = outcome_of(play.model, response_of(solution), solution.defender_utility)
    return Verification(
        verdict="optimal",
        gap=Algebraic(0),
        tolerance=to_fraction(T),
        punishment=solution.punishment,
        probabilities=solution.probabilities,
        judged=outcome,
        as_played=outcome,
        violations=(),
        breaks_lemma_1=(),
        breaks_lemma_2=(),
        optimum=optimum,
        guaranteed=play.outcome(play.worst_response()),
        strategy_verdict="optimal",
        _alone=outcome,
        stated_utility=solution.defender_utility,
        distance=distance(play, optimum),
    )


def _in_the_optimums_terms(claim: Claim, optimum: Solution) -> Claim:
    """Swap irrational numbers for the optimum's equal ones, so that all lie in one field."""

    def swapped(stated: Algebraic, best: Algebraic) -> Algebraic:
        return best if stored_rational(stated) is None and stated == best else stated

    if claim.solution is not None:
        return claim
    names = optimum.game.names
    chances = {
        target: swapped(p, optimum.probabilities[names[target]])
        for target, p in claim.probabilities.items()
    }
    x, utility = swapped(claim.punishment, optimum.punishment), claim.defender_utility
    utility = None if utility is None else swapped(utility, optimum.defender_utility)
    return claim._replace(punishment=x, probabilities=chances, defender_utility=utility)
