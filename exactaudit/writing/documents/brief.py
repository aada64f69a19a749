"""A game and its optimum in a few lines and one table. This loads no SymPy."""

from collections.abc import Iterator

from ...model.game import model_of
from ...results.solution import Solution
from ..highlights import highlighted_targets
from ..typeset.blocks import Block, Table, mention
from ..typeset.document import Document
from ..typeset.numerals import cell, closed_form, short
from .game import PAYOFF_SYMBOLS, given, rule_sentences, setting_comments

_MOST_ROWS, _ROWS_OF_A_LARGE_GAME = 12, 6


def brief_document(solution: Solution) -> Document:
    model = model_of(solution.game)
    return Document([f"{rule_sentences(model)} {_optimum_sentence(solution)}", *_table(solution)])


def _optimum_sentence(solution: Solution) -> str:
    x = short(solution.punishment)
    if "ldots" in x and (form := closed_form(solution.punishment)):
        x = f"{form} = {x}"
    choice = "abstains" if solution.attacked is None else f"attacks {mention(solution.attacked)}"
    return (
        f"At the optimum $x = {x}$, the attacker {choice}, "
        f"and she gets ${short(solution.defender_utility)}$."
    )


def _table(solution: Solution) -> Iterator[Block]:
    model = model_of(solution.game)
    most = _MOST_ROWS if len(model.names) <= _MOST_ROWS else _ROWS_OF_A_LARGE_GAME
    shown, more_audited, unaudited = highlighted_targets(solution, most)
    rows = []
    for name in shown:
        target = model.names.index(name)
        effort = [] if model.budget is None else [model.effort(target)]
        numbers = map(given, (*model.payoffs[target], *effort))
        rows.append([mention(name), *numbers, cell(solution.probabilities[name], 4)])
    header = ["target", *PAYOFF_SYMBOLS, *([] if model.budget is None else ["effort"]), "$p$"]
    caption = "Payoffs if audited ($a$) or not ($u$), and the optimal audit probabilities $p$."
    if left_out := more_audited + unaudited:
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
