"""Making a counterexample small: fewer targets and auditors, default settings, simpler numbers."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from gmpy2 import mpq

from ..model.game import Game, game_of, model_of
from ..model.model import Model
from ..model.targets import Payoffs
from .games.game_builder import default_names
from .games.random_games import Scope
from .games.variations import with_targets
from .solver_process import Failure

Item = TypeVar("Item")
MOST_TRIALS = 600
MOST_TARGETS_TRIED = 3_000  # over all trials, if the game is larger than those asked for


def shrunk(
    game: Game, failure: Failure, scope: Scope, fails: Callable[[Game], Failure | None]
) -> tuple[Game, Failure]:
    """Greedy, and never outside the scope or into another sort of failure."""
    model, tried = model_of(game), {model_of(game)}
    is_extra = len(model.names) > scope.max_targets  # a flat game, which no scope describes
    most = MOST_TARGETS_TRIED // len(model.names) if is_extra else MOST_TRIALS
    improved = True
    while improved:
        improved = False
        for smaller in _simplifications(model):
            if smaller in tried or _size(smaller) >= _size(model):
                continue
            if not (_is_valid(smaller) and (is_extra or _is_within(smaller, scope))):
                continue
            if len(tried) > most:
                break
            tried.add(smaller)
            if (found := fails(game_of(smaller))) and found.verdict == failure.verdict:
                model, failure, improved = smaller, found, True
                break
    return game_of(model), failure


def _size(model: Model) -> tuple[int, ...]:
    staff = sum(each.copies + sum(map(len, each.schedules)) for each in model.auditors)
    office = staff + (model.budget is not None) + bool(model.efforts)
    settings = model.dummy_target + (model.resources or 1) + (model.max_punishment != 1)
    numbers = [*(payoff for payoffs in model.payoffs for payoff in payoffs), *model.cost]
    heights = sum(abs(n.numerator) + 3 * n.denominator for n in numbers)
    return len(model.payoffs), office, int(settings) + len(model.cost), int(heights)


def _is_valid(model: Model) -> bool:
    trimmed = len(model.cost) == 1 or model.cost[-1] != 0
    return trimmed and all(each.delta >= 0 and each.delta_D >= 0 for each in model.payoffs)


def _is_within(model: Model, scope: Scope) -> bool:
    return (
        (scope.zero_deltas or all(each.delta and each.delta_D for each in model.payoffs))
        and (scope.any_cost or (min(model.cost) >= 0 and any(model.cost)))
        and model.dummy_target in scope.dummy_target
        and model.resources in (None, *scope.resources)
        and model.max_punishment in scope.max_punishment
        and len(model.payoffs) >= scope.min_targets
    )


def _simplifications(model: Model) -> Iterator[Model]:
    targets = tuple(range(len(model.names)))
    for kept in filter(None, _each_left_out(targets)):
        yield with_targets(model, kept)._replace(names=default_names(kept))
    yield from _simpler_offices(model)
    yield model._replace(dummy_target=False)
    yield model._replace(max_punishment=mpq(1))
    if model.resources is not None:
        yield model._replace(resources=mpq(1))
    yield model._replace(cost=(sum(model.cost, mpq(0)),))
    for origin in model.payoffs:
        yield _shifted(model, mpq(0), -origin.attacker_audited)
        yield _shifted(model, -origin.defender_unaudited, mpq(0))
    for cost in _each_simpler(model.cost):
        yield model._replace(cost=cost)
    for target, payoffs in enumerate(model.payoffs):
        for simpler in _each_simpler(payoffs):
            yield model._replace(payoffs=_replaced(model.payoffs, target, Payoffs(*simpler)))


def _simpler_offices(model: Model) -> Iterator[Model]:
    if model.budget is not None:
        resources = None if model.auditors else model.resources or mpq(1)
        yield model._replace(budget=None, efforts=(), resources=resources)
        yield model._replace(efforts=())
    for auditors in _each_left_out(model.auditors):
        yield model._replace(auditors=auditors, resources=None if auditors else mpq(1))
    for index, auditor in enumerate(model.auditors):
        fewer = [auditor._replace(schedules=each) for each in _each_left_out(auditor.schedules)]
        for simpler in (auditor._replace(copies=1), *fewer):
            yield model._replace(auditors=_replaced(model.auditors, index, simpler))


def _shifted(model: Model, hers: mpq, his: mpq) -> Model:
    shifts = Payoffs(hers, hers, his, his)
    moved = (map(sum, zip(payoffs, shifts, strict=True)) for payoffs in model.payoffs)
    return model._replace(payoffs=tuple(map(Payoffs._make, moved)))


def _each_simpler(numbers: tuple[mpq, ...]) -> Iterator[tuple[mpq, ...]]:
    """The numbers with one of them made simpler, in every way."""
    for place, value in enumerate(numbers):
        grids = (1, 2, 3, 4, 5, 10, 100, 10**4, 10**8)
        rounded = [mpq(round(value * grid), grid) for grid in grids]
        for simpler in (mpq(0), mpq(1), mpq(-1), *rounded, value - (1 if value > 0 else -1)):
            yield _replaced(numbers, place, simpler)


def _each_left_out(items: tuple[Item, ...]) -> Iterator[tuple[Item, ...]]:
    return (items[:index] + items[index + 1 :] for index in range(len(items)))


def _replaced(items: tuple[Item, ...], index: int, item: Item) -> tuple[Item, ...]:
    return (*items[:index], item, *items[index + 1 :])
