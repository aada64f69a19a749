"""What happens if the rounded decimals of a solution are played as they are written."""

from typing import NamedTuple

from gmpy2 import mpq, mpz

from ...algebra.number import rounded
from ...curve.coverage import FeasibleCoverages
from ...model.options import Response, cost_at, defender_payoff
from ...results.strategy import Strategy, response_of, unusual
from ..play import ONE, ZERO, AnyOutcome, Menu, Play

NEGLIGIBLE = mpq(1, 10**9)  # as a share of what audits and the punishment are worth to her


class AsPrinted(NamedTuple):
    """A shortfall counts only if it is more than negligible."""

    feasible: bool  # whether the decimals keep every limit, exactly
    played: AnyOutcome  # his best response; of several, the best for her, as in the game
    guaranteed: AnyOutcome  # of several, the worst for her
    loses: bool  # whether `played` falls short of the solution
    decides_a_tie: bool  # whether he takes another response, which was as good before rounding
    risks_a_tie: bool  # whether `guaranteed` falls short of the solution


def as_printed(strategy: Strategy, digits: int) -> AsPrinted:
    """Play the punishment and the probabilities, each correctly rounded to these places."""
    model, scale = strategy.model, mpz(10) ** digits
    index = {name: target for target, name in enumerate(model.names)}
    x = mpq(rounded(strategy.punishment, scale), scale)
    audited = unusual(strategy.probabilities)
    p = {index[name]: mpq(rounded(chance, scale), scale) for name, chance in audited.items()}
    play, meant = Play(model, x, p), response_of(strategy)
    played, worst = play.best_response(), play.worst_response()

    def falls_short(response: Response) -> bool:
        noise = NEGLIGIBLE * _stakes(play, x, meant, response)
        return bool(strategy.defender_utility > play.utility(response) + noise)

    return AsPrinted(
        feasible=x <= model.max_punishment and FeasibleCoverages(model).violated(p) is None,
        played=play.outcome(played),
        guaranteed=play.outcome(worst),
        loses=falls_short(played),
        decides_a_tie=played != meant
        and all(map(Menu.pays_as_much, Play.of_strategy(strategy).menus, played, meant)),
        risks_a_tie=falls_short(worst),
    )


def _stakes(play: Play, x: mpq, meant: Response, other: Response) -> mpq:
    """What audits and the punishment are worth to her, under either response."""
    model = play.model
    stakes = abs(cost_at(model, x)) + sum(map(model.audit_cost, play.p), ZERO)
    for attacker, first, second in zip(play.attackers, meant, other, strict=True):
        options = [attacker.options[target] for target in first + second]
        worth = (abs(defender_payoff(option, x, ONE) - option.B) for option in options)
        stakes += attacker.weight * max(worth, default=ZERO)
    return stakes
