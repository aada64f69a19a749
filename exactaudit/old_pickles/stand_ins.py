"""Stand-ins for the classes that older pickles name, and that have moved or changed since.

Pickle makes an empty object and then hands it its old attributes. At that moment a stand-in turns
into the object that has taken its place.
"""

from typing import Any

from gmpy2 import mpq

from ..algebra.interval import Interval
from ..curve.floors import FloorFunction, FloorMember
from ..curve.points import Crossing, FloorAtRoot, Stationary
from ..model.model import Model
from ..model.options import Option
from ..model.responses import by_name
from ..model.targets import Payoffs, Target
from ..results.strategy import ByName, response_of
from ..shipped.catalogue import Example
from ..tools.game import Game, game_of
from ..tools.play import Outcome, Play
from ..tools.policy.playable import Audit
from ..tools.policy.statements import Entry
from ..tools.solve.solution import saved_solution
from ..tools.sweep.courses import CostCourse
from ..tools.sweep.graph import Graph
from ..tools.sweep.regime import Regime, TiedResponse
from ..tools.sweep.ties import optimal_responses
from ..tools.verify import verdicts
from ..tools.verify.verdicts import Violation, saved_verification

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
        members = (
            FloorMember(mpq(count), top - gap / count, delta) for delta, count, gap in groups
        )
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


class _ByName(ByName[Any]):
    def __setstate__(self, state: State) -> None:
        self.__class__ = ByName  # type: ignore[assignment]
        ByName.__init__(self, state["_names"], state["_special"], state["_usual"])


class _Solution(_StandIn):
    def __setstate__(self, state: State) -> None:
        self._become(saved_solution(state["game"], state["attacked"], {}, state["_certificate"]))


class Verification(verdicts.Verification):
    """Releases up to 1.2 pickled its attributes, under the name `exactaudit.Verification`."""

    def __setstate__(self, state: State) -> None:
        parts = dict(state)
        if "_alone" not in parts:
            # Release 1.1 kept only the target's name, and 1.0 had no guarantee either.
            model, p = parts["optimum"].model, dict(enumerate(parts["probabilities"].values()))
            play = Play.of(model, parts["punishment"], p)
            name = parts.pop("strategy_attacked", parts["judged"].attacked)
            parts["_alone"] = play.outcome((() if name is None else (model.names.index(name),),))
            parts.setdefault("guaranteed", play.outcome(play.worst_response()))
            parts.setdefault("strategy_verdict", parts["verdict"])
        vars(self).update(vars(saved_verification(parts)))
        object.__setattr__(self, "__class__", verdicts.Verification)


def regime_by_name(saved: State) -> Regime:
    """Up to release 1.2 a regime did not know its ties, so they are found now."""
    parts, example = dict(saved), saved["example"]
    span, graph, moves = parts.pop("_span"), Graph(example.game), saved["punishment"] is None
    own, ends = response_of(example), (saved["start"], saved["end"])
    others = optimal_responses(example).other_than(own)
    if moves and others:
        arc = graph.arc_around(example.punishment)
        others = [each for each in others if graph.tied_arc(arc, each, example.punishment)]
    return Regime(
        **parts,
        holds_start=True,
        holds_end=False,
        responses=example.responses,
        also_optimal=tuple(TiedResponse(*ends, by_name(example.model, each)) for each in others),
        _course=CostCourse(graph, span, example, moves),
    )


def regime_by_position(*parts: object) -> Regime:
    """Release 1.1 pickled a regime's attributes in this order."""
    names = (
        *("start", "end", "attacked", "audited", "punishment"),
        *("punishment_at_start", "punishment_at_end", "utility_at_start", "utility_at_end"),
        *("follows_jump", "limit", "limited", "example", "_span"),
    )
    saved = dict(zip(names, parts, strict=True))
    del saved["attacked"]
    return regime_by_name(saved)


CLASSES = {
    "Audit": Audit,
    "Ball": Interval,
    "Budget": _Budget,
    "ByName": _ByName,
    "Choice": Option,
    "Crossing": _Crossing,
    "Entry": Entry,
    "Example": Example,
    "Game": _Game,
    "Line": _Line,
    "Model": Model,
    "Outcome": Outcome,
    "Solution": _Solution,
    "Stationary": _Stationary,
    "Target": _Target,
    "Verification": Verification,
    "Violation": Violation,
    "_Level": _Level,
}
