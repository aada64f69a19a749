"""Making a game small while something still holds of it: fewer parts, then shorter numbers."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice

from gmpy2 import mpq

from ...errors import InputError
from ...model.attackers import Attacker, OpenTarget
from ...model.model import Model, checked_model, read_settings, settings_of
from ...model.rationals import simplest_between
from ...model.targets import Payoffs
from .variations import (
    HER_PAYOFFS,
    ONE,
    TEN,
    ZERO,
    Item,
    changed_attacker,
    for_attacker,
    for_defender,
    her_payoffs,
    his_payoffs,
    in_other_units,
    leading_unit,
    replaced,
    shifted,
    with_each_payoff,
    with_payoffs,
    with_targets,
)

DIGITS = (1, 2, 3, 4, 6, 8, 10)  # the significant ones that a rounding keeps
SHORT_NUMBERS = tuple(map(mpq, ("2", "3", "4", "5", "9", "1/2", "1/3", "1/4", "3/2")))
LISTED_NUMBERS = ("cost", "efforts", "fine_rates", "revenues", "audit_costs")


def shrunk(
    model: Model, is_allowed: Callable[[Model], bool], holds: Callable[[Model], bool], trials: int
) -> Model:
    """A greedy descent through ever smaller games of which `holds` is true.

    `is_allowed` is cheap and is asked first. `holds` is slow, and is asked at most `trials` times.
    """
    tried, improved = {model}, True
    while improved:
        improved, step = False, 0
        # After a success the same step is tried again, and the earlier ones only in the next pass.
        while (choices := next(islice(_steps(model), step, None), None)) is not None:
            size, step = _size(model), step + 1
            for smaller in sorted(map(_tidied, choices), key=_size):
                if _size(smaller) >= size or smaller in tried:
                    continue
                if len(tried) > trials:
                    return model
                if _is_valid(smaller) and is_allowed(smaller):
                    tried.add(smaller)
                    if holds(smaller):
                        model, improved, step = smaller, True, step - 1
                        break
    return model


def written_length(model: Model) -> int:
    """About how many characters it takes to write the game down."""
    _, office, general, settings, written, _ = _size(model)
    return office + general + settings + written


def _size(model: Model) -> tuple[int, ...]:
    """The shrinker takes a step only if it makes this smaller, in the order of tuples."""
    staff = sum(each.copies + sum(map(len, each.schedules)) for each in model.auditors)
    office = staff + (model.budget is not None) + bool(model.efforts)
    general = len(model.general_settings) + model.attacks
    numbers = [*her_payoffs(model), *his_payoffs(model), model.budget or ZERO, model.max_punishment]
    numbers += [number for name in LISTED_NUMBERS for number in getattr(model, name)]
    for attacker in model.attackers:
        stated = attacker.attacks, attacker.dummy_target, attacker.targets
        general += 1 + sum(each is not None for each in stated) + len(attacker.targets or ())
        numbers.append(mpq(attacker.weight))
        numbers += [mpq(n) for each in attacker.targets or () for n in each.overrides().values()]
    settings = model.dummy_target + int(model.resources or 1) + (model.max_punishment != 1)
    written = sum(len(str(abs(number))) for number in numbers)
    heights = sum(abs(number.numerator) + 3 * number.denominator for number in numbers)
    return len(model.payoffs), office, general, settings + len(model.cost), written, int(heights)


def _tidied(model: Model) -> Model:
    """A model holds no list of numbers that are all at their default."""
    return with_targets(model, range(len(model.names)))


def _is_valid(model: Model) -> bool:
    if len(model.cost) > 1 and not model.cost[-1]:
        return False
    try:
        settings = read_settings(**settings_of(model))
        checked_model(model.names, model.payoffs, settings, attackers=model.attackers or None)
    except InputError:
        return False
    return min(model.efforts, default=0) >= 0


def _steps(model: Model) -> Iterator[Iterable[Model]]:
    """Each step offers some models, which it makes only when asked."""
    targets = tuple(range(len(model.names)))
    yield (with_targets(model, kept) for kept in _each_left_out(targets) if kept)
    yield _simpler_settings(model)
    yield _simpler_offices(model)
    yield _simpler_attackers(model)
    yield _shifts(model)
    yield _other_units(model)
    yield (with_each_payoff(model, lambda _, n, d=digits: _rounded(n, d)) for digits in DIGITS[:3])  # type: ignore[misc]
    for target in targets:
        for simpler_ones in (_simpler_for_her, _simpler_for_him):
            yield (
                with_payoffs(model, target, each) for each in simpler_ones(model.payoffs[target])
            )
    for name in LISTED_NUMBERS:
        yield (model._replace(**{name: each}) for each in _each_simpler(getattr(model, name)))  # type: ignore[arg-type]
    if model.budget is not None:
        yield (model._replace(budget=each) for each in _simpler(model.budget))
    for index, attacker in enumerate(model.attackers):
        simpler = _simpler_own_numbers(model, attacker)
        yield (model._replace(attackers=replaced(model.attackers, index, a)) for a in simpler)


def _simpler_settings(model: Model) -> Iterator[Model]:
    yield model._replace(dummy_target=False)
    yield model._replace(max_punishment=ONE)
    if model.max_punishment:
        yield in_other_units(model, his=1 / model.max_punishment)._replace(max_punishment=ONE)
    if model.resources is not None:
        yield from (model._replace(resources=k) for k in (ONE, max(ONE, model.resources - 1)))
    yield model._replace(cost=(sum(model.cost, ZERO),))
    yield model._replace(fine_rates=())
    yield model._replace(revenues=())
    yield model._replace(audit_costs=())
    yield model._replace(attacks=max(1, model.attacks - 1))


def _simpler_offices(model: Model) -> Iterator[Model]:
    if model.budget is not None:
        resources = None if model.auditors else model.resources or ONE
        yield model._replace(budget=None, efforts=(), resources=resources)
        yield model._replace(efforts=())
        for unit in filter(None, (model.budget, *model.efforts)):
            efforts = tuple(model.effort(target) / unit for target in range(len(model.names)))
            yield model._replace(efforts=efforts, budget=model.budget / unit)
    for auditors in _each_left_out(model.auditors):
        yield model._replace(auditors=auditors, resources=None if auditors else ONE)
    for index, auditor in enumerate(model.auditors):
        work = list(_each_left_out(auditor.schedules))
        for place, schedule in enumerate(auditor.schedules):
            work += [replaced(auditor.schedules, place, each) for each in _each_left_out(schedule)]
        fewer = [auditor._replace(copies=each) for each in (1, max(1, auditor.copies - 1))]
        for simpler in (*fewer, *(auditor._replace(schedules=each) for each in work)):
            yield model._replace(auditors=replaced(model.auditors, index, simpler))


def _simpler_attackers(model: Model) -> Iterator[Model]:
    for attackers in _each_left_out(model.attackers):
        yield model._replace(attackers=attackers)
    for index, attacker in enumerate(model.attackers):
        changes: list[dict[str, object]] = [{"attacks": None}, {"dummy_target": None}]
        changes += [{"targets": each} for each in (None, *_each_left_out(attacker.targets or ()))]
        for change in changes:
            simpler = changed_attacker(attacker, **change)
            yield model._replace(attackers=replaced(model.attackers, index, simpler))


def _simpler_own_numbers(model: Model, attacker: Attacker) -> Iterator[Attacker]:
    weight, targets = mpq(attacker.weight), attacker.targets or ()
    for simpler in filter(None, _simpler(weight)):
        yield changed_attacker(attacker, weight=simpler)
        if weight and targets:  # her payoffs make up for the new weight
            rescaled = (_for_her_times(model, each, weight / simpler) for each in targets)
            yield changed_attacker(attacker, weight=simpler, targets=list(rescaled))
    for index, target in enumerate(targets):
        choices: list[Mapping[str, object]] = [
            {key: value for key, value in target.items() if key != name}
            for name in target.overrides()
        ]
        own = _own_payoffs(model, target)
        for each in (*_simpler_for_her(own), *_simpler_for_him(own)):
            changes = {key: n for key, n in each._asdict().items() if n != getattr(own, key)}
            choices.append(target | changes)
        yield from (
            changed_attacker(attacker, targets=replaced(targets, index, each)) for each in choices
        )


def _own_payoffs(model: Model, target: OpenTarget) -> Payoffs:
    return target.payoffs(model.payoffs[model.names.index(target.name)])


def _for_her_times(model: Model, target: OpenTarget, factor: mpq) -> Mapping[str, object]:
    """The target with the defender's payoffs multiplied, and rounded to two digits."""
    own = _own_payoffs(model, target)
    return target | {key: _rounded(getattr(own, key) * factor, 2) for key in HER_PAYOFFS}


