import fcntl
import shutil

import pytest

from exactaudit import prove
from exactaudit.coq.sources import PROOF_FILES

from ..known import known
from .proofs import check_together


@pytest.fixture(scope="session")
def coq():
    if missing := [tool for tool in ("coqc", "coqchk", "make") if not shutil.which(tool)]:
        pytest.skip(f"the Coq proofs need {', '.join(missing)}")


@pytest.fixture(scope="session")
def cache(coq, shared_folder, tmp_path_factory):
    """A cache that holds both compiled theories. The user's own is never touched."""
    folder = shared_folder / "cache"
    with (shared_folder / "cache.lock").open("w") as lock, pytest.MonkeyPatch.context() as patch:
        fcntl.flock(lock, fcntl.LOCK_EX)  # the first process compiles, and the others need not
        patch.setenv("XDG_CACHE_HOME", str(folder))
        for game in (known("one-target"), known("one-target").replace(budget=1)):
            prove(game, tmp_path_factory.mktemp("first"), check=True)
    return folder


@pytest.fixture
def cached(cache, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))


@pytest.fixture(scope="session")
def compiled(cache):
    """Puts the compiled theory into a proof's folder, for the targets that make runs in place."""

    def fill(folder):
        sources = [path.relative_to(folder) for path in (folder / "theory").rglob("*.v")]
        held = next(
            each
            for each in cache.glob("*/coq-*")
            if all((each / f"{s}o").exists() for s in sources)
        )
        for source in sources:
            shutil.copyfile(held / f"{source}o", folder / f"{source}o")
        return folder

    return fill


@pytest.fixture
def together(compiled, tmp_path):
    """Has Coq check games of one model. They are given by label, each with its digits."""

    def check(games):
        proofs = {}
        for label, (game, digits) in games.items():
            prove(game, tmp_path, digits=digits)
            proofs[label] = {name: (tmp_path / name).read_text("utf-8") for name in PROOF_FILES}
        check_together(proofs, compiled(tmp_path))

    return check
