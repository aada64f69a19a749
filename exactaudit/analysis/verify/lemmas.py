"""The paper's Lemmas 1 and 2, as a hint at where a claim wastes its audits."""

from ...model.options import option_of, options_of
from .judging import Judge, Ruling


def lemma_breakers(judge: Judge, ruling: Ruling) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Lemma 1: p is 0 or the attacker's constraint is tight. Lemma 2 says which, from U alone."""
    model, play, tolerance = judge.model, judge.play, judge.tolerance
    bound = set(model.names)
    if model.is_office:  # outside a bottleneck, coverage is spare and costs nothing
        if ruling.verdict in ("optimal", "within_tolerance"):
            return (), ()
        bound = {name for each in judge.optimum.solution.bottlenecks for name in each.targets}
    attacked = option_of(model, ruling.response.target)
    low = tolerance.least_for_attacker(play, attacked)
    high = tolerance.most_for_attacker(play, attacked)
    first, second = [], []
    for option in options_of(model):
        target = option.target
        if target is None or target == attacked.target or model.names[target] not in bound:
            continue
        if target not in play.p and option.U < low:
            continue
        is_zero = -tolerance.T <= play.chance(target) <= tolerance.T
        is_tight = (
            tolerance.most_for_attacker(play, option) >= low
            and tolerance.least_for_attacker(play, option) <= high
        )
        if not is_zero and not is_tight:
            first.append(model.names[target])
        if not (is_zero if option.U < low else is_tight):
            second.append(model.names[target])
    return tuple(first), tuple(second)
