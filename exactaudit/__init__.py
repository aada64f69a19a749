"""Solve audit games exactly, and prove each answer.

The names below and `exactaudit.testing` are the public interface; all other modules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import old_modules

__version__ = "1.2.0"

if TYPE_CHECKING:
    from .algebra.number import Algebraic
    from .analysis.optima.optima import Optima, optima
    from .analysis.plot import plot
    from .analysis.policy.making import Policy, policy
    from .analysis.sweep.sweep import Sweep, sweep
    from .analysis.verify import verify
    from .campaigns.games.catalogue import catalogue
    from .campaigns.games.generator import generate
    from .coq.prove import prove
    from .errors import CheckError, InputError
    from .methods import approximate, recheck, solve
    from .model.attackers import Attacker
    from .model.auditors import Auditor
    from .model.game import Game
    from .model.targets import Target
    from .paper.worked.derive import derive
    from .paper.worked.explain import explain
    from .reading.games import load
    from .results.solution import Solution

__all__ = [
    "Algebraic",
    "Attacker",
    "Auditor",
    "CheckError",
    "Game",
    "InputError",
    "Optima",
    "Policy",
    "Solution",
    "Sweep",
    "Target",
    "approximate",
    "catalogue",
    "derive",
    "explain",
    "generate",
    "load",
    "optima",
    "plot",
    "policy",
    "prove",
    "recheck",
    "solve",
    "sweep",
    "verify",
]

# Each name is imported on first use, so `solve` never loads SymPy and `recheck` never loads FLINT.
_HOMES = {
    "Optima": "analysis.optima.optima",
    "optima": "analysis.optima.optima",
    "Sweep": "analysis.sweep.sweep",
    "sweep": "analysis.sweep.sweep",
    "Policy": "analysis.policy.making",
    "policy": "analysis.policy.making",
    "prove": "coq.prove",
    "Algebraic": "algebra.number",
    "Attacker": "model.attackers",
    "Auditor": "model.auditors",
    "CheckError": "errors",
    "Game": "model.game",
    "InputError": "errors",
    "Solution": "results.solution",
    "Target": "model.targets",
    "approximate": "methods",
    "catalogue": "campaigns.games.catalogue",
    "derive": "paper.worked.derive",
    "explain": "paper.worked.explain",
    "generate": "campaigns.games.generator",
    "load": "reading.games",
    "plot": "analysis.plot",
    "recheck": "methods",
    "solve": "methods",
    "verify": "analysis.verify",
    # What public functions return. Pickles find these classes here.
    "Example": "campaigns.games.catalogue",
    "JointOutcome": "analysis.play",
    "Outcome": "analysis.play",
    "Verification": "analysis.verify.verdicts",
    "Violation": "analysis.verify.verdicts",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'exactaudit' has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)


old_modules.install()


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
