"""A whole certificate (Checker/Soundness.v), at the least precision that serves."""

from contextlib import suppress
from typing import NamedTuple

from flint import fmpq

from ...errors import CheckError
from ...model.game import model_of
from ...results.solution import Solution
from ..statement import Statement
from ..terms import Term
from .cover import cover_steps
from .floors import ZERO, CoqGame
from .points import PrecisionError
from .strategy import Strategy

SPARE_BITS = 24
MOST_BITS = 1 << 17


class Certificate(NamedTuple):
    strategy: Strategy
    origin_floor: Term
    origin_level: fmpq
    cover: list[Term]


def elaborate(solution: Solution, statement: Statement) -> Certificate:
    game = CoqGame(model_of(solution.game))
    origin = game.highest_floor(ZERO)
    bits = max(64, statement.digits * 10 // 3 + SPARE_BITS)
    while bits <= MOST_BITS:
        with suppress(PrecisionError):
            strategy = Strategy(game, solution, bits)
            strategy.require_shown(statement)
            return Certificate(
                strategy, origin.name, origin.function.at(ZERO), cover_steps(strategy)
            )
        bits *= 2
    raise CheckError(f"no certificate for Coq was found with {MOST_BITS:,} binary places")
