"""The findings of a stress run, as JSON and as text."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import visible
from ..model.documents import game_document
from ..output.answer import screen
from ..output.blocks import Facts, code, mention
from ..output.layout import Layout, counted, listed
from ..output.numerals import with_closed_form
from ..output.plain import plain_text
from ..tools.game import model_of
from ..tools.solve.report import exact_punishment
from ..tools.solve.solution import best_solution
from .games.extremes import EXTREMES, STRAINS
from .games.flat_games import FLAT_KINDS
from .games.kinds import kinds_in
from .games.random_games import TIDY_KINDS
from .games.random_general import GENERAL_KINDS
from .games.random_offices import OFFICE_KINDS
from .games.traits import special_about
from .stress import Counterexample, Findings, Plan

LAYOUT = Layout()
FAMILIES = {
    "tidy": TIDY_KINDS,
    "in offices": OFFICE_KINDS,
    "general": GENERAL_KINDS,
    "at an edge": tuple(EXTREMES),
    "in odd units": tuple(STRAINS),
    "large, besides": FLAT_KINDS,
}


class Report(NamedTuple):
    document: dict[str, object]
    text: str


def stress_report(plan: Plan, findings: Findings, file: str, reproduce: str) -> Report:
    """`file` holds the counterexample, if there is one, and `reproduce` is a command to try it."""
    kinds, found = dict(sorted(findings.kinds.items())), findings.counterexample
    large = {kind: kinds.pop(kind) for kind in FLAT_KINDS if kind in kinds}
    untried = list(_not_tried(plan, findings)) if findings.sizes else ["any other game"]
    verdict = "failed" if found else "no_verdict" if findings.is_cut_short else "passed"
    document: dict[str, object] = {
        "verdict": verdict,
        "examples": findings.examples,
        "seed": plan.seed,
        "kinds": kinds,
        "large_games": large,
        "not_tried": list(map(plain_text, untried)),
        "time_limit_reached": findings.is_cut_short,
        "counterexample": None,
    }
    tried = f"games tried: {findings.examples}{_sizes(findings.sizes)}"
    if found is not None:
        document["counterexample"], text = _counterexample(found, file, reproduce)
        smallest = ", as small as it got within the time limit" * findings.is_cut_short
        opening = [tried, f"counterexample{smallest}, in {mention(file)}:"]
        return Report(document, screen(opening, LAYOUT) + text)
    ending = "no counterexample so far" if findings.is_cut_short else "passed: no counterexample"
    covered = Facts(_covered(findings.kinds) | {"not tried": "; ".join(untried)})
    return Report(document, screen([tried, covered, ending], LAYOUT))


def _sizes(sizes: set[int]) -> str:
    if not sizes:
        return ""
    return f", with {f'{min(sizes)} to ' * (len(sizes) > 1)}{counted(max(sizes), 'target')}"


def _covered(counts: Counter[str]) -> dict[str, str]:
    seen = {family: [k for k in kinds if counts[k]] for family, kinds in FAMILIES.items()}
    return {
        f"{sum(counts[kind] for kind in kinds)} {family}": ", ".join(kinds)
        for family, kinds in seen.items()
        if kinds
    }


def _not_tried(plan: Plan, findings: Findings) -> Iterator[str]:
    scope, counts = plan.scope, findings.kinds
    if missing := [kind for kind in kinds_in(scope) if not counts[kind]]:
        yield f"the kind{'s' * (len(missing) > 1)} {listed(missing, most=6)}"
    if not any(counts[kind] for kind in FLAT_KINDS):
        yield f"more than {counted(max(findings.sizes), 'target')}"
    has_offices = scope.offices or any(counts[kind] for kind in OFFICE_KINDS)
    has_general = scope.general or any(counts[kind] for kind in GENERAL_KINDS)
    was_allowed = {
        "--dummy-target": any(scope.dummy_target),
        "--resources": max(scope.resources) > 1,
        "--max-punishment": set(scope.max_punishment) != {1},
        "--cost-degree": scope.cost_degree > 1,
        "--any-cost": scope.any_cost,
        "--zero-deltas": scope.zero_deltas,
        "--offices": has_offices,
        "--general": has_general,
    }
    if flags := [code(flag) for flag, allowed in was_allowed.items() if not allowed]:
        yield f"the games of {listed(flags)}"


def _counterexample(found: Counterexample, file: str, reproduce: str) -> tuple[object, str]:
    """As JSON and as text. The game, the verdict and the command are shown as they are."""
    game, failure = found
    try:
        solution = best_solution(game)
        optimum, special = json.loads(solution.to_json()), special_about(solution)
        value = with_closed_form(solution.defender_utility, LAYOUT, longest=12)
        summary = f"x = {exact_punishment(solution, LAYOUT)}, defender's utility {value}"
    except Exception as error:  # the engine itself may be what failed
        optimum, special, summary = None, [], f"none was accepted ({mention(str(error))})"
    document = {
        "file": file,
        "game": game_document(model_of(game)),
        **failure._asdict(),
        "special": list(map(plain_text, special)),
        "optimum": optimum,
        "reproduce": reproduce,
    }
    blocks = [f"exact optimum: {summary}"]
    if special:
        blocks.append("\n  ".join(["special about this game:", *special]))
    parts = [game.to_json(), failure.explanation + "\n", screen(blocks, LAYOUT)]
    return document, "\n".join([*parts, f"reproduce: {visible(reproduce)}\n"])
