"""The optimum as a theorem that Coq checks."""

from pathlib import Path

from ..errors import InputError
from ..model.limits import MAX_PROVED_DIGITS, MAX_PROVED_TARGETS
from ..model.rationals import whole_number
from ..output.files import FilePath
from ..progress import Progress, checked_progress
from ..tools.game import Game, model_of
from ..tools.solve.solve import solve
from .checking import check_proof
from .elaboration import elaborate
from .folder import check_folder, write_folder
from .sources import FILES, proof_sources
from .statement import statement_of, theorem_text


def prove(
    game: Game,
    folder: FilePath,
    *,
    check: bool = False,
    digits: int = 12,
    progress: Progress | None = None,
) -> str:
    """Write a Coq proof of the game's optimum into a folder, and return the theorem's text.

    `make` in that folder checks the proof with Coq alone. With `check`, Coq is run here, and
    CheckError is raised if it is not installed or does not accept the proof. The theorem's
    intervals have `digits` decimal places. `progress` is told the name of each stage.

    No file is replaced unless an earlier call wrote it and nobody has edited it since.
    """
    model = model_of(game)
    if len(model.names) > MAX_PROVED_TARGETS:
        limit = f"at most {MAX_PROVED_TARGETS:,} targets, and this game has {len(model.names):,}"
        raise InputError(f"a proof for Coq can have {limit}")
    places = whole_number(digits, "digits", 0, MAX_PROVED_DIGITS)
    report = checked_progress(progress)
    check_folder(folder, FILES)
    report(f"solving {len(model.names):,} targets")
    solution = solve(game, method="default" if model.is_plain else "general", progress=report)
    report("finding digits and the minimal polynomial")
    statement = statement_of(solution, places)
    report("finding a certificate for Coq")
    sources = proof_sources(statement, elaborate(solution, statement))
    write_folder(folder, sources, FILES)
    if check:
        check_proof(Path(folder), sources, report)
    return theorem_text(statement)
