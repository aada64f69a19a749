"""How much a document spells out."""

from dataclasses import dataclass, field

import sympy

from ...algebra.polynomials import Coefficients
from ...output.formulas import formula
from ...output.numerals import EXACT, Numerals

UNLIMITED = 10**9


@dataclass(frozen=True)
class Detail:
    """Each document has its own, as it also records which polynomials have been printed."""

    numerals: Numerals = EXACT
    max_degree: int = UNLIMITED  # a polynomial past this or `max_digits` is only described
    max_digits: int = UNLIMITED
    most_targets: int = UNLIMITED  # for more, one constraint with an index j stands for all
    every_step: bool = True  # whether to print long f and g, and each candidate exactly
    polynomial_names: dict[Coefficients, str] = field(default_factory=dict)

    def formula(self, expression: sympy.Expr) -> str:
        return formula(expression, self.numerals)
