"""`derive`: the paper's problems in SymPy, as objects that print and display themselves."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple, TypeAlias, TypedDict, Unpack, overload

import sympy
from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...engine.paper import regions
from ...engine.paper.problems import linear_program
from ...errors import NeverAttackedError
from ...model.model import Model
from ...model.options import option_of
from ...model.restriction import Restriction
from ...output.blocks import Block
from ...output.document import Document
from ...output.numerals import short
from ...output.plain import plain_text
from ...tools.game import Game, game_of
from ...tools.solve.solution import Solution, best_solution
from ..symbolic import problem
from ..symbolic.optimization import SymbolicProgram
from ..symbolic.selection import select_subproblems
from ..symbolic.subproblem import Factored, SymbolicCandidate, SymbolicSubproblem
from .polynomials import UNLIMITED, Detail
from .problem import no_punishment_sentences, problem_blocks
from .programs import program_display
from .subproblem import subproblem_blocks
from .wording import origin_words, reason_words


def derivation_document(
    subproblems: Sequence[SymbolicSubproblem], max_degree: int = UNLIMITED
) -> Document:
    detail = Detail(max_degree=max_degree)
    blocks: list[Block] = []
    for _, group in groupby(subproblems, key=lambda each: each.problem.target):
        of_target = list(group)
        blocks += problem_blocks(of_target[0].problem, detail)
        blocks.append(_what_is_left_out(of_target))
        for each in of_target:
            blocks += subproblem_blocks(each, detail)
    return Document(blocks)


def _best_of_P(model: Model, target: int) -> Solution | None:
    try:
        return best_solution(game_of(model), Restriction(option=option_of(model, target)))
    except NeverAttackedError:
        return None


def _what_is_left_out(subproblems: Sequence[SymbolicSubproblem]) -> str:
    regions = [each.region for each in subproblems if each.region]
    if not regions:
        return (
            "At $x = 0$ this is a linear program. What follows leaves that case out, "
            "so the best of $P_n$ need not be among its candidates."
        )
    model, target = regions[0].model, regions[0].problem.target
    at_zero = no_punishment_sentences(model, target)
    best = _best_of_P(model, target)
    if best is None:
        return f"{at_zero} So is every other $x$: this target is never a best response."
    is_reached = any(
        not candidate.broken and candidate.utility == best.defender_utility
        for region in regions
        for candidate in region.candidates
    )
    verdict = "One" if is_reached else "None"
    value, x = short(best.defender_utility), short(best.punishment)
    return (
        f"{at_zero} The best of $P_n$ is ${value}$, at $x = {x}$. "
        f"{verdict} of the feasible candidates below reaches it; they leave out $x = 0$."
    )


GameOrSymbols: TypeAlias = Game | int | Sequence[object]
_FEASIBLE = "every constraint holds"


class Candidate(NamedTuple):
    """A value of x that is tried. With symbols left in the game, `feasible` is None."""

    origin: str
    x: sympy.Expr
    p_n: sympy.Expr
    defender_utility: sympy.Expr
    feasible: bool | None
    reason: str


class DisplayedProgram(SymbolicProgram):
    """Maximize `objective` over `variables`, subject to `constraints`."""

    def _repr_latex_(self) -> str:
        return Document([program_display(self, Detail())]).markdown()

    def __repr__(self) -> str:
        return str(Document([program_display(self, Detail())])).rstrip()


def _displayed(program: SymbolicProgram) -> DisplayedProgram:
    return DisplayedProgram(program.objective, program.variables, program.parts)


@dataclass(frozen=True, eq=False, repr=False)
class Subproblem:
    """The paper's objects for one target and one index i, as exact SymPy expressions in `x`."""

    _derived: SymbolicSubproblem

    x = problem.x
    p_n = problem.p_n

    @property
    def i(self) -> int:
        return self._derived.i

    @property
    def target(self) -> str:
        return self._derived.problem.names[self._derived.problem.target]

    @property
    def order(self) -> tuple[str, ...]:
        """The targets (1), (2), ..., by ascending delta."""
        return tuple(self._derived.problem.names[index] for index in self._derived.problem.order)

    @cached_property
    def P(self) -> DisplayedProgram:
        """The best strategy under which the target is attacked."""
        return _displayed(self._derived.P)

    @cached_property
    def Q(self) -> DisplayedProgram:
        """The part of P with x > 0 in which the targets from (i) on are audited just enough."""
        return _displayed(self._derived.Q)

    @cached_property
    def R(self) -> DisplayedProgram:
        """Q in x and p_n alone."""
        return _displayed(self._derived.R)

    @property
    def F(self) -> sympy.Expr:
        """p_n as a function of x, along the equality of R."""
        return self._derived.F

    @property
    def f(self) -> sympy.Expr:
        """f / g is the objective along F, in lowest terms with integer coefficients."""
        return self._derived.objective.f

    @property
    def g(self) -> sympy.Expr:
        """The denominator of the objective f / g."""
        return self._derived.objective.g

    @property
    def h(self) -> sympy.Expr:
        """g f' - f g', whose roots are the stationary points of the objective."""
        return self._derived.objective.h

    @property
    def factors(self) -> Factored:
        """The irreducible factors of h over the rationals, in the form of `sympy.factor_list`."""
        return self._derived.objective.factors

    @cached_property
    def candidates(self) -> tuple[Candidate, ...]:
        """The values of x that this subproblem tries. All are above 0, so see `no_punishment` too.

        With symbols, they are those of degree 1 or 2, in closed form. The best of the whole P_n
        is `solve(game, attacked=target)`.
        """
        if self._derived.region is None:
            return tuple(map(self._undecided, self._derived.closed_forms))
        return tuple(map(self._decided, self._derived.region.candidates))

    @cached_property
    def no_punishment(self) -> Candidate | None:
        """The best of P at x = 0, which lies in no Q. None if infeasible, or with symbols."""
        if (region := self._derived.region) is None:
            return None
        program, option = linear_program(region.model, mpq(0)), region.problem.attacked
        if (utility := program.value(option)) is None:
            return None
        p_n = program.probabilities(option)[region.problem.target]
        return Candidate(
            "x = 0", sympy.S.Zero, problem.as_sympy(p_n), problem.as_sympy(utility), True, _FEASIBLE
        )

    def _decided(self, found: regions.RegionCandidate) -> Candidate:
        at = number(found.point).to_sympy()

        def value(exact: Algebraic, function: sympy.Expr) -> sympy.Expr:
            is_simple = not at.has(sympy.CRootOf) or exact.rational is not None
            return exact.to_sympy() if is_simple else function.xreplace({self.x: at})

        return Candidate(
            plain_text(origin_words(found.origins, self.i)),
            at,
            value(found.p_n, self.F),
            value(found.utility, self.f / self.g + self._derived.problem.B),
            not found.broken,
            plain_text(reason_words(found.broken, self.i)) or _FEASIBLE,
        )

    def _undecided(self, found: SymbolicCandidate) -> Candidate:
        p_n = self.F.xreplace({self.x: found.x})
        utility = self.P.objective.xreplace({self.x: found.x, self.p_n: p_n})
        origin = plain_text(origin_words([found.origin], self.i))
        return Candidate(origin, found.x, p_n, utility, None, "it depends on the symbols")

    def latex(self, *, standalone: bool = False, label_prefix: str | None = None) -> str:
        """A fragment that needs amsmath and booktabs, or a whole document."""
        return Derivation([self]).latex(standalone=standalone, label_prefix=label_prefix)

    def _repr_markdown_(self) -> str:
        return Derivation([self])._repr_markdown_()

    def _repr_latex_(self) -> str:
        return rf"$F_{{{self.i}}}(x) = {sympy.latex(self.F)}, \quad h(x) = {sympy.latex(self.h)}$"

    def __str__(self) -> str:
        return str(Derivation([self]))

    def __repr__(self) -> str:
        return f"<Subproblem target={self.target!r}, i={self.i}>"


