"""A checked policy, as users hold it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, cast

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...checker.comparison import check_same_game
from ...checker.policy import check_policy
from ...model.documents import Document
from ...model.model import Model
from ...model.options import attacker_names
from ...model.rationals import to_fraction
from ...model.responses import response_named
from ...output.answer import Answer
from ...output.blocks import Block
from ...output.json_text import json_text
from ...output.layout import Layout
from ...output.sheets import Sheet
from ...pickles import Reduced, saved_as
from ...results.assembly import open_result
from ...results.checking import checked_game, checking_a_file, model_of_checked
from ...results.document import number_document, result_document
from ...results.strategy import ByName
from ..game import Game, game_of, model_of
from ..play import AnyOutcome, outcome_of
from ..solve.solution import Solution, solution_of
from .lottery import drawn_entries
from .report import policy_report, policy_sheet


class Entry(NamedTuple):
    """One assignment of auditors to targets, and how often it is played."""

    probability: Fraction
    audits: Mapping[str, tuple[str, ...]]


class Audit(NamedTuple):
    round: int  # counted from 1
    auditor: str
    target: str


Entry.__module__ = Audit.__module__ = "exactaudit"  # so that a pickle names no private module


@dataclass(frozen=True, repr=False, eq=False)
class Policy(Answer):
    """A strategy to play as written, accepted by the checker. `policy` and `recheck` give one."""

    __module__ = "exactaudit"

    game: Game
    _document: Document
    _optimum: Solution | None = None  # if it is at hand

    @property
    def digits(self) -> int:
        """The decimal places of the probabilities, and of the punishment unless it was fixed."""
        return int(self._document["digits"])

    @property
    def margin(self) -> Fraction:
        """The guarantee holds for any option that is within this much of the attacker's best."""
        return _fraction(self._document["margin"])

    @property
    def punishment(self) -> Fraction:
        return _fraction(self._document["punishment"])

    @cached_property
    def probabilities(self) -> Mapping[str, Fraction]:
        """For every target, in input order."""
        stated = self._document["probabilities"]
        audited = {name: _fraction(text) for name, text in stated.items() if mpq(text)}
        return ByName(self.game.names, audited, Fraction(0))

    @property
    def attacked(self) -> str | None:
        """The worst option for the defender within the margin. None is abstention."""
        return self._worst.attacked

    @property
    def responses(self) -> Mapping[str, tuple[str, ...]]:
        """For each attacker, the targets of his worst response for her within the margin."""
        return self._worst.responses

    @cached_property
    def _worst(self) -> AnyOutcome:
        model, stated = model_of(self.game), self._document
        if "responses" in stated:
            named = [stated["responses"][attacker] for attacker in attacker_names(model)]
        else:
            named = [[] if stated["attacked"] is None else [stated["attacked"]]]
        return outcome_of(model, response_named(model, named), mpq(self.guaranteed))

    @property
    def guaranteed(self) -> Fraction:
        """What the defender gets from those responses."""
        return _fraction(self._document["guaranteed"])

    @property
    def attacker_margin(self) -> Fraction | None:
        """What he must give up to leave her less than is guaranteed. None if no option does."""
        stated = self._document["attacker_margin"]
        return None if stated is None else _fraction(stated)

    @cached_property
    def optimum(self) -> Solution:
        """The exact optimum; at the policy's punishment, if that was fixed."""
        if self._optimum is not None:
            return self._optimum
        result = {**self._document["optimum"], "game": self._document["game"]}
        return solution_of(open_result(result))

    @cached_property
    def loss(self) -> Algebraic:
        """The optimum's utility minus the guaranteed one."""
        return self.optimum.defender_utility - self.guaranteed

    @cached_property
    def lottery(self) -> tuple[Entry, ...]:
        """Assignments whose marginals are exactly the probabilities."""
        return tuple(map(_entry, self._document["lottery"]))

    @property
    def complete(self) -> bool:
        """Whether the search ruled out every other strategy. The checker does not repeat that."""
        return bool(self._document["search"]["complete"])

    @property
    def obstacle(self) -> str | None:
        """Why no number of places approaches the optimum, if none does. This too is unchecked.

        It is not decided for a general game, and is then None.
        """
        return cast(str | None, self._document["search"]["obstacle"])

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


def _entry(stated: Document) -> Entry:
    audits = {auditor: tuple(targets) for auditor, targets in stated["audits"].items()}
    return Entry(_fraction(stated["probability"]), ByName(tuple(audits), audits, ()))


def _fraction(text: str) -> Fraction:
    return to_fraction(mpq(text))
