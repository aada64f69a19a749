"""From --jobs and --scheduler to the workers of a run."""

from contextlib import closing
from importlib.util import find_spec

from ..errors import InputError
from .workers import Pool, Workers


def open_workers(jobs: int = 1, scheduler: str | None = None) -> closing[Workers]:
    if scheduler is None:
        return closing(Workers() if jobs == 1 else Pool(jobs))
    if find_spec("distributed") is None:
        hint = 'in a clone of exactaudit, run: pip install ".[dask]"'
        raise InputError(f"--scheduler needs Dask; {hint}")
    from .cluster import Cluster

    return closing(Cluster(scheduler))
