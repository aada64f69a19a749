"""The outcome of a stress run, as JSON and as text."""

import json
from typing import Any

from .. import solver
from ..errors import CheckError, visible
from ..model.document import game_document
from ..model.game import Game, model_of
from ..writing.terminal.solution import exact_punishment
from .stress import Outcome


def stress_report(
    outcome: Outcome, seed: int, saved: str | None, again: str | None
) -> tuple[dict[str, Any], str]:
    kinds, game, failure = outcome
    counts = dict(sorted(kinds.items()))
    document: dict[str, Any] = {
        "verdict": "passed",
        "examples": kinds.total(),
        "seed": seed,
        "kinds": counts,
    }
    lines = [f"games tried: {kinds.total()}", *(f"{n:8} {kind}" for kind, n in counts.items()), ""]
    if failure is None or game is None:
        return document | {"counterexample": None}, "\n".join(
            [*lines, "passed: no counterexample\n"]
        )
    optimum, words = _optimum(game)
    found = {"file": saved, "game": game_document(model_of(game)), **failure._asdict()}
    document |= {
        "verdict": "failed",
        "counterexample": found | {"optimum": optimum, "reproduce": again},
    }
    lines += [
        f"counterexample, in {visible(str(saved))}:",
        game.to_json(),
        failure.explanation,
        words,
    ]
    return document, "\n".join([*lines, f"reproduce: {visible(str(again))}\n"])


def _optimum(game: Game) -> tuple[Any, str]:
    try:
        solution = solver.solve(game)
        words = f"exact optimum: x = {exact_punishment(solution)}"
        return json.loads(
            solution.to_json()
        ), f"{words}, defender's utility {solution.defender_utility}"
    except (CheckError, ArithmeticError) as error:  # the engine itself may be what failed
        return None, f"exact optimum: none was accepted ({error})"
