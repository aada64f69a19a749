"""What must hold of our own engine on every game. Each check yields what it finds broken."""

import io
import pickle
from collections.abc import Iterable, Iterator
from fractions import Fraction

from gmpy2 import mpq

from ..algebra.number import Algebraic, enclosure, number
from ..engine.paper.algorithms import best, survey
from ..engine.paper.problems import linear_program, outside_the_paper
from ..model.attackers import Attacker
from ..model.auditors import Auditor
from ..model.options import attackers_of, options_of
from ..tools.game import Game, game_of, model_of
from ..tools.load import read_game
from ..tools.opening import recheck
from ..tools.solve.solution import Solution
from ..tools.solve.solve import solve
from ..tools.verify import verify
from .games import flat_games
from .games.random_general import MOST_TARGETS
from .games.variations import changed_attacker, scaled, shifted, with_targets

AGREEING_BITS = 300
MOST_ATTACKS_SHARED = 3  # one more attacker multiplies the responses


def broken_properties(game: Game) -> Iterator[str]:
    solution, model = solve(game), model_of(game)
    if model.is_office or model.is_general:
        yield from _against_fixed_punishments(solution)
        yield from _against_other_offices(solution)
    elif _is_large(game):  # too slow for the paper's method
        yield from _against_linear_programs(solution)
    elif not _methods_agree(solution):
        yield "the default method and the paper's disagree"
    if model.is_general:
        yield from _against_other_attackers(solution)
    elif len(model.names) <= MOST_TARGETS and not _same_optimum(
        solve(game, method="general"), solution
    ):
        yield "the fast method and the general one disagree"
    yield from _saved_and_loaded(solution)
    yield from _reordered(solution)
    yield from _rescaled(solution)


def _is_large(game: Game) -> bool:
    return len(game.names) >= flat_games.FEWEST_TARGETS


def _agree(game: Game, pairs: Iterable[tuple[Algebraic, Algebraic]]) -> bool:
    """They are compared exactly, except in a large game, where that can take minutes."""
    if _is_large(game):
        return all(enclosure(one - other, AGREEING_BITS).sign() == 0 for one, other in pairs)
    return all(one == other for one, other in pairs)


def _same_optimum(one: Solution, other: Solution) -> bool:
    pairs = [(one.punishment, other.punishment), (one.defender_utility, other.defender_utility)]
    return _agree(one.game, pairs)


def _same(one: Solution, other: object) -> bool:
    if not isinstance(other, Solution) or (one.game, one.responses) != (
        other.game,
        other.responses,
    ):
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


def _against_fixed_punishments(solution: Solution) -> Iterator[str]:
    game = solution.game
    for x in sorted(_probes(solution)):
        if not _fits(solution, x, solve(game, punishment=x).defender_utility):
            yield f"the optimum disagrees with the best strategy for x = {x}"
    rounded = {name: float(p) for name, p in solution.probabilities.items()}
    if not verify(game, {"punishment": float(solution.punishment), "probabilities": rounded}):
        yield "verify rejects the optimum in floats"


def _against_other_offices(solution: Solution) -> Iterator[str]:
    game = solution.game
    if game.resources is not None:
        anyone = Auditor("anyone", game.names, count=game.resources)
        if not _same_optimum(solve(game.replace(auditors=[anyone])), solution):
            yield "k auditors who may audit any target differ from k resources"
    if game.budget is not None:
        richer = solve(game.replace(budget=game.budget + 1))
        if richer.defender_utility < solution.defender_utility:
            yield "a larger budget makes the defender worse off"


def _against_other_attackers(solution: Solution) -> Iterator[str]:
    model = model_of(solution.game)
    *others, last = model.attackers or [Attacker("attacker")]
    parts = [
        changed_attacker(last, name=f"{last.name}, {share}", weight=last.weight * share)
        for share in (Fraction(1, 3), Fraction(2, 3))
    ]
    is_quick = sum(each.attacks for each in attackers_of(model)) <= MOST_ATTACKS_SHARED
    shared = game_of(model._replace(attackers=(*others, *parts)))
    if is_quick and not _same_optimum(solve(shared), solution):
        yield "the optimum changes when two alike share an attacker's weight"
    if not _same_optimum(solve(solution.game, responses=solution.responses), solution):
        yield "the optimum disagrees with the best strategy for its own response"


def _saved_and_loaded(solution: Solution) -> Iterator[str]:
    if read_game(io.StringIO(solution.game.to_json())).game != solution.game:
        yield "the game changes when it is saved and loaded"
    reopened = recheck(io.StringIO(solution.to_json()))
    if not _same(solution, reopened) or not _same(solution, pickle.loads(pickle.dumps(solution))):
        yield "the result changes when it is saved and loaded"


def _reordered(solution: Solution) -> Iterator[str]:
    model = model_of(solution.game)
    turned = with_targets(model, range(len(model.names))[::-1])
    turned = turned._replace(auditors=turned.auditors[::-1], attackers=turned.attackers[::-1])
    if not _same_optimum(solve(game_of(turned)), solution):
        yield "the optimum changes with the order of the targets, auditors or attackers"


def _rescaled(solution: Solution) -> Iterator[str]:
    model = model_of(solution.game)
    attackers, hers, his = attackers_of(model), mpq(5, 2), mpq(3, 7)
    # Abstention's payoff of 0 cannot move, so where it is allowed there is no shift.
    shift = mpq(0) if any(each.may_abstain for each in attackers) else mpq(-7, 3)
    attacks = sum(each.weight * each.attacks for each in attackers)
    moved = solve(game_of(shifted(scaled(model, hers, his), hers=shift)))
    pairs = [
        (moved.punishment, solution.punishment * his),
        (moved.defender_utility, solution.defender_utility * hers + shift * attacks),
    ]
    alike = moved.responses == solution.responses and (
        model.is_general or moved.cases == solution.cases
    )
    if not alike or not _agree(solution.game, pairs):
        yield "the optimum does not follow a shift and a rescaling of the payoffs"
