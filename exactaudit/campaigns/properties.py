"""What must hold of our own engine on every game. Each check yields what it finds broken."""

import io
import pickle
from collections.abc import Iterable, Iterator

from gmpy2 import mpq

from ..algebra.number import Algebraic, enclosure, number
from ..analysis.verify import verify
from ..methods import recheck, solve
from ..model.auditors import Auditor
from ..model.game import Game, game_of, model_of
from ..model.model import Model
from ..model.options import options_of
from ..model.targets import Payoffs
from ..paper.algorithms import best, survey
from ..paper.problems import linear_program, outside_the_paper
from ..reading.games import read_game
from ..results.solution import Solution
from .games import flat_games
from .games.variations import with_targets

AGREEING_BITS = 300


def broken_properties(game: Game) -> Iterator[str]:
    solution, model = solve(game), model_of(game)
    if model.is_office:
        yield from _against_other_offices(solution)
    elif _is_large(game):  # too slow for the paper's method
        yield from _against_linear_programs(solution)
    elif not _methods_agree(solution):
        yield "the default method and the paper's disagree"
    yield from _saved_and_loaded(solution)
    yield from _reordered(solution)
    yield from _rescaled(solution)


def _is_large(game: Game) -> bool:
    return len(game.names) >= flat_games.FEWEST_TARGETS


def _agree(game: Game, pairs: Iterable[tuple[Algebraic, Algebraic]]) -> bool:
    """Exactly, but for a large game, where proving two numbers equal can take minutes."""
    if _is_large(game):
        return all(enclosure(one - other, AGREEING_BITS).sign() == 0 for one, other in pairs)
    return all(one == other for one, other in pairs)


def _same_optimum(one: Solution, other: Solution) -> bool:
    pairs = [(one.punishment, other.punishment), (one.defender_utility, other.defender_utility)]
    return _agree(one.game, pairs)


def _same(one: Solution, other: object) -> bool:
    if not isinstance(other, Solution) or (one.game, one.attacked) != (other.game, other.attacked):
        return False
    pairs = [(p, other.probabilities[name]) for name, p in one.probabilities.items()]
    return _same_optimum(one, other) and _agree(one.game, [*pairs, (one.idle, other.idle)])


def _methods_agree(solution: Solution) -> bool:
    model = model_of(solution.game)
    if not outside_the_paper(model):
        return _same(solution, solve(solution.game, method="paper"))
    answer = best(standing.best for standing in survey(model))
    if answer is None or answer.S != solution.defender_utility:
        return False
    attacked = None if answer.attacked is None else model.names[answer.attacked]
    return attacked == solution.attacked and number(answer.x) == solution.punishment


def _probes(solution: Solution) -> set[mpq]:
    """Some punishments to compare with: the optimal one if it is rational, or else one near it."""
    largest, x = mpq(solution.game.max_punishment), solution.punishment
    near = mpq(x.interval(6)[0] if x.rational is None else x.rational)
    return {mpq(0), min(max(near, mpq(0)), largest), largest}


def _fits(solution: Solution, x: mpq, value: object) -> bool:
    """Whether this can be the best value at x. A smaller x than the optimal one must be worse."""
    V, optimal = solution.defender_utility, solution.punishment
    if optimal == x:
        return V == value
    return V > value if optimal > x else V >= value


def _against_linear_programs(solution: Solution) -> Iterator[str]:
    model = model_of(solution.game)
    for x in sorted(_probes(solution)):
        values = map(linear_program(model, x).value, options_of(model))
        if not _fits(solution, x, max(value for value in values if value is not None)):
            yield f"the optimum disagrees with the paper's linear programs at x = {x}"


def _against_other_offices(solution: Solution) -> Iterator[str]:
    game = solution.game
    for x in sorted(_probes(solution)):
        if not _fits(solution, x, solve(game, punishment=x).defender_utility):
            yield f"the optimum disagrees with the best strategy for x = {x}"
    if game.resources is not None:
        anyone = Auditor("anyone", game.names, count=game.resources)
        if not _same_optimum(solve(game.replace(auditors=[anyone])), solution):
            yield "k auditors who may audit any target differ from k resources"
    if game.budget is not None:
        richer = solve(game.replace(budget=game.budget + 1))
        if richer.defender_utility < solution.defender_utility:
            yield "a larger budget makes the defender worse off"
    rounded = {name: float(p) for name, p in solution.probabilities.items()}
    if not verify(game, {"punishment": float(solution.punishment), "probabilities": rounded}):
        yield "verify rejects the optimum in floats"


def _saved_and_loaded(solution: Solution) -> Iterator[str]:
    if read_game(io.StringIO(solution.game.to_json())).game != solution.game:
        yield "the game changes when it is saved and loaded"
    reopened = recheck(io.StringIO(solution.to_json()))
    if not _same(solution, reopened) or not _same(solution, pickle.loads(pickle.dumps(solution))):
        yield "the result changes when it is saved and loaded"


def _reordered(solution: Solution) -> Iterator[str]:
    model = model_of(solution.game)
    turned = with_targets(model, range(len(model.names))[::-1])
    turned = turned._replace(auditors=turned.auditors[::-1])
    if not _same_optimum(solve(game_of(turned)), solution):
        yield "the optimum changes with the order of the targets"


def _rescaled(solution: Solution) -> Iterator[str]:
    model = model_of(solution.game)
    # Abstention's payoff of 0 cannot move, so with a dummy target there is no shift.
    shift, hers, his = mpq(0) if model.dummy_target else mpq(-7, 3), mpq(5, 2), mpq(3, 7)
    moved = solve(game_of(_in_other_units(model, shift, hers, his)))
    pairs = [
        (moved.punishment, solution.punishment * his),
        (moved.defender_utility, solution.defender_utility * hers + shift),
    ]
    alike = moved.attacked == solution.attacked and moved.cases == solution.cases
    if not alike or not _agree(solution.game, pairs):
        yield "the optimum does not follow a shift and a rescaling of the payoffs"


def _in_other_units(model: Model, shift: mpq, hers: mpq, his: mpq) -> Model:
    payoffs = tuple(
        Payoffs(
            each.defender_audited * hers + shift,
            each.defender_unaudited * hers + shift,
            each.attacker_audited * his,
            each.attacker_unaudited * his,
        )
        for each in model.payoffs
    )
    cost = tuple(c * hers / his**power for power, c in enumerate(model.cost, 1))
    return model._replace(payoffs=payoffs, cost=cost, max_punishment=model.max_punishment * his)
