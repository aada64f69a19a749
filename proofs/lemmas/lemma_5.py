"""Lemma 5's bound on coefficients, tested but not proved, for K-bit fixed-point inputs.

An input is a signed integer below 2^K, over a power of two that the whole game shares.
corrections/lemma_5_fractions.py shows that the bound does not extend to other fractions.
"""

from fractions import Fraction
from itertools import product
from random import Random

from exactaudit import Game

from ..harness import Claim, Proof
from ..printed import Problem, Row, game_of, largest_coefficient, lemma_5_bound


def _game(random: Random, n: int, K: int, places: int, extreme: bool) -> Game:
    top = 2**K - 1

    def pair() -> list[Fraction]:
        ends = [random.randrange(4) - top, top - random.randrange(4)]
        values = ends if extreme else sorted(random.sample(range(-top, top + 1), 2))
        return [Fraction(value, 2**places) for value in values]

    def row() -> Row:
        (defender_low, defender_high), (attacker_low, attacker_high) = pair(), pair()
        return defender_high, defender_low, attacker_low, attacker_high

    return game_of([row() for _ in range(n)], Fraction(top, 2**places))


def check(proof: Proof) -> None:
    random, halved_holds = Random(5), []
    for n, K, halves, extreme in product(range(2, 7), (4, 16), range(3), (False, True)):
        size = largest_coefficient(Problem(_game(random, n, K, K * halves // 2, extreme)))
        proof.fact(f"n = {n}, K = {K}", size < lemma_5_bound(n, K))
        halved_holds.append(size**2 < lemma_5_bound(n, K))
    proof.fact("half as many bits do not suffice", not all(halved_holds))


CLAIM = Claim(
    "Lemma 5: coefficient size, fixed-point inputs",
    "60 games, n = 2 to 6",
    "exact runs",
    "tested",
    check,
)
