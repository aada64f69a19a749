"""Running Coq on a proof's folder, with the compiled theory kept between runs."""

import hashlib
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from ..errors import CheckError, visible
from ..processes import run_contained
from ..progress import Progress
from .sources import PROOF_FILES
from .theory import THEORY_FILES, theory_sources

INSTALL = "sudo apt-get install make coq libcoq-bignums"
LAST_WORDS = 1500  # characters of Coq's message

_COMPILED = [f"{path}o" for path in THEORY_FILES]


class CoqMissingError(CheckError):
    def __init__(self, what: str, folder: Path) -> None:
        super().__init__(
            f"{what} is not installed, so the proof in {visible(str(folder))} is written but not "
            f"checked. On Debian or Ubuntu: {INSTALL}"
        )


def check_proof(folder: Path, progress: Progress) -> None:
    """Raises CheckError unless Coq accepts the theorem."""
    for command, what in (("coqc", "Coq"), ("make", "make")):
        if shutil.which(command) is None:
            raise CoqMissingError(what, folder)
    cache = _cache_folder()
    if cache is not None and _restore(cache, folder):
        try:
            _check_theorem(folder, progress)
            return
        except CheckError:  # the cache may be damaged, or older than a library that it rests on
            shutil.rmtree(cache, ignore_errors=True)
    _make(folder, "clean")
    for done, compiled in enumerate(_COMPILED, 1):
        progress(f"compiling the theory, which is done once: file {done} of {len(_COMPILED)}")
        _make(folder, compiled)
    if cache is not None:
        _store(folder, cache)
    _check_theorem(folder, progress)


def _check_theorem(folder: Path, progress: Progress) -> None:
    for source in PROOF_FILES:
        progress(f"Coq is checking {source}")
        _make(folder, f"{source}o")


def _make(folder: Path, target: str) -> None:
    # A caller's flags for make, such as "ignore errors", must not decide the verdict.
    ignored = ("MAKEFLAGS", "GNUMAKEFLAGS", "MFLAGS", "MAKEFILES", "MAKELEVEL")
    env = {name: value for name, value in os.environ.items() if name not in ignored}
    done = run_contained(["make", "-s", "-f", "Makefile", target], cwd=folder, env=env)
    if done.returncode == 0:
        return
    words = " ".join(done.stderr.split())
    if "Cannot find a physical path" in words and "Bignums" in words:
        raise CoqMissingError("Coq's library Bignums", folder)
    cause = done.stderr.strip()[-LAST_WORDS:]
    raise CheckError(f"Coq did not accept the proof in {visible(str(folder))}:\n{cause}")


def _cache_folder() -> Path | None:
    """One for each text of the theory and each Coq."""
    try:
        root = Path(os.environ.get("XDG_CACHE_HOME", ""))
        root = root if root.is_absolute() else Path.home() / ".cache"
    except RuntimeError:  # there is no home folder
        return None
    version = run_contained(["coqc", "--version"]).stdout
    key = "\0".join([str(shutil.which("coqc")), version, *theory_sources().values()])
    return root / "exactaudit" / f"coq-{hashlib.sha256(key.encode()).hexdigest()[:16]}"


def _restore(cache: Path, folder: Path) -> bool:
    """The copies are made in order, so that make finds each newer than what it rests on."""
    try:
        for compiled in _COMPILED:
            shutil.copyfile(cache / Path(compiled).name, folder / compiled)
    except OSError:
        return False
    return True


def _store(folder: Path, cache: Path) -> None:
    """The cache appears whole or not at all. Without one, the next run only takes longer."""
    with suppress(OSError):
        cache.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache.parent) as scratch:
            draft = Path(scratch, cache.name)
            draft.mkdir()
            for compiled in _COMPILED:
                shutil.copy(folder / compiled, draft)
            shutil.rmtree(cache, ignore_errors=True)
            draft.rename(cache)
