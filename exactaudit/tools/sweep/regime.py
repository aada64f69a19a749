"""The optimum as an exact function of a: the stretches of a on which it has one form."""

from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic, number
from ...algebra.points import function_at, rational_between, roots_between
from ...curve.arcs import Arc
from ...errors import CheckError
from ...model.responses import Responses, by_name
from ...pickles import Reduced, saved_as
from ...progress import Progress
from ...results.strategy import audited
from ..game import Game, model_of
from ..responses import has_response, response_repr
from ..solve.solution import Solution, best_solution
from .formulas import Formulas
from .graph import Graph, Jump, with_linear_cost
from .hull import Phase
from .spans import Span

EXAMPLES_TRIED = 4


@dataclass(frozen=True, repr=False)
class Regime:
    """The optimum for the costs a from `start` to `end`, which is None for the last regime.

    `punishment` is None where x moves; it then falls continuously from `punishment_at_start` to
    `punishment_at_end`. `follows_jump` says that x drops at `start`. The attacker is held to the
    floor of `limit` over the targets `limited`, except in a general game, which has no one limit.
    `example` is a certified solve inside the regime.
    """

    start: Algebraic
    end: Algebraic | None
    audited: tuple[str, ...]
    punishment: Algebraic | None
    punishment_at_start: Algebraic
    punishment_at_end: Algebraic
    utility_at_start: Algebraic
    utility_at_end: Algebraic
    follows_jump: bool
    limit: str | None
    limited: tuple[str, ...]
    example: Solution
    _span: Span = field(compare=False)
    _graph: Graph = field(compare=False)

    @property
    def attacked(self) -> str | None:
        return self.example.attacked

    @property
    def responses(self) -> Responses:
        return self.example.responses

    @property
    def formulas(self) -> Formulas:
        """In SymPy: the `cost` at which x is optimal, the `punishment`, and so on."""
        return Formulas(self.example, arc_of(self))

    def path(self, steps: int) -> list[tuple[float, float, float]]:
        """Points (a, x, utility) from start to end, for a plot. The last regime has just one."""
        first = float(self.start), float(self.punishment_at_start), float(self.utility_at_start)
        if self.end is None:
            return [first]
        last = float(self.end), float(self.punishment_at_end), float(self.utility_at_end)
        between = []
        for step in range(1, steps if self.punishment is None else 1):
            x = mpq(first[1] + (last[1] - first[1]) * step / steps)
            a, g = (function_at(each, x) for each in (self._span.slope, self._span.g))
            between.append((float(a), float(x), float(g - a * x)))
        return [first, *between, last]

    def __repr__(self) -> str:
        costs = f"a from {self.start:.6g}" + ("" if self.end is None else f" to {self.end:.6g}")
        x = "x moves" if self.punishment is None else f"x = {self.punishment:.6g}"
        response = response_repr(self.example)
        return f"<Regime {costs}: {x}, {response}, {len(self.audited)} audited>"

    def __reduce__(self) -> Reduced:
        saved = {each.name: getattr(self, each.name) for each in fields(self)}
        del saved["_graph"]
        return saved_as("regime-by-name", saved)


def regime_by_name(saved: dict[str, Any]) -> Regime:
    return Regime(**saved, _graph=Graph(saved["example"].game))


def audited_targets(solution: Solution) -> tuple[str, ...]:
    return tuple(audited(solution))


def exact_regimes(game: Game, progress: Progress) -> tuple[Regime, ...]:
    """From a = 0 upward. Each is held against a certified solve inside it."""
    graph = Graph(game, progress)
    phases, regimes = graph.phases(), []
    for index, phase in enumerate(phases, 1):
        progress(f"certifying a solve in regime {index} of {len(phases)}")
        regimes.append(_regime(graph, phase))
    return tuple(regimes)


def _regime(graph: Graph, phase: Phase) -> Regime:
    first, last, example = phase.first, phase.last or phase.first, _example(graph, phase)
    # A target that enters just at a fixed x has p = 0, so it is the arc before that counts.
    arc = graph.spans[phase.span] if phase.corner is None else graph.arc_around(first.x)
    names = graph.game.names
    limited = arc.limit.targets if arc.limit else ()
    return Regime(
        start=first.a,
        end=None if phase.last is None else last.a,
        audited=_audited_along(arc, names) if phase.corner is None else audited_targets(example),
        punishment=None if phase.corner is None else first.x,
        punishment_at_start=first.x,
        punishment_at_end=last.x,
        utility_at_start=first.value,
        utility_at_end=last.value,
        follows_jump=phase.follows_jump,
        limit=arc.limit.limit if arc.limit else None,
        limited=tuple(names[target] for target in sorted(limited)),
        example=example,
        _span=phase.span,
        _graph=graph,
    )


def _example(graph: Graph, phase: Phase) -> Solution:
    """A certified solve at a simple cost inside the phase, which must agree with it exactly."""
    span, start = phase.span, phase.first.a
    end = start * 2 + 2 if phase.last is None else phase.last.a
    for _ in range(EXAMPLES_TRIED):
        a = rational_between(start, end)
        solution = best_solution(with_linear_cost(graph.game, a))
        x = phase.corner
        if x is None:
            x = roots_between((span.slope - a).top, span.start, span.end)[0]
        utility = function_at(span.g, x) - number(x) * a
        if number(x) - solution.punishment or utility - solution.defender_utility:
            break
        if phase.corner is not None or _follows(solution, graph.spans[span]):
            return solution
        end = number(a)  # where x moves, an earlier option may tie at single values of a
    raise CheckError(f"the sweep and the certified optimum disagree at the cost {a}")


def _follows(solution: Solution, arc: Arc) -> bool:
    """In a general game other targets may be audited instead, to the same effect."""
    game = solution.game
    audits_alike = audited_targets(solution) == _audited_along(arc, game.names)
    return has_response(solution, arc.response) and (audits_alike or model_of(game).is_general)


def _audited_along(arc: Arc, names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(names[target] for target in sorted(arc.coverage))


def arc_of(regime: Regime) -> Arc | None:
    """The one along which x moves, if it does."""
    moves = regime.punishment is None
    return regime._graph.arc_around(regime.example.punishment) if moves else None


class Tie(NamedTuple):
    """At a jump, every x from `start` to `end` is optimal with these `responses`."""

    start: Algebraic
    end: Algebraic
    responses: Responses


def ties_between(before: Regime, after: Regime) -> tuple[Tie, ...]:
    """Every optimal x at the jump between two regimes, by rising x."""
    low, high, graph = after.punishment_at_start, before.punishment_at_end, after._graph
    others = graph.optima_between(after._span, Jump(after.start, after.utility_at_start, low, high))
    model = model_of(graph.game)
    found = [Tie(start, end, by_name(model, response)) for start, end, response in others]
    found = [Tie(low, low, after.responses), *found, Tie(high, high, before.responses)]
    ties: list[Tie] = []
    for tie in sorted(found, key=lambda each: each.start):
        alike = [index for index, each in enumerate(ties) if each.responses == tie.responses]
        if alike and tie.start <= (earlier := ties[alike[-1]]).end:
            ties[alike[-1]] = earlier._replace(end=max(earlier.end, tie.end))
        else:
            ties.append(tie)
    return tuple(ties)
