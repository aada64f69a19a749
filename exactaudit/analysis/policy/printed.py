"""What happens if the rounded decimals of a solution are played as they are written."""

from typing import NamedTuple

from gmpy2 import mpq, mpz

from ...algebra.number import number, rounded
from ...curve.coverage import Coverage
from ...model.game import model_of
from ...model.options import cost_at, option_of
from ...results.by_name import unusual
from ...results.solution import Solution
from .guarantee import Number, Response, responses, worst_response

NEGLIGIBLE = mpq(1, 10**9)  # as a share of what audits and the punishment are worth to her


class PrintedOutcome(NamedTuple):
    attacked: str | None
    defender_utility: Number


class AsPrinted(NamedTuple):
    """A shortfall counts only if it is more than negligible."""

    feasible: bool  # whether the decimals keep every limit, exactly
    played: PrintedOutcome  # his best response; of several, the best for her, as in the game
    guaranteed: PrintedOutcome  # of several, the worst for her
    loses: bool  # whether `played` falls short of the solution
    decides_a_tie: bool  # whether he takes another response, which was as good before rounding
    risks_a_tie: bool  # whether `guaranteed` falls short of the solution


def as_printed(solution: Solution, digits: int) -> AsPrinted:
    """Play the punishment and the probabilities, each correctly rounded to these places."""
    model, scale = model_of(solution.game), mpz(10) ** digits
    index = {name: target for target, name in enumerate(model.names)}
    x = mpq(rounded(solution.punishment, scale), scale)
    audited = unusual(solution.probabilities)
    p = {index[name]: mpq(rounded(chance, scale), scale) for name, chance in audited.items()}
    every = responses(model, x, p)
    played = max(every, key=lambda each: (each.attacker_utility, each.defender_utility))
    worst = worst_response(every)
    meant = None if solution.attacked is None else index[solution.attacked]

    def falls_short(response: Response) -> bool:
        stakes = max(option_of(model, target).delta_D for target in (meant, response.target))
        noise = NEGLIGIBLE * (stakes + abs(cost_at(model, x)))
        return bool(solution.defender_utility > response.defender_utility + number(noise))

    def outcome(response: Response) -> PrintedOutcome:
        name = None if response.target is None else model.names[response.target]
        return PrintedOutcome(name, response.defender_utility)

    if played.target is None:
        was_tied = solution.attacker_utility == 0
    else:
        was_tied = solution.cases[model.names[played.target]] != "slack"
    return AsPrinted(
        feasible=x <= model.max_punishment and Coverage(model).violated(p) is None,
        played=outcome(played),
        guaranteed=outcome(worst),
        loses=falls_short(played),
        decides_a_tie=played.target != meant and was_tied,
        risks_a_tie=falls_short(worst),
    )
