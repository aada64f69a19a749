"""The examples of the manual run as printed, page by page in an empty folder.

A `console` block holds commands with their output, and a `pycon` block a Python session. In both,
`...` stands for any text. A block marked `file=NAME` is saved under that name.
"""

import doctest
import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import exactaudit
import exactaudit.testing
from exactaudit.cli import commands
from exactaudit.cli.table import SUMMARIES

ROOT = Path(__file__).parent.parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(block):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, expected = entry.split("\n", 1)
        done = subprocess.run(
            command,
            shell=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            env=os.environ | {"PATH": path, "COLUMNS": "80", "PYTHONIOENCODING": "utf-8"},
        )
        status = re.search(r"# exit (\d)$", command)
        assert done.returncode == (int(status[1]) if status else 0), command + done.stdout
        assert doctest.OutputChecker().check_output(expected, done.stdout, FLAGS), done.stdout


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("```(console|pycon)", page.read_text())],
    ids=lambda page: page.name,
)
def test_the_examples_run_as_printed(page, here):
    names = {}
    for language, file, block in BLOCK.findall(page.read_text()):
        if file:
            (here / file).write_text(block)
        elif language == "console":
            run_console(block)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(session, clear_globs=False)[0]
            names = session.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def written_signature(name, function):
    """As the page gives it: with no annotations, and no `self`."""
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return f"`{name}{inspect.Signature(bare)}`"


@pytest.mark.parametrize("module", [exactaudit, exactaudit.testing], ids=lambda m: m.__name__)
def test_every_public_name_signature_and_attribute_is_documented(module):
    page, wanted = (ROOT / "docs/reference/api.md").read_text(), []
    parts = ("Target", "Auditor", "Attacker")  # their attributes are their arguments
    for name in module.__all__:
        value = getattr(module, name)
        called = inspect.isfunction(value) or name in ("Game", "Algebraic", *parts)
        wanted.append(written_signature(name, value) if called else f"`{name}`")
        if inspect.isclass(value) and name not in (*parts, "InputError", "CheckError"):
            for key in {*dir(value), *getattr(value, "__dataclass_fields__", ())}:
                member = getattr(value, key, None)
                if not key.startswith("_"):
                    wanted.append(
                        written_signature(key, member) if callable(member) else f"`{key}`"
                    )
    assert [text for text in wanted if text not in page] == []


def test_every_flag_is_documented():
    pages = "".join(page.read_text() for page in PAGES)
    loaded = [commands.get_command(None, name) for name in SUMMARIES]
    flags = {max(p.opts, key=len) for c in loaded for p in c.params}
    assert [flag for flag in flags if flag.startswith("--") and flag not in pages] == []


def test_the_citation_names_this_version():
    assert f"\nversion: {exactaudit.__version__}\n" in (ROOT / "CITATION.cff").read_text()
