"""An exact sweep for a paper: its proposition, its table, and the values of its macros."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gmpy2 import mpz

from ...algebra.number import Algebraic, floor_of
from ...engine.parametric.statics import Illegal
from ...model.options import attacker_names
from ...model.quantities import symbol_latex
from ...model.rationals import decimal_text
from ...output.blocks import Block, Display, Line, Numeral, Proposition, Table, display
from ...output.layout import MOST_LISTED, MOST_ROWS, Layout, listed, listed_numbers
from ...output.numerals import cut_off, decimal
from ...output.plain import plain, plain_text
from ...output.prose import Sentence
from ...output.responses import (
    attack_words,
    attacked_cells,
    attacked_headings,
    columns_note,
)
from ...output.sheets import Entry
from ..game import model_of
from .regime import Regime, SolvedRange, course_of, is_one_value, other_responses
from .report import varied_cost
from .sentences import SUBJECTS, extent, trend_sentence
from .spelling import (
    LONGEST_EQUATION,
    LONGEST_FORMULA,
    LONGEST_IN_FULL,
    RegimeWriter,
    ends_within,
    equals,
    exact_form,
    minimal_polynomial,
    stated,
)
from .ties import TIE_NOTE
from .varied import held_parameters

_ROOM_BESIDE_THE_DIGITS = 19  # in a column of a paper, for a response and a closed form
_LONGEST_INLINE, _SHORT_FRACTION = 100, 7  # characters
_FEWEST_PLACES, _FIGURES = 4, 4  # of a table


def proposition_blocks(found: SolvedRange, layout: Layout) -> list[Block]:
    """The statement holds the mathematics alone. What it rests on is in the proof."""
    thresholds = _Thresholds(found, layout)
    opening = [_hypothesis(found, thresholds, layout)]
    opening += [trend_sentence(found, key, layout._replace(full=False)) for key in _short(found)]
    cases, closing = [], list[str]()
    if layout.full or len(found.regimes) <= MOST_ROWS:
        opening.append("The punishment $x$ and the defender's utility $U_D$ are as follows.")
        cases = list(_cases(found.regimes, thresholds, layout))
        closing += _attacks(found.regimes, layout)
    else:
        opening.append(f"The optimum passes through {len(found.regimes)} regimes.")
    for stretch in found.illegal:
        closing.append(f"For {thresholds.extent(stretch)} there is no such game.")
    closing.append("Where several punishments are optimal, the least is meant.")
    closing += thresholds.definitions()
    proof = (
        "By computation in exact arithmetic, with exactaudit. Its independent checker accepted a "
        f"certificate of the optimum at {found.solves} "
        f"value{'s' * (found.solves > 1)} of {found.quantity.heading}, at least one in each "
        "case. The thresholds, the formulas and the trends have no certificate."
    )
    return [Proposition("proposition", " ".join(opening), cases, " ".join(closing), proof)]


def _short(found: SolvedRange) -> list[str]:
    """The trends that one sentence can state in full."""
    return [key for key in SUBJECTS if len(found.trends[key]) + len(found.illegal) < MOST_ROWS - 1]


class _Thresholds:
    """Writes each threshold in closed form, or else gives it a name, which it defines later."""

    def __init__(self, found: SolvedRange, layout: Layout) -> None:
        self._found, self._layout = found, layout
        self._symbol = symbol_latex(found.quantity.symbol)
        self._named: list[Algebraic] = []

    def extent(self, stretch: Regime | Illegal) -> str:
        return extent(stretch, self._symbol, self.written)

    def written(self, value: Algebraic) -> str:
        if form := exact_form(value, self._layout):
            return form.latex
        if value not in self._named:
            self._named.append(value)
        return self._name(self._named.index(value) + 1)

    def _name(self, index: int) -> str:
        """The parameter's own letter will not do, as t_1 is often a target."""
        return (r"\tau" if "theta" in self._symbol else r"\theta") + f"_{{{index}}}"

    def definitions(self) -> Iterator[str]:
        places = _places_that_part([each.start for each in self._found.regimes], least=6)
        for index, value in enumerate(self._named, 1):
            words = f"The threshold ${self._name(index)} = {_threshold(value, places)}$ is"
            if self._found.covers_all_costs and not self._layout.polynomials:
                yield f"{words} an algebraic number."
                continue
            polynomial = minimal_polynomial(value, self._found.quantity.symbol)
            if (
                self._layout.full
                or self._layout.polynomials
                or len(polynomial.plain) <= _LONGEST_INLINE
            ):
                yield f"{words} a root of {polynomial}."
            else:
                yield f"{words} an algebraic number of degree {len(value.minimal_polynomial) - 1}."


