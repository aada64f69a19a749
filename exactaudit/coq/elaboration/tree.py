"""A certificate in format 3, translated for GeneralChecker/Tree.v.

The cases and the multipliers stay. What is added is the reason for each sign, since the Coq checker
has no Sturm sequences. It has only exact leaves too, so one with rounded multipliers gets the rows
p <= 1 that the Python checker adds by itself.
"""

from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import count
from math import comb
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly, fmpz
from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...algebra.polynomials import from_flint, to_flint
from ...curve.coverage import FeasibleCoverages
from ...curve.inequalities import Inequality
from ...model.documents import Document
from ...model.rationals import magnitude
from ...results.proof import listed_inequality
from ...tools.solve.solution import Solution
from ..sources import staff_of
from ..statement import Statement
from ..syntax import Hints, Term, lines_text, optional, pair, term, value_text
from .claims import CoqClaim
from .forms import INTERCEPT, Form, Forms, combined, left_of
from .play import Lottery
from .signs import (
    BERNSTEIN,
    ONE,
    ZERO,
    Point,
    PrecisionError,
    Quotient,
    X,
    bernstein_form,
    middle_of,
    nonnegative_at,
    over_one,
    point_at,
    positive_at,
    rational_point,
    require,
    why_signed,
)


class Cell(NamedTuple):
    """The x from one point to another, which may be the same."""

    left: Point
    right: Point
    with_left: bool = True
    with_right: bool = True

    @property
    def is_spot(self) -> bool:
        return self.left == self.right


class Known(NamedTuple):
    """An attacker attacks all of `surely`, and nothing but `possibly`."""

    surely: frozenset[int]
    possibly: frozenset[int]
    ceiling: Form | None = None

    @property
    def is_fixed(self) -> bool:
        return self.possibly <= self.surely


class Case(NamedTuple):
    """Its goal is the defender's utility, or else the excess of one gain over its ceiling."""

    cell: Cell
    known: Mapping[int, Known]
    excess: tuple[int, Form] | None = None

    def knowing(self, attacker: int, known: Known) -> "Case":
        return self._replace(known={**self.known, attacker: known})


class Multiple(NamedTuple):
    y: fmpq_poly
    name: Term
    row: Form


def general_hints(solution: Solution, statement: Statement, bits: int) -> Hints:
    model, certificate, forms = statement.model, solution.certificate, Forms(statement.model)
    tops = {target: _formula(top) for target, top in certificate["coverage"]}
    best = point_at(solution.punishment, bits)
    lottery = Lottery(staff_of(model), best, tops, _formula(certificate["denominator"]))
    lottery.require_play(forms, statement.response)
    defender = lottery.value(forms.defender_utility(statement.response))
    claim = CoqClaim(solution, statement, defender, bits)
    claim.require_shown(
        statement,
        [lottery.value(forms.utility(k, own)) for k, own in enumerate(statement.response)],
        {target: lottery.value({target: ONE}) for target in statement.probabilities},
    )
    translator = _Translator(statement, certificate, forms, claim)
    tree = translator.root(certificate["tree"])
    fields = {
        "punishment": value_text(best.as_term()),
        **claim.hints(),
        "lottery": lines_text(lottery.terms()),
        "limits": lines_text([_limit_term(each) for each in translator.limits]),
        "tree": value_text(tree),
    }
    return Hints(fields, translator.definitions)


def _formula(written: str | list[str]) -> fmpq_poly:
    texts = written if isinstance(written, list) else [written]
    return fmpq_poly([to_flint(mpq(text)) for text in texts])


def _limit_term(inequality: Inequality) -> Term:
    alpha = [pair(target, to_flint(weight)) for target, weight in inequality.terms()]
    return pair(alpha, to_flint(inequality.beta))


