"""What the theorem says, and its text."""

from typing import NamedTuple

from gmpy2 import mpq

from ..algebra.number import Algebraic, rational_value
from ..algebra.polynomials import Coefficients
from ..results.solution import Solution
from .literals import decimal_literal, fraction_literal, integer_literal, string_literal
from .terms import response, term_text

SHORT_FRACTION = 40  # characters; a longer utility or probability is given by an interval
SHORT_POLYNOMIAL = 70  # a longer one is defined above the theorem
INDICES_A_LINE = 16


class Bounds(NamedTuple):
    least: mpq
    most: mpq

    def about(self, quantity: str) -> str:
        if self.least == self.most:
            return f"{quantity} = {fraction_literal(self.least)}"
        return f"{decimal_literal(self.least)} <= {quantity} <= {decimal_literal(self.most)}"


class Statement(NamedTuple):
    digits: int
    attacked: tuple[int, str] | None
    equation: Coefficients | None  # of x, if it is irrational
    punishment: Bounds
    defender_utility: Bounds
    attacker_utility: Bounds
    probabilities: dict[int, Bounds]  # of the audited targets


def statement_of(solution: Solution, digits: int) -> Statement:
    x, names = solution.punishment, solution.game.names
    exact_x = rational_value(x)

    def bounds(value: Algebraic) -> Bounds:
        exact = rational_value(value)
        if exact is not None and len(str(exact)) <= SHORT_FRACTION:
            return Bounds(exact, exact)
        return Bounds(*map(mpq, value.interval(digits)))

    attacked = solution.attacked
    probabilities = (solution.probabilities[name] for name in names)
    return Statement(
        digits,
        None if attacked is None else (names.index(attacked), attacked),
        x.minimal_polynomial if exact_x is None else None,
        Bounds(*map(mpq, x.isolating_interval(digits)))
        if exact_x is None
        else Bounds(exact_x, exact_x),
        bounds(solution.defender_utility),
        bounds(solution.attacker_utility),
        {target: bounds(p) for target, p in enumerate(probabilities) if p},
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


def theorem_text(statement: Statement) -> str:
    target, name = statement.attacked or (None, "")
    reply = term_text(response(target))
    outcome = "game x p " + (reply if target is None else f"({reply})")
    lines = [f"optimal {outcome}"]
    if target is not None:
        lines.append(f"name (target_at game {target}) = {string_literal(name)}%string")
    if (equation := statement.equation) is not None:
        stated = _equation_list(equation, "; ") if _is_short(equation) else "equation"
        lines.append(f"polynomial {stated} x = 0")
    lines += [
        statement.punishment.about("x"),
        statement.defender_utility.about(f"defender_utility {outcome}"),
        statement.attacker_utility.about(f"attacker_utility {outcome}"),
        *(p.about(f"p {audited}%nat") for audited, p in statement.probabilities.items()),
        f"forall i, ~ In i {_index_list(list(statement.probabilities))} -> p i = 0",
    ]
    return "Theorem optimum : exists x p,\n  " + " /\\\n  ".join(lines) + ".\n"


def _index_list(indices: list[int]) -> str:
    rows = (indices[i : i + INDICES_A_LINE] for i in range(0, len(indices), INDICES_A_LINE))
    return "[" + ";\n    ".join("; ".join(map(str, row)) for row in rows) + "]%nat"