def _hypothesis(found: SolvedRange, thresholds: _Thresholds, layout: Layout) -> str:
    stretches = found.stretches
    if (end := stretches[-1].end) is None:
        return rf"Let the cost of the punishment $x$ be {varied_cost(found)}, with $a \ge 0$."
    low, high = (thresholds.written(value) for value in (stretches[0].start, end))
    words = f"Let the {found.quantity.in_words(layout.name)} run from ${low}$ to ${high}$"
    held = held_parameters(found.game, [found.quantity])
    return f"{words}, with {held}." if held else f"{words}."


def _cases(
    regimes: Sequence[Regime], thresholds: _Thresholds, layout: Layout
) -> Iterator[list[str | Display]]:
    first_with: dict[str, int] = {}
    for number, regime in enumerate(regimes, 1):
        long = RegimeWriter(regime, LONGEST_IN_FULL if layout.full else LONGEST_EQUATION)
        short = long if layout.full else RegimeWriter(regime, LONGEST_FORMULA)
        audits = _probabilities(regime, short, layout)
        if audits and (first := first_with.setdefault(audits, number)) < number:
            audits = f"The audit probabilities have the formulas of case {first}."
        words = filter(None, [audits or _audited(regime, layout), _tie(regime)])
        yield [*_formulas(regime, long, short, thresholds, layout), " ".join(words)]


def _formulas(
    regime: Regime, long: RegimeWriter, short: RegimeWriter, thresholds: _Thresholds, layout: Layout
) -> Iterator[str | Display]:
    opening, formulas = f"If {thresholds.extent(regime)}, then", []
    if x := long.punishment():
        formulas.append(f"x = {x.latex}")
    else:
        first, last = (
            stated(v, layout) for v in (regime.punishment_at_start, regime.punishment_at_end)
        )
        opening += (
            f" {equals('x', first)}"
            if regime.punishment is not None
            else f" $x$ runs from {first} to {last}"
        )
        if t := short.parameter():
            formulas.append(f"{symbol_latex(course_of(regime).symbol)} = {t.latex}")
        elif equation := long.equation():
            formulas.append(f"{equation.latex} = 0")
    if utility := long.utility():
        formulas.append(f"U_D = {utility.latex}")
    yield opening + ("" if x else ", with" if formulas else ".")
    if formulas:
        formulas[-1] += "."
        if len(plain(" ".join(formulas))) <= LONGEST_FORMULA // 2:
            yield Display([Line("", formulas)])
        else:
            yield display(*(f"{formula}," for formula in formulas[:-1]), formulas[-1])


def _tie(regime: Regime) -> str:
    if not regime.tied:
        return ""
    others = [tie for tie in regime.also_optimal if tie.responses != regime.responses]
    is_whole = any((tie.start, tie.end) == (regime.start, regime.end) for tie in others)
    return f"More than one response is optimal{' in a part of this range' * (not is_whole)}."


def _probabilities(regime: Regime, writer: RegimeWriter, layout: Layout) -> str:
    """It is empty unless each has a formula that is short enough."""
    chances = writer.probabilities(len(regime.audited) if layout.full else MOST_LISTED)
    if not chances or not all(chances.values()):
        return ""
    each = [
        f"{layout.name(name)} with {'probability ' * (not index)}{p and p.numeral}"
        for index, (name, p) in enumerate(chances.items())
    ]
    return f"The defender audits {listed(each)}."


def _audited(regime: Regime, layout: Layout) -> str:
    if not regime.audited:
        return "Nothing is audited."
    if layout.full or len(regime.audited) <= MOST_LISTED:
        return f"The defender audits {layout.names(regime.audited)}."
    return f"The defender audits {len(regime.audited)} targets."


def _attacks(regimes: Sequence[Regime], layout: Layout) -> Iterator[str]:
    """A sentence for each attacker, which names each of his choices once."""
    attackers = regimes[0].responses
    for name in attackers:
        cases: dict[str, list[int]] = {}
        for number, regime in enumerate(regimes, 1):
            cases.setdefault(attack_words(regime.responses[name], layout), []).append(number)
        clauses = [
            f"{words} in {'every case' if len(cases) == 1 else _case_numbers(numbers)}"
            for words, numbers in cases.items()
        ]
        who = layout.name(name) if len(attackers) > 1 else "The attacker"
        yield f"{who} {', and '.join(clauses)}."


def _case_numbers(numbers: Sequence[int]) -> str:
    return f"case{'s' * (len(numbers) > 1)} {listed_numbers(numbers)}"


