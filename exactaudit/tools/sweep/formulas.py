"""A regime's formulas in SymPy."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from flint import fmpq_mpoly
from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...results.strategy import ByName
from .closed_forms import ClosedForm, Quotient, closed_form_of, holds_between
from .courses import CostCourse, RegimeCourse

if TYPE_CHECKING:
    import sympy


def near_of(course: RegimeCourse) -> tuple[Algebraic, mpq]:
    """A point (x, t) of the regime."""
    return course.solution.punishment, course.inside


def punishment_form(
    course: RegimeCourse, start: Algebraic, end: Algebraic | None
) -> ClosedForm | None:
    """x in terms of t, if one closed form holds on all of a regime in which x moves."""
    form = closed_form_of(course.equation, 0, near_of(course))
    return form if form and end is not None and holds_between(form, start, end) else None


def parameter_form(course: RegimeCourse) -> Quotient | None:
    """The t at which x is optimal, if the equation has degree 1 in t."""
    is_linear = course.equation.degrees()[1] == 1
    form = closed_form_of(course.equation, 1, near_of(course)) if is_linear else None
    return form and form.shift


class Formulas(Mapping[str, Any]):
    """SymPy expressions in the two `symbols`, x and the parameter, as attributes or by key.

    The optimal x is a root of the polynomial `equation`. `punishment` is x in the parameter where
    that has a closed form, and else None. `defender_utility` and `probabilities` hold at that x.
    A sweep of the cost also has `cost`: the a at which x is optimal, or None where x is constant.
    """

    def __init__(
        self,
        course: RegimeCourse,
        audited: Sequence[str],
        start: Algebraic,
        end: Algebraic | None,
        constant: Algebraic | None,
    ) -> None:
        """`constant` is x, if that does not move."""
        self._course, self._audited, self._constant = course, audited, constant
        self._ends = start, end
        self._keys = ["equation", "punishment", "defender_utility", "probabilities"]
        self._keys[:0] = ["cost"] * course.is_of_cost

    @cached_property
    def symbols(self) -> "tuple[sympy.Symbol, sympy.Symbol]":
        import sympy

        return sympy.Symbol("x"), sympy.Symbol(self._course.symbol)

    @cached_property
    def equation(self) -> "sympy.Expr":
        return self._polynomial(self._course.equation)

    @cached_property
    def cost(self) -> "sympy.Expr | None":
        is_known = self._course.is_of_cost and self._constant is None
        form = parameter_form(self._course) if is_known else None
        return form and self._quotient(form)

    @cached_property
    def punishment(self) -> "sympy.Expr | None":
        import sympy

        if self._constant is not None:
            return self._constant.to_sympy()
        if (form := punishment_form(self._course, *self._ends)) is None:
            return None
        root = sympy.root(self._quotient(form.radicand), form.degree)
        return self._quotient(form.shift) + form.sign * root

    @cached_property
    def defender_utility(self) -> "sympy.Expr":
        course = self._course
        if isinstance(course, CostCourse) and self._constant is not None:
            before_cost = course.solution.defender_utility + self._constant * course.inside
            return before_cost.to_sympy() - self.symbols[1] * self.punishment
        return self._quotient(course.utility)

    @cached_property
    def probabilities(self) -> Mapping[str, "sympy.Expr"]:
        import sympy

        names = self._course.solution.model.names
        indices = {name: target for target, name in enumerate(names)}
        audited = {
            name: p.to_sympy() if isinstance(p, Algebraic) else self._quotient(p)
            for name in self._audited
            for p in [self._course.probability(indices[name])]
        }
        return ByName(names, audited, sympy.Integer(0))

    def _polynomial(self, polynomial: fmpq_mpoly) -> "sympy.Expr":
        import sympy

        terms = {
            tuple(map(int, powers)): sympy.Rational(int(c.p), int(c.q))
            for powers, c in polynomial.terms()
        }
        return sympy.Poly.from_dict(terms, *self.symbols).as_expr() if terms else sympy.Integer(0)

    def _quotient(self, quotient: Quotient) -> "sympy.Expr":
        """With its repeated factors as powers."""
        import sympy

        (above, top), (below, bottom) = (side.factor_squarefree() for side in quotient)
        powers = [(factor, int(n)) for factor, n in top] + [(f, -int(n)) for f, n in bottom]
        scale = sympy.Rational(int((above / below).p), int((above / below).q))
        return sympy.Mul(scale, *(self._polynomial(factor) ** n for factor, n in powers))

    def __getitem__(self, key: str) -> Any:
        if key not in self._keys:
            raise KeyError(key)
        return getattr(self, key)

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __repr__(self) -> str:
        return f"Formulas({', '.join(f'{key}={value}' for key, value in self.items())})"
