"""The example paper is built by its own script, as a reader would build it."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from ..tex import needs

PAPER = Path(__file__).parents[2] / "notebooks" / "paper"


@pytest.mark.slow
@needs("sh", "pdflatex", "pdftotext")
def test_the_example_paper_is_two_clean_pages(tmp_path):
    for name in ("build.sh", "paper.tex", "clinic.json"):
        shutil.copy(PAPER / name, tmp_path)
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    subprocess.run(["sh", "build.sh"], cwd=tmp_path, env=os.environ | {"PATH": path}, check=True)
    log = (tmp_path / "paper.log").read_text(errors="replace")
    assert "(2 pages" in log
    assert not re.findall(r"Overfull.*|Missing character.*|LaTeX Warning.*", log)
    text = subprocess.check_output(["pdftotext", tmp_path / "paper.pdf", "-"], encoding="utf-8")
    words = " ".join(text.split())
    assert words.count("Proposition") == 2 and "is about 0.416" in words
    assert "the clerk attacks Claims and the nurse Drugs" in words