def regimes_table(found: SolvedRange, layout: Layout) -> Table:
    """It must fit one column of a paper. Unless the user asks for places, digits are cut off."""
    stretches, digits = found.stretches, layout.digits
    places = _places_that_part([each.start for each in stretches], _FEWEST_PLACES)
    attacked = attacked_headings(attacker_names(model_of(found.game)), layout, narrow=True)
    cells = [
        attacked_cells(each.responses, other_responses(each), layout) for each in found.regimes
    ]
    room = _ROOM_BESIDE_THE_DIGITS - max(len(plain_text("".join(each))) for each in cells)

    def end(x: Algebraic) -> str:
        return f"${cut_off(x, _FIGURES)}$" if digits is None else decimal(x, digits)

    def start(value: Algebraic, star: str) -> str:
        if digits is not None:
            return decimal(value, digits) + (star and f"${star}$")
        form = None if ends_within(value, places) else exact_form(value, layout)
        text = _threshold(value, places)
        if form and len(form.plain) <= max(room, _SHORT_FRACTION):
            text = f"{form.latex} = {text}" if len(form.plain) <= room else form.latex
        return f"${text}{star}$".replace(r"\frac", r"\tfrac")

    rows, numbered = [], enumerate(cells, 1)
    for each in stretches:
        if isinstance(each, Illegal):
            rows.append(["", start(each.start, ""), "no game", *("" for _ in attacked), ""])
            continue
        (index, own), first, last = next(numbered), each.punishment_at_start, each.punishment_at_end
        x = f"{end(first)} to {end(last)}" if each.punishment is None else end(first)
        value = start(each.start, r"\,{}^{*}" * each.follows_jump) + " only" * is_one_value(each)
        rows.append([str(index), value, x, *own, str(len(each.audited))])
    header = ["", f"from {found.quantity.heading}", "$x$", *attacked, "audited"]
    return Table("regimes", _caption(found, layout), f"rrr{'l' * len(attacked)}r", header, rows)


def _caption(found: SolvedRange, layout: Layout) -> str:
    if (end := found.stretches[-1].end) is None:
        varied = f"the cost {varied_cost(found)}"
    else:
        varied = f"the {found.quantity.in_words(layout.name)} up to {stated(end, layout)}"
    sentences = [
        f"The optimal punishment $x$ for {varied}.",
        f"Each regime holds from its value of {found.quantity.heading} to that of the next.",
        columns_note(attacker_names(model_of(found.game))),
        "At a starred value, $x$ jumps." * any(each.follows_jump for each in found.regimes),
        TIE_NOTE * any(each.tied for each in found.regimes),
    ]
    return " ".join(filter(None, sentences))


def _places_that_part(thresholds: Sequence[Algebraic], least: int) -> int:
    """Enough that neighbours differ, and that each that is not 0 has a few digits."""
    places, distinct = least, [a for a, b in pairwise(thresholds) if a != b] + [thresholds[-1]]
    while True:
        texts = [_threshold(value, places) for value in distinct]
        heads = [floor_of(abs(value), mpz(10) ** places)[0] for value in distinct if value]
        if len(set(texts)) == len(texts) and all(head >= 10 ** (_FIGURES - 1) for head in heads):
            return places
        places += 1


def _threshold(value: Algebraic, places: int) -> str:
    head, is_all = floor_of(abs(value), mpz(10) ** places)
    digits = "-" * (value < 0) + decimal_text(head, places)
    return digits.rstrip("0").rstrip(".") if is_all else digits + r"\ldots"


def named_formulas(found: SolvedRange) -> dict[str, Entry | Numeral | Sentence]:
    """The macros that no column of the sheet gives. What is too long to write has none."""
    layout = Layout(full=True)
    named: dict[str, Entry | Numeral | Sentence] = {
        f"trend/{key}": Sentence(trend_sentence(found, key, layout)) for key in SUBJECTS
    }
    for index, regime in enumerate(found.regimes, 1):
        writer = RegimeWriter(regime, LONGEST_IN_FULL)
        formulas = {"equation": writer.equation(), "defender_utility": writer.utility()}
        formulas |= {"parameter": writer.parameter()}
        formulas |= {"punishment": writer.punishment()} if regime.punishment is None else {}
        formulas |= {f"p({name})": p for name, p in writer.probabilities(MOST_ROWS).items()}
        named |= {f"{key}[{index}]": each.numeral for key, each in formulas.items() if each}
        if not found.covers_all_costs:
            named[f"polynomial[{index}]"] = minimal_polynomial(regime.start, found.quantity.symbol)
    return named
