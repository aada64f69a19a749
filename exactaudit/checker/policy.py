"""The whole check of a policy. P1 to P7 name the statements in docs/methods/policy-method.md.

The policy of a general game is checked in the same way, but for its guarantee (G7.2).
"""

from collections.abc import Mapping, Sequence
from functools import partial
from operator import gt
from typing import NamedTuple

from gmpy2 import mpq, mpz

from . import limits
from .arithmetic import evaluate
from .errors import MalformedError, RejectedError, expect, require, shown
from .game import ONE, ZERO, Attacker, Game
from .play import Linear, combined, her_costs, her_gain, his_utility, read_all_responses
from .points import Value
from .reading import (
    Fields,
    distinct_indices,
    fields,
    integer,
    mapping,
    not_negative,
    rational,
    records,
    sequence,
)
from .result import FORMAT_3, Accepted, AcceptedPlay, accept
from .stated_numbers import check_number
from .strategy import read_response
from .subsets import best_subset
from .verdict import rounding_note

POLICY_FORMAT = "exactaudit-policy/1"
POLICY_FORMAT_2 = "exactaudit-policy/2"
KEYS = (
    "format game digits margin punishment probabilities guaranteed attacker_margin loss lottery "
    "optimum search"
)
NOT_ESTABLISHED: tuple[str, ...] = (
    "that no strategy with as many places guarantees more",
    "whether more places would approach the optimum",
    "that a stated polynomial is irreducible",
    "that a number with no stated rational is irrational",
)


class Outcome(NamedTuple):
    """What one option, or one response, gives each player."""

    attacker: mpq
    defender: mpq


def is_policy(document: object) -> bool:
    """Whether it calls itself a policy, in this format or a later one."""
    stated = document.get("format") if isinstance(document, dict) else None
    return isinstance(stated, str) and stated.startswith("exactaudit-policy/")


def check_policy(document: object) -> Game:
    """Raises unless P1 to P7 hold of a parsed policy. Returns the game that it is about."""
    stated = mapping(document, "policy").get("format")
    formats = POLICY_FORMAT, POLICY_FORMAT_2
    known = f"this release reads {formats[0]!r} and {formats[1]!r}; a newer format needs an upgrade"
    expect(stated in formats, "format", f"is {shown(stated)}, and {known}")
    is_general = stated == POLICY_FORMAT_2
    policy = fields(document, "policy", f"{KEYS} {'responses' if is_general else 'attacked'}")
    _read_search(policy["search"])

    optimum = _accept_optimum(policy)
    in_step = is_general == isinstance(optimum, AcceptedPlay)
    expect(in_step, "optimum.format", f"must be {FORMAT_3} or later just in {POLICY_FORMAT_2}")
    game = optimum.game
    x, p = _check_strategy(policy, optimum)
    check_lottery(game, policy["lottery"], p)
    _check_budget(game, p)
    loss: Value
    if isinstance(optimum, AcceptedPlay):
        guaranteed, play = _check_general_guarantee(policy, game, x, p), optimum.play
        loss = play.value_of(combined([([ONE], play.utility), ([-ONE], {None: [guaranteed]})]))
    else:
        guaranteed, V = _check_guarantee(policy, game, x, p), optimum.strategy.V
        loss = Value(V.point, lambda at: V.formula(at) - guaranteed)
    check_number(loss, policy["loss"], "loss", "loss")  # P7
    return game


def guarantee_in_words(policy: Fields) -> str:
    """What was proved of an accepted policy, so that it cannot pass for an optimum."""
    fixed = " at its punishment" if mapping(policy["optimum"], "optimum").get("restriction") else ""
    loss = mapping(policy["loss"], "loss")
    return (
        f"a feasible policy that guarantees {policy['guaranteed']} within a margin of "
        f"{policy['margin']}, and loses {loss['decimal']}{rounding_note(loss)} against "
        f"the optimum{fixed}"
    )


