"""From --jobs and --scheduler to the workers of a run."""

from contextlib import closing
from importlib.util import find_spec

from ..errors import InputError
from .workers import Pool, Workers


def open_workers(
    jobs: int = 1, scheduler: str | None = None, *, elsewhere: bool = False
) -> closing[Workers]:
    """With `elsewhere`, even a single job runs in another process, so that it can be cut short."""
    if scheduler is None:
        return closing(Pool(jobs) if jobs > 1 or elsewhere else Workers())
    if find_spec("distributed") is None:
        hint = 'in a clone of exactaudit, run: pip install ".[dask]"'
        raise InputError(f"--scheduler needs Dask; {hint}")
    from .cluster import Cluster

    return closing(Cluster(scheduler))
