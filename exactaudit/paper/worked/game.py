"""The statement of a game: its rules in words, and its payoffs."""

from collections.abc import Iterator

from gmpy2 import mpq

from ...model.model import Model
from ...output.blocks import Block, Heading, Table, mention
from ...output.numerals import GIVEN

PAYOFF_SYMBOLS = ("$U^a_D$", "$U^u_D$", "$U^a_A$", "$U^u_A$")


def given(value: mpq) -> str:
    """A number of the game, as a formula."""
    return f"${GIVEN.rational(value, flat=True)}$"


def cost_formula(model: Model) -> str:
    text = ""
    for power, c in enumerate(model.cost, 1):
        if c:
            size = "" if abs(c) == 1 else GIVEN.rational(abs(c)) + " "
            sign = (" - " if c < 0 else " + ") if text else ("-" if c < 0 else "")
            text += f"{sign}{size}{'x' if power == 1 else f'x^{{{power}}}'}"
    return text or "0"


def _audit_words(model: Model) -> str:
    n = len(model.names)
    targets = "one target" if n == 1 else f"{n} targets"
    if model.auditors:
        count = sum(auditor.copies for auditor in model.auditors)
        words = f"has {'one auditor' if count == 1 else f'{count} auditors'} for {targets}"
    elif model.resources is not None and model.resources < n:
        words = f"audits at most {'one' if model.resources == 1 else model.resources} of {targets}"
    else:
        words = f"has {targets} to audit"
    if model.budget is not None:
        words += f", with an expected effort of at most {given(model.budget)}"
    return words


def rule_sentences(model: Model) -> str:
    if model.max_punishment:
        limit = GIVEN.rational(model.max_punishment, flat=True)
        punishment = rf"sets a punishment $x \in [0, {limit}]$ at a cost of ${cost_formula(model)}$"
    else:
        punishment = "may not punish"
    abstention = " The attacker may abstain, which gives him $0$." if model.dummy_target else ""
    return f"The defender {_audit_words(model)}, and {punishment}.{abstention}"


def setting_comments(model: Model) -> list[str]:
    """With these beside the payoffs, `load` reads the LaTeX as the very game."""
    if model.auditors:
        return []
    cost = str(model.cost[0]) if len(model.cost) == 1 else f"[{', '.join(map(str, model.cost))}]"
    comments = [f"cost = {cost}"]
    if model.resources is not None and (model.resources != 1 or model.budget is not None):
        comments.append(f"resources = {model.resources}")
    if model.max_punishment != 1:
        comments.append(f"max_punishment = {model.max_punishment}")
    if model.dummy_target:
        comments.append("dummy_target = true")
    if model.budget is not None:
        comments.append(f"budget = {model.budget}")
    return comments


def game_blocks(model: Model) -> Iterator[Block]:
    yield Heading("The game")
    yield f"{rule_sentences(model)} The attacker breaks ties in her favor."
    rows = [
        [mention(name), *map(given, (*payoffs, payoffs.delta_D, payoffs.delta))]
        for name, payoffs in zip(model.names, model.payoffs, strict=True)
    ]
    caption = (
        "The payoffs of the defender ($D$) and the attacker ($A$) if the attacked target is "
        "audited ($a$) or unaudited ($u$)."
    )
    header = ["target", *PAYOFF_SYMBOLS, r"$\Delta_D$", r"$\Delta$"]
    yield Table("payoffs", caption, "lrrrrrr", header, rows, setting_comments(model))
    yield (
        r"An audit adds $\Delta_D = U^a_D - U^u_D$ to her payoff, and takes "
        r"$\Delta = U^u_A - U^a_A$ and the punishment $x$ from his."
    )