def _read_search(value: object) -> None:
    """Check the form of `search`. What it claims is not established."""
    search = fields(value, "search", "complete obstacle")
    expect(isinstance(search["complete"], bool), "search.complete", "must be true or false")
    expect(isinstance(search["obstacle"], str | None), "search.obstacle", "must be text or null")


def _accept_optimum(policy: Fields) -> Accepted | AcceptedPlay:
    """P7: the result is accepted for the policy's own game, and fixes no response."""
    result = mapping(policy["optimum"], "optimum")
    expect("game" not in result, "optimum", "must have no game of its own")
    try:
        optimum = accept({**result, "game": policy["game"]})
    except RejectedError as error:
        raise RejectedError(error.rule, f"optimum, {error.place}", error.cause) from None
    free = not optimum.restriction.responses
    require(free, "loss", "optimum.restriction", "it fixes the attacker's choice")
    return optimum


def _check_strategy(policy: Fields, optimum: Accepted | AcceptedPlay) -> tuple[mpq, list[mpq]]:
    """P1: x is allowed, and no number has too many places. Returns x, and each target's p."""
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
    """P5: the expected effort is within the budget."""
    if game.budget is not None:
        spent = sum(game.effort(target) * chance for target, chance in enumerate(p))
        require(spent <= game.budget, "budget", "probabilities", "the expected effort exceeds it")


def _check_guarantee(policy: Fields, game: Game, x: mpq, p: list[mpq]) -> mpq:
    """P6: the guarantee is her worst utility among his options within the margin. Returns it."""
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
    _check_attacker_margin(policy, gaps)
    return guaranteed


def _check_attacker_margin(policy: Fields, gaps: list[mpq]) -> None:
    """P6: `attacker_margin` is the least that he must give up to push her below the guarantee."""
    stated = policy["attacker_margin"]
    lead = None if stated is None else rational(stated, "attacker_margin")
    cause = "it is not his lead over the options that are worse for the defender"
    require(lead == min(gaps, default=None), "guarantee", "attacker_margin", cause)


def _check_general_guarantee(policy: Fields, game: Game, x: mpq, p: list[mpq]) -> mpq:
    """(G7.1), (G7.2) The guarantee adds up each attacker's worst response within the margin."""
    limits.cost_at_point(game.cost, x, x)
    M = not_negative(policy["margin"], "margin")
    guaranteed, gaps = _value_of(her_costs(game), x, p), []
    responses = read_all_responses(game, policy["responses"])
    work = limits.Tally("the search for worse responses")
    for attacker, response in zip(game.attackers, responses, strict=True):
        his = {t: _value_of(his_utility(game, attacker, t), x, p) for t in attacker.options}
        hers = {t: _value_of(her_gain(game, attacker, t), x, p) * attacker.weight for t in his}
        sizes, utilities = _sizes(attacker), list(his.values())
        ranked = sorted(utilities, reverse=True)[: sizes[-1]]
        u = sum((v for rank, v in enumerate(ranked) if rank < sizes[0] or v > 0), ZERO)
        worth = sum((hers[t] for t in response), ZERO)
        worse = best_subset(utilities, list(hers.values()), sizes, partial(gt, worth), work)
        gap = [] if worse is None else [u - sum(utilities[index] for index in worse)]
        is_worst = sum(his[t] for t in response) >= u - M and all(each > M for each in gap)
        place = f"responses[{shown(attacker.name)}]"
        require(is_worst, "guarantee", place, "it is not his worst response within the margin")
        guaranteed += worth
        gaps += gap
    is_right = rational(policy["guaranteed"], "guaranteed") == guaranteed
    require(
        is_right, "guarantee", "guaranteed", "the worst responses within the margin give another"
    )
    _check_attacker_margin(policy, gaps)
    return guaranteed


def _sizes(attacker: Attacker) -> range:
    """(G1.2) How many targets a response of his may have."""
    most = min(attacker.attacks, len(attacker.options))
    return range(0 if attacker.may_abstain else most, most + 1)


def _value_of(linear: Linear, x: mpq, p: list[mpq]) -> mpq:
    terms = (evaluate(f, x) * (ONE if t is None else p[t]) for t, f in linear.items())
    return sum(terms, ZERO)


