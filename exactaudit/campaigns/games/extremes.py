"""Games at the edge of what a solver may take for granted, one kind for each thing about an optimum
that can be extreme.

A slip must cost more than the tolerance, so a game with a fine detail gets high stakes. Yet double
precision must suffice: no detail that matters is below 1e-10 of the numbers around it.
"""

from collections.abc import Callable
from itertools import pairwise
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from ...model.model import Model
from ...model.options import option_of
from . import traits
from .draft import DELTAS, WIDE_DELTAS, Choice, Draft
from .game_builder import MissedError, need, tidy_between
from .traits import Trait, approximately, peak_of
from .variations import (
    ONE,
    TEN,
    ZERO,
    for_attacker,
    for_defender,
    in_other_units,
    leading_unit,
    scaled,
    shifted,
    with_payoffs,
)

SPANS = tuple(map(mpq, ("1", "1", "1", "2", "2", "4", "1/2", "1/5")))


def _begin(draft: Draft, waiting: int = 0) -> tuple[mpq, mpq]:
    """Returns an x well inside the range, and a short distance."""
    random = draft.random
    span = random.choice(SPANS)
    x = span * random.randint(100, 900) / 1009  # on no round grid
    deltas = DELTAS if random.randrange(4) else WIDE_DELTAS[4:]
    draft.begin(span, random.choice((ZERO, x / 2)), waiting, deltas)
    return x, draft.distance * min(span, ONE)


def _optimum(draft: Draft, winner: Choice, x: mpq) -> None:
    span = draft.model.max_punishment
    draft.add_runners_up(x, draft.utility(winner, x), abs(draft.cost(span)))


def _aim(draft: Draft, x: mpq, within: mpq, shape: str) -> Choice:
    """A peak of P_n: a smooth one, a kink where another option enters, or its own entry."""
    if shape == "smooth":
        return draft.peak(x, within)
    entering = draft.enter(x, within / 64)
    return draft.peak(x, within) if shape == "kink" else draft.peak_on_entry(entering, x, within)


def _near_an_end(draft: Draft) -> None:
    shape = draft.variant.choice(("smooth", "smooth", "smooth", "kink", "entry"))
    span, at_zero = draft.random.choice(SPANS[:-2]), draft.variant.randrange(5) < 2
    if shape == "smooth":
        draft.for_a_smooth_peak()
    draft.begin(span, ZERO, waiting=shape != "smooth")
    distance = draft.distance * span
    x = distance if at_zero else span - distance
    _optimum(draft, _aim(draft, x, distance / 8, shape), x)


def _near_a_breakpoint(draft: Draft) -> None:
    """A smooth peak beside a breakpoint, or any peak in a very short subproblem."""
    variant = draft.variant
    is_short = variant.randrange(2) and draft.frame.targets > 2
    draft.for_a_smooth_peak()
    x, distance = _begin(draft, waiting=2 if is_short else 1)
    within = distance / 8
    entries = [(draft.enter(x, within / 64), x)]
    if not is_short:
        x += variant.choice((-1, 1)) * distance
        return _optimum(draft, draft.peak(x, within), x)
    entries.append((draft.enter(x + distance, within / 64), x + distance))
    if variant.randrange(4):
        x += variant.choice((0, 1, 1, 2)) * distance / 2
        return _optimum(draft, draft.peak(x, within), x)
    entering, x = variant.choice(entries)
    return _optimum(draft, draft.peak_on_entry(entering, x, within), x)


def _unaudited_winner(draft: Draft) -> None:
    x, _ = _begin(draft, waiting=1)
    within = min(x, draft.model.max_punishment - x) / 8
    _optimum(draft, draft.peak_on_entry(draft.enter(x, within), x, within), x)


def _one_point(draft: Draft) -> None:
    """The winner is a best response at the largest x only. Its numbers are exact in binary."""
    draft.begin(ONE, ZERO, waiting=1, deltas=(draft.random.choice((ONE, mpq(3))),))
    model = draft.model
    for target, payoffs in enumerate(model.payoffs):
        U = mpq(round(payoffs.attacker_unaudited * 8), 8)
        model = with_payoffs(model, target, for_attacker(payoffs, U, payoffs.delta))
    draft.change(model)
    level = draft.samples.level(ONE)
    need((level * 64).denominator == 1)
    _optimum(draft, draft.peak_on_entry(draft.place(level), ONE, draft.distance), ONE)


