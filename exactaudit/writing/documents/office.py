"""The auditors of an office, what each does at the optimum, and the limits that are used up."""

from collections.abc import Iterator

from ...model.auditors import IndexedAuditor
from ...model.game import model_of
from ...results.solution import Solution
from ...results.strategy import Bottleneck
from ..typeset.blocks import Block, Table, mention
from ..typeset.numerals import cell
from .wording import listed, listed_names

_MOST_AUDITORS, _MOST_BOTTLENECKS = 6, 3


def office_blocks(solution: Solution) -> Iterator[Block]:
    model = model_of(solution.game)
    if model.auditors:
        rows = [_row(solution, auditor) for auditor in model.auditors[:_MOST_AUDITORS]]
        caption = "Each auditor's choices, and how often she audits each target."
        if len(rows) < len(model.auditors):
            caption += f" These are the first {len(rows)} of {len(model.auditors)} entries."
        yield Table("auditors", caption, "lll", ["auditor", "takes one of", "audits"], rows)
    limits = [each for each in solution.bottlenecks if each.limit != "auditors" or each.auditors]
    sentences = [_bottleneck_sentence(each) for each in limits[:_MOST_BOTTLENECKS]]
    if len(limits) > _MOST_BOTTLENECKS:
        sentences.append(f"In all, {len(limits)} limits are used up.")
    if unauditable := [model.names[target] for target in model.unauditable()]:
        sentences.append(f"Nobody can audit {listed_names(unauditable, 'or')}.")
    if sentences:
        yield " ".join(sentences)


def _row(solution: Solution, auditor: IndexedAuditor) -> list[str]:
    names = solution.game.names
    choices = [" + ".join(mention(names[t]) for t in schedule) for schedule in auditor.schedules]
    audits = solution.assignment.get(auditor.name, {})
    shares = [f"{mention(target)}: {cell(p, 3)}" for target, p in audits.items() if p]
    copies = "" if auditor.copies == 1 else f" ({auditor.copies} alike)"
    return [mention(auditor.name) + copies, _cell(choices), _cell(shares)]


def _cell(words: list[str]) -> str:
    return listed([word or "nothing" for word in words] or ["nothing"], None)


def _bottleneck_sentence(bottleneck: Bottleneck) -> str:
    targets = listed_names(bottleneck.targets) if bottleneck.targets else None
    if bottleneck.limit == "auditors":
        return f"For {targets}, {listed_names(bottleneck.auditors)} can do no more."
    limit = "budget is" if bottleneck.limit == "budget" else "resources are"
    return f"The {limit} used up by {targets}." if targets else f"The {limit} used up."
