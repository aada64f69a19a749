"""The symbolic engine: the paper's problems as SymPy expressions. SymPy decides nothing here."""

from collections.abc import Sequence
from typing import Any, overload

import sympy

from ..errors import InputError, shown
from ..model.game import Game, model_of
from ..model.rationals import whole_number
from ..paper.problems import Problem
from ..paper.regions import Region, is_empty
from ..writing.typeset.document import Document
from .payoffs import Payoffs, all_symbols, cost_terms, of_problem, of_targets
from .sections import derivation_document
from .subproblem import Subproblem

MAX_SYMBOLIC_TARGETS = 5


class Derivation(tuple[Subproblem, ...]):
    """Several subproblems, which print and display together."""

    def _document(self) -> Document:
        return derivation_document(self)

    def latex(self) -> str:
        return self._document().latex()

    def _repr_markdown_(self) -> str:
        return self._document().markdown()

    def __str__(self) -> str:
        return str(self._document())


@overload
def derive(game: Any, target: str | None = None, i: None = None, **options: Any) -> Derivation: ...
@overload
def derive(game: Any, target: str | None = None, *, i: int, **options: Any) -> Subproblem: ...
@overload
def derive(game: Any, target: str | None, i: int, **options: Any) -> Subproblem: ...
def derive(  # type: ignore[misc]
    game: Game | int | Sequence[Any],
    target: str | None = None,
    i: int | None = None,
    *,
    cost: Any = None,
    dummy_target: bool | None = None,
    order: Sequence[str] | None = None,
) -> Subproblem | Derivation:
    """The subproblem i for a target; without i, all those that Algorithm 1 visits.

    `game` is a Game; or a number of targets, to leave every payoff a symbol; or a list of
    targets whose payoffs hold SymPy symbols, and then `order` names the other targets by
    ascending delta. `cost` may hold symbols in each case.
    """
    if isinstance(game, Game):
        if order is not None:
            raise InputError("order: the payoffs of a Game fix the order of the deltas")
        found = _of_game(game, target, i, cost, dummy_target)
    else:
        terms = cost_terms(sympy.Symbol("a") if cost is None else cost)
        data = _symbolic(game, target, order, terms, bool(dummy_target))
        n = len(data.names)
        found = [Subproblem(data, j) for j in _indices(i, n, range(1, n))]
    if i is not None and len(found) > 1:
        raise InputError("target: name the target whose subproblem i is wanted")
    return Derivation(found) if i is None else found[0]


def _indices(i: int | None, n: int, visited: Sequence[int]) -> Sequence[int]:
    """The index n stands for the case in which no other target is audited."""
    return [whole_number(i, "i", 1, n)] if i is not None else visited or [n]


def _symbolic(game: Any, target: Any, order: Any, cost: list[Any], dummy: bool) -> Payoffs:
    if isinstance(game, list | tuple):
        return of_targets(game, target, order, cost, dummy)
    if not isinstance(game, int):
        raise InputError(
            f"expected a Game, a number of targets or a list of them, not {shown(game)}"
        )
    n = whole_number(game, "targets", 1, MAX_SYMBOLIC_TARGETS)
    if target not in (None, f"t{n}") or order is not None:
        raise InputError(f"with every payoff a symbol, the order is fixed and the target is t{n}")
    return all_symbols(n, cost, dummy)


def _of_game(
    game: Game, target: str | None, i: int | None, cost: Any, dummy: bool | None
) -> list[Subproblem]:
    terms = [] if cost is None else cost_terms(cost)
    symbolic = any(term.free_symbols for term in terms)
    if terms and not symbolic:
        game = game.replace(cost=terms)
    model = model_of(game if dummy is None else game.replace(dummy_target=dummy))
    if target is not None and target not in model.names:
        raise InputError(f"target: the game has no {shown(target)}, only {shown(model.names, 120)}")
    found = []
    for index in range(len(model.names)) if target is None else [model.names.index(target)]:
        problem = Problem(model, index)
        data = of_problem(problem)
        for j in _indices(
            i, problem.n, [j for j in range(1, problem.n) if not is_empty(problem, j)]
        ):
            region = None if symbolic else Region(problem, j)
            found.append(Subproblem(data._replace(cost=terms) if symbolic else data, j, region))
    return found
