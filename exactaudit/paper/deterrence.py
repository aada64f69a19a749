"""P_0: the punishments at which the attacker can be made to abstain."""

from gmpy2 import mpq

from ..algebra.polynomials import RationalFunction, integers
from ..curve.points import Point
from ..model.model import Model
from .programs import Programs
from .roots import ROOTS, sign_of_function
from .sums import sums_over


def deterrence(model: Model) -> RationalFunction:
    """The resources that are left once no target gives the attacker more than 0."""
    members = ((each.attacker_unaudited, each.delta) for each in model.payoffs)
    _, weighted, product = sums_over(tuple(sorted((U, Delta) for U, Delta in members if U > 0)))
    return (model.k - RationalFunction(weighted, product, integers)).reduced()


def least_deterring(programs: Programs, l: int | None) -> Point | None:
    """The smallest x at which the attacker can be made to abstain."""
    model = programs.model
    if programs.last.level > 0:
        return None
    # Below this x, some target tempts him even if it is sure to be audited.
    least_fine = max(mpq(0), programs.greatest_audited)
    left = deterrence(model)
    if sign_of_function(left, least_fine) >= 0:
        return least_fine
    return ROOTS(left.top, l, model.max_punishment)[0]
