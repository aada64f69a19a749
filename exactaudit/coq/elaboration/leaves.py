"""The leaves of a general game's tree, translated for GeneralChecker/Tree.v.

The multipliers stay. What is added is the reason for each sign, since the Coq checker has no Sturm
sequences. It has only exact leaves too, so one with rounded multipliers gets the rows p <= 1 that
the Python checker adds by itself. The abbreviations of format 4 are written out: a combination as
a polynomial, and a lead over a level as the rows that prove the level.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from math import comb
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly, fmpz
from gmpy2 import mpq

from ...algebra.polynomials import bernstein_form, from_flint, to_flint
from ...curve.coverage import FeasibleCoverages
from ...curve.inequalities import Inequality
from ...model.documents import Document
from ...model.rationals import magnitude
from ...results.proof import listed_inequality
from ..statement import Statement
from ..syntax import Term, pair, term
from .cases import Case, RangeOfX, Renaming, renamed
from .claims import CoqClaim
from .forms import INTERCEPT, Form, Forms, combined, left_of
from .signs import (
    BERNSTEIN,
    ONE,
    ZERO,
    Point,
    PrecisionError,
    Quotient,
    X,
    middle_of,
    nonnegative_at,
    over_one,
    positive_at,
    require,
    why_signed,
)


class Multiple(NamedTuple):
    y: fmpq_poly
    name: (
        Inequality | list[Any]
    )  # a limit, or an attacker with an option he takes and one he passes
    row: Form


def polynomial_of(written: str | list[str]) -> fmpq_poly:
    texts = written if isinstance(written, list) else [written]
    return fmpq_poly([to_flint(mpq(text)) for text in texts])


def without_divisors(
    formulas: Sequence[Any], shared: Sequence[fmpq_poly]
) -> tuple[list[fmpq_poly], fmpq_poly]:
    """(G8.5) Each times a positive multiple of all their divisors, and that multiple."""
    common, fractions = ONE, []
    for written in formulas:
        if not isinstance(written, dict):
            fractions.append((polynomial_of(written), ONE))
            continue
        top = sum((polynomial_of(f) * shared[j] for j, f in written["terms"]), fmpq_poly())
        fractions.append((top, divisor := polynomial_of(written["over"])))
        common = common * (divisor // common.gcd(divisor))
    return [top * (common // divisor) for top, divisor in fractions], common


class LeafTranslator:
    def __init__(
        self, statement: Statement, certificate: Document, forms: Forms, claim: CoqClaim
    ) -> None:
        self._statement, self._forms, self._claim = statement, forms, claim
        coverage = FeasibleCoverages(statement.model)
        self._listed = [listed_inequality(coverage, each) for each in certificate["inequalities"]]
        self._shared = list(map(polynomial_of, certificate.get("shared", [])))
        self.limits: dict[Inequality, int] = {}  # those that are used, with their indices

    def term_of(self, node: Document, case: Case) -> Term:
        rule, cell = node["rule"], case.cell
        ys, divisor = without_divisors([y for _, y in node["y"]], self._shared)
        multiples = [
            each
            for (row, _), y in zip(node["y"], ys, strict=True)
            for each in self._multiples(row, y, case)
        ]
        rows = combined((y, row) for y, _, row in multiples)
        if rule in ("impossible", "unreachable"):
            scale = -rows[INTERCEPT]
            if rule == "unreachable":
                caps, most = self._caps(cell, rows)
                multiples, scale = multiples + caps, ONE * -_short_between(most, ZERO)
            return term("Impossible", self._argument(case, scale, {INTERCEPT: ONE}, multiples))
        goal, claim = self._goal(case), self._claim_of(case)
        if rule == "below":
            caps, most = self._caps(cell, combined([(1, goal), (1, rows)]))
            require(most <= claim.under)
            scale, multiples = ONE, multiples + caps
            phi = over_one(_short_between(most, claim.under))
        elif rule == "scaled":
            scale, phi = polynomial_of(node["scale"]), over_one(to_flint(mpq(node["top"])))
            total = combined([(scale, goal), (-scale, {INTERCEPT: phi.top}), (1, rows)])
            multiples += self._caps(cell, total)[0]
        else:
            scale = polynomial_of(node["scale"]) * divisor
            phi = Quotient(polynomial_of(node["top"]), polynomial_of(node["bottom"]))
        unit = phi.top.denom().lcm(phi.bottom.denom())
        phi = Quotient(phi.top * unit, phi.bottom * unit)
        excess = combined([(phi.bottom, goal), (-1, {INTERCEPT: phi.top})])
        argument = self._argument(case, scale / unit, excess, multiples)
        ending = self._ending(case, claim, phi)
        return term("Bounded", phi.top.numer(), phi.bottom.numer(), argument, ending)

    def _multiples(self, row: Any, y: fmpq_poly, case: Case) -> Iterator[Multiple]:
        if isinstance(row, int):
            yield self._of_limit(self._listed[row], y)
        elif len(row) == 3:
            yield Multiple(y, row, self._forms.preference(*row))
        else:
            level = case.levels[row[0]]
            preferences = [([*row, other], w) for other, w in level["weights"] if other != row[1]]
            for name, factor in preferences + level["y"]:
                yield from self._multiples(name, y * polynomial_of(factor), case)

    def _of_limit(self, inequality: Inequality, y: fmpq_poly) -> Multiple:
        if inequality.limit == "budget":  # over all targets, which only lowers their slopes
            return Multiple(y, inequality, self._forms.unspent)
        return Multiple(y, inequality, left_of(inequality.beta, inequality.terms()))

    def _row_term(self, name: Inequality | list[Any], names: Renaming) -> Term:
        if isinstance(name, list):
            return term("Prefers", names.attacker(name[0]), *map(names.option, name[1:]))
        if name.limit == "budget":
            return term("Budget")
        renamed = name._replace(targets=tuple(map(names.target, name.targets)))
        return term("Limit", self.limits.setdefault(renamed, len(self.limits)))

    def _goal(self, case: Case) -> Form:
        forms = self._forms
        factors, rest = forms.weights, forms.expenses
        if case.excess:
            factors, rest = {case.excess[0]: fmpq(1)}, combined([(-1, case.excess[1])])
        gains = (
            (factors[k], forms.gain(k, known.surely) if known.is_fixed else known.ceiling or {})
            for k, known in case.known.items()
            if k in factors
        )
        return combined([*gains, (1, rest)])

    def _claim_of(self, case: Case) -> CoqClaim:
        return self._claim.at_most_zero() if case.excess else self._claim

    def _caps(self, cell: RangeOfX, form: Form) -> tuple[list[Multiple], fmpq]:
        """Multiples of the rows p <= 1 that leave no slope positive, and the most that is left."""
        low, high = cell.left.low, cell.right.high
        degree = max(0, *(each.degree() for each in form.values())) if low < high else 0
        along = (X - low) / (high - low) if degree else X
        basis = [along ** (degree - i) * (1 - along) ** i for i in range(degree + 1)]
        caps, sums = [], [ZERO] * (degree + 1)
        for target, polynomial in form.items():
            weighted = bernstein_form(polynomial, low, high, degree)
            parts = [weighted[i] for i in range(degree + 1)]
            if target is not INTERCEPT:
                parts = [max(part, ZERO) for part in parts]
                if any(parts):
                    y = sum((b * part for b, part in zip(basis, parts, strict=True)), fmpq_poly())
                    caps.append(self._of_limit(Inequality("certainty", (target,), mpq(1)), y))
            sums = [total + part for total, part in zip(sums, parts, strict=True)]
        return caps, max(total / comb(degree, i) for i, total in enumerate(sums))

    def _argument(
        self, case: Case, scale: fmpq_poly, goal: Form, multiples: Sequence[Multiple]
    ) -> Term:
        """With all multipliers scaled to integers, which Coq adds far faster."""
        cell, names = case.cell, case.names
        unit = reduce(fmpz.lcm, (each.y.denom() for each in multiples), scale.denom())
        total = combined([(scale, goal), *((y, row) for y, _, row in multiples)])
        reasons = {key: self._why(cell, -coefficient) for key, coefficient in total.items()}
        return term(
            "Argument",
            (scale * unit).numer(),
            self._why_positive(cell, scale),
            [
                term("Times", self._row_term(name, names), (y * unit).numer(), self._why(cell, y))
                for y, name, _ in multiples
            ],
            reasons[INTERCEPT],
            [
                pair(names.target(t), why)
                for t, why in reasons.items()
                if t is not INTERCEPT and why != BERNSTEIN
            ],
        )

    def _why(self, cell: RangeOfX, nonnegative: fmpq_poly) -> Term:
        if not cell.is_spot:
            return why_signed(cell.left, cell.right, nonnegative, self._claim.bits)
        require(nonnegative_at(cell.left, nonnegative))
        return BERNSTEIN  # at one point no reason is read

    def _why_positive(self, cell: RangeOfX, positive: fmpq_poly) -> Term:
        require(not cell.with_left or positive_at(cell.left, positive))
        require(not cell.with_right or positive_at(cell.right, positive))
        return self._why(cell, positive)

    def _ending(self, case: Case, claim: CoqClaim, phi: Quotient) -> Term:
        """Why phi, which is monotone, is no more than the goal's limit."""
        left, right = case.cell.left, case.cell.right
        known = renamed(case.known, case.names)
        is_own = all(known[k] == (set(own),) * 2 for k, own in enumerate(self._statement.response))

        def at(point: Point) -> Term:
            if comparison := claim.comparison(point, phi, is_own):
                return comparison
            raise PrecisionError

        why_defined = self._why_positive(RangeOfX(left, right), phi.bottom)
        if case.cell.is_spot:
            return term("There", at(left))
        course, trend = claim.below(left, right, phi), phi.trend()
        if course is None:
            require(not trend.is_zero())
            rises = trend(middle_of(left, right, claim.bits).low) > 0
            name, slope, top = ("Rising", trend, right) if rises else ("Falling", -trend, left)
            course = term(name, self._why(case.cell, slope), at(top))
        return term("Along", why_defined, course)


def _short_between(low: fmpq, high: fmpq) -> fmpq:
    """A number from low up to, but without, high; or else low, if the two are equal."""
    if low == high:
        return low
    unit = fmpq(2) ** min(0, magnitude(from_flint(high - low)) - 2)
    return (low / unit).ceil() * unit
