"""Solve audit games exactly, and prove each answer.

The names below and `exactaudit.testing` are the public interface; all other modules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import old_modules

__version__ = "1.1.0"

if TYPE_CHECKING:
    from .algebra.number import Algebraic
    from .analysis.verification import verify
    from .api.derive import derive
    from .api.explain import explain
    from .api.optima import Optima, optima
    from .api.plot import plot
    from .api.policy import Policy, policy
    from .api.prove import prove
    from .api.solve import approximate, recheck, solve
    from .api.sweep import Sweep, sweep
    from .errors import CheckError, InputError
    from .examples.generator import generate
    from .examples.shipped import catalogue
    from .model.auditors import Auditor
    from .model.game import Game
    from .model.targets import Target
    from .reading.games import load
    from .results.solution import Solution

__all__ = [
    "Algebraic",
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
    "Optima": "api.optima",
    "optima": "api.optima",
    "Sweep": "api.sweep",
    "sweep": "api.sweep",
    "Policy": "api.policy",
    "policy": "api.policy",
    "prove": "api.prove",
    "Algebraic": "algebra.number",
    "Auditor": "model.auditors",
    "CheckError": "errors",
    "Game": "model.game",
    "InputError": "errors",
    "Solution": "results.solution",
    "Target": "model.targets",
    "approximate": "api.solve",
    "catalogue": "examples.shipped",
    "derive": "api.derive",
    "explain": "api.explain",
    "generate": "examples.generator",
    "load": "reading.games",
    "plot": "api.plot",
    "recheck": "api.solve",
    "solve": "api.solve",
    "verify": "analysis.verification",
    # What public functions return. Pickles find these classes here.
    "Example": "examples.shipped",
    "Outcome": "analysis.verdicts",
    "Verification": "analysis.verdicts",
    "Violation": "analysis.verdicts",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'exactaudit' has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)


old_modules.install()


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
