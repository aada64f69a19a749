"""The optimization problems P_n, Q_{n,i} and R_{n,i}."""

from dataclasses import dataclass
from typing import Any

import sympy

from ..writing.typeset.document import Display, Document
from ..writing.typeset.formulas import formula
from ..writing.typeset.numerals import Numerals
from .payoffs import Payoffs, p_n, x


@dataclass(frozen=True, repr=False)
class Program:
    """Maximize the objective over the variables, subject to the constraints."""

    objective: Any
    variables: tuple[Any, ...]
    constraints: tuple[Any, ...]

    def _repr_latex_(self) -> str:
        return Document([program_display(self, Numerals())], ()).markdown()

    def __repr__(self) -> str:
        return str(Document([program_display(self, Numerals())], ())).rstrip()


def program_display(program: Program, numerals: Numerals) -> Display:
    """Bounds are joined as in the paper: 0 <= p and p <= 1 become 0 <= p <= 1."""
    lines: list[str] = []
    previous = None
    for constraint in program.constraints:
        text = formula(constraint, numerals)
        if previous is not None and previous.lhs == 0 and previous.rhs == constraint.lhs:
            text = lines.pop() + text.removeprefix(formula(constraint.lhs, numerals))
        lines.append(text)
        previous = constraint
    labels = [r"\text{s.t.}", *[""] * (len(lines) - 1)]
    return Display(
        [(r"\max", formula(program.objective, numerals)), *zip(labels, lines, strict=True)]
    )


def _relation(left: Any, symbol: str, right: Any) -> Any:
    return sympy.Rel(left, right, symbol, evaluate=False)


def _between(low: str, variable: Any, high: str, bound: Any = 1) -> list[Any]:
    return [_relation(0, low, variable), _relation(variable, high, bound)]


def p(j: int) -> Any:
    return sympy.Symbol(f"p_({j})")


def _objective(data: Payoffs) -> Any:
    return p_n * data.Delta_D - sum(c * x**power for power, c in enumerate(data.cost, 1))


def _height(data: Payoffs, delta: Any) -> Any:
    return p_n * (x + data.Delta_n) + delta


def _no_abstention(data: Payoffs) -> list[Any]:
    return [] if data.delta_0 is None else [_relation(_height(data, data.delta_0), "<=", 0)]


def problem_P(data: Payoffs) -> Program:
    chances = [p(j) for j in range(1, len(data.names))]
    constraints = [
        _relation(_height(data, delta), "<=", chance * (x + Delta))
        for chance, delta, Delta in zip(chances, data.deltas, data.Deltas, strict=True)
    ]
    constraints += _no_abstention(data)
    constraints += [bound for each in (*chances, p_n) for bound in _between("<=", each, "<=")]
    all_used = data.resources == 1 and data.delta_0 is None
    constraints.append(
        _relation(sympy.Add(p_n, *chances), "==" if all_used else "<=", data.resources)
    )
    constraints += _between("<=", x, "<=", data.limit)
    return Program(_objective(data) + data.base, (x, *chances, p_n), tuple(constraints))


def problem_Q(data: Payoffs, i: int, kind: str) -> Program:
    """The kinds other than the paper's "budget" are described in paper/regions.py."""
    n, deltas = len(data.names), [None, *data.deltas]
    constraints = [_relation(_height(data, deltas[i]), ">=", 0)] if i < n else []
    if i >= 2:
        constraints.append(_relation(_height(data, deltas[i - 1]), "<" if i < n else "<=", 0))
    if kind == "budget":
        constraints += _no_abstention(data)
    elif kind == "cap":
        constraints += [*_no_abstention(data), _relation(_height(data, 0), "==", x + data.cap)]
    else:
        constraints.append(_relation(_height(data, data.delta_0), "==", 0))
    audited = range(i, n)
    for j in audited:
        constraints.append(
            _relation(_height(data, deltas[j]), "==", p(j) * (x + data.Deltas[j - 1]))
        )
    for j in audited:
        constraints += _between("<=" if deltas[j] == deltas[i] else "<", p(j), "<=")
    used = sympy.Add(p_n, *map(p, audited))
    constraints.append(_relation(used, "==" if kind == "budget" else "<=", data.resources))
    as_printed = kind == "budget" and data.resources == 1 and i < n
    constraints += _between("<=", p_n, "<" if as_printed else "<=")
    constraints += _between("<", x, "<=", data.limit)
    return Program(_objective(data), (x, *map(p, audited), p_n), tuple(constraints))


def eliminate(Q: Program, one_resource: bool) -> Program:
    """R from Q: solve each tight constraint for its p_(j), and substitute it into the rest."""
    unknowns, solved, rest = set(Q.variables) - {x, p_n}, {}, []
    for constraint in Q.constraints:
        if constraint.rel_op == "==" and (found := constraint.rhs.free_symbols & unknowns):
            (chance,) = found
            solved[chance] = constraint.lhs / constraint.rhs.diff(chance)
        else:
            rest.append(constraint)
    constraints = []
    for constraint in rest:
        left, right = constraint.args
        if not constraint.free_symbols & unknowns:
            constraints.append(constraint)
        elif left.is_Add:
            total = left.xreplace(solved)
            constraints.append(
                _relation(p_n * total.diff(p_n), constraint.rel_op, right - total.subs(p_n, 0))
            )
        elif left in unknowns and not one_resource:  # with one, Lemma 4 shows each bound is implied
            constraints.append(_relation(solved[left], constraint.rel_op, right))
    return Program(Q.objective, (x, p_n), tuple(constraints))


def curve(R: Program) -> Any:
    """F_i: the equality of R is linear in p_n."""
    (equality,) = (constraint for constraint in R.constraints if constraint.rel_op == "==")
    return (equality.rhs - equality.lhs.subs(p_n, 0)) / equality.lhs.diff(p_n)
