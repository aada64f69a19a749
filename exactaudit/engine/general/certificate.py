"""A finished search as a certificate in format 3 or 4, of docs/methods/certificates-general.md."""

from functools import cmp_to_key
from itertools import pairwise

from gmpy2 import mpq

from ...algebra.points import compare_points
from ...algebra.polynomials import Coefficients, coefficients_of, integers
from ...algebra.roots import Root, isolated_root
from ...curve.arcs import Arc
from ...curve.coverage.witness import Witness
from ...curve.points import Point
from ...model.documents import Document
from ...model.rationals import magnitude
from ...results.certificate import (
    FORMAT_3,
    FORMAT_4,
    coefficient_texts,
    point_document,
    witness_document,
)
from ...results.proof import FloorList
from .formulas import FormulaWriter, common_denominator, formula_of
from .germs import rational_at
from .pieces import rounded_down
from .programs import Programs
from .search import Search
from .tree import PruningWriter, TreeWriter, cut_into_subtrees

MOST_FACTORED = 100  # the degree up to which a point is given by its minimal polynomial


def certificate_of(
    search: Search, claim: Arc, value_polynomial: Coefficients | None, bits: int
) -> Document:
    """`claim` is an arc of one point. Roots are enclosed to at least about so many bits."""
    x = claim.start
    points = _Points([x, *(piece.start for piece in search.pieces)], bits)
    inequalities, formulas = FloorList(), FormulaWriter()
    denominator = common_denominator(claim.coverage.values(), x, x)
    numerators = formulas.times(denominator, claim.coverage.values(), x)
    writer = TreeWriter(search, points.reference, inequalities, formulas)
    tree = writer.tree()
    subtrees = cut_into_subtrees(tree)
    is_format_4 = bool(subtrees or formulas.shared) or writer.needs_format_4
    witness = witness_document(_witness(search.programs, claim, bits), inequalities)
    return {
        "format": FORMAT_4 if is_format_4 else FORMAT_3,
        "bits": points.bits,
        "points": [point_document(root) for root in points.roots],
        "punishment": points.reference(x),
        "value_polynomial": value_polynomial and coefficient_texts(value_polynomial),
        "denominator": formula_of(denominator),
        "coverage": [list(pair) for pair in zip(claim.coverage, numerators, strict=True)],
        "inequalities": inequalities.documents,
        **witness,
        "tree": tree,
        **({"subtrees": subtrees} if is_format_4 else {}),
        **({"shared": formulas.shared} if formulas.shared else {}),
    }


def pruning_of(search: Search) -> Document:
    """For `check_pruning`: a certificate that claims no play, and has only the tree."""
    inequalities = FloorList()
    tree = PruningWriter(search, str, inequalities, FormulaWriter()).tree()
    return {
        "format": FORMAT_4,
        "bits": 64,
        "punishment": "0",
        "value_polynomial": None,
        "denominator": "1",
        **{key: [] for key in ("points", "coverage", "amounts", "rotas", "binding")},
        "inequalities": inequalities.documents,
        "subtrees": cut_into_subtrees(tree),
        "tree": tree,
    }


def _witness(programs: Programs, claim: Arc, bits: int) -> Witness:
    """At a root it is found on a close coverage. Being affine in p, it holds at the true one."""
    x, coverage = claim.start, programs.coverage
    if isinstance(x, Root):
        return coverage.witness(rounded_down(claim.coverage, x, 2 * bits), mpq(1, 1 << bits))
    return coverage.witness({t: rational_at(p, x) for t, p in claim.coverage.items()})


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
    if point.equation.degree > MOST_FACTORED:
        return isolated_root(
            coefficients_of(point.equation.polynomial(integers)), point.enclose, bits
        )
    return isolated_root(point.minimal_polynomial, point.enclose, bits)


def _are_apart(points: list[Point]) -> bool:
    ends = [(p.low, p.high) if isinstance(p, Root) else (p, p) for p in points]
    return all(high < low for (_, high), (low, _) in pairwise(ends))
