"""Optimality where x + delta = 0, of which the steps say nothing (9.3)."""

from gmpy2 import mpq

from . import inequalities
from .arithmetic import balanced_sum
from .certificate import Certificate, Certificate2
from .errors import require
from .floors import Floor
from .game import ONE, ZERO, Game
from .memo import Memo
from .restriction import Restriction
from .values import Value


def check_no_fine(certificate: Certificate, restriction: Restriction, V: Value) -> None:
    game = certificate.game
    if restriction.least > 0 or (game.dummy_target and game.L < 0):
        return
    at_L = [t for t, payoff in enumerate(game.attacker_unaudited) if payoff == game.L]
    undeterred = [t for t in at_L if not game.options[t].delta and restriction.allows(t)]
    floors, left_over = _floors(certificate, undeterred), Memo(_left_over)
    for target in undeterred:
        greatest_p, place = ONE, game.label(target)
        if target in floors:
            r, alpha = left_over[floors[target]], floors[target].inequality.alpha
            if r < 0:  # the attacker cannot be held to L, so this target is no best response
                continue
            require(target in alpha, "no-fine", place, "it is no member of the floor given for it")
            greatest_p = min(ONE, r / alpha[target])
        option = game.options[target]
        holds = V.compare(option.B + option.delta_D * greatest_p) >= 0
        require(holds, "no-fine", place, "with x = 0 it gives the defender more")


def _floors(certificate: Certificate, undeterred: list[int]) -> dict[int, Floor]:
    """(9.3) Format 2 lists a floor for a target. Format 1 takes the resources over all targets."""
    if isinstance(certificate, Certificate2):
        return certificate.no_fine
    return dict.fromkeys(undeterred, _all_targets(certificate.game)) if undeterred else {}


def _all_targets(game: Game) -> Floor:
    return Floor(game, inequalities.resources(game, range(len(game.names)), "game"), tilted=False)


def _left_over(floor: Floor) -> mpq:
    """(9.3) r = beta - sum(alpha * (U - L) / delta), over the members with U > L."""
    game, U = floor.game, floor.game.attacker_unaudited
    needs = [
        alpha * (U[target] - game.L) / game.options[target].delta
        for target, alpha in floor.inequality.alpha.items()
        if U[target] > game.L
    ]
    return floor.inequality.beta - balanced_sum(needs, ZERO)
