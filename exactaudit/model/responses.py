"""What the attackers attack: by index, as the engine holds it, and by name, as users see it."""

from collections.abc import Iterable, Mapping

from .model import Model
from .options import Response, attacker_names

Responses = Mapping[str, tuple[str, ...]]  # the names of the attacked targets, by attacker


def single_response(target: int | None) -> Response:
    """Of one attacker with one attack. None is abstention."""
    return ((),) if target is None else ((target,),)


def only_target(response: Response) -> int | None:
    """The inverse of `single_response`."""
    return next(iter(response[0]), None)


def response_named(model: Model, names: Iterable[Iterable[str]]) -> Response:
    """From the names of each attacker's targets, in the order of the attackers."""
    return tuple(tuple(sorted(map(model.names.index, own))) for own in names)


def named_responses(
    model: Model, responses: Mapping[int, tuple[int, ...]]
) -> dict[str, tuple[str, ...]]:
    """Of some of the attackers, each by his index."""
    names = attacker_names(model)
    return {names[k]: tuple(model.names[t] for t in targets) for k, targets in responses.items()}


def by_name(model: Model, response: Response) -> Responses:
    return named_responses(model, dict(enumerate(response)))


def attacked_targets(responses: Responses) -> list[str]:
    """Each once, whoever attacks it."""
    return list(dict.fromkeys(name for own in responses.values() for name in own))
