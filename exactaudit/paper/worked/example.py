"""The parts that follow the game in a worked example, and its derivation as in the paper."""

from collections.abc import Collection, Iterator, Sequence

from ...algebra.number import Algebraic, number
from ...engine.paper.algorithms import EQ_OPT, PaperAnswer, Standing, best, survey
from ...engine.paper.problems import Problem
from ...engine.paper.regions import Region, RegionCandidate, feasible_regions
from ...errors import CheckError
from ...model.responses import only_target
from ...output.blocks import Block, Table, mention
from ...output.numerals import GIVEN, cell, short
from ...results.strategy import response_of
from ...tools.game import model_of
from ...tools.solve.solution import Solution
from ..symbolic.problem import of_problem
from ..symbolic.subproblem import SymbolicSubproblem
from .conclusion import NO_ARRIVAL, agree, optimum_blocks, proposition
from .polynomials import Detail, objective_blocks
from .problem import (
    abstention_blocks,
    no_punishment_sentences,
    notation_sentences,
    problem_blocks,
    problem_heading,
)
from .response import response_blocks
from .rivals import option_blocks, rival_blocks
from .subproblem import (
    IDLE_BECAUSE,
    candidate_blocks,
    elimination_blocks,
    subproblem_heading,
)
from .wording import PAPER, origin_words, subproblem_name

_MOST_CONSTRAINTS, _MOST_DIGITS = 4, 16
_DERIVED_PARTS = {"problem", "subproblem", "h", "candidates"}


def example_blocks(
    solution: Solution, parts: Collection[str], by_the_paper: bool, full: bool, max_degree: int
) -> Iterator[Block]:
    max_digits = max(_MOST_DIGITS, 2 * max_degree)
    detail = Detail(GIVEN, max_degree, max_digits, _MOST_CONSTRAINTS, every_step=False)
    is_derived, has_rivals = not _DERIVED_PARTS.isdisjoint(parts), "rivals" in parts
    if by_the_paper and (is_derived or has_rivals):
        yield from _papers_blocks(solution, parts, full, detail)
    if not by_the_paper and is_derived:
        yield from response_blocks(solution, parts, full, detail)
    if not by_the_paper and has_rivals:
        yield from rival_blocks(solution)
    if "optimum" in parts:
        yield from optimum_blocks(solution, detail, with_facts="proposition" not in parts)
    if "proposition" in parts:
        yield proposition(solution, detail)


def _papers_blocks(
    solution: Solution, parts: Collection[str], full: bool, detail: Detail
) -> Iterator[Block]:
    model = model_of(solution.game)
    standings = survey(model)
    winner = _standing_of(solution, standings)
    derived = [] if _DERIVED_PARTS.isdisjoint(parts) else [winner]
    if derived and full and not solution.restriction:
        derived += [each for each in standings if each is not winner and each.best is not None]
    for standing in derived:
        if standing.target is None:
            yield from abstention_blocks(model, detail)
        else:
            optimum = None if full else solution.punishment
            yield from _target_blocks(Problem(model, standing.target), optimum, parts, detail)
    if "rivals" in parts:
        yield from option_blocks(solution, standings, winner)


def _standing_of(solution: Solution, standings: Sequence[Standing]) -> Standing:
    """The standing of the attacked option. Raises unless the paper's method finds our optimum."""
    attacked = only_target(response_of(solution))
    winner = next(each for each in standings if each.target == attacked)
    own = winner.best
    leader = own if solution.restriction else best(each.best for each in standings)
    if own and leader and (leader is own or leader.S == own.S) and _arrives_at(own, solution):
        return winner
    raise CheckError(NO_ARRIVAL)


def _arrives_at(answer: PaperAnswer, solution: Solution) -> bool:
    """Whether the paper's answer has the solution's utility.

    For one option, x determines the utility, so at equal x the quick comparison of digits serves.
    """
    if number(answer.x) == solution.punishment:
        return agree(answer.S, solution.defender_utility)
    return answer.S == solution.defender_utility


