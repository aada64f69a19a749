"""The end of a worked example: the optimum, and a proposition that states it."""

from collections.abc import Iterator

from ...algebra.number import Algebraic
from ...output.blocks import Block, Display, Heading, Proposition, Table, display, mention
from ...output.layout import listed
from ...output.numerals import cell, closed_form, equation, short, short_equation
from ...results.strategy import audited
from ...tools.game import model_of
from ...tools.solve.findings import is_least_deterrent, kind_of_optimum
from ...tools.solve.solution import Solution
from .facts import fact_sentences, proof_sentences
from .game import auditors_by_target, limit_sentences
from .polynomials import Detail, exactly
from .wording import PAPER, choice_clause, restriction_words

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
    if sentences := [*_remarks(solution), *(fact_sentences(solution) if with_facts else ())]:
        yield " ".join(sentences)
    if with_facts:
        yield Heading("How this was checked")
        yield " ".join(proof_sentences(solution))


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


def proposition(solution: Solution, detail: Detail) -> Proposition:
    """The statement holds the mathematics alone, and only what the checker has established."""
    x, name = solution.punishment, _name_of_x(solution)
    chances = [f"{mention(t)} with probability ${short(p)}$" for t, p in audited(solution).items()]
    audits = listed(chances) if chances else "nothing"
    if 0 < len(chances) < len(solution.probabilities):
        audits += ", and no other target"
    opening = (
        f"{restriction_words(solution)}, it is best" if solution.restriction else "It is optimal"
    )
    sentences = [
        f"{opening} for the defender to set ${name} = {short_equation(x)}$ and to audit {audits}.",
        f"Then {choice_clause(solution)}.",
        f"The defender gets ${short_equation(solution.defender_utility)}$.",
    ]
    if closed_form(x) is None:
        sentences += map(_in_the_text, exactly(name, x, detail))
    statement = " ".join([*sentences, *fact_sentences(solution)])
    return Proposition("proposition", statement, proof=" ".join(proof_sentences(solution)))


def _in_the_text(block: Block) -> str:
    """A displayed formula becomes the end of its sentence."""
    if isinstance(block, Display):
        return listed([f"${each}$" for line in block.lines for each in line.formulas]) + "."
    return str(block)


def _where_it_lies(solution: Solution) -> str:
    if is_least_deterrent(solution):
        return "The punishment deters every attack."
    return _KINDS[kind_of_optimum(solution)]
