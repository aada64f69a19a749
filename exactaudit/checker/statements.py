"""Checks what a result says about its strategy against the strategy of its certificate."""

from collections.abc import Mapping, Sequence

from .errors import RejectedError, expect, require, shown
from .feasibility import Usage
from .game import ONE, Game
from .inequalities import Inequality
from .points import Value
from .reading import Fields, fields, mapping, records
from .stated_numbers import NumberCheck
from .strategy import Strategy
from .witness import Coverage, Duty, Rota, total

CASES = {1: "tight", 0: "boundary", -1: "slack"}  # by the sign of U - u


def check_statements(strategy: Strategy, usage: Usage, result: Fields, check: NumberCheck) -> None:
    """(7.1) to (7.4): what formats 1 and 2 state."""
    check(strategy.x, result["punishment"], "number", "punishment")
    check(strategy.V, result["defender_utility"], "number", "defender_utility")
    check(strategy.u, result["attacker_utility"], "number", "attacker_utility")
    check(usage.idle, result["idle"], "number", "idle")
    _check_probabilities(strategy, mapping(result["probabilities"], "probabilities"), check)
    _check_lemmas(strategy, fields(result["lemmas"], "lemmas", "hypotheses cases"))


def check_office_statements(
    usage: Usage,
    rotas: Sequence[Rota],
    binding: Sequence[Inequality],
    result: Fields,
    check: NumberCheck,
) -> None:
    """(7.4) to (7.6): what formats 2 and 3 state, but not format 1."""
    if usage.unspent is None:
        expect(result["unspent"] is None, "unspent", "must be null, as the game has no budget")
    else:
        check(usage.unspent, result["unspent"], "number", "unspent")
    _check_assignment(usage.coverage, rotas, mapping(result["assignment"], "assignment"), check)
    stated = records(result["bottlenecks"], "bottlenecks", "limit auditors targets")
    true = [_bottleneck(usage.coverage.game, inequality) for inequality in binding]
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
    """(7.3) The hypotheses of the paper's lemmas, and each target's case, are as stated."""
    names, attacked = strategy.game.names, strategy.attacked
    is_certain = attacked in strategy.p and strategy.p[attacked].compare(ONE) == 0
    hypotheses = mapping(stated["hypotheses"], "lemmas.hypotheses")
    flags = all(isinstance(flag, bool) for flag in hypotheses.values())
    expect(flags, "lemmas.hypotheses", "must be true or false")
    true = {"x > 0": strategy.point.high > 0, "p_n < 1": not is_certain}
    check_lemma_cases(hypotheses, true, "lemmas.hypotheses")
    cases = dict(zip(names, [CASES[side] for side in strategy.sides], strict=True))
    if attacked is not None:
        cases[names[attacked]] = "attacked"
    check_lemma_cases(mapping(stated["cases"], "lemmas.cases"), cases, "lemmas.cases")


def check_lemma_cases(stated: Fields, true: Mapping[str, object], place: str) -> None:
    """(7.3) One object of `lemmas` equals the true one, or else the first wrong key is named."""
    if stated != true:
        key = next(k for k in (*true, *stated) if k not in true or stated.get(k) != true[k])
        cause = f"it is {true.get(key, 'no key here')}"
        raise RejectedError("lemma-2", f"{place}[{shown(key)}]", cause)


def _check_assignment(
    coverage: Coverage, rotas: Sequence[Rota], stated: Fields, check: NumberCheck
) -> None:
    """(7.5) An auditor's share of a target is the sum of her duties that hold that target."""
    game = coverage.game
    duties: dict[str, dict[str, list[Duty]]] = {auditor.name: {} for auditor in game.auditors}
    for duty in (duty for rota in rotas for duty in rota):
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
            share = coverage.value(total(held))
            check(share, shares[target_name], "assignment", f"{place}[{shown(target_name)}]")


def _bottleneck(game: Game, inequality: Inequality) -> Fields:
    """(7.6) The entry of `bottlenecks` that a binding inequality must have."""
    limit, alpha, _ = inequality
    holders = {auditor for target in alpha for auditor, _ in game.holders.get(target, ())}
    auditors = sorted(holders) if limit == "auditors" else []
    return {
        "limit": limit,
        "auditors": [game.auditors[auditor].name for auditor in auditors],
        "targets": [game.names[target] for target in alpha],
    }
