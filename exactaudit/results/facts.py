"""The check of a strategy as it is held in memory, and the further facts that this establishes."""

import threading
import weakref

from gmpy2 import mpq

from ..algebra.number import Algebraic, enclosure, plain_value
from ..checker.facts import Fact, established
from ..model.game import model_of
from .checking import Tie, Verdict, check_claims
from .document import is_long, stated_polynomial, statements
from .strategy import Strategy

# A screen asks for the facts right after the check, so a strategy keeps its verdict under this
# name. That is several times its own size, so it gives it up when its thread checks another.
_VERDICT = "_verdict"
_this_thread = threading.local()


def check_strategy(strategy: Strategy) -> list[Tie]:
    """Raises the checker's errors."""
    if previous := getattr(_this_thread, "checked", lambda: None)():
        take_verdict(previous)
    verdict, ties = _checked(strategy)
    vars(strategy)[_VERDICT], _this_thread.checked = verdict, weakref.ref(strategy)
    return ties


def take_verdict(strategy: Strategy) -> Verdict | None:
    verdict: Verdict | None = vars(strategy).pop(_VERDICT, None)
    return verdict


def facts_of(strategy: Strategy) -> tuple[Fact, ...]:
    """Those that `recheck` finds in the result file, each with its statement and its reason."""
    if "_facts" not in vars(strategy):
        verdict = take_verdict(strategy) or _checked(strategy)[0]
        vars(strategy)["_facts"] = established(verdict, offered=stated_polynomial(strategy))
    facts: tuple[Fact, ...] = vars(strategy)["_facts"]
    return facts


def _checked(strategy: Strategy) -> tuple[Verdict, list[Tie]]:
    return check_claims(model_of(strategy.game), statements(strategy, _bracket))


def _bracket(value: Algebraic, key: str) -> list[mpq]:
    """The returned number for the checker: exactly, or else to about nine significant digits."""
    if (plain := plain_value(value)) is not None and not is_long(value):
        return [plain, plain]
    low, high = enclosure(value).ends()
    margin = (abs(low) + 1) / (1 << 32)
    return [low - margin, high + margin]
