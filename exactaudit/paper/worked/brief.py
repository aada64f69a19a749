"""A game and its optimum in a few lines and one table. This loads no SymPy."""

from ...analysis.highlights import highlighted_targets
from ...model.game import model_of
from ...output.blocks import Table, mention
from ...output.document import Document
from ...output.numerals import cell, short, short_equation
from ...results.solution import Solution
from .game import (
    PAYOFF_SYMBOLS,
    auditor_sentences,
    auditors_by_target,
    given,
    limit_sentences,
    rule_sentences,
    setting_comments,
)

_ROWS_OF_A_LARGE_GAME = 6


def brief_document(solution: Solution) -> Document:
    model = model_of(solution.game)
    sentences = [rule_sentences(model), *auditor_sentences(model), _optimum_sentence(solution)]
    if model.is_office:
        sentences += limit_sentences(solution)
    return Document([" ".join(sentences), _table(solution)])


def _optimum_sentence(solution: Solution) -> str:
    x = short_equation(solution.punishment)
    choice = "abstains" if solution.attacked is None else f"attacks {mention(solution.attacked)}"
    fixed = {"punishment": "the punishment", "attacked": "the attacker's choice"}
    condition = " and ".join(fixed[key] for key in solution.restriction)
    opening = f"With {condition} fixed beforehand, at best" if condition else "At the optimum"
    return (
        f"{opening} $x = {x}$, the attacker {choice}, "
        f"and the defender gets ${short(solution.defender_utility)}$."
    )


def _table(solution: Solution) -> Table:
    model = model_of(solution.game)
    attacked = [] if solution.attacked is None else [solution.attacked]
    shown, more_audited, unaudited = highlighted_targets(
        solution.probabilities, attacked, _ROWS_OF_A_LARGE_GAME
    )
    left_out, has_effort = more_audited + unaudited, model.budget is not None
    header = ["target", *PAYOFF_SYMBOLS, *(["effort"] if has_effort else []), "$p$"]
    alignment, rows = "l".ljust(len(header), "r"), []
    for name in shown:
        target = model.names.index(name)
        values = [*model.payoffs[target], *([model.effort(target)] if has_effort else [])]
        numbers = [cell(value, 3) if left_out else given(value) for value in values]
        rows.append([mention(name), *numbers, cell(solution.probabilities[name], 4)])
    if model.auditors:
        header, alignment = [*header, "by"], alignment + "l"
        rows = [
            [*row, by] for row, by in zip(rows, auditors_by_target(solution, shown), strict=True)
        ]
    caption = "Payoffs if audited ($a$) or not ($u$), and the audit probabilities $p$."
    if not left_out:
        return Table("game", caption, alignment, header, rows, setting_comments(model))
    verb = "is" if more_audited <= 1 else "are"
    caption += f" Of the other {left_out} targets, {more_audited or 'none'} {verb} audited."
    return Table("game", caption, alignment, header, rows)
