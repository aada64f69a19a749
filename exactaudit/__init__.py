"""Solve audit games exactly, and prove each answer.

The names below and `exactaudit.testing` are the public interface; all other modules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import old_pickles
from .version import __version__ as __version__

if TYPE_CHECKING:
    from .algebra.number import Algebraic
    from .campaigns.games.generator import generate
    from .coq.prove import prove
    from .errors import CheckError, InputError
    from .model.attackers import Attacker
    from .model.auditors import Auditor
    from .model.targets import Target
    from .paper.worked.derivation import derive
    from .paper.worked.explain import explain
    from .shipped.catalogue import catalogue
    from .tools.approximate import approximate
    from .tools.game import Game
    from .tools.load import load
    from .tools.opening import recheck
    from .tools.optima.optima import Optima, optima
    from .tools.plot import plot
    from .tools.policy.making import Policy, policy
    from .tools.solve.solution import Solution
    from .tools.solve.solve import solve
    from .tools.sweep.map import Map
    from .tools.sweep.sweep import Sweep, sweep
    from .tools.verify import verify

__all__ = [
    "Algebraic",
    "Attacker",
    "Auditor",
    "CheckError",
    "Game",
    "InputError",
    "Map",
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
    "Map": "tools.sweep.map",
    "Sweep": "tools.sweep.sweep",
    "sweep": "tools.sweep.sweep",
    "Policy": "tools.policy.making",
    "policy": "tools.policy.making",
    "prove": "coq.prove",
    "Algebraic": "algebra.number",
    "Attacker": "model.attackers",
    "Auditor": "model.auditors",
    "CheckError": "errors",
    "Game": "tools.game",
    "InputError": "errors",
    "Solution": "tools.solve.solution",
    "Target": "model.targets",
    "approximate": "tools.approximate",
    "catalogue": "shipped.catalogue",
    "derive": "paper.worked.derivation",
    "explain": "paper.worked.explain",
    "generate": "campaigns.games.generator",
    "load": "tools.load",
    "plot": "tools.plot",
    "recheck": "tools.opening",
    "solve": "tools.solve.solve",
    "verify": "tools.verify",
    # What public functions return. Pickles find these classes here.
    "Audit": "tools.policy.playable",
    "Entry": "tools.policy.statements",
    "Example": "shipped.catalogue",
    "JointOutcome": "tools.play",
    "Outcome": "tools.play",
    "Violation": "tools.verify.verdicts",
    "Verification": "old_pickles.stand_ins",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'exactaudit' has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)


old_pickles.install()


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
