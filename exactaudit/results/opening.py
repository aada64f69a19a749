"""Opening a saved result."""

import json
from collections.abc import Mapping
from typing import Any, cast

from gmpy2 import mpq

from ..checker.errors import MalformedError, RejectedError
from ..errors import CheckError, InputError
from ..model.game import Document, Game, game_of, model_of
from ..model.model import Model
from ..model.options import attacker_names
from .assembly import assemble, assemble_play
from .audits import LevelAudits
from .certificate import FORMAT_3, read_commitment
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
    choice = result["responses"] if "responses" in result else result["attacked"]
    return saved_solution(game_of(model), choice, restriction, certificate)


def saved_solution(
    game: Game, choice: Any, restriction: Mapping[str, Any], certificate: Document
) -> Solution:
    """From parts that the checker has accepted before.

    `choice` is the attacked target, or in format 3 the responses by name.
    """
    model = model_of(game)
    if certificate["format"] == FORMAT_3:
        named = (choice[name] for name in attacker_names(model))
        response = tuple(tuple(sorted(map(model.names.index, own))) for own in named)
        return assemble_play(game, response, restriction, certificate)
    target = None if choice is None else model.names.index(choice)
    commitment, witness = read_commitment(model, target, certificate)
    return assemble(game, LevelAudits(model, commitment), witness, restriction, certificate)
