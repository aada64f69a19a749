"""The derivation for any game: the program of the optimal response, its arc, h and the root."""

from collections.abc import Collection, Iterator, Sequence

from ...algebra.number import number
from ...algebra.points import compare_points, function_at, sign_at_point
from ...curve.arcs import Arc
from ...curve.points import Point
from ...engine.general.programs import Preference
from ...errors import CheckError
from ...model.rationals import to_rational
from ...output.blocks import Block, Display, Heading, Line, Table, mention
from ...output.layout import listed, listed_numbers
from ...output.numerals import cell, short, short_equation
from ...results.strategy import response_of
from ...tools.game import model_of
from ...tools.solve.solution import Solution
from ..symbolic.response import ResponseProgram, in_symbols
from .conclusion import NO_ARRIVAL, agree
from .polynomials import Detail, has_printable_parts, objective_blocks, ratio, short_ratio
from .wording import choice_clause


def response_blocks(
    solution: Solution, parts: Collection[str], full: bool, detail: Detail
) -> Iterator[Block]:
    """Derive the arc of the response that holds the optimum, or with `full` every arc."""
    fixed = solution.restriction.get("punishment")
    punishment = None if fixed is None else to_rational(fixed, "punishment")
    program = ResponseProgram(model_of(solution.game), response_of(solution), punishment)
    found = program.arc_through(solution.punishment)
    if found is None or not agree(found[0].utility_at(found[1]), solution.defender_utility):
        raise CheckError(NO_ARRIVAL)
    best, point = found
    if "problem" in parts or "subproblem" in parts:
        yield from _program_blocks(solution, program, detail)
    if "candidates" in parts and program.low < program.high:
        yield from _arcs_table(program)
    for arc in program.arcs if full else [best]:
        if "subproblem" in parts:
            yield from _arc_blocks(program, arc, full, detail)
            if arc is best and _has_other_coverage(solution, arc, point):
                yield "The audit probabilities that are stated below are others, and just as good."
        if "h" in parts and not arc.is_point:
            where = "Along it" if "subproblem" in parts else _between(arc) + ","
            yield from objective_blocks(in_symbols(arc.utility), detail, where)
        if "h" in parts and arc is best:
            yield _where_the_best_is(program, arc, point, "subproblem" in parts)


def _rows_named(indices: Sequence[int]) -> str:
    return listed_numbers(indices, lambda index: f"$C_{{{index + 1}}}$")


def _program_blocks(
    solution: Solution, program: ResponseProgram, detail: Detail
) -> Iterator[Block]:
    yield Heading("The program of the response")
    names = program.model.names
    if all(name == f"t{j}" for j, name in enumerate(names, 1)):
        numbering = "Let $p_j$ be the probability of auditing $t_j$."
    else:
        each = [f"$p_{{{j}}}$ of auditing {mention(name)}" for j, name in enumerate(names, 1)]
        numbering = f"The defender chooses the probability {listed(each)}."
    yield f"Suppose that {choice_clause(solution)}. {numbering} Her best is then"
    rows = [
        rf"C_{{{index}}}\colon {detail.formula(program.relation(row))}"
        for index, row in enumerate(program.rows, 1)
    ]
    high = detail.numerals.rational(program.high)
    range_of_x = f"x = {high}" if program.low == program.high else rf"0 \le x \le {high}"
    lines = [*([row] for row in rows), [r"0 \le p_j \le 1", range_of_x]]
    labels = [r"\text{s.t.}"] + [""] * len(rows)
    yield Display([Line(r"\max", [detail.formula(program.objective)]), *map(Line, labels, lines)])
    yield " ".join([*_meanings(program), "For each $x$ this is a linear program."])


