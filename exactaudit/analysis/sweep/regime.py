"""One stretch of costs on which the optimum has one form."""

from dataclasses import dataclass, field, fields

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...algebra.points import function_at
from ...pickles import Reduced, saved_as
from ...results.by_name import unusual
from ...results.solution import Solution
from .spans import Span


@dataclass(frozen=True, repr=False)
class Regime:
    """The optimum for the costs a from `start` to `end`, which is None for the last regime.

    `punishment` is None where x moves; it then falls continuously from `punishment_at_start` to
    `punishment_at_end`. `follows_jump` says that x drops at `start`. The attacker is held to the
    floor of `limit` over the targets `limited`. `example` is a certified solve inside the regime.
    """

    start: Algebraic
    end: Algebraic | None
    attacked: str | None
    audited: tuple[str, ...]
    punishment: Algebraic | None
    punishment_at_start: Algebraic
    punishment_at_end: Algebraic
    utility_at_start: Algebraic
    utility_at_end: Algebraic
    follows_jump: bool
    limit: str
    limited: tuple[str, ...]
    example: Solution
    _span: Span = field(compare=False)

    def path(self, steps: int) -> list[tuple[float, float, float]]:
        """Points (a, x, utility) from start to end, for a plot. The last regime has just one."""
        first = float(self.start), float(self.punishment_at_start), float(self.utility_at_start)
        if self.end is None:
            return [first]
        last = float(self.end), float(self.punishment_at_end), float(self.utility_at_end)
        between = []
        for step in range(1, steps if self.punishment is None else 1):
            x = mpq(first[1] + (last[1] - first[1]) * step / steps)
            a, g = (function_at(each, x) for each in (self._span.slope, self._span.g))
            between.append((float(a), float(x), float(g - a * x)))
        return [first, *between, last]

    def __repr__(self) -> str:
        costs = f"a from {self.start:.6g}" + ("" if self.end is None else f" to {self.end:.6g}")
        x = "x moves" if self.punishment is None else f"x = {self.punishment:.6g}"
        return f"<Regime {costs}: {x}, attacked={self.attacked!r}, {len(self.audited)} audited>"

    def __reduce__(self) -> Reduced:
        return saved_as("regime", *(getattr(self, each.name) for each in fields(self)))


def audited_targets(solution: Solution) -> tuple[str, ...]:
    """Those with p > 0, in input order."""
    positive = {name for name, p in unusual(solution.probabilities).items() if p}
    return tuple(name for name in solution.game.names if name in positive)
