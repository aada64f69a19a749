"""What the report of a solution says below its numbers: what was checked, and what to run next.

Each remark takes a line or two. With `full` it gives its reasons.
"""

from collections.abc import Sequence

from gmpy2 import mpq

from ...algebra.number import rational_value
from ...checker.facts import Fact
from ...engine.arcs.ranges import is_one_of_several
from ...output.blocks import Block, Command, code
from ...output.layout import Layout
from ...output.numerals import significant
from ...output.responses import response_words
from ...results.strategy import Strategy
from .printed import AsPrinted, as_printed


def what_was_checked(strategy: Strategy, established: Sequence[Fact], layout: Layout) -> str:
    restriction, rivals = strategy.restriction, ["no strategy"]
    if "punishment" in restriction:
        rivals.append("with this punishment")
    if "attacked" in restriction:
        rivals.append("that leads him to this choice")
    if "responses" in restriction:
        rivals.append("that leads to the fixed choices")
    optimal = f"{' '.join(rivals)} gives the defender more"
    warning = " This need not be the optimum of the game." if restriction else ""
    if not layout.full:
        findings = "; ".join([optimal, *_in_brief({fact.name for fact in established})])
        return f"Checked exactly: {findings}.{warning} {code('--full')} gives the reasons."
    whose = "the" if len(strategy.responses) == 1 else "each"
    text = (
        f"Checked exactly: before rounding, the audits are feasible, {whose} attacker's choice is "
        f"his best response, and {optimal}.{warning}"
    )
    is_rational = rational_value(strategy.punishment) is not None  # its polynomial is not shown
    facts = [fact for fact in established if not (is_rational and fact.name == "minimal")]
    stated = "; ".join(f"{fact.statement} ({fact.reason})" for fact in facts)
    return f"{text} Also established: {stated}." if facts else text


def _in_brief(established: set[str]) -> list[str]:
    clauses = []
    if "unique_strategy" in established:
        clauses.append("no other is as good")
    elif "unique" in established:
        clauses.append("any that is as good has this punishment and response")
    if "irrational" in established:
        clauses.append("$x$ is irrational")
    return clauses


def other_optima(strategy: Strategy, layout: Layout) -> list[Block]:
    if not is_one_of_several(strategy):
        return []
    if strategy.restriction:
        return ["This is one of several equally good answers."]
    return _with_command("This is one of several optima.", "For all", "optima", layout)


def playing_advice(strategy: Strategy, layout: Layout) -> list[Block]:
    """What goes wrong if the printed decimals are played. `verify` finds the same of them."""
    printed = as_printed(strategy, layout.places)
    if printed.feasible and not (printed.loses or printed.risks_a_tie):
        return []
    warning = _explained(strategy, printed, layout) if layout.full else _warning(strategy, printed)
    if strategy.restriction.keys() - {"punishment"}:  # a policy leaves his choice free
        return [warning]
    x = strategy.restriction.get("punishment")
    flags = "" if x is None else f" --punishment {mpq(x)}"
    return _with_command(warning, "To play", "policy", layout, flags)


def _warning(strategy: Strategy, printed: AsPrinted) -> str:
    if not printed.feasible:
        return "As printed, this exceeds a limit."
    outcome = printed.played if printed.loses else printed.guaranteed
    loss = significant(strategy.defender_utility - outcome.defender_utility, 3)
    return f"As printed, this loses {loss}." if printed.loses else f"A tie could cost her {loss}."


def _explained(strategy: Strategy, printed: AsPrinted, layout: Layout) -> str:
    played, worst = printed.played, printed.guaranteed
    sentences = [] if printed.feasible else ["Played as printed, these decimals exceed a limit."]
    if printed.loses:
        cause = "by rounding"
        if printed.decides_a_tie:
            cause = "as rounding decides a tie against her: "
            cause += response_words(played.responses, layout, one="he then")
        elif played.responses != strategy.responses:
            cause = "as " + response_words(played.responses, layout, one="the attacker then")
        opening = "Played as printed, these decimals" if printed.feasible else "They would also"
        loss = significant(strategy.defender_utility - played.defender_utility, 3)
        sentences.append(
            f"{opening} lose {loss} and give {significant(played.defender_utility, 6)}, {cause}."
        )
    elif printed.feasible:
        choice = response_words(worst.responses, layout, one="and")
        tie = f"These numbers leave the attacker a tie. If he breaks it against her, {choice}"
        if len(worst.responses) > 1:
            tie = f"These numbers leave a tie. If it is broken against her ({choice})"
        sentences.append(f"{tie}, she gets only {significant(worst.defender_utility, 6)}.")
    return " ".join(sentences)


def _with_command(
    sentence: str, purpose: str, command: str, layout: Layout, flags: str = ""
) -> list[Block]:
    if layout.game_arguments is None:
        return [sentence]
    line = f"exactaudit {command} {layout.game_arguments}{flags}"
    if layout.full:
        return [sentence, Command(f"{purpose}:", line)]
    return [Command(f"{sentence} {purpose}:", line)]
