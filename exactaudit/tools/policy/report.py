"""The report and the sheet of a policy. What is to be played is written whole, never rounded."""

from fractions import Fraction

from gmpy2 import mpq, mpz

from ...algebra.number import Algebraic
from ...model.rationals import decimal_text
from ...model.responses import attacked_targets
from ...output.blocks import Block, Facts, Table, code, mention
from ...output.layout import MOST_ROWS, Layout, counted
from ...output.numerals import LONGEST_ON_A_SCREEN, closed_form_after, sized
from ...output.rationals import abridged, as_typed
from ...output.responses import response_words
from ...output.sheets import Sheet, Written
from ..game import model_of
from ..highlights import highlighted_targets
from ..show import game_line
from .statements import Entry, PolicyStatements

_FIGURES = 12


def policy_report(policy: PolicyStatements, layout: Layout) -> list[Block]:
    checked = "Checked exactly: feasibility, the lottery, the guarantee and the loss."
    return [
        Facts(_facts(policy, layout)),
        _probabilities(policy, layout),
        _lottery(policy, layout),
        "\n".join([checked, *_remarks(policy), *caveats(policy)]),
    ]


def _facts(policy: PolicyStatements, layout: Layout) -> dict[str, str]:
    def exactly(value: Algebraic, figures: int) -> str:
        longest = None if layout.full else LONGEST_ON_A_SCREEN
        return closed_form_after(sized(value, layout, figures), value, longest)

    fixed = bool(policy.optimum.restriction)
    punishment = _as_written(policy.punishment, policy)
    figures = _FIGURES + max(policy.digits - 6, 0)
    optimum = "the best at this punishment" if fixed else "the optimum"
    against = f"against {optimum}, {sized(policy.optimum.defender_utility, layout, figures)}"
    return {
        "Game": game_line(model_of(policy.game)),
        "Punishment": f"{punishment}  (fixed)" if fixed else punishment,
        "Guaranteed utility": exactly(Algebraic(policy.guaranteed), figures),
        **_attack(policy, layout),
        "Loss": f"{exactly(policy.loss, _FIGURES)}\n{against}",
    }


def _attack(policy: PolicyStatements, layout: Layout) -> dict[str, str]:
    label, kind, attack = "Attacks", "response", response_words(policy.responses, layout)
    if model_of(policy.game).has_one_attack:
        label, kind, attack = "Attacked target", "option", "none: the attacker abstains"
        if policy.attacked is not None:
            attack = layout.name(policy.attacked)
    if policy.margin:
        whose = "his" if len(policy.responses) == 1 else "each one's"
        attack += f" (at worst, within {_margin(policy.margin)} of {whose} best)"
    margin = f"not needed, as no {kind} is worse for the defender"
    if policy.attacker_margin is not None:
        margin = f"{_margin(policy.attacker_margin)} over any {kind} that is worse for the defender"
    return {label: attack, "Attacker's margin": margin}


def _margin(value: Fraction) -> str:
    return abridged(mpq(value), decimal_first=True)


def written(value: mpq, digits: int) -> str:
    """As a decimal with these places if it is one, and otherwise as a fraction."""
    scaled = value * mpz(10) ** digits
    return decimal_text(scaled.numerator, digits) if scaled.denominator == 1 else str(value)


def _as_written(value: Fraction, policy: PolicyStatements) -> str:
    return as_typed(written(mpq(value), policy.digits))


def _probabilities(policy: PolicyStatements, layout: Layout) -> Table:
    p, attacked = policy.probabilities, attacked_targets(policy.responses)
    chosen = highlighted_targets(p, attacked, None if layout.full else MOST_ROWS)
    return Table(
        "audits",
        "How often each target is audited.",
        "ld",
        ["target", "audit probability"],
        [[layout.name(name), _as_written(p[name], policy)] for name in chosen.shown],
        note=chosen.note,
        stressed=chosen.rows_of(attacked),
    )


def _lottery(policy: PolicyStatements, layout: Layout) -> Block:
    entries = policy.lottery
    if len(entries) > MOST_ROWS and not layout.full:
        size = counted(len(entries), "assignment")
        return f"The lottery has {size} ({code('--full')} shows them)."
    rows = [
        [_as_written(each.probability, policy), _audits(each, policy, layout)] for each in entries
    ]
    caption = "How often each assignment is played."
    return Table("lottery", caption, "dl", ["lottery", "audits of a round"], rows)


def _audits(entry: Entry, policy: PolicyStatements, layout: Layout) -> str:
    duties = []
    for auditor, targets in entry.audits.items():
        who = "" if policy.game.auditors is None else f"{layout.name(auditor)}: "
        duties.append(who + ", ".join(map(layout.name, targets)))
    shown, note = layout.first(duties, layout.most_listed or 0)
    return "; ".join(filter(None, [*shown, note])) or "(none)"


def _remarks(policy: PolicyStatements) -> list[str]:
    remarks = []
    if policy.complete:
        places = counted(policy.digits, "decimal place")
        more = "more at this punishment" if policy.optimum.restriction else "more"
        remarks.append(f"The search was complete: no strategy with {places} guarantees {more}.")
    if policy.margin and policy.loss:
        remarks.append(
            "Part of the loss may come from guarding against an attacker who settles for up to "
            f"{_margin(policy.margin)} less than his best. More decimal places would not win that "
            f"part back, but a smaller {code('--margin')} may."
        )
    elif policy.loss and model_of(policy.game).is_general:
        remarks.append("Whether more places bring the loss near 0 is not decided for such a game.")
    return remarks


def caveats(policy: PolicyStatements) -> list[str]:
    """What a user must hear even if the policy goes to a file."""
    found = []
    if not policy.complete:
        found.append(
            "The search was too large to finish, so this policy may not be the best with "
            f"{counted(policy.digits, 'decimal place')}. Its guarantee and its loss hold."
        )
    if policy.obstacle is not None:
        why = mention(policy.obstacle)
        best = "The best at this punishment" if policy.optimum.restriction else "The optimum"
        found.append(f"{best} cannot be approached at any precision. {why}")
    return found


def policy_sheet(policy: PolicyStatements) -> Sheet:
    """A row for each target, with what holds for all of them repeated."""

    def played(value: Fraction) -> Written:
        return Written(Algebraic(value), written(mpq(value), policy.digits))

    repeated = played(policy.punishment), Algebraic(policy.guaranteed), policy.loss
    rows = ((name, played(p), *repeated) for name, p in policy.probabilities.items())
    return Sheet(["target", "probability", "punishment", "guaranteed", "loss"], rows)
