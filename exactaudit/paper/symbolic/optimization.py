"""The optimization problems P_n, Q_{n,i} and R_{n,i}."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import sympy

from .problem import SymbolicProblem, p_n, x


class Constraint(NamedTuple):
    """A constraint of a program, with the role that decides how it is displayed.

    An "incentive" is one of the paper's C_(j). The "total" limits the sum of the p. A "bound"
    limits one variable. A "region" cuts out a part of the plane of x and p_n.
    """

    role: Literal["incentive", "total", "bound", "region"]
    relation: sympy.Rel
    j: int | None = None  # the target (j) that it is about, if it is about one


@dataclass(frozen=True, repr=False)
class SymbolicProgram:
    """Maximize the objective over the variables, subject to the constraints."""

    objective: sympy.Expr
    variables: tuple[sympy.Symbol, ...]
    parts: tuple[Constraint, ...]

    @property
    def constraints(self) -> tuple[sympy.Rel, ...]:
        return tuple(part.relation for part in self.parts)


def p(j: int) -> sympy.Symbol:
    return sympy.Symbol(f"p_({j})")


def _relation(left: sympy.Expr, sign: str, right: sympy.Expr) -> sympy.Rel:
    return sympy.Rel(left, right, sign, evaluate=False)


def _region(left: sympy.Expr, sign: str, right: sympy.Expr) -> Constraint:
    return Constraint("region", _relation(left, sign, right))


def _bounds(
    above_zero: str, variable: sympy.Symbol, below: str, top: sympy.Expr, j: int | None = None
) -> list[Constraint]:
    relations = _relation(0, above_zero, variable), _relation(variable, below, top)
    return [Constraint("bound", relation, j) for relation in relations]


def _incentive(problem: SymbolicProblem, j: int, sign: str) -> Constraint:
    excess, delta = problem.excess(problem.small_deltas[j - 1]), problem.deltas[j - 1]
    return Constraint("incentive", _relation(excess, sign, p(j) * (x + delta)), j)


def _total(problem: SymbolicProblem, audited: range, used_up: bool) -> Constraint:
    used = sympy.Add(p_n, *map(p, audited))
    return Constraint("total", _relation(used, "==" if used_up else "<=", problem.resources))


def _no_abstention(problem: SymbolicProblem) -> list[Constraint]:
    return (
        []
        if problem.small_delta_0 is None
        else [_region(problem.excess(problem.small_delta_0), "<=", 0)]
    )


def _objective(problem: SymbolicProblem) -> sympy.Expr:
    return p_n * problem.delta_D - sum(c * x**power for power, c in enumerate(problem.cost, 1))


def problem_P(problem: SymbolicProblem) -> SymbolicProgram:
    others = range(1, problem.n)
    parts = [*(_incentive(problem, j, "<=") for j in others), *_no_abstention(problem)]
    parts.append(_total(problem, others, problem.resources == 1 and problem.small_delta_0 is None))
    for j in others:
        parts += _bounds("<=", p(j), "<=", 1, j)
    parts += [*_bounds("<=", p_n, "<=", 1), *_bounds("<=", x, "<=", problem.max_punishment)]
    return SymbolicProgram(_objective(problem) + problem.B, (x, *map(p, others), p_n), tuple(parts))


def problem_Q(problem: SymbolicProblem, i: int, kind: str) -> SymbolicProgram:
    """The subproblem Q_{n,i}. The paper's has the kind "resources"; `Region` describes the rest."""
    n, small_deltas, audited = problem.n, [None, *problem.small_deltas], range(i, problem.n)
    parts = [_region(problem.excess(small_deltas[i]), ">=", 0)] if i < n else []
    if i >= 2:
        parts.append(_region(problem.excess(small_deltas[i - 1]), "<" if i < n else "<=", 0))
    if kind == "zero":
        parts.append(_region(problem.excess(problem.small_delta_0), "==", 0))
    else:
        parts += _no_abstention(problem)
    if kind == "cap":
        parts.append(_region(problem.excess(0), "==", x + problem.above_cap))
    parts += [_incentive(problem, j, "==") for j in audited]
    parts.append(_total(problem, audited, kind == "resources"))
    for j in audited:
        parts += _bounds("<=" if small_deltas[j] == small_deltas[i] else "<", p(j), "<=", 1, j)
    as_printed = kind == "resources" and problem.resources == 1 and i < n
    parts += _bounds("<=", p_n, "<" if as_printed else "<=", 1)
    parts += _bounds("<", x, "<=", problem.max_punishment)
    return SymbolicProgram(_objective(problem), (x, *map(p, audited), p_n), tuple(parts))


def eliminate(Q: SymbolicProgram, one_resource: bool) -> SymbolicProgram:
    """R from Q: solve each tight constraint for its p_(j), and substitute it into the rest."""
    solved = {  # each p_(j) as a numerator and its denominator, x + Delta_(j)
        p(j): (relation.lhs, relation.rhs.coeff(p(j)))
        for role, relation, j in Q.parts
        if role == "incentive" and j is not None
    }
    parts = []
    for part in Q.parts:
        left, sign, right = part.relation.lhs, part.relation.rel_op, part.relation.rhs
        if part.role == "total" and solved:
            shares = [(*_linear_in_p_n(excess), x_delta) for excess, x_delta in solved.values()]
            slope = sympy.Add(1, *(slope / x_delta for slope, _, x_delta in shares))
            rest = sympy.Add(*(rest / x_delta for _, rest, x_delta in shares))
            parts.append(part._replace(relation=_relation(p_n * slope, sign, right - rest)))
        elif part.j is None:
            parts.append(part)
        elif left in solved and not one_resource:  # with one, Lemma 4 shows the bounds implied
            excess, x_delta = solved[left]
            parts.append(part._replace(relation=_relation(excess / x_delta, sign, right)))
    return SymbolicProgram(Q.objective, (x, p_n), tuple(parts))


def _linear_in_p_n(expression: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    """The slope and the constant term."""
    rest, multiple = expression.as_independent(p_n, as_Add=True)
    return multiple.xreplace({p_n: sympy.S.One}), rest


def curve(R: SymbolicProgram) -> sympy.Expr:
    """F_i, found by solving the one equality of R for p_n, in which it is linear."""
    (equality,) = (constraint for constraint in R.constraints if constraint.rel_op == "==")
    slope, rest = _linear_in_p_n(equality.lhs)
    return (equality.rhs - rest) / slope
