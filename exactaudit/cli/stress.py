"""`exactaudit stress`: test a solver."""

import json
import os
import shlex
import sys
import time
from contextlib import ExitStack, suppress

import click

from ..campaigns import stress as campaign
from ..campaigns.games.kinds import read_kinds
from ..campaigns.games.random_games import WHOLE_MODEL, Scope
from ..campaigns.solver_process import Solver
from ..campaigns.stress_report import stress_report
from ..campaigns.worker_choice import open_workers
from ..errors import InputError
from ..model.model import read_settings
from ..model.rationals import to_rational
from ..output.files import NameTakenError, check_output, write_new
from . import arguments, output_options, run_options
from .game_options import read_game
from .outputs import form_of, single_output_option
from .sections import Section, SectionedCommand
from .streams import NO_VERDICT, REJECTED, emit, tell
from .supervision import progress_bar, supervised

games_option = Section("The games to try").option


@click.command(cls=SectionedCommand)
@click.option("--solver", metavar="MODULE:FUNCTION", help="Takes a Game and returns a claim.")
@click.option(
    "--examples", type=click.IntRange(1), default=200, metavar="N", help="Games to try (200)."
)
@click.option(
    "--seed", type=int, default=0, metavar="S", help="The same seed gives the same games (0)."
)
@click.option("--tolerance", default="1e-6", metavar="T", help="As for verify (1e-6).")
@games_option(
    "--max-targets",
    type=click.IntRange(1, 200),
    default=5,
    metavar="N",
    help="Games with up to this many targets (5).",
)
@games_option("--dummy-target", is_flag=True, help="Also games with a dummy target.")
@games_option("--resources", type=click.IntRange(1, 200), metavar="K", help="Up to K resources.")
@games_option("--max-punishment", metavar="X", help="Also games with this largest punishment.")
@games_option(
    "--cost-degree", type=click.IntRange(1, 64), metavar="D", help="Costs up to this degree."
)
@games_option("--any-cost", is_flag=True, help="Also zero, negative and non-monotone costs.")
@games_option("--zero-deltas", is_flag=True, help="Also audits that change a payoff by nothing.")
@games_option("--whole-model", is_flag=True, help="All six of the above.")
@games_option("--offices", is_flag=True, help="Every game has auditors, schedules or a budget.")
@games_option("--general", is_flag=True, help="Every game is a general one: attackers, rates, ...")
@games_option(
    "--kind", "kinds", multiple=True, metavar="K", help="Only this kind; may be repeated."
)
@games_option(
    "--game",
    type=arguments.FILE,
    metavar="FILE",
    help="Try just this game, such as a counterexample.",
)
@output_options.as_json
@single_output_option(
    "Where to save a counterexample (counterexample.json). If that file exists, a number is added."
)
@run_options.seconds_option("--solver-timeout", "The solver's time for one game (60).", 60.0)
@run_options.jobs
@run_options.scheduler
@run_options.seconds_option("--time-limit", "Stop after this long, and report what was found.")
def stress(
    solver: str | None,
    examples: int,
    seed: int,
    tolerance: str,
    as_json: bool,
    max_targets: int,
    dummy_target: bool,
    resources: int | None,
    max_punishment: str | None,
    cost_degree: int | None,
    any_cost: bool,
    zero_deltas: bool,
    whole_model: bool,
    offices: bool,
    general: bool,
    kinds: tuple[str, ...],
    game: str | None,
    output: str | None,
    solver_timeout: float,
    jobs: int,
    scheduler: str | None,
    time_limit: float | None,
) -> None:
    """Test a solver, or our own engine, on many games.

    A wrong claim, a crash or a hang is a counterexample, which is shrunk and saved.
    """
    slack = to_rational(tolerance, "--tolerance")
    if slack < 0:
        raise InputError("--tolerance: must not be negative")
    if output is not None:
        form_of(output, ["json"])
        with suppress(NameTakenError):  # `write_new` will find a free name beside it
            check_output(output, replace=False)
    usual = WHOLE_MODEL if whole_model else Scope()
    scope = usual._replace(
        max_targets=max_targets,
        dummy_target=(False, True) if dummy_target or "deterrence" in kinds else usual.dummy_target,
        resources=tuple(range(1, resources + 1)) if resources else usual.resources,
        cost_degree=cost_degree or usual.cost_degree,
        any_cost=any_cost or usual.any_cost,
        zero_deltas=zero_deltas or usual.zero_deltas,
        offices=offices,
        general=general,
    )
    if max_punishment is not None:
        largest = read_settings(0, max_punishment=max_punishment).max_punishment
        scope = scope._replace(max_punishment=(*Scope().max_punishment, largest))

    if kinds and game is not None:
        raise InputError("--kind: cannot be given together with --game, which names the one game")
    tested = None if solver is None else Solver(solver, os.getcwd(), slack, solver_timeout)
    plan = campaign.Plan(tested, scope, read_kinds(kinds, scope, "--kind"), seed, examples)
    if game is not None:
        findings = _on_one_game(plan, game, time_limit)
    else:
        findings = _on_many_games(plan, jobs, scheduler, time_limit)

    file, again = "", ["exactaudit", "stress"]
    if (found := findings.counterexample) is not None:
        file = game or write_new(output or "counterexample.json", found.game.to_json().encode())
        if solver is not None:
            again += ["--solver", solver, "--tolerance", tolerance]
        if found.failure.verdict == "timeout":
            again += ["--solver-timeout", f"{solver_timeout:g}"]
    report = stress_report(plan, findings, file, shlex.join([*again, "--game", file]))
    emit(json.dumps(report.document, indent=1) + "\n" if as_json else report.text)
    if found is None and findings.is_cut_short:
        tell(f"no verdict: the time limit of {time_limit:g} s was reached")
        sys.exit(NO_VERDICT)
    sys.exit(0 if found is None else REJECTED)


def _on_one_game(plan: campaign.Plan, file: str, limit: float | None) -> campaign.Findings:
    with supervised(limit, spinner=False), open_workers() as workers:
        return campaign.stress_one(plan.on(workers).solver, read_game(file, {}))


def _on_many_games(
    plan: campaign.Plan, jobs: int, scheduler: str | None, limit: float | None
) -> campaign.Findings:
    """The watchdog would end us with nothing said, so it only guards the start of the workers."""
    deadline = None if limit is None else time.monotonic() + limit
    with ExitStack() as stack:
        with supervised(limit if scheduler else None, spinner=False):
            opened = open_workers(jobs, scheduler, elsewhere=limit is not None)
            workers = stack.enter_context(opened)
        workers.deadline = deadline
        with progress_bar("testing", plan.examples) as advance:
            return campaign.stress(plan.on(workers), workers, advance)
