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
from .random_games import Scope, draw_frame, one_in, plain_game, with_coincidences
from .random_offices import OFFICE_KINDS, OFFICES, PLACES, crowded
from .samples import Samples
from .traits import approximately
from .variations import (
    ONE,
    TEN,
    ZERO,
    changed_attacker,
    for_attacker,
    for_defender,
    replaced,
    scaled,
    shifted,
)

MOST_TARGETS = 6  # unless more are demanded; the problem is NP-hard
ATTEMPTS = 3  # at an optimum inside the range of x
PLAYERS = ("attacker", "defender")
WEIGHTS = tuple(map(mpq, ("1", "1/2", "1/4", "3/4", "3", "1/100", "40", "2/3", "1000", "0")))
FINE_RATES = tuple(map(mpq, ("2", "1/2", "1", "0", "3", "1/4", "20", "0")))
REVENUES = tuple(map(mpq, ("1", "-1", "1/2", "-4", "3", "10", "-10")))
AUDIT_COSTS = tuple(map(mpq, ("1", "1/2", "0", "1/10", "2", "4")))


def _own_target(random: Random, model: Model, target: int) -> dict[str, object]:
    """It may replace his two payoffs, her two, all four, or just one."""
    usual, other = model.payoffs[target], random.choice(model.payoffs)
    U = usual.attacker_unaudited + mpq(random.randint(-2, 2), 4)
    own = for_attacker(other, U, other.delta)._asdict()
    his, hers = ({key: own[key] for key in own if key.startswith(who)} for who in PLAYERS)
    more_tempting = {"attacker_unaudited": usual.attacker_unaudited + mpq(1, 4)}
    return {"name": model.names[target], **random.choice((his, own, hers, more_tempting, {}))}


def _attacker(random: Random, model: Model, name: str, most_targets: int) -> Attacker:
    """He may state any of his own weight, attacks, freedom to abstain, targets and payoffs."""
    size = len(model.names)
    abstains = random.choice((None, None, not model.dummy_target))
    may_abstain = model.dummy_target if abstains is None else abstains
    targets = None
    if most_targets < size or random.randint(0, 3):
        size = max(1, min(size, most_targets) - random.choice((0, 0, 1, 2)))
        size = 0 if may_abstain and one_in(random, 15) else size  # nothing is open to him
        chosen = random.sample(range(len(model.names)), size)
        has_payoffs = random.randint(0, 3)
        targets = [_own_target(random, model, t) if has_payoffs else model.names[t] for t in chosen]
    attacks = random.choice((None, None, None, 1, 2, 3 if size <= MOST_TARGETS else 1))
    if (attacks or model.attacks) > size and not may_abstain:
        attacks = size
    return Attacker(name, random.choice(WEIGHTS), attacks, abstains, targets)


def _with_attackers(random: Random, model: Model, count: int, most_targets: int) -> Model:
    """Two of them may be alike but for their weights."""
    attackers = [_attacker(random, model, f"k{n}", most_targets) for n in range(1, count + 1)]
    if count > 2 and one_in(random, 3):
        attackers[-1] = changed_attacker(
            attackers[0], name=f"k{count}", weight=attackers[-1].weight
        )
    if not any(each.weight for each in attackers):
        attackers[0] = changed_attacker(attackers[0], weight=ONE)
    return model._replace(attackers=tuple(attackers))


def _attackers(random: Random, model: Model) -> Model:
    counts = (2, 2, 3, 3, 1) if len(model.names) <= MOST_TARGETS else (2,)
    count = random.choice(counts)
    return _with_attackers(random, model, count, 4 if count == 3 else len(model.names))


def _many_attackers(random: Random, model: Model) -> Model:
    """Each has few targets, or the responses would be too many for a quick test."""
    return _with_attackers(random, model, random.randint(4, 6), 3)


def _tiny_weight(random: Random, model: Model) -> Model:
    """A very rare attacker, who does so much harm that he counts as much as the others."""
    model = model if model.attackers else _attackers(random, model)
    weight = TEN ** -random.choice((4, 6, 7, 9))
    targets = [
        {"name": model.names[target], **for_defender(own, -3 / weight, gain / weight)._asdict()}
        for target in random.sample(range(len(model.names)), min(2, len(model.names)))
        for own, gain in [(model.payoffs[target], random.randint(1, 3))]
    ]
    rare = Attacker("rare", weight, 1, random.choice((None, True)), targets)
    return model._replace(attackers=(*model.attackers, rare))


def _attacks(random: Random, model: Model) -> Model:
    """Up to all of a few targets, and more than there are if he may abstain."""
    size = len(model.names)
    most = (
        size + model.dummy_target
        if size <= MOST_TARGETS and one_in(random, 3)
        else min(3, size - 1)
    )
    return model._replace(attacks=random.randint(2, max(2, most)))


def _abstention(random: Random, model: Model) -> Model:
    """Attackers who may abstain from any of several attacks, and to whom some are worth about 0."""
    model = (
        model
        if model.attackers
        else _with_attackers(random, model, random.randint(1, 2), MOST_TARGETS)
    )
    first = changed_attacker(model.attackers[0], attacks=random.randint(2, 3), dummy_target=True)
    first = changed_attacker(first, weight=first.weight or ONE)
    return model._replace(attackers=(first, *model.attackers[1:]))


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


