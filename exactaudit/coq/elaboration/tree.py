"""A certificate in format 3 or 4, translated for GeneralChecker/Tree.v.

The cases stay. Coq knows no symmetry, so a `mirror` becomes a copy of the branch that it refers to,
in which the targets and attackers are renamed.
"""

from collections.abc import Sequence
from itertools import count
from typing import cast

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...algebra.polynomials import to_flint
from ...curve.inequalities import Inequality
from ...model.documents import Document
from ...tools.solve.solution import Solution
from ..sources import staff_of
from ..statement import Statement
from ..syntax import Hints, Term, lines_text, pair, term, value_text
from .cases import Case, Fork, Known, RangeOfX, Renaming, renamed
from .claims import CoqClaim
from .forms import INTERCEPT, Form, Forms
from .leaves import LeafTranslator, polynomial_of, without_divisors
from .play import Lottery
from .signs import (
    ONE,
    ZERO,
    Point,
    point_at,
    rational_point,
)


def general_hints(solution: Solution, statement: Statement, bits: int) -> Hints:
    model, certificate, forms = statement.model, solution.certificate, Forms(statement.model)
    written, shared = dict(certificate["coverage"]), certificate.get("shared", [])
    numerators, divisor = without_divisors([*written.values()], [*map(polynomial_of, shared)])
    tops = dict(zip(written, numerators, strict=True))
    best = point_at(solution.punishment, bits)
    lottery = Lottery(
        staff_of(model), best, tops, polynomial_of(certificate["denominator"]) * divisor
    )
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
        "limits": lines_text([_limit_term(each) for each in translator.leaves.limits]),
        "tree": value_text(tree),
    }
    return Hints(fields, translator.definitions)


def _limit_term(inequality: Inequality) -> Term:
    alpha = [pair(target, to_flint(weight)) for target, weight in inequality.terms()]
    return pair(alpha, to_flint(inequality.beta))


class _Translator:
    def __init__(
        self, statement: Statement, certificate: Document, forms: Forms, claim: CoqClaim
    ) -> None:
        self._statement, self._forms, self._claim = statement, forms, claim
        roots = (Algebraic.root(r["polynomial"], r["interval"]) for r in certificate["points"])
        self._roots = [point_at(root, claim.bits) for root in roots]
        self.leaves = LeafTranslator(statement, certificate, forms, claim)
        self.definitions: list[str] = []  # a leaf each, as Coq reads one long term slowly
        self._numbers = count()
        self._subtrees: list[Document] = certificate.get("subtrees", [])
        self._waiting: list[tuple[str, Document, Case]] = []

    def root(self, node: Document) -> Term:
        ends = rational_point(ZERO), rational_point(to_flint(self._statement.model.max_punishment))
        known = (Known(frozenset(), frozenset(each.options)) for each in self._forms.attackers)
        tree = self._node(node, Case(RangeOfX(*ends), dict(enumerate(known))))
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
        if node["rule"] == "level":
            levels = {**case.levels, node["attacker"]: node}
            return self._node(node["then"], case._replace(levels=levels))
        if node["rule"] == "subtree":
            name = f"subtree{next(self._numbers)}"
            self._waiting.append((name, self._subtrees[node["index"]], case))
            return term(name)
        return self._define(f"leaf{next(self._numbers)}", self.leaves.term_of(node, case))

    def _split(self, node: Document, case: Case) -> Term:
        """Each point of the split goes to the interval on its left."""
        cell, on = case.cell, node["on"]
        points = [cell.left, *map(self._point, node["at"]), cell.right]

        def at(index: int) -> Term:
            return self._node(on[index], case._replace(cell=RangeOfX(points[index], points[index])))

        parts = []
        for index, between in enumerate(node["between"]):
            has_left = index == 0 and cell.with_left
            has_right = index + 2 < len(points) or cell.with_right
            left_apart, right_apart = has_left and on[0], has_right and on[index + 1]
            rest = RangeOfX(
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


def _ceiling_of(node: Document) -> Form:
    return {INTERCEPT: polynomial_of(node["constant"])} | {
        t: polynomial_of(f) for t, f in node["slopes"]
    }


def _ceiling_term(node: Document, names: Renaming, proof: Term, rest: Term) -> Term:
    slopes = [pair(names.target(t), polynomial_of(slope).coeffs()) for t, slope in node["slopes"]]
    constant = polynomial_of(node["constant"]).coeffs()
    return term("Ceiling", names.attacker(node["attacker"]), constant, slopes, proof, rest)


def _earlier_branch(case: Case, swap: Renaming) -> tuple[Fork, int]:
    """(G8.4) The checker has found that there is one."""
    image, fork = renamed(case.known, swap), cast(Fork, case.fork)
    while True:
        earlier = fork.node["targets"][: fork.earlier]
        taken = [i for i, t in enumerate(earlier) if t in image[fork.node["attacker"]][0]]
        wider = fork.case.known.items()
        if taken and all(w.surely <= image[k][0] and image[k][1] <= w.possibly for k, w in wider):
            return fork, taken[0]
        fork = cast(Fork, fork.case.fork)


def _weakened(case: Case, wider: Case, rest: Term) -> Term:
    """Coq forgets what it knows in one case beyond another, in which `rest` is meant."""
    known = renamed(case.known, case.names)
    for k, sets in renamed(wider.known, wider.names).items():
        if sets != known[k]:
            rest = term("Weaken", k, *map(sorted, sets), rest)
    return rest
