"""Tools to test your own solver or conjecture, by themselves or with Hypothesis and pytest."""

import pickle
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from random import Random
from typing import Any

from hypothesis import assume
from hypothesis import strategies as st

from .campaigns.games.kinds import EXTREME_KINDS, KINDS, game_of_kind, mix_of, read_kinds
from .campaigns.games.random_games import Scope, usual_max_targets
from .campaigns.games.random_general import GENERAL_KINDS
from .campaigns.games.random_offices import OFFICE_KINDS
from .campaigns.stress import StressPlan, stress
from .campaigns.stress_report import StressReport, no_verdict_cause, stress_report
from .campaigns.trials import try_property
from .campaigns.worker_choice import open_workers
from .errors import CheckError, InputError, shown, unknown_key
from .model.limits import MAX_COST_DEGREE
from .model.model import read_settings
from .model.rationals import not_negative, whole_number
from .tools.game import Game, game_of
from .tools.verify import verify
from .tools.verify.verdicts import Verification

__all__ = [
    "GENERAL_KINDS",
    "KINDS",
    "OFFICE_KINDS",
    "StressReport",
    "assert_optimal",
    "counterexample",
    "games",
]
SEED_BITS = 48
# Hypothesis follows each extreme game with about six variations of it, so tidy ones weigh more.
TIDY_BRANCHES = 3


def games(
    *,
    kind: str | Sequence[str] | None = None,
    min_targets: int = 1,
    max_targets: int | None = None,
    dummy_target: bool | Sequence[bool] | None = None,
    resources: int | Sequence[int] = 1,
    max_punishment: object = 1,
    cost_degree: int = 1,
    any_cost: bool = False,
    zero_deltas: bool = False,
    offices: bool = False,
    general: bool = False,
    ordinary_scales: bool = False,
) -> st.SearchStrategy[Game]:
    """Games of the given kinds, or a mix of all `KINDS`. By default they are the paper's.

    A setting takes a value, or a list to choose from. `any_cost` admits zero, negative and
    non-monotone costs; `zero_deltas` admits audits that change a player's payoff by nothing.
    With `offices`, or a kind from `OFFICE_KINDS`, the games have auditors with their own targets
    or schedules, or a budget. With `general`, or a kind from `GENERAL_KINDS`, they have several
    attackers or attacks, fine rates, revenue or audit costs. `max_targets` defaults to 5, or with
    `offices` alone to 8. With `ordinary_scales`, no game has very large or very small numbers.
    """
    scope, kinds = _scope_and_kinds(**locals())
    mix = kinds or mix_of(scope)
    # When Hypothesis shrinks it tries the first branch again, and tidy games shrink further.
    tidy, extreme = ([k for k in mix if (k in EXTREME_KINDS) == side] for side in (False, True))
    branches = [*[tidy] * TIDY_BRANCHES, extreme]
    return st.one_of([_games(scope, each, bool(kinds)) for each in branches if each])


def _scope_and_kinds(
    kind: object,
    min_targets: object,
    max_targets: object,
    dummy_target: object,
    resources: object,
    max_punishment: object,
    cost_degree: object,
    **switches: bool,
) -> tuple[Scope, tuple[str, ...]]:
    kinds = () if kind is None else _listed(kind)
    fewest = whole_number(min_targets, "min_targets", 1, 200)
    usual = usual_max_targets(switches["offices"], switches["general"])
    dummies = _listed("deterrence" in kinds if dummy_target is None else dummy_target)
    scope = Scope(
        fewest,
        whole_number(
            max(usual, fewest) if max_targets is None else max_targets, "max_targets", fewest, 200
        ),
        tuple(read_settings(0, dummy_target=each).dummy_target for each in dummies),
        tuple(int(read_settings(0, resources=each).resources or 1) for each in _listed(resources)),
        tuple(
            read_settings(0, max_punishment=each).max_punishment for each in _listed(max_punishment)
        ),
        whole_number(cost_degree, "cost_degree", 1, MAX_COST_DEGREE),
        **switches,
    )
    return scope, read_kinds(kinds, scope, "kind")


def _listed(value: object) -> tuple[object, ...]:
    values = tuple(value) if isinstance(value, list | tuple | range) else (value,)
    if not values:
        raise InputError("a list of values to choose from must not be empty")
    return values


@st.composite
def _games(draw: st.DrawFn, scope: Scope, kinds: Sequence[str], strict: bool) -> Game:
    """The kinds are all extreme, or none is."""
    if kinds[0] in EXTREME_KINDS:  # Hypothesis can shrink only its size, and not the search
        fewest = max(scope.min_targets, min(scope.max_targets, 3))
        scope = scope._replace(max_targets=draw(st.integers(fewest, scope.max_targets)))
        # To Hypothesis fewer draws are simpler, so an extreme game takes more than a tidy one.
        random = Random(bytes(draw(st.booleans()) for _ in range(SEED_BITS)))
        kind = random.choice(kinds)  # so that those variations are of other kinds
    else:
        kind, random = draw(st.sampled_from(kinds)), draw(st.randoms(use_true_random=False))
    drawn, model = game_of_kind(random, scope, kind)
    assume(drawn == kind or not strict)
    return game_of(model)


def assert_optimal(game: Game, claim: object, *, tolerance: object = "1e-6") -> Verification:
    """Fail, with `verify`'s explanation, unless the claim is optimal within the tolerance."""
    __tracebackhide__ = True  # pytest then points at the caller's line
    found = verify(game, claim, tolerance=tolerance)
    if not found:
        raise AssertionError(str(found))
    return found


def counterexample(
    function: Callable[[Game], object],
    *,
    examples: int = 200,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    time_limit: float | None = None,
    **settings: Any,
) -> StressReport:
    """Look for a small game on which a conjecture fails. The report is true just if there is one.

    The function takes a game and returns True, False, or None if the game is outside its
    hypotheses. A failed `assert` counts as False. The `settings` are those of `games`.

    Raises InputError if the function raises anything else, and CheckError if the search ends with
    no verdict: no game met the hypotheses, or the time limit came first.
    """
    if not callable(function):
        raise InputError(f"function: must take a game, and {shown(function)} cannot be called")
    usual = games.__kwdefaults__ or {}
    for key in settings.keys() - usual.keys():
        raise InputError(f"counterexample: {unknown_key(key, list(usual))}")
    scope, kinds = _scope_and_kinds(**usual | settings)
    seed, jobs = whole_number(seed, "seed", -(2**64), 2**64), whole_number(jobs, "jobs", 1, 1024)
    examples = whole_number(examples, "examples", 1, 2**64)
    seconds = None if time_limit is None else float(not_negative(time_limit, "time_limit"))
    if jobs > 1:
        _require_importable(function)
    plan = StressPlan("property", partial(try_property, function), scope, kinds, seed, examples)
    with open_workers(jobs, scheduler) as workers:
        workers.deadline = None if seconds is None else time.monotonic() + seconds
        report = stress_report(plan, stress(plan, workers, lambda done: None))
    if report.verdict == "no_verdict":
        raise CheckError(no_verdict_cause(report))
    return report


def _require_importable(function: Callable[[Game], object]) -> None:
    with suppress(pickle.PicklingError, AttributeError, TypeError):
        if b"__main__" not in pickle.dumps(function):
            return
    raise InputError("jobs: other processes must import the function, so define it in a module")
