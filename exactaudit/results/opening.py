"""Opening a saved result."""

import json
from collections.abc import Mapping
from typing import cast

from gmpy2 import mpq

from ..checker.errors import MalformedError, RejectedError
from ..errors import CheckError, InputError
from ..model.game import Document, Game, game_of, model_of
from ..model.model import Model
from .assembly import assemble
from .audits import Audits
from .certificate import read_commitment
from .checking import check_document
from .solution import Solution


def open_result(document: object, meant: Model | None = None) -> Solution:
    """The solution in a parsed result, once the checker has accepted all of it."""
    try:
        model = check_document(document, meant)
    except MalformedError as error:
        raise InputError(str(error)) from None
    except RejectedError as error:
        raise CheckError(str(error)) from None
    result = cast(Document, document)
    restriction = dict(result.get("restriction", {}))
    if "punishment" in restriction:
        restriction["punishment"] = str(mpq(restriction["punishment"]))
    # A copy, as the caller may go on to change what was checked.
    certificate = json.loads(json.dumps(result["certificate"], default=str))
    return saved_solution(game_of(model), result["attacked"], restriction, certificate)


def saved_solution(
    game: Game, attacked: str | None, restriction: Mapping[str, str | None], certificate: Document
) -> Solution:
    """From parts that the checker has accepted before."""
    model = model_of(game)
    target = None if attacked is None else model.names.index(attacked)
    commitment, witness = read_commitment(model, target, certificate)
    return assemble(game, Audits(model, commitment), witness, restriction, certificate)
