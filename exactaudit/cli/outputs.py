"""The rule for -o, which every command follows: the suffix of a file names its form.

A command turns its -o into `Output`s before it does any work, so that a bad place or form is
refused at once. It computes the content of each, and only then writes them.
"""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import click
from click.decorators import FC

from ..errors import InputError
from ..output.files import check_distinct, check_output, write_whole
from ..output.layout import listed
from . import arguments
from .sections import Section
from .streams import emit

STANDARD_OUTPUT = "-"
option = Section("Output").option

# A file with one of these suffixes never holds another form, so out.xlsx is refused, for example.
_FORM_OF_SUFFIX = {
    ".txt": "text",
    ".json": "json",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".csv": "csv",
    ".tsv": "tsv",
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


class Output(NamedTuple):
    path: str  # or STANDARD_OUTPUT
    form: str

    def write(self, content: str | bytes) -> None:
        if self.path == STANDARD_OUTPUT:
            emit(content, source_code=self.form != "text")
        else:
            write_whole(self.path, content)


def write_each(outputs: Iterable[Output], contents: Iterable[str | bytes]) -> None:
    for output, content in zip(outputs, contents, strict=True):
        output.write(content)


def suffixes(forms: Iterable[str]) -> str:
    usual = {form: suffix for suffix, form in reversed(_FORM_OF_SUFFIX.items())}
    return listed([usual[form] for form in forms], "or")


def outputs_option(what: str, forms: Sequence[str], required: bool = False) -> Callable[[FC], FC]:
    """An -o that may be repeated. The command gets the names as `paths`."""
    text = f"Write {what} to this {suffixes(forms)} file. May be repeated."
    return option(
        *("-o", "--output", "paths"),
        type=click.Path(readable=False),  # for the shell's completion; check_output judges it
        metavar="FILE",
        multiple=True,
        required=required,
        help=text,
    )


def single_output_option(
    text: str,
    flags: Sequence[str] = ("-o", "--output"),
    *,
    metavar: str = "FILE",
    required: bool = False,
) -> Callable[[FC], FC]:
    """An output that may be named only once. Left to itself, click would keep just the last."""

    def only(context: click.Context, flag: click.Parameter, paths: Sequence[str]) -> str | None:
        if len(paths) > 1:
            raise InputError(f"{flags[-1]}: this command writes just one; give it once")
        return paths[0] if paths else None

    return option(
        *flags,
        type=click.Path(readable=False),
        metavar=metavar,
        multiple=True,
        callback=only,
        required=required,
        help=text,
    )


def form_of(path: str, forms: Sequence[str], flag: str = "--output") -> str | None:
    """The form that the suffix names, if it names one. It is refused unless it is in `forms`."""
    suffix = os.path.splitext(path)[1].lower()
    form = _FORM_OF_SUFFIX.get(suffix)
    if form is None or form in forms:
        return form
    if form == "pdf" and "latex" in forms:
        raise InputError(f"{flag}: write a .tex file with --standalone, and run pdflatex on it")
    raise InputError(f"{flag}: this command writes no {suffix} file; use {suffixes(forms)}")


def outputs_of(
    paths: Sequence[str], forms: Sequence[str], printed: str, asked: str | None = None
) -> list[Output]:
    """The checked outputs of the running command. With no paths there is one, standard output.

    Where no suffix names a form, it is the one that a flag has `asked` for. Failing that, a file
    gets JSON if the command can write it, and anything else the form that is usually `printed`.
    """

    def chosen_form(path: str) -> str:
        is_json = "json" in forms and path != STANDARD_OUTPUT
        return form_of(path, forms) or asked or ("json" if is_json else printed)

    outputs = [Output(path, chosen_form(path)) for path in paths or [STANDARD_OUTPUT]]
    if asked is not None and all(output.form != asked for output in outputs):
        cause = f"its suffix stands for {outputs[0].form}, but {asked} is asked for"
        raise InputError(f"--output: {cause}")
    for path in paths:
        if path != STANDARD_OUTPUT:
            check_output(path, arguments.input_files())
    check_distinct(paths)
    return outputs
