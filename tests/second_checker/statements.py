"""Section 7: what the result states is true."""

from math import gcd

from .arithmetic import IDENTITY, function, shown_monotone, total
from .reading import ONE, ZERO, indices, keys, mapping, need, pair, polynomial, rational


def check_number(strategy, stated, quantity):
    """(7.1)"""
    certificate, x = strategy.certificate, strategy.x
    keys(stated, "decimal interval rational minimal_polynomial")
    low, high = map(rational, pair(stated["interval"]))
    need(x.sign(quantity - low) >= 0 >= x.sign(quantity - high), "(7.1a)")

    decimal = rational(stated["decimal"])
    unit = ONE / 10 ** len(stated["decimal"].partition(".")[2])
    need("/" not in stated["decimal"] and high - low <= unit, "(7.1b) unit")
    sides = x.sign(quantity - decimal + unit / 2), x.sign(-quantity + decimal + unit / 2)
    is_even = (decimal / unit).p % 2 == 0
    need(min(sides) > 0 or (min(sides) == 0 and is_even), "(7.1b) rounding")

    is_given = stated["rational"] is not None
    if is_given:
        need(x.sign(quantity - rational(stated["rational"])) == 0, "(7.1c) rational")
    else:
        need(low < high and not (certificate.version == 1 and x.is_rational), "(7.1c) missing")

    if stated["minimal_polynomial"] is not None:
        f = polynomial(stated["minimal_polynomial"])
        need(gcd(*(int(c.p) for c in f)) == 1 and f[-1] > 0, "(7.1d) primitive")
        need((len(f) == 2) == is_given and x.is_root(f, quantity), "(7.1d) root")
        places = certificate.bits + int(max(low.q, high.q)).bit_length()
        need(shown_monotone(f, low, high, places), "(7.1d) monotone")


def check_numbers(strategy, stated, quantities):
    need(set(mapping(stated)) == set(quantities), "(7.2), (7.5) names")
    for name, quantity in quantities.items():
        check_number(strategy, stated[name], quantity)


def check_statements(strategy, result):
    check_number(strategy, result["attacker_utility"], strategy.u)
    check_lemmas(strategy, keys(result["lemmas"], "cases hypotheses"))
    check_shared_statements(strategy, result)


def check_shared_statements(strategy, result):
    """Those that format 3 makes too."""
    game, x = strategy.game, strategy.x
    check_number(strategy, result["punishment"], IDENTITY)
    check_number(strategy, result["defender_utility"], strategy.V)
    audited = {name: p for name, p in zip(game.names, strategy.p, strict=True) if x.sign(p) > 0}
    check_numbers(strategy, result["probabilities"], audited)
    check_number(strategy, result["idle"], idle(strategy))
    if strategy.certificate.version == 1:
        return
    if game.budget is None:
        need(result["unspent"] is None, "(7.4) unspent")
    else:
        check_number(strategy, result["unspent"], -strategy.spent + game.budget)
    check_assignment(strategy, mapping(result["assignment"]))
    check_bottlenecks(strategy, result["bottlenecks"])


def check_lemmas(strategy, lemmas):
    """(7.3)"""
    game, attacked = strategy.game, strategy.attacked
    words = {1: "tight", 0: "boundary", -1: "slack"}
    cases = {
        name: "attacked" if t == attacked else words[strategy.lead(game.targets[t])]
        for t, name in enumerate(game.names)
    }
    need(lemmas["cases"] == cases, "(7.3) cases")
    hypotheses = {
        "x > 0": strategy.x.sign(IDENTITY) > 0,
        "p_n < 1": attacked is None or strategy.x.sign(strategy.p[attacked] - 1) < 0,
    }
    need(lemmas["hypotheses"] == hypotheses, "(7.3) hypotheses")
    need(all(isinstance(value, bool) for value in lemmas["hypotheses"].values()), "(7.3) truth")


def idle(strategy):
    """(7.4)"""
    game = strategy.game
    if game.k is not None:
        return -total(strategy.p) + game.k
    if game.auditors:
        busy = total(duty.amount * len(duty.audits) for duty in strategy.duties)
        return -busy + sum(auditor.count for auditor in game.auditors)
    return function(ZERO)


def check_assignment(strategy, stated):
    """(7.5)"""
    game = strategy.game
    shares = {name: {} for name in game.auditor_names}
    for duty in strategy.duties:
        for auditor, targets in duty.audits:
            hers = shares[game.auditor_names[auditor]]
            for t in targets:
                hers[game.names[t]] = duty.amount + hers.get(game.names[t], ZERO)
    need(set(stated) <= set(shares), "(7.5) auditors")
    for name, hers in shares.items():
        check_numbers(strategy, stated.get(name, {}), hers)


def check_bottlenecks(strategy, stated):
    """(7.6)"""
    game, floors = strategy.game, strategy.certificate.floors
    expected = []
    for i in indices(strategy.certificate.parts["binding"], floors):
        floor = floors[i]
        need(floor.limit in ("resources", "budget", "auditors"), "(7.6) limit")
        used = total(strategy.p[t] * weight for t, weight in floor.alpha.items())
        need(strategy.x.sign(used - floor.beta) == 0, "(7.6) equality")
        auditors = [
            name
            for name, auditor in zip(game.auditor_names, game.auditors, strict=True)
            if floor.limit == "auditors" and set(floor.alpha) & set().union(*auditor.schedules)
        ]
        targets = [game.names[t] for t in floor.alpha]
        expected.append({"limit": floor.limit, "auditors": auditors, "targets": targets})
    need(stated == expected, "(7.6) bottlenecks")
