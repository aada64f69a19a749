"""A property-based run. Game number i depends on the seed and on i alone, wherever it is drawn."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from random import Random
from typing import NamedTuple

from ..model.model import Model
from ..tools.game import Game, game_of, model_of
from .games.flat_games import FLAT_KINDS, flat_game
from .games.kinds import numbered_game
from .games.random_games import Scope
from .games.shrinking import shrunk
from .properties import broken_properties
from .solver_process import Failure, Solver, crash, solver_failure
from .workers import TimeIsUpError, Workers, WorkLostError

GIVEN = "given"  # the kind of a game that the user names
SHARD = 20  # games in one task, if no time limit calls for a count of each
FLAT_EVERY = 50  # after so many games, our own engine gets a large and flat one besides
MOST_TRIALS = 800  # in shrinking
MOST_TARGETS_TRIED = 3_000  # over all trials, if the game is larger than those asked for


class Plan(NamedTuple):
    solver: Solver | None  # None stands for our own engine
    scope: Scope
    kinds: tuple[str, ...]  # none for the usual mix
    seed: int
    examples: int

    def on(self, workers: Workers) -> "Plan":
        return self._replace(solver=self.solver and self.solver._replace(run=workers.run))


class Counterexample(NamedTuple):
    game: Game
    failure: Failure


@dataclass
class Findings:
    kinds: Counter[str] = field(default_factory=Counter)  # the large and flat games included
    sizes: set[int] = field(default_factory=set)  # in targets, of those that were drawn
    counterexample: Counterexample | None = None  # the smallest so far
    is_cut_short: bool = False  # by the time limit

    @property
    def examples(self) -> int:
        """How many of the games that were asked for."""
        return sum(count for kind, count in self.kinds.items() if kind not in FLAT_KINDS)

    def add(self, later: "Findings") -> None:
        self.kinds += later.kinds
        self.sizes |= later.sizes
        self.counterexample = later.counterexample


def trial(solver: Solver | None, game: Game) -> Failure | None:
    if solver is not None:
        return solver_failure(solver, game)
    try:
        broken = next(broken_properties(game), None)
    except Exception as error:
        return crash(error, "exactaudit")
    return None if broken is None else Failure("property", broken)


def stress_one(solver: Solver | None, game: Game, kind: str = GIVEN) -> Findings:
    failure = trial(solver, game)
    sizes = set() if kind in (GIVEN, *FLAT_KINDS) else {len(game.names)}
    return Findings(Counter([kind]), sizes, failure and Counterexample(game, failure))


def stress(plan: Plan, workers: Workers, advance: Callable[[int], None]) -> Findings:
    """Stops at the first failure in the order of the games, and shrinks it.

    All that is found is kept here and all work is done by the workers, so their deadline loses
    nothing but the games under way.
    """
    findings = Findings()
    try:
        _search(plan, workers, findings, advance)
        _shrink(plan, workers, findings)
    except TimeIsUpError:
        findings.is_cut_short = True
    except WorkLostError as error:
        if findings.counterexample is None:
            raise WorkLostError(
                f"{error}; the first {findings.examples} games had passed"
            ) from None
        warnings.warn(f"the counterexample is not fully shrunk, as {error}", stacklevel=1)
    return findings


def _search(plan: Plan, workers: Workers, found: Findings, advance: Callable[[int], None]) -> None:
    size = SHARD if workers.deadline is None else 1
    starts = range(0, plan.examples, size)
    shards = (range(start, min(start + size, plan.examples)) for start in starts)
    for more in workers.map(partial(_try_shard, plan), shards, _describe):
        found.add(more)
        advance(more.examples)
        if found.counterexample is not None:
            return


def _describe(shard: range) -> str:
    return f"games {shard.start + 1} to {shard.stop}" if len(shard) > 1 else f"game {shard.stop}"


def _games(plan: Plan, shard: range) -> Iterator[tuple[str, Model]]:
    has_large_games = plan.solver is None and not (
        plan.kinds or plan.scope.offices or plan.scope.general
    )
    for index in shard:
        yield numbered_game(plan.scope, plan.kinds, plan.seed, index)
        if has_large_games and (index + 1) % FLAT_EVERY == 0:
            kind = FLAT_KINDS[index // FLAT_EVERY % len(FLAT_KINDS)]
            yield kind, flat_game(Random(f"{plan.seed} {index} flat"), kind)


def _try_shard(plan: Plan, shard: range) -> Findings:
    findings = Findings()
    for kind, model in _games(plan, shard):
        findings.add(stress_one(plan.solver, game_of(model), kind))
        if findings.counterexample is not None:
            break
    return findings


def _shrink(plan: Plan, workers: Workers, findings: Findings) -> None:
    """Never outside the scope, or into another sort of failure."""
    first = findings.counterexample
    if first is None or first.failure.verdict == "timeout":  # each try would wait that long again
        return
    workers.drop_tasks()  # the solver may hang on a later game

    def fails(model: Model) -> bool:
        game = game_of(model)
        failure = workers.start(partial(trial, plan.solver, game), "a smaller counterexample")()
        if failure is None or failure.verdict != first.failure.verdict:
            return False
        findings.counterexample = Counterexample(game, failure)
        return True

    size = len(first.game.names)
    if size > plan.scope.max_targets:  # a flat game, which no scope describes
        shrunk(model_of(first.game), lambda model: True, fails, MOST_TARGETS_TRIED // size)
    else:
        shrunk(model_of(first.game), plan.scope.includes, fails, MOST_TRIALS)
