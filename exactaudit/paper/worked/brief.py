"""A game and its optimum in a few lines and one table. This loads no SymPy."""

from functools import partial

from ...model.responses import attacked_targets
from ...output.blocks import Block, Table
from ...output.numerals import cell, short, short_equation
from ...tools.game import model_of
from ...tools.highlights import highlighted_targets
from ...tools.solve.solution import Solution
from .facts import fact_sentences
from .game import (
    NOT_THE_WHOLE_GAME,
    alignment_of,
    auditor_sentences,
    auditors_by_target,
    given,
    limit_sentences,
    open_targets_sentence,
    payoff_table,
    rule_sentences,
    setting_comments,
)
from .wording import choice_clause, restriction_words

_ROWS_OF_A_LARGE_GAME = 6


def brief_blocks(solution: Solution) -> list[Block]:
    model = model_of(solution.game)
    sentences = [rule_sentences(model), *auditor_sentences(model), _optimum_sentence(solution)]
    if model.is_office:
        sentences += limit_sentences(solution)
    sentences += fact_sentences(solution)
    return [" ".join(sentences), _table(solution)]


def _optimum_sentence(solution: Solution) -> str:
    x, condition = short_equation(solution.punishment), restriction_words(solution)
    opening = f"{condition}, at best" if condition else "At the optimum"
    return (
        f"{opening} $x = {x}$, {choice_clause(solution)}, "
        f"and the defender gets ${short(solution.defender_utility)}$."
    )


def _table(solution: Solution) -> Table:
    model, p = model_of(solution.game), solution.probabilities
    attacked = attacked_targets(solution.responses)
    shown, more_audited, unaudited = highlighted_targets(p, attacked, _ROWS_OF_A_LARGE_GAME)
    left_out, targets = more_audited + unaudited, list(map(model.names.index, shown))
    written = partial(cell, digits=3) if left_out else given
    header, payoffs = payoff_table(model, targets, written, with_deltas=False)
    further = {"$p$": [cell(p[name], 4) for name in shown]}
    if model.auditors:
        further["by"] = auditors_by_target(solution, shown)
    header += further
    rows = [
        [*row, *(column[targets.index(target)] for column in further.values())]
        for target, row in payoffs
    ]
    caption = "Payoffs if audited ($a$) or not ($u$), and the audit probabilities $p$."
    if not left_out:
        caption += open_targets_sentence(model)
        return Table("game", caption, alignment_of(header), header, rows, setting_comments(model))
    verb = "is" if more_audited <= 1 else "are"
    caption += f" Of the other {left_out} targets, {more_audited or 'none'} {verb} audited."
    return Table("game", caption, alignment_of(header), header, rows, [NOT_THE_WHOLE_GAME])
