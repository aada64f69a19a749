"""Which responses the defender should bring about at given bars, when audits are scarce.

If audits were free, she would let each attacker take the targets at which an attack gains her the
most over deterring it. If that breaks a limit, the limit gets a price for each unit, as in a
Lagrangian relaxation. Newton's method finds the price at which she just keeps within the limit.
"""

from collections.abc import Iterator
from heapq import nlargest, nsmallest

from gmpy2 import mpq

from ...curve.inequalities import Inequality
from ...model.options import Response
from .levels import AuditPlan, Bars, Levels, audited, load

PRICES = 8  # the most steps of Newton's method
CORE, PACKINGS = 30, 100  # the attackers in the knapsack problem, and the partial solutions kept


def promising_responses(levels: Levels, bars: Bars) -> Iterator[Response]:
    game = levels.game
    free = over = _wish(levels, bars, {})
    if (limit := game.limits.violated(audited(free.units))) is None:
        yield free.response
        return

    def at(price: mpq) -> AuditPlan:
        return _wish(levels, bars, {t: int(price * alpha) for t, alpha in limit.terms()})

    room = limit.beta * game.scale
    stakes = (abs(each.B) + abs(each.gain) for own in levels.options for each in own.values())
    price = 2 * sum(stakes) * game.scale / min(limit.weights, default=mpq(1))  # above any worth
    thrifty = under = at(price)
    if load(limit, under.units) > room:
        yield from dict.fromkeys([under.response, over.response])
        return
    for _ in range(PRICES):
        saved = load(limit, over.units) - load(limit, under.units)
        between = at(price := max(over.worth - under.worth, 0) / saved)
        if between in (over, under):
            break
        over, under = (between, under) if load(limit, between.units) > room else (over, between)
    found = [under.response, over.response]
    if len(bars) > 1 and game.shares_no_target:
        found.append(_packed(levels, limit, price, under, (free, thrifty)))
    yield from dict.fromkeys(found)


def _wish(levels: Levels, bars: Bars, prices: dict[int, int]) -> AuditPlan:
    """Her best response and audits if a unit of p had these prices, and there were no limits.

    Each attacker is considered alone, so this only suggests a response. It may not be feasible.
    """
    game, scale = levels.game, levels.game.scale
    game.count_passes(2)
    units, response = [0] * len(game.costs), []
    for attacker, own, bar in zip(game.attackers, levels.options, bars, strict=True):
        abstains = attacker.may_abstain and bar < 0
        low, high = (-game.lead, game.lead) if abstains else (bar, bar + game.lead)
        ranked, wanted = [], {}
        for target, U, loss, B, gain in own.values():
            if U > low:
                need = wanted[target] = -((low - U) // loss) if loss else scale + 1
                if U >= high:
                    cost, most = game.costs[target] + prices.get(target, 0), game.most[target]
                    p = min((U - high) // loss if loss else scale, most) if gain > cost else 0
                    advantage = B + (gain - cost) * p + cost * need
                    ranked.append((need > most, advantage, target, p))  # the undeterrable first
        taken = nlargest(attacker.attacks, ranked)
        taken = [each for each in taken if not abstains or each[:2] > (False, 0)]
        wanted |= {target: p for _, _, target, p in taken}
        for target, p in wanted.items():
            if p > units[target]:
                units[target] = min(p, game.most[target])
        response.append(tuple(sorted(target for _, _, target, _ in taken)))
    worth = -sum(map(int.__mul__, units, game.costs))
    for own, targets in zip(levels.options, response, strict=True):
        worth += sum(own[t].B + own[t].gain * units[t] for t in targets)
    return AuditPlan(worth, units, tuple(response))


def _packed(
    levels: Levels, limit: Inequality, price: mpq, base: AuditPlan, others: tuple[AuditPlan, ...]
) -> Response:
    """Use the room that the base plan leaves, by taking some attackers' parts from other plans.

    As the attackers share no target, this is a knapsack problem. Its best solutions differ from
    the base only where a change loses little at the limit's price, so only those are tried.
    """
    game, alphas = levels.game, dict(limit.terms())

    def part(plan: AuditPlan, k: int) -> tuple[mpq, int]:
        own, p = levels.options[k], plan.units
        gains = sum(own[t].B + own[t].gain * p[t] for t in plan.response[k])
        used = sum((alphas[t] * p[t] for t in own if t in alphas), mpq(0))
        return used, gains - sum(game.costs[t] * p[t] for t in own)

    changes = {}
    for other in others:
        for k, targets in enumerate(other.response):
            if targets != base.response[k]:
                (used, worth), (used_before, worth_before) = part(other, k), part(base, k)
                changes[k] = used - used_before, worth - worth_before, targets
    room = limit.beta * game.scale - load(limit, base.units)
    packings: list[tuple[mpq, int, tuple[int, ...]]] = [(mpq(0), 0, ())]
    best = packings[0]
    for k in nsmallest(CORE, changes, key=lambda k: price * changes[k][0] - changes[k][1]):
        more, gain, _ = changes[k]
        added = [(used + more, worth + gain, (*changed, k)) for used, worth, changed in packings]
        best = max([best, *(each for each in added if each[0] <= room)], key=lambda each: each[1])
        packings = nsmallest(PACKINGS, packings + added, key=lambda e: price * e[0] - e[1])
    game.count_passes(2 + min(CORE, len(changes)) * PACKINGS * 2 // game.work_of_a_pass)
    return tuple(changes[k][2] if k in best[2] else own for k, own in enumerate(base.response))
