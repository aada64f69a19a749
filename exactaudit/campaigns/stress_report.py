"""The findings of a stress run, as JSON and as text."""

import json
from typing import NamedTuple

from .. import solver
from ..analysis.solution_report import exact_punishment
from ..errors import visible
from ..model.game import Game, game_document, model_of
from ..output.layout import Layout
from ..output.plain import plain_text
from .games.flat_games import FEWEST_TARGETS, FLAT_KINDS, MOST_TARGETS
from .stress import Findings


class Report(NamedTuple):
    document: dict[str, object]
    text: str


def stress_report(findings: Findings, seed: int, file: str, reproduce: str) -> Report:
    """`file` holds the counterexample, if there is one, and `reproduce` is a command to try it."""
    kinds = dict(sorted(findings.kinds.items()))
    large = {kind: kinds.pop(kind) for kind in FLAT_KINDS if kind in kinds}
    document: dict[str, object] = {
        "verdict": "passed" if findings.counterexample is None else "failed",
        "examples": findings.examples,
        "seed": seed,
        "kinds": kinds,
        "large_games": large,
        "counterexample": None,
    }
    lines = [f"games tried: {findings.examples}"]
    lines += [f"{count:8} {kind}" for kind, count in kinds.items()]
    if large:
        lines += [f"and with {FEWEST_TARGETS} to {MOST_TARGETS} targets: {sum(large.values())}"]
        lines += [f"{count:8} {kind}" for kind, count in large.items()]
    if findings.counterexample is None:
        return Report(document, "\n".join([*lines, "", "passed: no counterexample\n"]))
    game, failure = findings.counterexample
    optimum, summary = _optimum(game)
    document["counterexample"] = {
        "file": file,
        "game": game_document(model_of(game)),
        **failure._asdict(),
        "optimum": optimum,
        "reproduce": reproduce,
    }
    lines += ["", f"counterexample, in {visible(file)}:", game.to_json(), failure.explanation]
    lines += [f"exact optimum: {summary}", f"reproduce: {visible(reproduce)}\n"]
    return Report(document, "\n".join(lines))


def _optimum(game: Game) -> tuple[object, str]:
    """The result as JSON, and in a few words."""
    try:
        solution = solver.solve(game)
        x, value = plain_text(exact_punishment(solution, Layout())), solution.defender_utility
        return json.loads(solution.to_json()), f"x = {x}, defender's utility {value}"
    except Exception as error:  # the engine itself may be what failed
        return None, f"none was accepted ({error})"
