"""What happens if the rounded decimals of a solution are played as they are written."""

from typing import NamedTuple

from gmpy2 import mpq, mpz

from ...algebra.number import number, rounded
from ...curve.coverage import Coverage
from ...model.game import model_of
from ...model.options import cost_at, option_of
from ...results.by_name import unusual
from ...results.solution import Solution
from .guarantee import Number, responses, worst_response

NEGLIGIBLE = mpq(1, 10**9)  # as a share of what audits and the punishment are worth to her


class AsPrinted(NamedTuple):
    feasible: bool  # whether the decimals keep every limit, exactly
    loses: bool  # whether they give the defender more than negligibly less than the solution
    attacked: str | None  # his best response to them; of several, the worst for her
    defender_utility: Number


def as_printed(solution: Solution, digits: int) -> AsPrinted:
    """Play the punishment and the probabilities, each correctly rounded to these places."""
    model, scale = model_of(solution.game), mpz(10) ** digits
    index = {name: target for target, name in enumerate(model.names)}
    x = mpq(rounded(solution.punishment, scale), scale)
    audited = unusual(solution.probabilities)
    p = {index[name]: mpq(rounded(chance, scale), scale) for name, chance in audited.items()}
    response = worst_response(responses(model, x, p))
    meant = None if solution.attacked is None else index[solution.attacked]
    stakes = max(option_of(model, target).delta_D for target in (meant, response.target))
    noise = NEGLIGIBLE * (stakes + abs(cost_at(model, x)))
    return AsPrinted(
        feasible=x <= model.max_punishment and Coverage(model).violated(p) is None,
        loses=solution.defender_utility > response.defender_utility + number(noise),
        attacked=None if response.target is None else model.names[response.target],
        defender_utility=response.defender_utility,
    )
