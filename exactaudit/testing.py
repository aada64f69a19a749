"""Hypothesis strategies for games.

Tools to test your own solver or conjecture with Hypothesis and pytest.
"""

from collections.abc import Sequence
from random import Random

from hypothesis import assume
from hypothesis import strategies as st

from .analysis.verify import verify
from .analysis.verify.verdicts import Verification
from .campaigns.games import random_games
from .campaigns.games.random_games import KINDS, Scope
from .campaigns.games.random_offices import OFFICE_KINDS, office_game
from .errors import InputError, shown
from .model.game import Game, game_of
from .model.limits import MAX_COST_DEGREE
from .model.model import read_settings
from .model.rationals import whole_number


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
) -> st.SearchStrategy[Game]:
    """Games of the given kinds, or a mix of all `KINDS`. By default they are the paper's.

    A setting takes a value, or a list to choose from. `any_cost` admits zero, negative and
    non-monotone costs; `zero_deltas` admits audits that change a player's payoff by nothing.
    `max_targets` defaults to 5. With `offices`, or a kind from `OFFICE_KINDS`, the games have
    auditors with their own targets or schedules, or a budget.
    """
    known = OFFICE_KINDS if offices else (*KINDS, *OFFICE_KINDS)
    kinds = []
    for each in () if kind is None else _listed(kind):
        if each not in known:
            raise InputError(f"kind: {shown(each)} is not one of {', '.join(known)}")
        kinds.append(str(each))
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
    )
    for each in kinds:
        if not _is_possible(each, scope):
            raise InputError(f"kind: no {each!r} game has these settings and this size")
    mix = OFFICE_KINDS if offices else [k for k in random_games.MIX if _is_possible(k, scope)]
    return _games(scope, kinds or mix, strict=bool(kinds))


def _listed(value: object) -> tuple[object, ...]:
    values = tuple(value) if isinstance(value, list | tuple | range) else (value,)
    if not values:
        raise InputError("a list of values to choose from must not be empty")
    return values


def _is_possible(kind: str, scope: Scope) -> bool:
    if kind in OFFICE_KINDS:
        return kind != "changing-bottleneck" or (
            any(scope.max_punishment) and scope.max_targets > 1
        )
    punishing = any(scope.max_punishment) or kind in ("plain", "degenerate", "no-punishment")
    abstaining = any(scope.dummy_target) or kind != "deterrence"
    return punishing and abstaining and scope.max_targets >= random_games.fewest_targets(kind)


@st.composite
def _games(draw: st.DrawFn, scope: Scope, kinds: Sequence[str], strict: bool) -> Game:
    kind, shrinkable = draw(st.sampled_from(kinds)), draw(st.randoms(use_true_random=False))
    if kind in OFFICE_KINDS:
        return game_of(office_game(shrinkable, scope, kind))
    frame, model = random_games.draw_frame(shrinkable, scope, kind), None
    if kind != "plain" and (kind != "degenerate" or draw(st.booleans())):
        # A construction retries, which Hypothesis cannot shrink; its size and its grid it can.
        grid, random = (
            draw(st.sampled_from(random_games.GRIDS)),
            Random(draw(st.integers(0, 2**32))),
        )
        model = random_games.aimed_game(
            random, frame, "interior" if kind == "degenerate" else kind, grid
        )
        assume(model is not None or kind == "degenerate" or not strict)
    model = model or random_games.plain_game(shrinkable, scope, frame)
    return game_of(
        random_games.with_coincidences(shrinkable, scope, model) if kind == "degenerate" else model
    )


__all__ = ["KINDS", "OFFICE_KINDS", "assert_optimal", "games"]


def assert_optimal(game: Game, claim: object, *, tolerance: object = "1e-6") -> Verification:
    """Fail, with `verify`'s explanation, unless the claim is optimal within the tolerance."""
    __tracebackhide__ = True  # pytest then points at the caller's line
    found = verify(game, claim, tolerance=tolerance)
    if not found:
        raise AssertionError(str(found))
    return found
