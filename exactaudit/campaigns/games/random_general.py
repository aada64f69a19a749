"""Random general games: several attackers, several attacks, fine rates, revenue and audit costs."""

from collections.abc import Callable
from random import Random

from gmpy2 import mpq

from ...model.attackers import Attacker
from ...model.model import Model
from ...model.options import cost_at
from ...model.restriction import Restriction
from ...model.targets import Payoffs
from ...tools.game import game_of
from ...tools.solve.solution import best_solution
from .game_builder import tidy_between
from .random_games import Scope, draw_frame, plain_game, with_coincidences
from .random_offices import OFFICE_KINDS, OFFICES, PLACES, crowded
from .traits import approximately
from .variations import ONE, ZERO, for_attacker, scaled

MOST_TARGETS = 6  # unless more are demanded; the problem is NP-hard
ATTEMPTS = 3  # at an optimum inside the range of x
WEIGHTS = tuple(map(mpq, ("1", "1/2", "1/4", "3/4", "3", "1/100", "40", "0")))
FINE_RATES = tuple(map(mpq, ("2", "1/2", "1", "0", "3", "1/4", "20")))
REVENUES = tuple(map(mpq, ("1", "-1", "1/2", "-4", "3", "10", "-10")))
AUDIT_COSTS = tuple(map(mpq, ("1", "1/2", "0", "1/10", "2", "4")))


def _attackers(random: Random, model: Model) -> Model:
    """The first is the game's own. The others have their own targets, payoffs and weights."""
    attackers = [Attacker("k1", random.choice(WEIGHTS[:-1]))]
    for number in range(2, random.randint(2, 3 if len(model.names) < 5 else 2) + 1):
        targets: list[dict[str, object]] = []
        for name, usual in zip(model.names, model.payoffs, strict=True):
            other = random.choice(model.payoffs)
            U = usual.attacker_unaudited + mpq(random.randint(-2, 2), 4)
            own = for_attacker(random.choice((usual, other)), U, other.delta)
            if random.randint(0, 4) < 4 or len(targets) < model.attacks:
                targets.append({"name": name, **own._asdict()})
        attacks, abstains = random.choice((None, None, 1)), random.choice((None, None, None, True))
        attackers.append(Attacker(f"k{number}", random.choice(WEIGHTS), attacks, abstains, targets))
    return model._replace(attackers=tuple(attackers))


def _attacks(random: Random, model: Model) -> Model:
    return model._replace(attacks=random.randint(2, max(2, min(3, len(model.names) - 1))))


def _rates(random: Random, model: Model, choices: tuple[mpq, ...], usual: mpq) -> tuple[mpq, ...]:
    """One for all targets, or one for each. The first is never the usual one."""
    first = random.choice([rate for rate in choices if rate != usual])
    if random.randint(0, 3) == 3:
        return (first,) * len(model.names)
    return (first, *(random.choice(choices) for _ in model.names[1:]))


def _fine_rates(random: Random, model: Model) -> Model:
    return model._replace(fine_rates=_rates(random, model, FINE_RATES, ONE))


def _revenue(random: Random, model: Model) -> Model:
    return model._replace(revenues=_rates(random, model, REVENUES, ZERO))


def _audit_costs(random: Random, model: Model) -> Model:
    return model._replace(audit_costs=_rates(random, model, AUDIT_COSTS, ZERO))


def _all_settings(random: Random, model: Model) -> Model:
    for setting in (_attacks, _attackers, _fine_rates, _revenue, _audit_costs):
        model = setting(random, model)
    return model


SETTINGS: dict[str, Callable[[Random, Model], Model]] = {
    "fine-rates": _fine_rates,
    "revenue": _revenue,
    "audit-costs": _audit_costs,
    "attacks": _attacks,
    "attackers": _attackers,
    "all-settings": _all_settings,
}
GENERAL_KINDS = (*SETTINGS, "lone-response")


def within_reach(scope: Scope) -> Scope:
    """The same scope, with no more targets than the general method solves quickly."""
    return scope._replace(max_targets=max(scope.min_targets, min(scope.max_targets, MOST_TARGETS)))


def general_game(random: Random, scope: Scope, kind: str) -> Model:
    """Each draw is simplest at its low end, so that Hypothesis can shrink it."""
    for _ in range(ATTEMPTS):
        frame = draw_frame(random, scope, fewest=3)
        model, x = crowded(plain_game(random, scope, frame)), random.choice(PLACES) * frame.limit
        if kind == "lone-response":
            return _lone_response(random, model._replace(cost=frame.shape), scope.offices)
        if random.randint(0, 3) == 3:
            model = with_coincidences(random, scope, model)
        if scope.offices:
            model = OFFICES[random.choice(OFFICE_KINDS)](random, model, x)
        model = SETTINGS[kind](random, model)
        if not x or not random.randint(0, 5):
            break
        if priced := _priced(model._replace(cost=frame.shape), x):
            return priced
    return model


def _priced(model: Model, x: mpq) -> Model | None:
    """With the multiple of its cost at which x is better than both ends, if there is one."""
    limit, free = model.max_punishment, game_of(model._replace(cost=(ZERO,)))
    if not 0 < cost_at(model, x) < cost_at(model, limit):
        return None

    def value(x: mpq) -> mpq:
        return approximately(best_solution(free, Restriction(x)).defender_utility)

    middle = value(x)
    most = (middle - value(ZERO)) / cost_at(model, x)
    if most <= 0:
        return None
    least = max(ZERO, (value(limit) - middle) / (cost_at(model, limit) - cost_at(model, x)))
    if least >= most:
        return None
    return model._replace(cost=tuple(c * tidy_between(least, most) for c in model.cost))


def _lone_response(random: Random, model: Model, is_office: bool) -> Model:
    """She wants one attacker deterred from t1, and another to attack it. Just one x does both.

    At that x a certain audit leaves both with 0. A smaller x deters neither. At a larger one, the
    least p that deters the first deters the second too, whose delta is smaller.
    """
    x = model.max_punishment * random.choice((32, 16, 48, 24, 19, 45, 1, 63)) / 64
    stakes = 1 + sum(abs(c) * model.max_punishment**n for n, c in enumerate(model.cost, 1)) // 1
    attackers = []
    for name, delta, B in (("k1", random.randint(3, 6), -3), ("k2", random.randint(1, 2), 2)):
        own = Payoffs(mpq(B * stakes + 1), mpq(B * stakes), x, x + mpq(delta, 2))
        targets = [{"name": model.names[0], **own._asdict()}]
        attackers.append(Attacker(name, dummy_target=True, targets=targets))
    return model._replace(attackers=tuple(attackers), budget=ONE if is_office else None)


def disguised(random: Random, model: Model) -> Model:
    """A general game with the optimum of this plain one, so that it is extreme in the same way."""
    if random.randint(0, 1):  # the attacker's payoffs and his fines, in other units
        rate = random.choice((mpq(2), mpq(1, 2), mpq(1, 8)))
        payoffs = scaled(model, his=rate).payoffs
        return model._replace(payoffs=payoffs, fine_rates=(rate,) * len(payoffs))
    share = random.choice((mpq(1, 2), mpq(1, 4), mpq(1, 64)))
    return model._replace(attackers=(Attacker("k1", share), Attacker("k2", 1 - share)))
