"""The limits on auditing, as inequalities (3.1). Beta is computed from the game, and never read."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from gmpy2 import lcm, mpq

from . import limits
from .errors import MalformedError, expect
from .game import ONE, ZERO, Auditor, Game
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
    """(3.1) The inequality with no members, whose floor is 0."""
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


class _OfAuditors(NamedTuple):
    """An inequality of the auditors, whose beta is yet to be computed."""

    alpha: dict[int, mpq]
    together: tuple[int, ...]


class InequalityReader:
    """(3.6) Reads the entries of `floors`, in format 2."""

    def __init__(self, game: Game) -> None:
        self.game = game
        kept = limits.Tally("the joint schedules of all floors")
        self._members: Memo[tuple[int, ...], set[int]] = Memo(lambda together: set())
        self._joint_schedules: Memo[tuple[tuple[int, ...], frozenset[int]], JointSchedules] = Memo(
            lambda key: JointSchedules([game.auditors[each] for each in key[0]], key[1], kept)
        )

    def read_all(self, values: object, place: str) -> list[Inequality]:
        """Read the whole list, and only then compute each beta of the auditors.

        The joint schedules of one `together` are thus listed once, for the members of all its
        floors.
        """
        listed = enumerate(sequence(values, place))
        entries = [self._read(value, f"{place}[{position}]") for position, value in listed]
        for entry in entries:
            if isinstance(entry, _OfAuditors):
                self._members[entry.together].update(entry.alpha)
        return [
            self.of_auditors(*entry) if isinstance(entry, _OfAuditors) else entry
            for entry in entries
        ]

    def _read(self, value: object, place: str) -> Inequality | _OfAuditors:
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

    def _auditors(self, entry: Fields, targets: list[int], place: str) -> _OfAuditors:
        auditors = self.game.auditors
        expect(auditors, place, "the game has no auditors")
        alpha = dict.fromkeys(targets, ONE)
        if "weights" in entry:
            weights = [rational(each, place) for each in sequence(entry["weights"], place)]
            expect(len(weights) == len(targets), place, "needs one weight for each target")
            expect(min(weights) > 0, place, "each weight must be above 0")
            alpha = dict(zip(targets, weights, strict=True))
        together = distinct_indices(entry.get("together", []), f"{place}.together", len(auditors))
        return _OfAuditors(alpha, tuple(together))

    def of_auditors(self, alpha: dict[int, mpq], together: tuple[int, ...]) -> Inequality:
        """(3.2) The auditors' inequality, whose beta bounds the weight audited in any one round."""
        beta = ZERO
        if together:
            members = frozenset(self._members[together].union(alpha))
            beta = self._joint_schedules[together, members].heaviest(alpha)
        jointly = set(together)
        for auditor, weight in _heaviest_schedules(self.game, alpha).items():
            if auditor not in jointly:
                beta += weight * self.game.auditors[auditor].copies
        return Inequality("auditors", alpha, beta)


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


class JointSchedules:
    """Unions of the auditors' schedules, such that all they audit in a round lies within one.

    Only the `members` count in a schedule, as no other target will have a weight. A union is a bit
    mask over `targets`. To weigh many at once, the masks are cut into bytes: column j holds byte j
    of every union.
    """

    def __init__(
        self, auditors: Sequence[Auditor], members: frozenset[int], kept: limits.Tally
    ) -> None:
        self.targets = sorted(members)
        unions = self._unions(auditors)
        kept.add(len(unions) * len(self.targets))
        width = (len(self.targets) + 7) // 8
        packed = b"".join([union.to_bytes(width, "little") for union in unions])
        self.columns = [packed[byte::width] for byte in range(width)]

    def _unions(self, auditors: Sequence[Auditor]) -> set[int]:
        """Each auditor takes as many different schedules as she can, since fewer weigh no more."""
        bit = {target: 1 << place for place, target in enumerate(self.targets)}
        unions, formed = {0}, 0
        for auditor in auditors:
            parts = (sum(bit.get(target, 0) for target in own) for own in auditor.schedules)
            masks = [mask for mask in dict.fromkeys(parts) if mask]
            count = min(auditor.copies, len(masks))
            # layers[j] holds the unions with j of her masks so far. One is skipped if too few masks
            # follow to make up her count.
            layers = [unions, *(set() for _ in range(count))]
            for seen, mask in enumerate(masks, 1):
                least = max(1, count - (len(masks) - seen))
                for j in range(min(count, seen), least - 1, -1):
                    layers[j].update([union | mask for union in layers[j - 1]])
                    formed += len(layers[j - 1])
                    limits.unions(len(layers[j]), formed, len(self.targets))
            unions = layers[count]
        return unions

    def heaviest(self, alpha: Mapping[int, mpq]) -> mpq:
        """The greatest sum of alpha over one union."""
        scale = lcm(*(weight.denominator for weight in alpha.values()))
        weights = [int(alpha.get(target, ZERO) * scale) for target in self.targets]
        parts = []
        for byte, column in enumerate(self.columns):
            weight_of_byte = _subset_sums(weights[8 * byte : 8 * byte + 8])
            if weight_of_byte[-1]:
                parts.append(map(weight_of_byte.__getitem__, column))
        return mpq(max(map(sum, zip(*parts, strict=True)), default=0), scale)


def _subset_sums(weights: Sequence[int]) -> list[int]:
    """Entry m is the sum of the weights whose bits are set in m."""
    sums = [0]
    for weight in weights:
        sums += [total + weight for total in sums]
    return sums
