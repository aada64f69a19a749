"""The options that say what is written, in which form, and where."""

import os
from collections.abc import Callable, Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any, NamedTuple

import click
from click.decorators import FC

from ..errors import InputError
from ..model.limits import MAX_DIGITS
from ..output.answer import FORMS, Answer, Setting, written
from ..output.layout import USUAL_PLACES, Layout, listed
from .streams import emit, shows_bold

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
    **{
        f".{form}": form
        for form in ("xlsx", "xls", "ods", "docx", "pdf", "svg", "png", "pgf", "jpg")
    },
}
DOCUMENT_FORMS = ("latex", "markdown", "text")


def output_option(text: str, required: bool = False) -> Callable[[FC], FC]:
    path = click.Path(readable=False)  # for the shell's completion; check_output judges the place
    return click.option("-o", "--output", type=path, metavar="FILE", required=required, help=text)


def format_option(*forms: str) -> Callable[[FC], FC]:
    text = "The form to write. By default, as the suffix of the output file says."
    return click.option("--format", "form", type=click.Choice(forms), help=text)


as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def digits_option(default: int | None = USUAL_PLACES) -> Callable[[FC], FC]:
    places, text = click.IntRange(0, MAX_DIGITS), f"Decimal places ({USUAL_PLACES})."
    return click.option("--digits", type=places, default=default, metavar="N", help=text)


digits = digits_option()
full = click.option("--full", is_flag=True, help="Cut no list, table or polynomial short.")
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
macros = click.option(
    "--macros",
    metavar="NAME",
    help="Write LaTeX that defines \\NAME{key} for each number and name.",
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
    raise InputError(f"{option}: this command writes no {suffix} file; use {_suffixes(offered)}")


def _suffixes(forms: Sequence[str]) -> str:
    usual = {form: suffix for suffix, form in reversed(_FORM_OF_SUFFIX.items())}
    return listed([usual[form] for form in forms], "or")


def _check_standalone(standalone: bool, form: str) -> None:
    if standalone and form != "latex":
        raise InputError(f"--standalone is for LaTeX, not {form}")


def document_form(form: str | None, output: str | None, standalone: bool, usual: str) -> str:
    """The form of a typeset document, from --format, else the suffix, else --standalone."""
    by_suffix = output_form(output, DOCUMENT_FORMS, "latex" if standalone else usual)
    chosen = form or by_suffix
    _check_standalone(standalone, chosen)
    return chosen


def document_text(
    document: "Document", form: str, standalone: bool, label_prefix: str | None = None
) -> str:
    if form == "latex":
        return document.latex(standalone=standalone, label_prefix=label_prefix)
    return document.markdown() if form == "markdown" else str(document)


class Wanted(NamedTuple):
    """How the user wants an answer written, and where."""

    form: str
    output: str | None
    layout: Layout
    setting: Setting

    def text_of(self, answer: Answer) -> str:
        return written(answer, self.form, self.layout, self.setting)

    def emit(self, text: str) -> None:
        emit(text, self.output, source_code=self.form != "text")


Command = Callable[..., None]


def answer_forms(
    in_a_file: str, *, figures: Sequence[str] = (), own_digits: bool = False
) -> Callable[[Command], Command]:
    """The options of every answer. They reach the command as one argument, `wanted`.

    `in_a_file` is the form for an output whose suffix names none. With `own_digits`, the command
    gives --digits another meaning. A command may add --minimal-polynomial.
    """
    by_suffix = [form for form in (*FORMS, *figures) if form != "text"]
    options: list[Callable[[Command], Command]] = [
        format_option(*FORMS),
        click.option("--json", "as_json", is_flag=True, help="Short for --format json."),
        output_option(f"Write to this {_suffixes(by_suffix)} file; to any other as {in_a_file}."),
        *([] if own_digits else [digits_option(None)]),
        full,
        standalone,
        label_prefix,
        macros,
    ]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_wanted(**given: Any) -> None:
            output, whole_document = given.pop("output"), given.pop("standalone")
            command_name = given.pop("macros")
            is_latex = whole_document or command_name is not None
            implied = "latex" if is_latex else in_a_file if output else "text"
            form = _chosen_form(given.pop("form"), given.pop("as_json"), output, implied, by_suffix)
            _check_standalone(whole_document, form)
            if command_name is not None and (form != "latex" or whole_document):
                raise InputError(
                    "--macros writes a LaTeX file for your preamble, and no other form"
                )
            places = None if own_digits else given.pop("digits")
            layout = Layout(places, given.pop("full"), given.pop("minimal_polynomial", False))
            bold = output is None and shows_bold()
            setting = Setting(whole_document, given.pop("label_prefix"), bold, command_name)
            command(wanted=Wanted(form, output, layout, setting), **given)

        decorated: Command = with_wanted
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate


def _chosen_form(
    form: str | None, as_json: bool, output: str | None, implied: str, by_suffix: Sequence[str]
) -> str:
    """From --json or --format, or else the suffix. They must not contradict each other."""
    if as_json and form not in (None, "json"):
        raise InputError(f"--json and --format {form} ask for different forms")
    asked = "json" if as_json else form
    chosen = output_form(output, by_suffix, asked or implied)
    if asked not in (None, chosen):
        raise InputError(f"--output: its suffix stands for {chosen}, but {asked} is asked for")
    return chosen
