import shutil
import subprocess
from pathlib import Path

import pytest

COQ = Path(__file__).parents[2] / "proofs" / "coq"
LIBRARY = ("-Q", ".", "ExactAudit")


class CompiledTheory:
    """A copy of proofs/coq in which Theory/ is compiled."""

    def __init__(self, folder):
        self.folder = folder
        shutil.copytree(COQ, folder, ignore=shutil.ignore_patterns("*.vo*", ".*"))
        objects = [f"Theory/{source.stem}.vo" for source in sorted(COQ.glob("Theory/*.v"))]
        self.succeed("make", *objects)
        self.compiled = sorted(path.relative_to(folder) for path in folder.rglob("*.vo"))

    def run(self, *command):
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)

    def succeed(self, *command):
        done = self.run(*command)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    def compile(self, source):
        (self.folder / "Question.v").write_text(source, encoding="utf-8")
        return self.run("coqc", "-q", *LIBRARY, "Question.v")

    def validate(self):
        """Each of our own files, but not Coq's libraries, which would take two minutes."""
        ours = [word for path in self.compiled for word in ("-norec", path)]
        return self.succeed("coqchk", "-silent", "-o", *LIBRARY, *ours)


@pytest.fixture(scope="session")
def theory(tmp_path_factory):
    if missing := [tool for tool in ("coqc", "coqchk", "make") if not shutil.which(tool)]:
        pytest.skip(f"the Coq proofs need {', '.join(missing)}")
    return CompiledTheory(tmp_path_factory.mktemp("theory") / "coq")
