"""A finished search as a certificate in format 3, of docs/methods/certificates-general.md."""

from collections.abc import Iterator
from functools import cmp_to_key
from itertools import pairwise
from typing import cast

from flint import fmpz_poly
from gmpy2 import mpq

from ...algebra.points import compare_points
from ...algebra.polynomials import Coefficients, coefficients_of
from ...algebra.roots import Root, isolated_root
from ...curve.arcs import Arc
from ...curve.coverage.witness import Witness
from ...curve.inequalities import Inequality
from ...curve.points import Point
from ...model.documents import Document
from ...model.rationals import magnitude
from ...results.certificate import FORMAT_3, coefficient_texts, point_document, witness_document
from ...results.proof import FloorList
from .bounds import Estimate
from .germs import common_denominator, numerator_over, rational_at, sign_at
from .pieces import Piece, rounded_down
from .programs import Programs, RowName
from .search import Branches, Halves, Node, Search
from .simplex import ZERO


def certificate_of(
    search: Search, claim: Arc, value_polynomial: Coefficients | None, bits: int
) -> Document:
    """`claim` is an arc of one point. Roots are enclosed to at least about so many bits."""
    x = claim.start
    pieces = [*search.pieces, *(p for each in search.ceiling_proofs.values() for p in each.pieces)]
    points, inequalities = _Points([x, *(piece.start for piece in pieces)], bits), FloorList()
    denominator = common_denominator(claim.coverage.values(), x)
    tree = _Writer(points, inequalities).node(search.root)
    for attacker, ceiling in search.ceilings.items():
        writer = _Writer(points, inequalities, attacker, ceiling.intercept)
        tree = {
            "rule": "ceiling",
            "attacker": attacker,
            "constant": list(map(str, ceiling)),
            "slopes": [],
            "proof": writer.node(search.ceiling_proofs[attacker].root),
            "then": tree,
        }
    witness = witness_document(_witness(search.programs, claim, bits), inequalities)
    return {
        "format": FORMAT_3,
        "bits": points.bits,
        "points": [point_document(root) for root in points.roots],
        "punishment": points.reference(x),
        "value_polynomial": value_polynomial and coefficient_texts(value_polynomial),
        "denominator": _formula(denominator),
        "coverage": [
            [target, _formula(numerator_over(p, denominator))]
            for target, p in claim.coverage.items()
        ],
        "inequalities": inequalities.documents,
        **witness,
        "tree": tree,
    }


def _witness(programs: Programs, claim: Arc, bits: int) -> Witness:
    """At a root it is found on a close coverage. Being affine in p, it holds at the true one."""
    x, coverage = claim.start, programs.coverage
    if isinstance(x, Root):
        return coverage.witness(rounded_down(claim.coverage, x, 2 * bits), mpq(1, 1 << bits))
    return coverage.witness({t: rational_at(p, x) for t, p in claim.coverage.items()})


def _formula(polynomial: fmpz_poly) -> list[str]:
    return coefficient_texts(coefficients_of(polynomial) or (0,))


class _Points:
    """Each irrational point once, in an interval that reaches no other point."""

    def __init__(self, points: list[Point], bits: int) -> None:
        self._references: dict[Point, int | str] = {}
        distinct: list[Point] = []
        self.roots: list[Root] = []
        for point in sorted(dict.fromkeys(points), key=cmp_to_key(compare_points)):
            rational = point.rational if isinstance(point, Root) else point
            if not distinct or compare_points(distinct[-1], point):
                distinct.append(point if rational is None else rational)
                self.roots += [point] if isinstance(point, Root) and rational is None else []
            self._references[point] = len(self.roots) - 1 if rational is None else str(rational)
        while not _are_apart(narrow := [_narrowed(point, bits) for point in distinct]):
            bits *= 2
        self.roots = [point for point in narrow if isinstance(point, Root)]
        self.bits = 2 * max([bits, *(-magnitude(root.high - root.low) for root in self.roots)])

    def reference(self, point: Point) -> int | str:
        return self._references[point] if isinstance(point, Root) else str(point)


