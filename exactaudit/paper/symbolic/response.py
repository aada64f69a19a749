"""The program that is left when every attacker's response is fixed, and its arcs.

It serves any game. The general method solves it; here it is only put into symbols.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy
from flint import fmpz_poly
from gmpy2 import mpq

from ...algebra.number import Algebraic, number, rational_value
from ...algebra.points import sign_at_point
from ...algebra.polynomials import RationalFunction, coefficients_of, integers
from ...curve.arcs import Arc
from ...curve.inequalities import Inequality
from ...curve.points import Point
from ...engine.general.optimum import programs_within_limits
from ...engine.general.pieces import joined, pieces_of
from ...engine.general.programs import Preference, Program, RowName
from ...model.model import Model
from ...model.options import (
    Option,
    ResolvedAttacker,
    Response,
    attacker_utility,
    attackers_of,
    defender_total,
)
from ...model.restriction import Restriction
from .problem import as_sympy, x
from .subproblem import ReducedQuotient


def p_of_target(target: int) -> sympy.Symbol:
    """The symbol of a target's probability. Targets are numbered from 1, in the game's order."""
    return sympy.Symbol(f"p_{target + 1}")


def in_symbols(function: RationalFunction) -> ReducedQuotient:
    def expression(polynomial: fmpz_poly) -> sympy.Expr:
        return sympy.Add(*(c * x**power for power, c in enumerate(coefficients_of(polynomial))))

    return ReducedQuotient(expression(function.top) / expression(function.bottom))


def _exact(value: mpq) -> Any:
    """A SymPy rational, as SymPy would take an mpq for a float. Our formulas accept it too."""
    return as_sympy(value)


def _with_exact_numbers(attacker: ResolvedAttacker) -> ResolvedAttacker:
    options = {t: Option(t, *map(_exact, each[1:])) for t, each in attacker.options.items()}
    return attacker._replace(weight=_exact(attacker.weight), options=options)


def _sides(
    row: RowName, attackers: Sequence[ResolvedAttacker], x: Any, coverage: Mapping[int, Any]
) -> tuple[Any, Any]:
    """The two sides of a constraint, the greater first, in the kind of number that x is."""
    zero = x * 0
    if isinstance(row, Inequality):
        terms = (coverage.get(target, zero) * alpha for target, alpha in row.terms())
        return zero + row.beta, sum(terms, zero)
    options = attackers[row.attacker].options
    taken, passed = (
        zero if t is None else attacker_utility(options[t], x, coverage.get(t, zero))
        for t in (row.taken, row.passed)
    )
    return taken, passed


class ResponseProgram:
    """Its `rows` say that the response is best, and that the coverage is within the limits.

    Of the auditors' inequalities it has those that solving it brought up. They give it the same
    value as all would, at each x from `low` to `high`.
    """

    def __init__(self, model: Model, response: Response, punishment: mpq | None) -> None:
        self.model, self.response, self.attackers = model, response, attackers_of(model)
        self.low = mpq(0) if punishment is None else punishment
        self.high = model.max_punishment if punishment is None else punishment
        restriction = Restriction(responses=tuple(enumerate(response)))
        programs, case = programs_within_limits(model, restriction)
        pieces = pieces_of(Program(programs, case), self.low, self.high)
        self.arcs = joined([piece.arc for piece in pieces if piece.arc])
        self._cuts = [piece.start for piece in pieces if piece.start is piece.end]
        self.rows: list[RowName] = [
            Preference(index, *pair)
            for index, (attacker, choice) in enumerate(zip(self.attackers, case, strict=True))
            for pair in choice.preferences(attacker)
        ]
        self.rows += [each for each in programs.inequalities if each.targets]

    @cached_property
    def _symbols(self) -> dict[int, sympy.Symbol]:
        return {target: p_of_target(target) for target in range(len(self.model.names))}

    @cached_property
    def _exact_attackers(self) -> list[ResolvedAttacker]:
        return list(map(_with_exact_numbers, self.attackers))

    @cached_property
    def objective(self) -> sympy.Expr:
        cost, audit_costs = (
            tuple(map(_exact, n)) for n in (self.model.cost, self.model.audit_costs)
        )
        model = self.model._replace(cost=cost, audit_costs=audit_costs)
        total = defender_total(model, self._exact_attackers, self.response, x, self._symbols)
        return sympy.collect(sympy.expand(total), list(self._symbols.values()))

    def relation(self, row: RowName) -> sympy.Rel:
        if isinstance(row, Inequality):
            used = sympy.Add(
                *(as_sympy(alpha) * p_of_target(target) for target, alpha in row.terms())
            )
            return sympy.Le(used, as_sympy(row.beta), evaluate=False)
        return sympy.Ge(*_sides(row, self._exact_attackers, x, self._symbols), evaluate=False)

    def binding(self, arc: Arc, point: Point | None = None) -> list[int]:
        """The indices of the rows that are tight at the point, or if none is given, all along."""
        variable, found = RationalFunction.variable(integers), []
        for index, row in enumerate(self.rows):
            more, less = _sides(row, self.attackers, variable, arc.coverage)
            slack = (more - less).reduced().top
            if slack.is_zero() or (point is not None and not sign_at_point(slack, point)):
                found.append(index)
        return found

    def best_point(self, arc: Arc) -> Point:
        """The least x at which the arc is best. The utility is monotone between two `_cuts`."""
        return max(filter(arc.holds, self._cuts), key=arc.utility_at)

    def arc_through(self, punishment: Algebraic) -> tuple[Arc, Point] | None:
        """The best arc at an optimal x, with that x as a point. None if the program has none."""
        cuts = (point for point in self._cuts if number(point) == punishment)
        point = next(cuts, rational_value(punishment))
        if point is None:
            return None
        arcs = [arc for arc in self.arcs if arc.holds(point)]
        return (max(arcs, key=lambda arc: arc.utility_at(point)), point) if arcs else None