class Derivation(tuple[Subproblem, ...]):
    """Several subproblems, which print and display together."""

    def _document(self) -> Document:
        return derivation_document([each._derived for each in self])

    def latex(self, *, standalone: bool = False, label_prefix: str | None = None) -> str:
        """A fragment that needs amsmath and booktabs, or a whole document."""
        return self._document().latex(standalone=standalone, label_prefix=label_prefix)

    def _repr_markdown_(self) -> str:
        return self._document().markdown()

    def __str__(self) -> str:
        return str(self._document())


class _Options(TypedDict, total=False):
    cost: object
    dummy_target: bool | None
    order: Sequence[str] | None


@overload
def derive(
    game: GameOrSymbols, target: str | None = None, i: None = None, **options: Unpack[_Options]
) -> Derivation: ...
@overload
def derive(
    game: GameOrSymbols, target: str | None = None, *, i: int, **options: Unpack[_Options]
) -> Subproblem: ...
@overload
def derive(
    game: GameOrSymbols, target: str | None, i: int, **options: Unpack[_Options]
) -> Subproblem: ...
def derive(
    game: GameOrSymbols,
    target: str | None = None,
    i: int | None = None,
    *,
    cost: object = None,
    dummy_target: bool | None = None,
    order: Sequence[str] | None = None,
) -> Subproblem | Derivation:
    """The subproblem i for a target; without i, all those that Algorithm 1 visits.

    `game` is a Game; or a number of targets, to leave every payoff a symbol; or a list of
    targets whose payoffs hold SymPy symbols, and then `order` names the other targets by
    ascending delta. `cost` may hold symbols in each case. Subproblems have x > 0, so the
    optimum need not be among their candidates.
    """
    found = Derivation(
        map(Subproblem, select_subproblems(game, target, i, cost, dummy_target, order))
    )
    return found if i is None else found[0]
