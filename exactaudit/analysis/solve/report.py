"""What a solution says about an office: who audits what, and which limits are used up.

A solution on one screen, in words that need no knowledge of the paper.
"""

from collections.abc import Sequence

from gmpy2 import mpz

from ...algebra.display import polynomial_terms
from ...algebra.number import floor_of, isolating_places, plain_value, rational_value
from ...errors import visible
from ...model.game import model_of
from ...model.rationals import decimal_text
from ...output.numbers import UNLIMITED, closed_form, decimal, with_closed_form
from ...output.screen import Checked, Part, facts, rendered, short_name, table
from ...results.by_name import unusual
from ...results.checking import checked_game
from ...results.document import MAX_AUDITED_FOR_POLYNOMIAL
from ...results.solution import Solution
from ...results.strategy import Bottleneck
from ..overview import counted, game_settings, short_fingerprint
from .highlights import APPEAL, highlighted_targets
from .kinds import place_of_optimum
from .worth import worth_of_punishment

_MOST_BOTTLENECKS, _MOST_DUTIES, _MOST_NAMES = 3, 12, 6


def _listed(names: Sequence[str], whole: bool) -> str:
    shown = names if whole or len(names) <= _MOST_NAMES else names[: _MOST_NAMES - 1]
    words = [short_name(name, whole) for name in shown]
    if len(shown) < len(names):
        words.append(f"{len(names) - len(shown):,} more")
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def office_facts(solution: Solution, digits: int, whole: bool) -> dict[str, str]:
    model = model_of(solution.game)
    limits = solution.bottlenecks
    lines = [_bottleneck(each, whole) for each in limits[: None if whole else _MOST_BOTTLENECKS]]
    if len(lines) < len(limits):
        lines.append(f"and {len(limits) - len(lines):,} more")
    facts = {"Bottleneck": "\n".join(lines) or "none"}
    if unauditable := [model.names[target] for target in model.unauditable()]:
        facts["Nobody may audit" if model.budget != 0 else "Cannot be audited"] = _listed(
            unauditable, whole
        )
    if solution.unspent:
        facts["Unspent budget"] = decimal(solution.unspent, digits)
    return facts


def _bottleneck(bottleneck: Bottleneck, whole: bool) -> str:
    targets = _listed(bottleneck.targets, whole)
    if bottleneck.limit != "auditors":
        return f"the {bottleneck.limit}" + (f", used up by {targets}" if targets else "")
    if not bottleneck.auditors:
        return f"no auditor for {targets}"
    return f"{_listed(bottleneck.auditors, whole)}, who can do no more for {targets}"


def assignment_parts(solution: Solution, digits: int, whole: bool) -> list[Part]:
    duties = [
        (auditor, target, share)
        for auditor, audits in solution.assignment.items()
        for target, share in audits.items()
    ]
    shown = [duty for duty in duties[: None if whole else _MOST_DUTIES] if duty[2]]
    if not shown:
        return []
    rows = (
        (short_name(auditor, whole), short_name(target, whole), decimal(share, digits))
        for auditor, target, share in shown
    )
    parts: list[Part] = [table(("auditor", "audits", "with probability"), rows)]
    if not whole and len(duties) > _MOST_DUTIES:
        parts.append(f"and {counted(len(duties) - _MOST_DUTIES, 'more row')} (--full shows all)")
    return [*parts, ""]


_ROWS_OF_A_LARGE_GAME, _LONGEST_PUNISHMENT, _LONGEST_UTILITY, _LONGEST_P = 6, 150, 45, 24
_PLACES = {
    "no-punishment": "punishing gains nothing",
    "full-punishment": "the largest allowed",
    "stationary": "where the defender's utility levels off",
    "breakpoint": "where the pattern of audits changes",
    "deterrence": "it deters every attack",
}


def exact_punishment(solution: Solution, whole: bool = False, polynomial: bool = False) -> str:
    x = solution.punishment
    if form := closed_form(x, UNLIMITED if whole else _LONGEST_PUNISHMENT):
        return form
    if (exact := rational_value(x)) is not None:
        return f"a fraction of {len(str(exact))} characters (--full shows it)"
    if not polynomial and len(unusual(solution.probabilities)) > MAX_AUDITED_FOR_POLYNOMIAL:
        return "an irrational number (--minimal-polynomial finds its polynomial, slowly)"
    minimal, places = x.minimal_polynomial, isolating_places(x, 2)
    low = floor_of(x, mpz(10) ** places)[0]
    text = " ".join(polynomial_terms(minimal))
    if len(text) > _LONGEST_PUNISHMENT and not whole:
        size = f"{len(str(mpz(max(map(abs, minimal)))))}-digit coefficients"
        text = f"a polynomial of degree {len(minimal) - 1} with {size} (--full shows it)"
    return f"the root in [{decimal_text(low, places)}, {decimal_text(low + 1, places)}] of {text}"


