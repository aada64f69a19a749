"""An exact map as a report, as tables for a paper, as a sheet and as JSON."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...model.options import attacker_names
from ...model.quantities import symbol_latex
from ...output.blocks import Block, Facts, Numeral, Table, code, mention
from ...output.json_text import json_text
from ...output.layout import Layout, counted, listed
from ...output.numerals import decimal
from ...output.rationals import exact
from ...output.responses import attacked_cells, attacked_headings, columns_note
from ...output.sheets import Sheet
from ..game import model_of, written_game
from ..responses import response_keys
from .map_parts import MapBorder, MapEquation, MapRegion, SolvedMap
from .records import FORMAT, stated_number
from .spelling import LONGEST_FORMULA, LONGEST_IN_FULL
from .ties import TIE_NOTE
from .varied import varied_facts, varied_in_words
from .writing import Writer, solved_for

_LONGEST_IN_A_SENTENCE = 300  # characters
_SHORT_KINDS = {"no punishment": "$0$", "largest punishment": "largest"}
_NOT_CLAIMED = "a region that no line crosses is missed, and the curves only join the exact points"


def written_border(border: MapBorder) -> Numeral | None:
    """Solved for the first parameter that has degree 1 in it, if there is one."""
    if (equation := border.equation) is None:
        return None
    polynomial, near = equation.polynomial, (mpq(0), *border.points[0])
    for index in (1, 2):
        if polynomial.degrees()[index] == 1 and (
            side := solved_for(polynomial, index, equation.symbols, near)
        ):
            symbol = equation.symbols[index]
            return Numeral(f"{symbol} = {side.plain}", f"{symbol_latex(symbol)} = {side.latex}")
    plain, latex, *_ = Writer(equation.symbols, near).polynomial(polynomial)
    return Numeral(f"{plain} = 0", f"{latex} = 0")


def _equation_cell(written: Numeral | None, equation: MapEquation | None, layout: Layout) -> str:
    if written is None or equation is None:
        return "not found"
    if len(written.plain) <= (LONGEST_IN_FULL if layout.full else LONGEST_FORMULA):
        return str(written)
    return f"long, and of degree {equation.polynomial.total_degree()}"


def _punishment_cell(region: MapRegion, narrow: bool) -> str:
    """With its value, if that is a rational constant."""
    equation = region.equation
    if region.kind != "breakpoint" or not equation or equation.polynomial.degrees() != (1, 0, 0):
        return _SHORT_KINDS.get(region.kind, region.kind) if narrow else region.kind
    value = exact(mpq(-equation.terms[-1][1], equation.terms[0][1]))
    return value if narrow else f"{region.kind}, {value}"


def _long_equations(found: SolvedMap, layout: Layout) -> Iterator[str]:
    """Those that are too long for a cell, but not for a paragraph."""
    for border in () if layout.full else found.borders:
        written = written_border(border)
        if written and LONGEST_FORMULA < len(written.plain) <= _LONGEST_IN_A_SENTENCE:
            yield f"The border of {_regions_of(border)} has the equation {written}."


def _regions_of(border: MapBorder) -> str:
    return " and ".join(each or "illegal" for each in border.regions)


def map_tables(found: SolvedMap, layout: Layout, narrow: bool = False) -> list[Block]:
    """`narrow` tables are for one column of a paper, and the long equations follow them."""
    attackers = attacker_names(model_of(found.game))
    varied = varied_in_words(found.quantities, layout)
    header = ["region", *attacked_headings(attackers, layout, narrow), "audited", "$x$"]
    rows = [
        [
            region.letter,
            *attacked_cells(region.responses, region.ties, layout),
            layout.names(region.audited) or "nothing",
            _punishment_cell(region, narrow),
        ]
        for region in found.regions
    ]
    caption = f"The forms of the optimum on {_count_of_lines(found)} through the plane of {varied}."
    notes = columns_note(attackers) * narrow, TIE_NOTE * any(each.tied for each in found.regions)
    caption = " ".join(filter(None, (caption, *notes)))
    blocks: list[Block] = [Table("regions", caption, "l" * len(header), header, rows)]
    if found.borders:
        blocks.append(_borders_table(found, layout))
    if equations := narrow and " ".join(_long_equations(found, layout)):
        blocks.append(equations)
    return blocks


def _borders_table(found: SolvedMap, layout: Layout) -> Table:
    """It has the column x only if x jumps somewhere."""
    has_jumps = any(border.punishment_jumps for border in found.borders)
    rows = [
        [
            _regions_of(border),
            *["jumps" if border.punishment_jumps else ""] * has_jumps,
            str(len(border.points)),
            _equation_cell(written_border(border), border.equation, layout),
        ]
        for border in found.borders
    ]
    caption = (
        "The borders between the regions, each with the number of exact points at which it crosses "
        "those lines. Its equation holds at all of them. Nothing is claimed between the lines."
    )
    header = ["border of", *["$x$"] * has_jumps, "points", "equation"]
    return Table("borders", caption, "llrl" if has_jumps else "lrl", header, rows)


def _count_of_lines(found: SolvedMap) -> str:
    return counted(len({(each.held, each.at) for each in found.stretches}), "line")


def _lines_table(found: SolvedMap, layout: Layout) -> Table:
    symbols = {quantity.name: quantity.heading for quantity in found.quantities}
    rows = [
        [
            f"{symbols[held]} = {exact(mpq(at))}" if not index else "",
            *(decimal(end, layout.places) for end in (each.start, each.end)),
            each.region or "illegal",
        ]
        for (held, at), line in groupby(found.stretches, key=lambda each: (each.held, each.at))
        for index, each in enumerate(line)
    ]
    header = ["line", "the other from", "to", "region"]
    return Table("lines", "The regions along each line.", "lddl", header, rows)


def map_report(found: SolvedMap, layout: Layout) -> list[Block]:
    extents = [
        f"{quantity.heading} from {exact(mpq(low))} to {exact(mpq(high))}"
        for quantity, (low, high) in zip(found.quantities, found.between, strict=True)
    ]
    findings = {}
    if reasons := list(dict.fromkeys(each.reason for each in found.stretches if each.reason)):
        findings["Illegal"] = "\n".join(map(mention, reasons))
    if any(region.tied for region in found.regions):
        findings["Ties"] = TIE_NOTE
    findings["Exact"] = (
        f"the regions along {_count_of_lines(found)}, by our own arithmetic"
        + f" ({code('--full')} lists them)" * (not layout.full)
        + "; each equation is met at all its points"
    )
    findings["Checked"] = f"the checker accepted {found.solves:,} solves on the lines, which agree"
    findings["Not claimed"] = f"anything between the lines: {_NOT_CLAIMED}"
    return [
        Facts(varied_facts(found.game, found.quantities, f"; {listed(extents)}")),
        *map_tables(found, layout),
        *([_lines_table(found, layout)] if layout.full else []),
        Facts(findings),
    ]


def map_sheet(found: SolvedMap) -> Sheet:
    """A row for each stretch of each line."""
    header = ["held", "at", "from", "to", "holds_from", "holds_to", "region", "tied", "reason"]
    rows = [[each.held, Algebraic(each.at), *each[2:]] for each in found.stretches]
    return Sheet(header, rows, ["at", "from", "to"])


def _code(equation: MapEquation | None) -> str | None:
    return equation and Writer(equation.symbols, ()).polynomial(equation.polynomial).code


def map_json(found: SolvedMap, layout: Layout) -> str:
    stated = partial(stated_number, polynomial=True, places=layout.places)
    keys = partial(response_keys, found.game)
    regions = [
        {
            "region": region.letter,
            **keys(region.responses),
            "tied": region.tied,
            "also_optimal": list(map(keys, region.ties)),
            "audited": region.audited,
            "kind": region.kind,
            "equation": _code(region.equation),
        }
        for region in found.regions
    ]
    borders = [
        {
            "regions": border.regions,
            "equation": _code(border.equation),
            "punishment_jumps": border.punishment_jumps,
            "points": [list(map(stated, point)) for point in border.points],
        }
        for border in found.borders
    ]
    lines = [
        {
            "held": held,
            "at": str(mpq(at)),
            "stretches": [
                {"from": stated(each.start), "to": stated(each.end)}
                | {"holds_from": each.holds_start, "holds_to": each.holds_end}
                | {"region": each.region, "tied": each.tied, "reason": each.reason}
                for each in line
            ],
        }
        for (held, at), line in groupby(found.stretches, key=lambda each: (each.held, each.at))
    ]
    over: Sequence[str] = [quantity.name for quantity in found.quantities]
    return json_text(
        {
            "format": FORMAT,
            "over": over,
            "symbols": [q.symbol for q in found.quantities],
            "regions": regions,
            "borders": borders,
            "lines": lines,
            "game": written_game(found.game),
        }
    )