def _shifts(model: Model) -> Iterator[Model]:
    yield from (shifted(model, hers=-number) for number in her_payoffs(model))
    yield from (shifted(model, his=-number) for number in his_payoffs(model))


def _other_units(model: Model) -> Iterator[Model]:
    """All the way to payoffs near 1, or a part of the way."""
    hers, his = (1 / leading_unit(max(map(abs, of(model)))) for of in (her_payoffs, his_payoffs))
    yield in_other_units(model, hers, his)
    factors = [mpq(n) ** sign for n in (2, 3, 5, 10, 100, 10_000) for sign in (1, -1)]
    for factor in (hers, 1 / (abs(model.cost[-1]) or ONE), *factors):
        yield in_other_units(model, hers=factor)
    for factor in (his, *factors):
        yield in_other_units(model, his=factor)
        yield in_other_units(model, factor, factor)


def _simpler_for_her(own: Payoffs) -> Iterator[Payoffs]:
    """With one payoff simpler, and the other either staying or moving along."""
    for B in _simpler(own.defender_unaudited):
        yield own._replace(defender_unaudited=B)
        yield for_defender(own, B, own.delta_D)
        yield for_defender(own, B, ONE)
    for audited in _simpler(own.defender_audited):
        yield own._replace(defender_audited=audited)


