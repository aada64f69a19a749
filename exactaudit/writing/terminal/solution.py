"""A solution on one screen."""

from gmpy2 import mpz
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ...algebra.display import polynomial_terms, surd
from ...algebra.number import (
    Algebraic,
    floor_of,
    has_low_degree,
    isolating_places,
    plain_value,
    rational_value,
)
from ...analysis.kinds import place_of_optimum
from ...errors import visible
from ...model.game import model_of
from ...model.rationals import decimal_text
from ...results.by_name import unusual
from ...results.checking import checked_game
from ...results.document import MAX_AUDITED_FOR_POLYNOMIAL
from ...results.solution import Solution
from .overview import game_overview

MOST_ROWS, LONGEST = 10, 150
_PLACES = {
    "no-punishment": "punishing does not pay",
    "full-punishment": "at its maximum",
    "stationary": "a stationary point",
    "breakpoint": "a breakpoint",
    "deterrence": "it deters every attack",
}


def _closed_form(value: Algebraic, longest: int) -> str | None:
    exact = rational_value(value)
    quadratic = exact is None and has_low_degree(value) and len(value.minimal_polynomial) == 3
    form = surd(value).text() if quadratic else None if exact is None else str(exact)
    return form if form and len(form) <= longest else None


def exact_punishment(solution: Solution, whole: bool = False, polynomial: bool = False) -> str:
    x = solution.punishment
    if form := _closed_form(x, 10**9 if whole else LONGEST):
        return form
    if (exact := rational_value(x)) is not None:
        return f"a fraction of {len(str(exact))} characters (--full shows it)"
    if not polynomial and len(unusual(solution.probabilities)) > MAX_AUDITED_FOR_POLYNOMIAL:
        return "an irrational number (--minimal-polynomial finds its polynomial, slowly)"
    minimal, places = x.minimal_polynomial, isolating_places(x, 2)
    low = floor_of(x, mpz(10) ** places)[0]
    text = " ".join(polynomial_terms(minimal))
    if len(text) > LONGEST and not whole:
        size = f"{len(str(mpz(max(map(abs, minimal)))))}-digit coefficients"
        text = f"a polynomial of degree {len(minimal) - 1} with {size} (--full shows it)"
    return f"the root in [{decimal_text(low, places)}, {decimal_text(low + 1, places)}] of {text}"


def _with_form(value: Algebraic, digits: int, whole: bool) -> str:
    form = _closed_form(value, 10**9 if whole else 45)
    return value.decimal(digits) + (f"  = {form}" if form else "")


def _probabilities(solution: Solution, digits: int, whole: bool) -> tuple[Table, str]:
    names, chances = solution.game.names, solution.probabilities
    listed, note = list(names), ""
    if len(names) > MOST_ROWS and not whole:
        audited = unusual(chances)
        largest = sorted(audited, key=lambda name: -float(audited[name]))  # only an order to show
        first = [] if solution.attacked is None else [solution.attacked]
        listed = list(dict.fromkeys(first + largest))[:MOST_ROWS]
        rest = len(audited.keys() - set(listed))
        unaudited = len(names) - len(listed) - rest
        note = f"and {rest} more audited, {unaudited} unaudited (--full shows all)"
    table = Table(box=None, pad_edge=False, header_style="bold")
    fractions = {name: plain_value(chances[name]) for name in listed}
    exact = any(fractions.values()) and all(
        p is not None and (whole or len(str(p)) <= 24) for p in fractions.values()
    )
    for heading in ("target", "audit probability", *["exactly"] * exact, "Lemma 2"):
        table.add_column(heading, overflow="fold")
    for name in listed:
        label = visible(name) if whole or len(name) <= 32 else visible(name[:29]) + "..."
        cells = [
            label,
            chances[name].decimal(digits),
            *[str(fractions[name])] * exact,
            solution.cases[name],
        ]
        table.add_row(*map(Text, cells), style="bold" if name == solution.attacked else None)
    return table, note


def solution_screen(solution: Solution, digits: int, whole: bool, polynomial: bool) -> str:
    x = f"{solution.punishment.decimal(digits)}  ({_PLACES[place_of_optimum(solution)]})"
    facts = Table.grid(padding=(0, 2))
    facts.add_column(style="bold", no_wrap=True)
    facts.add_column(overflow="fold")
    attacked = "none: the attacker abstains" if solution.attacked is None else solution.attacked
    rows = {
        "Game": game_overview(checked_game(model_of(solution.game))),
        "Punishment": f"{x}\n= {exact_punishment(solution, whole, polynomial)}",
        "Defender's utility": _with_form(solution.defender_utility, digits, whole),
        "Attacker's utility": _with_form(solution.attacker_utility, digits, whole),
        "Attacked target": visible(attacked),
    }
    if solution.idle:
        rows["Idle resources"] = solution.idle.decimal(digits)
    for label, value in rows.items():
        facts.add_row(label, Text(value))
    table, note = _probabilities(solution, digits, whole)
    hypotheses = ", ".join(
        f"{name} {'holds' if met else 'fails'}" for name, met in solution.hypotheses.items()
    )
    steps = len(solution._certificate["steps"])
    checked = (
        f"feasibility, the attacker's best response, Lemmas 1 and 2 (their hypotheses: "
        f"{hypotheses}), and global optimality by a {steps}-step certificate."
    )
    console = Console(highlight=False)
    if not console.is_terminal and (whole or digits > 30):  # a file should get each number unbroken
        console.width = 10**9
    with console.capture() as screen:
        for part in (facts, "", table, *[Text(note)] * bool(note), ""):
            console.print(part)
        console.print(Text.assemble(("Checked exactly: ", "bold green"), checked))
    return "".join(line.rstrip() + "\n" for line in screen.get().splitlines())
