"""What to know before using a solution. No line is wrapped, so that a command can be copied."""

from ...algebra.number import Algebraic
from ...errors import visible
from ...results.solution import Solution
from ...solver.decision import Optimum
from ..optima import is_one_of_several
from ..policy.printed import as_printed


def several_optima_advice(optimum: Optimum, arguments: str) -> list[str]:
    """`arguments` name the game, as they would follow a command."""
    if not is_one_of_several(optimum):
        return []
    if optimum.solution.restriction:
        return ["This is one of several equally good answers."]
    return [f"This is one of several optima. For all, run: exactaudit optima {visible(arguments)}"]


def rounding_advice(solution: Solution, digits: int, arguments: str) -> list[str]:
    played = as_printed(solution, digits)
    if played.loses:
        utility = Algebraic(0) + played.defender_utility
        outcome = f"lose {solution.defender_utility - utility:.3g} and give {utility:.6g}"
    elif not played.feasible:
        outcome = "exceed a limit"
    else:
        return []
    fault = f"Played as printed, these decimals {outcome}."
    if "attacked" in solution.restriction:  # a policy leaves the attacker's choice free
        return [fault]
    x = solution.restriction.get("punishment")
    fixed = "" if x is None else f" --punishment {solution.punishment}"
    return [f"{fault} To play, run:", f"  exactaudit policy {visible(arguments)}{fixed}"]
