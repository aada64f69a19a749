"""One subproblem, from Q_{n,i} down to its candidates."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import sympy

from ..algebra.number import Algebraic, number
from ..paper import regions
from ..writing.typeset.lines import plain
from .payoffs import Payoffs, p_n, x
from .programs import Program, curve, eliminate, problem_P, problem_Q
from .quotients import Ring


class Candidate(NamedTuple):
    """A value of x that EQ_OPT tries. With symbols left in the game, `feasible` is None."""

    origin: str
    x: Any
    p_n: Any
    defender_utility: Any
    feasible: bool | None
    reason: str


def origin_words(origins: list[str], i: int) -> str:
    words = {
        regions.STATIONARY: "stationary",
        regions.LARGEST: "largest $x$",
        "lower": f"meets $C_{{({i})}}$",
        "upper": f"meets $C_{{({i - 1})}}$",
        "positive": "$p_n = 0$",
        "cap": "some $p = 1$",
        "dummy": "attacker gets $0$",
        "budget": "resources run out",
    }
    return ", ".join(words[origin] for origin in origins)


def reason_words(broken: list[str], i: int) -> str:
    words = {
        "lower": f"$p_{{({i})}} < 0$",
        "upper": f"$C_{{({i - 1})}}$ binds",
        "positive": "$p_n < 0$",
        "certain": r"$p_n \ge 1$",
        "cap": "some $p > 1$",
        "dummy": "he would abstain",
        "budget": "too few resources",
    }
    return ", ".join(words[name] for name in broken)


def _unmarked(words: str) -> str:
    return plain(words.replace("$", ""))


@dataclass(frozen=True, eq=False, repr=False)
class Subproblem:
    """The paper's objects for one target and one index i, as exact SymPy expressions in `x`."""

    _data: Payoffs
    i: int
    _region: regions.Region | None = None  # the same in FLINT, if the game has no symbols

    x = x
    p_n = p_n

    @property
    def target(self) -> str:
        return self._data.names[self._data.target]

    @property
    def order(self) -> tuple[str, ...]:
        """The targets (1), (2), ..., by ascending delta."""
        return tuple(self._data.names[index] for index in self._data.order)

    @cached_property
    def P(self) -> Program:
        return problem_P(self._data)

    @cached_property
    def Q(self) -> Program:
        return problem_Q(self._data, self.i, self._region.kind if self._region else "budget")

    @cached_property
    def R(self) -> Program:
        return eliminate(self.Q, self._data.resources == 1)

    @cached_property
    def F(self) -> Any:
        return curve(self.R)

    @cached_property
    def _quotient(self) -> tuple[Ring, Any, Any, Any]:
        objective = self.R.objective.subs(p_n, self.F)
        ring = Ring(objective + self.F)
        f, g = ring.quotient(objective)
        return ring, f, g, g * f.derivative(0) - f * g.derivative(0)

    @cached_property
    def f(self) -> Any:
        """f / g is the objective along F, in lowest terms with integer coefficients."""
        return self._quotient[0].expression(self._quotient[1])

    @cached_property
    def g(self) -> Any:
        return self._quotient[0].expression(self._quotient[2])

    @cached_property
    def h(self) -> Any:
        """g f' - f g'."""
        return self._quotient[0].expression(self._quotient[3])

    @cached_property
    def factors(self) -> tuple[Any, list[tuple[Any, int]]]:
        """h over the rationals, in the form of `sympy.factor_list`."""
        return self._quotient[0].factors(self._quotient[3])

    @cached_property
    def candidates(self) -> tuple[Candidate, ...]:
        """Those in (0, max_punishment]. With symbols: those of degree 1 or 2, in closed form."""
        if self._region is None:
            return tuple(self._undecided(*pair) for pair in self._closed_forms)
        return tuple(map(self._decided, self._region.candidates))

    def _decided(self, found: regions.Candidate) -> Candidate:
        at = number(found.point).to_sympy()

        def value(exact: Algebraic, function: Any) -> Any:
            simple = not at.has(sympy.CRootOf) or exact.rational is not None
            return exact.to_sympy() if simple else function.xreplace({x: at})

        reason = _unmarked(reason_words(found.broken, self.i)) or "every constraint holds"
        values = value(found.p_n, self.F), value(found.utility, self.f / self.g + self._data.base)
        origin = _unmarked(origin_words(found.origins, self.i))
        return Candidate(origin, at, *values, not found.broken, reason)

    def _undecided(self, origin: str, root: Any) -> Candidate:
        chance = self.F.xreplace({x: root})
        utility = self.P.objective.xreplace({x: root, p_n: chance})
        words = _unmarked(origin_words([origin], self.i))
        return Candidate(words, root, chance, utility, None, "it depends on the symbols")

    @cached_property
    def _closed_forms(self) -> list[tuple[str, Any]]:
        data, height = self._data, self.F * (x + self._data.Delta_n)
        equations = {
            regions.STATIONARY: self.h,
            "positive": self.F,
            regions.LARGEST: x - data.limit,
        }
        if self.i < len(data.names):
            equations["lower"] = height + data.deltas[self.i - 1]
        if data.delta_0 is not None:
            equations["dummy"] = height + data.delta_0
        poles, found = {-Delta for Delta in data.Deltas}, []
        for origin, equation in equations.items():
            ring = Ring(equation)
            for factor, _ in ring.factors(ring.quotient(equation)[0])[1]:
                found += [(origin, root) for root in _radicals(factor) if root not in poles]
        return [(o, root) for o, root in found if not root.is_Rational or 0 < root <= data.limit]

    def latex(self) -> str:
        """A fragment that needs amsmath and booktabs."""
        return self._document().latex()  # type: ignore[no-any-return]

    def _document(self) -> Any:
        from .sections import derivation_document

        return derivation_document([self])

    def _repr_markdown_(self) -> str:
        return self._document().markdown()  # type: ignore[no-any-return]

    def _repr_latex_(self) -> str:
        return rf"$F_{{{self.i}}}(x) = {sympy.latex(self.F)}, \quad h(x) = {sympy.latex(self.h)}$"

    def __str__(self) -> str:
        return str(self._document())

    def __repr__(self) -> str:
        return f"<Subproblem target={self.target!r}, i={self.i}>"


def _radicals(factor: Any) -> list[Any]:
    """The roots of an irreducible factor of degree 1 or 2."""
    terms = sympy.Poly(factor, x).all_coeffs()
    if len(terms) == 2:
        return [sympy.factor(-terms[1] / terms[0])]
    if len(terms) != 3:
        return []
    middle = sympy.factor(-terms[1] / (2 * terms[0]))
    square = sympy.factor((terms[1] ** 2 - 4 * terms[0] * terms[2]) / (4 * terms[0] ** 2))
    return [] if square.is_negative else [middle + sympy.sqrt(square), middle - sympy.sqrt(square)]
