"""What the attackers attack: by index, as the engine holds it, and by name, as users see it."""

from collections.abc import Iterable, Mapping

from .model import Model
from .options import Response, attacker_names

Responses = Mapping[str, tuple[str, ...]]  # the names of the attacked targets, by attacker


def single_response(target: int | None) -> Response:
    """The response of one attacker who attacks this one target, or abstains if it is None."""
    return ((),) if target is None else ((target,),)


def only_target(response: Response) -> int | None:
    """The inverse of `single_response`."""
    return next(iter(response[0]), None)


def response_named(model: Model, names: Iterable[Iterable[str]]) -> Response:
    """The response in which each attacker, in the game's order, attacks the named targets."""
    return tuple(tuple(sorted(map(model.names.index, own))) for own in names)


def named_responses(
    model: Model, responses: Mapping[int, tuple[int, ...]]
) -> dict[str, tuple[str, ...]]:
    """The same responses by name. They are keyed by attacker, and may leave some out."""
    names = attacker_names(model)
    return {names[k]: tuple(model.names[t] for t in targets) for k, targets in responses.items()}


def by_name(model: Model, response: Response) -> Responses:
    return named_responses(model, dict(enumerate(response)))


def attacked_targets(responses: Responses) -> list[str]:
    """The names of the targets that anyone attacks, each listed once."""
    return list(dict.fromkeys(name for own in responses.values() for name in own))