def _narrowed(point: Point, bits: int) -> Point:
    if not isinstance(point, Root):
        return point
    return isolated_root(point.minimal_polynomial, point.enclose, bits)


def _are_apart(points: list[Point]) -> bool:
    ends = [(p.low, p.high) if isinstance(p, Root) else (p, p) for p in points]
    return all(high < low for (_, high), (low, _) in pairwise(ends))


class _Writer:
    def __init__(
        self, points: _Points, inequalities: FloorList, first_attacker: int = 0, limit: mpq = ZERO
    ) -> None:
        """The search for a ceiling knew its attacker as the first, and left out the `limit`."""
        self.points, self.inequalities = points, inequalities
        self._first_attacker, self._limit = first_attacker, limit

    def node(self, node: Node) -> Document:
        """All the halvings of one case make one split."""
        parts = list(_undivided(node))
        if len(parts) == 1 and not isinstance(node.proof, list):
            return self._on_one_cell(node)
        if node.left is node.right and isinstance(node.proof, list):
            return self._exact(node.proof[0])
        starts: list[Point] = []
        between: list[Document] = []
        on: list[Document | None] = [None]
        for part in parts:
            if not isinstance(part.proof, list):
                starts.append(part.left.x)
                between.append(self._on_one_cell(part))
                on.append(None)
                continue
            pieces = part.proof
            for before, piece, after in zip(pieces[::2], pieces[1::2], pieces[2::2], strict=False):
                starts.append(piece.start)
                between.append(self._exact(piece))
                on[-1] = on[-1] or self._end(piece, before)
                on.append(self._end(piece, after))
        at = [self.points.reference(point) for point in starts[1:]]
        return {"rule": "split", "at": at, "between": between, "on": on}

    def _end(self, interval: Piece, end: Piece) -> Document | None:
        """None if the interval's own proof reaches this end."""
        return None if sign_at(interval.duals.scale, end.start) > 0 else self._exact(end)

    def _on_one_cell(self, node: Node) -> Document:
        proof = node.proof
        if isinstance(proof, Estimate):
            return self._estimate(node, proof)
        attacker, nodes = cast(Branches, proof)
        *cases, otherwise = (each and self.node(each) for each in nodes)
        return {
            "rule": "choose",
            "attacker": self._first_attacker + attacker,
            "targets": list(node.program.case[attacker].undecided),
            "cases": cases,
            "otherwise": otherwise,
        }

    def _estimate(self, node: Node, estimate: Estimate) -> Document:
        low, high, y = node.left.x, node.right.x, []
        for row in estimate.first | estimate.last | estimate.bulge:
            first, last, bulge = (each.get(row, ZERO) for each in estimate[:3])
            slope = (last - first) / (high - low) if last != first else ZERO
            terms = [first - slope * low, slope]
            if bulge:
                bend = 2 * bulge / (high - low) ** 2  # times (x - low) * (high - x)
                terms = [terms[0] - bend * low * high, slope + bend * (low + high), -bend]
            y.append([self._row(cast(RowName, node.program.name(row))), list(map(str, terms))])
        return {"rule": "unreachable" if estimate.bound is None else "below", "y": y}

    def _exact(self, piece: Piece) -> Document:
        multipliers, scale, utility = piece.duals
        factor = int(self._limit.denominator)  # by which top and bottom grow below
        y = [[self._row(name), _formula(each * factor)] for name, each in multipliers.items()]
        if utility is None:
            return {"rule": "impossible", "y": y}
        utility -= self._limit
        formulas = {"scale": scale, "top": utility.top, "bottom": utility.bottom}
        return {"rule": "bounded", "y": y} | {key: _formula(f) for key, f in formulas.items()}

    def _row(self, name: RowName) -> int | list[int | None]:
        if isinstance(name, Inequality):
            return self.inequalities.index(name)
        return [self._first_attacker + name.attacker, name.taken, name.passed]


def _undivided(node: Node) -> Iterator[Node]:
    """From left to right."""
    if isinstance(node.proof, Halves):
        for half in node.proof:
            yield from _undivided(half)
    else:
        yield node
