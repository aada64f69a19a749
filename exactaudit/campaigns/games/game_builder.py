"""A tidy game under construction.

The attacker's payoffs alone fix the audit probabilities at each x. So a builder draws those first,
and then picks the defender's payoffs and the cost to put the optimum where it is wanted.
"""

from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.polynomials import differentiated, horner
from ...curve.envelope import Floors
from ...engine.paper.problems import LinearPrograms, linear_program
from ...model.model import Model
from ...model.options import tight_probability
from ...model.rationals import simplest_between
from ...model.targets import Payoffs
from ...results.proof import named_floor
from .variations import ZERO, default_names


class GameFrame(NamedTuple):
    """The settings that are fixed before the payoffs. The cost will be a multiple of `shape`."""

    targets: int
    shape: tuple[mpq, ...] = (mpq(1),)
    dummy: bool = False
    resources: int = 1
    limit: mpq = mpq(1)


class MissedError(Exception):
    """This draw does not lend itself to the construction."""


def need(condition: object) -> None:
    if not condition:
        raise MissedError


def tidy_between(low: mpq, high: mpq) -> mpq:
    """The simplest fraction well inside an interval."""
    need(low < high)
    margin, shift = (high - low) / 8, low // 1
    return simplest_between(low + margin - shift, high - margin - shift) + shift


class Builder:
    def __init__(self, frame: GameFrame, random: Random, grid: int, audited: int) -> None:
        """The attacker's payoffs are multiples of 1 / grid, and scale with the punishment."""
        self.frame, self.random, self.grid = frame, random, grid
        self.step = (frame.limit or 1) / mpq(grid)
        self.attacker: list[tuple[mpq, mpq]] = []  # U, delta
        self.defender: dict[int, tuple[mpq, mpq]] = {}  # B, delta_D
        self.price = mpq(1)
        top = random.randint(2 * grid, 3 * grid) + audited // 2
        widest = max(2 * grid, audited * random.randint(1, 3), audited**2 // random.randint(2, 4))
        drops = random.sample(range(max(audited, random.randint(2, grid + 1))), audited)
        for drop, delta in zip(drops, random.sample(range(1, widest + 1), audited), strict=True):
            self.attacker.append(((top - drop) * self.step, delta * self.step))

        if frame.dummy and random.randrange(3):  # or abstention would end most games early
            self.lift(widest * self.step)

    def lift(self, amount: mpq) -> None:
        self.attacker = [(U + amount, delta) for U, delta in self.attacker]

    def add(self, U: mpq) -> int:
        self.attacker.append((U, self.random.randint(1, 2 * self.grid) * self.step))
        return len(self.attacker) - 1

    def model(self) -> Model:
        frame, rows = self.frame, []
        for index, (U, delta) in enumerate(self.attacker):
            B, delta_D = self.defender.get(index, (ZERO, ZERO))
            rows.append(Payoffs(B + delta_D, B, U - delta, U))
        cost = tuple(self.price * c for c in frame.shape)
        return Model((), tuple(rows), cost, frame.dummy, mpq(frame.resources), frame.limit)

    def level(self, x: mpq) -> mpq:
        return linear_program(self.model(), x).level

    def chances(self, x: mpq) -> list[tuple[mpq, mpq]]:
        """Each target's audit probability at x, and its slope. It is negative if out of reach."""
        model = self.model()
        name = linear_program(model, x).floor
        level, slope = named_floor(Floors(model, LinearPrograms(model).ranking), name).function.jet(
            x
        )
        found = []
        for U, delta in self.attacker:
            p = tight_probability(U, delta, x, level)
            found.append((p, (-slope - p) / (x + delta)))
        return found

    def rising_target(self, x: mpq) -> tuple[int, mpq]:
        """An audited target whose probability grows with x, and how fast. All must be audited."""
        chances = self.chances(x)
        rising = [(index, slope) for index, (_, slope) in enumerate(chances) if slope > 0]
        need(rising and all(p > 0 for p, _ in chances))
        return self.random.choice(rising)

    def marginal(self, x: mpq) -> mpq:
        """The slope of the cost's shape."""
        slope = horner(differentiated((ZERO, *self.frame.shape)), x)
        need(slope > 0)
        return slope

    def cost(self, x: mpq) -> mpq:
        return self.price * horner(self.frame.shape, x) * x

    def favour(self, target: int) -> mpq:
        """Give a target its payoffs for the defender. Returns what an audit gains her."""
        self.defender[target] = mpq(-self.random.randint(1, 3)), mpq(self.random.randint(2, 9))
        return self.defender[target][1]

    def utility(self, target: int, x: mpq) -> mpq:
        B, delta_D = self.defender[target]
        return B + delta_D * self.chances(x)[target][0] - self.cost(x)

    def finish(self, x: mpq, value: mpq) -> Model:
        """Add targets that go unaudited at x, and make all that are left lose to `value`."""
        lowest = min(self.level(x), *(U for U, _ in self.attacker)) // self.step
        missing = self.frame.targets - len(self.attacker)
        for drop in self.random.sample(range(1, missing + 3), missing):
            self.add((lowest - drop) * self.step)
        samples = [(at, self.chances(at)) for at in (ZERO, x, self.frame.limit)]
        for index in range(len(self.attacker)):
            if index not in self.defender:
                delta_D = mpq(self.random.randint(1, 4))
                most = max(
                    delta_D * max(found[index][0], ZERO) - self.cost(at) for at, found in samples
                )
                B = min(-int((most - value) // 1) - 1, -1) - self.random.randint(0, 1)
                self.defender[index] = mpq(B), delta_D
        if not self.frame.dummy:  # then only differences matter, and an attack should be worth it
            self.lift(mpq(max(0, int(-min(U for U, _ in self.attacker) // 1) + 1)))
        model = self.model()
        rows = self.random.sample(model.payoffs, len(model.payoffs))
        return model._replace(names=default_names(rows), payoffs=tuple(rows))
