"""The sets of targets that a team can audit in one round, as bit masks."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...errors import InputError, shown
from ...model.auditors import IndexedAuditor
from ...model.limits import MAX_JOINT_SCHEDULES, MAX_UNIONS_FORMED
from .witness import Audits

EXACT_BITS = 62  # of NumPy's integers
BITS_OF_BYTE = (np.arange(256)[:, None] >> np.arange(8)) & 1


class Weighed(NamedTuple):
    weight: int
    schedule: int


class JointSchedules:
    def __init__(self, auditors: Sequence[IndexedAuditor], members: Sequence[int]) -> None:
        own = {t for index in members for schedule in auditors[index].schedules for t in schedule}
        self.targets = sorted(own)
        self.bit = {target: 1 << place for place, target in enumerate(self.targets)}
        self._copies: list[int] = []  # an auditor for each choice that a joint schedule makes
        self._choices: dict[int, tuple[int, ...]] = {0: ()}  # one way to make each union
        self._enumerate(auditors, members)
        self._unions = list(self._choices)
        width = (len(self.targets) + 7) // 8
        packed = b"".join(union.to_bytes(width, "little") for union in self._unions)
        self._bytes = np.frombuffer(packed, np.uint8).reshape(len(self._unions), width).T.copy()

    def _enumerate(self, auditors: Sequence[IndexedAuditor], members: Sequence[int]) -> None:
        formed = 0
        for index in members:
            auditor = auditors[index]
            masks = [sum(self.bit[target] for target in own) for own in auditor.schedules]
            for _ in range(min(auditor.copies, len(masks))):
                formed += len(self._choices) * len(masks)
                wider: dict[int, tuple[int, ...]] = {}
                for union, choices in self._choices.items():
                    for mask in masks:
                        if union | mask not in wider:
                            wider[union | mask] = (*choices, mask)
                    if len(wider) > MAX_JOINT_SCHEDULES or formed > MAX_UNIONS_FORMED:
                        raise InputError(_too_many([auditors[each].name for each in members]))
                self._choices = wider
                self._copies.append(index)

    def heaviest(self, weights: Mapping[int, int], count: int) -> list[Weighed]:
        """The heaviest joint schedule, exactly, and then up to `count` - 1 other heavy ones."""
        shift = max(0, sum(weights.values()).bit_length() - EXACT_BITS)
        short = np.zeros(8 * len(self._bytes), np.int64)
        short[: len(self.targets)] = [weights.get(target, 0) >> shift for target in self.targets]
        totals = np.zeros(len(self._unions), np.int64)
        for column, own in zip(self._bytes, short.reshape(-1, 8), strict=True):
            if own.any():
                totals += (BITS_OF_BYTE @ own).take(column)
        places = np.argpartition(-totals, min(count, len(totals)) - 1)[:count].tolist()
        if shift:  # each weight was cut by less than 1, so the heaviest is among these
            places += np.flatnonzero(totals >= totals.max() - len(weights)).tolist()
        bits = [(self.bit[target], weight) for target, weight in weights.items() if weight]
        support = sum(bit for bit, _ in bits)
        unions = {self._unions[place] & support: self._unions[place] for place in sorted(places)}
        found = (Weighed(sum(w for bit, w in bits if u & bit), u) for u in unions.values())
        return sorted(found, reverse=True)[:count]

    def audits(self, schedule: int, needed: Collection[int]) -> Audits:
        """Who audits which of the needed targets in a joint schedule, or in a part of one."""
        whole = schedule
        if whole not in self._choices:
            whole = next(union for union in self._unions if union & schedule == schedule)
        audits, left = [], schedule
        for index, mask in zip(self._copies, self._choices[whole], strict=True):
            if own := tuple(target for target in needed if self.bit[target] & mask & left):
                audits.append((index, own))
            left &= ~mask
        return tuple(audits)


def _too_many(names: list[str]) -> str:
    team = ", ".join(map(shown, names[:3])) + f" and {len(names) - 3} more" * (len(names) > 3)
    limits = f"{MAX_JOINT_SCHEDULES:,} joint schedules, or {MAX_UNIONS_FORMED:,} ways to form them"
    remedy = "give fewer schedules, or make any two of them equal or disjoint"
    return (
        f"auditors: the schedules of {team} overlap, and are past the limit of {limits}; {remedy}"
    )