Audits = dict[str, list[int]]  # the targets of each auditor


def check_lottery(game: Game, value: object, p: Sequence[mpq]) -> None:
    """Raises unless the lottery can be played, and audits each target with just its p."""
    entries = records(value, "lottery", "probability audits", "schedules")
    chances = _check_distribution(game, entries)
    target_of = {name: target for target, name in enumerate(game.names)}
    auditor_of = {auditor.name: index for index, auditor in enumerate(game.auditors)}

    marginals = [ZERO] * len(p)
    for position, (entry, chance) in enumerate(zip(entries, chances, strict=True)):
        place = f"lottery[{position}]"
        audits = _read_audits(entry["audits"], f"{place}.audits", target_of)
        schedules = mapping(entry.get("schedules", {}), f"{place}.schedules")
        named = schedules.keys() <= audits.keys() and (game.auditors or not schedules)
        expect(named, f"{place}.schedules", "must name only auditors of the game and the entry")

        audited = [target for targets in audits.values() for target in targets]  # P3
        require(len(set(audited)) == len(audited), "assignment", place, "a target stands twice")
        if game.auditors:
            _check_auditors(game, auditor_of, audits, schedules, place)
        else:
            _check_resources(game, audits, place)
        for target in audited:
            marginals[target] += chance

    for target, marginal in enumerate(marginals):  # P4
        cause = "the lottery audits it with another probability than the stated one"
        require(marginal == p[target], "marginals", game.label(target), cause)


def _check_distribution(game: Game, entries: Sequence[Fields]) -> list[mpq]:
    """P2: the lottery is short, and is a distribution. Returns each entry's probability."""
    short = len(entries) <= len(game.names) + 1
    require(short, "lottery", "lottery", "it has more than n + 1 entries for n targets")
    chances = [rational(entry["probability"], "lottery.probability") for entry in entries]
    limits.lottery(chances, len(game.names))
    require(all(chance > 0 for chance in chances), "lottery", "probability", "one is not positive")
    require(sum(chances) == 1, "lottery", "probability", "they do not sum to 1")
    return chances


def _read_audits(value: object, place: str, target_of: Mapping[str, int]) -> Audits:
    audits: Audits = {}
    for auditor, names in mapping(value, place).items():
        audits[auditor] = []
        for name in sequence(names, place):
            if not isinstance(name, str) or name not in target_of:
                raise MalformedError(place, f"{shown(name)} names no target of the game")
            audits[auditor].append(target_of[name])
    return audits


def _check_resources(game: Game, audits: Audits, place: str) -> None:
    """P3, without auditors: each resource audits one target, and there are enough of them."""
    single = all(len(targets) <= 1 for targets in audits.values())
    require(single, "assignment", place, "one auditor has several targets")
    enough = game.resources is None or len(audits) <= game.resources
    require(enough, "assignment", place, "it has more auditors than there are resources")


def _check_auditors(
    game: Game, auditor_of: Mapping[str, int], audits: Audits, schedules: Fields, place: str
) -> None:
    """P3, with auditors: each can do all her audits of this entry in one round."""
    for name, targets in audits.items():
        if name not in auditor_of:
            raise MalformedError(place, f"{shown(name)} names no auditor of the game")
        index = auditor_of[name]
        auditor = game.auditors[index]
        # For each of her targets, those of her schedules that hold it.
        holding = [{s for who, s in game.holders.get(t, ()) if who == index} for t in targets]
        if name in schedules:
            taken = distinct_indices(schedules[name], f"{place}.schedules", len(auditor.schedules))
            held = all(not own.isdisjoint(taken) for own in holding)
            possible = len(taken) <= auditor.copies and held
        elif len(targets) <= auditor.copies:
            possible = all(holding)
        else:
            possible = bool(set.intersection(*holding))
        if not possible:
            raise RejectedError(
                "assignment", place, f"{shown(name)} cannot do these audits at once"
            )
