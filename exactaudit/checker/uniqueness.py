"""Whether an accepted optimum is the only one.

Each function `why_...` returns the reason that establishes its fact, or None if it finds none.
"""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from functools import partial

from gmpy2 import lcm, mpq

from .arithmetic import Interval, evaluate
from .cells import PunishmentCell
from .certificate import Certificate2
from .errors import TooLargeError
from .feasibility import Usage, remainder
from .game import ONE, ZERO, Game
from .inequalities import Inequality, InequalityReader, certainty
from .leaves import ExactLeaf
from .play import Linear
from .points import Point
from .result import Accepted, AcceptedPlay

QUICK_UNIONS = 4096  # without `thorough`, no more joint schedules than this are listed
QUICK_UNKNOWNS = 100  # without `thorough`, no larger system of equations is solved


def why_only_optimum(accepted: Accepted | AcceptedPlay) -> str | None:
    if isinstance(accepted, Accepted):
        is_only = _has_no_tie(accepted) and _has_no_twin(accepted) and _is_strict(accepted)
    else:
        is_only = all(_ties_only_with_claim(accepted, leaf) for leaf in accepted.leaves)
        is_only = is_only and _is_its_own_image(accepted)
    return "every other bound is strictly lower" if is_only else None


def why_only_coverage(accepted: Accepted | AcceptedPlay, thorough: bool) -> str | None:
    """Why no other coverage is optimal at the claimed x with the claimed responses."""
    if isinstance(accepted, Accepted):
        is_only = _has_none_spare(accepted, thorough)
        return "each audit is needed, and none can be added" if is_only else None
    is_only = _is_determined(accepted, thorough)
    return "the conditions that bind have no other solution" if is_only else None


def _has_no_tie(accepted: Accepted) -> bool:
    """(F3.1 a, b) The bounds meet V only at the claim."""
    claim, rivals = accepted.strategy, accepted.restriction.responses
    for point, option in accepted.decisions.ties:
        is_rival = rivals is None or option == claim.option
        is_claim = point is claim.point and option == claim.option
        if is_rival and not is_claim and not point.is_pole(option.delta):
            return False
    return all(t == claim.attacked and not claim.point.high for t in accepted.tied_without_fine)


def _has_no_twin(accepted: Accepted) -> bool:
    """(F3.1 c) No other target has the attacked one's payoffs, which would make it optimal too."""
    game, claim = accepted.game, accepted.strategy
    alike: list[int | None] = [
        t for t, U in enumerate(game.attacker_unaudited) if U == claim.option.U
    ]
    alike += [None] * game.dummy_target
    allowed = filter(accepted.restriction.allows, alike)
    return [t for t in allowed if game.options[t] == claim.option] == [claim.attacked]


def _is_strict(accepted: Accepted) -> bool:
    """(F3.1 d) On a step whose bound equals V at its start, the bound is below V at its end."""
    decisions, options = accepted.decisions, accepted.game.options
    starts = {point for point, _ in decisions.ties}
    for step in decisions.certificate.steps:
        if step.a not in starts or step.a is step.b or step.rule in ("unreachable", "below"):
            continue
        for option in {options[target] for target in step.targets}:
            may_stay = (step.a, option) in decisions.ties and not step.b.is_pole(option.delta)
            if may_stay and decisions.phi_against_V[step.b, step.floor, option] >= 0:
                return False
    return True


def _ties_only_with_claim(accepted: AcceptedPlay, leaf: ExactLeaf) -> bool:
    """(F3.2) The leaf's bound reaches V nowhere, or only at the claimed x and responses."""
    play, ties = accepted.play, leaf.ties or []
    if len(ties) > 1:
        return False
    held = [end for end in ties if end in leaf.case.cell.held_ends()]
    return not held or (held == [play.point] and _is_claimed_response(accepted, leaf))


def _is_its_own_image(accepted: AcceptedPlay) -> bool:
    """(F3.2) No swap of the rule `mirror` makes another response of the claimed one."""
    responses = accepted.play.responses
    return all(
        swap.of_targets(responses[swap.of_attacker(k)]) == response
        for swap in accepted.swaps
        for k, response in enumerate(responses)
    )


def _is_claimed_response(accepted: AcceptedPlay, leaf: ExactLeaf) -> bool:
    pairs = zip(leaf.case.choices, accepted.play.responses, strict=True)
    return all(choice.is_fixed() and choice.inside == response for choice, response in pairs)


def _has_none_spare(accepted: Accepted, thorough: bool) -> bool:
    """(F4.2) No p can fall, and none can rise."""
    claim, certificate = accepted.strategy, accepted.decisions.certificate
    if claim.attacked in claim.p and not claim.option.delta_D:
        return False
    free = set(range(len(accepted.game.names)))
    if claim.option.delta_D:
        free.discard(claim.attacked)
    binding = certificate.binding if isinstance(certificate, Certificate2) else []
    floors = dict.fromkeys([*binding, claim.floor, *claim.point.meeting_floors()])
    return _none_can_rise(free, accepted.usage, [floor.inequality for floor in floors], thorough)


