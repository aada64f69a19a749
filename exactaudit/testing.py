"""Hypothesis strategies for games.

Tools to test your own solver or conjecture with Hypothesis and pytest.
"""

from collections.abc import Sequence
from random import Random

from hypothesis import assume
from hypothesis import strategies as st

from .campaigns.games.kinds import EXTREME_KINDS, KINDS, game_of_kind, mix_of, read_kinds
from .campaigns.games.random_games import Scope
from .campaigns.games.random_general import GENERAL_KINDS
from .campaigns.games.random_offices import OFFICE_KINDS
from .errors import InputError
from .model.limits import MAX_COST_DEGREE
from .model.model import read_settings
from .model.rationals import whole_number
from .tools.game import Game, game_of
from .tools.verify import verify
from .tools.verify.verdicts import Verification

SEED_BITS = 48
TIDY_BRANCHES = 3  # as Hypothesis follows each extreme game with about six variations of its seed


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
) -> st.SearchStrategy[Game]:
    """Games of the given kinds, or a mix of all `KINDS`. By default they are the paper's.

    A setting takes a value, or a list to choose from. `any_cost` admits zero, negative and
    non-monotone costs; `zero_deltas` admits audits that change a player's payoff by nothing.
    `max_targets` defaults to 5. With `offices`, or a kind from `OFFICE_KINDS`, the games have
    auditors with their own targets or schedules, or a budget. With `general`, or a kind from
    `GENERAL_KINDS`, they have several attackers or attacks, fine rates, revenue or audit costs.
    """
    kinds = () if kind is None else _listed(kind)
    fewest = whole_number(min_targets, "min_targets", 1, 200)
    dummies = _listed("deterrence" in kinds if dummy_target is None else dummy_target)
    scope = Scope(
        fewest,
        whole_number(
            max(5, fewest) if max_targets is None else max_targets, "max_targets", fewest, 200
        ),
        tuple(read_settings(0, dummy_target=each).dummy_target for each in dummies),
        tuple(int(read_settings(0, resources=each).resources or 1) for each in _listed(resources)),
        tuple(
            read_settings(0, max_punishment=each).max_punishment for each in _listed(max_punishment)
        ),
        whole_number(cost_degree, "cost_degree", 1, MAX_COST_DEGREE),
        any_cost,
        zero_deltas,
        offices,
        general,
    )
    mix = read_kinds(kinds, scope, "kind") or mix_of(scope)
    # Hypothesis tries the first branch anew when it shrinks, and tidy games shrink further.
    tidy, extreme = ([k for k in mix if (k in EXTREME_KINDS) == side] for side in (False, True))
    branches = [*[tidy] * TIDY_BRANCHES, extreme]
    return st.one_of([_games(scope, each, bool(kinds)) for each in branches if each])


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
        # It takes fewer draws for simpler, so an extreme game must take more than a tidy one.
        random = Random(bytes(draw(st.booleans()) for _ in range(SEED_BITS)))
        kind = random.choice(kinds)  # so that those variations are of other kinds
    else:
        kind, random = draw(st.sampled_from(kinds)), draw(st.randoms(use_true_random=False))
    drawn, model = game_of_kind(random, scope, kind)
    assume(drawn == kind or not strict)
    return game_of(model)


__all__ = ["GENERAL_KINDS", "KINDS", "OFFICE_KINDS", "assert_optimal", "games"]


def assert_optimal(game: Game, claim: object, *, tolerance: object = "1e-6") -> Verification:
    """Fail, with `verify`'s explanation, unless the claim is optimal within the tolerance."""
    __tracebackhide__ = True  # pytest then points at the caller's line
    found = verify(game, claim, tolerance=tolerance)
    if not found:
        raise AssertionError(str(found))
    return found
