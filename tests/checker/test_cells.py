"""Signs of polynomials on cells, for polynomials that are built from known roots."""

import random
from math import comb

import pytest
from gmpy2 import mpq

from exactaudit.checker import cells
from exactaudit.checker.arithmetic import evaluate
from exactaudit.checker.cells import PunishmentCell, Quotient, bernstein, sum_of_products
from exactaudit.checker.certificate import Points
from exactaudit.checker.errors import RejectedError, TooLargeError
from exactaudit.checker.game_reading import read_game

from .forging import game_of, root_of

POINTS = Points(read_game(game_of("0 0 0 1")), 32)
TINY = mpq(1, 10**30)
ROOT_2, ROOT_3 = mpq(root_of(2)), mpq(root_of(3))


def root(square, low, high):
    return POINTS.polynomial_root(
        {"polynomial": [f"-{square}", "0", "1"], "interval": [low, high]}, 0
    )


ENDS = {mpq(1): POINTS.rationals[mpq(1)], ROOT_2: root(2, "1.3", "1.5")}
ENDS |= {mpq(3, 2): POINTS.rationals[mpq(3, 2)], ROOT_3: root(3, "1.5", "1.8")}
ENDS |= {mpq(2): POINTS.rationals[mpq(2)]}
# Each factor with its one root above 0, if it has one.
FACTORS = [([-2, 0, 1], ROOT_2), ([-3, 0, 1], ROOT_3), ([-1], None), ([1, 1], None)]
FACTORS += [([-r, 1], r) for r in map(mpq, ("1", "1.35", "1.45", "3/2", "7/4", "2", "3"))]
FACTORS += [([-r, 1], r) for r in (ROOT_2 - TINY, ROOT_2 + TINY)]
FACTORS += [([mpq(64, 25) + gap, mpq(-16, 5), 1], None) for gap in (TINY, mpq(1, 1000))]


def test_the_sign_on_a_cell_is_that_which_the_roots_give():
    draw, seen = random.Random(0), set()
    for _ in range(600):
        low, high = sorted(draw.choices(list(ENDS), k=2))
        f, roots = [mpq(1)], []
        for factor, at in draw.choices(FACTORS, k=draw.randint(1, 4)):
            f = sum_of_products([(f, list(map(mpq, factor)))])
            roots += [at] * (at is not None)
        side = 1 if evaluate(f, (low + high) / 2) > 0 else -1
        if any(low < at < high for at in roots):
            side = None
        elif low == high and low in roots:
            side = 0
        holds = (True, True) if low == high else draw.choices([True, False], k=2)
        cell = PunishmentCell(ENDS[low], ENDS[high], *holds)
        assert cell.sign(f) == side
        vanishes = (holds[0] and low in roots) or (holds[1] and high in roots)
        assert cell.has_strict_sign(f, 1) == (side == 1 and not vanishes)
        seen.add(side)
    assert seen == {-1, 0, 1, None}


@pytest.mark.parametrize("f", [[4, 0, -4, 0, 1], [2561, -3200, 1000], [-6, 0, 5, 0, -1]])
def test_roots_at_the_ends_and_complex_ones_nearby_need_no_sturm_sequence(f, monkeypatch):
    monkeypatch.delattr(cells, "remainder_chain")
    assert (
        PunishmentCell(root(2, "1.41", "1.42"), root(3, "1.73", "1.74")).sign(list(map(mpq, f)))
        == 1
    )


@pytest.mark.parametrize("n", range(6))
def test_bernstein_coefficients_give_the_polynomial_back(n):
    f, low, width = [mpq((-2) ** i, i + 3) for i in range(n + 1)], mpq(2, 7), mpq(3, 5)
    scaled = bernstein(f, low, width)
    for t in (mpq(i, 7) for i in range(n + 1)):
        mean = sum(c * t**j * (1 - t) ** (n - j) for j, c in enumerate(scaled))
        assert mean == evaluate(f, low + width * t)
    assert bernstein([mpq(1)] + [mpq(0)] * n, low, width) == [comb(n, j) for j in range(n + 1)]


def test_a_quotient_with_a_tiny_bottom_is_still_enclosed(monkeypatch):
    bottom = [-ROOT_2 + TINY, mpq(1)]
    assert Quotient(ENDS[ROOT_2], [mpq(1)], bottom).compare(1 / TINY) == -1
    monkeypatch.setattr(cells, "MOST_BITS", 64)
    with pytest.raises(RejectedError, match="a divisor may be zero"):
        Quotient(root(2, "1.3", "1.5"), [mpq(1)], bottom).compare(mpq(0))


def test_vast_polynomials_are_refused():
    long, fine = [mpq(1)] * 4000, POINTS.rationals[TINY**3]
    with pytest.raises(TooLargeError, match="a point's polynomial"):
        Quotient(fine, long, [mpq(1)])
    with pytest.raises(TooLargeError, match="Bernstein"):
        PunishmentCell(fine, ENDS[mpq(1)]).sign(long)


def test_a_vast_common_denominator_is_refused():
    with pytest.raises(TooLargeError, match="a common denominator"):
        cells.in_integers([mpq(1, 2**200 + i) for i in range(4000)])


def test_a_product_of_long_formulas():
    """(1/2 - x/3)**9 times (1/2 - x/3)**11, by the binomial theorem."""

    def power(n):
        return [comb(n, i) * mpq(1, 2) ** (n - i) * mpq(-1, 3) ** i for i in range(n + 1)]

    assert sum_of_products([(power(9), power(11))]) == power(20)