def _target_blocks(
    problem: Problem, optimum: Algebraic | None, parts: Collection[str], detail: Detail
) -> Iterator[Block]:
    """Derive the subproblem that holds the optimal x, or all of them if `optimum` is None."""
    symbolic, feasible = of_problem(problem), feasible_regions(problem)
    regions = feasible
    if optimum is not None:
        regions = [region for region in feasible if _candidate_at(region, optimum)][:1]
    sentences = []
    if "problem" in parts:
        yield from problem_blocks(symbolic, detail)
        yield no_punishment_sentences(problem.model, problem.target)
        answers = [EQ_OPT(region, None) for region in feasible]
        yield from _subproblems_table(feasible, answers)
        if None in answers:
            sentences.append(
                "A subproblem with no feasible candidate can be skipped: each of its strategies "
                "is matched or beaten at $x = 0$ or in another subproblem."
            )
    else:
        yield problem_heading(symbolic)
        sentences.append(notation_sentences(symbolic, detail))
        if not regions:
            sentences.append(f"Her best with this target is the problem $P_n$ of {PAPER}.")
            sentences.append(no_punishment_sentences(problem.model, problem.target))
        else:
            sentences.append(f"We split $P_n$, her best with this target, as {PAPER} do.")
    if optimum is not None and regions:
        name = subproblem_name("Q", regions[0].kind, regions[0].i)
        sentences.append(f"The best of $P_n$ lies in ${name}$.")
    elif optimum is not None and not optimum and feasible:
        sentences.append("No subproblem beats $x = 0$.")
    if sentences:
        yield " ".join(sentences)
    for region in regions:
        sub = SymbolicSubproblem(symbolic, region.i, region)
        yield from _subproblem_blocks(sub, region, optimum, parts, detail)


def _subproblem_blocks(
    sub: SymbolicSubproblem,
    region: Region,
    optimum: Algebraic | None,
    parts: Collection[str],
    detail: Detail,
) -> Iterator[Block]:
    if not {"subproblem", "h", "candidates"}.intersection(parts):
        return
    if "problem" in parts or optimum is None:  # otherwise the paragraph before has just named it
        yield subproblem_heading(sub)
    if "subproblem" in parts:
        yield from elimination_blocks(sub, detail)
    if "h" in parts:
        where = "Along it" if "subproblem" in parts else "Along its curve"
        yield from objective_blocks(sub.objective, detail, where)
    if "candidates" in parts:
        yield from candidate_blocks(region, detail)
    elif "h" in parts and optimum is not None and (found := _candidate_at(region, optimum)):
        origins = origin_words(found.origins, region.i)
        yield f"The best feasible candidate is $x = {short(optimum)}$ ({origins})."


def _subproblems_table(
    regions: Sequence[Region], answers: Sequence[PaperAnswer | None]
) -> Iterator[Block]:
    if regions:
        problem = regions[0].problem
        yield _splitting_sentences(regions)
        yield Table(
            f"subproblems-{problem.target + 1}",
            f"The feasible subproblems for {mention(problem.model.names[problem.target])}.",
            "llrr",
            ["", "best candidate", "$x$", "utility"],
            list(map(_subproblem_row, regions, answers)),
        )


def _candidate_at(region: Region, x: Algebraic) -> RegionCandidate | None:
    feasible = (each for each in region.candidates_in_closure if not each.broken)
    return next((each for each in feasible if number(each.point) == x), None)


def _splitting_sentences(regions: Sequence[Region]) -> str:
    sentences = [
        f"For $x > 0$ we split $P_n$ as in Lemmas 1 and 2 of {PAPER}.",
        "In $Q_{n,i}$ the constraints from $C_{(i)}$ on are tight, no target before $(i)$ is "
        "audited, and the resources are used up.",
    ]
    n = regions[0].problem.n
    if any(region.i == n for region in regions):
        sentences.append(f"With $i = {n}$, no other target is audited.")
    for kind, cause in IDLE_BECAUSE.items():
        if any(region.kind == kind for region in regions):
            name = subproblem_name("Q", kind, "i")
            sentences.append(f"In ${name}$ resources may be left idle, as {cause}.")
    return " ".join(sentences)


def _subproblem_row(region: Region, answer: PaperAnswer | None) -> list[str]:
    name = f"${subproblem_name('Q', region.kind, region.i)}$"
    if answer is None:
        return [name, "none", "", ""]
    found = next(each for each in region.candidates_in_closure if each.point is answer.x)
    return [name, origin_words(found.origins, region.i), cell(number(answer.x)), cell(answer.S)]
