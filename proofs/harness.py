"""The steps that a claim may take. Each raises `Failure` unless it is established."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

import sympy
import z3

EFFORT = 20_000_000  # Z3's own count of work: a time limit would tie verdicts to the machine


class Failure(Exception):
    """A step was not established."""


class Proof:
    """A step of a proof needs a false variant, `but_not`, to show that it could have failed."""

    def __init__(self, effort: int = EFFORT) -> None:
        self.effort, self.steps = effort, 0

    def fact(self, name: str, holds: object) -> None:
        """The outcome of an exact computation. An undecided SymPy relation is a failure."""
        if holds is not True and holds is not sympy.true:
            raise Failure(f"{name}: does not hold")
        self.steps += 1

    def identity(
        self, name: str, left: sympy.Expr, right: sympy.Expr, *, but_not: sympy.Expr
    ) -> None:
        """Two rational functions are equal. The variant stands in for `right`."""
        difference, variant = (sympy.cancel(sympy.together(left - r)) for r in (right, but_not))
        if any(sympy.S(e).has(sympy.nan, sympy.zoo) for e in (left, right, difference, variant)):
            raise Failure(f"{name}: divides by zero")
        if variant == 0:
            raise Failure(f"{name}: the false variant is not refuted")
        self.fact(name, difference == 0)

    def implies(
        self, name: str, given: Sequence[z3.BoolRef], then: z3.BoolRef, *, but_not: z3.BoolRef
    ) -> None:
        """For all real values. The variant stands in for `then`."""
        self._valid(name, given, then)
        self._refuted(name, given, but_not)

    def _valid(self, name: str, given: Sequence[z3.BoolRef], then: z3.BoolRef) -> None:
        if not self._satisfiable(name, *given):
            raise Failure(f"{name}: the hypotheses cannot be met")
        self._defined(name, given, z3.And(then, *given))
        self.fact(name, not self._satisfiable(name, *given, z3.Not(then)))

    def _refuted(self, name: str, given: Sequence[z3.BoolRef], variant: z3.BoolRef) -> None:
        self._defined(name, given, variant)
        if not self._satisfiable(name, *given, z3.Not(variant)):
            raise Failure(f"{name}: the false variant is not refuted")

    def _defined(self, name: str, given: Sequence[z3.BoolRef], formula: z3.BoolRef) -> None:
        """Z3 lets a division by zero take any value, which could fake a witness."""
        zeros = [part.arg(1) == 0 for part in _parts(formula) if z3.is_div(part)]
        if zeros and self._satisfiable(name, *given, z3.Or(*zeros)):
            raise Failure(f"{name}: divides by zero")

    def _satisfiable(self, name: str, *formulas: z3.BoolRef) -> bool:
        # Z3's default strategy switches on timers, and a shared context remembers past queries.
        context = z3.Context()
        solver = z3.Tactic("qfnra-nlsat", context).solver()
        solver.set(rlimit=self.effort)
        solver.add(z3.And(*formulas, z3.BoolVal(True)).translate(context))
        answer = solver.check()
        if answer == z3.unknown:
            raise Failure(f"{name}: Z3 answers unknown ({solver.reason_unknown()})")
        return bool(answer == z3.sat)


def _parts(formula: z3.ExprRef) -> Iterator[z3.ExprRef]:
    seen, pending = set(), [formula]
    while pending:
        part = pending.pop()
        if part.get_id() not in seen:
            seen.add(part.get_id())
            pending += part.children()
            yield part


class Claim(NamedTuple):
    title: str
    scope: str
    method: str
    verdict: Literal["proved", "tested", "confirmed"]  # what passing means
    check: Callable[[Proof], None]

    def run(self) -> None:
        proof = Proof()
        self.check(proof)
        if not proof.steps:
            raise Failure("nothing was checked")
