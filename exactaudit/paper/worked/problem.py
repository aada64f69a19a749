"""The problem P_n of one target with its case x = 0, and P_0, in which the attacker abstains."""

from collections.abc import Iterator

import sympy
from gmpy2 import mpq

from ...algebra.number import number
from ...engine.paper.algorithms import deterring
from ...engine.paper.problems import linear_program
from ...model.model import Model
from ...model.options import option_of
from ...output.blocks import Block, Heading, Table, display, mention
from ...output.formulas import formula
from ...output.layout import listed
from ...output.numerals import cell, equation, short
from ..symbolic.optimization import problem_P
from ..symbolic.problem import SymbolicProblem, as_sympy, x
from .polynomials import MOST_FRACTIONS, Detail
from .programs import program_display, summary_of_P

_SMALL_DELTA = r"\delta_{j,n} = U^u_A(t_j) - U^u_A(t_n)"


def _attacked_sentence(problem: SymbolicProblem, detail: Detail) -> str:
    facts = rf"$\Delta_{{D,n}} = {detail.formula(problem.delta_D)}$"
    if problem.delta_n != sympy.Symbol("Delta_n"):
        facts = rf"$\Delta_n = {detail.formula(problem.delta_n)}$ and {facts}"
    name = mention(problem.names[problem.target])
    return f"Let $n$ stand for the attacked target, {name}, with {facts}."


def notation_sentences(problem: SymbolicProblem, detail: Detail) -> str:
    """All that a subproblem needs of P_n, for an example that leaves P_n out."""
    sentences = [_attacked_sentence(problem, detail)]
    if problem.order:
        others = [f"$({j})$ {mention(problem.names[t])}" for j, t in enumerate(problem.order, 1)]
        sentences += [
            rf"By ascending ${_SMALL_DELTA}$, the others are {listed(others)}.",
            "The constraint $C_{(j)}$ keeps the attacker from preferring $(j)$.",
        ]
    return " ".join(sentences)


def problem_heading(problem: SymbolicProblem) -> Heading:
    return Heading(f"The problem $P_n$ for {mention(problem.names[problem.target])}")


def problem_blocks(problem: SymbolicProblem, detail: Detail) -> Iterator[Block]:
    yield problem_heading(problem)
    intro = _attacked_sentence(problem, detail)
    if problem.order:
        yield f"{intro} Number the others $(1)$, $(2)$ and so on by ascending ${_SMALL_DELTA}$."
        yield _order_table(problem, detail)
        sentences = ["The constraint $C_{(j)}$ keeps the attacker from preferring $(j)$."]
    else:
        sentences = [intro, "There is no other target."]
    if problem.small_delta_0 is not None:
        sentences.append("A constraint with $0$ on its right keeps him from abstaining.")
    P, is_long = problem_P(problem), len(problem.order) > detail.most_targets
    scope = rf"With $1 \le j \le {len(problem.order)}$, the" if is_long else "The"
    yield " ".join([*sentences, f"{scope} problem $P_n$ is"])
    yield program_display(P, detail, summary_of_P(problem, P, detail) if is_long else None)


def _order_table(problem: SymbolicProblem, detail: Detail) -> Table:
    others = zip(problem.order, problem.small_deltas, problem.deltas, strict=True)
    rows = [
        [f"${j}$", mention(problem.names[target])]
        + [f"${formula(value, detail.numerals, flat=True)}$" for value in values]
        for j, (target, *values) in enumerate(others, 1)
    ]
    caption = f"The other targets, if {mention(problem.names[problem.target])} is attacked."
    header = ["$j$", "target", r"$\delta_{(j),n}$", r"$\Delta_{(j)}$"]
    return Table(f"order-{problem.target + 1}", caption, "rlrr", header, rows)


def no_punishment_sentences(model: Model, target: int) -> str:
    program, option = linear_program(model, mpq(0)), option_of(model, target)
    utility = program.value(option)
    intro = (
        "At $x = 0$ this is a linear program. "
        f"The audits can hold the attacker to ${short(program.level)}$, and no lower."
    )
    if utility is None:
        return f"{intro} That is more than this target offers, so $x = 0$ is infeasible."
    p_n = program.probabilities(option)[target]
    return f"{intro} Then $p_n = {short(p_n)}$, and the defender gets ${short(utility)}$."


def abstention_blocks(model: Model, detail: Detail) -> Iterator[Block]:
    yield Heading("The problem $P_0$: the attacker abstains")
    tempting = [each for each in model.payoffs if each.attacker_unaudited > 0]
    answers = deterring(model)
    if tempting:
        yield (
            r"He abstains if no target offers more than $0$. That takes $p_j \ge U^u_A(t_j) / "
            r"(x + \Delta_j)$ wherever $U^u_A(t_j) > 0$, so the punishment must satisfy"
        )
        if len(tempting) > MOST_FRACTIONS:
            total = r"\sum_j \frac{U^u_A(t_j)}{x + \Delta_j}"
        else:
            needs = (
                as_sympy(each.attacker_unaudited) / (x + as_sympy(each.delta)) for each in tempting
            )
            total = " + ".join(map(detail.formula, needs))
        conditions = [rf"{total} \le {model.k}"]
        cap = max(each.attacker_audited for each in tempting)
        if cap > 0 and model.k > 1:  # with one resource the sum implies that each p is at most 1
            conditions.append(rf"x \ge {detail.numerals.rational(cap)}")
        yield display(*conditions)
        yield f"The least such $x$ is $x_0 = {equation(number(answers[0].x))}$."
    else:
        yield "No target offers him more than $0$, so he may abstain at any $x$ from $x_0 = 0$ on."
    if len(answers) > 1:
        yield "The defender pays only the cost, which is least at an end or where it is stationary."
        later = ["stationary"] * (len(answers) - 2)
        rows = [
            [kind, cell(number(answer.x)), cell(answer.S)]
            for kind, answer in zip(["$x_0$", *later, "largest $x$"], answers, strict=True)
        ]
        header = ["candidate", "$x$", "utility"]
        yield Table("candidates-0", "The candidates of $P_0$.", "lrr", header, rows)
