"""What the result says about the strategy, held against the strategy itself."""

from collections.abc import Mapping

from .certificate import Certificate2
from .errors import RejectedError, expect, require, shown
from .feasibility import Usage
from .floors import Floor
from .game import ONE
from .reading import Fields, fields, mapping, records
from .stated_numbers import NumberCheck
from .strategy import Strategy
from .values import Value
from .witness import total
from .witness_reading import Duty

CASES = {1: "tight", 0: "boundary", -1: "slack"}  # by the sign of U - u


def check_statements(strategy: Strategy, usage: Usage, result: Fields, check: NumberCheck) -> None:
    """(7.1) to (7.4): what both formats state."""
    check(strategy.x, result["punishment"], "number", "punishment")
    check(strategy.V, result["defender_utility"], "number", "defender_utility")
    check(strategy.u, result["attacker_utility"], "number", "attacker_utility")
    check(usage.idle, result["idle"], "number", "idle")
    _check_probabilities(strategy, mapping(result["probabilities"], "probabilities"), check)
    _check_lemmas(strategy, fields(result["lemmas"], "lemmas", "hypotheses cases"))


def check_statements_2(
    certificate: Certificate2, usage: Usage, result: Fields, check: NumberCheck
) -> None:
    """(7.4) to (7.6): what only format 2 states."""
    if usage.unspent is None:
        expect(result["unspent"] is None, "unspent", "must be null, as the game has no budget")
    else:
        check(usage.unspent, result["unspent"], "number", "unspent")
    _check_assignment(certificate, usage, mapping(result["assignment"], "assignment"), check)
    stated = records(result["bottlenecks"], "bottlenecks", "limit auditors targets")
    true = [_bottleneck(floor) for floor in certificate.binding]
    require(stated == true, "bottleneck", "bottlenecks", "they are not those of the certificate")


def _check_probabilities(strategy: Strategy, stated: Fields, check: NumberCheck) -> None:
    """(7.2) Just the targets with p > 0 are listed, each with its p."""
    audited = {strategy.game.names[target]: p for target, p in strategy.p.items()}
    if needless := stated.keys() - audited.keys():
        place = f"probabilities[{min(map(shown, needless))}]"
        raise RejectedError("lemma-1", place, "the target is audited without need")
    accepted: dict[Value, object] = {}  # equal targets share a value, and mostly its statement
    for name, p in audited.items():
        place = f"probabilities[{shown(name)}]"
        require(name in stated, "best-response", place, "the target needs audits and has none")
        if p not in accepted or accepted[p] != stated[name]:
            check(p, stated[name], "lemma-1", place)
            accepted[p] = stated[name]


def _check_lemmas(strategy: Strategy, stated: Fields) -> None:
    """(7.3)"""
    names, attacked = strategy.game.names, strategy.attacked
    is_certain = attacked in strategy.p and strategy.p[attacked].compare(ONE) == 0
    hypotheses = mapping(stated["hypotheses"], "lemmas.hypotheses")
    flags = all(isinstance(flag, bool) for flag in hypotheses.values())
    expect(flags, "lemmas.hypotheses", "must be true or false")
    true = {"x > 0": strategy.point.high > 0, "p_n < 1": not is_certain}
    _check_same(hypotheses, true, "lemmas.hypotheses")
    cases = dict(zip(names, [CASES[side] for side in strategy.sides], strict=True))
    if attacked is not None:
        cases[names[attacked]] = "attacked"
    _check_same(mapping(stated["cases"], "lemmas.cases"), cases, "lemmas.cases")


def _check_same(stated: Fields, true: Mapping[str, object], place: str) -> None:
    if stated != true:
        key = next(k for k in (*true, *stated) if k not in true or stated.get(k) != true[k])
        cause = f"it is {true.get(key, 'no key here')}"
        raise RejectedError("lemma-2", f"{place}[{shown(key)}]", cause)


def _check_assignment(
    certificate: Certificate2, usage: Usage, stated: Fields, check: NumberCheck
) -> None:
    """(7.5) Each pair of an auditor and a target that stands in a duty has the sum of those."""
    game = certificate.game
    duties: dict[str, dict[str, list[Duty]]] = {auditor.name: {} for auditor in game.auditors}
    for duty in (duty for rota in certificate.rotas for duty in rota):
        for auditor, targets in duty.audits:
            for target in targets:
                duties[game.auditors[auditor].name].setdefault(game.names[target], []).append(duty)
    if unknown := stated.keys() - duties.keys():
        place = f"assignment[{min(map(shown, unknown))}]"
        raise RejectedError("assignment", place, "the game has no such auditor")
    for name, own in duties.items():
        place = f"assignment[{shown(name)}]"
        shares = mapping(stated.get(name, {}), place)
        require(shares.keys() == own.keys(), "assignment", place, "her duties have other targets")
        for target_name, held in own.items():
            share = usage.forms.value(total(held))
            check(share, shares[target_name], "assignment", f"{place}[{shown(target_name)}]")


def _bottleneck(floor: Floor) -> Fields:
    """(7.6)"""
    game, (limit, alpha, _) = floor.game, floor.inequality
    holders = {auditor for target in alpha for auditor, _ in game.holders.get(target, ())}
    auditors = sorted(holders) if limit == "auditors" else []
    return {
        "limit": limit,
        "auditors": [game.auditors[auditor].name for auditor in auditors],
        "targets": [game.names[target] for target in alpha],
    }
