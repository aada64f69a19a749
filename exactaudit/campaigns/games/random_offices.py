"""Random offices for testing: auditors with lists of targets or schedules, and budgets."""

from collections.abc import Callable, Sequence
from random import Random

from gmpy2 import mpq

from ...algebra.polynomials import horner
from ...model.auditors import IndexedAuditor
from ...model.model import Model
from ...model.options import tight_probability
from ...model.targets import Payoffs
from .game_builder import Frame
from .random_games import Scope, draw_frame, plain_game, with_coincidences
from .samples import Samples
from .variations import for_attacker

EFFORTS = tuple(map(mpq, ("1", "2", "1/2", "3", "3/2", "0")))
BUDGETS = tuple(map(mpq, ("1", "2", "3/2", "1/2", "3", "5/2", "0")))
PLACES = tuple(map(mpq, ("1/2", "1/3", "2/3", "1/4", "3/4")))  # as shares of max_punishment


def office_game(random: Random, scope: Scope, kind: str) -> Model:
    """Each draw is simplest at its low end, so that Hypothesis can shrink it."""
    frame = draw_frame(random, scope, fewest=2)
    model = plain_game(random, scope, frame)
    if random.randint(0, 3):
        model = crowded(model)
    if random.randint(0, 3) == 3:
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


def _staffed(model: Model, staff: Sequence[tuple[Sequence[Sequence[int]], int]]) -> Model:
    """Each of the staff is a list of schedules, and a count."""
    auditors = []
    for number, (schedules, count) in enumerate(staff, 1):
        distinct = tuple(dict.fromkeys(tuple(sorted(set(each))) for each in schedules))
        has_schedules = any(len(each) > 1 for each in distinct)
        auditors.append(IndexedAuditor(f"a{number}", distinct, count, has_schedules))
    return model._replace(resources=None, auditors=tuple(auditors))


def _with_auditors(random: Random, model: Model, targets: Sequence[int], longest: int) -> Model:
    """Each of the targets is in some schedule, of at most `longest` targets."""

    def schedule(target: int) -> list[int]:
        return [target, *(random.choice(targets) for _ in range(random.randint(0, longest - 1)))]

    # Overlapping schedules multiply, so only lists of targets get many auditors.
    most = max(2, len(targets) // 2) if longest == 1 else 2
    staff: list[list[list[int]]] = [[] for _ in range(random.randint(1, most))]
    for target in [*targets, *(random.choice(targets) for _ in range(random.randint(0, most)))]:
        random.choice(staff).append(schedule(target))
    counts = [1, 1, 1]
    if longest == 1 or len(targets) <= 20:
        counts += [2, int(model.k) if longest == 1 else 1]
    return _staffed(model, [(own, random.choice(counts)) for own in staff if own])


def _teams(random: Random, model: Model, x: mpq) -> Model:
    return _with_auditors(random, model, range(len(model.names)), longest=1)


def _schedules(random: Random, model: Model, x: mpq) -> Model:
    return _with_auditors(random, model, range(len(model.names)), longest=random.randint(2, 3))


def _budget(random: Random, model: Model, x: mpq) -> Model:
    efforts = tuple(random.choice(EFFORTS) for _ in model.names)
    return model._replace(
        resources=model.resources if random.randint(0, 1) else None,
        budget=random.choice(BUDGETS),
        efforts=efforts if set(efforts) != {1} else (),
    )


def _auditors_and_budget(random: Random, model: Model, x: mpq) -> Model:
    return _budget(random, random.choice((_teams, _schedules))(random, model, x), x)


def _unauditable(random: Random, model: Model, x: mpq) -> Model:
    """Nobody may audit the last target, so beta = 0. Its floor is the highest from about x on."""
    *others, last = range(len(model.names))
    if not others:
        return model._replace(budget=mpq(0))
    model = _with_auditors(random, model, others, longest=random.randint(1, 2))
    level = _level(model._replace(names=model.names[:last], payoffs=model.payoffs[:last]), x)
    shift = _perhaps_rounded(random, level) - model.payoffs[last].attacker_unaudited
    return model._replace(
        payoffs=(*model.payoffs[:last], _more_tempting(model.payoffs[last], shift))
    )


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


OFFICES: dict[str, Callable[[Random, Model, mpq], Model]] = {
    "teams": _teams,
    "budget": _budget,
    "schedules": _schedules,
    "auditors-and-budget": _auditors_and_budget,
    "unauditable": _unauditable,
    "changing-bottleneck": _changing_bottleneck,
}
OFFICE_KINDS = tuple(OFFICES)


def _level(model: Model, x: mpq) -> mpq:
    return Samples(model).level(x)


def _perhaps_rounded(random: Random, value: mpq) -> mpq:
    """Exact, it makes two floors meet at a rational x; rounded, mostly at an irrational one."""
    return value if random.randint(0, 2) == 2 else mpq(round(value * 40), 40)


def _aimed_at(random: Random, model: Model, frame: Frame, x: mpq) -> Model:
    """Favour a target whose p rises, and price the fine so that it peaks, or bends, near x."""
    low, high = x * 7 / 8, x * 9 / 8
    level_at_low, level_at_high = _level(model, low), _level(model, high)
    rises = {}
    for target, payoffs in enumerate(model.payoffs):
        U, delta = payoffs.attacker_unaudited, payoffs.delta
        before = tight_probability(U, delta, low, level_at_low)
        after = tight_probability(U, delta, high, level_at_high)
        if 0 <= before < after:
            rises[target] = after - before
    dearer = horner(frame.shape, high) * high - horner(frame.shape, low) * low
    if not rises or dearer <= 0:
        return model
    target, delta_D = random.choice(list(rises)), random.randint(2, 9)
    B = max(each.defender_audited for each in model.payoffs) - random.randint(0, 1)
    favoured = model.payoffs[target]._replace(defender_audited=B + delta_D, defender_unaudited=B)
    price = delta_D * rises[target] / dearer
    price = mpq(round(price * 100), 100) or price
    return model._replace(
        payoffs=(*model.payoffs[:target], favoured, *model.payoffs[target + 1 :]),
        cost=tuple(price * c for c in frame.shape),
    )
