"""A property-based run. Game number i depends on the seed and on i alone, wherever it is drawn."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import NamedTuple

from ..model.game import Game, game_of
from .games.flat_games import FLAT_KINDS, flat_game
from .games.random_games import Scope, mixed_game
from .games.random_offices import OFFICE_KINDS, office_game
from .properties import broken_properties
from .shrinking import shrunk
from .solver_process import Failure, Solver, crash, solver_failure
from .workers import Workers, WorkLostError

SHARD = 20  # games in one task
FLAT_EVERY = 50  # after so many games, our own engine gets a large and flat one besides


class Plan(NamedTuple):
    solver: Solver | None  # None stands for our own engine
    scope: Scope
    seed: int
    examples: int


class Counterexample(NamedTuple):
    game: Game
    failure: Failure


class Findings(NamedTuple):
    kinds: Counter[str]  # of the games tried, the large and flat ones included
    counterexample: Counterexample | None = None

    @property
    def examples(self) -> int:
        """How many of the games that were asked for."""
        return sum(count for kind, count in self.kinds.items() if kind not in FLAT_KINDS)


def trial(solver: Solver | None, game: Game) -> Failure | None:
    if solver is not None:
        return solver_failure(solver, game)
    try:
        broken = next(broken_properties(game), None)
    except Exception as error:
        return crash(error, "exactaudit")
    return None if broken is None else Failure("property", broken)


def stress_one(solver: Solver | None, game: Game) -> Findings:
    failure = trial(solver, game)
    return Findings(Counter(given=1), failure and Counterexample(game, failure))


def stress(plan: Plan, workers: Workers, advance: Callable[[int], None]) -> Findings:
    """Stops at the first failure in the order of the games, and shrinks it."""
    kinds: Counter[str] = Counter()
    starts = range(0, plan.examples, SHARD)
    shards = (range(start, min(start + SHARD, plan.examples)) for start in starts)
    try:
        for findings in workers.map(partial(_try_shard, plan), shards, _describe):
            kinds += findings.kinds
            advance(findings.examples)
            if findings.counterexample is not None:
                return Findings(kinds, _smallest(plan, workers, findings.counterexample))
    except WorkLostError as error:
        raise WorkLostError(
            f"{error}; the first {Findings(kinds).examples} games had passed"
        ) from None
    return Findings(kinds)


def _describe(shard: range) -> str:
    return f"games {shard.start + 1} to {shard.stop}"


def _games(plan: Plan, shard: range) -> Iterator[tuple[str, Game]]:
    for index in shard:
        random = Random(f"{plan.seed} {index}")
        if plan.scope.offices:
            kind = random.choice(OFFICE_KINDS)
            yield kind, game_of(office_game(random, plan.scope, kind))
            continue
        yield mixed_game(random, plan.scope)
        if plan.solver is None and (index + 1) % FLAT_EVERY == 0:
            kind = FLAT_KINDS[index // FLAT_EVERY % len(FLAT_KINDS)]
            yield kind, game_of(flat_game(Random(f"{plan.seed} {index} flat"), kind))


def _try_shard(plan: Plan, shard: range) -> Findings:
    kinds: Counter[str] = Counter()
    for kind, game in _games(plan, shard):
        kinds[kind] += 1
        if failure := trial(plan.solver, game):
            return Findings(kinds, Counterexample(game, failure))
    return Findings(kinds)


def _smallest(plan: Plan, workers: Workers, found: Counterexample) -> Counterexample:
    """Shrunk on a worker, where the solver is known to load. A counterexample is never lost."""
    if found.failure.verdict == "timeout":  # each try would wait that long again
        return found
    task = partial(shrunk, *found, plan.scope, partial(trial, plan.solver))
    try:
        return Counterexample(*workers.start(task, "the counterexample")())
    except WorkLostError as error:
        warnings.warn(f"the counterexample is not shrunk, as {error}", stacklevel=1)
        return found
