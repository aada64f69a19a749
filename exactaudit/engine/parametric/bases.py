"""Each response as a linear program in p whose entries are polynomials in x and t.

The program is solved at a point. The rows that are tight there give p, the multipliers and the
defender's utility as rational functions of x and t, which stay right until one changes its sign.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property
from itertools import combinations, product

from flint import fmpq_mpoly
from gmpy2 import mpq

from ...algebra.number import FIRST_BITS, enclosure
from ...algebra.points import function_at
from ...algebra.polynomials import from_flint, to_flint
from ...curve.coverage import FeasibleCoverages
from ...curve.points import Point
from ...model.family import Family, SymbolicAttacker
from ...model.options import Response
from ..general.germs import Germ
from ..general.simplex import (
    CONSTANT,
    ONE,
    ZERO,
    Form,
    Number,
    Simplex,
    add_multiple,
    bounding_rows,
    value_of,
)
from .plane import Branch, Factor, Factored, Plane, Slice
from .ratios import Ratio, with_t


class Staffing:
    """What the auditors can realise. Their inequalities are listed as they are found."""

    def __init__(self, family: Family) -> None:
        self._model = family.shape._replace(budget=None, efforts=())
        self._coverages = FeasibleCoverages(self._model)
        self.rows: list[Form] = []

    def admits(self, p: Mapping[int, mpq]) -> bool:
        """If not, there is a new row that p breaks."""
        if broken := self._model.auditors and self._coverages.violated(p):
            terms = {CONSTANT: broken.beta} | {t: -alpha for t, alpha in broken.terms()}
            self.rows.append({variable: term for variable, term in terms.items() if term})
        return not broken

    def conditions(self, p: Mapping[int, mpq], tolerance: mpq = ZERO) -> list[Form]:
        """While none of these is negative, the duties that realise p realise other coverages."""
        if not self._model.auditors:
            return []
        witness = self._coverages.witness(p, tolerance, is_for_result=False)
        return [
            {CONSTANT: condition.constant, **dict(condition.probabilities)}
            for condition in witness.conditions(self._model.auditors)
        ]

    def admits_along(self, coverage: Mapping[int, Ratio], branch: Branch, at: Slice) -> bool:
        """The same along a branch, where x may be irrational and no p is negative.

        What a slightly lower coverage breaks, p breaks too. Duties that serve a close enough one
        serve p, which is then proved from their conditions.
        """
        if not self._model.auditors:
            return True
        audited = {target: p for target, p in coverage.items() if at.sign(p, branch)}
        exact = {t: function_at(p.in_x(at.t), at.x_of(branch)) for t, p in audited.items()}
        values, bits = {CONSTANT: ONE, **audited}, FIRST_BITS
        while True:
            unit = 1 << 2 * bits
            lower = {t: enclosure(p, 2 * bits + 64).ends()[0] * unit // 1 for t, p in exact.items()}
            near = {target: mpq(p, unit) for target, p in lower.items() if p > 0}
            if not self.admits(near):
                return False
            conditions = self.conditions(near, mpq(1, 1 << bits))
            if len(near) == len(audited) and all(
                at.sign(value_of(form, values), branch) >= 0 for form in conditions
            ):
                return True
            bits *= 2


class FamilyPrograms:
    """What the programs of one family share. With `frozen`, t has that value in all of them."""

    def __init__(self, family: Family, staffing: Staffing, frozen: mpq | None = None) -> None:
        self.family, self.staffing, self.targets = family, staffing, len(family.shape.names)
        self._frozen = frozen
        x, fixed = family.context.gen(0), family.fixed_punishment
        self.least_punishment = with_t(x * 0 if fixed is None else fixed, frozen)
        self.most_punishment = with_t(family.max_punishment if fixed is None else fixed, frozen)
        self._his: list[dict[int, Form]] = []
        self._hers: list[dict[int, Form]] = []
        for attacker in family.attackers:
            his, hers, weight = {}, {}, attacker.weight
            for target, option in attacker.options.items():
                fine = option.fine_rate * x
                his[target] = self._form({CONSTANT: option.U, target: -option.delta - fine})
                gain = option.delta_D + option.revenue * fine
                hers[target] = self._form({CONSTANT: weight * option.B, target: weight * gain})
            self._his.append(his)
            self._hers.append(hers)
        cost = sum((c * x**power for power, c in enumerate(family.cost, 1)), x * 0)
        audit_costs = {target: -each for target, each in enumerate(family.audit_costs)}
        self._costs = self._form({CONSTANT: -cost, **audit_costs})
        self._limits: list[Form] = []
        if (resources := family.shape.resources) is not None:
            self._limits.append({CONSTANT: resources} | dict.fromkeys(range(self.targets), -ONE))
        if family.budget is not None:
            efforts = {target: -each for target, each in enumerate(family.efforts)}
            self._limits.append(self._form({CONSTANT: family.budget, **efforts}))

    def _form(self, terms: Mapping[int, fmpq_mpoly]) -> Form:
        """A constant stays a rational, which is much faster."""
        fixed = ((variable, with_t(term, self._frozen)) for variable, term in terms.items())
        return {
            variable: from_flint(term.coeffs()[0]) if term.is_constant() else Ratio(term)
            for variable, term in fixed
            if not term.is_zero()
        }

    def rows(self, response: Response) -> list[Form]:
        """All but those of the auditors. The response may be that of the first few attackers."""
        rows = bounding_rows(self.targets)
        for attacker, his, taken in zip(self.family.attackers, self._his, response, strict=False):
            chosen = [his[target] for target in taken] + [{}] * (len(taken) < attacker.attacks)
            passed = [his[target] for target in his if target not in taken]
            for better, worse in product(chosen, passed + [{}] * attacker.may_abstain):
                rows.append(dict(better))
                add_multiple(rows[-1], -ONE, worse)
        return rows + self._limits

    def goal(self, response: Response) -> Form:
        goal = dict(self._costs)
        for hers, taken in zip(self._hers, response, strict=False):
            for target in taken:
                add_multiple(goal, ONE, hers[target])
        return goal


def choices_of(attacker: SymbolicAttacker) -> Iterator[tuple[int, ...]]:
    most = min(attacker.attacks, len(attacker.options))
    for size in range(most + 1) if attacker.may_abstain else [most]:
        yield from combinations(attacker.options, size)


class ParametricProgram:
    """The program of one response."""

    def __init__(self, programs: FamilyPrograms, plane: Plane, response: Response) -> None:
        self.programs, self.plane, self.response = programs, plane, response
        self._rows, self._goal = programs.rows(response), programs.goal(response)
        self._bases: dict[tuple[frozenset[int], int | None], Basis] = {}

    @property
    def rows(self) -> list[Form]:
        return self._rows + self.programs.staffing.rows

    def with_tight(self, rows: Collection[int]) -> Simplex:
        """In rational functions, and not optimised."""
        simplex = Simplex(self.programs.targets, self.rows, self._goal)
        simplex.make_tight(rows)
        return simplex

    def _solved(self, value: Callable[[Ratio], Number], near: "Basis | None" = None) -> Simplex:
        def specialised(form: Form) -> Form:
            terms = ((v, value(c) if isinstance(c, Ratio) else c) for v, c in form.items())
            return {variable: term for variable, term in terms if term}

        program = self.programs.targets, list(map(specialised, self.rows)), specialised(self._goal)
        simplex = Simplex(*program)
        if near and not simplex.start_from(near.tight):
            simplex = Simplex(*program)
        simplex.optimise()
        return simplex

    def _basis(self, solved: Simplex) -> "Basis":
        if (key := (frozenset(solved.tight), solved.violated)) not in self._bases:
            self._bases[key] = Basis(self, *key)
        return self._bases[key]

    def basis_at(self, x: mpq, t: mpq, near: "Basis | None" = None) -> tuple["Basis", Form]:
        """With its coverage at the point. The basis of a point `near` it saves pivots."""
        point, staffing = (to_flint(x), to_flint(t)), self.programs.staffing
        solved = self._solved(lambda entry: entry.value(*point), near)
        while solved.violated is None and not staffing.admits(solved.coverage()):
            solved.rows.append(staffing.rows[-1])
            solved.optimise()
        return self._basis(solved), solved.coverage()

    def basis_along(self, branch: Branch, at: Slice) -> "Basis":
        """One that is optimal, or shows that there is no coverage, along just this branch."""
        x: Point = at.x_of(branch)
        while True:
            if isinstance(x, mpq):
                basis, _ = self.basis_at(x, at.t)
            else:
                basis = self._basis(self._solved(lambda entry: Germ(entry.in_x(at.t).reduced(), x)))
            for function in basis.deciding:
                at.sign(function, branch)
            if basis.is_impossible or self.programs.staffing.admits_along(
                basis.coverage, branch, at
            ):
                return basis


class Basis:
    """A set of tight rows, and perhaps a `violated` row that cannot be met together with them.

    Wherever no `multipliers` are negative, the response gives the defender at most `utility`. If
    no `slacks` are negative either, `coverage` gives her just that. Wherever no `refuters` are
    negative and the `shortfall` is, the response is impossible.
    """

    def __init__(
        self, program: ParametricProgram, tight: frozenset[int], violated: int | None
    ) -> None:
        self.program, self.tight, self._violated = program, tight, violated
        self._simplex, self._plane = program.with_tight(tight), program.plane
        self.is_impossible = violated is not None
        self.utility = self._ratio(self._simplex.value)
        self.multipliers: list[Number] = list(self._simplex.duals().values())
        self.refuters: list[Number] = []
        if violated is not None:
            refuters, shortfall = self._simplex.contradiction(violated)
            self.refuters, self.shortfall = list(refuters.values()), self._ratio(shortfall)

    def _ratio(self, value: Number) -> Ratio:
        zero: Ratio = Ratio(self.program.programs.least_punishment * 0)
        return value if isinstance(value, Ratio) else zero + value

    @cached_property
    def coverage(self) -> dict[int, Ratio]:
        return {target: self._ratio(p) for target, p in self._simplex.coverage().items()}

    def value_of(self, form: Form) -> Number:
        return value_of(form, {CONSTANT: ONE, **self.coverage})

    @cached_property
    def slacks(self) -> list[Number]:
        rows = enumerate(self._simplex.rows)
        return [self.value_of(form) for row, form in rows if row not in self.tight]

    @cached_property
    def deciding(self) -> list[Number]:
        """The simplex method stops at this basis as long as these functions keep their signs."""
        if self.is_impossible:
            return [*self.refuters, self.shortfall]
        # Where loosening a row is free, it is the sum of all p that keeps the row tight.
        simplex = self._simplex
        simplex.rows.append(dict.fromkeys(range(simplex.targets), ONE))
        total = simplex.in_tight_rows(len(simplex.rows) - 1)
        simplex.rows.pop()
        thrift = [total[row] for row in self.tight if row in total and row not in simplex.goal]
        return [*self.multipliers, *thrift, *self.slacks]

    @cached_property
    def slope(self) -> Factored:
        """Of the utility, in x."""
        return self._plane.factored(self.utility.derivative("x"))

    @cached_property
    def factors(self) -> list[Factor]:
        """Between their curves, the basis stays what it is and its utility is monotone in x."""
        functions = [*map(self._plane.factored, self.deciding)]
        functions += [] if self.is_impossible else [self.slope]
        return list(dict.fromkeys(factor for each in functions for factor in each.powers))

    @cached_property
    def fails_on(self) -> set[Factor]:
        """On any other curve, what holds just beside it holds by continuity."""
        factored = self._plane.factored
        poles = {pole for each in self.deciding for pole in factored(each).poles}
        return poles.union(factored(self.shortfall).powers) if self.is_impossible else poles

    @cached_property
    def bounding(self) -> tuple[list[Factored], list[Factored]]:
        """The multipliers and the refuters."""
        factored = self._plane.factored
        return list(map(factored, self.multipliers)), list(map(factored, self.refuters))
