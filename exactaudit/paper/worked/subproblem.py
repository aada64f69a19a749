"""The derivation of one subproblem, step by step."""

from collections import Counter
from collections.abc import Iterator, Mapping

import sympy

from ...output.blocks import Block, Heading, display, mention
from ...output.formulas import formula, quotient
from ...output.numerals import EXACT
from ..symbolic.problem import x
from ..symbolic.subproblem import SymbolicSubproblem
from .candidates import candidate_blocks, closed_form_blocks
from .detail import Detail
from .polynomials import (
    SHORT_DEGREE,
    coefficients_of,
    factor_blocks,
    is_printable,
    is_short,
    polynomial_formulas,
)
from .programs import mass_of, program_display, summary_of_Q, summary_of_R
from .wording import subproblem_name

IDLE_BECAUSE = {"cap": "some target is audited for certain", "zero": "the attacker is held to $0$"}
_MOST_FRACTIONS = 12  # in a sum that is written out


def subproblem_blocks(sub: SymbolicSubproblem, detail: Detail) -> Iterator[Block]:
    problem, i = sub.problem, sub.i
    Q, R = (subproblem_name(letter, sub.kind, i) for letter in "QR")
    yield Heading(f"The subproblem ${Q}$ for {mention(problem.names[problem.target])}")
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
            sums = _sums(sub, detail)
            has_index = "bound" in summary or r"\sum" in sums[0]
            yield rf"where $j \ge {i}$ and" if has_index else "where"
            yield display(*sums)
    yield from _curve_blocks(sub, detail)
    yield from _stationary_blocks(sub, detail)
    yield from candidate_blocks(sub.region, detail) if sub.region else closed_form_blocks(sub)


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
    return len(set(sub.problem.Deltas[sub.i - 1 :])) > 1


def _sums(sub: SymbolicSubproblem, detail: Detail) -> list[str]:
    """S and T, with one fraction for each different Delta."""
    deltas, Deltas = sub.problem.deltas[sub.i - 1 :], sub.problem.Deltas[sub.i - 1 :]
    counts, totals = Counter(Deltas), dict.fromkeys(Deltas, sympy.S.Zero)
    for delta, Delta in zip(deltas, Deltas, strict=True):
        totals[Delta] += delta
    if len(counts) > _MOST_FRACTIONS and not detail.every_step:
        return [
            r"S(x) = \sum_j \frac{1}{x + \Delta_{(j)}}",
            r"T(x) = \sum_j \frac{\delta_{(j),n}}{x + \Delta_{(j)}}",
        ]
    return [f"S(x) = {_fractions(counts, detail)}", f"T(x) = {_fractions(totals, detail)}"]


def _fractions(numerators: Mapping[sympy.Expr, sympy.Expr], detail: Detail) -> str:
    text = ""
    for Delta, numerator in numerators.items():
        if numerator != 0:
            top = sympy.S.One * numerator
            sign, size = ("-", -top) if top.could_extract_minus_sign() else ("+", top)
            parts = (formula(part, detail.numerals, flat=True) for part in (size, x + Delta))
            text += f" {sign} {quotient(*parts)}"
    return f"-{text[3:]}" if text.startswith(" - ") else text[3:] or "0"


def _ratio(top: sympy.Expr, bottom: sympy.Expr) -> str:
    above, below = formula(top, EXACT), formula(bottom, EXACT)
    return above if bottom == 1 else quotient(above, below)


def _curve_blocks(sub: SymbolicSubproblem, detail: Detail) -> Iterator[Block]:
    F, problem = f"F_{{{sub.i}}}(x)", sub.problem
    forms = []
    if sub.kind == "resources" and _uses_sums(sub):
        forms.append(quotient(f"{problem.resources} - T(x)", mass_of(problem, detail)))
    may_be_short = sub.degree <= SHORT_DEGREE
    if may_be_short and is_short(*sub.F_in_lowest_terms):
        forms.append(_ratio(*sub.F_in_lowest_terms))
    yield f"The equality is the curve $K_{{{sub.i}}}$, on which $p_n$ is"
    yield display(" = ".join([F, *(forms or [detail.formula(sub.F)])]))
    sentence = "Along it the objective is $f/g$ in lowest terms:"
    if may_be_short and is_short(sub.f, sub.g):
        yield sentence
        yield display(f"f(x)/g(x) = {_ratio(sub.f, sub.g)}")
    elif detail.every_step and all(
        is_printable(coefficients_of(part), detail) for part in (sub.f, sub.g)
    ):
        yield sentence
        yield display(*polynomial_formulas("f", sub.f), *polynomial_formulas("g", sub.g))
    else:
        yield "Along it the objective is a quotient $f/g$ of coprime integer polynomials."


def _stationary_blocks(sub: SymbolicSubproblem, detail: Detail) -> Iterator[Block]:
    if sub.h == 0:
        yield "The objective is constant, so $h = g f' - f g' = 0$."
    else:
        intro = "The objective is stationary at the roots of $h = g f' - f g'$"
        yield from factor_blocks(intro, sub.h, sub.factors, detail)
