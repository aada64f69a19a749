"""What a report says is special about a game: the `traits` of its optimum, and its settings."""

import math
from itertools import combinations

from ...engine.general.curves import response_arcs
from ...model.options import attackers_of
from ...output.blocks import mention
from ...output.layout import MOST_LISTED, listed
from ...results.strategy import response_of
from ...tools.solve.solution import Solution
from . import traits
from .traits import NEAR, Subject, short_number
from .variations import ZERO

# Offices.


def overlaps(game: Subject) -> str | None:
    model = game.model
    if not model.is_general and game.samples.overlap_binds(game.x):
        return "schedules overlap, so the auditors cover less together than their loads add up to"
    schedules = [own for each in model.auditors for own in each.schedules]
    for one, other in combinations(map(set, schedules), 2):
        if one != other and (shared := one & other):
            return f"schedules overlap at {mention(model.names[min(shared)])}"
    return None


def effortless_audit(game: Subject) -> str | None:
    model = game.model
    if model.budget is None or 0 not in model.efforts:
        return None
    return f"an audit of {mention(model.names[model.efforts.index(ZERO)])} takes an effort of 0"


def unauditable_target(game: Subject) -> str | None:
    names = [mention(game.model.names[target]) for target in game.model.unauditable()]
    return f"{listed(names, most=MOST_LISTED)} cannot be audited" if names else None


# General games.


def tiny_weight(game: Subject) -> str | None:
    attackers = attackers_of(game.model)
    least = min(attackers, key=lambda each: each.weight or math.inf)
    if not 0 < least.weight <= NEAR:
        return None
    return f"{mention(least.name)} has a tiny weight, of {short_number(least.weight)}"


def weightless_attacker(game: Subject) -> str | None:
    names = [each.name for each in game.model.attackers if not each.weight]
    return f"{mention(names[0])} has a weight of 0" if names else None


def unused_attacks(game: Subject) -> str | None:
    for attacker in attackers_of(game.model):
        if attacker.attacks > max(1, made := len(game.solution.responses[attacker.name])):
            return f"{mention(attacker.name)} makes {made} of his {attacker.attacks} attacks"
    return None


def lone_response(game: Subject) -> str | None:
    arcs = response_arcs(game.model, response_of(game.solution)) if game.limit else []
    if len(arcs) == 1 and arcs[0].is_point:
        return "the optimal response is possible at one x only"
    return None


def idle_auditors(game: Subject) -> str | None:
    solution = game.solution
    if game.model.is_office or not solution.idle or 1 in solution.probabilities.values():
        return None
    return "auditors stay idle, though no target is audited with certainty"


def odd_rates(game: Subject) -> str | None:
    if 0 in game.model.fine_rates:
        return "a fine rate is 0"
    return "a revenue is negative" if min(game.model.revenues, default=0) < 0 else None


OF_ANY_GAME = (
    overlaps,
    effortless_audit,
    unauditable_target,
    traits.at_an_end,
    traits.near_an_end,
    traits.tiny_probability,
    traits.tiny_payoffs,
    traits.huge_payoffs,
    traits.shifted_payoffs,
)
OF_A_GENERAL_GAME = (
    lone_response,
    idle_auditors,
    odd_rates,
    tiny_weight,
    weightless_attacker,
    unused_attacks,
)
OF_A_BASIC_GAME = (
    traits.two_peaks,
    traits.two_peaks_in_a_subproblem,
    traits.narrow_peak,
    traits.close_rival,
    traits.near_miss,
    traits.middle_winner,
    traits.at_one_point,
    traits.unaudited_winner,
    traits.at_a_kink,
    traits.near_a_breakpoint,
    traits.least_tempting_wins,
    traits.coincidences,
    traits.negative_utility,
    traits.mixed_scales,
)


def special_about(solution: Solution) -> list[str]:
    game = Subject(solution)
    own = OF_A_GENERAL_GAME if game.model.is_general else OF_A_BASIC_GAME
    return [found for trait in (*own, *OF_ANY_GAME) if (found := trait(game))]
