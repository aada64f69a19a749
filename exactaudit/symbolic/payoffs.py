"""The data of one problem P_n as SymPy expressions: numbers, or symbols left to the user."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import sympy

from ..errors import InputError, shown, unknown_key
from ..model.payoffs import PAYOFFS
from ..model.rationals import to_rational
from ..paper.problems import Problem

x, p_n = sympy.symbols("x p_n")


class Payoffs(NamedTuple):
    names: Sequence[str]
    target: int
    order: Sequence[int]  # the other targets, by ascending delta
    base: Any
    Delta_D: Any
    Delta_n: Any
    deltas: Sequence[Any]
    Deltas: Sequence[Any]
    cost: Sequence[Any]
    delta_0: Any = None  # None without a dummy target
    resources: Any = sympy.S.One
    limit: Any = sympy.S.One
    cap: Any = None  # U_n minus the greatest audited payoff of the attacker


def exact(value: Any) -> Any:
    return sympy.Rational(int(value.numerator), int(value.denominator))


def expression(value: Any, place: str) -> Any:
    """A SymPy expression as it is. Anything else must be a number: no text is ever parsed."""
    if not isinstance(value, sympy.Expr) or not value.free_symbols:
        return exact(to_rational(value, place))
    if any(symbol.name == "x" or symbol.name.startswith("p_") for symbol in value.free_symbols):
        raise InputError(f"{place}: the symbols x and p_... are the problem's own variables")
    value = value.xreplace({f: exact(to_rational(f, place)) for f in value.atoms(sympy.Float)})
    for part in sympy.preorder_traversal(value):
        whole_power = part.is_Pow and part.exp.is_Integer
        if not (part.is_Symbol or part.is_Rational or part.is_Add or part.is_Mul or whole_power):
            raise InputError(f"{place}: {shown(part)} is no rational function of symbols")
    return value


def cost_terms(cost: Any) -> list[Any]:
    return [
        expression(term, "cost") for term in (cost if isinstance(cost, list | tuple) else [cost])
    ]


def of_problem(problem: Problem) -> Payoffs:
    model, n, others = problem.model, problem.attacked, problem.others
    return Payoffs(
        model.names,
        problem.target,
        [other.target for other in others],
        base=exact(n.B),
        Delta_D=exact(n.delta_D),
        Delta_n=exact(n.delta),
        deltas=[exact(other.delta) for other in others],
        Deltas=[exact(other.Delta) for other in others],
        cost=list(map(exact, model.cost)),
        delta_0=exact(problem.delta_0) if model.dummy_target else None,
        resources=exact(model.k),
        limit=exact(model.max_punishment),
        cap=exact(n.U - max(row[2] for row in model.payoffs)),
    )


def all_symbols(n: int, cost: Sequence[Any], dummy: bool) -> Payoffs:
    """The targets are numbered by ascending delta, and the last one is attacked."""

    def numbered(letter: str) -> list[Any]:
        return [sympy.Symbol(f"{letter}_{j}") for j in range(1, n)]

    return Payoffs(
        [f"t{j}" for j in range(1, n + 1)],
        n - 1,
        range(n - 1),
        base=sympy.Symbol("U_D^u"),
        Delta_D=sympy.Symbol("Delta_D"),
        Delta_n=sympy.Symbol("Delta_n"),
        deltas=numbered("delta"),
        Deltas=numbered("Delta"),
        cost=cost,
        delta_0=sympy.Symbol("delta_0") if dummy else None,
    )


def of_targets(
    targets: Sequence[Any], target: Any, order: Any, cost: Sequence[Any], dummy: bool
) -> Payoffs:
    """Symbols cannot be sorted, so `order` names the other targets by ascending delta."""
    names, rows = [], []
    for number, each in enumerate(targets, 1):
        if not isinstance(each, Mapping):
            raise InputError(f"target {number}: must be a mapping of the four payoffs")
        for key in each.keys() - {*PAYOFFS, "name"}:
            raise InputError(f"target {number}: {unknown_key(key, PAYOFFS)}")
        names.append(str(each.get("name", f"t{number}")))
        rows.append([expression(each.get(key), f"target {number}, {key}") for key in PAYOFFS])
    if target not in names or len(set(names)) < len(names):
        raise InputError(f"target: must be one of {shown(names, 200)}, and these must differ")
    rest = [name for name in names if name != target]
    order = rest if order is None and len(rest) < 2 else order
    if not isinstance(order, list | tuple) or sorted(map(str, order)) != sorted(rest):
        raise InputError(f"order: must list {shown(rest, 200)} by ascending attacker_unaudited")
    covered, base, caught, lure = rows[names.index(target)]
    indices = [names.index(str(name)) for name in order]
    return Payoffs(
        names,
        names.index(target),
        indices,
        base=base,
        Delta_D=covered - base,
        Delta_n=lure - caught,
        deltas=[rows[j][3] - lure for j in indices],
        Deltas=[rows[j][3] - rows[j][2] for j in indices],
        cost=cost,
        delta_0=-lure if dummy else None,
    )
