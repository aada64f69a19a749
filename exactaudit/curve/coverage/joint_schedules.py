"""The sets of targets that a team can audit in one round, as bit masks."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, shown
from ...model.auditors import IndexedAuditor
from ...model.limits import MAX_ALL_JOINT_SCHEDULES, MAX_JOINT_SCHEDULES, MAX_UNIONS_FORMED
from .teams import Team
from .witness import Audits

EXACT_BITS = 62  # a sum of weights with so many bits fits NumPy's int64
BITS_OF_BYTE = (np.arange(256)[:, None] >> np.arange(8)) & 1
Packed = NDArray[np.uint8]  # many masks: row j holds byte j of each


class Weighed(NamedTuple):
    weight: int
    schedule: int


class Stage(NamedTuple):
    """A step in forming the unions: one copy of an auditor adds a schedule to those `before`."""

    auditor: int
    schedules: list[int]
    before: Packed


class JointSchedules:
    """The unions of a team's schedules. Whatever it can audit in one round lies within one."""

    def __init__(self, team: Team) -> None:
        own = {t for _, auditor in team for schedule in auditor.schedules for t in schedule}
        self.team, self.targets = team, sorted(own)
        self.bit = {target: 1 << place for place, target in enumerate(self.targets)}
        self.formed = 0  # how many unions were formed while listing them, for the size limit
        self._width = (len(self.targets) + 7) // 8
        self._stages: list[Stage] = []
        unions = {0}
        for index, auditor in team:
            masks = [sum(self.bit[target] for target in own) for own in auditor.schedules]
            *earlier, unions = self._joined(unions, masks, min(auditor.copies, len(masks)))
            self._stages += [Stage(index, masks, self._packed(each)) for each in earlier]
        self._unions = self._packed(unions)

    def __len__(self) -> int:
        return int(self._unions.shape[1])

    def _joined(self, unions: set[int], masks: list[int], count: int) -> list[set[int]]:
        """Layer j holds the given unions, each joined with j different masks, for j up to `count`.

        The masks are taken in order, so no combination is formed twice. Only the last layer is
        complete: a combination is skipped if too few masks follow to bring it up to `count`.
        """
        if self.formed + len(unions) * (len(masks) - count + 1) > MAX_UNIONS_FORMED:
            raise _too_many([self.team], MAX_JOINT_SCHEDULES)  # even the first layer is too large
        layers = [unions, *(set() for _ in range(count))]
        for place, mask in enumerate(masks):
            least = max(1, count - (len(masks) - 1 - place))
            for taken in range(min(count, place + 1), least - 1, -1):
                layers[taken].update([union | mask for union in layers[taken - 1]])
                self.formed += len(layers[taken - 1])
                if len(layers[taken]) > MAX_JOINT_SCHEDULES or self.formed > MAX_UNIONS_FORMED:
                    raise _too_many([self.team], MAX_JOINT_SCHEDULES)
        return layers

    def _packed(self, unions: Collection[int]) -> Packed:
        width = self._width
        if width <= 8:  # several times faster
            packed, step = np.fromiter(unions, "<u8", len(unions)).tobytes(), 8
        else:
            packed, step = b"".join([union.to_bytes(width, "little") for union in unions]), width
        return np.frombuffer(packed, np.uint8).reshape(len(unions), step).T[:width].copy()

    def heaviest(self, weights: Mapping[int, int], count: int) -> list[Weighed]:
        """The heaviest joint schedule, exactly, and then up to `count` - 1 other heavy ones."""
        shift = max(0, sum(weights.values()).bit_length() - EXACT_BITS)
        short = np.zeros(8 * self._width, np.int64)
        short[: len(self.targets)] = [weights.get(target, 0) >> shift for target in self.targets]
        totals = np.zeros(len(self), np.int64)
        for row, own in zip(self._unions, short.reshape(-1, 8), strict=True):
            if own.any():
                totals += (BITS_OF_BYTE @ own).take(row)
        places = np.argpartition(-totals, min(count, len(totals)) - 1)[:count].tolist()
        if shift:  # each weight was cut by less than 1, so the heaviest is among these
            places += np.flatnonzero(totals >= totals.max() - len(weights)).tolist()
        bits = [(self.bit[target], weight) for target, weight in weights.items() if weight]
        support = sum(bit for bit, _ in bits)
        heavy = (int.from_bytes(self._unions[:, at].tobytes(), "little") for at in sorted(places))
        unions = {union & support: union for union in heavy}
        found = (Weighed(sum(w for bit, w in bits if u & bit), u) for u in unions.values())
        return sorted(found, reverse=True)[:count]

    def audits(self, schedule: int, needed: Collection[int]) -> Audits:
        """Who audits which of the needed targets in a joint schedule, or in a part of one."""
        audits = []
        for auditor, mask in self._made_of(schedule):
            if own := tuple(target for target in needed if self.bit[target] & mask & schedule):
                audits.append((auditor, own))
            schedule &= ~mask
        return tuple(audits)

    def _made_of(self, schedule: int) -> list[tuple[int, int]]:
        """Split a joint schedule into one schedule for each copy of each auditor.

        Going backwards, each copy takes a schedule whose remainder the earlier copies can cover.
        """
        made = []
        for auditor, masks, before in reversed(self._stages):
            by_use = sorted(masks, key=lambda mask: (schedule & ~mask).bit_count())
            mask = next(mask for mask in by_use if self._holds(before, schedule & ~mask))
            made.append((auditor, mask))
            schedule &= ~mask
        return made[::-1]

    def _holds(self, unions: Packed, part: int) -> bool:
        """Whether some union contains every target of the mask `part`."""
        wanted = self._packed([part])
        return bool(((unions & wanted) == wanted).all(axis=0).any())


@lru_cache(maxsize=1)
def _listed_for(auditors: Sequence[IndexedAuditor]) -> dict[Team, JointSchedules]:
    """A cache of the joint schedules of the latest game, which a tool may solve many times."""
    return {}


def joint_schedules_of(
    auditors: Sequence[IndexedAuditor], teams: Sequence[Team]
) -> Iterator[JointSchedules]:
    """The joint schedules of each team. Raises InputError if their total is past the limit."""
    known = _listed_for(auditors)
    if sum(map(len, list(known.values()))) > MAX_ALL_JOINT_SCHEDULES:
        known.clear()
    total = formed = 0
    for team in teams:
        listed = known[team] = known.get(team) or JointSchedules(team)
        total, formed = total + len(listed), formed + listed.formed
        if total > MAX_ALL_JOINT_SCHEDULES or formed > MAX_UNIONS_FORMED:
            raise _too_many(teams, MAX_ALL_JOINT_SCHEDULES)
        yield listed


def _too_many(teams: Sequence[Team], limit: int) -> InputError:
    names = [auditor.name for team in teams for _, auditor in team]
    who = ", ".join(map(shown, names[:3])) + f" and {len(names) - 3} more" * (len(names) > 3)
    scope = " in all teams together" if len(teams) > 1 else ""
    limits = f"{limit:,} joint schedules{scope}, or {MAX_UNIONS_FORMED:,} ways to form them"
    remedy = "give fewer schedules, or make any two of them equal or disjoint"
    return InputError(
        f"auditors: the schedules of {who} overlap, and are past the limit of {limits}; {remedy}"
    )
