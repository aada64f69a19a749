"""What some auditors can audit together in one round (3.2)."""

from collections.abc import Mapping, Sequence

from gmpy2 import lcm, mpq

from . import limits
from .game import ZERO, Auditor


class JointSchedules:
    """Every union of schedules in which each auditor has up to `count` of her own, or a superset.

    A union is a bit mask over `targets`. To weigh many at once, the masks are cut into bytes:
    column j holds byte j of every union.
    """

    def __init__(self, auditors: Sequence[Auditor], kept: limits.Tally) -> None:
        self.targets = sorted({t for each in auditors for own in each.schedules for t in own})
        unions = self._unions(auditors)
        kept.add(len(unions) * len(self.targets))
        width = (len(self.targets) + 7) // 8
        packed = b"".join([union.to_bytes(width, "little") for union in unions])
        self.columns = [packed[byte::width] for byte in range(width)]

    def _unions(self, auditors: Sequence[Auditor]) -> set[int]:
        position = {target: place for place, target in enumerate(self.targets)}
        unions, formed = {0}, 0
        for auditor in auditors:
            for _ in range(min(auditor.copies, len(auditor.schedules))):
                formed += len(unions) * len(auditor.schedules)
                wider: set[int] = set()
                for schedule in auditor.schedules:
                    mask = sum(1 << position[target] for target in schedule)
                    wider.update([union | mask for union in unions])
                    limits.unions(len(wider), formed, len(self.targets))
                unions = wider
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
