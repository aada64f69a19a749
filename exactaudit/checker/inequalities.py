"""The limits on auditing, as inequalities. Beta is computed from the game, and never read."""

from collections.abc import Iterable
from typing import NamedTuple

from gmpy2 import mpq

from . import limits
from .errors import MalformedError, expect
from .game import ONE, ZERO, Game
from .joint_schedules import JointSchedules
from .memo import Memo
from .reading import Fields, distinct_indices, fields, mapping, rational, sequence

LIMITS = ("certainty", "abstention", "resources", "budget", "auditors")


class Inequality(NamedTuple):
    """(3.1) sum(alpha * p) <= beta holds for every feasible p. Each alpha is above 0."""

    limit: str
    alpha: dict[int, mpq]  # for each member, in the order given
    beta: mpq


def certainty(target: int) -> Inequality:
    """(3.1) p <= 1."""
    return Inequality("certainty", {target: ONE}, ONE)


def abstention(game: Game, place: str) -> Inequality:
    """(3.1) It has no members, and stands for the floor 0."""
    expect(game.dummy_target, place, "the floor of abstention needs a dummy target")
    return Inequality("abstention", {}, ZERO)


def resources(game: Game, targets: Iterable[int], place: str) -> Inequality:
    """(3.1) sum(p) <= k."""
    if game.resources is None:
        raise MalformedError(place, "the game has no resources")
    return Inequality("resources", dict.fromkeys(targets, ONE), game.resources)


def budget(game: Game, targets: Iterable[int], place: str) -> Inequality:
    """(3.1) sum(effort * p) <= budget."""
    if game.budget is None:
        raise MalformedError(place, "the game has no budget")
    alpha = {target: game.effort(target) for target in targets}
    expect(all(alpha.values()), place, "a target with no effort is no member of a budget's floor")
    return Inequality("budget", alpha, game.budget)


class InequalityReader:
    """(3.6) Reads the entries of `floors`, in format 2."""

    def __init__(self, game: Game) -> None:
        self.game = game
        kept = limits.Tally("the joint schedules of all floors")
        self.joint_schedules: Memo[tuple[int, ...], JointSchedules] = Memo(
            lambda together: JointSchedules([game.auditors[each] for each in together], kept)
        )

    def read(self, value: object, place: str) -> Inequality:
        game, limit = self.game, mapping(value, place).get("limit")
        expect(limit in LIMITS, place, f"the limit must be one of {LIMITS}")
        optional = "weights together" if limit == "auditors" else ""
        entry = fields(value, place, "limit targets", optional)
        if limit == "abstention":
            expect(entry["targets"] == [], place, "the floor of abstention has no targets")
            return abstention(game, place)
        targets = distinct_indices(entry["targets"], f"{place}.targets", len(game.names), least=1)
        if limit == "certainty":
            expect(len(targets) == 1, place, "the floor of certainty has one target")
            return certainty(targets[0])
        if limit == "resources":
            return resources(game, targets, place)
        if limit == "budget":
            return budget(game, targets, place)
        return self._auditors(entry, targets, place)

    def _auditors(self, entry: Fields, targets: list[int], place: str) -> Inequality:
        auditors = self.game.auditors
        expect(auditors, place, "the game has no auditors")
        alpha = dict.fromkeys(targets, ONE)
        if "weights" in entry:
            weights = [rational(each, place) for each in sequence(entry["weights"], place)]
            expect(len(weights) == len(targets), place, "needs one weight for each target")
            expect(min(weights) > 0, place, "each weight must be above 0")
            alpha = dict(zip(targets, weights, strict=True))
        together = distinct_indices(entry.get("together", []), f"{place}.together", len(auditors))
        return Inequality("auditors", alpha, self._beta(alpha, tuple(together)))

    def _beta(self, alpha: dict[int, mpq], together: tuple[int, ...]) -> mpq:
        """(3.2) No round audits targets of a greater total weight."""
        beta = self.joint_schedules[together].heaviest(alpha) if together else ZERO
        jointly = set(together)
        for auditor, weight in _heaviest_schedules(self.game, alpha).items():
            if auditor not in jointly:
                beta += weight * self.game.auditors[auditor].copies
        return beta


def _heaviest_schedules(game: Game, alpha: dict[int, mpq]) -> dict[int, mpq]:
    """(3.2) The weight of each auditor's heaviest schedule, unless that is 0."""
    weights: dict[tuple[int, int], mpq] = {}
    for target, weight in alpha.items():
        for holder in game.holders.get(target, ()):
            weights[holder] = weights[holder] + weight if holder in weights else weight
    heaviest: dict[int, mpq] = {}
    for (auditor, _), weight in weights.items():
        if weight > heaviest.get(auditor, ZERO):
            heaviest[auditor] = weight
    return heaviest
