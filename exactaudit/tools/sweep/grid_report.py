"""The report of a grid or a map, and its tables for a paper."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...output.blocks import Block, Facts, Table, mention
from ...output.layout import Layout, listed
from ...output.numerals import cell, decimal
from ...output.rationals import exact
from ...output.responses import response_cell
from ..game import model_of
from .grid import Change, SolvedGrid, form_of, regions_of
from .parameters import Parameter
from .report import audit_changes, varied_game_line

_MOST_POINTS_ON_A_PAGE = 40  # a larger map gives a paper only its regions
_FIGURES = 4  # of a number in a table for a paper
_STEPPED_OVER = "Nothing is claimed of changes that the grid stepped over."


def grid_report(grid: SolvedGrid, layout: Layout) -> list[Block]:
    varies_cost = any(parameter.name == "cost" for parameter in grid.parameters)
    heading = {
        "Game": varied_game_line(model_of(grid.game), varies_cost),
        "Varied": listed([mention(parameter.name) for parameter in grid.parameters]),
    }
    reasons = {
        f"At {', '.join(map(_value, point.coordinates))}": mention(point.reason)
        for point in grid.points
        if point.reason
    }
    shown, note = layout.first(list(reasons))
    findings = {place: reasons[place] for place in shown} | ({"Illegal": note} if note else {})
    if grid.changes is not None:
        changes = [line for change in grid.changes for line in _change_lines(change, layout)]
        none = "none: neighbours agree in the response, the audited targets and the kind of optimum"
        findings["Changes"] = "\n".join([*(changes or [none]), _STEPPED_OVER])
    findings["Checked"] = "each optimum has its certificate; nothing is claimed between the points"
    return [
        Facts(heading),
        _points_table(grid, layout._replace(digits=layout.places), narrow=False),
        *([_regions_table(grid, layout)] if grid.is_map else []),
        Facts(findings),
    ]


def grid_for_a_paper(grid: SolvedGrid, layout: Layout) -> list[Block]:
    if not grid.is_map:
        changes = [_changes_table(grid, layout)] if grid.changes else []
        return [_points_table(grid, layout, narrow=True), *changes]
    if layout.full or len(grid.points) <= _MOST_POINTS_ON_A_PAGE:
        return [_points_table(grid, layout, narrow=True), _regions_table(grid, layout)]
    return [_regions_table(grid, layout)]


def _value(value: Fraction) -> str:
    return exact(mpq(value))


def _in_words(parameter: Parameter, layout: Layout) -> str:
    return "the " + parameter.in_words(layout.name)


def _points_table(grid: SolvedGrid, layout: Layout, narrow: bool) -> Table:
    """On a map, a point's region stands for its response and its audited targets."""

    def written(value: Algebraic) -> str:
        return cell(value, _FIGURES) if layout.digits is None else decimal(value, layout.digits)

    regions, rows = regions_of(grid.points) if grid.is_map else None, []
    further = ["region"] if grid.is_map else ["attacked", "audited"]
    for index, point in enumerate(grid.points):
        entries = ["illegal", "", *("" for _ in further)]
        if (solution := point.solution) is not None:
            entries = [written(solution.punishment), written(solution.defender_utility)]
            if regions and (region := regions[index]):
                entries.append(region[0])
            else:
                entries += [response_cell(solution.responses, layout), str(len(point.audited))]
        rows.append([*map(_value, point.coordinates), *entries])
    varied = _headings(grid) if narrow or grid.is_map else ["value"]
    numbers = ["$x$", "utility"] if narrow else ["punishment $x$", "defender's utility"]
    caption = (
        "The optimal punishment $x$ and the defender's utility at some values of "
        f"{listed([_in_words(parameter, layout) for parameter in grid.parameters])}."
    )
    alignment = "ddddl" if grid.is_map else "dddld"
    return Table("sweep", caption, alignment, [*varied, *numbers, *further], rows)


def _headings(grid: SolvedGrid) -> list[str]:
    """The shortest that tell the parameters apart."""
    short = [parameter.heading for parameter in grid.parameters]
    if len(set(short)) == len(short):
        return short
    return [parameter.in_words(mention) for parameter in grid.parameters]


def _regions_table(grid: SolvedGrid, layout: Layout) -> Table:
    regions = regions_of(grid.points)
    sizes = Counter(filter(None, regions))
    examples = {region: point.solution for region, point in zip(regions, grid.points, strict=True)}
    rows = []
    for letter, form in sizes:
        solution = examples[letter, form]
        attacked = response_cell(solution.responses, layout) if solution else ""
        audited = layout.names(form.audited) or "nothing"
        rows.append([letter, attacked, audited, form.kind or "fixed"])
    names = listed([_in_words(parameter, layout) for parameter in grid.parameters])
    caption = (
        f"The forms of the optimum at {sizes.total():,} certified points of {names}. "
        "Nothing is claimed between the points."
    )
    return Table("regions", caption, "llll", ["region", "attacked", "audited", "$x$"], rows)


def _differences(change: Change, layout: Layout) -> Iterator[str]:
    before, after = form_of(change.before), form_of(change.after)
    if "response" in change.what:
        old, new = (response_cell(s.responses, layout) for s in (change.before, change.after))
        yield f"attacked: {old}, then {new}"
    if "audited" in change.what:
        yield f"audited: {audit_changes(before.audited, after.audited, layout)}"
    if "kind" in change.what:
        yield f"$x$: {before.kind}, then {after.kind}"


def _change_lines(change: Change, layout: Layout) -> Iterator[str]:
    yield f"between {_value(change.below)} and {_value(change.above)}"
    yield from (f"  {difference}" for difference in _differences(change, layout))


def _changes_table(grid: SolvedGrid, layout: Layout) -> Table:
    rows = [
        [_value(change.below), _value(change.above), "; ".join(_differences(change, layout))]
        for change in grid.changes or ()
    ]
    caption = (
        f"Where the optimum changes as {_in_words(grid.parameters[0], layout)} rises. "
        f"Both sides of each change are certified. {_STEPPED_OVER}"
    )
    return Table("changes", caption, "ddl", ["between", "and", "change"], rows)
