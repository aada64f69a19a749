"""Reading a saved result for the checker. Nothing here loads the solver or FLINT."""

from collections.abc import Mapping
from typing import Any

from ..checker.errors import MalformedError
from ..checker.reading import MAX_BYTES, parse
from ..errors import InputError, shown
from .sources import is_file, naming, read_bytes


def read_result(source: Any) -> Any:
    """The result itself, also if it lies inside a record of `batch`."""
    document = _parsed(source)
    in_record = isinstance(document, dict) and document.keys() == {"source", "key", "result"}
    if isinstance(document, dict) and document.keys().isdisjoint(("format", "key")):
        raise InputError("this is no result: it has no key 'format'; solve --json writes one")
    return document["result"] if in_record else document


def _parsed(source: Any) -> Any:
    if isinstance(source, Mapping):
        return dict(source)
    if not is_file(source):
        raise InputError(f"a result is a path, an open file or parsed JSON, not {shown(source)}")
    with naming(source):
        try:
            return parse(read_bytes(source, MAX_BYTES))
        except MalformedError as error:
            raise InputError(str(error)) from None
