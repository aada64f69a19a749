"""A game with only some of its targets, or with them in another order."""

from collections.abc import Sequence

from ...model.model import Model


def with_targets(model: Model, kept: Sequence[int]) -> Model:
    """The auditors keep what is left of their schedules."""
    place = {target: index for index, target in enumerate(kept)}
    auditors = []
    for auditor in model.auditors:
        schedules = (tuple(place[t] for t in own if t in place) for own in auditor.schedules)
        auditors.append(auditor._replace(schedules=tuple(dict.fromkeys(filter(None, schedules)))))
    efforts = tuple(map(model.effort, kept))
    return model._replace(
        names=tuple(model.names[target] for target in kept),
        payoffs=tuple(model.payoffs[target] for target in kept),
        auditors=tuple(auditors),
        efforts=efforts if set(efforts) != {1} else (),
    )
