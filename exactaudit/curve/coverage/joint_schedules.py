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

EXACT_BITS = 62  # of NumPy's integers
BITS_OF_BYTE = (np.arange(256)[:, None] >> np.arange(8)) & 1
Packed = NDArray[np.uint8]  # many masks: row j holds byte j of each


class Weighed(NamedTuple):
    weight: int
    schedule: int


class Choice(NamedTuple):
    """One copy of an auditor adds one of her schedules to one of the unions made before."""

    auditor: int
    schedules: list[int]
    before: Packed


class JointSchedules:
    """Enough unions that whatever the team can audit in a round lies within one. Immutable."""

    def __init__(self, team: Team) -> None:
        own = {t for _, auditor in team for schedule in auditor.schedules for t in schedule}
        self.team, self.targets = team, sorted(own)
        self.bit = {target: 1 << place for place, target in enumerate(self.targets)}
        self.formed = 0  # the unions that it took to list them
        self._width = (len(self.targets) + 7) // 8
        self._choices: list[Choice] = []
        unions = {0}
        for index, auditor in team:
            masks = [sum(self.bit[target] for target in own) for own in auditor.schedules]
            *earlier, unions = self._joined(unions, masks, min(auditor.copies, len(masks)))
            self._choices += [Choice(index, masks, self._packed(each)) for each in earlier]
        self._unions = self._packed(unions)

    def __len__(self) -> int:
        return int(self._unions.shape[1])

    def _joined(self, unions: set[int], masks: list[int], count: int) -> list[set[int]]:
        """Entry j joins each union with j different masks. The last has every choice of `count`.

        The masks are taken in order, so no choice is formed twice. One that leaves too few masks
        to reach `count` is not formed at all, as fewer schedules audit no more.
        """
        if self.formed + len(unions) * (len(masks) - count + 1) > MAX_UNIONS_FORMED:
            raise _too_many([self.team], MAX_JOINT_SCHEDULES)  # the first layer alone takes that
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
        """A schedule for each copy. From the last back, each leaves what those before can do."""
        made = []
        for auditor, masks, before in reversed(self._choices):
            by_use = sorted(masks, key=lambda mask: (schedule & ~mask).bit_count())
            mask = next(mask for mask in by_use if self._holds(before, schedule & ~mask))
            made.append((auditor, mask))
            schedule &= ~mask
        return made[::-1]

    def _holds(self, unions: Packed, part: int) -> bool:
        """Whether one of the unions has all of this part."""
        wanted = self._packed([part])
        return bool(((unions & wanted) == wanted).all(axis=0).any())


@lru_cache(maxsize=1)
def _listed_for(auditors: Sequence[IndexedAuditor]) -> dict[Team, JointSchedules]:
    """The lists of the latest game, which an analysis may solve many times."""
    return {}


def joint_schedules_of(
    auditors: Sequence[IndexedAuditor], teams: Sequence[Team]
) -> Iterator[JointSchedules]:
    """For each of these teams of one game. Refuses them if they are too many in all."""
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
