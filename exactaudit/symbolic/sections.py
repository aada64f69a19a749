"""The derivation of a subproblem, written out step by step."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import sympy
from gmpy2 import mpq, mpz

from ..algebra.display import polynomial_terms
from ..algebra.number import Algebraic, number
from ..paper.regions import Region
from ..writing.typeset.document import LINE, Block, Document, Heading, Table, display, mention
from ..writing.typeset.formulas import formula
from ..writing.typeset.lines import width
from ..writing.typeset.numerals import Numerals, cut_off
from .payoffs import Payoffs, x
from .programs import program_display
from .subproblem import Subproblem, origin_words, reason_words

EXACT = Numerals()


class Style(NamedTuple):
    numerals: Numerals = EXACT
    max_degree: int = 10**9  # a polynomial past these is summarised
    max_digits: int = 10**9

    def math(self, expression: Any) -> str:
        return formula(expression, self.numerals)

    def summary(self, coefficients: Sequence[Any]) -> str | None:
        """How to describe a polynomial, if it is too long to print."""
        digits = len(str(mpz(max(map(abs, coefficients), default=0))))
        if len(coefficients) - 1 <= self.max_degree and digits <= self.max_digits:
            return None
        return f"degree {len(coefficients) - 1} and coefficients of up to {digits} digits"


def derivation_document(subproblems: Sequence[Subproblem], style: Style | None = None) -> Document:
    blocks: list[Block] = []
    for _, (first, *rest) in groupby(subproblems, key=lambda each: each.target):
        blocks += problem_blocks(first, style or Style())
        for each in (first, *rest):
            blocks += subproblem_blocks(each, style or Style())
    return Document(blocks, subproblems[0]._data.names)


def problem_blocks(sub: Subproblem, style: Style, whole: bool = True) -> Iterator[Block]:
    data = sub._data
    yield Heading(f"The problem $P_n$ for {mention(data.target)}")
    facts = rf"$\Delta_n = {style.math(data.Delta_n)}$ and " * (
        data.Delta_n != sympy.Symbol("Delta_n")
    )
    facts += rf"$\Delta_{{D,n}} = {style.math(data.Delta_D)}$"
    intro = f"Let $n$ stand for the attacked target, {mention(data.target)}, with {facts}."
    if data.order:
        yield rf"{intro} Sort the others by $\delta_{{j,n}} = U^u_A(t_j) - U^u_A(t_n)$:"
        yield _sorted_targets(data, style)
    else:
        yield f"{intro} There is no other target."
    if whole:
        dummy = "" if data.delta_0 is None else " One more keeps him from abstaining."
        which = "Constraint $C_{(j)}$, the $j$-th below, keeps the attacker from preferring $(j)$."
        yield which + dummy if data.order else "The problem is"
        yield program_display(sub.P, style.numerals)


def _sorted_targets(data: Payoffs, style: Style) -> Table:
    def cell(value: Any) -> str:
        if value.is_Rational and style.numerals.room < LINE:
            return style.numerals.cell(mpq(value.p, value.q))
        return f"${formula(value, style.numerals, flat=True)}$"

    listed = enumerate(zip(data.order, data.deltas, data.Deltas, strict=True), 1)
    rows = [[f"${j}$", mention(t), cell(delta), cell(Delta)] for j, (t, delta, Delta) in listed]
    return Table("rlrr", [["$j$", "target", r"$\delta_{(j),n}$", r"$\Delta_{(j)}$"], *rows])


def label(letter: str, region: Region | None, i: int) -> str:
    mark = {"cap": r"^{\text{cap}}", "zero": "^{0}"}.get(region.kind if region else "", "")
    return f"{letter}{mark}_{{n,{i}}}"


def _who_is_audited(sub: Subproblem) -> str:
    i, n = sub.i, len(sub._data.names)
    span = "is" if i == n - 1 else f"{'and' if i == n - 2 else 'to'} $C_{{({n - 1})}}$ are"
    who = "no other target is audited" if i == n else f"$C_{{({i})}}$ {span} tight"
    rest = "" if i in (1, n) else ", and the other targets are not audited"
    kinds = {
        "cap": " Some target is audited for certain, so resources may be left idle.",
        "zero": " The attacker is held to $0$, so resources may be left idle.",
    }
    return f"Here {who}{rest}." + kinds.get(sub._region.kind if sub._region else "", "")


def subproblem_blocks(sub: Subproblem, style: Style) -> Iterator[Block]:
    region, i = sub._region, sub.i
    yield Heading(f"The subproblem ${label('Q', region, i)}$ for {mention(sub._data.target)}")
    yield f"{_who_is_audited(sub)} We drop the constant $U^u_D(t_n)$ from the objective:"
    yield program_display(sub.Q, style.numerals)
    if i < len(sub._data.names):
        how = "Solving each tight constraint for its $p_{(j)}$ and substituting"
        yield f"{how} gives ${label('R', region, i)}$:"
        yield program_display(sub.R, style.numerals)
    else:
        yield f"There is nothing to eliminate, so this is also ${label('R', region, i)}$."
    yield from _curve_blocks(sub, style)
    yield from _stationary_blocks(sub, style)
    yield from candidate_blocks(region, style) if region else _closed_form_blocks(sub, style)


def _coefficients(polynomial: Any) -> list[int]:
    """Empty if symbols other than x are left, and then nothing is summarised."""
    if polynomial.free_symbols - {x}:
        return []
    return [int(c) for c in sympy.Poly(polynomial, x).all_coeffs()]


def _quotient_blocks(
    name: str, letters: str, parts: Sequence[Any], style: Style
) -> Iterator[Block]:
    summaries = [style.summary(_coefficients(part)) for part in parts]
    if any(summaries):
        sizes = [Style(max_degree=-1).summary(_coefficients(part)) for part in parts]
        yield f"The numerator of ${name}$ has {sizes[0]}; the denominator has {sizes[1]}."
        return
    top, bottom = (formula(part, EXACT) for part in parts)
    whole = f"{name} = {top}" if parts[1] == 1 else rf"{name} = \frac{{{top}}}{{{bottom}}}"
    if width(whole) <= LINE - 2 or parts[1] == 1:
        yield display(whole)
    else:
        f, g = (f"{letter}(x)" for letter in letters)
        head = [] if letters == "fg" else [rf"{name} = \frac{{{f}}}{{{g}}}"]
        yield display(*head, f"{f} = {top}", f"{g} = {bottom}")


def _curve_blocks(sub: Subproblem, style: Style) -> Iterator[Block]:
    ring, F = sub._quotient[0], f"F_{{{sub.i}}}(x)"
    yield f"The equality is the curve $K_{{{sub.i}}}$, on which $p_n = {F}$."
    yield from _quotient_blocks(F, "AB", [ring.expression(f) for f in ring.quotient(sub.F)], style)
    yield "Along it the objective is $f(x)/g(x)$, in lowest terms."
    yield from _quotient_blocks(r"\frac{f(x)}{g(x)}", "fg", [sub.f, sub.g], style)


def _stationary_blocks(sub: Subproblem, style: Style) -> Iterator[Block]:
    intro = "Its stationary points are the roots of $h = g f' - f g'$"
    if sub.h == 0:
        yield "The objective is constant, so $h = g f' - f g' = 0$."
        return
    content, factors = sub.factors
    irreducible = len(factors) == 1 and factors[0][1] == 1
    if summary := style.summary(_coefficients(sub.h)):
        degrees = ", ".join(str(sympy.degree(f, x)) for f, times in factors for _ in range(times))
        parts = "It is irreducible" if irreducible else f"It has factors of degrees {degrees}"
        yield f"{intro}, which has {summary}. " + f"{parts} over the rationals." * bool(factors)
        return
    powers = [_power(formula(factor, EXACT), factor.is_Add, times) for factor, times in factors]
    lead = {1: "", -1: "-"}.get(content) if content in (1, -1) else formula(content, EXACT) + " "
    lines = [f"h(x) = {formula(sub.h, EXACT)}"]
    if factors and not (irreducible and abs(content) == 1):
        product = (" " if len(factors) < 3 else r" \cdot ").join(powers)
        product = product if width(product) < LINE - 12 else r" \cdot ".join(powers)
        lines.append(f"h(x) = {lead}{product}")
    note = "which is irreducible" if irreducible else "which we factor"
    yield f"{intro}, {note} over the rationals:" if factors else f"{intro}, and there are none:"
    yield display(*lines)


def _power(text: str, is_sum: bool, times: int) -> str:
    return (f"({text})" if is_sum else text) + f"^{{{times}}}" * (times > 1)


def candidate_blocks(region: Region, style: Style) -> Iterator[Block]:
    cell, found = style.numerals.cell, region.candidates
    rows = [
        [
            f"$r_{{{k}}}$",
            origin_words(each.origins, region.i),
            *map(cell, (number(each.point), each.p_n, each.utility)),
            "no: " + reason_words(each.broken, region.i) if each.broken else "yes",
        ]
        for k, each in enumerate(found, 1)
    ]
    if not rows:
        yield "No positive punishment is allowed, so there is no candidate."
        return
    limit = style.numerals.rational(region.model.max_punishment, flat=True)
    which = "the stationary points, the crossings of the closed boundaries, and the largest $x$"
    yield f"The candidates in $(0, {limit}]$ are {which}. The utility is $f/g + U^u_D(t_n)$."
    yield Table("rlrrrl", [["", "candidate", "$x$", "$p_n$", "utility", "feasible"], *rows])
    for k, each in enumerate(found, 1):
        at, whole = number(each.point), style.numerals.room > LINE
        if each.broken and not whole:
            continue
        place, utility = map(style.numerals.closed_form, (at, each.utility))
        if place and utility and "ldots" in cell(at) + cell(each.utility):
            yield display(rf"r_{{{k}}} = {place}", rf"\text{{utility}} = {utility}")
        elif "ldots" in cell(at):
            yield from exactly(f"r_{{{k}}}", at, style)


def exactly(name: str, value: Algebraic, style: Style) -> Iterator[Block]:
    """A closed form, or else the minimal polynomial with an isolating interval."""
    if form := style.numerals.closed_form(value):
        yield display(f"{name} = {form}")
        return
    minimal = value.minimal_polynomial
    if len(minimal) == 2:
        digits = len(str(mpz(minimal[1])))
        yield f"${name} = {cut_off(value)}$ is a fraction whose denominator has {digits} digits."
        return
    ends = [mpq(end) for end in value.isolating_interval(4)]
    low, high = (Numerals(decimals=True).rational(end) for end in ends)
    where = f"in $[{low}, {high}]$" if len(low) < 20 else f"at ${cut_off(value)}$"
    if summary := style.summary(minimal):
        yield f"${name}$ is the root {where} of an irreducible polynomial with {summary}."
    else:
        yield f"${name}$ is the root {where} of"
        yield display(" ".join(polynomial_terms(minimal, latex=True)))


def _closed_form_blocks(sub: Subproblem, style: Style) -> Iterator[Block]:
    yield "These candidates have a closed form. Whether each is feasible depends on the symbols."
    for origin, found in groupby(sub._closed_forms, key=lambda pair: pair[0]):
        words = origin_words([origin], sub.i)
        yield f"{words[0].upper()}{words[1:]}:"
        yield display(*(f"x = {style.math(root)}" for _, root in found))