def _simpler_for_him(own: Payoffs) -> Iterator[Payoffs]:
    for U in _simpler(own.attacker_unaudited):
        yield own._replace(attacker_unaudited=U)
        yield for_attacker(own, U, own.delta)
    for audited in _simpler(own.attacker_audited):
        yield own._replace(attacker_audited=audited)


def _rounded(number: mpq, digits: int) -> mpq:
    unit = leading_unit(number) / TEN ** (digits - 1)
    return round(number / unit) * unit


def _simpler(number: mpq) -> list[mpq]:
    size, unit, sign = abs(number), leading_unit(number), -1 if number < 0 else 1
    found = [ZERO, ONE, unit, size // unit * unit, (size // unit + 1) * unit, mpq(round(size))]
    found += [_rounded(size, digits) for digits in DIGITS]
    found += [each for each in SHORT_NUMBERS if size / 2 <= each <= size * 2]
    for digits in DIGITS:
        slack = size / 2 / TEN ** (digits - 1) / 2
        found.append(simplest_between(size - slack, size + slack))
    return [sign * each for each in dict.fromkeys(found) if len(str(each)) <= len(str(size))]


def _each_simpler(numbers: tuple[mpq, ...]) -> Iterator[tuple[mpq, ...]]:
    """The numbers with one of them made simpler, in every way."""
    for place, number in enumerate(numbers):
        yield from (replaced(numbers, place, simpler) for simpler in _simpler(number))


def _each_left_out(items: tuple[Item, ...]) -> Iterator[tuple[Item, ...]]:
    return (items[:index] + items[index + 1 :] for index in range(len(items)))
