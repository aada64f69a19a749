"""A checked policy, as users hold it."""

import json
from typing import NamedTuple

from ...algebra.number import Algebraic
from ...checker.comparison import check_same_game
from ...checker.policy import check_policy
from ...model.model import Model
from ...output.answer import Answer
from ...output.blocks import Block
from ...output.json_text import json_text
from ...output.layout import Layout
from ...output.sheets import Sheet
from ...pickles import Reduced, saved_as
from ...results.checking import checked_game, checking_a_file, model_of_checked
from ...results.document import number_document, result_document
from ..game import game_of, model_of
from .lottery import drawn_entries
from .report import policy_report, policy_sheet
from .statements import PolicyStatements


class Audit(NamedTuple):
    round: int  # counted from 1
    auditor: str
    target: str


Audit.__module__ = "exactaudit"  # so that a pickle names no private module


class Policy(PolicyStatements, Answer):
    """A strategy to play as written, accepted by the checker. `policy` and `recheck` give one."""

    __module__ = "exactaudit"

    def draw(self, rounds: int = 1, *, seed: int | str | None = None) -> list[Audit]:
        """Who audits what in each round. A round with no audit does not appear.

        The draw comes from the system's secure random source. A `seed` makes it repeatable, and so
        predictable to anyone who guesses the seed.
        """
        drawn = drawn_entries([entry.probability for entry in self.lottery], rounds, seed)
        return [
            Audit(number, auditor, target)
            for number, index in enumerate(drawn, 1)
            for auditor, targets in self.lottery[index].audits.items()
            for target in targets
        ]

    def _report(self, layout: Layout) -> list[Block]:
        return policy_report(self, layout)

    def _sheet(self) -> Sheet:
        return policy_sheet(self)

    def _json(self, layout: Layout) -> str:
        """What is played is exact, so `digits` bear only on the optimum and the loss."""
        if layout.digits is None and not layout.polynomials:
            return json_text(self._document)
        optimum = result_document(self.optimum, layout.places, layout.polynomials)
        del optimum["game"]
        is_rational = self._document["loss"]["rational"] is not None
        loss = number_document(self.loss, layout.places, decide=is_rational)
        return json_text(self._document | {"loss": loss, "optimum": optimum})

    def __eq__(self, other: object) -> bool:
        return self._document == other._document if isinstance(other, Policy) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.game, self.punishment, self.guaranteed))

    def __reduce__(self) -> Reduced:
        return saved_as("policy", self._document)

    def __repr__(self) -> str:
        x, guaranteed = Algebraic(self.punishment), Algebraic(self.guaranteed)
        numbers = f"punishment={x:.12g}, guaranteed={guaranteed:.12g}"
        if not model_of(self.game).has_one_attack:
            return f"<Policy {numbers}, responses={dict(self.responses)!r}>"
        return f"<Policy {numbers}, attacked={self.attacked!r}>"


def open_policy(document: object, meant: Model | None = None) -> Policy:
    """The policy in a parsed file, once the checker has accepted it."""
    with checking_a_file():
        checked = check_policy(document)
        if meant is not None:
            check_same_game(checked, checked_game(meant))
    # A copy, as the caller may go on to change what was checked.
    kept = json.loads(json.dumps(document, default=str))
    return Policy(game_of(model_of_checked(checked)), kept)
