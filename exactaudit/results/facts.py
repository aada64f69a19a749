"""The check of a strategy as it is held in memory, and the further facts that this establishes."""

from dataclasses import replace

from gmpy2 import mpq

from ..algebra.number import Algebraic, enclosure, stored_rational
from ..checker.facts import Fact, established
from .checking import Tie, Verdict, check_claims
from .document import is_long, stated_polynomial, statements
from .strategy import Strategy


def checked(strategy: Strategy) -> tuple[Strategy, list[Tie]]:
    """The strategy with its verdict, and the ties that the checker met. Raises its errors."""
    verdict, ties = _verdict_on(strategy)
    return replace(strategy, _verdict=verdict), ties


def facts_of(strategy: Strategy) -> tuple[Fact, ...]:
    """The facts that `recheck` would establish from the result file, with their reasons."""
    verdict = strategy._verdict or _verdict_on(strategy)[0]
    return established(verdict, offered=strategy._polynomial_in_file or stated_polynomial(strategy))


def _verdict_on(strategy: Strategy) -> tuple[Verdict, list[Tie]]:
    return check_claims(strategy.model, statements(strategy, _bracket))


def _bracket(value: Algebraic, key: str) -> list[mpq]:
    """An interval in which the checker must find the number: a point, or about nine digits."""
    if (rational := stored_rational(value)) is not None and not is_long(value):
        return [rational, rational]
    low, high = enclosure(value).ends()
    margin = (abs(low) + 1) / (1 << 32)
    return [low - margin, high + margin]
