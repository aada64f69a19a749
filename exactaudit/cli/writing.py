"""The commands that make material for a paper."""

import os
import warnings
from typing import TYPE_CHECKING, Any

import click

from ..errors import InputError, shown
from . import options
from .options import output_option, read_game
from .streams import emit
from .supervision import supervised

if TYPE_CHECKING:
    from ..writing.typeset.document import Document

_SUFFIXES = {".tex": "latex", ".md": "markdown", ".markdown": "markdown", ".txt": "text"}
form_option = click.option(
    "--format",
    "form",
    type=click.Choice(["latex", "markdown", "text"]),
    help="By default, as the file's suffix says.",
)
standalone_option = click.option("--standalone", is_flag=True, help="A whole LaTeX document.")


def _form(form: str | None, output: str | None, standalone: bool, usual: str) -> str:
    suffix = os.path.splitext(output or "")[1].lower()
    if suffix == ".pdf":
        raise InputError("--output: write a .tex file with --standalone, and run pdflatex on it")
    chosen = form or _SUFFIXES.get(suffix) or ("latex" if standalone else usual)
    if standalone and chosen != "latex":
        raise InputError(f"--standalone is for LaTeX, not {chosen}")
    return chosen


def _written(document: "Document", form: str, standalone: bool) -> str:
    if form == "latex":
        return document.latex(standalone=standalone)
    return document.markdown() if form == "markdown" else str(document)


@click.command()
@click.argument("game", required=False)
@click.option("--target", metavar="NAME", help="Only this target's problem.")
@click.option("-i", "--index", type=int, metavar="I", help="Only this subproblem of the target.")
@click.option("--targets", type=int, metavar="N", help="With no GAME: N targets, all symbols.")
@click.option("--symbolic-cost", is_flag=True, help="Leave the cost a as a symbol.")
@click.option(
    "--max-degree", type=click.IntRange(1), default=16, help="Summarise polynomials past this (16)."
)
@form_option
@standalone_option
@output_option("Write to this file.")
@options.reading
@options.time_limit
def derive(
    game: str | None,
    target: str | None,
    index: int | None,
    targets: int | None,
    symbolic_cost: bool,
    max_degree: int,
    form: str | None,
    standalone: bool,
    output: str | None,
    time_limit: float | None,
    **reading: Any,
) -> None:
    """Show Q, R, F_i, h and its factors."""
    if (game is None) == (targets is None):
        raise click.UsageError("give either a GAME or --targets N")
    form = _form(form, output, standalone, "text")
    with supervised(time_limit) as stage:
        stage("deriving")
        import sympy

        from .. import symbolic
        from ..symbolic.sections import Style, derivation_document

        settings: dict[str, Any] = {"cost": sympy.Symbol("a")} if symbolic_cost else {}
        if game is None:
            if any(reading[key] for key in ("resources", "max_punishment")):
                raise InputError(
                    "--targets: symbols come with one resource and a max_punishment of 1"
                )
            subject: Any = targets
            settings = {key: reading[key] for key in ("cost", "dummy_target")} | settings
        else:
            subject = read_game(game, reading | {"cost": 0} if symbolic_cost else reading, output)
        found = symbolic.derive(subject, target, index, **settings)
        subproblems = found if isinstance(found, symbolic.Derivation) else [found]
        text = _written(
            derivation_document(subproblems, Style(max_degree=max_degree)), form, standalone
        )
    emit(text, output, source_code=form != "text")


@click.command()
@click.argument("game")
@output_option("Write to this file.")
@standalone_option
@form_option
@click.option("--full", is_flag=True, help="Trace every feasible subproblem of every target.")
@click.option(
    "--max-degree", type=click.IntRange(1), default=8, help="Summarise polynomials past this (8)."
)
@options.reading
@options.time_limit
def explain(
    game: str,
    output: str | None,
    standalone: bool,
    form: str | None,
    full: bool,
    max_degree: int,
    time_limit: float | None,
    **reading: Any,
) -> None:
    """Write a worked example, in LaTeX by default."""
    form = _form(form, output, standalone, "latex")
    with supervised(time_limit) as stage:
        stage("deriving")
        from ..writing.documents import example

        document = example.explain(
            read_game(game, reading, output), full=full, max_degree=max_degree
        )
        text = _written(document, form, standalone)
    emit(text, output, source_code=form != "text")


@click.command()
@click.argument("game")
@output_option("A .pdf, .svg or .png file.", required=True)
@click.option(
    "--figure",
    type=click.Choice(["all", "utility", "regions", "probabilities"]),
    default="all",
    help="regions is the paper's Figure 1.",
)
@options.reading
@options.time_limit
def plot(game: str, output: str, figure: str, time_limit: float | None, **reading: Any) -> None:
    """Draw the figures of a game."""
    from ..writing.figures import plot as figures
    from ..writing.output import write_whole

    kind = figures.file_kind(output)
    with supervised(time_limit) as stage, warnings.catch_warnings(record=True) as caught:
        stage("drawing")
        image = figures.rendered(
            figures.plot(read_game(game, reading, output), figure=figure), kind
        )
    glyphs = "the font lacks some characters of the names"
    for note in dict.fromkeys(
        glyphs if "Glyph" in str(w.message) else str(w.message) for w in caught
    ):
        warnings.warn(note, stacklevel=1)
    write_whole(output, image)


@click.command()
@click.option("--kind", required=True, metavar="K", help="The kind of optimum; see above.")
@click.option("--targets", type=int, default=3, metavar="N", help="The number of targets (3).")
@click.option("--seed", type=int, default=0, metavar="S", help="The same seed gives the same game.")
@click.option("--punishment", metavar="X", help="The optimal x of a rational game, such as 2/7.")
@click.option("--degree", type=int, metavar="D", help="The degree of x in an algebraic game.")
@output_option("Write the game to this file.")
@options.time_limit
def generate(output: str | None, time_limit: float | None, **request: Any) -> None:
    """Build a small, tidy game with a given kind of optimum.

    \b
    rational         a stationary point at a fraction
    quadratic        a stationary point at a surd
    algebraic        a stationary point of a higher degree
    breakpoint       where a target comes within the attacker's reach
    several-peaks    hill climbing from x = 0 ends on the wrong peak
    tie              two targets, at different x, are exactly as good
    deterrence       the attacker abstains, at some x > 0
    no-punishment    x = 0
    full-punishment  x = 1
    """
    from ..examples import generator

    with supervised(time_limit) as stage:
        stage("constructing")
        text = generator.generate(**request).to_json()
    emit(text, output)


@click.command()
@click.argument("name", required=False)
def catalogue(name: str | None) -> None:
    """List the shipped games, or print one as a game file."""
    from ..examples import shipped
    from ..reading.sources import SHIPPED

    games = shipped.catalogue()
    if name is None:
        for key, (_, description, source) in games.items():
            emit(f"{key:17}{description}\n" + (f"{'':17}Source: {source}\n" if source else ""))
    elif name in games:
        emit((SHIPPED / f"{name}.json").read_text(encoding="utf-8"), source_code=True)
    else:
        raise InputError(f"the catalogue has no {shown(name)}, only {', '.join(games)}")


COMMANDS = (derive, explain, plot, generate, catalogue)
