import random
from collections import Counter
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest
from gmpy2 import mpq

from exactaudit import Game, InputError, Target, policy
from exactaudit.tools.game import model_of
from exactaudit.tools.policy import lottery as lotteries
from tests.known import game_from

from .oracle import pure_strategies, small_game


def can_do(auditor, targets):
    schedules = auditor.schedules or [(name,) for name in auditor.targets]
    choices = combinations_with_replacement(schedules, auditor.count)
    return any(set(targets) <= set().union(*choice) for choice in choices)


def hold_against_the_definition(game, entries, p):
    """Each entry is a probability, with each auditor's targets."""
    assert len(entries) <= sum(map(bool, p.values())) + 1
    assert sum(chance for chance, _ in entries) == 1
    marginals = Counter()
    for chance, audits in entries:
        audited = [target for targets in audits.values() for target in targets]
        assert chance > 0 and len(set(audited)) == len(audited)
        if game.auditors is None:
            assert len(audited) <= (game.resources or len(audited))
        for auditor in game.auditors or ():
            assert can_do(auditor, audits.get(auditor.name, ()))
        marginals.update(dict.fromkeys(audited, chance))
    assert marginals == Counter(p)


@pytest.mark.parametrize("seed", range(40))
def test_the_lottery_of_a_policy(seed):
    game = small_game(seed, sizes=(5, 6, 7, 8))
    made = policy(game, digits=2)
    hold_against_the_definition(game, made.lottery, dict(made.probabilities))


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_any_mixture_of_rounds_is_realised_with_few_entries(first):
    for seed in range(first, first + 100):
        draw, game = random.Random(seed), small_game(seed, sizes=(4, 6, 8, 9))
        if game.auditors is None:
            continue
        game = game.replace(budget=None)
        rounds, kept = pure_strategies(game), draw.choice([1, 1, 0.8])
        weights = [draw.randint(1, 1000) for _ in range(draw.randint(1, 12))]
        p = Counter()
        for weight in weights:
            for name in sorted(draw.choice(rounds)):
                p[name] += Fraction(weight, sum(weights)) if draw.random() < kept else 0
        indexed = {game.names.index(name): mpq(chance) for name, chance in p.items() if chance}
        entries = []
        for chance, audits in lotteries.lottery(model_of(game), indexed):
            named = {auditor.name: [] for auditor in game.auditors}
            for auditor, targets in audits:
                named[game.auditors[auditor].name] += [game.names[t] for t in targets]
            entries.append((Fraction(str(chance)), named))
        hold_against_the_definition(game, entries, p)


def test_rounds_stay_within_one_audit_of_the_budget():
    targets = [Target(0, -1, 0, 1, effort=effort) for effort in [10, 1] * 10]
    game = Game(targets, cost=1, budget=55)
    effort = {target.name: target.effort for target in game.targets}
    for entry in policy(game).lottery:
        assert abs(sum(effort[name] for (name,) in entry.audits.values()) - 55) <= 10


def test_a_lottery_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(lotteries, "MAX_LOTTERY_AUDITS", 3)
    with pytest.raises(InputError, match="would list 4 audits, past the limit of 3"):
        policy(game_from(*["0 -1 0 1"] * 4, cost=1))
