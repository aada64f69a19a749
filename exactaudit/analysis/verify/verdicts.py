"""What `verify` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...algebra.number import Algebraic
from ...model.game import model_of
from ...model.model import Model
from ...output.answer import Answer
from ...output.blocks import Block
from ...output.layout import Layout
from ...output.sheets import Sheet
from ...results.solution import Solution
from ..policy.guarantee import Response, responses, worst_response
from .report import PASSING, verdict_json, verdict_report, verdict_sheet


class Outcome(NamedTuple):
    """What the attacker picks (None if he abstains), and what the defender then gets."""

    attacked: str | None
    defender_utility: Algebraic

    @classmethod
    def of(cls, model: Model, response: Response) -> "Outcome":
        name = None if response.target is None else model.names[response.target]
        return cls(name, Algebraic(0) + response.defender_utility)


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
    judged: Outcome  # with the attacker's near ties broken in the defender's favour
    as_played: Outcome  # with his exact best response
    violations: tuple[Violation, ...]
    breaks_lemma_1: tuple[str, ...]
    breaks_lemma_2: tuple[str, ...]
    optimum: Solution
    guaranteed: Outcome  # with his exact ties broken against the defender
    strategy_verdict: str  # the verdict if the claim named no attacked target
    strategy_attacked: str | None  # what he is then taken to pick

    def __bool__(self) -> bool:
        return self.verdict in PASSING

    def __repr__(self) -> str:
        return f"<Verification {self.verdict}, gap={self.gap:.3g}>"

    def __setstate__(self, state: Mapping[str, object]) -> None:
        vars(self).update(state)
        if "guaranteed" not in state:  # release 1.0 had neither it nor a verdict on the strategy
            model = model_of(self.optimum.game)
            p = dict(enumerate(self.probabilities.values()))
            vars(self).update(
                guaranteed=Outcome.of(model, worst_response(responses(model, self.punishment, p))),
                strategy_verdict=self.verdict,
                strategy_attacked=self.judged.attacked,
            )

    def _report(self, layout: Layout) -> list[Block]:
        return verdict_report(self, layout)

    def _sheet(self) -> Sheet:
        return verdict_sheet(self)

    def _json(self, layout: Layout) -> str:
        return verdict_json(self, layout)


for _saved in (Outcome, Violation, Verification):
    _saved.__module__ = "exactaudit"  # so that a pickle names no private module
