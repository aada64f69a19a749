"""Worked examples: which parts one has, and which derivation serves its game."""

import warnings
from collections.abc import Iterable

from ...engine.best import restriction_of
from ...errors import InputError, shown
from ...model.model import Model
from ...model.rationals import whole_number
from ...model.restriction import fixed_responses, read_restriction
from ...output.blocks import Block, Heading
from ...output.document import Document
from ...output.latex import check_citation_key
from ...output.layout import listed
from ...progress import Progress
from ...tools.game import Game, model_of, parameters_of
from ...tools.solve.solution import Solution, best_solution
from .brief import brief_blocks
from .game import game_blocks
from .wording import PAPER

MAX_TARGETS = 200
MAX_TARGETS_OF_A_PROGRAM = 30  # a response's program is printed with a line for each constraint
PARTS = ("game", "problem", "subproblem", "h", "candidates", "rivals", "optimum", "proposition")
MEDIUM = ("game", "subproblem", "h", "proposition")


def explain(
    game: Game | Solution,
    *,
    full: bool = False,
    max_degree: int = 8,
    brief: bool = False,
    medium: bool = False,
    parts: str | Iterable[str] | None = None,
    punishment: object = None,
    attacked: str | None = None,
    cite: str | None = None,
    progress: Progress | None = None,
) -> Document:
    """A worked example that derives the optimum of a game, or a solution.

    `parts` are some of game, problem, subproblem, h, candidates, rivals, optimum and proposition.
    `medium` stands for game, subproblem, h and proposition. With `full`, every feasible subproblem
    is derived. With `brief`, nothing is: it states the game and its optimum, at any size.

    `punishment` and `attacked` are fixed beforehand, as in `solve`. `cite` is the paper's key in
    your bibliography. A polynomial past `max_degree` is described and not printed.
    """
    degree = whole_number(max_degree, "max_degree", 1, 10**6)
    _check_one_size({"full": full, "brief": brief, "medium": medium})
    _check_one_size({"brief": brief, "medium": medium, "given by parts": parts is not None})
    if cite is not None:
        check_citation_key(cite)
    stated = game.game if isinstance(game, Solution) else game
    model, parameters = model_of(stated), parameters_of(stated)
    restriction = read_restriction(model, punishment, attacked)
    if isinstance(game, Solution) and not restriction.is_empty:
        raise InputError("a solution is explained as it is; pass its game to fix a part of it")
    if isinstance(game, Solution):
        restriction = restriction_of(game)
    by_the_paper = model.is_plain and restriction.punishment is None
    chosen = _chosen(MEDIUM if medium else parts, has_rivals=not fixed_responses(restriction))
    brief = brief or not _is_derivable(model, by_the_paper, is_default=not medium and parts is None)
    solution = game if isinstance(game, Solution) else best_solution(game, restriction, progress)
    if brief:
        blocks = brief_blocks(solution)
    else:
        from .example import example_blocks  # this loads SymPy

        blocks = list(game_blocks(model, parameters)) if "game" in chosen else []
        blocks += example_blocks(solution, chosen, by_the_paper, full, degree)
    return Document(blocks if cite is None else _naming_the_paper(blocks), cite)


def _naming_the_paper(blocks: list[Block]) -> list[Block]:
    """A citation needs a sentence to stand in, so an example that has none gets one."""
    if any(isinstance(block, str) and PAPER in block for block in blocks):
        return blocks
    start = 1 if blocks and isinstance(blocks[0], Heading) else 0
    return [*blocks[:start], f"The model goes back to {PAPER}.", *blocks[start:]]


def _check_one_size(sizes: dict[str, bool]) -> None:
    asked = [size for size in sizes if sizes[size]]
    if len(asked) > 1:
        raise InputError(f"an example is either {asked[0]} or {asked[1]}, not both")


def _chosen(parts: object, has_rivals: bool) -> list[str]:
    if parts is None:
        return [
            part for part in PARTS if part != "proposition" and (has_rivals or part != "rivals")
        ]
    words = [word.strip() for word in parts.split(",")] if isinstance(parts, str) else parts
    chosen = list(words) if isinstance(words, Iterable) else []
    if not chosen or any(part not in PARTS for part in chosen):
        raise InputError(f"parts: must be some of {listed(PARTS)}; not {shown(parts)}")
    if "rivals" in chosen and not has_rivals:
        raise InputError("parts: rivals compares the responses, so no choice may be fixed")
    return chosen


def _is_derivable(model: Model, by_the_paper: bool, is_default: bool) -> bool:
    """Whether the game is small enough to derive. If it is not, this raises an InputError.

    The exception is the default example of a game that the paper's derivation does not serve: it
    only warns, and the caller gives the brief form.
    """
    most = MAX_TARGETS if by_the_paper else MAX_TARGETS_OF_A_PROGRAM
    if len(model.names) <= most:
        return True
    cause = f"a worked example of this kind takes at most {most} targets, not {len(model.names)}"
    if by_the_paper or not is_default:
        remedy = "--brief (in Python, brief=True) gives the game and its optimum"
        raise InputError(f"targets: {cause}; {remedy}")
    warnings.warn(f"{cause}, so this one states only the game and its optimum", stacklevel=3)
    return False
