"""The statement of a game: its rules in words, its payoffs, and the auditors of an office."""

from collections.abc import Callable, Iterator, Sequence

from gmpy2 import mpq

from ...model.auditors import IndexedAuditor
from ...model.model import Model
from ...model.options import attackers_of, option_of
from ...model.parameters import Parameters
from ...output.blocks import Block, Heading, Table, mention
from ...output.layout import WHOLE, listed
from ...output.numerals import GIVEN, cost_formula
from ...results.strategy import Bottleneck
from ...tools.game import model_of
from ...tools.show import game_tables
from ...tools.solve.solution import Solution
from .parameters import parameter_sentences
from .wording import MOST_NAMED, PAYOFF_SYMBOLS, listed_names

_MOST_AUDITORS, _MOST_BOTTLENECKS = 5, 2
NOT_THE_WHOLE_GAME = "This table is not the whole game."  # which makes `load` refuse it
_RATES = {
    "fine_rate": ("m", "An attack that is audited costs the attacker a fine of {} times $x$"),
    "revenue": ("r", "The defender's share of each fine that is paid is {}"),
    "audit_cost": ("e", "Each audit costs her {}"),
}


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
    sentences = [f"The defender {_audit_words(model)}, and {punishment}."]
    if model.attackers or model.attacks != 1:
        sentences += _attacker_sentences(model)
    elif model.dummy_target:
        sentences.append("The attacker may abstain, which gives him $0$.")
    return " ".join([*sentences, *_rate_sentences(model)])


def _attacker_sentences(model: Model) -> Iterator[str]:
    attackers = attackers_of(model)
    for each in attackers:
        count = "one target" if each.attacks == 1 else f"{each.attacks} targets"
        attacks = f"attacks {'at most ' * each.may_abstain}{count}"
        if model.attackers:
            yield f"Attacker {mention(each.name)} has weight {given(each.weight)} and {attacks}."
        else:
            yield f"The attacker {attacks}."
    weighted = ", each times its attacker's weight" if model.attackers else ""
    yield f"The defender gets the sum of her payoffs from all attacks{weighted}."


def _rate_sentences(model: Model) -> Iterator[str]:
    for key, (letter, meaning) in _RATES.items():
        rates = set(model.rates(key))
        if len(rates) == 1:
            yield f"{meaning.format(given(min(rates)))}."
        elif rates:
            yield f"{meaning.format(f'${letter}$')}, with ${letter}$ as in the table."


def payoff_table(
    model: Model, targets: Sequence[int], written: Callable[[mpq], str], with_deltas: bool
) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The header, and each row with its target. Attackers who differ have rows of their own."""
    usual = {target: option_of(model, target) for target in targets}
    groups = {"": usual}
    if model.attackers:
        own = {
            mention(each.name): {t: each.options[t] for t in targets if t in each.options}
            for each in attackers_of(model)
        }
        groups = groups if all(options == usual for options in own.values()) else own
    further: dict[str, Callable[[int], mpq]] = (
        {} if model.budget is None else {"effort": model.effort}
    )
    for key, (letter, _) in _RATES.items():
        if len(set(model.rates(key))) > 1:
            further[f"${letter}$"] = model.rates(key).__getitem__
    rows = []
    for attacker, options in groups.items():
        for target, option in options.items():
            values = [*option.payoffs, *[option.delta_D, option.delta] * with_deltas]
            values += [column(target) for column in further.values()]
            names = [attacker] * bool(attacker) + [mention(model.names[target])]
            rows.append((target, [*names, *map(written, values)]))
    header = ["attacker"] * ("" not in groups) + ["target", *PAYOFF_SYMBOLS]
    return [*header, *[r"$\Delta_D$", r"$\Delta$"] * with_deltas, *further], rows


def alignment_of(header: Sequence[str]) -> str:
    return "".join("l" if title in ("attacker", "target", "by") else "r" for title in header)


def open_targets_sentence(model: Model) -> str:
    """A sentence for the table's caption if some target is closed to some attacker, or ""."""
    attackers = attackers_of(model) if model.attackers else []
    is_closed = any(len(each.options) < len(model.names) for each in attackers)
    return " A target is open to an attacker only if he has a row for it." if is_closed else ""


def setting_comments(model: Model) -> list[str]:
    """LaTeX comments with the settings, so that `load` reads the table back as the same game."""
    if model.auditors or model.is_general:
        return [NOT_THE_WHOLE_GAME]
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


def game_blocks(model: Model, parameters: Parameters) -> Iterator[Block]:
    yield Heading("The game")
    who = "Each" if len(model.attackers) > 1 else "The"
    ties = f"{who} attacker breaks ties in her favor."
    yield " ".join([rule_sentences(model), *auditor_sentences(model), ties])
    # Two more columns of long numbers would not fit a column of a paper.
    is_long = any(GIVEN.cuts_off(number) for payoffs in model.payoffs for number in payoffs)
    with_deltas = not (model.is_general or is_long)
    header, rows = payoff_table(model, range(len(model.names)), given, with_deltas)
    caption = (
        "The payoffs of the defender ($D$) and the attacker ($A$) if the attacked target is "
        "audited ($a$) or unaudited ($u$)."
    )
    caption += open_targets_sentence(model)
    cells = [row for _, row in rows]
    yield Table("payoffs", caption, alignment_of(header), header, cells, setting_comments(model))
    if len(model.auditors) > _MOST_AUDITORS:
        yield from (table for table in game_tables(model, WHOLE) if table.label == "auditors")
    if not model.is_general:
        yield (
            r"An audit adds $\Delta_D = U^a_D - U^u_D$ to her payoff, and takes "
            r"$\Delta = U^u_A - U^a_A$ and the punishment $x$ from his."
        )
    elif not model.fine_rates:
        yield "An attack that is audited also costs the attacker the punishment $x$."
    if parameters.formulas:
        yield parameter_sentences(model, parameters)


def auditor_sentences(model: Model) -> list[str]:
    """A sentence on each auditor's schedules, or no sentences if there are many auditors."""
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