def _odd_rates(random: Random, model: Model) -> Model:
    """At one target the fine is far larger or smaller than elsewhere, and it brings revenue."""
    model, rate = _revenue(random, _fine_rates(random, model)), TEN ** random.choice((-4, -2, 3, 5))
    target = random.randrange(len(model.names))
    return model._replace(fine_rates=replaced(model.fine_rates, target, rate))


def _all_settings(random: Random, model: Model) -> Model:
    for setting in (_attacks, _attackers, _fine_rates, _revenue, _audit_costs):
        model = setting(random, model)
    return model


def _mixed_settings(random: Random, model: Model) -> Model:
    """Each setting comes or not by itself, so that any two of them meet."""
    if len(model.names) > 1 and one_in(random, 3):
        model = _attacks(random, model)
    if random.randint(0, 4):
        model = random.choice((_attackers, _many_attackers))(random, model)
    for setting in (_abstention, _tiny_weight):
        model = setting(random, model) if one_in(random, 3) else model
    for setting in (_fine_rates, _revenue, _audit_costs):
        model = setting(random, model) if random.randint(0, 4) > 1 else model
    return model if model.is_general else _attackers(random, model)


SETTINGS: dict[str, Callable[[Random, Model], Model]] = {
    "fine-rates": _fine_rates,
    "revenue": _revenue,
    "audit-costs": _audit_costs,
    "attacks": _attacks,
    "attackers": _attackers,
    "all-settings": _all_settings,
    "many-attackers": _many_attackers,
    "abstention": _abstention,
    "tiny-weight": _tiny_weight,
    "odd-rates": _odd_rates,
    "mixed-settings": _mixed_settings,
}
RARE_RESPONSES = ("lone-response", "narrow-response")
GENERAL_KINDS = (*SETTINGS, *RARE_RESPONSES)


def within_reach(scope: Scope) -> Scope:
    """The same scope, with no more targets than the general method solves quickly."""
    return scope._replace(max_targets=max(scope.min_targets, min(scope.max_targets, MOST_TARGETS)))


def general_game(random: Random, scope: Scope, kind: str) -> Model:
    """Each draw is simplest at its low end, so that Hypothesis can shrink it."""
    for _ in range(ATTEMPTS):
        frame = draw_frame(random, scope, fewest=3)
        model, x = crowded(plain_game(random, scope, frame)), random.choice(PLACES) * frame.limit
        if kind in RARE_RESPONSES:
            model = _rare_response(random, model._replace(cost=frame.shape), kind)
            return model._replace(budget=ONE if scope.offices else None)
        if one_in(random, 4):
            model = with_coincidences(random, scope, model)
        if scope.offices:
            model = OFFICES[random.choice(OFFICE_KINDS)](random, model, x)
        if kind == "abstention" or one_in(random, 2):
            model = _barely_tempting(random, model, x)
        model = SETTINGS[kind](random, model)
        if not x or not random.randint(0, 5):
            break
        if priced := _priced(model._replace(cost=frame.shape), x):
            return priced
    return model


def _barely_tempting(random: Random, model: Model, x: mpq) -> Model:
    """With the attacker's utility near 0 at x, it matters whether he may abstain."""
    level = Samples(model._replace(dummy_target=False)).level(x)
    return shifted(model, his=mpq(random.randint(-1, 1) - round(level * 8), 8))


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


def _rare_response(random: Random, model: Model, kind: str) -> Model:
    """She wants one attacker deterred from t1, and another to attack it. Just one x does both.

    At that x a certain audit leaves both with 0. A smaller x deters neither. At a larger one, the
    least p that deters the first deters the second too, whose delta is smaller. If the second is
    tempted a little more, the one x becomes a short interval. A solver in floating point can meet
    a single x only if that is exact in binary.
    """
    limit, width = model.max_punishment, ZERO
    if kind == "lone-response":
        x = limit * random.choice((32, 16, 48, 24, 19, 45, 1, 63)) / 64
    else:
        x, width = limit * random.randint(100, 900) / 1009, limit / 10 ** random.randint(3, 5)
    stakes = 1 + sum(abs(c) * limit**n for n, c in enumerate(model.cost, 1)) // 1
    attackers = []
    for name, delta, B, audited in (
        ("k1", random.randint(3, 6), -3, x),
        ("k2", random.randint(1, 2), 2, x + width),
    ):
        own = Payoffs(mpq(B * stakes + 1), mpq(B * stakes), audited, audited + mpq(delta, 2))
        targets = [{"name": model.names[0], **own._asdict()}]
        attackers.append(Attacker(name, dummy_target=True, targets=targets))
    return model._replace(attackers=tuple(attackers))


def disguised(random: Random, model: Model) -> Model:
    """A general game with the optimum of this plain one, so that it is extreme in the same way."""
    if random.randint(0, 1):  # the attacker's payoffs and his fines, in other units
        rate = random.choice((mpq(2), mpq(1, 2), mpq(1, 8)))
        payoffs = scaled(model, his=rate).payoffs
        return model._replace(payoffs=payoffs, fine_rates=(rate,) * len(payoffs))
    share = random.choice((mpq(1, 2), mpq(1, 4), mpq(1, 64)))
    return model._replace(attackers=(Attacker("k1", share), Attacker("k2", 1 - share)))
