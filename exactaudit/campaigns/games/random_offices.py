"""Random offices for testing: auditors with lists of targets or schedules, and budgets.

A mistake about a limit shows only where that limit binds. So each kind of office is built around
one x, at which its limits bind, and the cost is then chosen to put the optimum near that x.
"""

from collections.abc import Callable, Sequence
from itertools import chain
from random import Random

from gmpy2 import mpq

from ...algebra.polynomials import horner
from ...model.auditors import IndexedAuditor
from ...model.model import Model
from ...model.options import tight_probability
from ...model.targets import Payoffs
from .game_builder import GameFrame, tidy_between
from .random_games import Scope, larger_frame, one_in, plain_game, with_coincidences
from .samples import Samples
from .variations import ONE, TEN, ZERO, for_attacker, with_payoffs, with_targets

EFFORTS = tuple(map(mpq, ("1", "2", "1/2", "3", "3/2", "0", "1/3", "7/10", "12")))
BUDGETS = tuple(map(mpq, ("1", "2", "3/2", "1/2", "3", "7/3")))
# A budget as a share of what the audits would take without it. Those near 1 only just bind or not.
BUDGET_SHARES = tuple(map(mpq, ("3/4", "9/10", "1/2", "1/20", "1", "999/1000", "21/20", "5/4")))
PLACES = tuple(map(mpq, ("1/2", "1/3", "2/3", "1/4", "3/4")))  # as shares of max_punishment
LENGTHS = (2, 2, 3, 4, 5)  # of the longest schedule
MOST_LINKED = 8  # targets among many auditors with schedules, whose joint schedules multiply
FEWEST_TARGETS = {"many-auditors": 4, "overlaps": 4, "fully-booked": 3, "mixed-office": 3}
ATTEMPTS = 20  # at a staff that limits the audits in the way that is wanted

Staff = list[tuple[list[list[int]], int]]  # for each auditor, her schedules and her count


def office_game(random: Random, scope: Scope, kind: str) -> Model:
    """Each draw is simplest at its low end, so that Hypothesis can shrink it."""
    frame = larger_frame(random, scope, FEWEST_TARGETS.get(kind, 2))
    model = plain_game(random, scope, frame)
    if random.randint(0, 3):
        model = crowded(model)
    if one_in(random, 4):
        model = with_coincidences(random, scope, model)
    x = random.choice(PLACES) * model.max_punishment
    model = OFFICES[kind](random, model, x)
    return _aimed_at(random, model, frame, x) if x and random.randint(0, 4) else model


def crowded(model: Model) -> Model:
    """With the targets about equally tempting, most are audited, and the limits bind."""
    shifts = [(1 - each.attacker_unaudited) * 3 / 4 for each in model.payoffs]
    return model._replace(payoffs=tuple(map(_more_tempting, model.payoffs, shifts)))


def _more_tempting(payoffs: Payoffs, shift: mpq) -> Payoffs:
    return for_attacker(payoffs, payoffs.attacker_unaudited + shift, payoffs.delta)


def _insatiable(model: Model) -> Model:
    """With one `attacker_audited` for all targets, p <= 1 binds at all of them or at none.

    So even a large staff is a bottleneck, unless it can audit every target in every round.
    """
    lowest = min(each.attacker_audited for each in model.payoffs)
    payoffs = (each._replace(attacker_audited=lowest) for each in model.payoffs)
    return model._replace(payoffs=tuple(payoffs))


def _staffed(model: Model, staff: Staff) -> Model:
    auditors = []
    for number, (schedules, count) in enumerate(filter(lambda each: each[0], staff), 1):
        distinct = tuple(dict.fromkeys(tuple(sorted(set(each))) for each in schedules))
        has_schedules = any(len(each) > 1 for each in distinct)
        auditors.append(IndexedAuditor(f"a{number}", distinct, count, has_schedules))
    return model._replace(resources=None, auditors=tuple(auditors))


