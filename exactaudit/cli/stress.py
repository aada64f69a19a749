"""`exactaudit stress`: test a solver or a conjecture."""

import os
import shlex
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from functools import partial, wraps
from typing import Any

import click

from ..campaigns import stress as campaign
from ..campaigns.games.kinds import read_kinds
from ..campaigns.games.random_games import WHOLE_MODEL, Scope, usual_max_targets
from ..campaigns.solver_process import NamedFunction, try_in_own_process
from ..campaigns.stress_report import no_verdict_cause, stress_report
from ..campaigns.trials import try_engine, try_property, try_solver
from ..campaigns.worker_choice import open_workers
from ..errors import CheckError, InputError
from ..model.model import read_settings
from ..model.rationals import to_rational
from ..output.answer import FORMS
from ..output.files import NameTakenError, check_output, write_new
from . import arguments, outputs, run_options
from .game_options import read_game
from .output_options import Callback, Wanted, answer_forms
from .sections import Section, SectionedCommand
from .streams import REJECTED, tell
from .supervision import progress_bar, supervised

FORMS_THAT_NAME_THE_FILE = {"text", "json", "markdown"}
games_option = Section("The games to try").option


def _game_among_outputs(command: Callback) -> Callback:
    """Of the files of -o, a JSON file is for the game, as `game_path`. The rest get the report."""

    @wraps(command)
    def with_game_path(paths: Sequence[str], **given: Any) -> None:
        files = [path for path in paths if path != outputs.STANDARD_OUTPUT]
        games = [path for path in files if outputs.form_of(path, list(FORMS)) in (None, "json")]
        if len(games) > 1:
            raise InputError("--output: this command saves just one game; name one .json file")
        for path in games:
            with suppress(NameTakenError):  # `write_new` will find a free name beside it
                check_output(path, replace=False)
        others = [path for path in paths if path not in games]
        command(paths=others, game_path=games[0] if games else "counterexample.json", **given)

    return with_game_path


