"""The fast method, which solves basic games. docs/methods/method.md describes it.

A search in floating point finds a few candidates, and plans the steps of a certificate. Exact
comparison picks the best candidate, and the checker proves each step. If anything fails, all of
this runs again at a higher precision, so rounding can cost time but cannot change the answer.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

import gmpy2
from gmpy2 import mpq

from ...checker.errors import MalformedError, RejectedError, TooLargeError
from ...curve.envelope import Spare, spare_coverages, undeterred_targets
from ...curve.floors import Floor
from ...errors import CheckError, NeverAttackedError, shown
from ...model.model import Model, require_basic
from ...model.options import Option
from ...model.restriction import UNRESTRICTED, Restriction
from ...results.proof import Cover
from .arithmetic import FLOAT_PRECISION, LowPrecisionError, height
from .decision import FastOptimum, UncheckedOptimum, best_candidates
from .estimates import Estimates, options_in_reach
from .float_curve import FloatCurve, Sample
from .search import FastSearch, PeakCandidate

# With more near ties than this that are expensive to compare exactly, it is cheaper to search again
# at a higher precision. A tie is expensive if its x may be irrational, or its floor is long.
MOST_NEAR_TIES = 12
LONG_FLOOR = 50  # a long floor has more different deltas than this


def optimum(model: Model, restriction: Restriction = UNRESTRICTED) -> FastOptimum:
    """The checked optimum. The search uses floats first, and more bits for as long as it fails."""
    require_basic(model, "the fast method")
    for precision in _precisions(model):
        try:
            return _attempt(model, restriction, precision)
        except TooLargeError as error:  # more precision would only make it larger
            raise CheckError(f"no verdict, as the proof is too large: {error}") from error
        except LowPrecisionError as error:
            fault = error
    raise CheckError(f"the checker accepts no solution: {fault}") from fault


def _precisions(model: Model) -> Iterator[int]:
    """The precisions to try. They end far beyond need, so that a bug cannot loop for ever."""
    precision = FLOAT_PRECISION
    yield precision
    enough = 4096 + 64 * height(model)
    while precision <= enough:
        precision *= 4
        yield precision


def _attempt(model: Model, restriction: Restriction, precision: int) -> FastOptimum:
    fixed = restriction.punishment
    first_x, last_x = (mpq(0), model.max_punishment) if fixed is None else (fixed, fixed)
    with gmpy2.context(precision=precision):
        curve = FloatCurve.of(model, last_x, precision)
        first = curve.last if first_x == last_x else curve.sample(first_x)
        estimates = Estimates(curve, _options(curve, restriction))
        spares, no_fine = _at_no_fine(curve, first, restriction.option)
        search = FastSearch(estimates, first, spares)
        candidates = search.candidates()
        if _has_many_near_ties(candidates) and precision < 2 * height(model):
            raise LowPrecisionError("too many candidates look alike")
        tied, utility = best_candidates(model, candidates, spares)
        steps = search.steps()
    floors, last, bits = curve.floors, curve.last, curve.arithmetic.certificate_bits
    cover = Cover(floors, restriction, steps, last.floor, no_fine, bits)
    found = UncheckedOptimum(model, cover, tied, utility, spares)
    try:
        strategy, ties = found.checked(tied[0].point, tied[0].floor, tied[0].option.target)
    except TooLargeError:
        raise
    except (RejectedError, MalformedError) as error:  # the search planned a step that fails
        raise LowPrecisionError(str(error)) from error
    # The tie-break must not rest on an estimate, so each tie that the checker met must be known.
    if not ties <= {(each.point.exact, each.option.stakes) for each in candidates}:
        raise LowPrecisionError("a tie was taken for a loss")
    return FastOptimum(replace(strategy, _tied=tied), found)


def _has_many_near_ties(candidates: list[PeakCandidate]) -> bool:
    """Whether many candidates would need exact algebra, or fractions of thousands of digits."""
    if len(candidates) <= MOST_NEAR_TIES:
        return False
    roots = {each.point for each in candidates if each.point.rational is None}
    long = [each for each in candidates if len(each.point.floor.function.groups) > LONG_FLOOR]
    return max(len(roots), len(long)) > MOST_NEAR_TIES


def _options(curve: FloatCurve, restriction: Restriction) -> list[tuple[int, Option]]:
    option = restriction.option
    if option is None:
        return options_in_reach(curve)
    tier = bisect_left(curve.tiers, curve.top - option.U)
    if tier >= curve.last.in_reach:
        raise NeverAttackedError(_never_attacked(curve, option, restriction))
    return [(tier, option)]


def _never_attacked(curve: FloatCurve, option: Option, restriction: Restriction) -> str:
    name = "abstention" if option.target is None else shown(curve.model.names[option.target])
    when = "under any punishment" if restriction.punishment is None else "at this punishment"
    return (
        f"attacked: {name} is never the attacker's best response {when}: it gives him at most "
        "its unaudited payoff, and however the audits are placed he can get more elsewhere"
    )


def _at_no_fine(
    curve: FloatCurve, first: Sample, only: Option | None
) -> tuple[dict[int, Spare], dict[int, Floor]]:
    """For each undeterred target at x = 0: its spare coverage, and the floor for rule (9.3)."""
    floors = curve.floors
    level = floors.cap.function.intercept
    if first.x or (curve.model.dummy_target and level < 0):
        return {}, {}
    in_reach = bisect_left(curve.tiers, curve.top - level) < first.in_reach
    targets = [t for t in undeterred_targets(floors) if only is None or t == only.target]
    if not targets or not in_reach:
        return {}, dict.fromkeys(targets, first.floor)
    spares = spare_coverages(floors, targets)
    return spares, {target: spare.floor for target, spare in spares.items()}
