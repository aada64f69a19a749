"""Policies of general games, with small numbers, and wrong in one way each."""

import random
from fractions import Fraction
from functools import partial
from itertools import combinations
from operator import gt

import pytest
from gmpy2 import mpq

from exactaudit.checker import limits
from exactaudit.checker.errors import MalformedError, RejectedError, TooLargeError
from exactaudit.checker.policy import check_policy
from exactaudit.checker.subsets import best_subset

from .forging import changed, number, stored
from .plays import TOLL_X, pairs, toll, two_kinds


def policy_of(result, optimum, x, p, responses, guaranteed, lead, margin="0"):
    optimum_is_exact = result["punishment"]["rational"] is not None
    lottery = [{"probability": chance, "audits": {"a": [name]}} for name, chance in p.items()]
    if rest := 1 - sum(map(Fraction, p.values())):
        lottery.append({"probability": str(rest), "audits": {}})
    return {
        "format": "exactaudit-policy/2",
        "game": result["game"],
        "digits": 2,
        "margin": margin,
        "punishment": x,
        "probabilities": p,
        "responses": responses,
        "guaranteed": guaranteed,
        "attacker_margin": lead,
        "loss": number(optimum - Fraction(guaranteed), optimum_is_exact),
        "lottery": lottery,
        "optimum": {key: value for key, value in result.items() if key != "game"},
        "search": {"complete": False, "obstacle": None},
    }


def for_pairs(attacked, guaranteed, lead, margin):
    """The pairs t1 t2, t1 t3 and t2 t3 give him 1.4, 1.35 and 1.25, and her 0.6, -0.35, -0.25."""
    p = {"t1": "0.25", "t2": "0.35", "t3": "0.4"}
    responses = {"attacker": attacked.split()}
    return policy_of(pairs(), Fraction(2, 3), "0", p, responses, guaranteed, lead, margin)


TOLL = policy_of(toll(), TOLL_X**2, "0.4", {"t1": "0.7"}, {"attacker": ["t1"]}, "0.16", "0.02")
# The clerk gives her 0.98 at t1, and the guest half of -0.51.
BOTH = {"clerk": ["t1"], "guest": ["t1"]}
KINDS = policy_of(
    two_kinds(), Fraction(3, 4), "0", {"t1": "0.49", "t2": "0.51"}, BOTH, "0.725", "0.02"
)


@pytest.mark.parametrize(
    "policy",
    [
        TOLL,
        KINDS,
        for_pairs("t1 t2", "0.6", "0.05", "0"),
        for_pairs("t1 t2", "0.6", "0.05", "0.049"),
        for_pairs("t1 t3", "-0.35", None, "0.05"),
        for_pairs("t3 t1", "-0.35", None, "1"),
    ],
)
def test_a_true_policy_is_accepted(policy):
    assert len(check_policy(policy).names) == len(policy["game"]["targets"])


@pytest.mark.parametrize(
    ("policy", "place"),
    [
        (for_pairs("t1 t2", "0.6", "0.05", "0.05"), "responses['attacker']"),
        (for_pairs("t1 t3", "-0.35", None, "0.049"), "responses['attacker']"),
        (for_pairs("t2 t3", "-0.25", None, "1"), "responses['attacker']"),
        (for_pairs("t1 t2", "0.61", "0.05", "0"), "guaranteed"),
        (for_pairs("t1 t2", "0.59", "0.05", "0"), "guaranteed"),
        (for_pairs("t1 t2", "0.6", "0.15", "0"), "attacker_margin"),
        (for_pairs("t1 t2", "0.6", None, "0"), "attacker_margin"),
        (changed(TOLL, "margin", "0.02"), "responses['attacker']"),  # he may then abstain
        (changed(KINDS, "responses.guest", ["t2"]), "responses['guest']"),
        (changed(KINDS, "attacker_margin", "0.51"), "attacker_margin"),
        (changed(KINDS, "loss", number(Fraction(1, 50))), "loss"),
    ],
)
def test_a_false_statement_is_rejected(policy, place):
    with pytest.raises(RejectedError) as caught:
        check_policy(policy)
    assert caught.value.place == place


def test_the_optimum_fixes_no_response():
    restricted = changed(KINDS, "optimum.restriction", {"responses": {"guest": ["t1"]}})
    tree = restricted["optimum"]["certificate"]["tree"]
    tree["cases"] = [tree["cases"][0]["cases"][0], tree["cases"][1]["then"]]
    with pytest.raises(RejectedError, match="it fixes the attacker's choice"):
        check_policy(restricted)


def test_the_formats_of_a_policy_and_its_optimum_go_together():
    first = {key: value for key, value in TOLL.items() if key != "responses"}
    first |= {"format": "exactaudit-policy/1", "attacked": "t1"}
    plain = stored("one-target")
    for policy in first, TOLL | {"game": plain.pop("game"), "optimum": plain}:
        with pytest.raises(MalformedError, match="must be exactaudit-result/3 or later just in"):
            check_policy(policy)


def test_too_long_a_search_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "SIZE_OF_A_STEP", limits.MAX_SIZE // 4)
    with pytest.raises(TooLargeError):
        check_policy(for_pairs("t1 t2", "0.6", "0.05", "0"))


def test_the_best_subset_is_that_of_a_list_of_all():
    draw = random.Random(1)
    for _ in range(300):
        count, bar = draw.randint(0, 7), draw.randint(-8, 4)
        values, weights = ([mpq(draw.randint(-4, 4)) for _ in range(count)] for _ in range(2))
        most = draw.randint(0, count)
        sizes = range(draw.choice([0, most]), most + 1)
        sets = [each for size in sizes for each in combinations(range(count), size)]
        worth = {
            each: sum(values[i] for i in each)
            for each in sets
            if sum(weights[i] for i in each) < bar
        }
        found = best_subset(values, weights, sizes, partial(gt, bar), limits.Tally("a test"))
        best = None if found is None else worth[tuple(sorted(found))]
        assert best == max(worth.values(), default=None)
