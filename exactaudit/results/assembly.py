"""Turning a strategy into a solution, which the checker must accept before anyone sees it."""

from typing import Any

from gmpy2 import mpq

from ..algebra.number import Algebraic, compare, enclosure, number, plain_value
from ..algebra.roots import Root
from ..curve.floors import Budget, Floor
from ..curve.points import Point, level_at
from ..model.game import Game, model_of
from ..model.options import defender_utility, option_of, tight_probability
from .certificate import Proof, write_certificate
from .checking import check_claims
from .solution import ByName, Solution, unusual

NUMBERS = ("punishment", "defender_utility", "attacker_utility", "idle")
ZERO = number(mpq(0))


def assemble(
    game: Game, point: Point, floor: Floor, attacked: int | None, certificate: dict[str, Any]
) -> Solution:
    """Audit each target just enough to hold the attacker to the floor. Not yet checked."""
    model, x, level = model_of(game), number(point), level_at(point, floor)
    low, high = enclosure(level).ends()
    chances: dict[int, Algebraic] = {}
    cases: dict[str, str] = {}
    alike: dict[tuple[mpq, mpq], Algebraic | None] = {}
    for index in [i for i, row in enumerate(model.payoffs) if row[3] >= low]:
        caught, lure = key = model.payoffs[index][2:]
        if key not in alike:
            side = 1 if lure > high else compare(number(lure), level)
            tight = tight_probability(lure, lure - caught, x, level) if side > 0 else None
            alike[key] = ZERO if side == 0 else tight
        if (chance := alike[key]) is not None:
            cases[model.names[index]] = "boundary" if chance is ZERO else "tight"
            if chance is not ZERO:
                chances[index] = chance
    idle = ZERO if isinstance(floor, Budget) else _unused(model.k, list(chances.values()))
    choice, chance = option_of(model, attacked), ZERO
    if attacked is not None:
        cases[model.names[attacked]] = "attacked"
        if not isinstance(point, Root) and point + choice.delta == 0 and idle:
            chances[attacked] = min(idle, number(mpq(1)))
            idle -= chances[attacked]
        chance = chances.get(attacked, ZERO)
    hypotheses = {"x > 0": bool(x), "p_n < 1": chance != 1}
    return Solution(
        game=game,
        punishment=x,
        attacked=None if attacked is None else model.names[attacked],
        defender_utility=defender_utility(model, choice, x, chance),
        attacker_utility=level,
        probabilities=ByName(
            model.names, {model.names[i]: chances[i] for i in sorted(chances)}, ZERO
        ),
        idle=idle,
        cases=ByName(model.names, cases, "slack"),
        hypotheses=ByName(tuple(hypotheses), hypotheses, False),
        _certificate=certificate,
    )


def _unused(resources: mpq, chances: list[Algebraic]) -> Algebraic:
    counts: dict[int, tuple[Algebraic, int]] = {}
    for chance in chances:
        counts[id(chance)] = chance, counts.get(id(chance), (chance, 0))[1] + 1
    return number(resources) - sum(chance * count for chance, count in counts.values())


def statements(solution: Solution, state: Any) -> dict[str, Any]:
    """All that a result says beside its game. `state(number, key)` writes one number."""
    stated: dict[int, Any] = {}
    probabilities = {}
    for name, chance in unusual(solution.probabilities).items():
        if id(chance) not in stated:
            stated[id(chance)] = state(chance, "probability")
        probabilities[name] = stated[id(chance)]
    cases = dict.fromkeys(solution.game.names, "slack")
    cases.update(unusual(solution.cases))
    return {
        "attacked": solution.attacked,
        **{key: state(getattr(solution, key), key) for key in NUMBERS},
        "probabilities": probabilities,
        "lemmas": {"hypotheses": dict(solution.hypotheses), "cases": cases},
        "certificate": solution._certificate,
    }


def _bracket(value: Algebraic, key: str) -> list[mpq]:
    """The returned number for the checker: exactly, or else to about nine significant digits."""
    if (plain := plain_value(value)) is not None:
        return [plain, plain]
    low, high = enclosure(value).ends()
    margin = (abs(low) + 1) / (1 << 32)
    return [low - margin, high + margin]


def checked_solution(game: Game, proof: Proof) -> tuple[Solution, set[tuple[Point, Any]]]:
    """The solution, and where the checker met its value again. Raises the checker's errors."""
    certificate, roots = write_certificate(proof)
    floor = proof.floors[proof.floor]
    solution = assemble(game, proof.punishment, floor, proof.attacked, certificate)
    result = statements(solution, _bracket)
    ties = check_claims(model_of(game), result)
    return solution, {(roots[at] if isinstance(at, int) else at, stakes) for at, stakes in ties}
