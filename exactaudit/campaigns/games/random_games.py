"""Random games with tidy numbers. Plain ones mostly have x = 0, so most aim at rarer optima."""

from contextlib import suppress
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from ...model.model import Model
from ...model.targets import Payoffs
from ...tools.game import game_of
from ...tools.solve.solution import best_solution
from .game_builder import GameFrame, MissedError
from .recipes import RECIPES, WantedGame
from .variations import default_names, for_attacker, for_defender, payoffs_by_player, with_payoffs

UNAIMED = ("plain", "degenerate")
TIDY_KINDS = (*UNAIMED, *RECIPES, "near-tie")
GRIDS = (1, 2, 4, 5, 10)
ORDINARY = 100  # an ordinary size is 0, or within this factor of 1
ATTEMPTS, SOLVES = 300, 12  # at most, for one game


class Scope(NamedTuple):
    """The games to draw from. The defaults are the paper's model with a linear cost."""

    min_targets: int = 1
    max_targets: int = 5
    dummy_target: tuple[bool, ...] = (False,)
    resources: tuple[int, ...] = (1,)
    max_punishment: tuple[mpq, ...] = (mpq(1),)
    cost_degree: int = 1
    any_cost: bool = False  # zero, negative and non-monotone costs too
    zero_deltas: bool = False
    offices: bool = False  # every game is an office
    general: bool = False  # every game is a general one
    ordinary_scales: bool = False  # no number is very large or very small

    def includes(self, model: Model) -> bool:
        return (
            (self.zero_deltas or all(each.delta and each.delta_D for each in model.payoffs))
            and (self.any_cost or (min(model.cost) >= 0 and any(model.cost)))
            and model.dummy_target in self.dummy_target
            and model.resources in (None, *self.resources)
            and model.max_punishment in self.max_punishment
            and len(model.payoffs) >= self.min_targets
            and (model.is_office or not self.offices)
            and (model.is_general or not self.general)
            and (not self.ordinary_scales or has_ordinary_scales(model))
        )


def usual_max_targets(offices: bool, general: bool) -> int:
    """Several auditors need more targets to be a bottleneck, and only general games are slow."""
    return 8 if offices and not general else 5


def has_ordinary_scales(model: Model) -> bool:
    """It asks this of each player's largest payoff, and of each weight, effort and fine rate."""
    sizes = [
        *(max(map(abs, payoffs)) for payoffs in payoffs_by_player(model)),
        *(mpq(each.weight) for each in model.attackers),
        *model.efforts,
        *model.fine_rates,
    ]
    return all(1 <= size * ORDINARY <= ORDINARY**2 for size in sizes if size)


WHOLE_MODEL = Scope(
    dummy_target=(False, True),
    resources=(1, 1, 2, 3),
    max_punishment=tuple(map(mpq, ("1", "1", "1", "1", "1", "1/2", "3", "10", "0"))),
    cost_degree=4,
    any_cost=True,
    zero_deltas=True,
)


def fewest_targets(kind: str) -> int:
    return 1 if kind in UNAIMED else RECIPES.get(kind, RECIPES["tie"]).fewest_targets


def draw_frame(random: Random, scope: Scope, fewest: int, aimed: bool = True) -> GameFrame:
    fewest = min(max(scope.min_targets, fewest), scope.max_targets)
    targets, shape = random.randint(fewest, scope.max_targets), [1]
    if scope.cost_degree > 1 and random.randint(0, 1):
        lower = range(random.randint(2, scope.cost_degree) - 1)
        coefficients = (0, 1, 2, -1, -2) if scope.any_cost else (0, 1, 2)
        shape = [*(random.choice(coefficients) for _ in lower), 1]
    dummy = random.choice(scope.dummy_target)
    resources, limits = list(scope.resources), list(scope.max_punishment)
    if aimed:  # prefer settings that leave room for a peak
        resources = [k for k in resources if k <= max(1, targets - 2)] or resources
        limits = [limit for limit in limits if limit] or limits
    settings = random.choice(resources), random.choice(limits)
    return GameFrame(targets, tuple(map(mpq, shape)), dummy, *settings)


