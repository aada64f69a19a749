"""The problem P_0, in which the attacker abstains."""

from collections.abc import Iterator

from ...algebra.number import number
from ...model.model import Model
from ...output.blocks import Block, Heading, Table, display
from ...output.numerals import cell, equation
from ..algorithms import deterring
from ..symbolic.problem import exact, x
from .detail import Detail

_MOST_FRACTIONS = 12


def abstention_blocks(model: Model, detail: Detail) -> Iterator[Block]:
    yield Heading("The problem $P_0$: the attacker abstains")
    tempting = [each for each in model.payoffs if each.attacker_unaudited > 0]
    answers = deterring(model)
    if tempting:
        yield (
            r"He abstains if no target offers more than $0$. That takes $p_j \ge U^u_A(t_j) / "
            r"(x + \Delta_j)$ wherever $U^u_A(t_j) > 0$, so the punishment must satisfy"
        )
        if len(tempting) > _MOST_FRACTIONS:
            total = r"\sum_j \frac{U^u_A(t_j)}{x + \Delta_j}"
        else:
            needs = (exact(each.attacker_unaudited) / (x + exact(each.delta)) for each in tempting)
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
