"""The check of a strategy as it is held in memory, and the further facts that this establishes."""

import weakref

from gmpy2 import mpq

from ..algebra.number import Algebraic, enclosure, plain_value
from ..checker.facts import Fact, established
from ..model.game import model_of
from .checking import Tie, Verdict, check_claims
from .document import is_long, stated_polynomial, statements
from .strategy import Strategy

# A screen asks for the facts right after the check. A verdict is large, so only the last is kept,
# and only for as long as its strategy lives.
_last_verdict: dict[int, Verdict] = {}


def check_strategy(strategy: Strategy) -> list[Tie]:
    """Raises the checker's errors."""
    return _checked(strategy)[1]


def _checked(strategy: Strategy) -> tuple[Verdict, list[Tie]]:
    _last_verdict.clear()
    verdict, ties = check_claims(model_of(strategy.game), statements(strategy, _bracket))
    _last_verdict[id(strategy)] = verdict
    weakref.finalize(strategy, _last_verdict.pop, id(strategy), None)
    return verdict, ties


def facts_of(strategy: Strategy) -> tuple[Fact, ...]:
    """Those that `recheck` finds in the result file, each with its statement and its reason."""
    verdict = _last_verdict.get(id(strategy)) or _checked(strategy)[0]
    return established(verdict, offered=stated_polynomial(strategy))


def _bracket(value: Algebraic, key: str) -> list[mpq]:
    """The returned number for the checker: exactly, or else to about nine significant digits."""
    if (plain := plain_value(value)) is not None and not is_long(value):
        return [plain, plain]
    low, high = enclosure(value).ends()
    margin = (abs(low) + 1) / (1 << 32)
    return [low - margin, high + margin]
