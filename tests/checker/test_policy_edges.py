"""Abstention and other edges of a policy's guarantee."""

import pytest

from exactaudit.checker import limits
from exactaudit.checker.errors import TooLargeError
from exactaudit.checker.policy import check_policy, guarantee_in_words

from .forging import changed
from .test_policy import GOOD, SETTINGS, SPREAD, forged, verdict


@pytest.mark.parametrize(("dummy_target", "attacked"), [(True, None), (False, "t1")])
def test_he_abstains_just_if_he_may(monkeypatch, dummy_target, attacked):
    """Every target is audited with certainty, so each attack gives him -x."""
    kind = f"ample, {dummy_target}"
    settings = {"budget": 4, "dummy_target": dummy_target}
    monkeypatch.setitem(SETTINGS, kind, settings)
    policy = forged(kind, ("1", {name: [name] for name in ("t1", "t2", "t3", "t4")}))
    assert (policy["attacked"], policy["guaranteed"]) == (attacked, "-50")
    assert verdict(policy) == "accepted"
    assert verdict(changed(policy, "attacked", "t1" if dummy_target else None)) == "guarantee"


def test_one_allowed_target_does_not_excuse_another():
    assert verdict(forged("lists", ("1", {"Ann": ["t1", "t4"]}))) == "assignment"


def test_a_lottery_may_have_one_entry_more_than_there_are_targets():
    assert verdict(forged("plain", ("0.02", {}), ("0.2", SPREAD[0][1]), *SPREAD[1:])) == "accepted"


def test_only_a_fixed_punishment_qualifies_the_loss():
    assert guarantee_in_words(GOOD).endswith("against the optimum")


def test_the_cost_at_a_long_punishment(monkeypatch):
    policy = changed(changed(GOOD, "digits", 5000), "punishment", "0." + "1" * 5000)
    monkeypatch.setattr(limits, "MAX_SIZE", 10_000)
    with pytest.raises(TooLargeError, match="the cost at a point"):
        check_policy(policy)


@pytest.mark.parametrize(
    ("decimal", "exact", "words"),
    [
        ("0", None, "loses 0 (rounded to 0 places) against"),
        ("0.3", "1/3", "loses 0.3 (rounded to 1 place) against"),
        ("0.25", "1/4", "loses 0.25 against"),
        ("0.333333333333", "1/3", "loses 0.333333333333 against"),
    ],
)
def test_a_short_decimal_cannot_pass_for_the_exact_loss(decimal, exact, words):
    assert words in guarantee_in_words(GOOD | {"loss": {"decimal": decimal, "rational": exact}})
