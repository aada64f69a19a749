"""Running Coq on a proof, with the compiled theory kept between runs."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from ..errors import CheckError, visible
from ..processes import run_contained
from ..progress import Progress
from .folder import first_changed
from .sources import PROOF_FILES, THEORY_FOLDER

INSTALL = "sudo apt-get install make coq libcoq-bignums"
LONGEST_MESSAGE = 1500  # characters; of a longer message from Coq, the end is shown


class CoqMissingError(CheckError):
    def __init__(self, what: str, folder: Path) -> None:
        super().__init__(
            f"{what} is not installed, so the proof in {visible(str(folder))} is written but not "
            f"checked. On Debian or Ubuntu: {INSTALL}"
        )


def check_proof(folder: Path, sources: Mapping[str, str], progress: Progress) -> None:
    """Raises CheckError unless Coq accepts these sources, and the folder still holds them.

    Coq runs on a private copy, since another run may write to the folder meanwhile.
    """
    compiler = shutil.which("coqc") or shutil.which("rocq")
    if compiler is None or shutil.which("make") is None:
        raise CoqMissingError("make" if compiler else "Coq", folder)
    try:
        with tempfile.TemporaryDirectory(prefix="exactaudit-") as scratch:
            _Build(Path(scratch), folder, sources, progress).check(compiler)
    except OSError as error:
        raise CheckError(f"Coq has no temporary folder to work in: {error.strerror}") from None
    if changed := first_changed(folder, sources):
        raise CheckError(
            f"{visible(str(folder))}: its {changed} changed while Coq ran, so the folder does not "
            "hold the proof that was checked. Is another run writing to it?"
        )


class _Build:
    """A private copy of the proof that is in `folder`."""

    def __init__(
        self, place: Path, folder: Path, sources: Mapping[str, str], progress: Progress
    ) -> None:
        self.place, self.folder, self.progress = place, folder, progress
        self.theory = {
            path: text for path, text in sources.items() if path.startswith(f"{THEORY_FOLDER}/")
        }
        self.compiled = [f"{path}o" for path in self.theory]
        for path, text in sources.items():
            (place / path).parent.mkdir(parents=True, exist_ok=True)
            (place / path).write_bytes(text.encode())

    def check(self, compiler: str) -> None:
        cache = _cache_folder(compiler, self.theory)
        if cache is not None and _copy_all(self.compiled, cache, self.place):
            try:
                self._check_theorem()
                return
            except CheckError:  # the cache may be damaged, or older than a library that it uses
                shutil.rmtree(cache, ignore_errors=True)
        self._make("clean")
        for done, compiled in enumerate(self.compiled, 1):
            count = f"file {done} of {len(self.compiled)}"
            self.progress(f"compiling the theory, which is done once: {count}")
            self._make(compiled)
        if cache is not None:
            _store(self.compiled, self.place, cache)
        self._check_theorem()

    def _check_theorem(self) -> None:
        for source in PROOF_FILES:
            self.progress(f"Coq is checking {source}")
            self._make(f"{source}o")

    def _make(self, target: str) -> None:
        # A caller's flags for make, such as "ignore errors", must not decide the verdict.
        ignored = ("MAKEFLAGS", "GNUMAKEFLAGS", "MFLAGS", "MAKEFILES", "MAKELEVEL")
        env = {name: value for name, value in os.environ.items() if name not in ignored}
        done = run_contained(["make", "-s", target], cwd=self.place, env=env)
        if done.returncode == 0:
            return
        words = " ".join(done.stderr.split())
        if "Cannot find a physical path" in words and "Bignums" in words:
            raise CoqMissingError("Coq's library Bignums", self.folder)
        cause = done.stderr.strip()[-LONGEST_MESSAGE:]
        raise CheckError(f"Coq did not accept the proof in {visible(str(self.folder))}:\n{cause}")


def _cache_folder(compiler: str, theory: Mapping[str, str]) -> Path | None:
    """The folder for the compiled theory. Its name depends on the sources and on the compiler."""
    try:
        root = Path(os.environ.get("XDG_CACHE_HOME", ""))
        root = root if root.is_absolute() else Path.home() / ".cache"
    except RuntimeError:  # there is no home folder
        return None
    version = run_contained([compiler, "--version"]).stdout
    key = "\0".join([compiler, version, *theory.values()])
    return root / "exactaudit" / f"coq-{hashlib.sha256(key.encode()).hexdigest()[:16]}"


def _copy_all(paths: Iterable[str], source: Path, destination: Path) -> bool:
    """Returns False if a file is missing or cannot be copied."""
    try:
        for path in paths:
            (destination / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source / path, destination / path)
    except OSError:
        return False
    return True


def _store(compiled: Iterable[str], build: Path, cache: Path) -> None:
    """The cache appears whole or not at all. Without one, the next run only takes longer."""
    with suppress(OSError):
        cache.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache.parent) as scratch:
            draft = Path(scratch, cache.name)
            if _copy_all(compiled, build, draft):
                shutil.rmtree(cache, ignore_errors=True)
                draft.rename(cache)