def _make_rivals(draft: Draft, first: Choice, second: Choice, lead: mpq) -> None:
    """Move the second option's peak to `lead` above the first's, and make all others lose."""
    model = draft.with_her_payoffs()
    origin = draft.her_payoffs.get(None, (ZERO, ZERO))[0]
    need(all(draft.chance(each, model.max_punishment) >= 0 for each in (first, second)))
    peaks = [peak_of(model, option_of(model, each)) for each in (first, second)]
    value, own = (approximately(peak.defender_utility) + origin for peak in peaks)
    B, delta_D = draft.her_payoffs[second]
    B += value + lead - own
    draft.her_payoffs[second] = tidy_between(B - abs(lead) / 4, B + abs(lead) / 4), delta_D
    later = max(approximately(peak.punishment) for peak in peaks)
    draft.add_runners_up(later, value, abs(draft.cost(model.max_punishment)))


def _close_rival(draft: Draft) -> None:
    """The winner mostly has the sharper peak, which a search on a grid underestimates more."""
    random = draft.random
    shape = draft.variant.choice(("smooth", "kink", "kink", "entry", "entry"))
    x, distance = _begin(draft, waiting=shape != "smooth")
    span, within = draft.model.max_punishment, distance / 8
    winner = _aim(draft, x, within, shape)
    places = (ZERO, span, span * random.randint(1, 9) / 10, x - 4 * distance, x + 4 * distance)
    elsewhere = draft.variant.choice(places)
    if 0 < elsewhere < span:
        rival = draft.peak(elsewhere, within)
    else:
        rival = random.choice([t for t in range(draft.frame.targets) if t != winner])
        if elsewhere:
            draft.rise_to_the_end(rival, span * 7 / 8)
        else:
            draft.peak_on_entry(rival, ZERO, within)
    draft.stakes = TEN**7
    lead = abs(draft.cost(x)) / TEN ** random.randint(5, 9)
    _make_rivals(draft, winner, rival, lead * random.choice((-1, -1, -1, 1)))


def _narrow_peak(draft: Draft) -> None:
    """An option becomes a best response near another's smooth peak, and wins only just there."""
    x, _ = _begin(draft, waiting=1)
    aside = x / draft.variant.choice((-5, -20, -100, -1000, -20_000, 20, 20_000))
    within = abs(aside) / 8
    winner = draft.enter(x + aside, within)
    draft.peak_on_entry(winner, x + aside, within)
    draft.stakes = TEN**7
    lead = abs(draft.cost(x)) / TEN ** draft.random.randint(4, 8)
    _make_rivals(draft, draft.peak(x, within), winner, lead)


class _CurvePoint(NamedTuple):
    x: mpq
    cost: mpq
    p: mpq


def _depth_below_chord(left: _CurvePoint, middle: _CurvePoint, right: _CurvePoint) -> mpq:
    """How far p lies below the chord, as a function of the cost."""
    share = (middle.cost - left.cost) / (right.cost - left.cost)
    return left.p + (right.p - left.p) * share - middle.p


def _edges_over_dips(samples: list[_CurvePoint]) -> list[tuple[_CurvePoint, _CurvePoint, mpq]]:
    """The rising edges of the concave hull that span a dip, each with the depth of its dip.

    If an audit is worth the inverse of an edge's slope, P_n peaks equally at both its ends.
    """
    hull: list[int] = []
    for index, sample in enumerate(samples):
        while (
            len(hull) > 1 and _depth_below_chord(samples[hull[-2]], samples[hull[-1]], sample) >= 0
        ):
            hull.pop()
        hull.append(index)
    found = []
    for first, last in pairwise(hull):
        left, right = samples[first], samples[last]
        dips = [_depth_below_chord(left, each, right) for each in samples[first + 1 : last]]
        if len(dips) > 1 and 0 < right.p - left.p < 500 * max(dips):
            found.append((left, right, max(dips)))
    return found


