"""Turning a commitment into a solution, which the checker must accept before anyone sees it."""

from collections.abc import Mapping

from gmpy2 import mpq

from ..algebra.number import Algebraic, enclosure, number, plain_value
from ..curve.coverage.witness import Witness
from ..curve.points import Point
from ..model.game import Document, Game, model_of
from ..model.model import Model
from ..model.options import defender_utility, option_of
from ..model.restriction import restriction_document
from .audits import ZERO, Audits, auditors_of
from .by_name import ByName
from .certificate import write_certificate
from .checking import check_claims
from .document import is_long, statements
from .proof import Proof
from .solution import Solution
from .strategy import Bottleneck

Ties = set[tuple[Point, tuple[mpq, mpq, mpq, mpq]]]  # points, each with the stakes of an option


def checked_solution(game: Game, proof: Proof) -> tuple[Solution, Ties]:
    """The solution, and where the checker met its value again. Raises the checker's errors."""
    model, cover = model_of(game), proof.cover
    audits = Audits(model, proof.commitment)
    witness = audits.witness(cover.floors.coverage, cover.bits) if cover.ranking is None else None
    certificate, roots = write_certificate(proof, witness)
    restriction = restriction_document(model, cover.restriction)
    solution = assemble(game, audits, witness, restriction, certificate)
    ties = check_claims(model, statements(solution, _bracket))
    return solution, {(roots[x] if isinstance(x, int) else x, stakes) for x, stakes in ties}


def assemble(
    game: Game,
    audits: Audits,
    witness: Witness | None,
    restriction: Mapping[str, str | None],
    certificate: Document,
) -> Solution:
    """Not yet checked. Format 1 has no witness."""
    model, attacked = model_of(game), audits.commitment.attacked
    names, x = model.names, number(audits.commitment.punishment)
    cases = dict.fromkeys(audits.p, "tight") | dict.fromkeys(audits.on_boundary, "boundary")
    p_attacked = ZERO
    if attacked is not None:
        cases[attacked], p_attacked = "attacked", audits.p.get(attacked, ZERO)
    hypotheses = {"x > 0": bool(x), "p_n < 1": p_attacked != 1}
    totals = audits.totals(witness)
    return Solution(
        game=game,
        punishment=x,
        attacked=None if attacked is None else names[attacked],
        defender_utility=defender_utility(model, option_of(model, attacked), x, p_attacked),
        attacker_utility=audits.level.value,
        probabilities=ByName(names, {names[target]: p for target, p in audits.p.items()}, ZERO),
        idle=totals.idle,
        cases=ByName(names, {names[target]: cases[target] for target in sorted(cases)}, "slack"),
        hypotheses=ByName(tuple(hypotheses), hypotheses, False),
        _certificate=certificate,
        unspent=totals.unspent,
        _restriction=tuple(sorted(restriction.items(), reverse=True)),
        _assignment=_named_assignment(model, totals.assignment),
        _bottlenecks=None if witness is None else _bottlenecks(model, witness),
    )


def _named_assignment(
    model: Model, assignment: dict[int, dict[int, Algebraic]]
) -> Mapping[str, Mapping[str, Algebraic]]:
    named: dict[str, Mapping[str, Algebraic]] = {}
    for auditor in sorted(assignment):
        own = {model.names[target]: share for target, share in assignment[auditor].items()}
        named[model.auditors[auditor].name] = ByName(tuple(own), own, ZERO)
    return ByName(tuple(named), named, {})


def _bottlenecks(model: Model, witness: Witness) -> tuple[Bottleneck, ...]:
    return tuple(
        Bottleneck(
            inequality.limit,
            tuple(model.auditors[index].name for index in auditors),
            tuple(model.names[target] for target in inequality.targets),
        )
        for inequality, auditors in zip(
            witness.binding, auditors_of(model, witness.binding), strict=True
        )
    )


def _bracket(value: Algebraic, key: str) -> list[mpq]:
    """The returned number for the checker: exactly, or else to about nine significant digits."""
    if (plain := plain_value(value)) is not None and not is_long(value):
        return [plain, plain]
    low, high = enclosure(value).ends()
    margin = (abs(low) + 1) / (1 << 32)
    return [low - margin, high + margin]
