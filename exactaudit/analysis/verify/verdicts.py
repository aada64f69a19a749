"""What `verify` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...algebra.number import Algebraic
from ...model.game import model_of
from ...output.answer import Answer
from ...output.blocks import Block
from ...output.layout import Layout
from ...output.sheets import Sheet
from ...results.solution import Solution
from ..play import AnyOutcome, Play
from .report import PASSING, verdict_json, verdict_report, verdict_sheet


class _BrokenConstraint(NamedTuple):
    constraint: str
    amount: Algebraic


class Violation(_BrokenConstraint):
    """A pair: the constraint that should hold, and by how much it does not."""

    _description: str | None = None

    @classmethod
    def described(cls, constraint: str, amount: Algebraic, description: str) -> "Violation":
        violation = cls(constraint, amount)
        violation._description = description
        return violation

    @property
    def description(self) -> str:
        """What went wrong, in words."""
        return self._description or f"it does not hold that {self.constraint}"


@dataclass(frozen=True, eq=False, repr=False)
class Verification(Answer):
    """True as a condition just if the verdict is `optimal` or `within_tolerance`."""

    verdict: str
    gap: Algebraic  # the optimum's utility minus that of `judged`
    tolerance: Fraction
    punishment: Algebraic
    probabilities: Mapping[str, Algebraic]
    judged: AnyOutcome  # with the attacker's near ties broken in the defender's favour
    as_played: AnyOutcome  # with his exact best response
    violations: tuple[Violation, ...]
    breaks_lemma_1: tuple[str, ...]
    breaks_lemma_2: tuple[str, ...]
    optimum: Solution
    guaranteed: AnyOutcome  # with his exact ties broken against the defender
    strategy_verdict: str  # the verdict if the claim named no attacked target
    _alone: AnyOutcome  # what is then judged

    @property
    def strategy_attacked(self) -> str | None:
        """What the attacker is taken to pick if the claim names nothing."""
        return self._alone.attacked

    @property
    def strategy_responses(self) -> Mapping[str, tuple[str, ...]]:
        return self._alone.responses

    def __bool__(self) -> bool:
        return self.verdict in PASSING

    def __repr__(self) -> str:
        return f"<Verification {self.verdict}, gap={self.gap:.3g}>"

    def __setstate__(self, state: Mapping[str, object]) -> None:
        vars(self).update(state)
        if "_alone" in state:
            return
        # Release 1.1 kept only the name, and 1.0 had no guarantee and no verdict on the strategy.
        model, p = model_of(self.optimum.game), dict(enumerate(self.probabilities.values()))
        play = Play.of(model, self.punishment, p)
        name = vars(self).pop("strategy_attacked", self.judged.attacked)
        vars(self)["_alone"] = play.outcome((() if name is None else (model.names.index(name),),))
        vars(self).setdefault("guaranteed", play.outcome(play.worst_response()))
        vars(self).setdefault("strategy_verdict", self.verdict)

    def _report(self, layout: Layout) -> list[Block]:
        return verdict_report(self, layout)

    def _sheet(self) -> Sheet:
        return verdict_sheet(self)

    def _json(self, layout: Layout) -> str:
        return verdict_json(self, layout)


for _saved in (Violation, Verification):
    _saved.__module__ = "exactaudit"  # so that a pickle names no private module
