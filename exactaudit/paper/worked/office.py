"""The auditors of an office, and the limits that its optimum uses up."""

from ...model.auditors import IndexedAuditor
from ...model.game import model_of
from ...model.model import Model
from ...output.blocks import mention
from ...results.solution import Solution
from ...results.strategy import Bottleneck
from .wording import listed, listed_names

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
    choices = [each[0] if len(each) == 1 else f"({listed(each)})" for each in schedules]
    return f"{who} may audit {listed(choices or ['nothing'], 'or')}."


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
