"""The regimes of any one quantity between two values, from what the engine finds."""

from collections.abc import Sequence

from gmpy2 import mpq

from ...engine.parametric import comparative_statics
from ...engine.parametric.statics import ExactRegime, Illegal, Trend
from ...errors import InputError
from ...model.quantities import Quantity
from ...model.responses import by_name
from ...progress import Progress
from ..game import Game
from ..solve.solution import solution_of
from .courses import ParameterCourse
from .regime import Regime, SolvedRange, TiedResponse, is_one_value
from .varied import game_family


def parameter_regimes(
    game: Game, quantity: Quantity, low: mpq, high: mpq, progress: Progress
) -> SolvedRange:
    statics = comparative_statics(game_family(game, [quantity]), low, high, progress)
    illegal = [each for each in statics.stretches if isinstance(each, Illegal)]
    if len(illegal) == len(statics.stretches):
        raise InputError(f"the game is illegal from {low} to {high}: {illegal[0].reason}")
    jumps = list(filter(is_one_value, statics.punishment_trends))
    regimes = [
        _regime(each, quantity, isinstance(before, ExactRegime) and _jumps(before, each, jumps))
        for before, each in zip([None, *statics.stretches], statics.stretches, strict=False)
        if isinstance(each, ExactRegime)
    ]
    trends = {"punishment": statics.punishment_trends, "defender_utility": statics.utility_trends}
    return SolvedRange(game, quantity, regimes, illegal, trends, statics.solves)


def _jumps(before: ExactRegime, after: ExactRegime, jumps: Sequence[Trend]) -> bool:
    """The trends spare a proof that two limits are equal. Only a rational threshold needs one,
    where a regime of one value may have a jump on just one of its sides.
    """
    if all(jump.start != after.start for jump in jumps):
        return False
    is_alone = before.start == before.end or after.start == after.end
    return not is_alone or before.punishment_at_end != after.punishment_at_start


def _regime(found: ExactRegime, quantity: Quantity, follows_jump: bool) -> Regime:
    example, model = solution_of(found.example), found.example.model
    coverage = {target: (p.top, p.bottom) for target, p in found.coverage.items()}
    course = ParameterCourse(
        example,
        found.example_at,
        quantity.symbol,
        quantity.is_linear_cost,
        (found.equation, (found.utility.top, found.utility.bottom), coverage),
        found.path,
    )
    is_constant = not found.equation.degrees()[1] or found.start == found.end
    return Regime(
        start=found.start,
        end=found.end,
        holds_start=found.holds_start,
        holds_end=found.holds_end,
        responses=by_name(model, found.response),
        also_optimal=tuple(
            TiedResponse(tie.start, tie.end, by_name(model, tie.response), tie.same_punishment)
            for tie in found.ties
        ),
        audited=tuple(model.names[target] for target in sorted(found.audited)),
        punishment=example.punishment if is_constant else None,
        punishment_at_start=found.punishment_at_start,
        punishment_at_end=found.punishment_at_end,
        utility_at_start=found.utility_at_start,
        utility_at_end=found.utility_at_end,
        follows_jump=follows_jump,
        example=example,
        _course=course,
    )
