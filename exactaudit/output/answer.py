"""The base class of every answer, which writes it in each form.

A subclass gives its report as blocks, its rows of data and its JSON. Text, Markdown, LaTeX and HTML
are rendered from the report, and CSV, a data frame and LaTeX macros from the rows.

Each renderer is imported on first use, as a command needs just one.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..model.limits import MAX_DIGITS
from ..model.rationals import whole_number
from .blocks import Block
from .layout import Layout

if TYPE_CHECKING:
    import pandas

    from .prose import Named
    from .sheets import Sheet

# A user who asks for more decimal places will want to copy them, so their lines are not wrapped.
_MOST_PLACES_WRAPPED = 30


def layout_of(digits: object, full: bool = False, polynomials: bool = False) -> Layout:
    places = None if digits is None else whole_number(digits, "digits", 0, MAX_DIGITS)
    return Layout(places, full, polynomials)


class Answer(ABC):
    """`digits` are decimal places, usually 12. Long lists are cut short unless `full`."""

    @abstractmethod
    def _report(self, layout: Layout) -> Sequence[Block]: ...

    @abstractmethod
    def _sheet(self) -> "Sheet": ...

    @abstractmethod
    def _json(self, layout: Layout) -> str: ...

    def _for_a_paper(self, layout: Layout) -> Sequence[Block]:
        """The report for LaTeX, which a subclass may word differently."""
        return self._report(layout)

    def _named(self) -> "Named":
        """The values that `to_macros` offers, by their keys."""
        from .prose import named_in

        return named_in(self._sheet())

    def to_text(self, *, digits: int | None = None, full: bool = False) -> str:
        """What the command prints."""
        return written(self, "text", layout_of(digits, full))

    def to_json(self, *, digits: int | None = None, minimal_polynomial: bool = False) -> str:
        """With `minimal_polynomial`, each punishment has its own even if that is slow to find."""
        return written(self, "json", layout_of(digits, polynomials=minimal_polynomial))

    def to_csv(self, *, digits: int | None = None) -> str:
        """Every row, correctly rounded."""
        return written(self, "csv", layout_of(digits))

    def to_markdown(self, *, digits: int | None = None, full: bool = False) -> str:
        return written(self, "markdown", layout_of(digits, full))

    def to_latex(
        self,
        *,
        digits: int | None = None,
        full: bool = False,
        standalone: bool = False,
        label_prefix: str | None = None,
    ) -> str:
        """A fragment that needs amsmath and booktabs, or a whole document."""
        return written(self, "latex", layout_of(digits, full), Markup(standalone, label_prefix))

    def to_macros(self, name: str, *, digits: int | None = None) -> str:
        """LaTeX that defines the command `name`, which gives each number and name by its key."""
        return written(self, "latex", layout_of(digits), Markup(macros=name))

    def to_frame(self, *, exact: bool = False) -> "pandas.DataFrame":
        """The rows of the CSV in pandas: as floats, or with `exact` as algebraic numbers."""
        return self._sheet().frame(exact)

    def _repr_html_(self) -> str:
        from .html import html_text

        return html_text(self._report(Layout()))

    def __str__(self) -> str:
        return self.to_text().rstrip("\n")


class Markup(NamedTuple):
    """The choices that concern just one form: the first three LaTeX, and the last a terminal."""

    standalone: bool = False
    label_prefix: str | None = None
    macros: str | None = None  # the name of a command to define, in place of a report
    bold: bool = False


def screen(blocks: Sequence[Block], layout: Layout, bold: bool = False) -> str:
    """A report as text for a terminal. Tables have no captions, as their headers say enough."""
    from .text import terminal_text

    unbroken = layout.full or layout.places > _MOST_PLACES_WRAPPED
    return terminal_text(blocks, captions=False, unbroken=unbroken, bold=bold)


def _markdown(answer: Answer, layout: Layout, markup: Markup) -> str:
    from .markdown import markdown_text

    return markdown_text(answer._report(layout))


def _latex(answer: Answer, layout: Layout, markup: Markup) -> str:
    if markup.macros is not None:
        from .prose import macros_source

        return macros_source(answer._named(), markup.macros, layout.digits)
    from .latex import latex_source

    return latex_source(answer._for_a_paper(layout), markup.standalone, markup.label_prefix)


FORMS: dict[str, Callable[[Answer, Layout, Markup], str]] = {
    "text": lambda answer, layout, markup: screen(answer._report(layout), layout, markup.bold),
    "json": lambda answer, layout, markup: answer._json(layout),
    "csv": lambda answer, layout, markup: answer._sheet().csv(layout.places),
    "markdown": _markdown,
    "latex": _latex,
}


def written(answer: Answer, form: str, layout: Layout, markup: Markup | None = None) -> str:
    return FORMS[form](answer, layout, markup or Markup())
