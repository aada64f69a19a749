"""Whether other audit probabilities are optimal too, at the same punishment and response."""

from collections.abc import Iterator

from ...model.game import model_of
from ...model.model import Model
from ...results.solution import Solution


def may_be_audited_more(solution: Solution) -> str | None:
    """A target that is not attacked, and for which some free auditing is plainly left over.

    A higher p only makes it less tempting, so nothing else changes. With auditors there may be
    such a target though none is found.
    """
    model = model_of(solution.game)
    attacked = {name for names in solution.responses.values() for name in names}
    for target in _within_capacity(model, solution):
        name = model.names[target]
        if name in attacked or model.audit_cost(target):
            continue
        is_affordable = model.budget is None or not model.effort(target) or solution.unspent
        if is_affordable and solution.probabilities[name] < 1:
            return name
    return None


def _within_capacity(model: Model, solution: Solution) -> Iterator[int]:
    if not model.auditors:
        if model.resources is None or solution.idle:
            yield from range(len(model.names))
    elif all(len(tasks) == 1 for auditor in model.auditors for tasks in auditor.schedules):
        for auditor in model.auditors:
            if sum(solution.assignment.get(auditor.name, {}).values()) < auditor.copies:
                yield from (target for (target,) in auditor.schedules)


def may_be_audited_less(solution: Solution) -> str | None:
    """In a plain game: the attacked target, if its audits bring the defender nothing."""
    model = model_of(solution.game)
    name = None if model.is_general else solution.attacked
    if name is None or model.payoffs[model.names.index(name)].delta_D:
        return None
    return name if solution.probabilities[name] else None


def is_only_coverage(solution: Solution) -> bool:
    """Whether it is known to be, once neither of the above has found a target.

    In a plain game the attacked target's p is then fixed, and so is the attacker's level. No other
    p can fall, as each is the least that holds him to that level, and without auditors none can
    rise. For any other game the checker may know.
    """
    model = model_of(solution.game)
    return not (model.auditors or model.is_general) or "unique_strategy" in solution.established
