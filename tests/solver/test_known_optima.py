import json
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

import pytest

from exactaudit import solve

from ..known import EXPECTED, known

CLOSE = Fraction(1, 10**49)
PRINTED_COVERAGE = {
    "published-goenka-46": "0.50 0.29 0.21",
    "published-goenka-49": "0.03 0.52 0.46",
    "published-goenka-51": "0.59 0.27 0.14 0.45 0.16 0.39",
    "published-eight-gates-1": "0.49 0.53 0.15 0.36 0.44 0.59 0.37 0.07",
}


@pytest.mark.parametrize("name", EXPECTED)
def test_the_optimum_is_the_known_one(name):
    expected, solution = EXPECTED[name], solve(known(name))
    assert solution.attacked == expected["attacked"]
    assert abs(solution.punishment - Fraction(expected["punishment"])) < CLOSE
    assert abs(solution.defender_utility - Fraction(expected["defender_utility"])) < CLOSE
    for found, known_p in zip(
        solution.probabilities.values(), expected["probabilities"], strict=True
    ):
        assert abs(found - Fraction(known_p)) < CLOSE
    stated = json.loads(solution.to_json(digits=40))["punishment"]
    assert stated["minimal_polynomial"] == expected["minimal_polynomial"]


@pytest.mark.parametrize("name", PRINTED_COVERAGE)
def test_published_coverage_is_reproduced(name):
    coverage = solve(known(name)).probabilities.values()
    # The thesis rounds twice, to three places and then to two: 0.26452 is printed as 0.27.
    twice = (Decimal(p.decimal(3)).quantize(Decimal("0.01"), ROUND_HALF_UP) for p in coverage)
    assert " ".join(map(str, twice)) == PRINTED_COVERAGE[name]
