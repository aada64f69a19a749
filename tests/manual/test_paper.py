"""The example paper is built by its own script, as a reader would build it."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from exactaudit import load, solve, sweep

from ..tex import needs

PAPER = Path(__file__).parents[2] / "notebooks" / "paper"


@pytest.mark.slow
@needs("sh", "pdflatex", "pdftotext")
def test_the_example_paper_is_three_clean_pages(tmp_path):
    for name in ("build.sh", "paper.tex", "clinic.json", "conjecture.py"):
        shutil.copy(PAPER / name, tmp_path)
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    subprocess.run(["sh", "build.sh"], cwd=tmp_path, env=os.environ | {"PATH": path}, check=True)
    log = (tmp_path / "paper.log").read_text(errors="replace")
    assert "(3 pages" in log
    assert not re.findall(r"Overfull.*|Missing character.*|LaTeX Warning.*", log)
    text = subprocess.check_output(["pdftotext", tmp_path / "paper.pdf", "-"], encoding="utf-8")
    words = " ".join(text.split())
    assert words.count("Proof.") == 2 and "??" not in words and "jumps down" in words
    # These are the claims of its own prose, which no command writes.
    clinic = load(PAPER / "clinic.json")
    found = sweep(clinic, over="r", between=(0, 1))
    assert "falls" not in {trend.direction for trend in found.trends["punishment"]}
    assert [len(regime.audited) for regime in found.regimes] == [2, 2, 3, 3]
    assert found.regime_at(clinic.parameters["r"]) == found.regimes[2]
    game = load(tmp_path / "counterexample.json")
    assert solve(game.replace(revenue=1)).punishment < solve(game).punishment
