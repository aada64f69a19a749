"""A property-based run. Game number i depends on the seed and on i alone, wherever it is drawn.

The run goes on after a failure, so that one mistake does not hide the next. It tallies the failures
by kind, and at the end shrinks the shortest games of the gravest kind to one counterexample.
"""

import time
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
from .games.shrinking import shrunk, written_length
from .trials import SLIGHT, Trial
from .workers import TimeIsUpError, Workers, WorkLostError

GIVEN = "given"  # the kind of a game that the user names
SHARD = 20  # games in one task, if no time limit calls for a count of each
FLAT_EVERY = 50  # after so many games, our own engine gets a large and flat one besides
MOST_TRIALS = 800  # in shrinking one game
MOST_TARGETS_TRIED = 3_000  # over all trials, if the game is larger than those asked for
# Shrinking can get stuck, and the counterexample to a property is meant for a paper. So it starts
# from several games there, unless one becomes as short as two targets with payoffs of one digit.
MOST_STARTS, SHORT_ENOUGH = 5, 18
# The run stops at these verdicts. Each further timeout would take as long again.
STOPPING_VERDICTS = ("timeout", "error", "no_verdict")


class StressPlan(NamedTuple):
    role: str  # of what is tested: "solver", "property", or our own "engine"
    try_on: Callable[[Game], Trial]
    scope: Scope
    kinds: tuple[str, ...]  # none for the usual mix
    seed: int
    examples: int


class TriedGame(NamedTuple):
    game: Game
    trial: Trial

    def length(self) -> int:
        return written_length(model_of(self.game))


class Failures(NamedTuple):
    """Those of one kind."""

    first: int  # the number of the first game that failed
    kinds: Counter[str]  # of the games
    shortest: list[TriedGame]

    def joined(self, later: "Failures") -> "Failures":
        shortest = sorted(self.shortest + later.shortest, key=TriedGame.length)[:MOST_STARTS]
        return Failures(self.first, self.kinds + later.kinds, shortest)


@dataclass
class Findings:
    kinds: Counter[str] = field(default_factory=Counter)  # the large and flat games included
    sizes: set[int] = field(default_factory=set)  # in targets, of those that were drawn
    verdicts: Counter[str] = field(default_factory=Counter)
    failures: dict[tuple[str, str], Failures] = field(default_factory=dict)  # by verdict and detail
    stopped_by: TriedGame | None = None
    counterexample: TriedGame | None = None  # the shortest so far, of the gravest kind
    is_cut_short: bool = False  # by the time limit

    @property
    def examples(self) -> int:
        """How many of the games that were asked for."""
        return sum(count for kind, count in self.kinds.items() if kind not in FLAT_KINDS)

    def add(self, later: "Findings") -> None:
        self.kinds += later.kinds
        self.sizes |= later.sizes
        self.verdicts += later.verdicts
        self.stopped_by = later.stopped_by
        for key, more in later.failures.items():
            self.failures[key] = self.failures[key].joined(more) if key in self.failures else more
        if self.failures:
            self.counterexample = self.gravest_first()[0].shortest[0]

    def gravest_first(self) -> list[Failures]:
        return sorted(self.failures.values(), key=lambda each: each.shortest[0].trial.gravity)


def stress_one(plan: StressPlan, game: Game, kind: str = GIVEN, number: int = 1) -> Findings:
    case = TriedGame(game, trial := plan.try_on(game))
    sizes = set() if kind in (GIVEN, *FLAT_KINDS) else {len(game.names)}
    findings = Findings(Counter([kind]), sizes, Counter([trial.verdict]))
    if trial.is_failure:
        findings.failures[trial.verdict, trial.detail] = Failures(number, Counter([kind]), [case])
        findings.counterexample = case
    if trial.verdict in STOPPING_VERDICTS:
        findings.stopped_by = case
    return findings


def stress(plan: StressPlan, workers: Workers, advance: Callable[[int], None]) -> Findings:
    """The workers do all the work, so their deadline loses nothing but the games under way."""
    findings = Findings()
    for stage in (partial(_search, advance=advance), _shrink):
        try:
            stage(plan, workers, findings)
        except TimeIsUpError:
            findings.is_cut_short = True
        except WorkLostError as error:
            if findings.counterexample is None:
                passed = f"the first {findings.examples} games had passed"
                raise WorkLostError(f"{error}; {passed}") from None
            warnings.warn(f"the counterexample is not fully shrunk, as {error}", stacklevel=1)
            break
    return findings


def _search(
    plan: StressPlan, workers: Workers, found: Findings, advance: Callable[[int], None]
) -> None:
    """From the first failure on, it leaves half of the remaining time for shrinking."""
    deadline = workers.deadline
    size = SHARD if deadline is None else 1

    def shards() -> Iterator[range]:
        for start in range(0, plan.examples, size):
            workers.seconds_left()  # raises if none are left, even where this process works alone
            yield range(start, min(start + size, plan.examples))

    try:
        for more in workers.map(partial(_try_shard, plan), shards(), _describe):
            is_first_failure = more.failures and not found.failures
            found.add(more)
            advance(more.examples)
            if found.stopped_by is not None:
                return
            if deadline is not None and is_first_failure:
                workers.deadline = (time.monotonic() + deadline) / 2
    finally:
        workers.deadline = deadline


def _describe(shard: range) -> str:
    return f"games {shard.start + 1} to {shard.stop}" if len(shard) > 1 else f"game {shard.stop}"


def _games(plan: StressPlan, index: int) -> Iterator[tuple[str, Model]]:
    yield numbered_game(plan.scope, plan.kinds, plan.seed, index)
    is_usual_mix = not (plan.kinds or plan.scope.offices or plan.scope.general)
    if plan.role == "engine" and is_usual_mix and (index + 1) % FLAT_EVERY == 0:
        kind = FLAT_KINDS[index // FLAT_EVERY % len(FLAT_KINDS)]
        yield kind, flat_game(Random(f"{plan.seed} {index} flat"), kind)


def _try_shard(plan: StressPlan, shard: range) -> Findings:
    findings = Findings()
    for index in shard:
        for kind, model in _games(plan, index):
            findings.add(stress_one(plan, game_of(model), kind, index + 1))
            if findings.stopped_by is not None:
                return findings
    return findings


def _shrink(plan: StressPlan, workers: Workers, findings: Findings) -> None:
    """It never leaves the scope, and keeps the kind of failure, though a slight one may grow."""
    if findings.counterexample is None:
        return
    wanted = findings.counterexample.trial
    if wanted.verdict == "timeout":  # each try would wait that long again
        return
    if findings.examples < plan.examples:
        workers.drop_tasks()  # the solver may hang on a later game

    def fails(model: Model) -> bool:
        workers.seconds_left()
        game = game_of(model)
        trial = workers.start(partial(plan.try_on, game), "a smaller counterexample")()
        if trial.verdict != wanted.verdict or wanted.detail not in (trial.detail, SLIGHT):
            return False
        cases = TriedGame(game, trial), findings.counterexample
        findings.counterexample = min(filter(None, cases), key=TriedGame.length)
        return True

    starts = findings.gravest_first()[0].shortest
    for game, _ in starts if plan.role == "property" else starts[:1]:
        if (size := len(game.names)) > plan.scope.max_targets:  # a flat game, which has no scope
            shrunk(model_of(game), lambda model: True, fails, MOST_TARGETS_TRIED // size)
        else:
            shrunk(model_of(game), plan.scope.includes, fails, MOST_TRIALS)
        if findings.counterexample.length() <= SHORT_ENOUGH:
            return
