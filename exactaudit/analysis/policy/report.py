"""A policy on one screen."""

from fractions import Fraction

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...errors import visible
from ...model.game import model_of
from ...output.numbers import closed_form
from ...output.screen import Checked, Part, facts, rendered, short_name, table
from ...results.by_name import unusual
from ...results.checking import checked_game
from ..overview import counted, game_overview
from .document import written
from .playable import Entry, Policy

MOST_ROWS = 12
MOST_AUDITS = 6  # of one entry of the lottery
SIGNIFICANT = 12


def policy_screen(policy: Policy, whole: bool) -> str:
    """Unless the `whole` is asked for, long tables are cut short."""
    parts: list[Part] = [facts(_facts(policy)), ""]
    parts += [*_probabilities(policy, whole), "", *_lottery(policy, whole), ""]
    checked = "feasibility, the lottery, the guarantee and the loss."
    parts += [Checked(checked), *_remarks(policy)]
    return rendered(parts, unbroken=whole or policy.digits > 30)


def _facts(policy: Policy) -> dict[str, str]:
    fixed = bool(policy.optimum.restriction)
    punishment = _as_written(policy.punishment, policy)
    attacked = "none: the attacker abstains" if policy.attacked is None else policy.attacked
    if policy.margin:
        attacked += f" (at worst, within {_number(policy.margin)} of his best)"
    margin = "not needed, as no option is worse for the defender"
    if policy.attacker_margin is not None:
        margin = f"{_number(policy.attacker_margin)} over any option that is worse for the defender"
    optimum = "the best at this punishment" if fixed else "the optimum"
    significant = SIGNIFICANT + max(policy.digits - 6, 0)
    against = f"against {optimum}, {policy.optimum.defender_utility:.{significant}g}"
    return {
        "Game": game_overview(checked_game(model_of(policy.game))),
        "Punishment": f"{punishment}  (fixed)" if fixed else punishment,
        "Guaranteed utility": _exactly(Algebraic(policy.guaranteed), significant),
        "Attacked target": visible(attacked),
        "Attacker's margin": margin,
        "Loss": f"{_exactly(policy.loss, SIGNIFICANT)}\n{against}",
    }


def _number(value: Fraction) -> str:
    return f"{Algebraic(value):.{SIGNIFICANT}g}"


def _exactly(value: Algebraic, significant: int) -> str:
    text, form = f"{value:.{significant}g}", closed_form(value)
    return text if form in (None, text) else f"{text}  = {form}"


def _as_written(value: Fraction, policy: Policy) -> str:
    return written(mpq(value), policy.digits)


def _probabilities(policy: Policy, whole: bool) -> list[Part]:
    p, names = policy.probabilities, list(policy.game.names)
    notes: list[Part] = []
    if len(names) > MOST_ROWS and not whole:
        audited = unusual(p)
        first = [] if policy.attacked is None else [policy.attacked]
        largest = sorted(audited, key=lambda name: -audited[name])
        names = list(dict.fromkeys(first + largest))[:MOST_ROWS]
        more = len(audited.keys() - names)
        left_out = {"more audited": more, "unaudited": len(p) - len(names) - more}
        listed = " and ".join(f"{count} {kind}" for kind, count in left_out.items() if count)
        notes.append(f"and {listed} (--full shows all)")
    rows = [[_name(name, whole), _as_written(p[name], policy)] for name in names]
    attacked = None if policy.attacked is None else names.index(policy.attacked)
    return [table(["target", "audit probability"], rows, bold=attacked), *notes]


def _lottery(policy: Policy, whole: bool) -> list[Part]:
    entries = list(policy.lottery)
    if len(entries) > MOST_ROWS and not whole:
        size = counted(len(entries), "assignment")
        return [f"The lottery has {size} (--full shows them)."]
    rows = [
        [_as_written(each.probability, policy), _audits(each, policy, whole)] for each in entries
    ]
    return [table(["lottery", "audits of a round"], rows)]


def _audits(entry: Entry, policy: Policy, whole: bool) -> str:
    own = {
        auditor: ", ".join(_name(target, whole) for target in targets)
        for auditor, targets in entry.audits.items()
    }
    listed = list(own.values())
    if policy.game.auditors is not None:
        listed = [f"{_name(auditor, whole)}: {targets}" for auditor, targets in own.items()]
    if len(listed) > MOST_AUDITS and not whole:
        listed[MOST_AUDITS:] = [f"and {counted(len(listed) - MOST_AUDITS, 'more auditor')}"]
    return "; ".join(listed) or "(none)"


def _name(name: str, whole: bool) -> str:
    return visible(name) if whole else short_name(name)


def _remarks(policy: Policy) -> list[str]:
    remarks = []
    if policy.complete:
        places = counted(policy.digits, "decimal place")
        more = "more at this punishment" if policy.optimum.restriction else "more"
        remarks.append(f"The search was complete: no strategy with {places} guarantees {more}.")
    if policy.margin and policy.loss:
        remarks.append("The loss includes any price of the margin, which no precision removes.")
    return remarks + caveats(policy)


def caveats(policy: Policy) -> list[str]:
    """What a user must hear even if the policy goes to a file."""
    found = []
    if not policy.complete:
        found.append(
            "The search was too large to finish, so this policy may not be the best with "
            f"{counted(policy.digits, 'decimal place')}. Its guarantee and its loss hold."
        )
    if policy.obstacle is not None:
        why = visible(policy.obstacle)
        found.append(f"The optimum cannot be approached at any precision. {why}")
    return found
