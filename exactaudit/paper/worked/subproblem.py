"""The derivation of one subproblem, step by step, down to the values of x that it tries."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import groupby

import sympy

from ...algebra.number import number
from ...engine.paper.regions import Region
from ...output.blocks import Block, Heading, Table, display, mention
from ...output.formulas import formula, quotient
from ...output.numerals import Numerals, cell, closed_form, is_cut_short
from ..symbolic.problem import x
from ..symbolic.subproblem import ReducedQuotient, SymbolicSubproblem
from .polynomials import (
    MOST_FRACTIONS,
    SHORT_DEGREE,
    Detail,
    exactly,
    objective_blocks,
    short_ratio,
)
from .programs import mass_of, program_display, summary_of_Q, summary_of_R
from .wording import origin_words, reason_words, subproblem_name

IDLE_BECAUSE = {"cap": "some target is audited for certain", "zero": "the attacker is held to $0$"}
_FRACTIONS = Numerals(decimals=False)
_MOST_OPERATIONS_UNDER_A_ROOT = 3


def subproblem_blocks(sub: SymbolicSubproblem, detail: Detail) -> Iterator[Block]:
    yield subproblem_heading(sub)
    yield from elimination_blocks(sub, detail)
    yield from objective_blocks(sub.objective, detail)
    yield from candidate_blocks(sub.region, detail) if sub.region else closed_form_blocks(sub)


def subproblem_heading(sub: SymbolicSubproblem) -> Heading:
    Q, target = subproblem_name("Q", sub.kind, sub.i), sub.problem.names[sub.problem.target]
    return Heading(f"The subproblem ${Q}$ for {mention(target)}")


def elimination_blocks(sub: SymbolicSubproblem, detail: Detail) -> Iterator[Block]:
    """From Q through R to the curve F."""
    problem, i = sub.problem, sub.i
    Q, R = (subproblem_name(letter, sub.kind, i) for letter in "QR")
    audited = problem.n - i
    is_long = audited > detail.most_targets
    scope = rf" and with $j \ge {i}$" if is_long else ""
    yield f"{_who_is_audited(sub)} Without the constant $U^u_D(t_n)${scope}, ${Q}$ is"
    summary = summary_of_Q(problem, sub.Q, i, detail) if is_long else None
    yield program_display(sub.Q, detail, summary)
    if not audited:
        yield f"There is nothing to eliminate, so this is also ${R}$."
    else:
        yield f"Solving each tight constraint for its $p_{{(j)}}$ and substituting gives ${R}$:"
        summary = summary_of_R(problem, sub.R, detail) if _uses_sums(sub) else None
        yield program_display(sub.R, detail, summary)
        if summary:
            has_index = "bound" in summary or _abridges_sums(sub, detail)
            yield rf"where $j \ge {i}$ and" if has_index else "where"
            yield display(*_sums(sub, detail))
    yield from _curve_blocks(sub, detail)


def _who_is_audited(sub: SymbolicSubproblem) -> str:
    i, last = sub.i, sub.problem.n - 1
    if i > last:
        sentence = "Here no other target is audited."
    else:
        more = "is" if i == last else f"{'and' if i == last - 1 else 'to'} $C_{{({last})}}$ are"
        rest = f", and no target before $({i})$ is audited" if i > 1 else ""
        sentence = f"Here $C_{{({i})}}$ {more} tight{rest}."
    if sub.kind in IDLE_BECAUSE:
        sentence += f" Resources may be left idle, as {IDLE_BECAUSE[sub.kind]}."
    return sentence


def _uses_sums(sub: SymbolicSubproblem) -> bool:
    """With several different Delta, R and F are shorter in terms of the sums S and T."""
    return len(set(sub.problem.deltas[sub.i - 1 :])) > 1


def _abridges_sums(sub: SymbolicSubproblem, detail: Detail) -> bool:
    return len(set(sub.problem.deltas[sub.i - 1 :])) > MOST_FRACTIONS and not detail.every_step


def _sums(sub: SymbolicSubproblem, detail: Detail) -> list[str]:
    """S and T, with one fraction for each different Delta."""
    small_deltas, deltas = sub.problem.small_deltas[sub.i - 1 :], sub.problem.deltas[sub.i - 1 :]
    counts, totals = Counter(deltas), dict.fromkeys(deltas, sympy.S.Zero)
    for small_delta, delta in zip(small_deltas, deltas, strict=True):
        totals[delta] += small_delta
    if _abridges_sums(sub, detail):
        return [
            r"S(x) = \sum_j \frac{1}{x + \Delta_{(j)}}",
            r"T(x) = \sum_j \frac{\delta_{(j),n}}{x + \Delta_{(j)}}",
        ]
    return [f"S(x) = {_fractions(counts, detail)}", f"T(x) = {_fractions(totals, detail)}"]


def _fractions(numerators: Mapping[sympy.Expr, sympy.Expr], detail: Detail) -> str:
    text = ""
    for delta, numerator in numerators.items():
        if numerator != 0:
            top = sympy.S.One * numerator
            sign, size = ("-", -top) if top.could_extract_minus_sign() else ("+", top)
            parts = (formula(part, detail.numerals, flat=True) for part in (size, x + delta))
            text += f" {sign} {quotient(*parts)}"
    return f"-{text[3:]}" if text.startswith(" - ") else text[3:] or "0"


def _curve_blocks(sub: SymbolicSubproblem, detail: Detail) -> Iterator[Block]:
    F, problem = f"F_{{{sub.i}}}(x)", sub.problem
    forms = []
    if sub.kind == "resources" and _uses_sums(sub):
        forms.append(quotient(f"{problem.resources} - T(x)", mass_of(problem, detail)))
    if sub.objective.degree <= SHORT_DEGREE and (ratio := short_ratio(ReducedQuotient(sub.F))):
        forms.append(ratio)
    yield f"The equality is the curve $K_{{{sub.i}}}$, on which $p_n$ is"
    yield display(" = ".join([F, *(forms or [detail.formula(sub.F)])]))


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
    """The exact form of each candidate whose digits the table had to cut off."""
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
    """The root with each long radicand replaced by a symbol, which is recorded in `radicands`."""
    for radical in sorted(root.atoms(sympy.Pow), key=sympy.default_sort_key):
        is_long = sympy.count_ops(radical.base) > _MOST_OPERATIONS_UNDER_A_ROOT
        if radical.exp == sympy.S.Half and is_long:
            name = radicands.setdefault(radical.base, sympy.Symbol(f"W_{len(radicands) + 1}"))
            root = root.xreplace({radical: sympy.sqrt(name)})
    return root
