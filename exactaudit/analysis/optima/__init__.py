"""Every optimal pair of a punishment and an attacked option."""

from .ranges import OptimalRange, is_one_of_several, optimal_ranges

__all__ = ["OptimalRange", "is_one_of_several", "optimal_ranges"]
