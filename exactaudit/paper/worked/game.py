"""The statement of a game: its rules in words, its payoffs, and the auditors of an office."""

from collections.abc import Iterator

from gmpy2 import mpq

from ...model.auditors import IndexedAuditor
from ...model.game import model_of
from ...model.model import Model
from ...output.blocks import Block, Heading, Table, mention
from ...output.layout import listed
from ...output.numerals import GIVEN, cost_formula
from ...results.solution import Solution
from ...results.strategy import Bottleneck
from .wording import MOST_NAMED, listed_names

PAYOFF_SYMBOLS = ("$U^a_D$", "$U^u_D$", "$U^a_A$", "$U^u_A$")


def given(value: mpq) -> str:
    """A number of the game, as a formula."""
    return f"${GIVEN.rational(value, flat=True)}$"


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
        cost = cost_formula(model.cost, GIVEN).latex
        punishment = rf"sets a punishment $x \in [0, {limit}]$ at a cost of ${cost}$"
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


_MOST_AUDITORS, _MOST_BOTTLENECKS = 5, 2


def auditor_sentences(model: Model) -> list[str]:
    """None for a large office."""
    if len(model.auditors) > _MOST_AUDITORS:
        return []
    return [_choices(model, auditor) for auditor in model.auditors]


def _choices(model: Model, auditor: IndexedAuditor) -> str:
    name = mention(auditor.name)
    who = f"Auditor {name}" if auditor.copies == 1 else f"Each of {auditor.copies} in {name}"
    schedules = [[mention(model.names[t]) for t in each] for each in auditor.schedules if each]
    choices = [
        each[0] if len(each) == 1 else f"({listed(each, most=MOST_NAMED)})" for each in schedules
    ]
    return f"{who} may audit {listed(choices or ['nothing'], 'or', MOST_NAMED)}."


def auditors_by_target(solution: Solution, targets: list[str]) -> list[str]:
    """For each of these targets, the cell that names who audits it."""
    assignment = solution.assignment.items()
    names = ([auditor for auditor, shares in assignment if shares.get(t)] for t in targets)
    return [listed_names(each) if each else "" for each in names]


def limit_sentences(solution: Solution) -> list[str]:
    model = model_of(solution.game)
    limits = [each for each in solution.bottlenecks if each.limit != "auditors" or each.auditors]
    sentences = [_bottleneck_sentence(each) for each in limits[:_MOST_BOTTLENECKS]]
    if len(limits) > _MOST_BOTTLENECKS:
        sentences.append("Further limits are used up too.")
    if unauditable := [model.names[target] for target in model.unauditable()]:
        sentences.append(f"Nobody can audit {listed_names(unauditable, 'or')}.")
    return sentences


def _bottleneck_sentence(bottleneck: Bottleneck) -> str:
    targets = listed_names(bottleneck.targets) if bottleneck.targets else None
    if bottleneck.limit == "auditors":
        who = "Auditor" if len(bottleneck.auditors) == 1 else "Auditors"
        return f"{who} {listed_names(bottleneck.auditors)} can do no more for {targets}."
    limit = "budget is" if bottleneck.limit == "budget" else "resources are"
    return f"The {limit} used up by {targets}." if targets else f"The {limit} used up."
