"""What games and claims share as JSON or as Python's mappings: keys, remarks and saved formats."""

from collections.abc import Callable, Mapping, Sequence

from ..errors import InputError, shown, unknown_key
from .notes import Notes
from .units import states_a_scale
from .vocabulary import NAME, REMARKS, squashed

RESULTS = ("exactaudit-result/1", "exactaudit-result/2")
POLICY = "exactaudit-policy/1"

Document = Mapping[object, object]


def saved_format(document: Document) -> str | None:
    """That of a result or a policy; None for any other document."""
    if "format" not in document:
        return None
    for known in (*RESULTS, POLICY):
        if document["format"] == known:
            return known
    cause = f"{shown(document['format'])} is not one that this release reads"
    raise InputError(f"format: {cause}; a newer format needs a newer exactaudit")


def is_record(document: Document) -> bool:
    return document.keys() - {"notes"} == {"source", "key", "result"}


def out_of_its_record(document: Document) -> Document:
    """The result that a record of `batch` holds, or else the document itself."""
    result = document.get("result")
    return result if is_record(document) and isinstance(result, Mapping) else document


def keyed(
    document: Document, meaning: Callable[[object], str | None], known: Sequence[str], notes: Notes
) -> dict[str, tuple[object, object]]:
    """The entries by their proper keys. An unknown one is refused: it may be a misspelling."""
    found: dict[str, tuple[object, object]] = {}
    for key, value in document.items():
        proper = meaning(key)
        if proper in found:
            raise InputError(f"duplicate key {shown(key)}")
        if proper is not None and proper in known:
            found[proper] = key, value
        elif proper != NAME and squashed(key) not in REMARKS:
            raise InputError(unknown_key(key, known))
        elif isinstance(value, str) and _may_state_a_scale(value) and states_a_scale(value):
            notes.append(f"{shown(key)} speaks of a scale, but the numbers are read as written")
    return found


def _may_state_a_scale(text: str) -> bool:
    """Spares the catalogue's descriptions the long pattern, which is slow to compile."""
    signs = ("thousand", "illion", "hundred", "cent", "%", "00", "10^", "scale", "$")
    return any(sign in text.lower() for sign in signs)
