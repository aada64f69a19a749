"""Making a counterexample small: fewer targets, default settings, simpler numbers."""

from collections.abc import Callable, Iterator

from gmpy2 import mpq

from ..examples.drafts import default_names
from ..examples.mixture import Scope
from ..model.game import Game, game_of, model_of
from ..model.model import Model
from ..model.payoffs import Payoffs
from .failures import Failure

MOST_TRIALS = 600


def shrunk(
    game: Game, failure: Failure, scope: Scope, fails: Callable[[Game], Failure | None]
) -> tuple[Game, Failure]:
    """Greedy, and never outside the scope or into another sort of failure."""
    model, tried = model_of(game), {model_of(game)}
    improved = True
    while improved:
        improved = False
        for smaller in _simplifications(model):
            if smaller in tried or _size(smaller) >= _size(model) or not _is_within(smaller, scope):
                continue
            if len(tried) > MOST_TRIALS:
                break
            tried.add(smaller)
            if (found := fails(game_of(smaller))) and found.verdict == failure.verdict:
                model, failure, improved = smaller, found, True
                break
    return game_of(model), failure


def _size(model: Model) -> tuple[int, ...]:
    numbers = [*(payoff for row in model.payoffs for payoff in row), *model.cost]
    settings = model.dummy_target + (model.k - 1) + (model.max_punishment != 1) + len(model.cost)
    heights = sum(abs(n.numerator) + 3 * n.denominator for n in numbers)
    return len(model.payoffs), int(settings), int(heights)


def _is_within(model: Model, scope: Scope) -> bool:
    least = min(min(a - b, d - c) for a, b, c, d in model.payoffs)
    trimmed = len(model.cost) == 1 or model.cost[-1]
    cost = scope.any_cost or (min(model.cost) >= 0 and any(model.cost))
    settings = model.dummy_target in scope.dummy_target and model.k in scope.resources
    sized = len(model.payoffs) >= scope.min_targets and model.max_punishment in scope.max_punishment
    return bool(
        (least > 0 or (least == 0 and scope.zero_deltas))
        and trimmed
        and cost
        and settings
        and sized
    )


def _simpler(value: mpq) -> list[mpq]:
    rounded = [mpq(round(value * grid), grid) for grid in (1, 2, 3, 4, 5, 10, 100, 10**4, 10**8)]
    return [mpq(0), mpq(1), mpq(-1), *rounded, value - (1 if value > 0 else -1)]


def _simplifications(model: Model) -> Iterator[Model]:
    rows = model.payoffs
    for index in range(len(rows) if len(rows) > 1 else 0):
        fewer = rows[:index] + rows[index + 1 :]
        yield model._replace(names=default_names(fewer), payoffs=fewer)
    yield from (model._replace(dummy_target=False), model._replace(max_punishment=mpq(1)))
    yield from (model._replace(resources=mpq(1)), model._replace(cost=(sum(model.cost),)))
    for _, base, caught, _ in rows:
        yield model._replace(
            payoffs=tuple(Payoffs(a, b, c - caught, d - caught) for a, b, c, d in rows)
        )
        yield model._replace(
            payoffs=tuple(Payoffs(a - base, b - base, c, d) for a, b, c, d in rows)
        )
    for place, coefficient in enumerate(model.cost):
        for value in _simpler(coefficient):
            yield model._replace(cost=(*model.cost[:place], value, *model.cost[place + 1 :]))
    for index, row in enumerate(rows):
        for place, payoff in enumerate(row):
            for value in _simpler(payoff):
                a, b, c, d = (value if i == place else each for i, each in enumerate(row))
                yield model._replace(
                    payoffs=(*rows[:index], Payoffs(a, b, c, d), *rows[index + 1 :])
                )
