"""Turning a proof or a saved result into a strategy, which the checker must accept first."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

from gmpy2 import mpq

from ..algebra.number import Algebraic, number
from ..curve.coverage.witness import Witness
from ..curve.points import Point
from ..model.documents import Document
from ..model.model import Model
from ..model.options import Response, attacker_names
from ..model.responses import by_name, named_responses, response_named
from ..model.restriction import Restriction, fixed_responses, restriction_document
from .audits import ZERO, Audits, FormulaAudits, LevelAudits, auditors_of
from .certificate import GENERAL_FORMATS, read_commitment, read_play, write_certificate
from .checking import check_document, checking_a_file
from .facts import checked
from .proof import Proof
from .strategy import Bottleneck, ByName, Strategy

Ties = set[tuple[Point, tuple[mpq, mpq, mpq, mpq]]]  # points, each with the stakes of an option


def checked_strategy(model: Model, proof: Proof) -> tuple[Strategy, Ties]:
    """The strategy, and the ties that the checker found. Raises the checker's errors."""
    cover, audits = proof.cover, LevelAudits(model, proof.commitment)
    witness = audits.witness(cover.floors.coverage, cover.bits)
    certificate, roots = write_certificate(proof, witness)
    restriction = restriction_document(model, cover.restriction)
    strategy, ties = checked(_unchecked(model, audits, witness, restriction, certificate))
    return strategy, {(roots[x] if isinstance(x, int) else x, stakes) for x, stakes in ties}


def checked_play(
    model: Model, response: Response, restriction: Restriction, certificate: Document
) -> Strategy:
    """The strategy of a certificate in format 3. Raises the checker's errors."""
    fixed: Document = restriction_document(model, Restriction(restriction.punishment))
    if responses := fixed_responses(restriction):
        fixed["responses"] = named_responses(model, responses)
    return checked(_unchecked_play(model, response, fixed, certificate))[0]


def _unchecked_play(
    model: Model, response: Response, restriction: Mapping[str, Any], certificate: Document
) -> Strategy:
    fixed = dict(restriction)
    x, coverage, witness = read_play(model, certificate)
    audits = FormulaAudits(model, x, response, coverage)
    strategy = _unchecked(model, audits, witness, {}, certificate)
    if "responses" in fixed:  # in the game's order, whatever that of the file
        named = dict(fixed["responses"])
        fixed["responses"] = tuple(pair for pair in strategy.responses.items() if pair[0] in named)
    return replace(strategy, _restriction=tuple(sorted(fixed.items())))


def _unchecked(
    model: Model,
    audits: Audits,
    witness: Witness | None,
    restriction: Mapping[str, Any],
    certificate: Document,
) -> Strategy:
    """Assemble a strategy that has no verdict yet. The witness is None only in format 1."""
    names = model.names
    cases = dict.fromkeys(audits.p, "tight") | dict.fromkeys(audits.on_boundary, "boundary")
    cases |= {target: "attacked" for targets in audits.response for target in targets}
    (hers, theirs), hypotheses = audits.utilities(), audits.hypotheses()
    if witness is None:
        totals = cast(LevelAudits, audits).totals_without_witness()
    else:
        totals = audits.totals(witness)
    return Strategy(
        model=model,
        punishment=number(audits.x),
        _responses=tuple(by_name(model, audits.response).values()),
        defender_utility=hers,
        _attacker_utilities=theirs,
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


def open_result(document: object, meant: Model | None = None) -> Strategy:
    """The strategy in a parsed result, once the checker has accepted all of it."""
    with checking_a_file():
        model = check_document(document, meant)
    result = cast(Document, document)
    restriction = dict(result.get("restriction", {}))
    if "punishment" in restriction:
        restriction["punishment"] = str(mpq(restriction["punishment"]))
    # A copy, as the caller may go on to change what was checked.
    certificate = json.loads(json.dumps(result["certificate"], default=str))
    choice = result["responses"] if "responses" in result else result["attacked"]
    stated = tuple(int(mpq(c)) for c in result["punishment"]["minimal_polynomial"] or ())
    strategy = saved_strategy(model, choice, restriction, certificate)
    return replace(strategy, _polynomial_in_file=stated or None)


def saved_strategy(
    model: Model, choice: Any, restriction: Mapping[str, Any], certificate: Document
) -> Strategy:
    """The strategy with these parts, which the checker has accepted before.

    `choice` is the attacked target, or in format 3 the responses by name.
    """
    if certificate["format"] in GENERAL_FORMATS:
        named = (choice[name] for name in attacker_names(model))
        return _unchecked_play(model, response_named(model, named), restriction, certificate)
    target = None if choice is None else model.names.index(choice)
    commitment, witness = read_commitment(model, target, certificate)
    return _unchecked(model, LevelAudits(model, commitment), witness, restriction, certificate)
