"""The folder is a program of its own, on gmpy2 and the standard library."""

import ast
import json
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import gmpy2
import pytest

from exactaudit import checker

from .forging import changed, solved

FOLDER = Path(checker.__file__).parent
GOOD = solved("tie-irrational-value")
FILES = {0: json.dumps(GOOD), 1: json.dumps(changed(GOOD, "certificate.steps", [])), 2: "{"}


@pytest.fixture(autouse=True)
def unimported_command(monkeypatch):
    """Other tests import it, and runpy warns of a module that is already loaded."""
    monkeypatch.delitem(sys.modules, "exactaudit.checker.__main__", raising=False)


def test_a_copy_runs_with_only_gmpy2(tmp_path):
    shutil.copytree(FOLDER, tmp_path / "checker")
    (tmp_path / "site").mkdir()
    for part in Path(gmpy2.__file__).parent.parent.glob("gmpy2*"):  # with its shared libraries
        (tmp_path / "site" / part.name).symlink_to(part)

    def run(*arguments):
        command = [sys.executable, "-S", *arguments]
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True
        ).returncode

    assert run("-c", "import exactaudit") and run("-c", "import flint")
    for status, text in FILES.items():
        (tmp_path / "result.json").write_text(text)
        assert run("-m", "checker", "result.json") == status


@pytest.mark.parametrize(
    ("arguments", "status", "text"),
    [
        (["0"], 0, checker.check_result(GOOD).fingerprint()),
        (["0"], 0, "not established"),
        (["1"], 1, "rule 'cover' fails at target 't1'"),
        (["2"], 2, "not readable as JSON"),
        (["absent"], 2, "absent"),
        ([], 2, "usage"),
        (["0", "1"], 2, "usage"),
    ],
)
def test_the_command(tmp_path, monkeypatch, capsys, arguments, status, text):
    for name, content in FILES.items():
        (tmp_path / str(name)).write_text(content)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["checker", *arguments])
    with pytest.raises(SystemExit) as end:
        runpy.run_module("exactaudit.checker", run_name="__main__")
    assert end.value.code == status and text in capsys.readouterr()[bool(status)]


def test_importing_the_command_does_not_run_it():
    assert "main" in runpy.run_module("exactaudit.checker", run_name="other")


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.py")), ids=lambda path: path.name)
def test_the_source_has_no_floats_asserts_globals_or_other_imports(path):
    allowed = {"gmpy2", *sys.stdlib_module_names} - {"math", "random", "decimal"}
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        assert not isinstance(node, ast.Assert | ast.Global)
        assert not isinstance(getattr(node, "value", None), float)
        assert getattr(node, "id", None) not in ("float", "mpfr")
        if isinstance(node, ast.Import):
            assert {alias.name for alias in node.names} <= allowed
        if isinstance(node, ast.ImportFrom):
            assert node.level == 1 or node.module.partition(".")[0] in allowed
