"""A solution's response, as keys of JSON and columns of a sheet."""

from ..model.model import Model
from ..model.options import Response, attacker_names
from ..model.responses import Responses
from ..output.sheets import Entry
from ..results.strategy import Strategy, response_of
from .game import Game, model_of
from .solve.solution import Solution


def has_response(strategy: Strategy, response: Response) -> bool:
    return response_of(strategy) == response


def response_repr(solution: Solution) -> str:
    key = "attacked" if model_of(solution.game).has_one_attack else "responses"
    return f"{key}={getattr(solution, key)!r}"


def response_keys(game: Game, responses: Responses) -> dict[str, object]:
    """For JSON: `attacked` where there is one attack, and `responses` in every general game."""
    model, keys = model_of(game), dict[str, object]()
    if model.has_one_attack:
        keys["attacked"] = next(iter(*responses.values()), None)
    if model.is_general:
        keys["responses"] = dict(responses)
    return keys


def by_attacker(model: Model, column: str) -> list[str]:
    """The names of a sheet's columns: this one, or with several attackers one for each."""
    names = attacker_names(model)
    return [f"{column}({name})" for name in names] if len(names) > 1 else [column]


def response_columns(solution: Solution, responses: Responses | None = None) -> dict[str, Entry]:
    """Of the solution's own response, or of another in the same game."""
    model, own = solution.model, (responses or solution.responses).values()
    if model.has_one_attack:
        return {"attacked": next(iter(*own), None)}
    return dict(zip(by_attacker(model, "attacked"), own, strict=True))
