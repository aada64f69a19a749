"""The report of a grid or a map, and its tables for a paper."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...model.options import attacker_names
from ...output.blocks import Block, Facts, Table, code, mention
from ...output.layout import Layout
from ...output.numerals import cell, decimal
from ...output.rationals import exact
from ...output.responses import (
    TIE_MARK,
    attacked_cells,
    attacked_headings,
    columns_note,
    response_cell,
)
from ...results.strategy import audited
from ..game import model_of
from .grid import Change, SolvedGrid, form_of, regions_of
from .report import audit_changes
from .ties import TIE_NOTE
from .varied import varied_facts, varied_in_words

_MOST_POINTS_ON_A_PAGE = 40  # a larger map gives a paper only its regions
_FIGURES = 4  # of a number in a table for a paper
_STEPPED_OVER = "Nothing is claimed of changes that the grid stepped over."


def grid_report(grid: SolvedGrid, layout: Layout) -> list[Block]:
    reasons = {
        f"At {', '.join(map(_value, point.coordinates))}": mention(point.reason)
        for point, _, _ in grid.points
        if point.reason
    }
    shown, note = layout.first(list(reasons))
    findings = {place: reasons[place] for place in shown} | ({"Illegal": note} if note else {})
    if grid.changes is not None:
        changes = [line for change in grid.changes for line in _change_lines(change, layout)]
        none = "none: neighbours agree in the response, the audited targets and the kind of optimum"
        findings["Changes"] = "\n".join([*(changes or [none]), _STEPPED_OVER])
    if _has_ties(grid):
        findings["Ties"] = TIE_NOTE
    findings["Checked"] = "each optimum has its certificate; nothing is claimed between the points"
    if not any(quantity.is_whole for quantity in grid.quantities):
        gives = "borders" if grid.is_map else "regimes, thresholds and formulas"
        findings["Exactly"] = f"{code('--exact')} gives the {gives}"
    return [
        Facts(varied_facts(grid.game, grid.quantities)),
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


def _has_ties(grid: SolvedGrid) -> bool:
    return any(point.ties for point in grid.points)


def _value(value: Fraction) -> str:
    return exact(mpq(value))


def _points_table(grid: SolvedGrid, layout: Layout, narrow: bool) -> Table:
    """On a map, a point's region stands for its response and its audited targets."""

    def written(value: Algebraic) -> str:
        return cell(value, _FIGURES) if layout.digits is None else decimal(value, layout.digits)

    regions, rows = regions_of(grid.points) if grid.is_map else None, []
    attackers = attacker_names(model_of(grid.game))
    attacked = attacked_headings(attackers, layout, narrow)
    further = ["region"] if grid.is_map else [*attacked, "audited"]
    for index, (point, solution, ties) in enumerate(grid.points):
        entries = ["illegal", "", *("" for _ in further)]
        if solution is not None:
            entries = [written(solution.punishment), written(solution.defender_utility)]
            if regions and (region := regions[index]):
                entries.append(region[0] + TIE_MARK * bool(ties))
            else:
                entries += attacked_cells(solution.responses, ties, layout)
                entries.append(str(len(audited(solution))))
        rows.append([*map(_value, point.coordinates), *entries])
    varied = [each.heading for each in grid.quantities]
    numbers = ["$x$", "utility"] if narrow else ["punishment $x$", "defender's utility"]
    sentences = [
        "The optimal punishment $x$ and the defender's utility at some values of "
        f"{varied_in_words(grid.quantities, layout)}.",
        columns_note(attackers) * (narrow and not grid.is_map),
        TIE_NOTE * _has_ties(grid),
    ]
    caption = " ".join(filter(None, sentences))
    alignment = "ddddl" if grid.is_map else f"ddd{'l' * len(attacked)}d"
    return Table("sweep", caption, alignment, [*varied, *numbers, *further], rows)


def _regions_table(grid: SolvedGrid, layout: Layout) -> Table:
    """A region is marked if there is a tie at any of its points."""
    members = defaultdict(list)
    for region, point in zip(regions_of(grid.points), grid.points, strict=True):
        if region:
            members[region].append(point)
    attackers, rows = attacker_names(model_of(grid.game)), []
    for (letter, form), points in members.items():
        responses = dict(zip(attackers, form.response, strict=True))
        attacked = attacked_cells(responses, [tie for each in points for tie in each.ties], layout)
        rows.append(
            [letter, *attacked, layout.names(form.audited) or "nothing", form.kind or "fixed"]
        )
    caption = (
        f"The forms of the optimum at {sum(map(len, members.values())):,} certified points of "
        f"{varied_in_words(grid.quantities, layout)}. Nothing is claimed between the points."
    )
    if _has_ties(grid):
        caption += " A tie says that another response is optimal too, at some of the points."
    header = ["region", *attacked_headings(attackers, layout), "audited", "$x$"]
    return Table("regions", caption, "l" * len(header), header, rows)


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
        f"Where the optimum changes as {varied_in_words(grid.quantities, layout)} rises. "
        f"Both sides of each change are certified. {_STEPPED_OVER}"
    )
    return Table("changes", caption, "ddl", ["between", "and", "change"], rows)