class _Translator:
    def __init__(
        self, statement: Statement, certificate: Document, forms: Forms, claim: CoqClaim
    ) -> None:
        self._statement, self._forms, self._claim = statement, forms, claim
        coverage = FeasibleCoverages(statement.model)
        self._listed = [listed_inequality(coverage, each) for each in certificate["inequalities"]]
        roots = (Algebraic.root(r["polynomial"], r["interval"]) for r in certificate["points"])
        self._roots = [point_at(root, claim.bits) for root in roots]
        self.limits: dict[Inequality, int] = {}  # those that are used, with their indices
        self.definitions: list[str] = []  # a leaf each, as Coq reads one long term slowly
        self._numbers = count()
        self._subtrees: list[Document] = certificate.get("subtrees", [])
        self._waiting: list[tuple[str, Document, Case]] = []

    def root(self, node: Document) -> Term:
        ends = rational_point(ZERO), rational_point(to_flint(self._statement.model.max_punishment))
        known = (Known(frozenset(), frozenset(each.options)) for each in self._forms.attackers)
        tree = self._node(node, Case(Cell(*ends), dict(enumerate(known))))
        while self._waiting:  # a subtree is translated after its parent, and defined before it
            name, subtree, case = self._waiting.pop()
            later, self.definitions = self.definitions, []
            self._define(name, self._node(subtree, case))
            self.definitions += later
        return tree

    def _define(self, name: str, value: Term) -> Term:
        self.definitions.append(f"Definition {name} := {value_text(value)}.")
        return term(name)

    def _node(self, node: Document, case: Case) -> Term:
        branching = {"split": self._split, "choose": self._choose, "ceiling": self._ceiling}
        if node["rule"] in branching:
            return branching[node["rule"]](node, case)
        if node["rule"] == "subtree":
            name = f"subtree{node['index']}"
            self._waiting.append((name, self._subtrees[node["index"]], case))
            return term(name)
        return self._define(f"leaf{next(self._numbers)}", self._leaf(node, case))

    def _split(self, node: Document, case: Case) -> Term:
        """Each point of the split goes to the interval on its left."""
        cell, on = case.cell, node["on"]
        points = [cell.left, *map(self._point, node["at"]), cell.right]

        def at(index: int) -> Term:
            return self._node(on[index], case._replace(cell=Cell(points[index], points[index])))

        parts = []
        for index, between in enumerate(node["between"]):
            has_left = index == 0 and cell.with_left
            has_right = index + 2 < len(points) or cell.with_right
            left_apart, right_apart = has_left and on[0], has_right and on[index + 1]
            rest = Cell(
                points[index],
                points[index + 1],
                has_left and not left_apart,
                has_right and not right_apart,
            )
            part = self._node(between, case._replace(cell=rest))
            part = term("LeftApart", at(0), part) if left_apart else part
            parts.append(term("RightApart", at(index + 1), part) if right_apart else part)
        return self._joined(parts, points[1:-1])

    def _joined(self, parts: Sequence[Term], cuts: Sequence[Point]) -> Term:
        if not cuts:
            return parts[0]
        half = len(cuts) // 2
        is_best = cuts[half] == self._claim.punishment
        return term(
            "Split",
            term("Optimum") if is_best else term("At", cuts[half].as_term()),
            self._joined(parts[: half + 1], cuts[:half]),
            self._joined(parts[half + 1 :], cuts[half + 1 :]),
        )

    def _point(self, reference: int | str) -> Point:
        if isinstance(reference, int):
            return self._roots[reference]
        return rational_point(to_flint(mpq(reference)))

    def _choose(self, node: Document, case: Case) -> Term:
        k = node["attacker"]

        def child(entry: Document | None, known: Known) -> Term:
            return self._node(entry, case.knowing(k, known)) if entry else term("NoResponse", k)

        known, attacked = case.known[k], []
        for target, entry in zip(node["targets"], node["cases"], strict=True):
            surely = known.surely | {target}
            is_full = len(surely) >= self._forms.attackers[k].attacks
            possibly = surely if is_full else known.possibly
            attacked.append((target, child(entry, Known(surely, possibly, known.ceiling))))
            known = known._replace(possibly=known.possibly - {target})
        rest = child(node["otherwise"], known)
        for target, taken in reversed(attacked):
            choice = term("Choose", k, target, taken, rest)
            rest = self._define(f"choice{next(self._numbers)}", choice)
        return rest

    def _ceiling(self, node: Document, case: Case) -> Term:
        k, level = node["attacker"], _formula(node["constant"])
        slopes = {target: _formula(slope) for target, slope in node["slopes"]}
        ceiling: Form = {INTERCEPT: level, **slopes}
        return term(
            "Ceiling",
            k,
            level.coeffs(),
            [pair(target, slope.coeffs()) for target, slope in slopes.items()],
            self._node(node["proof"], case._replace(excess=(k, ceiling))),
            self._node(node["then"], case.knowing(k, case.known[k]._replace(ceiling=ceiling))),
        )

    def _leaf(self, node: Document, case: Case) -> Term:
        rule, cell = node["rule"], case.cell
        multiples = [self._multiple(row, _formula(y)) for row, y in node["y"]]
        rows = combined((y, row) for y, _, row in multiples)
        if rule in ("impossible", "unreachable"):
            scale = -rows[INTERCEPT]
            if rule == "unreachable":
                caps, most = self._caps(cell, rows)
                multiples, scale = multiples + caps, ONE * -_short_between(most, ZERO)
            return term("Impossible", self._argument(cell, scale, {INTERCEPT: ONE}, multiples))
        goal, claim = self._goal(case), self._claim_of(case)
        if rule == "below":
            caps, most = self._caps(cell, combined([(1, goal), (1, rows)]))
            require(most <= claim.under)
            scale, multiples = ONE, multiples + caps
            phi = over_one(_short_between(most, claim.under))
        else:
            scale = _formula(node["scale"])
            phi = Quotient(_formula(node["top"]), _formula(node["bottom"]))
        unit = phi.top.denom().lcm(phi.bottom.denom())
        phi = Quotient(phi.top * unit, phi.bottom * unit)
        excess = combined([(phi.bottom, goal), (-1, {INTERCEPT: phi.top})])
        argument = self._argument(cell, scale / unit, excess, multiples)
        ending = self._ending(case, claim, phi)
        return term("Bounded", phi.top.numer(), phi.bottom.numer(), argument, ending)

    def _multiple(self, row: Any, y: fmpq_poly) -> Multiple:
        if isinstance(row, int):
            return self._of_limit(self._listed[row], y)
        k, taken, passed = row
        name = term("Prefers", k, optional(taken), optional(passed))
        return Multiple(y, name, self._forms.preference(k, taken, passed))

    def _of_limit(self, inequality: Inequality, y: fmpq_poly) -> Multiple:
        if inequality.limit == "budget":  # over all targets, which only lowers their slopes
            return Multiple(y, term("Budget"), self._forms.unspent)
        name = term("Limit", self.limits.setdefault(inequality, len(self.limits)))
        return Multiple(y, name, left_of(inequality.beta, inequality.terms()))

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

    def _caps(self, cell: Cell, form: Form) -> tuple[list[Multiple], fmpq]:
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
        self, cell: Cell, scale: fmpq_poly, goal: Form, multiples: Sequence[Multiple]
    ) -> Term:
        """With all multipliers scaled to integers, which Coq adds far faster."""
        unit = reduce(fmpz.lcm, (each.y.denom() for each in multiples), scale.denom())
        total = combined([(scale, goal), *((y, row) for y, _, row in multiples)])
        reasons = {key: self._why(cell, -coefficient) for key, coefficient in total.items()}
        return term(
            "Argument",
            (scale * unit).numer(),
            self._why_positive(cell, scale),
            [
                term("Times", name, (y * unit).numer(), self._why(cell, y))
                for y, name, _ in multiples
            ],
            reasons[INTERCEPT],
            [pair(t, why) for t, why in reasons.items() if t is not INTERCEPT and why != BERNSTEIN],
        )

    def _why(self, cell: Cell, nonnegative: fmpq_poly) -> Term:
        if not cell.is_spot:
            return why_signed(cell.left, cell.right, nonnegative, self._claim.bits)
        require(nonnegative_at(cell.left, nonnegative))
        return BERNSTEIN  # at one point no reason is read

    def _why_positive(self, cell: Cell, positive: fmpq_poly) -> Term:
        require(not cell.with_left or positive_at(cell.left, positive))
        require(not cell.with_right or positive_at(cell.right, positive))
        return self._why(cell, positive)

    def _ending(self, case: Case, claim: CoqClaim, phi: Quotient) -> Term:
        """Why phi, which is monotone, is no more than the goal's limit."""
        left, right = case.cell.left, case.cell.right
        is_own = all(
            known.is_fixed and known.surely == set(own)
            for known, own in zip(case.known.values(), self._statement.response, strict=True)
        )

        def at(point: Point) -> Term:
            if comparison := claim.comparison(point, phi, is_own):
                return comparison
            raise PrecisionError

        why_defined = self._why_positive(Cell(left, right), phi.bottom)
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