def _none_can_rise(
    targets: set[int], usage: Usage, inequalities: Iterable[Inequality], thorough: bool
) -> bool:
    """(F4.1) Whether each of these targets is a member of an inequality that binds."""
    coverage, game = usage.coverage, usage.coverage.game

    def binds(inequality: Inequality) -> bool:
        return coverage.value(remainder(inequality)).compare(ZERO) == 0

    if game.resources is not None and usage.idle.compare(ZERO) == 0:
        return True
    certain = [target for target in coverage.audited if binds(certainty(target))]
    free = targets.difference(certain)
    if usage.unspent is not None and usage.unspent.compare(ZERO) == 0:
        free = {target for target in free if not game.effort(target)}
    if not free or not game.auditors:
        return not free
    weights = [each.alpha for each in inequalities if each.limit == "auditors" and binds(each)]
    free.difference_update(*weights)
    choices = [weights, [*weights, dict.fromkeys(certain, ONE)]] if certain else [weights]
    return not free or any(binds(_widened(game, each, free, thorough)) for each in choices)


def _widened(
    game: Game, weights: Iterable[Mapping[int, mpq]], others: Collection[int], thorough: bool
) -> Inequality:
    """(F4.1) The auditors' inequality for the sum of these weights, plus a little on `others`."""
    alpha: dict[int, mpq] = {}
    for each in weights:
        for target, weight in each.items():
            alpha[target] = alpha.get(target, ZERO) + weight
    little = mpq(1, lcm(*(weight.denominator for weight in alpha.values())) * len(others))
    alpha |= {target: alpha.get(target, ZERO) + little for target in others}
    reader = InequalityReader(game)
    if thorough or _has_few_unions(game):
        with suppress(TooLargeError):
            return reader.of_auditors(alpha, tuple(range(len(game.auditors))))
    return reader.of_auditors(alpha, ())


def _has_few_unions(game: Game) -> bool:
    if 2 ** len(game.holders) <= QUICK_UNIONS:
        return True
    unions = 1
    for auditor in game.auditors:
        for _ in range(min(auditor.copies, len(auditor.schedules))):
            unions *= len(auditor.schedules)
            if unions > QUICK_UNIONS:
                return False
    return True


def _is_determined(accepted: AcceptedPlay, thorough: bool) -> bool:
    """(F4.3) The equations that every optimal coverage meets have full rank."""
    game, play = accepted.game, accepted.play
    sign_here = partial(
        accepted.certificate.shared.sign, cell=PunishmentCell(play.point, play.point)
    )
    unknowns = set(range(len(game.names)))
    equations: dict[int, Linear] = {}  # by identity, as leaves share their rows
    for leaf in accepted.leaves:
        if _holds_with_equality(accepted, leaf):
            equations |= {id(row): row for y, row in leaf.multiples if sign_here(y)}
            unknowns -= {target for target, e in leaf.expansion.items() if sign_here(e)}
    if len(unknowns) > QUICK_UNKNOWNS and not thorough:
        return False
    if _has_full_rank(equations.values(), unknowns, play.point):
        return True
    unaudited = unknowns - play.p.keys()  # (F4.4)
    without_them = [row for row in equations.values() if unaudited.isdisjoint(row)]
    if not _has_full_rank(without_them, unknowns - unaudited, play.point):
        return False
    return _none_can_rise(unaudited, play.usage, accepted.certificate.inequalities, thorough)


def _holds_with_equality(accepted: AcceptedPlay, leaf: ExactLeaf) -> bool:
    """(F4.3) Whether E = 0 for each optimal coverage."""
    play, cell = accepted.play, leaf.case.cell
    if leaf.ties is None:
        pairs = zip(leaf.case.choices, play.responses, strict=True)
        return play.point in (cell.a, cell.b) and all(
            choice.allows(response) for choice, response in pairs
        )
    return play.point in leaf.ties and _is_claimed_response(accepted, leaf)


def _has_full_rank(equations: Iterable[Linear], unknowns: set[int], point: Point) -> bool:
    """(F4.3) Gaussian elimination on enclosures finds a surely nonzero pivot for each unknown."""
    x = point.enclosed[4 * point.bits + 16 * len(unknowns)].x
    rows = [{t: evaluate(f, x) for t, f in row.items() if t in unknowns} for row in equations]
    for unknown in sorted(unknowns):
        pivots = [row for row in rows if unknown in row and row[unknown].sign()]
        if not pivots:
            return False
        pivot_row = max(pivots, key=lambda row: _least_size(row[unknown]))
        rows = [row for row in rows if row is not pivot_row]
        pivot = pivot_row.pop(unknown)
        for row in rows:
            if unknown in row:
                factor = -row.pop(unknown) / pivot
                for other, entry in pivot_row.items():
                    row[other] = entry * factor + row.get(other, ZERO)
    return True


def _least_size(interval: Interval) -> mpq:
    return max(interval.lower, -interval.upper)
