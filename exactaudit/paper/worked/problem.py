"""The problem P_n of one target, and what is left of it at x = 0."""

from collections.abc import Iterator

import sympy
from gmpy2 import mpq

from ...model.model import Model
from ...model.options import option_of
from ...output.blocks import Block, Heading, Table, mention
from ...output.formulas import formula
from ...output.numerals import short
from ..problems import linear_program
from ..symbolic.problem import SymbolicProblem
from ..symbolic.programs import problem_P
from .detail import Detail
from .programs import program_display, summary_of_P


def problem_blocks(problem: SymbolicProblem, detail: Detail) -> Iterator[Block]:
    name = mention(problem.names[problem.target])
    yield Heading(f"The problem $P_n$ for {name}")
    facts = rf"$\Delta_{{D,n}} = {detail.formula(problem.Delta_D)}$"
    if problem.Delta_n != sympy.Symbol("Delta_n"):
        facts = rf"$\Delta_n = {detail.formula(problem.Delta_n)}$ and {facts}"
    intro = f"Let $n$ stand for the attacked target, {name}, with {facts}."
    if problem.order:
        delta = r"\delta_{j,n} = U^u_A(t_j) - U^u_A(t_n)"
        yield f"{intro} Number the others $(1)$, $(2)$ and so on by ascending ${delta}$."
        yield _order_table(problem, detail)
        sentences = ["The constraint $C_{(j)}$ keeps the attacker from preferring $(j)$."]
    else:
        sentences = [intro, "There is no other target."]
    if problem.delta_0 is not None:
        sentences.append("A constraint with $0$ on its right keeps him from abstaining.")
    P, is_long = problem_P(problem), len(problem.order) > detail.most_targets
    scope = rf"With $1 \le j \le {len(problem.order)}$, the" if is_long else "The"
    yield " ".join([*sentences, f"{scope} problem $P_n$ is"])
    yield program_display(P, detail, summary_of_P(problem, P, detail) if is_long else None)


def _order_table(problem: SymbolicProblem, detail: Detail) -> Table:
    others = zip(problem.order, problem.deltas, problem.Deltas, strict=True)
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
