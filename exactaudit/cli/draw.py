"""`exactaudit draw`: draw the audits from a policy."""

import os
import shlex
import sys
from collections.abc import Iterable, Iterator
from itertools import tee

import click

from ..checker.errors import MalformedError
from ..checker.limits import MAX_BYTES
from ..checker.policy import is_policy
from ..checker.reading import parse
from ..errors import CheckError, InputError
from ..model.limits import MAX_ROUNDS
from ..output.files import NameTakenError, check_output, whole_file
from ..progress import Progress
from ..reading.sources import naming, read_bytes, shipped_names
from ..tools.policy.draws import draws_csv, draws_table, effort_note
from ..tools.policy.lottery import drawn_entries
from ..tools.policy.playable import Policy, open_policy
from . import arguments, run_options
from .outputs import STANDARD_OUTPUT, Output, outputs_of, outputs_option
from .sections import SectionedCommand
from .streams import REJECTED, emit, tell
from .supervision import supervised

ROUNDS_BETWEEN_REPORTS = 50_000
WRITERS = {"csv": draws_csv, "text": draws_table}
SEEDED = (
    "--seed makes this draw repeatable, so anyone who guesses the seed can predict it; "
    "leave it out for real audits"
)


@click.command(cls=SectionedCommand)
@click.argument("policy", type=arguments.FILE)
@click.option(
    "--rounds",
    type=click.IntRange(1, MAX_ROUNDS),
    default=1,
    metavar="N",
    help="The number of rounds, such as days, to draw (1).",
)
@click.option(
    "--seed",
    metavar="S",
    help="Make the draw repeatable, and so predictable. By default it comes from the system's "
    "secure random source.",
)
@outputs_option("the draw", list(WRITERS))
@run_options.time_limit
def draw(
    policy: str, rounds: int, seed: str | None, paths: tuple[str, ...], time_limit: float | None
) -> None:
    """Draw the audits of a period from a policy.

    POLICY is a file that the command policy wrote, or - for standard input. It is checked first.
    The output is a table on a terminal, and otherwise CSV with the columns round, auditor, target.

    A draw is a secret, so only its owner may read the file. Without --seed it cannot be made again,
    and an existing file is not replaced.
    """
    outputs = outputs_of(paths, list(WRITERS), "csv")
    on_the_screen = Output(STANDARD_OUTPUT, "csv") in outputs and sys.stdout.isatty()
    may_replace = seed is not None
    try:
        for path in set(paths) - {STANDARD_OUTPUT}:
            check_output(path, replace=may_replace)
        with supervised(time_limit, spinner=not on_the_screen) as stage:
            stage("checking the policy")
            checked = _read_policy(policy)
            lottery = checked.lottery
            drawn = drawn_entries([entry.probability for entry in lottery], rounds, seed)
            copies = tee(_with_progress(drawn, rounds, stage), len(outputs))
            for (path, form), copy in zip(outputs, copies, strict=True):
                is_screen = on_the_screen and path == STANDARD_OUTPUT
                _write(WRITERS["text" if is_screen else form](lottery, copy), path, may_replace)
    except NameTakenError as error:
        remedy = "it may hold a draw that cannot be made again; name another, or delete it"
        raise InputError(f"{error}: {remedy}") from None
    except CheckError as error:
        tell(f"rejected: {error}; nothing is drawn from a policy that fails its check")
        sys.exit(REJECTED)
    if note := effort_note(checked):
        tell(f"note: {note}")
    if seed is not None:
        tell(f"note: {SEEDED}")


def _with_progress(drawn: Iterable[int], rounds: int, stage: Progress) -> Iterator[int]:
    for done, entry in enumerate(drawn):
        if not done % ROUNDS_BETWEEN_REPORTS:
            stage(f"drawing round {done + 1} of {rounds}")
        yield entry


def _write(pieces: Iterable[str], path: str, may_replace: bool) -> None:
    if path == STANDARD_OUTPUT:
        for piece in pieces:
            if not emit(piece, source_code=True):
                return
        return
    with whole_file(path, private=True, replace=may_replace) as file:
        file.writelines(piece.encode(errors="backslashreplace") for piece in pieces)


def _read_policy(source: str) -> Policy:
    game = "GAME" if source == "-" else shlex.quote(source)
    remedy = f"make one with: exactaudit policy {game} -o {_suggested_name(source)}"
    with naming(source):
        if source in shipped_names() and not os.path.isfile(source):
            raise InputError(f"this is a game, not a policy; {remedy}")
        content = read_bytes(source, MAX_BYTES)
        try:
            document = parse(content)
        except MalformedError as error:
            if "exactaudit-policy/" in str(content[:200]):
                cause = str(error).removeprefix("result: ")
                raise InputError(f"this policy is damaged: {cause}") from None
            raise InputError(f"this is not a policy; if it is a game, {remedy}") from None
        if not is_policy(document):
            raise InputError(f"{_diagnosis(document)} {remedy}")
        return open_policy(document)


def _diagnosis(document: object) -> str:
    if isinstance(document, dict) and "certificate" in document:
        return "this is a result, not a policy, and its exact numbers cannot be played;"
    if isinstance(document, dict) and "targets" in document:
        return "this is a game, not a policy;"
    return "this is not a policy; if it is a game,"


def _suggested_name(source: str) -> str:
    return "new-policy.json" if os.path.basename(source) == "policy.json" else "policy.json"