@click.command(cls=SectionedCommand)
@click.option("--solver", metavar="MODULE:FUNCTION", help="Takes a Game and returns a claim.")
@click.option(
    "--property",
    "conjecture",
    metavar="MODULE:FUNCTION",
    help="Takes a Game and returns True, False, or None if it is outside the hypotheses.",
)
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
    metavar="N",
    help="Games with up to this many targets (5, or 8 with --offices alone).",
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
@games_option("--ordinary-scales", is_flag=True, help="No very large or very small numbers.")
@games_option(
    "--kind", "kinds", multiple=True, metavar="K", help="Only this kind; may be repeated."
)
@games_option(
    "--game",
    type=arguments.FILE,
    metavar="FILE",
    help="Try just this game, such as a counterexample.",
)
@outputs.option(
    *("-o", "--output", "paths"),
    type=click.Path(readable=False),
    metavar="FILE",
    multiple=True,
    help="Save the counterexample in this .json file (counterexample.json); if that exists, a "
    "number is added. A .txt, .csv, .md or .tex file gets the report. May be repeated.",
)
@_game_among_outputs
@answer_forms(own_output=True)
@run_options.seconds_option(
    "--solver-timeout", "The time for one game, of a solver or a property (60).", 60.0
)
@run_options.jobs
@run_options.scheduler
@run_options.seconds_option("--time-limit", "Stop after this long, and report what was found.")
def stress(
    solver: str | None,
    conjecture: str | None,
    examples: int,
    seed: int,
    tolerance: str,
    max_targets: int | None,
    dummy_target: bool,
    resources: int | None,
    max_punishment: str | None,
    cost_degree: int | None,
    any_cost: bool,
    zero_deltas: bool,
    whole_model: bool,
    offices: bool,
    general: bool,
    ordinary_scales: bool,
    kinds: tuple[str, ...],
    game: str | None,
    game_path: str,
    wanted: Wanted,
    solver_timeout: float,
    jobs: int,
    scheduler: str | None,
    time_limit: float | None,
) -> None:
    """Test a solver, a conjecture or our own engine on many games.

    A solver fails by a wrong claim, a crash or a hang, and a property by False or a failed assert.
    The failures are tallied, and the gravest is shrunk to a counterexample, which is saved.
    """
    slack = to_rational(tolerance, "--tolerance")
    if slack < 0:
        raise InputError("--tolerance: must not be negative")
    if solver is not None and conjecture is not None:
        raise InputError("--property: cannot be given together with --solver")
    usual = WHOLE_MODEL if whole_model else Scope()
    scope = usual._replace(
        max_targets=max_targets or usual_max_targets(offices, general),
        dummy_target=(False, True) if dummy_target or "deterrence" in kinds else usual.dummy_target,
        resources=tuple(range(1, resources + 1)) if resources else usual.resources,
        cost_degree=cost_degree or usual.cost_degree,
        any_cost=any_cost or usual.any_cost,
        zero_deltas=zero_deltas or usual.zero_deltas,
        offices=offices,
        general=general,
        ordinary_scales=ordinary_scales,
    )
    if max_punishment is not None:
        largest = read_settings(0, max_punishment=max_punishment).max_punishment
        scope = scope._replace(max_punishment=(*Scope().max_punishment, largest))

    if kinds and game is not None:
        raise InputError("--kind: cannot be given together with --game, which names the one game")
    role, name = ("solver", solver) if conjecture is None else ("property", conjecture)
    chosen = read_kinds(kinds, scope, "--kind")

    def plan_for(run: str) -> campaign.StressPlan:
        if name is None:
            return campaign.StressPlan("engine", try_engine, scope, chosen, seed, examples)
        judge = partial(try_solver, slack) if role == "solver" else try_property
        function = NamedFunction(role, name, os.getcwd(), judge, solver_timeout, run)
        try_on = partial(try_in_own_process, function)
        return campaign.StressPlan(role, try_on, scope, chosen, seed, examples)

    if game is not None:
        with supervised(time_limit, spinner=False), open_workers() as workers:
            plan = plan_for(workers.run)
            findings = campaign.stress_one(plan, read_game(game, {}))
    else:
        plan, findings = _on_many_games(plan_for, jobs, scheduler, time_limit)

    file = reproduce = None
    if (found := findings.counterexample) is not None:
        file = game or write_new(game_path, found.game.to_json().encode())
        again = [] if name is None else [f"--{role}", name]
        if solver is not None:
            again += ["--tolerance", tolerance]
        if found.trial.verdict == "timeout":
            again += ["--solver-timeout", f"{solver_timeout:g}"]
        reproduce = shlex.join(["exactaudit", "stress", *again, "--game", file])
    report = stress_report(plan, findings, file, reproduce)
    wanted.write(wanted.contents(report))
    if report.verdict == "no_verdict":
        raise CheckError(no_verdict_cause(report))
    printed = {each.form for each in wanted.outputs if each.path == outputs.STANDARD_OUTPUT}
    if report and game is None and not printed & FORMS_THAT_NAME_THE_FILE:
        tell(f"the counterexample is in {file}")
    sys.exit(REJECTED if report else 0)


def _on_many_games(
    plan_for: Callable[[str], campaign.StressPlan],
    jobs: int,
    scheduler: str | None,
    limit: float | None,
) -> tuple[campaign.StressPlan, campaign.Findings]:
    """The watchdog would end us with nothing said, so it only guards the start of the workers."""
    deadline = None if limit is None else time.monotonic() + limit
    with ExitStack() as stack:
        with supervised(limit if scheduler else None, spinner=False):
            opened = open_workers(jobs, scheduler, elsewhere=limit is not None)
            workers = stack.enter_context(opened)
        workers.deadline, plan = deadline, plan_for(workers.run)
        with progress_bar("testing", plan.examples) as advance:
            return plan, campaign.stress(plan, workers, advance)
