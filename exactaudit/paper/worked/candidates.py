"""The values of x that a subproblem tries."""

from collections.abc import Iterator
from itertools import groupby

import sympy

from ...algebra.number import number
from ...output.blocks import Block, Table, display, mention
from ...output.formulas import formula
from ...output.numerals import Numerals, cell, closed_form, is_cut_short
from ..regions import Region
from ..symbolic.subproblem import SymbolicSubproblem
from .detail import Detail
from .polynomials import exactly
from .wording import origin_words, reason_words, subproblem_name

_FRACTIONS = Numerals(decimals=False)
_MOST_OPERATIONS_UNDER_A_ROOT = 3


def candidate_blocks(region: Region, detail: Detail) -> Iterator[Block]:
    if not region.candidates:
        yield "No punishment is allowed, so there is no candidate."
        return
    yield (
        "The candidates with $x > 0$ are the isolated stationary points, the crossings of the "
        "closed boundaries, and the largest $x$. The utility is $f/g + U^u_D(t_n)$."
    )
    rows = [
        [
            (f"$r_{{{k}}}$: " if detail.every_step else "") + origin_words(each.origins, region.i),
            cell(number(each.point)),
            cell(each.p_n, 3),
            cell(each.utility),
            "no: " + reason_words(each.broken, region.i) if each.broken else "yes",
        ]
        for k, each in enumerate(region.candidates, 1)
    ]
    target, Q = region.problem.target, subproblem_name("Q", region.kind, region.i)
    label = f"candidates-{target + 1}-{region.i}"
    yield Table(
        label if region.kind == "resources" else f"{label}-{region.kind}",
        f"The candidates of ${Q}$ for {mention(region.model.names[target])}.",
        "lrrrl",
        ["candidate", "$x$", "$p_n$", "utility", "feasible"],
        rows,
    )
    if detail.every_step:
        yield from _exact_candidates(region, detail)


def _exact_candidates(region: Region, detail: Detail) -> Iterator[Block]:
    """Those that the table had to cut off."""
    for k, each in enumerate(region.candidates, 1):
        at = number(each.point)
        place = closed_form(at)
        utility = closed_form(each.utility) if place else None
        if place and utility and (is_cut_short(at) or is_cut_short(each.utility)):
            yield display(rf"r_{{{k}}} = {place.latex}", rf"\text{{utility}} = {utility.latex}")
        elif is_cut_short(at):
            yield from exactly(f"r_{{{k}}}", at, detail)


def closed_form_blocks(sub: SymbolicSubproblem) -> Iterator[Block]:
    yield (
        "The candidates with $x > 0$ and of degree at most 2 are among these. "
        "We do not decide which are feasible."
    )
    radicands: dict[sympy.Expr, sympy.Symbol] = {}
    for origin, found in groupby(sub.closed_forms, key=lambda each: each.origin):
        known = len(radicands)
        roots = [f"x = {formula(_shortened(each.x, radicands), _FRACTIONS)}" for each in found]
        new = list(radicands.items())[known:]
        words = origin_words([origin], sub.i)
        yield f"{words[0].upper()}{words[1:]}:"
        yield display(*roots, *(formula(sympy.Eq(name, value), _FRACTIONS) for value, name in new))


def _shortened(root: sympy.Expr, radicands: dict[sympy.Expr, sympy.Symbol]) -> sympy.Expr:
    """What stands under a long root sign is named, and added to the radicands."""
    for radical in sorted(root.atoms(sympy.Pow), key=sympy.default_sort_key):
        is_long = sympy.count_ops(radical.base) > _MOST_OPERATIONS_UNDER_A_ROOT
        if radical.exp == sympy.S.Half and is_long:
            name = radicands.setdefault(radical.base, sympy.Symbol(f"W_{len(radicands) + 1}"))
            root = root.xreplace({radical: sympy.sqrt(name)})
    return root
