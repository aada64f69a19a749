"""The end of a worked example: why the other options lose, the optimum, and a proposition."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...algebra.number import Algebraic, number, rational_value
from ...engine.paper.algorithms import Standing
from ...engine.paper.problems import linear_program
from ...output.blocks import Block, Heading, Table, display, mention
from ...output.layout import listed
from ...output.numerals import cell, closed_form, equation, polynomial, short, short_equation
from ...results.strategy import audited
from ...tools.game import model_of
from ...tools.solve.findings import is_least_deterrent, kind_of_optimum
from ...tools.solve.solution import Solution
from .game import auditors_by_target, limit_sentences
from .polynomials import Detail, exactly
from .wording import (
    PAPER,
    choice_clause,
    facts_sentence,
    listed_names,
    restriction_words,
)

NO_ARRIVAL = "the derivation does not arrive at the checked optimum"
_PLACES_COMPARED = 40
_KINDS = {
    "no punishment": "The defender gains nothing by punishing.",
    "largest punishment": "The punishment is as large as it may be.",
    "stationary": "The optimum is a stationary point of the objective.",
    "breakpoint": "The optimum lies where the set of binding constraints changes.",
}
_CONSTRAINT = {"attacked": "attacked", "tight": "tight", "boundary": "tight", "slack": "slack"}


def agree(derived: Algebraic, checked: Algebraic) -> bool:
    """Whether two numbers agree to far more places than are shown.

    This only guards a derivation against the checked optimum. A proof of equality can take seconds.
    """
    return derived.decimal(_PLACES_COMPARED) == checked.decimal(_PLACES_COMPARED)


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


def _name_of_x(solution: Solution) -> str:
    """The symbol for the solution's x. The paper's x^o is kept for an unrestricted optimum."""
    return "x" if solution.restriction else "x^o"


def optimum_blocks(solution: Solution, detail: Detail, with_facts: bool) -> Iterator[Block]:
    model, choice = model_of(solution.game), choice_clause(solution)
    yield Heading("The best under the restriction" if solution.restriction else "The optimum")
    if solution.restriction:
        yield f"{restriction_words(solution)}, {choice}, and at best"
    else:
        place = model.is_plain and model.max_punishment and _where_it_lies(solution)
        opening = f"At the optimum {choice}. Then"
        if len(solution.responses) == 1:
            opening = f"{choice[0].upper()}{choice[1:]}, and"
        yield f"{place} {opening}" if place else opening
    formulas = [
        f"{_name_of_x(solution)} = {equation(solution.punishment)}",
        rf"\text{{defender's utility}} = {equation(solution.defender_utility)}",
    ]
    if len(solution.responses) == 1:
        (his,) = solution.attacker_utilities.values()
        formulas.append(rf"\text{{attacker's utility}} = {equation(his)}")
    yield display(*formulas)
    if closed_form(solution.punishment) is None:
        yield from exactly(_name_of_x(solution), solution.punishment, detail)
    yield _probabilities(solution)
    sentences = list(_remarks(solution))
    if with_facts:
        sentences += [
            *_polynomial_of_a_surd(solution),
            *facts_sentence(solution, has_polynomial=True),
        ]
    if sentences:
        yield " ".join(sentences)


def _probabilities(solution: Solution) -> Table:
    model = model_of(solution.game)
    columns = {
        "target": list(map(mention, model.names)),
        "$p$": list(map(cell, solution.probabilities.values())),
    }
    if not model.is_general:
        columns["constraint"] = [_CONSTRAINT[case] for case in solution.cases.values()]
    if model.auditors:
        columns["by"] = auditors_by_target(solution, list(model.names))
    caption = f"The {'best' if solution.restriction else 'optimal'} audit probabilities."
    rows = list(zip(*columns.values(), strict=True))
    return Table("optimum", caption, "lrll"[: len(columns)], list(columns), rows)


def _remarks(solution: Solution) -> Iterator[str]:
    model = model_of(solution.game)
    if len(solution.responses) > 1:
        gains = solution.attacker_utilities.items()
        yield (
            "Of the attackers, "
            + listed([f"{mention(name)} gets ${short(gain)}$" for name, gain in gains])
            + "."
        )
    if not model.is_general and any(case != "attacked" for case in solution.cases.values()):
        yield "A constraint is tight if its target gives the attacker as much as his choice does."
        yield f"As in Lemma 1 of {PAPER}, a target whose constraint is slack is not audited."
    if model.is_office:
        yield from limit_sentences(solution)
    elif solution.idle:
        yield f"Of the resources, ${short(solution.idle)}$ is left idle."


def _polynomial_of_a_surd(solution: Solution) -> list[str]:
    """A sentence with the polynomial of an x that is shown in radicals.

    The established facts refer to that polynomial. Any other irrational x is shown with it anyway.
    """
    x = solution.punishment
    if closed_form(x) is None or rational_value(x) is not None:
        return []
    return [f"The punishment is a root of ${polynomial(x.minimal_polynomial).latex}$."]


def proposition_blocks(solution: Solution, detail: Detail) -> Iterator[Block]:
    """The optimum as a proposition, which states only what the checker has established."""
    yield Heading("Proposition")
    x, name = solution.punishment, _name_of_x(solution)
    chances = [f"{mention(t)} with probability ${short(p)}$" for t, p in audited(solution).items()]
    audits = listed(chances) if chances else "nothing"
    if 0 < len(chances) < len(solution.probabilities):
        audits += ", and no other target"
    opening = (
        f"{restriction_words(solution)}, it is best" if solution.restriction else "It is optimal"
    )
    statement = (
        f"{opening} for the defender to set ${name} = {short_equation(x)}$ and to audit {audits}. "
        f"Then {choice_clause(solution)}. She gets ${short_equation(solution.defender_utility)}$."
    )
    blocks = [statement, *(exactly(name, x, detail) if closed_form(x) is None else ())]
    blocks += [*_polynomial_of_a_surd(solution), *facts_sentence(solution, has_polynomial=True)]
    for is_text, run in groupby(blocks, key=lambda block: isinstance(block, str)):
        alike = list(run)
        yield from [" ".join(map(str, alike))] if is_text else alike


def _where_it_lies(solution: Solution) -> str:
    if is_least_deterrent(solution):
        return "The punishment deters every attack."
    return _KINDS[kind_of_optimum(solution)]
