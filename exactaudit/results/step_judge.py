"""Asks the checker about single steps, for a search that builds a certificate by trial.

No verdict rests on these answers: the finished certificate is checked as a whole.
"""

from collections.abc import Callable

from ..algebra.roots import Root
from ..checker import certificate as checked
from ..checker import points as checked_points
from ..checker.errors import RejectedError, TooLargeError
from ..checker.steps import RULES, Decisions, StepRules
from ..checker.strategy import Strategy, read_restriction
from ..curve.floors import Floor
from ..curve.points import Point
from ..model.model import Model
from .certificate import write_certificate
from .checking import checked_game
from .floor_references import floor_name
from .proof import Proof, Rule


class StepJudge:
    """For an unrestricted proof in format 1. A step may end at a rational or at the claimed x."""

    def __init__(self, model: Model, proof: Proof) -> None:
        """The proof needs no steps yet. Raises the checker's errors."""
        game = checked_game(model)
        document, _ = write_certificate(proof, None)
        self._certificate = checked.Certificate1(game, document)
        claim = Strategy(self._certificate, read_restriction(game, {}), proof.commitment.attacked)
        self._decisions = Decisions(self._certificate, claim, lambda point, option: None)

    def rules_on(
        self, start: Point, end: Point, floor: Floor
    ) -> Callable[[Rule, int | None], bool]:
        """Tells whether a rule holds on this range for an option."""
        certificate, place = self._certificate, "a trial step"
        named = certificate.named_floor(floor_name(floor.inequality), place)
        step = checked.Step(place, "", self._point(start), self._point(end), named, [])
        rules = StepRules(self._decisions, step)

        def holds(rule: Rule, target: int | None) -> bool:
            try:
                return RULES[rule](rules, certificate.game.options[target])
            except (RejectedError, TooLargeError):  # it could not be decided
                return False

        return holds

    def _point(self, x: Point) -> checked_points.Point:
        return (
            self._certificate.punishment if isinstance(x, Root) else self._certificate.rationals[x]
        )
