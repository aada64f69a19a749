"""What `derive` prints: each problem P_n, where its best lies, and the subproblems asked for."""

from collections.abc import Sequence
from itertools import groupby

from ... import solver
from ...model.game import game_of
from ...model.model import Model
from ...model.options import option_of
from ...model.restriction import Restriction
from ...output.blocks import Block
from ...output.document import Document
from ...output.numerals import short
from ...results.solution import Solution
from ..symbolic.subproblem import SymbolicSubproblem
from .detail import UNLIMITED, Detail
from .problem import no_punishment_sentences, problem_blocks
from .subproblem import subproblem_blocks


def derivation_document(
    subproblems: Sequence[SymbolicSubproblem], max_degree: int = UNLIMITED
) -> Document:
    detail = Detail(max_degree=max_degree)
    blocks: list[Block] = []
    for _, group in groupby(subproblems, key=lambda each: each.problem.target):
        of_target = list(group)
        blocks += problem_blocks(of_target[0].problem, detail)
        blocks.append(_what_is_left_out(of_target))
        for each in of_target:
            blocks += subproblem_blocks(each, detail)
    return Document(blocks)


def _best_of_P(model: Model, target: int) -> Solution | None:
    try:
        return solver.solve(game_of(model), Restriction(option=option_of(model, target)))
    except solver.NeverAttackedError:
        return None


def _what_is_left_out(subproblems: Sequence[SymbolicSubproblem]) -> str:
    regions = [each.region for each in subproblems if each.region]
    if not regions:
        return (
            "At $x = 0$ this is a linear program. What follows leaves that case out, "
            "so the best of $P_n$ need not be among its candidates."
        )
    model, target = regions[0].model, regions[0].problem.target
    at_zero = no_punishment_sentences(model, target)
    best = _best_of_P(model, target)
    if best is None:
        return f"{at_zero} So is every other $x$: this target is never a best response."
    is_reached = any(
        not candidate.broken and candidate.utility == best.defender_utility
        for region in regions
        for candidate in region.candidates
    )
    verdict = "One" if is_reached else "None"
    value, x = short(best.defender_utility), short(best.punishment)
    return (
        f"{at_zero} The best of $P_n$ is ${value}$, at $x = {x}$. "
        f"{verdict} of the feasible candidates below reaches it; they leave out $x = 0$."
    )
