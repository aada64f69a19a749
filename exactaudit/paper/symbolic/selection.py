"""The subproblems that a call of `derive` asks for."""

from collections.abc import Sequence

import sympy

from ...engine.paper.problems import Problem
from ...engine.paper.regions import Region, fails_guard
from ...errors import InputError, shown
from ...model.model import require_basic
from ...model.rationals import whole_number
from ...model.targets import as_spelt_among
from ...tools.game import Game, model_of
from .problem import SymbolicProblem, all_symbols, cost_terms, of_problem, of_targets
from .subproblem import SymbolicSubproblem

MAX_SYMBOLIC_TARGETS = 5


def select_subproblems(
    game: Game | int | Sequence[object],
    target: str | None,
    i: int | None,
    cost: object,
    dummy_target: bool | None,
    order: Sequence[str] | None,
) -> list[SymbolicSubproblem]:
    if isinstance(game, Game):
        if order is not None:
            raise InputError("order: the payoffs of a Game fix the order of the deltas")
        found = _of_game(game, target, i, cost, dummy_target)
    else:
        terms = cost_terms(sympy.Symbol("a") if cost is None else cost)
        problem = _with_symbols(game, target, order, terms, bool(dummy_target))
        indices = _indices(i, problem.n, range(1, problem.n))
        found = [SymbolicSubproblem(problem, index) for index in indices]
    if i is not None and len(found) > 1:
        raise InputError("target: name the target whose subproblem i is wanted")
    return found


def _indices(i: int | None, n: int, visited: Sequence[int]) -> Sequence[int]:
    """The i that was asked for, or else those visited. i = n means that only n is audited."""
    return [whole_number(i, "i", 1, n)] if i is not None else visited or [n]


def _with_symbols(
    game: object,
    target: str | None,
    order: Sequence[str] | None,
    cost: list[sympy.Expr],
    dummy_target: bool,
) -> SymbolicProblem:
    if isinstance(game, list | tuple):
        return of_targets(game, target, order, cost, dummy_target)
    if not isinstance(game, int):
        expected = "a Game, a number of targets or a list of them"
        raise InputError(f"expected {expected}, not {shown(game)}")
    n = whole_number(game, "targets", 1, MAX_SYMBOLIC_TARGETS)
    if target not in (None, f"t{n}") or order is not None:
        raise InputError(f"with every payoff a symbol, the order is fixed and the target is t{n}")
    return all_symbols(n, cost, dummy_target)


def _of_game(
    game: Game, target: str | None, i: int | None, cost: object, dummy_target: bool | None
) -> list[SymbolicSubproblem]:
    require_basic(model_of(game), "the paper's derivation")
    if model_of(game).is_office:
        raise InputError(
            "the game is outside the paper's model: its subproblems take auditors to be "
            "interchangeable and audits to be equal, and this game has auditors or a budget; "
            "`solve` and `explain` take it"
        )
    terms = [] if cost is None else cost_terms(cost)
    has_symbols = any(term.free_symbols for term in terms)
    if terms and not has_symbols:
        game = game.replace(cost=terms)
    model = model_of(game if dummy_target is None else game.replace(dummy_target=dummy_target))
    target = target and as_spelt_among(target, model.names)
    if target is not None and target not in model.names:
        raise InputError(f"target: the game has no {shown(target)}, only {shown(model.names, 120)}")
    found = []
    for attacked in range(len(model.names)) if target is None else [model.names.index(target)]:
        problem = Problem(model, attacked)
        symbolic = of_problem(problem)
        visited = [index for index in range(1, problem.n) if not fails_guard(problem, index)]
        for index in _indices(i, problem.n, visited):
            if has_symbols:
                found.append(SymbolicSubproblem(symbolic._replace(cost=terms), index))
            else:
                found.append(SymbolicSubproblem(symbolic, index, Region(problem, index)))
    return found
