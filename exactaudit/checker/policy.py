"""The whole check of a policy. P1 to P7 name the statements in docs/policy.md."""

from typing import NamedTuple

from gmpy2 import mpq, mpz

from . import limits
from .arithmetic import evaluate
from .errors import RejectedError, expect, require, shown
from .game import ZERO, Game
from .policy_lottery import check_lottery
from .reading import Fields, fields, integer, mapping, not_negative, rational
from .restriction import read_response
from .result import Accepted, accept
from .stated_numbers import check_number
from .values import Value

POLICY_FORMAT = "exactaudit-policy/1"
KEYS = (
    "format game digits margin punishment probabilities attacked guaranteed attacker_margin loss "
    "lottery optimum search"
)
NOT_ESTABLISHED: tuple[str, ...] = (
    "that no strategy with as many places guarantees more",
    "whether more places would approach the optimum",
    "that a stated polynomial is irreducible",
    "that a number with no stated rational is irrational",
)


class Outcome(NamedTuple):
    """What one option gives each player."""

    attacker: mpq
    defender: mpq


def is_policy(document: object) -> bool:
    """Whether it calls itself a policy, in this format or a later one."""
    stated = document.get("format") if isinstance(document, dict) else None
    return isinstance(stated, str) and stated.startswith("exactaudit-policy/")


def check_policy(document: object) -> Game:
    """Raises unless P1 to P7 hold of a parsed policy. Returns the game that it is about."""
    stated = mapping(document, "policy").get("format")
    known = f"this release reads {POLICY_FORMAT!r}; a newer format needs an upgrade"
    expect(stated == POLICY_FORMAT, "format", f"is {shown(stated)}, and {known}")
    policy = fields(document, "policy", KEYS)
    _read_search(policy["search"])

    optimum = _accept_optimum(policy)
    game = optimum.game
    x, p = _check_strategy(policy, optimum)
    check_lottery(game, policy["lottery"], p)
    _check_budget(game, p)
    guaranteed = _check_guarantee(policy, game, x, p)

    V = optimum.strategy.V  # P7
    loss = Value(V.point, lambda at: V.formula(at) - guaranteed)
    check_number(loss, policy["loss"], "loss", "loss")
    return game


def guarantee_in_words(policy: Fields) -> str:
    """What was proved of an accepted policy, so that it cannot pass for an optimum."""
    fixed = " at its punishment" if mapping(policy["optimum"], "optimum").get("restriction") else ""
    return (
        f"a feasible policy that guarantees {policy['guaranteed']} within a margin of "
        f"{policy['margin']}, and loses {mapping(policy['loss'], 'loss')['decimal']} against "
        f"the optimum{fixed}"
    )


def _read_search(value: object) -> None:
    """Only its form is checked."""
    search = fields(value, "search", "complete obstacle")
    expect(isinstance(search["complete"], bool), "search.complete", "must be true or false")
    expect(isinstance(search["obstacle"], str | None), "search.obstacle", "must be text or null")


def _accept_optimum(policy: Fields) -> Accepted:
    """P7: the result is accepted for the policy's own game, and fixes no response."""
    result = mapping(policy["optimum"], "optimum")
    expect("game" not in result, "optimum", "must have no game of its own")
    try:
        optimum = accept({**result, "game": policy["game"]})
    except RejectedError as error:
        raise RejectedError(error.rule, f"optimum, {error.place}", error.cause) from None
    free = optimum.restriction.responses is None
    require(free, "loss", "optimum.restriction", "it fixes the attacker's choice")
    return optimum


def _check_strategy(policy: Fields, optimum: Accepted) -> tuple[mpq, list[mpq]]:
    """P1. Returns x, and each target's p."""
    game, allowed = optimum.game, optimum.restriction
    scale = mpz(10) ** integer(policy["digits"], "digits", 0, limits.MAX_PLACES)
    too_fine = "it has more places than are stated"

    x = rational(policy["punishment"], "punishment")
    in_range = allowed.least <= x <= allowed.most  # 0 and max_punishment, unless x is fixed
    require(
        in_range, "strategy", "punishment", "the game, or the optimum's restriction, forbids it"
    )
    fixed = allowed.least == allowed.most
    require(fixed or scale % x.denominator == 0, "strategy", "punishment", too_fine)

    p = dict.fromkeys(game.names, ZERO)
    for name, value in mapping(policy["probabilities"], "probabilities").items():
        place = f"probabilities[{shown(name)}]"
        expect(name in p, place, "names no target of the game")
        p[name] = rational(value, place)
        require(scale % p[name].denominator == 0, "strategy", place, too_fine)
    return x, list(p.values())


def _check_budget(game: Game, p: list[mpq]) -> None:
    """P5"""
    if game.budget is not None:
        spent = sum(game.effort(target) * chance for target, chance in enumerate(p))
        require(spent <= game.budget, "budget", "probabilities", "the expected effort exceeds it")


def _check_guarantee(policy: Fields, game: Game, x: mpq, p: list[mpq]) -> mpq:
    """P6. Returns the guaranteed utility."""
    limits.cost_at_point(game.cost, x, x)
    cost = evaluate([ZERO, *game.cost], x)
    outcomes: dict[int | None, Outcome] = {None: Outcome(ZERO, -cost)} if game.dummy_target else {}
    for target, chance in enumerate(p):
        U, delta, B, delta_D = game.options[target]
        outcomes[target] = Outcome(U - chance * (x + delta), B + delta_D * chance - cost)

    u = max(outcome.attacker for outcome in outcomes.values())
    M = not_negative(policy["margin"], "margin")
    near = {option: outcome for option, outcome in outcomes.items() if outcome.attacker >= u - M}
    guaranteed = min(outcome.defender for outcome in near.values())
    is_right = rational(policy["guaranteed"], "guaranteed") == guaranteed
    require(is_right, "guarantee", "guaranteed", "the worst option within the margin gives another")

    attacked = read_response(game, policy["attacked"], "attacked")
    is_worst = attacked in near and near[attacked].defender == guaranteed
    require(is_worst, "guarantee", "attacked", "it is not the worst option within the margin")

    gaps = [u - outcome.attacker for outcome in outcomes.values() if outcome.defender < guaranteed]
    stated = policy["attacker_margin"]
    lead = None if stated is None else rational(stated, "attacker_margin")
    cause = "it is not his lead over the options that are worse for the defender"
    require(lead == min(gaps, default=None), "guarantee", "attacker_margin", cause)
    return guaranteed
