"""Small, tidy games whose optimum the solver confirms to be of a given kind."""

from contextlib import suppress
from random import Random

from gmpy2 import mpq

from ...errors import InputError, shown
from ...model.model import Model
from ...model.rationals import to_rational, whole_number
from ...model.targets import Payoffs
from ...tools.game import Game, game_of
from ...tools.solve.solution import best_solution
from .extremes import EXTREMES
from .game_builder import GameFrame, MissedError
from .kinds import draw
from .random_games import Scope
from .recipes import RECIPES, Recipe, WantedGame
from .samples import Samples
from .shrinking import shrunk
from .traits import Subject
from .variations import ONE, ZERO, default_names, shifted

# These begin as extreme games, and are shrunk until their numbers are short.
SHRUNK_KINDS = ("two-peaks", "narrow-peak", "middle-winner", "near-miss")
KINDS = ("rational", "quadratic", "algebraic", *list(RECIPES)[2:], *SHRUNK_KINDS)
MAX_TARGETS = 50
GRIDS = ((1, 2), (2, 4, 5), (4, 5, 10), (10, 20), (20, 100))  # ever finer, until one serves
DRAWS, TRIED = 1200, 60
DRAFTS, TRIALS, MOST_THAT_MATTER = 12, 400, 4


def generate(
    kind: str,
    targets: int = 3,
    seed: int = 0,
    *,
    punishment: object = None,
    degree: int | None = None,
) -> Game:
    """The same arguments give the same game.

    `punishment` picks the optimal x of a "rational" game, and `degree` that of an "algebraic" one.
    """
    request = _request(kind, whole_number(targets, "targets", 1, MAX_TARGETS), punishment, degree)
    recipe = RECIPES.get(kind, RECIPES["interior"])
    random = Random(whole_number(seed, "seed", -(2**64), 2**64))
    if kind in SHRUNK_KINDS and (small := _shrunk_extreme(random, kind, request.frame.targets)):
        return game_of(small)
    for grids in () if kind in SHRUNK_KINDS else GRIDS:
        candidates = []
        for _ in range(DRAWS * 6 // max(6, request.frame.targets)):
            with suppress(MissedError):
                candidates.append(recipe.aim(request, random, random.choice(grids)))
        for model in sorted(candidates, key=_untidiness)[:TRIED]:
            if _is_confirmed(game_of(model), recipe, request):
                return game_of(model)
    raise InputError(f"no {kind} game was found for this request; try another seed or more targets")


def _shrunk_extreme(random: Random, kind: str, targets: int) -> Model | None:
    """A game of an extreme kind with short numbers. Beyond a few targets, the rest tempt nobody."""
    size = min(targets, MOST_THAT_MATTER)
    scope = Scope(size, size)

    def is_of_the_kind(model: Model) -> bool:
        game = Subject(best_solution(game_of(model)))
        return game.is_inside(game.x) and EXTREMES[kind].trait(game) is not None

    drafts = filter(None, (draw(random, scope, kind, amplified=False) for _ in range(DRAFTS)))
    model = next(filter(is_of_the_kind, sorted(drafts, key=_untidiness)), None)
    if model is None:
        return None

    def is_allowed(model: Model) -> bool:
        attackers = {(each.attacker_audited, each.attacker_unaudited) for each in model.payoffs}
        return scope.includes(model) and len(attackers) == size

    model = shrunk(model, is_allowed, is_of_the_kind, TRIALS)
    lowest = min(Samples(model).level(ONE), *(each.attacker_unaudited for each in model.payoffs))
    below = [mpq(lowest // 1 - drop) for drop in range(1, targets - size + 1)]
    rows = (*model.payoffs, *(Payoffs(ZERO, -ONE, U - 1, U) for U in below))
    model = model._replace(names=default_names(rows), payoffs=rows)
    return shifted(model, his=max(ZERO, 1 - min(below, default=mpq(lowest // 1))))


def _untidiness(model: Model) -> int:
    numbers = [*(payoff for row in model.payoffs for payoff in row), *model.cost, *model.cost]
    sizes = [abs(n.numerator).bit_length() + 2 * n.denominator.bit_length() for n in numbers]
    # In an example, an attack that goes unaudited should be worth something.
    pointless = sum(row.attacker_unaudited <= 0 for row in model.payoffs)
    return int(sum(sizes) + 3 * max(sizes) + 4 * pointless)


def _is_confirmed(game: Game, recipe: Recipe, request: WantedGame) -> bool:
    solution = best_solution(game)
    x = solution.punishment
    as_asked = request.punishment in (None, x) and request.degree in (
        None,
        len(x.minimal_polynomial) - 1,
    )
    return as_asked and recipe.is_met(solution)


def _request(kind: str, targets: int, punishment: object, degree: int | None) -> WantedGame:
    if kind not in KINDS:
        raise InputError(f"kind: {shown(kind)} is not one of {', '.join(KINDS)}")
    if kind in SHRUNK_KINDS and targets < (fewest := EXTREMES[kind].fewest_targets):
        raise InputError(f"targets: the kind {kind!r} is built with {fewest} targets or more")
    if targets < RECIPES.get(kind, RECIPES["interior"]).fewest_targets:
        cause = "a lone target is always audited, so the optimum is x = 0"
        raise InputError(f"targets: the kind {kind!r} is impossible with one target: {cause}")
    if punishment is not None and kind != "rational":
        raise InputError("punishment: it can be picked only for the kind 'rational'")
    if degree is not None and kind != "algebraic":
        raise InputError("degree: it can be picked only for the kind 'algebraic'")
    x = None if punishment is None else to_rational(punishment, "punishment")
    if x is not None and not 0 < x < 1:
        raise InputError(
            "punishment: impossible, as an interior point lies strictly between 0 and 1"
        )
    wanted = {"quadratic": 2, "algebraic": min(4, 2 * targets - 1)}.get(kind)
    if degree is not None:
        wanted = whole_number(degree, "degree", 2, 10**6)
        if wanted > 2 * targets - 1:
            cause = f"h has degree at most {2 * targets - 2}, or one more with a quadratic cost"
            raise InputError(f"degree: {wanted} is impossible with {targets} targets: {cause}")
    # With m targets audited h has degree 2m - 2, so an odd degree takes the cost a x**2.
    shape = (mpq(0), mpq(1)) if wanted and wanted % 2 else (mpq(1),)
    frame = GameFrame(targets, shape, dummy=kind == "deterrence")
    return WantedGame(frame, x, wanted, fewest_audited=2 if targets < 4 or x else 3)
