"""Starting other processes so that none of them outlives us, however we end."""

from .contained import ContainedProcess, run_contained

__all__ = ["ContainedProcess", "run_contained"]
