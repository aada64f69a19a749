"""A property-based run. Game number i depends on the seed and on i alone, wherever it is drawn."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from random import Random
from typing import NamedTuple

from ..examples.mixture import Scope, mixed_game
from ..model.game import Game
from .executors import Workers
from .shrinking import shrunk
from .trials import Failure, Subject, trial

SHARD = 20


class Plan(NamedTuple):
    subject: Subject
    scope: Scope
    seed: int
    examples: int


class Outcome(NamedTuple):
    kinds: Counter[str]  # of the games tried
    game: Game | None = None
    failure: Failure | None = None


def stress(plan: Plan, workers: Workers, advance: Callable[[int], None]) -> Outcome:
    """Stops at the first failure in the order of the games, and shrinks it."""
    kinds: Counter[str] = Counter()
    for outcome in workers.map(partial(_shard, plan), range(0, plan.examples, SHARD)):
        kinds += outcome.kinds
        advance(outcome.kinds.total())
        if outcome.failure is not None:
            (small,) = workers.map(partial(_shrunk, plan), [outcome])
            return small._replace(kinds=kinds)
    return Outcome(kinds)


def _shard(plan: Plan, start: int) -> Outcome:
    kinds: Counter[str] = Counter()
    for index in range(start, min(start + SHARD, plan.examples)):
        kind, game = mixed_game(Random(f"{plan.seed} {index}"), plan.scope)
        kinds[kind] += 1
        if failure := trial(plan.subject, game):
            return Outcome(kinds, game, failure)
    return Outcome(kinds)


def _shrunk(plan: Plan, found: Outcome) -> Outcome:
    if found.game is None or found.failure is None:
        return found
    return Outcome(
        found.kinds, *shrunk(found.game, found.failure, plan.scope, partial(trial, plan.subject))
    )
