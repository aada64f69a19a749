"""The flags that say how an answer or a document is written. outputs.py has the rule for -o."""

from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any, NamedTuple

import click
from click.decorators import FC

from ..errors import InputError
from ..model.limits import MAX_DIGITS
from ..output.answer import FORMS, Answer, Markup, written
from ..output.layout import USUAL_PLACES, Layout
from .outputs import STANDARD_OUTPUT, Output, option, outputs_of, outputs_option, write_each
from .sections import Section
from .streams import shows_bold

if TYPE_CHECKING:
    from ..output.document import Document

DOCUMENT_FORMS = ("latex", "markdown", "text")
Callback = Callable[..., None]  # the function of a command
latex_option = Section("LaTeX").option


def _format_option(forms: Sequence[str]) -> Callable[[FC], FC]:
    text = f"What to print: {', '.join(forms)}. The suffix of a file names its form."
    return option("--format", "form", type=click.Choice(forms), metavar="FORM", help=text)


def _digits_option(default: int | None) -> Callable[[FC], FC]:
    places, text = click.IntRange(0, MAX_DIGITS), f"Decimal places ({USUAL_PLACES})."
    return option("--digits", type=places, default=default, metavar="N", help=text)


as_json = option("--json", "as_json", is_flag=True, help="Print JSON.")
digits = _digits_option(USUAL_PLACES)
full = option("--full", is_flag=True, help="Cut no list, table or polynomial short.")
minimal_polynomial = option(
    "--minimal-polynomial",
    is_flag=True,
    help="Find the minimal polynomial of x even with over 200 targets audited.",
)
_standalone = latex_option("--standalone", is_flag=True, help="Write a whole document.")
_label_prefix = latex_option(
    "--label-prefix",
    metavar="TEXT",
    help="Label the tables TEXT:payoffs and so on. By default it is made from the content.",
)
_macros = latex_option(
    "--macros",
    metavar="NAME",
    help="In place of a report, define \\NAME{key} for each number and name.",
)


class Wanted(NamedTuple):
    """How the user wants an answer written, and where.

    A command computes `contents` under its time limit, and passes them to `write` afterwards.
    """

    outputs: Sequence[Output]
    layout: Layout
    markup: Markup

    @property
    def forms(self) -> set[str]:
        return {output.form for output in self.outputs}

    def text_of(self, answer: Answer, output: Output) -> str:
        bold = output.path == STANDARD_OUTPUT and shows_bold()
        return written(answer, output.form, self.layout, self.markup._replace(bold=bold))

    def contents(self, answer: Answer) -> list[str]:
        return [self.text_of(answer, output) for output in self.outputs]

    def document_contents(self, document: "Document") -> list[str]:
        standalone, prefix = self.markup.standalone, self.markup.label_prefix
        writers: dict[str, Callable[[], str]] = {
            "latex": lambda: document.latex(standalone=standalone, label_prefix=prefix),
            "markdown": document.markdown,
            "text": document.__str__,
        }
        return [writers[output.form]() for output in self.outputs]

    def write(self, contents: Sequence[str | bytes]) -> None:
        write_each(self.outputs, contents)


def answer_forms(
    *,
    figures: Sequence[str] = (),
    own_digits: bool = False,
    own_output: bool = False,
    printed_with: Mapping[str, str] | None = None,
) -> Callable[[Callback], Callback]:
    """The output flags of a command that gives an `Answer`. They reach it as one, `wanted`.

    `figures` are further forms that the command renders itself. With `own_digits` or `own_output`,
    the command has a --digits or an -o with another meaning. If it has --minimal-polynomial, that
    becomes part of the layout. Text is printed by default, but `printed_with` may name flags of the
    command that make another form the default.
    """
    forms = (*FORMS, *figures)
    options: list[Callable[[Callback], Callback]] = [
        *([] if own_output else [outputs_option("the answer", forms)]),
        _format_option(tuple(FORMS)),
        as_json,
        *([] if own_digits else [_digits_option(None)]),
        full,
        _standalone,
        _label_prefix,
        _macros,
    ]

    def take_wanted(given: dict[str, Any]) -> Wanted:
        if given.pop("as_json"):
            if given["form"] not in (None, "json"):
                raise InputError(f"--json and --format {given['form']} ask for different forms")
            given["form"] = "json"
        printed = next((form for flag, form in (printed_with or {}).items() if given[flag]), "text")
        places = None if own_digits else given.pop("digits")
        layout = Layout(places, given.pop("full"), given.pop("minimal_polynomial", False))
        return _take_wanted(given, forms, printed, layout)

    return _gathering(options, take_wanted)


def document_forms(what: str, printed: str) -> Callable[[Callback], Callback]:
    """The same for a command that gives a `Document`, which it prints in this form by default."""
    options: list[Callable[[Callback], Callback]] = [
        outputs_option(what, DOCUMENT_FORMS),
        _format_option(DOCUMENT_FORMS),
        _standalone,
        _label_prefix,
    ]
    return _gathering(options, lambda given: _take_wanted(given, DOCUMENT_FORMS, printed, Layout()))


def _gathering(
    options: Sequence[Callable[[Callback], Callback]], take: Callable[[dict[str, Any]], Wanted]
) -> Callable[[Callback], Callback]:
    """Add these options to a command. `take` removes their values, and gives `wanted` for them."""

    def decorate(command: Callback) -> Callback:
        @wraps(command)
        def with_wanted(**given: Any) -> None:
            wanted = take(given)
            command(wanted=wanted, **given)

        decorated: Callback = with_wanted
        for each in reversed(options):
            decorated = each(decorated)
        return decorated

    return decorate


def _take_wanted(
    given: dict[str, Any], forms: Sequence[str], printed: str, layout: Layout
) -> Wanted:
    markup = Markup(given.pop("standalone"), given.pop("label_prefix"), given.pop("macros", None))
    if markup.standalone and markup.macros is not None:
        raise InputError("--macros writes a file for your preamble, so it cannot be --standalone")
    needs_latex = markup.standalone or markup.macros is not None
    asked = given.pop("form") or ("latex" if needs_latex else None)
    wanted = Wanted(outputs_of(given.pop("paths", ()), forms, printed, asked), layout, markup)
    if needs_latex and "latex" not in wanted.forms:
        flag = "--standalone" if markup.standalone else "--macros"
        raise InputError(f"{flag} is for LaTeX, not {asked}")
    return wanted
