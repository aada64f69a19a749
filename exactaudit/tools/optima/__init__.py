"""Every optimal pair of a punishment and a response."""

from .ranges import OptimalRange, is_one_of_several, kind_of_optimum, optimal_ranges

__all__ = ["OptimalRange", "is_one_of_several", "kind_of_optimum", "optimal_ranges"]
