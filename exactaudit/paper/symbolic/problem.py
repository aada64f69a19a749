"""The data of one problem P_n as SymPy expressions: numbers, or symbols left to the user."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import sympy
from gmpy2 import mpq

from ...engine.paper.problems import Problem
from ...errors import InputError, shown, unknown_key
from ...model.rationals import to_rational
from ...model.targets import PAYOFFS

x, p_n = sympy.symbols("x p_n")


class SymbolicProblem(NamedTuple):
    """The problem P_n, in which the target with the index `target` is attacked.

    `delta` is the paper's capital Delta, what an audit takes from the attacker. `small_delta` is
    its delta_{j,n} = U_j - U_n. The lists of both follow `order`.
    """

    names: Sequence[str]
    target: int
    order: Sequence[int]  # the other targets, by ascending small delta
    B: sympy.Expr
    delta_D: sympy.Expr
    delta_n: sympy.Expr
    small_deltas: Sequence[sympy.Expr]
    deltas: Sequence[sympy.Expr]
    cost: Sequence[sympy.Expr]
    small_delta_0: sympy.Expr | None = None  # None without a dummy target
    resources: sympy.Expr = sympy.S.One
    max_punishment: sympy.Expr = sympy.S.One
    above_cap: sympy.Expr | None = None  # U_n minus the greatest attacker_audited

    @property
    def n(self) -> int:
        return len(self.names)

    def excess(self, small_delta: sympy.Expr) -> sympy.Expr:
        """How much more the attacker gets from an unaudited target with this delta than from n."""
        return p_n * (x + self.delta_n) + small_delta


def as_sympy(value: mpq) -> sympy.Rational:
    return sympy.Rational(int(value.numerator), int(value.denominator))


def expression(value: object, place: str) -> sympy.Expr:
    """A rational function of symbols in SymPy, or else a number. No text is ever parsed as one."""
    if not isinstance(value, sympy.Expr) or not value.free_symbols:
        return as_sympy(to_rational(value, place))
    if any(symbol.name == "x" or symbol.name.startswith("p_") for symbol in value.free_symbols):
        raise InputError(f"{place}: the symbols x and p_... are the problem's own variables")
    rational = value.xreplace(
        {f: as_sympy(to_rational(f, place)) for f in value.atoms(sympy.Float)}
    )
    for part in sympy.preorder_traversal(rational):
        whole_power = part.is_Pow and part.exp.is_Integer
        if not (part.is_Symbol or part.is_Rational or part.is_Add or part.is_Mul or whole_power):
            raise InputError(f"{place}: {shown(part)} is no rational function of symbols")
    return rational


def cost_terms(cost: object) -> list[sympy.Expr]:
    terms = cost if isinstance(cost, list | tuple) else [cost]
    return [expression(term, "cost") for term in terms]


def of_problem(problem: Problem) -> SymbolicProblem:
    model, attacked, others = problem.model, problem.attacked, problem.others
    return SymbolicProblem(
        model.names,
        problem.target,
        [other.target for other in others],
        B=as_sympy(attacked.B),
        delta_D=as_sympy(attacked.delta_D),
        delta_n=as_sympy(attacked.delta),
        small_deltas=[as_sympy(other.small_delta) for other in others],
        deltas=[as_sympy(other.delta) for other in others],
        cost=list(map(as_sympy, model.cost)),
        small_delta_0=as_sympy(problem.small_delta_0) if model.dummy_target else None,
        resources=as_sympy(model.k),
        max_punishment=as_sympy(model.max_punishment),
        above_cap=as_sympy(attacked.U - max(each.attacker_audited for each in model.payoffs)),
    )


def all_symbols(n: int, cost: Sequence[sympy.Expr], dummy_target: bool) -> SymbolicProblem:
    """P_n with every payoff a symbol. The targets go by ascending small delta; n is attacked."""

    def numbered(letter: str) -> list[sympy.Expr]:
        return [sympy.Symbol(f"{letter}_{j}") for j in range(1, n)]

    return SymbolicProblem(
        [f"t{j}" for j in range(1, n + 1)],
        n - 1,
        range(n - 1),
        B=sympy.Symbol("U_D^u"),
        delta_D=sympy.Symbol("Delta_D"),
        delta_n=sympy.Symbol("Delta_n"),
        small_deltas=numbered("delta"),
        deltas=numbered("Delta"),
        cost=cost,
        small_delta_0=sympy.Symbol("delta_0") if dummy_target else None,
    )


def _read_target(target: object, number: int) -> tuple[str, dict[str, sympy.Expr]]:
    place = f"target {number}"
    if not isinstance(target, Mapping):
        raise InputError(f"{place}: must be a mapping of the four payoffs")
    for key in target.keys() - {*PAYOFFS, "name"}:
        raise InputError(f"{place}: {unknown_key(key, PAYOFFS)}")
    payoffs = {key: expression(target.get(key), f"{place}, {key}") for key in PAYOFFS}
    return str(target.get("name", f"t{number}")), payoffs


def of_targets(
    targets: Sequence[object],
    target: str | None,
    order: Sequence[str] | None,
    cost: Sequence[sympy.Expr],
    dummy_target: bool,
) -> SymbolicProblem:
    """P_n from payoffs that hold symbols. Those cannot be sorted, so the user gives the `order`."""
    read = [_read_target(each, number) for number, each in enumerate(targets, 1)]
    names = [name for name, _ in read]
    if target is None or target not in names or len(set(names)) < len(names):
        raise InputError(f"target: must be one of {shown(names, 200)}, and these must differ")
    rest = [name for name in names if name != target]
    order = rest if order is None and len(rest) < 2 else order
    if not isinstance(order, list | tuple) or sorted(map(str, order)) != sorted(rest):
        raise InputError(f"order: must list {shown(rest, 200)} by ascending attacker_unaudited")
    U = [payoffs["attacker_unaudited"] for _, payoffs in read]
    deltas = [payoffs["attacker_unaudited"] - payoffs["attacker_audited"] for _, payoffs in read]
    n, others = names.index(target), [names.index(str(name)) for name in order]
    _, attacked = read[n]
    return SymbolicProblem(
        names,
        n,
        others,
        B=attacked["defender_unaudited"],
        delta_D=attacked["defender_audited"] - attacked["defender_unaudited"],
        delta_n=deltas[n],
        small_deltas=[U[j] - U[n] for j in others],
        deltas=[deltas[j] for j in others],
        cost=cost,
        small_delta_0=-U[n] if dummy_target else None,
    )
