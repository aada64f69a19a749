"""What a stress run found, in every form of output."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..algebra.number import Algebraic
from ..errors import CheckError, InputError
from ..model.documents import game_document
from ..output.answer import Answer
from ..output.blocks import Block, Command, Facts, Table, code, mention
from ..output.layout import Layout, counted, listed, titled_lines
from ..output.numerals import with_closed_form
from ..output.plain import plain_text
from ..output.sheets import Sheet
from ..tools.game import Game, model_of
from ..tools.show import game_tables, settings_line
from ..tools.solve.report import exact_punishment
from ..tools.solve.solution import Solution, best_solution
from ..tools.verify.verdicts import Verification
from .games.extremes import EXTREMES, RESCALINGS
from .games.flat_games import FLAT_KINDS
from .games.kinds import kinds_in
from .games.random_games import TIDY_KINDS
from .games.random_general import GENERAL_KINDS
from .games.random_offices import OFFICE_KINDS
from .games.special import special_about
from .side_by_side import comparison_sheet, comparison_tables
from .stress import Failures, Findings, StressPlan, TriedGame

FAMILIES = {
    "tidy": TIDY_KINDS,
    "in offices": OFFICE_KINDS,
    "general": GENERAL_KINDS,
    "at an edge": tuple(EXTREMES),
    "in odd units": tuple(RESCALINGS),
    "large, besides": FLAT_KINDS,
}


@dataclass(frozen=True, eq=False, repr=False)
class StressReport(Answer):
    """What a search for a counterexample found. It is true as a condition just if it found one."""

    __module__ = "exactaudit.testing"

    verdict: str  # "failed", "passed" or "no_verdict"
    examples: int  # the games that were tried
    met_hypotheses: int | None  # those of them on which a property gave True or False
    seed: int
    kinds: Mapping[str, int]
    failures: Sequence[Mapping[str, Any]]  # a tally for each kind of failure, the gravest first
    time_limit_reached: bool
    _sizes: Sequence[int]
    _not_tried: Sequence[str]
    _stop: str  # why the run ended early, if a game made it
    # The counterexample, with its own optimum and then that of each other game that was solved.
    game: Game | None = None
    solutions: Sequence[Solution] = ()
    explanation: str = ""
    _verification: Verification | None = None  # of a solver's claim
    _special: Sequence[str] = ()
    _file: str | None = None
    _reproduce: str | None = None

    def __bool__(self) -> bool:
        return self.game is not None

    def __repr__(self) -> str:
        return f"<StressReport {self.verdict}, {counted(self.examples, 'game')}>"

    def _report(self, layout: Layout) -> list[Block]:
        tried = f"games tried: {self.examples}{_sizes(self._sizes)}"
        if self.game is None:
            covered = Facts(_covered(self.kinds) | {"not tried": "; ".join(self._not_tried)})
            return [tried, covered, _ending(self)]
        model = model_of(self.game)
        smallest = ", as small as it got within the time limit" * self.time_limit_reached
        saved = "" if self._file is None else f", in {mention(self._file)}"
        blocks = [*_tally(self, tried, layout)]
        blocks += [f"counterexample{smallest}{saved}: {settings_line(model)}"]
        blocks += [*game_tables(model, layout)]
        if self._verification is None:
            blocks.append(mention(self.explanation))
        blocks += _evidence(self, layout)
        blocks += titled_lines("special about this game:", self._special)
        if self._reproduce is not None:
            blocks.append(Command("reproduce:", self._reproduce))
        return blocks

    def _for_a_paper(self, layout: Layout) -> list[Block]:
        if self.game is None:
            return self._report(layout)
        model = model_of(self.game)
        opening = f"The counterexample is the following game ({settings_line(model)})."
        return [opening, *game_tables(model, layout), *_evidence(self, layout)]

    def _sheet(self) -> Sheet:
        if self._verification is not None:
            return self._verification._sheet()
        if self.solutions:
            return comparison_sheet(self.solutions)
        return Sheet(["kind", "games"], [(k, Algebraic(n)) for k, n in self.kinds.items()])

    def _json(self, layout: Layout) -> str:
        document = {
            "verdict": self.verdict,
            "examples": self.examples,
            "met_hypotheses": self.met_hypotheses,
            "seed": self.seed,
            "kinds": {kind: n for kind, n in self.kinds.items() if kind not in FLAT_KINDS},
            "large_games": {kind: n for kind, n in self.kinds.items() if kind in FLAT_KINDS},
            "not_tried": list(map(plain_text, self._not_tried)),
            "time_limit_reached": self.time_limit_reached,
            "stopped": self._stop or None,
            "failures": self.failures,
            "counterexample": self.game and _counterexample_document(self, self.game, layout),
        }
        return json.dumps(document, indent=1) + "\n"


def stress_report(
    plan: StressPlan, findings: Findings, file: str | None = None, reproduce: str | None = None
) -> StressReport:
    """`file` holds the counterexample, and `reproduce` is a command that tries it again.

    Without a counterexample, a game that stopped the run leaves nothing to report but an error.
    """
    found, stop, verdicts = findings.counterexample, findings.stopped_by, findings.verdicts
    if found is None and stop is not None:
        error = InputError if stop.trial.verdict == "error" else CheckError
        raise error(
            f"{stop.trial.explanation}\nThat is no counterexample. It happened on game "
            f"{findings.examples}, which is\n{stop.game.to_json().rstrip()}"
        )
    met = verdicts["passed"] + verdicts["property"] if plan.role == "property" else None
    is_open = findings.is_cut_short or met == 0
    report = StressReport(
        "failed" if found else "no_verdict" if is_open else "passed",
        findings.examples,
        met,
        plan.seed,
        dict(sorted(findings.kinds.items())),
        [_tallied(each) for each in findings.gravest_first()],
        findings.is_cut_short,
        sorted(findings.sizes),
        list(_not_tried(plan, findings)) if findings.sizes else ["any other game"],
        stop.trial.explanation if stop and findings.sizes else "",
        _file=file,
        _reproduce=reproduce,
    )
    return report if found is None else _with_counterexample(report, found)


def _tallied(failures: Failures) -> dict[str, Any]:
    trial = failures.shortest[0].trial
    return {
        "verdict": trial.verdict,
        "detail": trial.detail,
        "games": failures.kinds.total(),
        "first": failures.first,
        "kinds": dict(failures.kinds.most_common()),
        "shortest_game": game_document(model_of(failures.shortest[0].game)),
    }


def _with_counterexample(report: StressReport, found: TriedGame) -> StressReport:
    game, trial = found
    explanation = trial.explanation or str(trial.verification)
    report = replace(report, game=game, explanation=explanation, _verification=trial.verification)
    try:
        optimum = best_solution(game)
        special = special_about(optimum)
    except Exception as error:  # the engine itself may be what failed
        return replace(report, _special=[f"no optimum was accepted ({mention(str(error))})"])
    others = [each for each in trial.solutions if each.restriction or each.game != game]
    return replace(report, solutions=(optimum, *others), _special=special)


def _counterexample_document(report: StressReport, game: Game, layout: Layout) -> dict[str, object]:
    results = [json.loads(each._json(layout)) for each in report.solutions]
    return {
        "file": report._file,
        "game": game_document(model_of(game)),
        "verdict": report.failures[0]["verdict"],
        "explanation": report.explanation,
        "special": list(map(plain_text, report._special)),
        "optimum": results[0] if results else None,
        "variants": results[1:],
        "reproduce": report._reproduce,
    }


def _tally(report: StressReport, tried: str, layout: Layout) -> Iterator[Block]:
    lines = [tried]
    if report.met_hypotheses is not None and report._sizes:
        fails = report.failures[0]["games"]
        lines.append(
            f"{report.met_hypotheses} met the hypotheses, and the property fails on {fails}"
        )
    if report._stop:
        lines.append(f"the run stopped there, as {mention(report._stop)}")
    yield "\n".join(lines)
    if report.met_hypotheses is None and report._sizes:
        rows = [
            [
                code(each["verdict"]) + (f" ({mention(each['detail'])})" if each["detail"] else ""),
                *(str(each["games"]), str(each["first"])),
                listed(list(each["kinds"]), most=None if layout.full else 3),
            ]
            for each in report.failures
        ]
        header = ["failure", "games", "first", "kinds of game"]
        yield Table("failures", "The failures, with the gravest first.", "lrrl", header, rows)


def _evidence(report: StressReport, layout: Layout) -> Iterator[Block]:
    if report._verification is not None:
        yield from report._verification._report(layout)
    if report.met_hypotheses is not None:
        yield from comparison_tables(report.solutions, layout)
    elif report.solutions:
        optimum = report.solutions[0]
        value = with_closed_form(optimum.defender_utility, layout, longest=12)
        yield f"exact optimum: x = {exact_punishment(optimum, layout)}, defender's utility {value}"


def no_verdict_cause(report: StressReport) -> str:
    met = report.met_hypotheses
    if report.time_limit_reached:
        return f"the time limit was reached after {counted(report.examples, 'game')}" + (
            "" if met is None else f", of which {met} met the hypotheses"
        )
    advice = "if it only asserts, end it with 'return True'"
    return f"no game met the hypotheses, as the property returned None on each; {advice}"


def _ending(report: StressReport) -> str:
    met = report.met_hypotheses
    if met == 0:
        return "no verdict: no game met the hypotheses"
    ending = (
        "passed: no counterexample" if report.verdict == "passed" else "no counterexample so far"
    )
    if met is None:
        return ending
    return f"{ending} in {counted(met, 'game')} that met the hypotheses.\nThat proves nothing."


def _sizes(sizes: Sequence[int]) -> str:
    if not sizes:
        return ""
    return f", with {f'{min(sizes)} to ' * (len(sizes) > 1)}{counted(max(sizes), 'target')}"


def _covered(counts: Mapping[str, int]) -> dict[str, str]:
    seen = {family: [k for k in kinds if k in counts] for family, kinds in FAMILIES.items()}
    return {
        f"{sum(counts[kind] for kind in kinds)} {family}": ", ".join(kinds)
        for family, kinds in seen.items()
        if kinds
    }


def _not_tried(plan: StressPlan, findings: Findings) -> Iterator[str]:
    scope, counts = plan.scope, findings.kinds
    if missing := [kind for kind in kinds_in(scope) if not counts[kind]]:
        yield f"the kind{'s' * (len(missing) > 1)} {listed(missing, most=6)}"
    if not any(counts[kind] for kind in FLAT_KINDS):
        yield f"more than {counted(max(findings.sizes), 'target')}"
    if scope.ordinary_scales:
        yield "very large or very small numbers"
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
