"""Compiling LaTeX as an author would."""

import re
import shutil
import subprocess

import pytest

ONE_COLUMN = r"\documentclass{article}"
# The text block of IJCAI and AAAI: 7 by 9 inches, in two columns.
TWO_COLUMNS = (
    r"\documentclass[twocolumn]{article}\setlength\textwidth{7in}\setlength\textheight{9in}"
    r"\setlength\columnsep{0.375in}\setlength\oddsidemargin{-0.25in}"
)


def needs(*programs):
    missing = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(bool(missing), reason=f"{' and '.join(missing)} is not installed")


def paper(layout, *fragments):
    body = "\n".join(fragments)
    return (
        rf"{layout}\usepackage{{amsmath,booktabs}}\begin{{document}}" + f"\n{body}\\end{{document}}"
    )


def compiled(source, folder, engine="pdflatex"):
    """The log, with its lines unbroken. Nothing may stick out of its column or be lost."""
    (folder / "example.tex").write_text(source, encoding="utf-8")
    command = [engine, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "example"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    log = (folder / "example.log").read_text(errors="replace")
    assert not re.findall(r"Overfull.*|Missing character.*|.*multiply.defined.*", log)
    return log.replace("\n", "")


def text_of(folder):
    command = ["pdftotext", "-enc", "UTF-8", folder / "example.pdf", "-"]
    return subprocess.check_output(command).decode()
