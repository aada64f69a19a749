"""What the theorem says, and its text."""

from typing import NamedTuple

from gmpy2 import mpq

from ..algebra.number import Algebraic, rational_value
from ..algebra.polynomials import Coefficients
from ..model.model import Model
from ..model.options import Response
from ..results.strategy import response_of
from ..tools.game import model_of
from ..tools.solve.solution import Solution
from .syntax import (
    decimal_literal,
    fraction_literal,
    integer_literal,
    list_literal,
    string_literal,
)

SHORT_FRACTION = 40  # characters; a longer utility or probability is given by an interval
SHORT_POLYNOMIAL = 70  # characters; a longer polynomial is defined above the theorem
INDICES_A_LINE = 16


class Bounds(NamedTuple):
    least: mpq
    most: mpq

    def about(self, quantity: str) -> str:
        if self.least == self.most:
            return f"{quantity} = {fraction_literal(self.least)}"
        return f"{decimal_literal(self.least)} <= {quantity} <= {decimal_literal(self.most)}"


class Statement(NamedTuple):
    model: Model
    digits: int
    response: Response
    equation: Coefficients | None  # the minimal polynomial of x, if x is irrational
    punishment: Bounds
    defender_utility: Bounds
    attacker_utilities: list[Bounds]
    probabilities: dict[int, Bounds]  # of the audited targets
    is_unique: bool  # no other x or response is optimal


def statement_of(solution: Solution, digits: int) -> Statement:
    x, model = solution.punishment, model_of(solution.game)
    exact_x = rational_value(x)

    def bounds(value: Algebraic) -> Bounds:
        exact = rational_value(value)
        if exact is not None and len(str(exact)) <= SHORT_FRACTION:
            return Bounds(exact, exact)
        return Bounds(*map(mpq, value.interval(digits)))

    probabilities = (solution.probabilities[name] for name in model.names)
    return Statement(
        model,
        digits,
        response_of(solution),
        x.minimal_polynomial if exact_x is None else None,
        Bounds(*map(mpq, x.isolating_interval(digits)))
        if exact_x is None
        else Bounds(exact_x, exact_x),
        bounds(solution.defender_utility),
        list(map(bounds, solution.attacker_utilities.values())),
        {target: bounds(p) for target, p in enumerate(probabilities) if p},
        "unique" in solution.established,
    )


def _equation_list(equation: Coefficients, separator: str) -> str:
    return f"[{separator.join(map(integer_literal, equation))}]"


def _is_short(equation: Coefficients) -> bool:
    return len(_equation_list(equation, "; ")) <= SHORT_POLYNOMIAL


def definitions_text(statement: Statement) -> str:
    if statement.equation is None or _is_short(statement.equation):
        return ""
    coefficients = _equation_list(statement.equation, ";\n   ")
    return f"Definition equation : list R :=\n  {coefficients}.\n\n"


def _response_texts(statement: Statement) -> tuple[str, list[str]]:
    """The response in Coq, and for each attacker what follows `attacker_utility game x p`."""
    if statement.model.is_plain:
        (attacked,) = statement.response
        text = f"(Attack {attacked[0]})" if attacked else "Abstain"
        return text, [text]
    each = [f"{k} {list_literal(own)}%nat" for k, own in enumerate(statement.response)]
    return f"{list_literal(statement.response)}%nat", each


def theorem_text(statement: Statement) -> str:
    response, attackers = _response_texts(statement)
    lines = [f"optimal game x p {response}"]
    if statement.is_unique:
        lines.append(f"(forall x' p' r', optimal game x' p' r' -> x' = x /\\ r' = {response})")
    for target in sorted({target for own in statement.response for target in own}):
        name = string_literal(statement.model.names[target])
        lines.append(f"name (target_at game {target}) = {name}%string")
    if (equation := statement.equation) is not None:
        stated = _equation_list(equation, "; ") if _is_short(equation) else "equation"
        lines += ["irrational x", f"polynomial {stated} x = 0"]
    lines += [
        statement.punishment.about("x"),
        statement.defender_utility.about(f"defender_utility game x p {response}"),
        *(
            utility.about(f"attacker_utility game x p {attacker}")
            for attacker, utility in zip(attackers, statement.attacker_utilities, strict=True)
        ),
        *(p.about(f"p {audited}%nat") for audited, p in statement.probabilities.items()),
        f"forall i, ~ In i {_index_list(list(statement.probabilities))} -> p i = 0",
    ]
    return "Theorem optimum : exists x p,\n  " + " /\\\n  ".join(lines) + ".\n"


def _index_list(indices: list[int]) -> str:
    rows = (indices[i : i + INDICES_A_LINE] for i in range(0, len(indices), INDICES_A_LINE))
    return "[" + ";\n    ".join("; ".join(map(str, row)) for row in rows) + "]%nat"
