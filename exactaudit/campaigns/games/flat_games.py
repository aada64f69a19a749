"""Large games with flat objectives or many exact ties, which only exact arithmetic can decide."""

from collections.abc import Sequence
from random import Random

from gmpy2 import mpq

from ...model.model import Model
from ...model.targets import Payoffs
from .variations import ZERO, default_names

FLAT_KINDS = ("flat", "nearly-flat", "many-ties")
FEWEST_TARGETS, MOST_TARGETS = 50, 200
COSTS = tuple(
    tuple(map(mpq, text.split()))
    for text in ("0", "1/1000000000", "1/10", "-1/10", "0 1", "-1 1", "-1 0 1")
)


def flat_game(random: Random, kind: str) -> Model:
    size = random.randint(FEWEST_TARGETS, MOST_TARGETS)
    if kind == "many-ties":
        return _many_ties(random, size)
    # With U = b + p * delta the floor is the line b - p * x, and every target keeps this p.
    k, b = random.choice((1, size // 2, random.randint(1, size - 1))), mpq(random.randint(0, 2), 4)
    p, unit = mpq(k, size), random.choice((1, 10 * size))
    deltas = [mpq(each, unit) for each in random.sample(range(1, 10 * size), size)]
    attackers = [(b + p * delta, delta) for delta in deltas]
    if kind == "nearly-flat":
        nudge = mpq(1, 10 ** random.choice((3, 9, 30)))
        for target in random.sample(range(size), random.choice((1, 3, size))):
            U, delta = attackers[target]
            attackers[target] = U + random.choice((-2, -1, 1, 2)) * nudge, delta
    delta_Ds = [mpq(random.randint(1, random.choice((1, 50)))) for _ in deltas]
    losses = [random.choice((0, 0, 1)) for _ in deltas]  # all that have none are exactly tied
    defenders = [
        (-1 - loss - delta_D * p, delta_D) for loss, delta_D in zip(losses, delta_Ds, strict=True)
    ]
    return _model(attackers, defenders, random.choice(COSTS), k, random.randint(0, 3) == 0)


def _many_ties(random: Random, size: int) -> Model:
    """All targets are audited and exactly tied at one x, and those whose p rises peak there."""
    x, k = mpq(random.choice((0, 1, 2, 3)), 4), random.randint(1, size // 4)
    # The strategy comes first, so that the payoffs stay short however many deltas there are.
    shares = [random.randint(10, 20) for _ in range(size)]
    p = [mpq(k * share, sum(shares)) for share in shares]
    deltas = [mpq(each, 10 * size) for each in random.sample(range(size, 10 * size), size)]
    if x:  # the level's slope is then in the payoffs, and it is short only with few deltas
        deltas = [random.choice(deltas[:12]) for _ in deltas]
    attackers = [(1 + chance * (x + d), d) for chance, d in zip(p, deltas, strict=True)]
    # Each p is (U - u) / (x + delta) and their sum is k, which fixes how fast the level u falls.
    mass = sum((1 / (x + d) for d in deltas), ZERO)
    fall = sum((chance / (x + d) for chance, d in zip(p, deltas, strict=True)), ZERO) / mass
    defenders = []
    for chance, delta in zip(p, deltas, strict=True):
        slope = (fall - chance) / (x + delta)
        delta_D = 1 / slope if x and slope > 0 else mpq(random.randint(1, 9))
        loss = 1 if x and slope <= 0 else 0  # or it would be better at a smaller x
        defenders.append((-1 - loss - delta_D * chance, delta_D))
    return _model(attackers, defenders, (mpq(1 if x else 100),), k, dummy_target=False)


def _model(
    attackers: Sequence[tuple[mpq, mpq]],  # U and delta of each target
    defenders: Sequence[tuple[mpq, mpq]],  # B and delta_D
    cost: tuple[mpq, ...],
    k: int,
    dummy_target: bool,
) -> Model:
    payoffs = tuple(
        Payoffs(B + delta_D, B, U - delta, U)
        for (U, delta), (B, delta_D) in zip(attackers, defenders, strict=True)
    )
    return Model(default_names(payoffs), payoffs, cost, dummy_target, mpq(k), mpq(1))
