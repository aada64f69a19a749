"""The report and the sheet of a solution, in words that need no knowledge of the paper."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from gmpy2 import mpq, mpz

from ...algebra.number import Algebraic, floor_of, isolating_places, rational_value, stored_rational
from ...checker.facts import Fact
from ...model.options import attackers_of
from ...model.rationals import decimal_text
from ...model.responses import attacked_targets
from ...output.blocks import Block, Facts, Table, code
from ...output.layout import Layout
from ...output.numerals import closed_form, decimal, polynomial, with_closed_form
from ...output.rationals import abridged, as_typed
from ...output.responses import targets_cell
from ...output.sheets import Entry, Sheet, required_pandas
from ...results.checking import fingerprint
from ...results.document import has_cheap_polynomial
from ...results.strategy import Bottleneck, Strategy, unusual
from ..highlights import highlighted_targets
from ..show import FINGERPRINT_LENGTH, settings_line
from .findings import is_least_deterrent, kind_of_optimum
from .remarks import other_optima, playing_advice, what_was_checked

if TYPE_CHECKING:
    import pandas

_ROWS_OF_A_LARGE_GAME, _MOST_BOTTLENECKS = 6, 3
_LONGEST_PUNISHMENT, _LONGEST_P = 150, 24  # characters
_SHOWS_IT = f"({code('--full')} shows it)"
_FIXED = "  (fixed beforehand)"
_KINDS = {
    "no punishment": "punishing gains nothing",
    "largest punishment": "the largest allowed",
    "stationary": "where the defender's utility levels off",
    "breakpoint": "where the pattern of audits changes",
}
# Each case of Lemma 2 in a sheet, as what the target is to the attacker.
_APPEAL = {"attacked": "his choice", "tight": "as good", "boundary": "as good", "slack": "worse"}


def solution_report(
    strategy: Strategy, established: Sequence[Fact], worth: Algebraic | None, layout: Layout
) -> list[Block]:
    """`worth` is what the punishment gains her over x = 0, where that is defined."""
    return [
        Facts(_facts(strategy, worth, layout)),
        *_attackers(strategy, layout),
        _probabilities(strategy, layout),
        *_assignment(strategy, layout),
        what_was_checked(strategy, established, layout),
        *other_optima(strategy, layout),
        *playing_advice(strategy, layout),
    ]


def _facts(strategy: Strategy, worth: Algebraic | None, layout: Layout) -> dict[str, str]:
    model = strategy.model
    facts = {
        "Game": settings_line(model),
        "Fingerprint": f"{fingerprint(model)[:FINGERPRINT_LENGTH]}  (a hash of the game's numbers)",
        "Punishment $x$": _punishment(strategy, layout),
        "Defender's utility": with_closed_form(strategy.defender_utility, layout),
    }
    if len(strategy.responses) == 1:
        ((attacker, targets),) = strategy.responses.items()
        utility = strategy.attacker_utilities[attacker]
        facts["Attacker's utility"] = with_closed_form(utility, layout)
        attacked = layout.names(targets) or "none: the attacker abstains"
        label = "Attacked targets" if len(targets) > 1 else "Attacked target"
        facts[label] = attacked + _FIXED * _is_fixed(strategy, attacker)
    if strategy.punishment and worth is not None:
        gain = decimal(worth, layout.places)
        facts["Worth of punishment"] = f"{gain}  (the defender's gain over $x = 0$)"
    if model.is_office:
        facts |= _office_facts(strategy, layout)
    if strategy.idle:
        label = "Idle auditors" if model.auditors else "Idle audits"
        facts[label] = decimal(strategy.idle, layout.places)
    return facts


def _is_fixed(strategy: Strategy, attacker: str) -> bool:
    fixed = strategy.restriction
    return "attacked" in fixed or attacker in fixed.get("responses", ())


def _attackers(strategy: Strategy, layout: Layout) -> Iterator[Table]:
    if len(strategy.responses) == 1:
        return
    attackers, note = layout.first(strategy.model.attackers)
    rows = [
        [
            layout.name(each.name),
            abridged(mpq(each.weight)),
            targets_cell(strategy.responses[each.name], layout)
            + _FIXED * _is_fixed(strategy, each.name),
            decimal(strategy.attacker_utilities[each.name], layout.places),
        ]
        for each in attackers
    ]
    header = ["attacker", "weight", "attacks", "his utility"]
    yield Table("responses", "What each attacker does.", "ldld", header, rows, note=note)


def _punishment(strategy: Strategy, layout: Layout) -> str:
    x, why = strategy.punishment, _why_there(strategy)
    text = decimal(x, layout.places) + (f"  ({why})" if why else "")
    is_whole = (value := rational_value(x)) is not None and value.denominator == 1
    return text if is_whole else f"{text}\n= {exact_punishment(strategy, layout)}"


def _why_there(strategy: Strategy) -> str | None:
    if "punishment" in strategy.restriction:
        return "fixed beforehand"
    if not strategy.model.max_punishment:
        return "none is allowed"
    model = strategy.model
    if not model.is_general and is_least_deterrent(strategy):
        return "the least that deters every attack"
    if (model.is_office or model.is_general) and 0 < strategy.punishment < model.max_punishment:
        return None  # finding out can take longer than the solve
    return _KINDS[kind_of_optimum(strategy)]


def exact_punishment(strategy: Strategy, layout: Layout) -> str:
    """A closed form, or the minimal polynomial with an interval."""
    x = strategy.punishment
    if form := closed_form(x, None if layout.full else _LONGEST_PUNISHMENT):
        return str(form)
    if (fraction := rational_value(x)) is not None:
        return f"a fraction of {len(str(fraction))} characters {_SHOWS_IT}"
    if not layout.polynomials and not has_cheap_polynomial(strategy):
        return f"an irrational number ({code('--minimal-polynomial')} finds its polynomial, slowly)"
    minimal, places = x.minimal_polynomial, isolating_places(x, 2)
    low = floor_of(x, mpz(10) ** places)[0]
    written = polynomial(minimal)
    text = str(written)
    if len(written.plain) > _LONGEST_PUNISHMENT and not layout.full:
        size = f"coefficients of up to {len(str(mpz(max(map(abs, minimal)))))} digits"
        text = f"a polynomial of degree {len(minimal) - 1} with {size} {_SHOWS_IT}"
    return f"the root in $[{decimal_text(low, places)}, {decimal_text(low + 1, places)}]$ of {text}"


def _office_facts(strategy: Strategy, layout: Layout) -> dict[str, str]:
    model = strategy.model
    limits, note = layout.first(strategy.bottlenecks, _MOST_BOTTLENECKS)
    lines = [*(_bottleneck(each, layout) for each in limits), note]
    facts = {"Bottleneck": "\n".join(filter(None, lines)) or "none"}
    if unauditable := [model.names[target] for target in model.unauditable()]:
        label = "Nobody may audit" if model.budget != 0 else "Cannot be audited"
        facts[label] = layout.names(unauditable)
    if strategy.unspent:
        facts["Unspent budget"] = decimal(strategy.unspent, layout.places)
    return facts


def _bottleneck(bottleneck: Bottleneck, layout: Layout) -> str:
    targets = layout.names(bottleneck.targets)
    if bottleneck.limit != "auditors":
        return f"the {bottleneck.limit}" + (f", used up by {targets}" if targets else "")
    if not bottleneck.auditors:
        return f"no auditor for {targets}"
    return f"{layout.names(bottleneck.auditors)}, who can do no more for {targets}"


def _probabilities(strategy: Strategy, layout: Layout) -> Table:
    attacked = attacked_targets(strategy.responses)
    most = None if layout.full else _ROWS_OF_A_LARGE_GAME
    chosen = highlighted_targets(strategy.probabilities, attacked, most)
    p = [strategy.probabilities[name] for name in chosen.shown]
    columns = {
        "target": [layout.name(name) for name in chosen.shown],
        "audit probability": [decimal(each, layout.places) for each in p],
    }
    fractions = [stored_rational(each) for each in p]
    if None not in fractions and any(each not in (0, 1) for each in fractions):
        texts = list(map(str, fractions))
        if layout.full or max(map(len, texts)) <= _LONGEST_P:
            columns["exactly"] = list(map(as_typed, texts))
    whose = "for the attacker" if len(strategy.responses) == 1 else "for the attackers"
    columns[whose] = _appeals(strategy, chosen.shown)
    return Table(
        "audits",
        "How often each target is audited.",
        "l" + "d" * (len(columns) - 2) + "l",
        list(columns),
        list(zip(*columns.values(), strict=True)),
        note=chosen.note,
        stressed=chosen.rows_of(attacked),
    )


def _appeals(strategy: Strategy, names: Sequence[str]) -> list[str]:
    model, (first, *others) = strategy.model, strategy.responses.values()
    if others:
        taken, tied, worse = "attacked", "as good as a choice of somebody", "worse for all"
    elif model.has_one_attack:
        taken, worse = "his choice", "worse"
        tied = f"as good as {'his choice' if first else 'abstaining'}"
    else:
        taken, tied, worse = "one of his choices", "as good as his worst choice", "worse"
        if len(first) < attackers_of(model)[0].attacks:
            tied = "as good as abstaining"
    words = {"attacked": taken, "tight": tied, "boundary": tied, "slack": worse}
    closed = set(names) if model.attackers else set()
    for attacker in model.attackers:
        closed -= set(names if attacker.targets is None else (e.name for e in attacker.targets))
    return ["not open" if name in closed else words[strategy.cases[name]] for name in names]


def _assignment(strategy: Strategy, layout: Layout) -> Iterator[Table]:
    duties, note = layout.first(
        [
            (auditor, target, share)
            for auditor, audits in strategy.assignment.items()
            for target, share in audits.items()
        ]
    )
    rows = [
        [layout.name(auditor), layout.name(target), decimal(share, layout.places)]
        for auditor, target, share in duties
        if share
    ]
    if rows:
        header = ["auditor", "audits", "with probability"]
        yield Table("assignment", "Who audits what.", "lld", header, rows, note=note)


def solution_sheet(strategy: Strategy) -> Sheet:
    """A row for each target, with what holds for all of them repeated."""
    constants: dict[str, Entry] = {
        "punishment": strategy.punishment,
        "defender_utility": strategy.defender_utility,
    }
    if strategy.restriction:  # so that the file cannot pass for the optimum
        constants["fixed"] = " and ".join(strategy.restriction)
    header = ["target", "probability", "for_the_attacker", *constants]
    repeated, cases = tuple(constants.values()), strategy.cases
    rows = ((n, p, _APPEAL[cases[n]], *repeated) for n, p in strategy.probabilities.items())
    sheet = Sheet(header, rows)
    if strategy.model.auditors:
        shares: dict[str, dict[str, Algebraic]] = {}
        for auditor, audits in strategy.assignment.items():
            for target, share in audits.items():
                shares.setdefault(target, {})[auditor] = share
        sheet = sheet.with_column("audited_by", map(shares.get, strategy.model.names))
    if len(strategy.responses) > 1:
        responses = strategy.responses.items()
        by = (tuple(who for who, own in responses if name in own) for name in strategy.model.names)
        sheet = sheet.with_column("attacked_by", by)
    return sheet


def solution_frame(strategy: Strategy, exact: bool) -> "pandas.DataFrame":
    pandas = required_pandas()
    names, numbers = strategy.model.names, list(strategy.probabilities.values())
    floats = {name: float(p) for name, p in unusual(strategy.probabilities).items()}
    index = pandas.Index(names, name="target")
    in_full = pandas.Series(numbers, index=index, dtype=object)
    columns = {
        "probability": in_full if exact else [floats.get(name, 0.0) for name in names],
        "exact": in_full,
        "case": list(strategy.cases.values()),
    }
    return pandas.DataFrame(columns, index=index)
