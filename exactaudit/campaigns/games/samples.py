"""The best strategies of a game with one attacker, exactly, at whatever rational x is asked for."""

from collections.abc import Iterable, Iterator

from gmpy2 import mpq

from ...curve.envelope import Floors, exact_envelope
from ...curve.floors import FloorFunction
from ...model.auditors import IndexedAuditor
from ...model.model import Model
from ...model.options import Option, defender_utility, options_of, tight_probability
from .variations import ZERO, leading_unit

EVEN_STEPS = 16
DECADE = tuple(mpq(step, 10) for step in (10, 14, 20, 28, 40, 54, 74))


class Samples:
    """At x = 0 it serves only options with delta > 0."""

    def __init__(self, model: Model) -> None:
        self.model, self.options = model, options_of(model)
        self._floors = Floors(model)
        self._envelope = exact_envelope(self._floors)
        self._levels: dict[mpq, mpq] = {}

    def level(self, x: mpq) -> mpq:
        """The least utility to which the attacker can be held."""
        if (level := self._levels.get(x)) is None:
            level = self._levels[x] = self._floors.top - self._envelope.highest(x).depth
        return level

    def chance(self, option: Option, x: mpq) -> mpq:
        """Its audit probability. It is negative if the option is out of reach."""
        return tight_probability(option.U, option.delta, x, self.level(x))

    def chances(self, option: Option, places: Iterable[mpq]) -> list[mpq]:
        return [self.chance(option, x) for x in places]

    def value(self, option: Option, x: mpq) -> mpq | None:
        """The defender's utility in P_n, or None if the option is out of reach."""
        p = self.chance(option, x)
        return None if p < 0 else defender_utility(self.model, option, x, p)

    def is_beaten(self, option: Option, x: mpq) -> bool:
        """Whether the defender does better at this x with another option."""
        own, values = self.value(option, x), (self.value(each, x) for each in self.options)
        return own is None or any(value is not None and value > own for value in values)

    def audited(self, x: mpq) -> int:
        """How many targets. They are the most tempting ones, and a larger x drops none."""
        level = self.level(x)
        return sum(each.attacker_unaudited > level for each in self.model.payoffs)

    def form(self, x: mpq) -> tuple[int, FloorFunction]:
        """Where this changes, the curves have a breakpoint."""
        return self.audited(x), self._envelope.highest(x).floor.function

    def bottleneck(self, x: mpq) -> list[IndexedAuditor]:
        """The auditors who keep the level from falling at this x, if it is auditors who do."""
        inequality = self._envelope.highest(x).floor.inequality
        targets = set(inequality.targets) if inequality.limit == "auditors" else set()
        return [a for a in self.model.auditors if any(targets.intersection(s) for s in a.schedules)]

    def overlap_binds(self, x: mpq) -> bool:
        """Whether their limit is lower than the sum of what each could do alone."""
        inequality, group = self._envelope.highest(x).floor.inequality, self.bottleneck(x)
        alpha = dict(inequality.terms())
        alone = (
            each.copies * max(sum(alpha.get(target, 0) for target in own) for own in each.schedules)
            for each in group
        )
        return any(each.has_schedules for each in group) and inequality.beta < sum(alone)

    def places(self) -> list[mpq]:
        """From 0 to the largest punishment. The curves bend on the scale of x + delta."""
        limit = self.model.max_punishment
        deltas = [each.delta for each in self.model.payoffs]
        even = (limit * step / EVEN_STEPS for step in range(EVEN_STEPS + 1))
        least = min(filter(None, deltas), default=limit) / 8
        found = {*even, *_growing(max(least, limit / 10**15), limit / 4)}
        return sorted(found if all(deltas) else found - {ZERO})


def _growing(low: mpq, high: mpq) -> Iterator[mpq]:
    unit = leading_unit(low)
    while unit < high:
        yield from (unit * step for step in DECADE if low <= unit * step < high)
        unit *= 10
