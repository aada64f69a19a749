"""What is said about an office, held against its raw definition: lotteries over pure strategies."""

import re

import numpy as np
from hypothesis import given, settings
from scipy.optimize import linprog

from exactaudit import explain, solve
from exactaudit.output.layout import WHOLE
from exactaudit.output.plain import plain_text

from ..known import whole_model
from ..office_oracle import pure_strategies


def names_in(words):
    return re.split(", | and | or ", words)


def most_that_auditors_add(game, p, targets):
    """To the total of these targets, with none of them getting less than its p."""
    rounds = list(pure_strategies(game.replace(budget=None)))
    holds = np.array([[t in each for each in rounds] for t in targets], dtype=float)
    floor = np.array([p[t] - 1e-9 for t in targets])
    found = linprog(-holds.sum(0), -holds, -floor, np.ones((1, len(rounds))), [1])
    return -found.fun - floor.sum()


def confirm_limits(game, p, text, auditors_pattern, used_up_pattern, nobody_pattern):
    effort = {target.name: float(target.effort) for target in game.targets}
    for who, targets in re.findall(auditors_pattern, text):
        assert most_that_auditors_add(game, p, names_in(targets)) < 1e-6
        assert set(names_in(who)) == {
            auditor.name for auditor in game.auditors if choices(auditor) & set(names_in(targets))
        }
    for limit, targets in re.findall(used_up_pattern, text):
        used = sum(p[t] * (effort[t] if limit == "budget" else 1) for t in names_in(targets))
        assert abs(used - float(getattr(game, limit))) < 1e-9
    allowed = set().union(*map(choices, game.auditors)) if game.auditors else set(game.names)
    payable = {name for name in allowed if game.budget != 0 or not effort[name]}
    nobody = [name for words in re.findall(nobody_pattern, text) for name in names_in(words)]
    assert set(nobody) == set(game.names) - payable


def choices(auditor):
    return set(auditor.targets or ()).union(*(auditor.schedules or ()))


@given(whole_model(offices=True))
@settings(max_examples=40)
def test_bottlenecks_and_duties_are_as_stated(game):
    solution = solve(game)
    p = {name: float(value) for name, value in solution.probabilities.items()}
    paragraph, table = explain(solution, brief=True)._blocks
    confirm_limits(
        game,
        p,
        plain_text(paragraph),
        r"Auditors? ([^.]*) can do no more for ([^.]*)",
        r"The (budget|resources) \w+ used up by ([^.]*)",
        r"Nobody can audit ([^.]*)",
    )
    facts = solution._report(WHOLE)[0].values
    confirm_limits(
        game,
        p,
        "\n".join(f"{label}:\n{plain_text(text)}" for label, text in facts.items()),
        r"(.*), who can do no more for (.*)",
        r"the (budget|resources), used up by (.*)",
        r"(?:Nobody may audit|Cannot be audited):\n(.*)",
    )
    allowed = {auditor.name: choices(auditor) for auditor in game.auditors or ()}
    for target, *_, by in ([plain_text(cell) for cell in row] for row in table.rows if allowed):
        assert bool(by) == bool(p[target])
        assert not by or all(target in allowed[name] for name in names_in(by))