def _place(solution: Solution) -> str | None:
    x, game = solution.punishment, solution.game
    if "punishment" in solution.restriction:
        return "fixed beforehand"
    if not game.max_punishment:
        return "none is allowed"
    is_inside = 0 < x < game.max_punishment and solution.attacked is not None
    return None if is_inside and model_of(game).is_office else _PLACES[place_of_optimum(solution)]


def _punishment(solution: Solution, digits: int, whole: bool, polynomial: bool) -> str:
    text, exact = (
        decimal(solution.punishment, digits),
        exact_punishment(solution, whole, polynomial),
    )
    place = _place(solution)
    return text + (f"  ({place})" if place else "") + ("" if exact == text else f"\n= {exact}")


def _facts(solution: Solution, digits: int, whole: bool, polynomial: bool) -> dict[str, str]:
    model, longest = model_of(solution.game), UNLIMITED if whole else _LONGEST_UTILITY
    attacked = "none: the attacker abstains" if solution.attacked is None else solution.attacked
    if "attacked" in solution.restriction:
        attacked += "  (fixed beforehand)"
    game = checked_game(model)
    found = {
        "Game": game_settings(game),
        "Fingerprint": f"{short_fingerprint(game)}  (a hash of the game's numbers)",
        "Punishment x": _punishment(solution, digits, whole, polynomial),
        "Defender's utility": with_closed_form(solution.defender_utility, digits, longest),
        "Attacker's utility": with_closed_form(solution.attacker_utility, digits, longest),
        "Attacked target": visible(attacked),
    }
    if solution.punishment and (worth := worth_of_punishment(solution)) is not None:
        found["Worth of punishment"] = f"{decimal(worth, digits)}  (the defender's gain over x = 0)"
    if model.is_office:
        found |= office_facts(solution, digits, whole)
    if solution.idle:
        found["Idle auditors" if model.auditors else "Idle audits"] = decimal(solution.idle, digits)
    return found


def _probability_parts(solution: Solution, digits: int, whole: bool) -> list[Part]:
    shown, more_audited, unaudited = highlighted_targets(
        solution, UNLIMITED if whole else _ROWS_OF_A_LARGE_GAME
    )
    p = [solution.probabilities[name] for name in shown]
    columns = {
        "target": [short_name(name, whole) for name in shown],
        "audit probability": [decimal(each, digits) for each in p],
    }
    fractions = [plain_value(each) for each in p]
    if None not in fractions and any(each not in (0, 1) for each in fractions):
        texts = list(map(str, fractions))
        if whole or max(map(len, texts)) <= _LONGEST_P:
            columns["exactly"] = texts
    columns["for the attacker"] = [APPEAL[solution.cases[name]] for name in shown]
    bold = None if solution.attacked is None else shown.index(solution.attacked)
    parts: list[Part] = [table(list(columns), zip(*columns.values(), strict=True), bold)]
    counts = {"more audited": more_audited, "unaudited": unaudited}
    if rest := ", ".join(f"{count:,} {kind}" for kind, count in counts.items() if count):
        parts.append(f"and {rest} (--full shows all)")
    return [*parts, ""]


def _what_was_checked(solution: Solution) -> Checked:
    restriction = solution.restriction
    conditions = ["with this punishment"] if "punishment" in restriction else []
    if "attacked" in restriction:
        conditions.append("that leads him to this choice")
    claim = (
        "before rounding, the audits are feasible, the attacker's choice is his best response, "
        f"and {' '.join(['no strategy', *conditions])} gives the defender more."
    )
    if restriction:
        claim += " This need not be the optimum of the game."
    return Checked(claim)


def solution_screen(solution: Solution, digits: int, whole: bool, polynomial: bool) -> str:
    parts: list[Part] = [
        facts(_facts(solution, digits, whole, polynomial)),
        "",
        *_probability_parts(solution, digits, whole),
        *assignment_parts(solution, digits, whole),
        _what_was_checked(solution),
    ]
    return rendered(parts, unbroken=whole or digits > 30)
