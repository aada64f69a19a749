"""Every kind of game for testing, how often each comes, and how to draw one."""

from collections.abc import Sequence
from contextlib import suppress
from random import Random

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.model import Model
from ...tools.game import game_of
from ...tools.solve.solution import best_solution
from .draft import Draft
from .extremes import EXTREMES, RESCALINGS
from .game_builder import MissedError
from .random_games import (
    TIDY_KINDS,
    UNAIMED,
    Scope,
    fewest_targets,
    has_ordinary_scales,
    larger_frame,
    tidy_game,
)
from .random_general import (
    GENERAL_KINDS,
    RARE_RESPONSES,
    SETTINGS,
    disguised,
    general_game,
    within_reach,
)
from .random_offices import OFFICE_KINDS, OFFICES, office_game
from .traits import Subject, Trait

EXTREME_KINDS = (*EXTREMES, *RESCALINGS)
KINDS = (*TIDY_KINDS, *EXTREME_KINDS)
ODD_SCALES = (*RESCALINGS, "odd-efforts", "tiny-weight", "odd-rates")
# A kind comes more often if it has many variants, of which a mistake may need one.
WEIGHTS = {
    **dict.fromkeys(("plain", "narrow-peak", "tiny-probability", "middle-winner"), 2),
    **dict.fromkeys(("degenerate", "close-rival", "two-peaks", "mixed-scales"), 3),
    **dict.fromkeys(("near-breakpoint", "bent-subproblem", "huge-payoffs", "shifted-payoffs"), 4),
    **dict.fromkeys(("near-end", "tiny-payoffs"), 5),
    **dict.fromkeys((*OFFICE_KINDS, *RARE_RESPONSES), 3),
    **dict.fromkeys(("many-auditors", "overlaps", "fully-booked", "changing-bottleneck"), 5),
    **dict.fromkeys(SETTINGS, 5),
    **dict.fromkeys(("attackers", "abstention"), 10),
    "mixed-office": 18,
    "mixed-settings": 35,
}
ATTEMPTS, SOLVES = 150, 12  # at most, for one game
REDRAWS = 5  # of a game whose scales should be ordinary, and are not
PATIENCE = 30  # attempts at one variant, which these settings may rule out
LARGEST_NUMBER = mpq(10) ** 100  # which leaves double precision room for products


def kinds_in(scope: Scope) -> list[str]:
    """All that these settings allow."""
    return [kind for kind in _known(scope) if _is_possible(kind, scope)]


def _known(scope: Scope) -> tuple[str, ...]:
    if scope.general:
        return (*GENERAL_KINDS, *EXTREME_KINDS)
    return (*OFFICE_KINDS, *EXTREME_KINDS) if scope.offices else KINDS


def _is_possible(kind: str, scope: Scope) -> bool:
    can_punish = any(scope.max_punishment)
    if scope.ordinary_scales and kind in ODD_SCALES:
        return False
    if kind in OFFICE_KINDS:
        return kind != "changing-bottleneck" or (can_punish and scope.max_targets > 1)
    if kind in RARE_RESPONSES:
        return can_punish
    if kind in GENERAL_KINDS:
        return scope.max_targets > 1 or kind not in ("attacks", "all-settings")
    if kind in EXTREMES:
        return can_punish and scope.max_targets >= EXTREMES[kind].fewest_targets
    if kind in (*UNAIMED, *RESCALINGS):
        return True
    can_abstain = any(scope.dummy_target) or kind != "deterrence"
    is_large_enough = scope.max_targets >= fewest_targets(kind)
    return (can_punish or kind == "no-punishment") and can_abstain and is_large_enough


def read_kinds(given: Sequence[object], scope: Scope, place: str) -> tuple[str, ...]:
    """A kind of office or of general game may be named without `offices` or `general`."""
    is_open = not (scope.offices or scope.general)
    known = (*KINDS, *OFFICE_KINDS, *GENERAL_KINDS) if is_open else _known(scope)
    for kind in given:
        if kind not in known:
            raise InputError(f"{place}: {shown(kind)} is not one of {', '.join(known)}")
        if not _is_possible(str(kind), scope):
            raise InputError(f"{place}: no {kind!r} game has these settings and this size")
    return tuple(map(str, given))


