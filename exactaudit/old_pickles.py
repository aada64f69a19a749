"""Stand-ins for the private classes that the pickles of release 1.0 name.

Pickle makes an empty object and then hands it its old attributes. At that moment a stand-in turns
into the object that has taken its place.
"""

from typing import Any

from gmpy2 import mpq

from .algebra.interval import Interval
from .curve.floors import FloorFunction, Member
from .curve.points import Crossing, FloorAtRoot, Stationary
from .model.game import Game, game_of
from .model.model import Model
from .model.options import Option
from .model.targets import Payoffs, Target
from .shipped.catalogue import Example
from .tools.play import Outcome
from .tools.verify.verdicts import Verification, Violation

State = dict[str, Any]  # the old attributes


class _StandIn:
    def _become(self, successor: object) -> None:
        vars(self).update(vars(successor))
        self.__class__ = type(successor)  # type: ignore[assignment]


class _Game(_StandIn):
    def __setstate__(self, state: State) -> None:
        model: Model = state["_model"]
        game: Game = game_of(model._replace(payoffs=tuple(map(Payoffs._make, model.payoffs))))
        self._become(game)


class _Target(Target):
    __slots__ = ()

    def __setstate__(self, state: list[Any]) -> None:
        """The four payoffs, and the name."""
        object.__setattr__(self, "__class__", Target)
        Target.__init__(self, *state)


class _Line(_StandIn):
    def __setstate__(self, state: State) -> None:
        self._become(FloorFunction(state["intercept"], state["slope"]))


class _Budget(_StandIn):
    def __setstate__(self, state: State) -> None:
        top, groups = state["top"], state["groups"]
        members = (Member(mpq(count), top - gap / count, delta) for delta, count, gap in groups)
        self._become(FloorFunction.of(members, state["resources"]))


class _Stationary(_StandIn):
    def __setstate__(self, state: State) -> None:
        self._become(Stationary(state["floor"], state["choice"], state["cost"]))


class _Crossing(_StandIn):
    def __setstate__(self, state: State) -> None:
        self._become(Crossing(state["floor"], state["line"]))


class _Level(_StandIn):
    def __setstate__(self, state: State) -> None:
        self._become(FloorAtRoot(state["root"], state["floor"]))


CLASSES = {
    "Ball": Interval,
    "Budget": _Budget,
    "Choice": Option,
    "Crossing": _Crossing,
    "Example": Example,
    "Game": _Game,
    "Line": _Line,
    "Model": Model,
    "Outcome": Outcome,
    "Stationary": _Stationary,
    "Target": _Target,
    "Verification": Verification,
    "Violation": Violation,
    "_Level": _Level,
}
