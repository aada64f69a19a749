"""Identities and counterexamples, one file a claim. `python -m proofs` runs them.

The theorems are in coq/Theory, and docs/methods/paper.md maps each claim to its proof.
"""

from importlib import import_module
from pkgutil import iter_modules

from .harness import Claim

GROUPS = ("lemmas", "corrections", "examples")


def claims(group: str) -> dict[str, Claim]:
    """By file name. Every file of the folder must state a claim, so none can be overlooked."""
    package = import_module(f"{__name__}.{group}")
    names = sorted(module.name for module in iter_modules(package.__path__))
    return {name: import_module(f"{package.__name__}.{name}").CLAIM for name in names}