def mix_of(scope: Scope) -> list[str]:
    """Each kind as many times as it should come in one round."""
    return [kind for kind in kinds_in(scope) for _ in range(WEIGHTS.get(kind, 1))]


def draw(random: Random, scope: Scope, kind: str, amplified: bool = True) -> Model | None:
    """A game that is confirmed to be of the kind, or None if the search for one fails.

    Each draw from `random` is simplest at its low end, so that Hypothesis can shrink it. It cannot
    shrink a search, so a search has a generator of its own.
    """
    if kind in GENERAL_KINDS:
        return general_game(random, within_reach(scope), kind)
    if scope.general:
        model = draw(random, within_reach(scope)._replace(general=False), kind, amplified)
        return model and disguised(random, model)
    if kind in OFFICE_KINDS:
        return office_game(random, scope, kind)
    if kind in EXTREMES:
        return _extreme(Random(random.randint(0, 2**32)), scope, kind, amplified)
    if kind in RESCALINGS:
        return _rescaled(Random(random.randint(0, 2**32)), scope, kind)
    return tidy_game(random, scope, kind)


def game_of_kind(random: Random, scope: Scope, kind: str) -> tuple[str, Model]:
    """A game with the kind that it really has. If the search fails, a simpler kind stands in."""
    simpler = "fine-rates" if scope.general else "teams" if scope.offices else "plain"
    redraws = 0
    while True:
        model = draw(random, scope, kind, amplified=not scope.ordinary_scales)
        if model is not None and (not scope.ordinary_scales or has_ordinary_scales(model)):
            return kind, model
        if model is None or (redraws := redraws + 1) > REDRAWS:
            kind = simpler


def numbered_game(scope: Scope, kinds: Sequence[str], seed: int, index: int) -> tuple[str, Model]:
    """Game number `index` of a run, with its kind. The games come in rounds that have all kinds."""
    mix = kinds or mix_of(scope)
    round_number, place = divmod(index, len(mix))
    kind = Random(f"{seed} round {round_number}").sample(mix, len(mix))[place]
    return game_of_kind(Random(f"{seed} {index}"), scope, kind)


def _has(model: Model, trait: Trait) -> bool:
    fits = all(
        abs(c) < LARGEST_NUMBER and (not c or abs(c) > 1 / LARGEST_NUMBER) for c in model.cost
    )
    return fits and trait(Subject(best_solution(game_of(model)))) is not None


def _extreme(random: Random, scope: Scope, kind: str, amplified: bool) -> Model | None:
    extreme, solves = EXTREMES[kind], 0
    seed = random.random()
    for attempt in range(ATTEMPTS):
        frame = larger_frame(random, scope, extreme.fewest_targets)
        staffing = OFFICES[random.choice(OFFICE_KINDS)] if scope.offices else None
        draft = Draft(random, Random(f"{seed} {attempt // PATIENCE}"), frame, staffing)
        with suppress(MissedError):
            extreme.aim(draft)
            model = draft.finish(amplified)
            if _has(model, extreme.trait):
                return model
            if (solves := solves + 1) == SOLVES:
                break
    return None


def _rescaled(random: Random, scope: Scope, kind: str) -> Model | None:
    rescaling = RESCALINGS[kind]
    bases = [base for base in rescaling.bases if _is_possible(base, scope)]
    for _ in range(SOLVES):
        base = random.choice(bases) if bases else "plain"
        if scope.offices and base not in EXTREMES:
            base = random.choice(OFFICE_KINDS)
        model = draw(random, scope, base, amplified=False)
        if model is not None and _has(model := rescaling.change(random, model), rescaling.trait):
            return model
    return None
