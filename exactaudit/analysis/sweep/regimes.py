"""The optimum as an exact function of a, the coefficient of x in the cost.

The rest of the cost is part of G(x), the most that the defender can get at x before she pays a * x.
"""

from typing import NamedTuple

from gmpy2 import mpq

from ... import solver
from ...algebra.number import number, sign_of
from ...algebra.points import constant_function, function_at, rational_between, roots_between
from ...curve.exact_level import ExactLevel, LevelPiece
from ...curve.floors import Floor
from ...curve.points import Point
from ...errors import CheckError
from ...model.game import Game, game_of, model_of
from ...model.model import Model
from ...progress import Progress
from ...results.solution import Solution
from ..arcs.leaders import Arc, arcs_of, leader_at
from ..solve.worth import without_punishment
from .hull import Hull, Phase
from .regime import Regime, audited_targets
from .spans import Span, spans_of

ZERO = mpq(0)
EXAMPLES_TRIED = 4


class _Form(NamedTuple):
    """What stays the same throughout a regime."""

    attacked: str | None
    audited: tuple[str, ...]
    floor: Floor


def with_linear_cost(model: Model, a: mpq) -> Game:
    return game_of(model._replace(cost=(a, *model.cost[1:])))


def exact_regimes(game: Game, progress: Progress) -> tuple[Regime, ...]:
    """From a = 0 upward. Each is held against a certified solve inside it."""
    graph = _Graph(with_linear_cost(model_of(game), ZERO), progress)
    phases, regimes = list(graph.hull.phases()), []
    for index, phase in enumerate(phases, 1):
        progress(f"certifying a solve in regime {index} of {len(phases)}")
        form = graph.form_of(phase)
        regimes.append(_regime(game, phase, form, _example(model_of(game), phase, form)))
    return tuple(regimes)


class _Graph:
    """The graph of G, with its upper hull."""

    def __init__(self, game: Game, progress: Progress) -> None:
        self._model, self._curve = model_of(game), ExactLevel(model_of(game))
        self._unpunished = without_punishment(game)  # at x = 0 spare coverage may raise G
        self.hull = Hull(Span(constant_function(self._unpunished.defender_utility), ZERO, ZERO))
        self._arcs: dict[Span, Arc] = {}
        self._piece_before: dict[Point, LevelPiece] = {}
        limit = self._model.max_punishment
        for count, piece in enumerate(self._curve.pieces(), 1):
            progress(f"following the level curve: piece {count}, x = {number(piece.start):.4g}")
            self._add(piece)
        if limit:  # an option may come into reach only at the very end
            _, best = leader_at(self._curve, limit, self._curve.floor_at(limit).function)
            self.hull.extend([Span(constant_function(best), limit, limit)])

    def _add(self, piece: LevelPiece) -> None:
        for arc in arcs_of(self._curve, piece):
            for span in spans_of(arc.utility, arc.start, arc.end):
                self._arcs[span] = arc
                for end in {span.start, span.end}:
                    self._piece_before.setdefault(end, piece)
                self.hull.extend([span])
        self._piece_before.setdefault(piece.end, piece)

    def form_of(self, phase: Phase) -> _Form:
        names, corner = self._model.names, phase.corner
        if corner == ZERO:
            solution = self._unpunished
            return _Form(solution.attacked, audited_targets(solution), self._curve.floor_at(ZERO))
        if corner is None:
            arc = self._arcs[phase.span]
            piece, option = arc.piece, arc.option
        else:  # a target that enters just here has p = 0, so it is the piece before that counts
            piece = self._piece_before[corner]
            option, _ = leader_at(self._curve, corner, piece.floor.function)
        attacked = None if option.target is None else names[option.target]
        return _Form(attacked, tuple(names[t] for t in sorted(piece.audited)), piece.floor)


def _regime(game: Game, phase: Phase, form: _Form, example: Solution) -> Regime:
    first, last, inequality = phase.first, phase.last or phase.first, form.floor.inequality
    return Regime(
        start=first.a,
        end=None if phase.last is None else last.a,
        attacked=form.attacked,
        audited=form.audited,
        punishment=None if phase.corner is None else first.x,
        punishment_at_start=first.x,
        punishment_at_end=last.x,
        utility_at_start=first.value,
        utility_at_end=last.value,
        follows_jump=phase.follows_jump,
        limit=inequality.limit,
        limited=tuple(game.names[target] for target in sorted(inequality.targets)),
        example=example,
        _span=phase.span,
    )


def _example(model: Model, phase: Phase, form: _Form) -> Solution:
    """A certified solve at a simple cost inside the phase, which must agree with it exactly."""
    span, start = phase.span, phase.first.a
    end = start * 2 + 2 if phase.last is None else phase.last.a
    for _ in range(EXAMPLES_TRIED):
        a = rational_between(start, end)
        solution = solver.solve(with_linear_cost(model, a))
        x = phase.corner
        if x is None:
            x = roots_between((span.slope - a).top, span.start, span.end)[0]
        utility = function_at(span.g, x) - number(x) * a
        differences = (number(x) - solution.punishment, utility - solution.defender_utility)
        if any(map(sign_of, differences)) or audited_targets(solution) != form.audited:
            break
        if solution.attacked == form.attacked:
            return solution
        end = number(a)  # where x moves, an earlier option may tie at single values of a
    raise CheckError(f"the sweep and the certified optimum disagree at the cost {a}")
