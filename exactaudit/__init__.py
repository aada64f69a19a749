"""Solve audit games exactly, and prove each answer.

The names below and `exactaudit.testing` are the public interface; all other modules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import old_modules

__version__ = "1.2.0"

if TYPE_CHECKING:
    from .algebra.number import Algebraic
    from .campaigns.games.generator import generate
    from .coq.prove import prove
    from .errors import CheckError, InputError
    from .model.attackers import Attacker
    from .model.auditors import Auditor
    from .model.game import Game
    from .model.targets import Target
    from .paper.worked.derive import derive
    from .paper.worked.explain import explain
    from .reading.games import load
    from .shipped.catalogue import catalogue
    from .tools.optima.optima import Optima, optima
    from .tools.plot import plot
    from .tools.policy.making import Policy, policy
    from .tools.solve.solution import Solution
    from .tools.solve.solve import approximate, recheck, solve
    from .tools.sweep.sweep import Sweep, sweep
    from .tools.verify import verify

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
    "Optima": "tools.optima.optima",
    "optima": "tools.optima.optima",
    "Sweep": "tools.sweep.sweep",
    "sweep": "tools.sweep.sweep",
    "Policy": "tools.policy.making",
    "policy": "tools.policy.making",
    "prove": "coq.prove",
    "Algebraic": "algebra.number",
    "Attacker": "model.attackers",
    "Auditor": "model.auditors",
    "CheckError": "errors",
    "Game": "model.game",
    "InputError": "errors",
    "Solution": "tools.solve.solution",
    "Target": "model.targets",
    "approximate": "tools.solve.solve",
    "catalogue": "shipped.catalogue",
    "derive": "paper.worked.derive",
    "explain": "paper.worked.explain",
    "generate": "campaigns.games.generator",
    "load": "reading.games",
    "plot": "tools.plot",
    "recheck": "tools.solve.solve",
    "solve": "tools.solve.solve",
    "verify": "tools.verify",
    # What public functions return. Pickles find these classes here.
    "Example": "shipped.catalogue",
    "JointOutcome": "tools.play",
    "Outcome": "tools.play",
    "Verification": "tools.verify.verdicts",
    "Violation": "tools.verify.verdicts",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'exactaudit' has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)


old_modules.install()


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