def _meanings(program: ResponseProgram) -> Iterator[str]:
    groups: dict[str, list[int]] = {}
    for index, row in enumerate(program.rows):
        if isinstance(row, Preference):
            name = program.attackers[row.attacker].name
            who = mention(name) if len(program.attackers) > 1 else "the attacker"
            meaning = f"{who} has no better choice"
        else:
            meaning = f"the audits ask no more than the {row.limit} can give"
        groups.setdefault(meaning, []).append(index)
    for meaning, indices in groups.items():
        yield f"By {_rows_named(indices)}, {meaning}."
    if program.model.auditors:
        yield "Any further limits of the auditors are left out, as they do not change the value."


def _arcs_table(program: ResponseProgram) -> Iterator[Block]:
    yield (
        "An arc is a range of $x$ inside which one formula solves the program. "
        "Outside its arcs the program is infeasible."
    )
    rows = []
    for arc in program.arcs:
        best = program.best_point(arc)
        places = (cell(number(point)) for point in (arc.start, arc.end, best))
        rows.append([*places, cell(arc.utility_at(best))])
    caption = "The arcs of the response, and the best point of each."
    yield Table("arcs", caption, "rrrr", ["from $x$", "to $x$", "best $x$", "utility"], rows)


def _between(arc: Arc) -> str:
    return f"Between $x = {short(number(arc.start))}$ and $x = {short(number(arc.end))}$"


def _binding_words(indices: Sequence[int]) -> str:
    if not indices:
        return "no $C_i$ binds"
    return f"{_rows_named(indices)} {'binds' if len(indices) == 1 else 'bind'}"


def _arc_blocks(program: ResponseProgram, arc: Arc, full: bool, detail: Detail) -> Iterator[Block]:
    if arc.is_point:
        binding = _binding_words(program.binding(arc, arc.start))
        opening = f"At $x = {short(number(arc.start))}$ it has a solution in which {binding}"
        values = {t: short_equation(function_at(p, arc.start)) for t, p in arc.coverage.items()}
    else:
        binding = _binding_words(program.binding(arc))
        opening = f"{_between(arc)} it has an arc of solutions in which {binding}"
        functions = {target: in_symbols(p) for target, p in arc.coverage.items()}
        if not all(
            has_printable_parts(each, detail) if full else short_ratio(each)
            for each in functions.values()
        ):
            degree = max(max(p.top.degree(), p.bottom.degree()) for p in arc.coverage.values())
            yield f"{opening}. Each $p_j$ is a quotient of polynomials of degree at most {degree}."
            return
        values = {target: ratio(each) for target, each in functions.items()}
    if not values:
        yield f"{opening}, and nothing is audited."
        return
    zeros = ", the other $p_j$ are $0$" if len(values) < len(program.model.names) else ""
    yield f"{opening}{zeros}, and"
    yield Display([Line("", [f"p_{{{t + 1}}} = {values[t]}" for t in sorted(values)])])


def _has_other_coverage(solution: Solution, arc: Arc, point: Point) -> bool:
    return any(
        not agree(function_at(arc.coverage[target], point), p) if target in arc.coverage else p != 0
        for target, p in enumerate(solution.probabilities.values())
    )


def _where_the_best_is(program: ResponseProgram, arc: Arc, point: Point, has_rows: bool) -> str:
    opening = f"The best of the program is at $x = {short(number(point))}$"
    if arc.is_point:
        is_alone = program.low < program.high
        return (
            f"{opening}, an arc of one point." if is_alone else f"{opening}, the only $x$ allowed."
        )
    h, places = arc.utility.stationary(), []
    if not h.is_zero() and not sign_at_point(h, point):
        places.append("a root of $h$")
    ends = {"left": arc.start, "right": arc.end}
    places += [
        f"the {side} end of the arc" for side in ends if not compare_points(ends[side], point)
    ]
    sentence = f"{opening}, {listed(places)}." if places else f"{opening}."
    always = program.binding(arc)
    further = [index for index in program.binding(arc, point) if index not in always]
    return f"{sentence} There {_binding_words(further)} too." if further and has_rows else sentence