def _staff(random: Random, targets: Sequence[int], auditors: int, longest: int) -> Staff:
    """Each of the targets is in some schedule, of at most `longest` targets."""

    def schedule(target: int, longest: int) -> list[int]:
        others = [each for each in targets if each != target]
        most = max(0, min(longest, len(others)) - 1)  # one schedule for all would limit nothing
        return [target, *random.sample(others, random.randint(0, most))]

    work: list[list[list[int]]] = [[] for _ in range(auditors)]
    lengths = [longest, *(random.choice((longest, 1)) for _ in work[1:])]  # some have lists
    for target in targets:
        auditor = random.randrange(auditors)
        work[auditor].append(schedule(target, lengths[auditor]))
    for own, length in zip(work, lengths, strict=True):
        # These link the auditors, and leave none of them without work.
        own += [schedule(random.choice(targets), length) for _ in range(random.randint(not own, 2))]
    counts, may_grow = [1] * auditors, longest == 1 or len(targets) <= MOST_LINKED
    for _ in range(random.choice((0, 0, 1, 1, 2, 3)) * may_grow):
        counts[random.randrange(min(2, auditors))] += 1
    staff = list(zip(work, counts, strict=True))
    if one_in(random, 5) and may_grow:  # two equal auditors, who are listed apart
        staff.append((work[0], 1))
    return staff


def _has_counts(group: Sequence[IndexedAuditor]) -> bool:
    return any(each.copies > 1 for each in group)


def _is_mixed(group: Sequence[IndexedAuditor]) -> bool:
    return len({each.has_schedules for each in group}) > 1


def _limiting(
    random: Random,
    model: Model,
    x: mpq,
    new_staff: Callable[[Random], Staff],
    binds: Callable[[Samples, mpq], object] = Samples.bottleneck,
) -> Model:
    """An office with a staff that binds at x, if one is found.

    A large staff seldom binds, so the first to do so would mostly be a small one. The search
    therefore goes on for a bottleneck with a feature that is chosen beforehand.
    """
    has_feature: Callable[[Sequence[IndexedAuditor]], bool] = random.choice(
        (bool, _has_counts, _has_counts, _is_mixed, lambda group: len(group) > 2)
    )
    best = _staffed(model, new_staff(random))
    search = Random(random.randint(0, 2**32))  # Hypothesis cannot shrink a search
    for office in chain([best], (_staffed(model, new_staff(search)) for _ in range(ATTEMPTS))):
        if binds(samples := Samples(office), x):
            best = office
            if has_feature(samples.bottleneck(x)):
                break
    return best


