"""The classes that pickles of `derive` name up to release 1.2, by their old module."""

from ..paper.symbolic.optimization import Constraint, SymbolicProgram
from ..paper.worked.derivation import Candidate, Derivation, DisplayedProgram, Subproblem

CLASSES: dict[str, dict[str, type]] = {
    "exactaudit.paper.symbolic.programs": {"Constraint": Constraint, "Program": SymbolicProgram},
    "exactaudit.paper.worked.derive": {
        "Candidate": Candidate,
        "Derivation": Derivation,
        "Program": DisplayedProgram,
        "Subproblem": Subproblem,
    },
}
