"""`exactaudit stress`: test a solver."""

import json
import os
import shlex
import sys
from itertools import count
from typing import TYPE_CHECKING, Any

import click

from ..errors import InputError
from . import output_options, run_options
from .game_options import read_game
from .output_options import output_option
from .streams import REJECTED, emit
from .supervision import progress_bar, supervised

if TYPE_CHECKING:
    from ..examples.mixture import Scope
    from ..model.game import Game


@click.command()
@click.option("--solver", metavar="MODULE:FUNCTION", help="Takes a Game and returns a claim.")
@click.option(
    "--examples", type=click.IntRange(1), default=200, metavar="N", help="Games to try (200)."
)
@click.option(
    "--seed", type=int, default=0, metavar="S", help="The same seed gives the same games."
)
@click.option("--tolerance", default="1e-6", metavar="T", help="As for verify (1e-6).")
@output_options.as_json
@click.option("--max-targets", type=click.IntRange(1, 200), default=5, metavar="N", help="(5)")
@click.option("--dummy-target", is_flag=True, help="Also games with a dummy target.")
@click.option("--resources", type=click.IntRange(1, 200), metavar="K", help="Up to K resources.")
@click.option("--max-punishment", metavar="X", help="Also games with this largest punishment.")
@click.option(
    "--cost-degree", type=click.IntRange(1, 64), metavar="D", help="Costs up to this degree."
)
@click.option("--any-cost", is_flag=True, help="Also zero, negative and non-monotone costs.")
@click.option("--zero-deltas", is_flag=True, help="Also audits that change a payoff by nothing.")
@click.option("--whole-model", is_flag=True, help="All of the above.")
@click.option("--game", metavar="FILE", help="Try just this game, such as a counterexample.")
@output_option("Where to save a counterexample (counterexample.json).")
@run_options.seconds_option("--solver-timeout", "For one game (60).", default=60.0)
@run_options.jobs
@run_options.scheduler
@run_options.time_limit
def stress(
    solver: str | None,
    examples: int,
    seed: int,
    tolerance: str,
    as_json: bool,
    game: str | None,
    output: str | None,
    solver_timeout: float,
    jobs: int,
    scheduler: str | None,
    time_limit: float | None,
    **widening: Any,
) -> None:
    """Test a solver, or our own engine, on many games."""
    from collections import Counter

    from ..campaigns import stress as campaign
    from ..campaigns.executors import workers
    from ..campaigns.summary import stress_report
    from ..campaigns.trials import Subject, trial
    from ..model.rationals import to_rational
    from ..writing.output import check_output, write_whole

    subject = Subject(solver, os.getcwd(), to_rational(tolerance, "--tolerance"), solver_timeout)
    if subject.tolerance < 0:
        raise InputError("--tolerance: must not be negative")
    if output is not None:
        module = (solver or "").rpartition(":")[0]
        check_output(output, [module, module.replace(".", os.sep) + ".py", game or ""])
    with supervised(time_limit, spinner=False):
        if game is not None:
            given = read_game(game, {})
            outcome = campaign.Outcome(Counter(given=1), given, trial(subject, given))
        else:
            plan = campaign.Plan(subject, _scope(**widening), seed, examples)
            with workers(jobs, scheduler) as pool, progress_bar("testing", examples) as advance:
                outcome = campaign.stress(plan, pool, advance)
    saved = again = None
    if outcome.failure is not None and outcome.game is not None:
        saved = game or output or _unused_name(outcome.game)
        if game is None:
            write_whole(saved, outcome.game.to_json())
        words = ["--solver", solver, "--tolerance", tolerance] if solver else []
        words += ["--solver-timeout", f"{solver_timeout:g}"] * (
            outcome.failure.verdict == "timeout"
        )
        again = shlex.join(["exactaudit", "stress", *words, "--game", saved])
    document, text = stress_report(outcome, seed, saved, again)
    emit(json.dumps(document, indent=1) + "\n" if as_json else text)
    sys.exit(0 if outcome.failure is None else REJECTED)


def _scope(
    whole_model: bool,
    dummy_target: bool,
    resources: int | None,
    max_punishment: str | None,
    **rest: Any,
) -> "Scope":
    from ..examples.mixture import WHOLE_MODEL, Scope
    from ..model.settings import read_settings

    if dummy_target:
        rest["dummy_target"] = (False, True)
    if resources:
        rest["resources"] = tuple(range(1, resources + 1))
    if max_punishment is not None:
        rest["max_punishment"] = (
            *Scope().max_punishment,
            read_settings(0, max_punishment=max_punishment)[3],
        )
    return (WHOLE_MODEL if whole_model else Scope())._replace(
        **{k: v for k, v in rest.items() if v}
    )


def _unused_name(game: "Game") -> str:
    """An earlier counterexample is never lost."""

    def serves(name: str) -> bool:
        if not os.path.isfile(name):
            return not os.path.lexists(name)
        with open(name, "rb") as file:
            return file.read(1 << 24) == game.to_json().encode()

    return next(filter(serves, (f"counterexample{f'-{n}' * (n > 1)}.json" for n in count(1))))
