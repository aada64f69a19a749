"""All the code that opens pickles in a form which is no longer written.

Such pickles name private modules that are gone. The finder below makes those importable, and
answers for each with the classes of `stand_ins`, which is loaded only when such a pickle is.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

GONE = {
    "exactaudit.algebra.ball",
    "exactaudit.analysis",
    "exactaudit.analysis.policy",
    "exactaudit.analysis.policy.playable",
    "exactaudit.examples",
    "exactaudit.examples.shipped",
    "exactaudit.game",
    "exactaudit.results.floors",
    "exactaudit.results.points",
    "exactaudit.results.solution",
    "exactaudit.verdicts",
}
# These have stand-ins of their own, so that no other pickle has to wait for SymPy.
GONE_WITH_SYMPY = {"exactaudit.paper.symbolic.programs", "exactaudit.paper.worked.derive"}


class _Finder:
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name not in GONE and name not in GONE_WITH_SYMPY:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ in GONE:
            classes = import_module("exactaudit.old_pickles.stand_ins").CLASSES
        else:
            classes = import_module("exactaudit.old_pickles.derivations").CLASSES[module.__name__]
        vars(module).update(classes)


def install() -> None:
    sys.meta_path.append(_Finder())
