"""The end of a worked example: why the other options lose, and the optimum."""

from collections.abc import Iterator, Sequence

from ...algebra.number import number
from ...analysis.solve.findings import place_of_optimum
from ...model.game import model_of
from ...output.blocks import Block, Heading, Table, display, mention
from ...output.numerals import cell, closed_form, equation, short
from ...results.solution import Solution
from ..algorithms import Standing
from ..problems import linear_program
from .polynomials import Detail, exactly
from .wording import PAPER, listed_names

_PLACES = {
    "no-punishment": "The defender gains nothing by punishing.",
    "full-punishment": "The punishment is as large as it may be.",
    "stationary": "The optimum is a stationary point of the objective.",
    "breakpoint": "The optimum lies where the set of binding constraints changes.",
    "deterrence": "The punishment deters every attack.",
}
_CONSTRAINT = {"attacked": "attacked", "tight": "tight", "boundary": "tight", "slack": "slack"}


def rival_blocks(
    solution: Solution, standings: Sequence[Standing], winner: Standing
) -> Iterator[Block]:
    if len(standings) == 1:
        return
    model, rows = model_of(solution.game), []
    yield Heading("The attacker's other options")
    for standing in standings:
        name = (
            "none (abstains)" if standing.target is None else mention(model.names[standing.target])
        )
        if standing is winner:
            rows.append([name, cell(solution.punishment), cell(solution.defender_utility), "best"])
        elif answer := standing.best:
            verdict = "ties" if answer.S == solution.defender_utility else "less"
            rows.append([name, cell(number(answer.x)), cell(answer.S), verdict])
    if len(rows) > 1:
        yield "Each option that can be a best response has a problem of its own."
        caption = "The defender's best, for each choice of the attacker."
        yield Table("options", caption, "lrrl", ["attacked", "$x$", "utility", ""], rows)
    never = [standing.target for standing in standings if standing.best is None]
    if never:
        names = [model.names[target] for target in never if target is not None]
        choices = [f"attacks {listed_names(names, 'or')}"] if names else []
        if None in never:
            choices.append("abstains")
        level = short(linear_program(model, model.max_punishment).level)
        yield (
            f"Whatever the defender does, the attacker can get at least ${level}$. "
            f"So he never {' and never '.join(choices)}, which would give him less."
        )


def optimum_blocks(solution: Solution, detail: Detail) -> Iterator[Block]:
    yield Heading("The optimum")
    choice = "abstains" if solution.attacked is None else f"attacks {mention(solution.attacked)}"
    place = f"{_PLACES[place_of_optimum(solution)]} " if solution.game.max_punishment else ""
    yield f"{place}The attacker {choice}, and"
    yield display(
        f"x^o = {equation(solution.punishment)}",
        rf"\text{{defender's utility}} = {equation(solution.defender_utility)}",
        rf"\text{{attacker's utility}} = {equation(solution.attacker_utility)}",
    )
    if closed_form(solution.punishment) is None:
        yield from exactly("x^o", solution.punishment, detail)
    rows = [
        [mention(name), cell(p), _CONSTRAINT[solution.cases[name]]]
        for name, p in solution.probabilities.items()
    ]
    header = ["target", "$p$", "constraint"]
    yield Table("optimum", "The optimal audit probabilities.", "lrl", header, rows)
    sentences = []
    if any(case != "attacked" for case in solution.cases.values()):
        sentences.append(
            "A constraint is tight if its target gives the attacker as much as his choice does. "
            f"As in Lemma 1 of {PAPER}, a target whose constraint is slack is not audited."
        )
    if solution.idle:
        sentences.append(f"Of the resources, ${short(solution.idle)}$ is left idle.")
    if sentences:
        yield " ".join(sentences)
