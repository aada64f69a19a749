"""What must hold of our own engine on every game."""

import io
import pickle
from collections.abc import Iterator

from gmpy2 import mpq

from ..algebra.number import number
from ..api.solve import recheck, solve
from ..model.game import Game, game_of, model_of
from ..model.payoffs import Payoffs
from ..paper.algorithms import best
from ..paper.problems import outside_the_paper
from ..paper.survey import survey
from ..reading.games import load
from ..results.solution import Solution


def broken_properties(game: Game) -> Iterator[str]:
    solution = solve(game)
    if not _methods_agree(solution):
        yield "the default method and the paper's disagree"
    if load(io.StringIO(game.to_json())) != game:
        yield "the game changes when it is saved and loaded"
    reopened = recheck(io.StringIO(solution.to_json()))
    if not _same(reopened, solution) or not _same(pickle.loads(pickle.dumps(solution)), solution):
        yield "the result changes when it is saved and loaded"
    yield from _broken_invariances(solution)


def _same(one: Solution, other: Solution) -> bool:
    values = one.defender_utility == other.defender_utility and one.idle == other.idle
    return one == other and values and one.probabilities == other.probabilities


def _methods_agree(solution: Solution) -> bool:
    model = model_of(solution.game)
    if not outside_the_paper(model):
        return _same(solve(solution.game, method="paper"), solution)
    answer = best(standing.best for standing in survey(model))
    if answer is None or answer.S != solution.defender_utility:
        return False
    attacked = None if answer.attacked is None else model.names[answer.attacked]
    return attacked == solution.attacked and number(answer.x) == solution.punishment


def _broken_invariances(solution: Solution) -> Iterator[str]:
    model, x, value = model_of(solution.game), solution.punishment, solution.defender_utility
    turned = solve(game_of(model._replace(names=model.names[::-1], payoffs=model.payoffs[::-1])))
    if turned.punishment != x or turned.defender_utility != value:
        yield "the optimum changes with the order of the targets"
    # Abstention's payoff of 0 cannot move, so with a dummy target there is no shift.
    shift, stake, scale = mpq(0) if model.dummy_target else mpq(-7, 3), mpq(5, 2), mpq(3, 7)
    rows = tuple(
        Payoffs(a * stake + shift, b * stake + shift, c * scale, d * scale)
        for a, b, c, d in model.payoffs
    )
    cost = tuple(c * stake / scale**power for power, c in enumerate(model.cost, 1))
    moved = solve(
        game_of(
            model._replace(payoffs=rows, cost=cost, max_punishment=model.max_punishment * scale)
        )
    )
    alike = moved.attacked == solution.attacked and moved.cases == solution.cases
    if (
        not alike
        or moved.punishment != x * scale
        or moved.defender_utility != value * stake + shift
    ):
        yield "the optimum does not follow a shift and a rescaling of the payoffs"
