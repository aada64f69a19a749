"""The verdict (1.1), and section 9: nothing is better."""

from .certificate import Certificate
from .floors import certainty, resources
from .play import GeneralCertificate, Play
from .points import identity
from .reading import ONE, Refused, index, items, keys, mapping, need
from .statements import check_statements
from .steps import Step
from .strategy import Strategy
from .tree import check_tree


def verdict(result):
    """The word "accepted", or the statement of the page that the parsed JSON breaks."""
    try:
        if mapping(result).get("format") in ("exactaudit-result/3", "exactaudit-result/4"):
            check_tree(Play(GeneralCertificate(result), result))
            return "accepted"
        strategy = Strategy(Certificate(result), result["attacked"])
        check_statements(strategy, result)
        check_cover(strategy)
        check_no_fine(strategy)
    except Refused as refusal:
        return str(refusal)
    return "accepted"


def rivals(strategy):
    """The targets, and None for abstention, with which the claim is compared."""
    if "attacked" in strategy.certificate.restriction:
        return [strategy.attacked]
    targets = list(range(len(strategy.game.targets)))
    return [*targets, None] if strategy.game.dummy else targets


def check_cover(strategy):
    """(9.1) and (9.2)"""
    certificate = strategy.certificate
    reached, covered = {}, set()
    for entry in items(certificate.parts["steps"]):
        step = Step(strategy, entry)
        for option in step.options:
            need(reached.get(option, str(certificate.X0)) == identity(step.a), "(9.1) chain")
            reached[option] = identity(step.b)
            if step.rule != "unreachable" and step.b.low == step.b.high == certificate.X1:
                covered.add(option)
    last = certificate.floor(certificate.parts["last_floor"]).exact.w(certificate.X1)
    for option in map(strategy.game.option, rivals(strategy)):
        need(option in covered or option.U < last, "(9.2)")


def check_no_fine(strategy):
    """(9.3)"""
    certificate, game = strategy.certificate, strategy.game
    listed = {}
    if certificate.version == 1:
        everyone = range(len(game.targets))
        listed = dict.fromkeys(everyone, resources(game, everyone))
    for entry in items(certificate.parts.get("no_fine", [])):
        floor = certificate.floor(keys(entry, "floor targets")["floor"])
        for t in items(entry["targets"]):
            need(index(t, game.targets) not in listed, "(9.3) a target stands twice")
            listed[t] = floor
    if certificate.X0 > 0 or (game.dummy and game.L < 0):
        return
    for t in rivals(strategy):
        option = game.option(t)
        if option.delta > 0 or option.U != game.L:
            continue
        floor = listed[t] if t in listed else certainty(game, t)
        r = floor.beta
        for member, weight in floor.alpha.items():
            U, delta, _, _ = game.targets[member]
            if U > game.L:
                r -= weight * (U - game.L) / delta
        if r >= 0:
            need(t in floor.alpha, "(9.3) no member")
            best = option.B + option.delta_D * min(ONE, r / floor.alpha[t])
            need(strategy.x.sign(strategy.V - best) >= 0, "(9.3)")