def _teams(random: Random, model: Model, x: mpq, longest: int = 1) -> Model:
    size = len(model.names)
    most = max(2, size // 2) if longest == 1 or size <= MOST_LINKED else 2

    def new_staff(random: Random) -> Staff:
        return _staff(random, range(size), random.randint(1, most), longest)

    return _limiting(random, _insatiable(model) if random.randint(0, 2) else model, x, new_staff)


def _schedules(random: Random, model: Model, x: mpq) -> Model:
    return _teams(random, model, x, longest=random.choice(LENGTHS))


def _many_auditors(random: Random, model: Model, x: mpq) -> Model:
    """Three or more, with short lists. Then the bottleneck is a chain of them, or a part of one."""
    size = len(model.names)

    def new_staff(random: Random) -> Staff:
        auditors = random.randint(3, max(3, size - 1)) + one_in(random, 6)
        order, staff = random.sample(range(size), size), []
        for place in range(auditors):
            own = order[place * size // auditors : (place + 1) * size // auditors]
            own += [random.randrange(size) for _ in range(random.randint(not own, 2))]
            staff.append(([[target] for target in own], 1 + one_in(random, 8)))
        return random.sample(staff, auditors)

    return _limiting(random, _insatiable(model), x, new_staff)


def _overlaps(random: Random, model: Model, x: mpq) -> Model:
    """Auditors who cannot help meeting at a target, as if one took a row and another a column."""
    size = len(model.names)
    linked = range(min(size, MOST_LINKED))

    def schedules(random: Random, count: int) -> list[list[int]]:
        if count > 1 or one_in(random, 2):
            order, length = random.sample(linked, len(linked)), min(size, random.randint(2, 3))
            core = order[: 2 * length - 1]  # any two schedules within it meet
            crossing = [random.sample(core, length) for _ in range(random.randint(3, 4))]
            return [*crossing, *([target] for target in order[len(core) :])]
        order, parts = random.sample(linked, len(linked)), random.choice((2, 2, 3))
        return [order[start::parts] for start in range(min(parts, size))]

    def new_staff(random: Random) -> Staff:
        counts = random.choice(((1, 1), (1, 1), (2,), (2,), (1, 1, 1), (2, 1)))
        rest = [[target] for target in range(len(linked), size)]
        return [*((schedules(random, count), count) for count in counts), (rest, len(rest))]

    return _limiting(random, _insatiable(model), x, new_staff, Samples.overlap_binds)


def _fully_booked(random: Random, model: Model, x: mpq) -> Model:
    """The audits at x are a lottery over busy rounds, so every auditor and schedule is needed."""
    size, rounds = len(model.names), random.randint(2, 5)
    longest = random.choice((1, 1, 1, *LENGTHS)) if size <= MOST_LINKED else 1
    staff = _staff(
        random, range(size), random.randint(1, max(1, size // (longest + 1) + 1)), longest
    )
    audits = [0] * size
    for _ in range(rounds):
        covered: set[int] = set()
        for schedules, count in random.sample(staff, len(staff)):
            for _ in range(count):  # she takes what adds most, of the targets least audited so far
                adds = [sum(rounds - audits[t] for t in {*own} - covered) for own in schedules]
                covered.update(schedules[adds.index(max(adds))])
        audits = [count + (target in covered) for target, count in enumerate(audits)]
    level = min(each.attacker_unaudited for each in model.payoffs)
    for target, own in enumerate(model.payoffs):
        # A target that is audited in every round would make p <= 1 the limit that binds.
        U = level + min(mpq(audits[target], rounds), mpq(9, 10)) * (x + own.delta)
        model = with_payoffs(model, target, for_attacker(own, U, own.delta))
    return _staffed(model, staff)


def _budget(random: Random, model: Model, x: mpq) -> Model:
    efforts = tuple(random.choice(EFFORTS) for _ in model.names)
    budget = ZERO if one_in(random, 7) else random.choice(BUDGETS)
    if budget and random.randint(0, 3):
        samples, x = Samples(model), x or ONE
        chances = (max(samples.chance(o, x), ZERO) for o in samples.options if o.target is not None)
        if spent := sum((e * p for e, p in zip(efforts, chances, strict=True)), ZERO):
            budget = spent * (share := random.choice(BUDGET_SHARES))
            if share != 1:
                slack = abs(spent - budget) / 20
                budget = tidy_between(budget - min(slack, budget / 20), budget + slack)
    return model._replace(
        resources=model.resources if random.randint(0, 1) else None,
        budget=budget,
        efforts=efforts if set(efforts) != {1} else (),
    )


def _odd_efforts(random: Random, model: Model, x: mpq) -> Model:
    """Efforts in very small or large units, or one that is far from the others."""
    model = _budget(random, _teams(random, model, x) if one_in(random, 3) else model, x)
    unit = TEN ** random.choice((-9, -6, -3, 3, 6, 9))
    efforts = [model.effort(target) for target in range(len(model.names))]
    if model.budget and random.randint(0, 1):
        return model._replace(efforts=tuple(e * unit for e in efforts), budget=model.budget * unit)
    efforts[random.randrange(len(efforts))] = TEN ** random.choice((-4, -3, -2, 2, 3))
    return model._replace(efforts=tuple(efforts))


def _auditors_and_budget(random: Random, model: Model, x: mpq) -> Model:
    return _budget(random, random.choice(STAFFS)(random, model, x), x)


def _unauditable(random: Random, model: Model, x: mpq) -> Model:
    """Nobody may audit the last target. Its U bounds the level, from x or from sooner on."""
    *others, last = model.payoffs
    if not others:
        return model._replace(budget=ZERO)
    rest = model._replace(names=model.names[:-1], payoffs=tuple(others))
    rest = random.choice(STAFFS)(random, rest, x)
    level = _level(rest, x * random.choice((ONE, ONE / 2, ZERO, ZERO)))
    U = _perhaps_rounded(random, level) + mpq(random.choice((0, 0, 1)), 8)
    last = for_attacker(last, U, last.delta)
    return rest._replace(names=model.names, payoffs=(*rest.payoffs, last))


def _mixed_office(random: Random, model: Model, x: mpq) -> Model:
    """Any staff, mostly with a budget, and with its targets and auditors in any order."""
    model = random.choice((*STAFFS, _unauditable, _unauditable))(random, model, x)
    if model.auditors and one_in(random, 5):  # one is listed twice, out of her count if she can
        first, *others = model.auditors
        twins = (
            first._replace(copies=max(1, first.copies - 1)),
            first._replace(name="twin", copies=1),
        )
        model = model._replace(auditors=(*twins, *others))
    model = _budget(random, model, x) if random.randint(0, 2) else model
    model = model._replace(auditors=tuple(random.sample(model.auditors, len(model.auditors))))
    return with_targets(model, random.sample(range(len(model.names)), len(model.names)))


def _changing_bottleneck(random: Random, model: Model, x: mpq) -> Model:
    """Two groups of targets, each under a limit of its own, whose floors cross near x."""
    size = len(model.names)
    if size == 1:
        return _teams(random, model, x)
    cut = random.randint(min(2, size - 1), max(size - 2, min(2, size - 1)))
    first, second = model.payoffs[:cut], model.payoffs[cut:]
    alone = model._replace(resources=mpq(1), dummy_target=False)
    levels = [
        _level(alone._replace(names=model.names[: len(group)], payoffs=group), x)
        for group in (first, second)
    ]
    shift = _perhaps_rounded(random, levels[0] - levels[1])
    model = model._replace(payoffs=(*first, *(_more_tempting(each, shift) for each in second)))
    singles = [[target] for target in range(size)]
    if random.randint(0, 1):  # the second group is limited by money, and not by people
        efforts = (mpq(0),) * cut + (mpq(1),) * len(second)
        model = model._replace(budget=mpq(1), efforts=efforts)
        return _staffed(model, [(singles[:cut], 1), (singles[cut:], len(second))])
    return _staffed(model, [(singles[:cut], 1), (singles[cut:], 1)])


STAFFS = (_teams, _schedules, _many_auditors, _overlaps, _fully_booked)
OFFICES: dict[str, Callable[[Random, Model, mpq], Model]] = {
    "teams": _teams,
    "budget": _budget,
    "schedules": _schedules,
    "auditors-and-budget": _auditors_and_budget,
    "unauditable": _unauditable,
    "changing-bottleneck": _changing_bottleneck,
    "many-auditors": _many_auditors,
    "overlaps": _overlaps,
    "fully-booked": _fully_booked,
    "odd-efforts": _odd_efforts,
    "mixed-office": _mixed_office,
}
OFFICE_KINDS = tuple(OFFICES)


def _level(model: Model, x: mpq) -> mpq:
    return Samples(model).level(x)


def _perhaps_rounded(random: Random, value: mpq) -> mpq:
    """With the exact value two floors meet at a rational x, and else mostly at an irrational."""
    return value if random.randint(0, 2) == 2 else mpq(round(value * 40), 40)


def _aimed_at(random: Random, model: Model, frame: GameFrame, x: mpq) -> Model:
    """Favour a target whose p rises, and price the fine so that her utility peaks near x."""
    low, high = x * 7 / 8, x * 9 / 8
    level_at_low, level_at_high = _level(model, low), _level(model, high)
    rises = {}
    for target, payoffs in enumerate(model.payoffs):
        U, delta = payoffs.attacker_unaudited, payoffs.delta
        before = tight_probability(U, delta, low, level_at_low)
        after = tight_probability(U, delta, high, level_at_high)
        if 0 <= before < after:
            rises[target] = after - before
    added_cost = horner(frame.shape, high) * high - horner(frame.shape, low) * low
    if not rises or added_cost <= 0:
        return model
    target, delta_D = random.choice(list(rises)), random.randint(2, 9)
    B = max(each.defender_audited for each in model.payoffs) - random.randint(0, 1)
    favoured = model.payoffs[target]._replace(defender_audited=B + delta_D, defender_unaudited=B)
    price = delta_D * rises[target] / added_cost
    price = mpq(round(price * 100), 100) or price
    return model._replace(
        payoffs=(*model.payoffs[:target], favoured, *model.payoffs[target + 1 :]),
        cost=tuple(price * c for c in frame.shape),
    )
