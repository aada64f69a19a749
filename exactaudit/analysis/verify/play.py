"""A strategy, and what each of the attacker's options brings both players under it."""

from collections.abc import Iterable, Mapping

from gmpy2 import mpq

from ...algebra.number import Algebraic, plain_value
from ...model.model import Model
from ..policy.guarantee import ZERO, Number, Response, responses, worst_response

ONE = mpq(1)


def fastest(value: Algebraic) -> Number:
    plain = plain_value(value)
    return value if plain is None else plain


def favourite(candidates: Iterable[Response]) -> Response:
    """The defender's favourite; of equal ones, the first."""
    return max(candidates, key=lambda response: response.defender_utility)


class Play:
    def __init__(self, model: Model, x: Number, p: dict[int, Number]) -> None:
        """A target left out of p is not audited."""
        self.model, self.x, self.p = model, x, p
        self.responses = {response.target: response for response in responses(model, x, p)}
        self.level = max(response.attacker_utility for response in self.responses.values())

    @classmethod
    def of(cls, model: Model, x: Algebraic, p: Mapping[int, Algebraic]) -> "Play":
        return cls(model, fastest(x), {target: fastest(p[target]) for target in sorted(p)})

    def chance(self, target: int | None) -> Number:
        return ZERO if target is None else self.p.get(target, ZERO)

    def response(self) -> Response:
        """The attacker's exact best response, with ties broken in the defender's favour."""
        return favourite(r for r in self.responses.values() if r.attacker_utility >= self.level)

    def worst_response(self) -> Response:
        return worst_response(list(self.responses.values()))

    def within_bounds(self) -> "Play":
        """The nearest strategy whose numbers all lie in their ranges."""
        x = min(max(self.x, ZERO), self.model.max_punishment)
        p = {target: min(max(chance, ZERO), ONE) for target, chance in self.p.items()}
        for target in p.keys() & set(self.model.unauditable()):
            p[target] = ZERO
        unchanged = x is self.x and all(p[target] is self.p[target] for target in p)
        return self if unchanged else Play(self.model, x, p)