def larger_frame(random: Random, scope: Scope, fewest: int) -> GameFrame:
    """More targets leave more room for a mistake, and the shrinker drops those that do not help."""
    frames = (draw_frame(random, scope, fewest) for _ in range(2))
    return max(frames, key=lambda frame: frame.targets)


def one_in(random: Random, times: int) -> bool:
    """Hypothesis shrinks it to False."""
    return random.randint(1, times) == times


def plain_game(random: Random, scope: Scope, frame: GameFrame) -> Model:
    """Each draw is simplest at its low end, so that Hypothesis can shrink it."""
    grid, least = random.choice(GRIDS), 0 if scope.zero_deltas else 1

    def payoff(low: int, high: int) -> mpq:
        return mpq(random.randint(low, high), grid)

    rows = []
    for _ in range(frame.targets):
        B, U = -payoff(0, 3 * grid), 1 - payoff(0, grid + 1)
        delta_D, delta = payoff(least, 6 * grid), payoff(least, grid + 1)
        rows.append(Payoffs(B + delta_D, B, U - delta, U))
    numerators = (1, 2, 3, 0, -1) if scope.any_cost else (1, 2, 3)
    price = mpq(random.choice(numerators), random.choice((1, 2, 10, 40)))
    cost = tuple(price * c for c in frame.shape) if price else (price,)
    return Model(
        default_names(rows), tuple(rows), cost, frame.dummy, mpq(frame.resources), frame.limit
    )


def with_coincidences(random: Random, scope: Scope, model: Model) -> Model:
    """With equal targets, deltas or U, or a U that equals 0 or another's `attacker_audited`."""
    rows = list(model.payoffs)
    for _ in range(random.randint(1, 3)):
        index = random.randrange(len(rows))
        own, other = rows[index], random.choice(rows)
        changes = [
            other,
            for_attacker(own, other.attacker_unaudited, other.delta),
            for_attacker(own, other.attacker_unaudited, own.delta),
            for_attacker(own, own.attacker_unaudited, other.delta),
            for_attacker(own, other.attacker_audited, own.delta),
            for_attacker(own, mpq(0), own.delta),
        ]
        if scope.zero_deltas:
            changes.append(own._replace(defender_audited=own.defender_unaudited))
            changes.append(for_attacker(own, own.attacker_unaudited, mpq(0)))
        rows[index] = random.choice(changes)
    return model._replace(payoffs=tuple(rows))


def aimed_game(random: Random, frame: GameFrame, kind: str, grid: int) -> Model | None:
    """A game that the solver confirms to be of the kind, if the frame allows one."""
    recipe = RECIPES["tie" if kind == "near-tie" else kind]
    impossible = frame.targets < recipe.fewest_targets or (kind == "deterrence" and not frame.dummy)
    if impossible or (not frame.limit and kind != "no-punishment"):
        return None
    solves = 0
    for attempt in range(ATTEMPTS):
        with suppress(MissedError):
            model = recipe.aim(
                WantedGame(frame), random, grid if attempt < 40 else random.choice(GRIDS)
            )
            solution = best_solution(game_of(model))
            if recipe.is_met(solution):
                return _nudged(random, model, solution.attacked) if kind == "near-tie" else model
            if (solves := solves + 1) == SOLVES:
                break
    return None


def _nudged(random: Random, model: Model, attacked: str | None) -> Model:
    shift = mpq(random.choice((-1, 1)), 10 ** random.choice((3, 9, 30, 70)))
    target = model.names.index(attacked) if attacked else 0
    own = model.payoffs[target]
    return with_payoffs(
        model, target, for_defender(own, own.defender_unaudited + shift, own.delta_D)
    )


def tidy_game(random: Random, scope: Scope, kind: str) -> Model | None:
    frame = draw_frame(random, scope, fewest_targets(kind), aimed=kind not in UNAIMED)
    if kind == "deterrence":
        frame = frame._replace(dummy=any(scope.dummy_target))
    model = None
    if kind != "plain" and (kind != "degenerate" or random.randint(0, 1)):
        grid, search = random.choice(GRIDS), Random(random.randint(0, 2**32))
        model = aimed_game(search, frame, "interior" if kind == "degenerate" else kind, grid)
    if kind in UNAIMED:
        model = model or plain_game(random, scope, frame)
    return with_coincidences(random, scope, model) if model and kind == "degenerate" else model