def _two_peaks(draft: Draft, in_one_subproblem: bool = False) -> None:
    """It takes deltas of very different sizes, as each target bends the curves near x = delta."""
    random = draft.random
    span = random.choice((mpq(1, 10), ONE, ONE, TEN, TEN))
    all_audited = ZERO if in_one_subproblem else span / random.choice((2, 5, 20, 100))
    draft.begin(span, all_audited, deltas=WIDE_DELTAS)
    places = draft.samples.places()
    costs = [draft.cost(x) for x in places]
    need(all(less < more for less, more in pairwise(costs)))
    # Most dips begin at the first feasible x, which any solver tries.
    may_begin_at_once = not draft.variant.randrange(4) or draft.frame.targets < 4
    for target in random.sample(range(draft.frame.targets), draft.frame.targets):
        chances = draft.samples.chances(draft.option(target), places)
        samples = [each for each in map(_CurvePoint, places, costs, chances) if each.p >= 0]
        for left, right, dip in _edges_over_dips(samples):
            if may_begin_at_once or left is not samples[0]:
                return _favour_one_peak(draft, target, left, right, dip)
    raise MissedError


def _favour_one_peak(
    draft: Draft, target: int, left: _CurvePoint, right: _CurvePoint, dip: mpq
) -> None:
    """Let one of the two peaks win narrowly, and perhaps widen the range until both lie near 0."""
    random, span = draft.random, draft.model.max_punishment
    lead = dip * random.choice((-1, 1, 1)) / random.choice((1, 3, 20, 20))
    ends = [(right.cost - left.cost) / (right.p - left.p + each) for each in (lead, lead / 2)]
    need(min(ends) > 0)
    draft.her_payoffs[target] = ZERO, tidy_between(min(ends), max(ends))
    if right.x < span:
        tight = leading_unit(right.x) * (right.x // leading_unit(right.x) + 2)
        span = random.choice((tight, tight, tight, span, span * 100, span * 10**4))
        draft.change(draft.model._replace(max_punishment=span))
    draft.stakes = TEN**4
    value = max(draft.utility(target, each.x) for each in (left, right))
    draft.add_runners_up(right.x, value, right.cost)


def _two_peaks_in_a_subproblem(draft: Draft) -> None:
    _two_peaks(draft, in_one_subproblem=True)


def _tiny_probability(draft: Draft) -> None:
    """A target has only just begun to need audits, or has so large a delta that few deter him."""
    random = draft.random
    x, distance = _begin(draft, waiting=1)
    span = draft.model.max_punishment
    x = random.choice((x, x, span))
    target = draft.enter(x / 2, x / 4) if random.randrange(2) else None
    if target is None:
        target = draft.enter(x - 4 * distance, distance)
    else:
        payoffs = draft.model.payoffs[target]
        delta = leading_unit(draft.chance(target, x) * (x + payoffs.delta) / distance)
        payoffs = for_attacker(payoffs, payoffs.attacker_unaudited, delta)
        draft.change(with_payoffs(draft.model, target, payoffs))
    if x < span:
        return _optimum(draft, draft.peak(x, distance), x)
    winner = random.randrange(draft.frame.targets)
    need(draft.chance(winner, x) > 0)
    return _optimum(draft, draft.rise_to_the_end(winner, x - distance), x)


def _near_miss(draft: Draft) -> None:
    x, distance = _begin(draft, waiting=1)
    draft.place(draft.just_out_of_reach())
    winner = draft.random.randrange(draft.frame.targets)
    need(draft.chance(winner, ZERO) >= 0)
    if draft.random.randrange(2):
        return _optimum(draft, draft.peak(x, distance), x)
    return _optimum(draft, draft.peak_on_entry(winner, ZERO, distance), ZERO)


def _middle_winner(draft: Draft) -> None:
    """Every other option that can do so beats the winner at an end, and almost at its peak."""
    shape = draft.variant.choice(("smooth", "smooth", "kink", "entry"))
    x, _ = _begin(draft, waiting=(shape != "smooth") + (draft.frame.targets > 2))
    span = draft.model.max_punishment
    winner = _aim(draft, x, min(x, span - x) / 8, shape)
    value = draft.utility(winner, x)
    margin = min(value - draft.utility(winner, span), abs(draft.cost(x)) / 50) / 4
    need(margin > 0)
    if draft.waiting and winner is not None:
        late = draft.place_a_target(draft.level_near((x + 7 * span) / 8, (span - x) / 16))
        draft.her_payoffs[late] = ZERO, leading_unit(margin)
        draft.rival(late, value, margin)
    draft.add_runners_up(span, value, margin)


class Extreme(NamedTuple):
    aim: Callable[[Draft], None]
    trait: Trait
    fewest_targets: int = 2


EXTREMES = {
    "near-end": Extreme(_near_an_end, traits.near_an_end),
    "near-breakpoint": Extreme(_near_a_breakpoint, traits.near_a_breakpoint),
    "unaudited-winner": Extreme(_unaudited_winner, traits.unaudited_winner),
    "one-point": Extreme(_one_point, traits.at_one_point),
    "close-rival": Extreme(_close_rival, traits.close_rival),
    "narrow-peak": Extreme(_narrow_peak, traits.narrow_peak),
    "two-peaks": Extreme(_two_peaks, traits.two_peaks, 3),
    "bent-subproblem": Extreme(_two_peaks_in_a_subproblem, traits.two_peaks_in_a_subproblem, 3),
    "tiny-probability": Extreme(_tiny_probability, traits.tiny_probability),
    "near-miss": Extreme(_near_miss, traits.near_miss),
    "middle-winner": Extreme(_middle_winner, traits.middle_winner, 3),
}


# Extreme numbers. Each of these changes a game of another kind, whose stakes are ordinary.


def _tiny_payoffs(random: Random, model: Model) -> Model:
    hers, his = (TEN ** -random.choice(powers) for powers in ((6, 10, 12, 14), (4, 7, 10, 10, 10)))
    return in_other_units(model, *random.choice(((hers, ONE), (ONE, his), (his, his), (hers, his))))


def _huge_payoffs(random: Random, model: Model) -> Model:
    hers, his = (TEN ** random.choice(powers) for powers in ((7, 10, 13, 13), (3, 4, 7, 10)))
    if not model.dummy_target:  # or a solver's "minus infinity" would seldom be put to the test
        model = shifted(model, *(mpq(random.choice((-20, -20, -20, 0, 20))) for _ in range(2)))
    if random.randrange(3):
        return scaled(model, hers)
    return in_other_units(model, random.choice((ONE, his)), his)._replace(cost=model.cost)


def _shifted_payoffs(random: Random, model: Model) -> Model:
    """Each payoff keeps eight of its sixteen digits, or more."""
    hers, his = (random.choice((-1, 1)) * TEN ** random.choice((4, 6, 7, 7)) for _ in range(2))
    least = min(filter(None, (each.delta for each in model.payoffs)), default=ONE)
    his *= leading_unit(least)
    return shifted(model, *random.choice(((hers, ZERO), (ZERO, his), (hers, his), (hers, his))))


def _mixed_scales(random: Random, model: Model) -> Model:
    """One number, or one target, is of quite another size than the rest."""
    target, factor = random.randrange(len(model.payoffs)), TEN ** random.choice((5, 6))
    own = model.payoffs[target]
    U, B = own.attacker_unaudited, own.defender_unaudited
    changes = (
        for_attacker(own, U, own.delta / factor),
        for_attacker(own, U, own.delta * factor),
        for_attacker(own, U + factor / 4, factor),
        for_attacker(own, -1000 * factor, 1000 * factor),  # out of reach, so it may be larger yet
        for_defender(own, B, own.delta_D / factor),
        for_defender(own, B, own.delta_D * factor),
        for_defender(own, -10_000 * factor, 1000 * factor),
    )
    if not random.randrange(5):
        factor = random.choice((factor, 1 / factor))
        return model._replace(cost=tuple(c * factor for c in model.cost))
    return with_payoffs(model, target, random.choice(changes))


class Rescaling(NamedTuple):
    change: Callable[[Random, Model], Model]
    trait: Trait
    bases: tuple[str, ...]  # the kinds of game that it changes


# With huge payoffs the tolerance is below the last digit of the utility. A claim then passes by
# its x, and double precision finds that to the tolerance only if the peak is sharp.
_SHARP = (*["unaudited-winner"] * 3, "breakpoint", "no-punishment", "full-punishment")
_ANY = (*_SHARP, "unaudited-winner", "interior", "interior", "near-miss", "middle-winner")
RESCALINGS = {
    "tiny-payoffs": Rescaling(_tiny_payoffs, traits.tiny_payoffs, (*_ANY, "two-peaks")),
    "huge-payoffs": Rescaling(_huge_payoffs, traits.huge_payoffs, _SHARP),
    "shifted-payoffs": Rescaling(_shifted_payoffs, traits.shifted_payoffs, (*_ANY, "near-miss")),
    "mixed-scales": Rescaling(_mixed_scales, traits.mixed_scales, _ANY),
}
