"""How an accepted result is described."""

import pytest

from exactaudit.checker.verdict import not_established, optimal_among

from .forging import solved, stored
from .offices import GENUINE


@pytest.mark.parametrize(
    ("restriction", "words"),
    [
        ({"punishment": "0"}, "the punishment is 0"),
        ({"attacked": None}, "abstaining is a best response"),
        ({"attacked": "a\x1b"}, "attacking 'a\\x1b' is a best response"),
        ({"attacked": "a", "punishment": "1/2"}, "the punishment is 1/2 and attacking 'a' is a"),
    ],
)
def test_a_restriction_is_spelt_out(restriction, words):
    result = GENUINE["lists"] | {"restriction": restriction}
    assert optimal_among(result).startswith(f"best only among the strategies in which {words}")
    assert not_established(result)[0] == "that the strategy is optimal without the restriction"


def test_the_bottlenecks_are_left_open_unless_the_only_limit_is_listed():
    first, second = solved("quadratic-interior"), GENUINE["lists"]
    assert optimal_among(first) == optimal_among(second) == "optimal"
    assert len(not_established(first)) == len(not_established(stored("one-target"))) == 3
    assert not_established(second)[3:] == ("that the list of bottlenecks is complete",)
