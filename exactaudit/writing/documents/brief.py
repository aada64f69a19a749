"""A game and its optimum in a few lines and one table. This loads no SymPy."""

from collections.abc import Iterator

from ...model.game import model_of
from ...results.solution import Solution
from ..highlights import highlighted_targets
from ..typeset.blocks import Block, Table, mention
from ..typeset.document import Document
from ..typeset.numerals import cell, closed_form, short
from .game import PAYOFF_SYMBOLS, given, rule_sentences, setting_comments
from .office import office_blocks

_ROWS_OF_A_LARGE_GAME = 6


def brief_document(solution: Solution) -> Document:
    model = model_of(solution.game)
    blocks: list[Block] = [f"{rule_sentences(model)} {_optimum_sentence(solution)}"]
    blocks += _table(solution)
    if model.is_office:
        blocks += office_blocks(solution)
    return Document(blocks)


def _optimum_sentence(solution: Solution) -> str:
    x = short(solution.punishment)
    if "ldots" in x and (form := closed_form(solution.punishment)):
        x = f"{form} = {x}"
    choice = "abstains" if solution.attacked is None else f"attacks {mention(solution.attacked)}"
    fixed = {"punishment": "the punishment", "attacked": "the attacker's choice"}
    condition = " and ".join(fixed[key] for key in solution.restriction)
    opening = f"With {condition} fixed beforehand, at best" if condition else "At the optimum"
    return (
        f"{opening} $x = {x}$, the attacker {choice}, "
        f"and she gets ${short(solution.defender_utility)}$."
    )


def _table(solution: Solution) -> Iterator[Block]:
    model = model_of(solution.game)
    shown, more_audited, unaudited = highlighted_targets(solution, _ROWS_OF_A_LARGE_GAME)
    left_out, rows = more_audited + unaudited, []
    for name in shown:
        target = model.names.index(name)
        effort = [] if model.budget is None else [model.effort(target)]
        values = (*model.payoffs[target], *effort)
        numbers = [cell(value, 3) if left_out else given(value) for value in values]
        rows.append([mention(name), *numbers, cell(solution.probabilities[name], 4)])
    header = ["target", *PAYOFF_SYMBOLS, *([] if model.budget is None else ["effort"]), "$p$"]
    caption = "Payoffs if audited ($a$) or not ($u$), and the audit probabilities $p$."
    if left_out:
        caption += f" Of the other {left_out} targets, {more_audited or 'none'} "
        caption += "is audited." if more_audited <= 1 else "are audited."
    yield Table(
        "game",
        caption,
        "l".ljust(len(header), "r"),
        header,
        rows,
        [] if left_out else setting_comments(model),
    )
