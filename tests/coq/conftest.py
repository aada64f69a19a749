import shutil

import pytest

from exactaudit import prove

from ..known import known


@pytest.fixture(scope="session")
def coq():
    if missing := [tool for tool in ("coqc", "coqchk", "make") if not shutil.which(tool)]:
        pytest.skip(f"the Coq proofs need {', '.join(missing)}")


@pytest.fixture(scope="session")
def cache(coq, tmp_path_factory):
    """A cache that holds the compiled theory. The user's own is never touched."""
    folder = tmp_path_factory.mktemp("cache")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(folder))
        prove(known("one-target"), tmp_path_factory.mktemp("first"), check=True)
    return folder


@pytest.fixture
def cached(cache, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))
