"""The worked example of a game, in the paper's notation."""

from collections.abc import Iterator, Sequence

from ...algebra.number import Algebraic, number
from ...errors import CheckError
from ...model.game import model_of
from ...model.model import Model
from ...output.blocks import Block, Table, mention
from ...output.document import Document
from ...output.numerals import GIVEN, cell
from ...results.solution import Solution
from ..algorithms import EQ_OPT, Answer, Standing, best, survey
from ..problems import Problem
from ..regions import Region, feasible_regions
from ..symbolic.problem import of_problem
from ..symbolic.subproblem import SymbolicSubproblem
from .conclusion import optimum_blocks, rival_blocks
from .game import game_blocks
from .polynomials import Detail
from .problem import abstention_blocks, no_punishment_sentences, problem_blocks
from .subproblem import IDLE_BECAUSE, subproblem_blocks
from .wording import PAPER, origin_words, subproblem_name

_MOST_CONSTRAINTS, _MOST_DIGITS, _PLACES_COMPARED = 4, 16, 40


def example_document(solution: Solution, full: bool, max_degree: int) -> Document:
    model = model_of(solution.game)
    max_digits = max(_MOST_DIGITS, 2 * max_degree)
    detail = Detail(GIVEN, max_degree, max_digits, _MOST_CONSTRAINTS, every_step=False)
    standings = survey(model)
    winner = _standing_of(solution, standings)
    others = [each for each in standings if full and each is not winner and each.best is not None]
    blocks = list(game_blocks(model))
    for standing in (winner, *others):
        if standing.target is None:
            blocks += abstention_blocks(model, detail)
        else:
            optimum = None if full else solution.punishment
            blocks += _target_blocks(model, standing.target, optimum, detail)
    blocks += rival_blocks(solution, standings, winner)
    blocks += optimum_blocks(solution, detail)
    return Document(blocks)


def _standing_of(solution: Solution, standings: Sequence[Standing]) -> Standing:
    """The derivation is the paper's, so it must arrive at the solver's checked answer."""
    attacked = None if solution.attacked is None else solution.game.names.index(solution.attacked)
    winner = next(each for each in standings if each.target == attacked)
    own, leader = winner.best, best(each.best for each in standings)
    if own and leader and (leader is own or leader.S == own.S) and _arrives_at(own, solution):
        return winner
    raise CheckError("the derivation does not arrive at the checked optimum")


def _arrives_at(answer: Answer, solution: Solution) -> bool:
    """For one option, x fixes the utility. Proving two long forms of it equal takes seconds."""
    if number(answer.x) == solution.punishment:
        utilities = answer.S, solution.defender_utility
        return len({utility.decimal(_PLACES_COMPARED) for utility in utilities}) == 1
    return answer.S == solution.defender_utility


def _target_blocks(
    model: Model, target: int, optimum: Algebraic | None, detail: Detail
) -> Iterator[Block]:
    """Only the subproblem that holds the optimal x is derived; with no `optimum`, all are."""
    problem = Problem(model, target)
    symbolic = of_problem(problem)
    yield from problem_blocks(symbolic, detail)
    yield no_punishment_sentences(model, target)
    regions = feasible_regions(problem)
    if not regions:
        return
    answers = [EQ_OPT(region, None) for region in regions]
    yield _splitting_sentences(regions)
    yield Table(
        f"subproblems-{target + 1}",
        f"The feasible subproblems for {mention(model.names[target])}.",
        "llrr",
        ["", "best candidate", "$x$", "utility"],
        list(map(_subproblem_row, regions, answers)),
    )
    sentences = []
    if None in answers:
        sentences.append(
            "A subproblem with no feasible candidate can be skipped: each of its strategies is "
            "matched or beaten at $x = 0$ or in another subproblem."
        )
    if optimum is not None:
        regions = [region for region in regions if _has_candidate(region, optimum)][:1]
        if regions:
            name = subproblem_name("Q", regions[0].kind, regions[0].i)
            sentences.append(f"The best of $P_n$ lies in ${name}$.")
        elif not optimum:
            sentences.append("No subproblem beats $x = 0$.")
    if sentences:
        yield " ".join(sentences)
    for region in regions:
        yield from subproblem_blocks(SymbolicSubproblem(symbolic, region.i, region), detail)


def _has_candidate(region: Region, x: Algebraic) -> bool:
    return any(not each.broken and number(each.point) == x for each in region.candidates_in_closure)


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


def _subproblem_row(region: Region, answer: Answer | None) -> list[str]:
    name = f"${subproblem_name('Q', region.kind, region.i)}$"
    if answer is None:
        return [name, "none", "", ""]
    found = next(each for each in region.candidates_in_closure if each.point is answer.x)
    return [name, origin_words(found.origins, region.i), cell(number(answer.x)), cell(answer.S)]
