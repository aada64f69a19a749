"""`python -m benchmarks.approximation`: how the paper's FPTAS grows, in CPU time.

Theorem 1 says that its time is polynomial in log(1/epsilon) and in the length of the payoffs.
"""

import random
import statistics
import time
from fractions import Fraction

from exactaudit import Game, approximate, load
from exactaudit.model.targets import PAYOFFS

from .measuring import duration, print_table

PLACES_OF_EPSILON = (10, 100, 1000, 10_000)
DIGITS_OF_PAYOFFS = (10, 100, 1000)
SEEDS = range(1, 4)


def lengthened(game: Game, digits: int, seed: int) -> Game:
    """Each payoff gets so many random decimals, which move it by less than a thousandth."""
    source = random.Random(seed)

    def moved(payoff: Fraction) -> Fraction:
        return payoff + Fraction(source.randrange(10 ** (digits - 3)), 10**digits)

    targets = [{key: moved(getattr(target, key)) for key in PAYOFFS} for target in game.targets]
    return Game(targets, cost=game.cost)


def seconds(digits: int, places: int) -> float:
    times = []
    for seed in SEEDS:
        game, start = lengthened(load("hospital"), digits, seed), time.process_time()
        approximate(game, Fraction(1, 10**places))
        times.append(time.process_time() - start)
    return statistics.median(times)


def main() -> None:
    seconds(DIGITS_OF_PAYOFFS[0], 1)  # loads the modules
    print_table(
        ["decimals of a payoff", *(f"ε = 1e-{places}" for places in PLACES_OF_EPSILON)],
        (
            [digits, *(duration(seconds(digits, places)) for places in PLACES_OF_EPSILON)]
            for digits in DIGITS_OF_PAYOFFS
        ),
    )


if __name__ == "__main__":
    main()
