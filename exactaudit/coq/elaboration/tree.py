"""A certificate in format 3 or 4, translated for GeneralChecker/Tree.v.

The cases and the multipliers stay. What is added is the reason for each sign, since the Coq checker
has no Sturm sequences. It has only exact leaves too, so one with rounded multipliers gets the rows
p <= 1 that the Python checker adds by itself. And it knows no symmetry, so a `mirror` becomes a
copy of the branch that it refers to, in which the targets and attackers are renamed.
"""

from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import count
from math import comb
from typing import Any, NamedTuple, cast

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
    source: "tuple[Document, Case] | None" = None  # the node that proves the ceiling, and its case

    @property
    def is_fixed(self) -> bool:
        return self.possibly <= self.surely


class Renaming(NamedTuple):
    """What Coq is told in the place of the certificate's targets and attackers."""

    targets: Mapping[int, int] = {}
    attackers: Mapping[int, int] = {}

    def target(self, target: int) -> int:
        return self.targets.get(target, target)

    def attacker(self, k: int) -> int:
        return self.attackers.get(k, k)

    def option(self, target: int | None) -> Term:
        return optional(None if target is None else self.target(target))

    def after(self, first: "Renaming") -> "Renaming":
        return Renaming(
            {t: self.target(first.target(t)) for t in {*self.targets, *first.targets}},
            {k: self.attacker(first.attacker(k)) for k in {*self.attackers, *first.attackers}},
        )


class Fork(NamedTuple):
    """A `choose` above a node, in its own case, and how many of its branches come earlier."""

    node: Document
    case: "Case"
    earlier: int


class Case(NamedTuple):
    """Its goal is the defender's utility, or else the excess of one gain over its ceiling."""

    cell: Cell
    known: Mapping[int, Known]
    excess: tuple[int, Form] | None = None
    fork: Fork | None = None
    names: Renaming = Renaming()

    def knowing(self, attacker: int, known: Known) -> "Case":
        return self._replace(known={**self.known, attacker: known})


class Multiple(NamedTuple):
    y: fmpq_poly
    name: (
        Inequality | list[Any]
    )  # a limit, or an attacker with an option he takes and one he passes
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
        branching["mirror"] = self._mirror
        if node["rule"] in branching:
            return branching[node["rule"]](node, case)
        if node["rule"] == "subtree":
            name = f"subtree{next(self._numbers)}"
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
        k, targets = case.names.attacker(node["attacker"]), node["targets"]
        *attacked, rest = (
            self._node(entry, self._branch(node, case, i)) if entry else term("NoResponse", k)
            for i, entry in enumerate([*node["cases"], node["otherwise"]])
        )
        for target, taken in zip(reversed(targets), reversed(attacked), strict=True):
            choice = term("Choose", k, case.names.target(target), taken, rest)
            rest = self._define(f"choice{next(self._numbers)}", choice)
        return rest

    def _branch(self, node: Document, case: Case, i: int) -> Case:
        k, targets = node["attacker"], node["targets"]
        known = case.known[k]
        surely = known.surely.union(targets[i : i + 1])
        is_full = len(surely) >= self._forms.attackers[k].attacks
        possibly = surely if is_full else known.possibly.difference(targets[:i])
        narrower = case.knowing(k, known._replace(surely=surely, possibly=possibly))
        return narrower._replace(fork=Fork(node, case, i))

    def _mirror(self, node: Document, case: Case) -> Term:
        """Coq is brought to the state of the earlier branch, and goes through it once more."""
        swap = Renaming(
            *(dict(zip(node[key], node[key][::-1], strict=True)) for key in Renaming._fields)
        )
        fork, i = _earlier_branch(case, swap)
        image = self._branch(fork.node, fork.case, i)._replace(names=case.names.after(swap))
        found = self._node(fork.node["cases"][i], image)
        for k, known in image.known.items():
            is_same = known.source is case.known[k].source and swap.attacker(k) == k
            is_kept = is_same and swap.targets.keys().isdisjoint(known.ceiling or ())
            if known.source and not known.is_fixed and not is_kept:
                proving, earlier = known.source[0], known.source[1]._replace(names=image.names)
                proof = _weakened(image, earlier, self._proof_of_ceiling(proving, earlier))
                found = _ceiling_term(proving, image.names, proof, found)
        return _weakened(case, image, found)

    def _ceiling(self, node: Document, case: Case) -> Term:
        k, proof = node["attacker"], self._proof_of_ceiling(node, case)
        known = case.known[k]._replace(ceiling=_ceiling_of(node), source=(node, case))
        return _ceiling_term(
            node, case.names, proof, self._node(node["then"], case.knowing(k, known))
        )

    def _proof_of_ceiling(self, node: Document, case: Case) -> Term:
        return self._node(
            node["proof"], case._replace(excess=(node["attacker"], _ceiling_of(node)))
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
            return term("Impossible", self._argument(case, scale, {INTERCEPT: ONE}, multiples))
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
        argument = self._argument(case, scale / unit, excess, multiples)
        ending = self._ending(case, claim, phi)
        return term("Bounded", phi.top.numer(), phi.bottom.numer(), argument, ending)

    def _multiple(self, row: Any, y: fmpq_poly) -> Multiple:
        if isinstance(row, int):
            return self._of_limit(self._listed[row], y)
        return Multiple(y, row, self._forms.preference(*row))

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
        known = _renamed(case.known, case.names)
        is_own = all(known[k] == (set(own),) * 2 for k, own in enumerate(self._statement.response))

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


def _ceiling_of(node: Document) -> Form:
    return {INTERCEPT: _formula(node["constant"])} | {t: _formula(f) for t, f in node["slopes"]}


def _ceiling_term(node: Document, names: Renaming, proof: Term, rest: Term) -> Term:
    slopes = [pair(names.target(t), _formula(slope).coeffs()) for t, slope in node["slopes"]]
    constant = _formula(node["constant"]).coeffs()
    return term("Ceiling", names.attacker(node["attacker"]), constant, slopes, proof, rest)


def _renamed(known: Mapping[int, Known], names: Renaming) -> dict[int, tuple[set[int], ...]]:
    """For each attacker, what he surely and what he possibly attacks."""
    return {
        names.attacker(k): (set(map(names.target, surely)), set(map(names.target, possibly)))
        for k, (surely, possibly, *_) in known.items()
    }


def _earlier_branch(case: Case, swap: Renaming) -> tuple[Fork, int]:
    """(G8.4) The checker has found that there is one."""
    image, fork = _renamed(case.known, swap), cast(Fork, case.fork)
    while True:
        earlier = fork.node["targets"][: fork.earlier]
        taken = [i for i, t in enumerate(earlier) if t in image[fork.node["attacker"]][0]]
        wider = fork.case.known.items()
        if taken and all(w.surely <= image[k][0] and image[k][1] <= w.possibly for k, w in wider):
            return fork, taken[0]
        fork = cast(Fork, fork.case.fork)


def _weakened(case: Case, wider: Case, rest: Term) -> Term:
    """Coq forgets what it knows in one case beyond another, in which `rest` is meant."""
    known = _renamed(case.known, case.names)
    for k, sets in _renamed(wider.known, wider.names).items():
        if sets != known[k]:
            rest = term("Weaken", k, *map(sorted, sets), rest)
    return rest


def _short_between(low: fmpq, high: fmpq) -> fmpq:
    """A number from low up to, but without, high; or else low, if the two are equal."""
    if low == high:
        return low
    unit = fmpq(2) ** min(0, magnitude(from_flint(high - low)) - 2)
    return (low / unit).ceil() * unit
