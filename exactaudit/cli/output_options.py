"""The options that say what is written, in which form, and where."""

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import click
from click.decorators import FC

from ..errors import InputError
from ..model.limits import MAX_DIGITS

if TYPE_CHECKING:
    from ..output.document import Document

# What a reader, or a program, expects of a file with this suffix.
_FORM_OF_SUFFIX = {
    ".json": "json",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".csv": "csv",
    ".tsv": "tsv",
    ".txt": "text",
    ".tex": "latex",
    ".md": "markdown",
    ".markdown": "markdown",
    ".html": "html",
    ".htm": "html",
    ".v": "coq",
    **{f".{form}": form for form in ("xlsx", "xls", "ods", "docx", "pdf", "svg", "png", "jpg")},
}
DOCUMENT_FORMS = ("latex", "markdown", "text")


def output_option(text: str, required: bool = False) -> Callable[[FC], FC]:
    path = click.Path(readable=False)  # for the shell's completion; check_output judges the place
    return click.option("-o", "--output", type=path, metavar="FILE", required=required, help=text)


def format_option(*forms: str) -> Callable[[FC], FC]:
    text = "The form to write. By default, as the suffix of the output file says."
    return click.option("--format", "form", type=click.Choice(forms), help=text)


as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
digits = click.option(
    "--digits",
    type=click.IntRange(0, MAX_DIGITS),
    default=12,
    metavar="N",
    help="Decimal places (12).",
)
minimal_polynomial = click.option(
    "--minimal-polynomial",
    is_flag=True,
    help="Find the minimal polynomial of x even with over 200 targets audited.",
)
document_format = format_option(*DOCUMENT_FORMS)
standalone = click.option("--standalone", is_flag=True, help="Write a whole LaTeX document.")
label_prefix = click.option(
    "--label-prefix",
    metavar="TEXT",
    help="Label the LaTeX tables TEXT:payoffs and so on. By default it is made from the content.",
)


def output_form(
    output: str | None, offered: Sequence[str], usual: str, option: str = "--output"
) -> str:
    """The form that the file's suffix names, or `usual` if it names none.

    A suffix that promises a form which is not `offered` is refused: out.csv never holds JSON.
    Plain text promises nothing, so any command may write to a .txt file.
    """
    suffix = os.path.splitext(output or "")[1].lower()
    named = _FORM_OF_SUFFIX.get(suffix)
    if named is not None and named in offered:
        return named
    if named in (None, "text"):
        return usual
    if named == "pdf" and "latex" in offered:
        raise InputError(f"{option}: write a .tex file with --standalone, and run pdflatex on it")
    suffixes = [next(s for s in _FORM_OF_SUFFIX if _FORM_OF_SUFFIX[s] == form) for form in offered]
    raise InputError(f"{option}: this command writes no {suffix} file; use {' or '.join(suffixes)}")


def document_form(form: str | None, output: str | None, standalone: bool, usual: str) -> str:
    """The form of a typeset document, from --format, else the suffix, else --standalone."""
    by_suffix = output_form(output, DOCUMENT_FORMS, "latex" if standalone else usual)
    chosen = form or by_suffix
    if standalone and chosen != "latex":
        raise InputError(f"--standalone is for LaTeX, not {chosen}")
    return chosen


def written(
    document: "Document", form: str, standalone: bool, label_prefix: str | None = None
) -> str:
    if form == "latex":
        return document.latex(standalone=standalone, label_prefix=label_prefix)
    return document.markdown() if form == "markdown" else str(document)
