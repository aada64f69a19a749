"""The end of a worked example: why the other choices lose, and the optimum."""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from ...algebra.number import number
from ...analysis.kinds import place_of_optimum
from ...model.model import Model
from ...paper.problems import linear_program
from ...paper.survey import Standing
from ...results.solution import Solution
from ...symbolic.sections import Style, exactly
from ..typeset.document import Block, Heading, Table, display, mention

_PLACES = {
    "no-punishment": "Punishment does not pay here.",
    "full-punishment": "The punishment is as large as it may be.",
    "stationary": "The optimum is a stationary point of the objective.",
    "breakpoint": "The optimum lies on a breakpoint, where the set of binding constraints changes.",
    "deterrence": "The punishment deters every attack.",
}


def _listed(targets: Sequence[int]) -> str:
    names = [mention(target) for target in targets]
    if len(names) > 8:
        return f"{', '.join(names[:6])} and {len(names) - 6} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def rival_blocks(
    model: Model, standings: list[Standing], winner: Standing, style: Style
) -> Iterator[Block]:
    if len(standings) == 1 or winner.best is None:
        return
    yield Heading("Why the other targets lose")
    cell, rows = style.numerals.cell, []
    for standing in standings:
        if (answer := standing.best) is not None:
            if standing is winner or answer.S != winner.best.S:
                verdict = "the optimum" if standing is winner else "less"
            else:
                verdict = (
                    "ties; later in order"
                    if number(answer.x) == number(winner.best.x)
                    else "ties; larger $x$"
                )
            name = "none (abstains)" if standing.target is None else mention(standing.target)
            rows.append([name, cell(number(answer.x)), cell(answer.S), verdict])
    if len(rows) > 1:
        yield "The same steps solve the problem of each choice that can be a best response:"
        yield Table("lrrl", [["attacked", "best $x$", "utility", ""], *rows])
    never = [s.target for s in standings if s.best is None]
    if never:
        level = style.numerals.short(number(linear_program(model, model.max_punishment).level))
        targets = [target for target in never if target is not None]
        parts = [f"attacks {_listed(targets)}"] if targets else []
        parts += ["abstains"] * (None in never)
        yield (
            f"Even the largest punishment leaves the attacker ${level}$. So he never "
            f"{' and never '.join(parts)}, which would give him less."
        )


def optimum_blocks(solution: Solution, style: Style) -> Iterator[Block]:
    names, value = solution.game.names, style.numerals.equation
    yield Heading("The optimum")
    choice = (
        "abstains"
        if solution.attacked is None
        else f"attacks {mention(names.index(solution.attacked))}"
    )
    yield f"{_PLACES[place_of_optimum(solution)]} The attacker {choice}, and"
    yield display(
        f"x^o = {value(solution.punishment)}",
        rf"\text{{defender's utility}} = {value(solution.defender_utility)}",
        rf"\text{{attacker's utility}} = {value(solution.attacker_utility)}",
    )
    if style.numerals.closed_form(solution.punishment) is None:
        yield from exactly("x^o", solution.punishment, style)
    yield from _partition_blocks(solution, style)


def _partition_blocks(solution: Solution, style: Style) -> Iterator[Block]:
    cases, cell = list(solution.cases.values()), style.numerals.cell
    yield "The audit probabilities are the least that keep each target from being preferred:"
    chances = solution.probabilities.values()
    rows = [
        [mention(i), cell(p), case] for i, (p, case) in enumerate(zip(chances, cases, strict=True))
    ]
    yield Table("lrl", [["target", "$p$", "Lemma 2"], *rows])
    meanings = {
        "tight": "the constraint is tight and $p > 0$",
        "boundary": "the constraint is tight and $p = 0$",
        "slack": "the constraint is slack and $p = 0$",
    }
    sentences = [
        f"For {_listed(members)} {meaning}."
        for case, meaning in meanings.items()
        if (members := [i for i, each in enumerate(cases) if each == case])
    ]
    if sentences:
        sentences.insert(
            0, "As Lemma 1 says, each other $p$ is zero or makes its constraint tight."
        )
    if unmet := [f"${name}$" for name, met in solution.hypotheses.items() if not met]:
        assume = " and ".join(unmet)
        sentences.append(
            f"The lemmas assume {assume}, which fails here; this optimum obeys them anyway."
        )
    if solution.idle != mpq(0):
        sentences.append(f"The resources left idle are ${style.numerals.short(solution.idle)}$.")
    if sentences:
        yield " ".join(sentences)
