"""Reading a saved result for the checker. Nothing here loads the solver or FLINT."""

from collections.abc import Mapping

from ..checker.errors import MalformedError
from ..checker.limits import MAX_BYTES
from ..checker.reading import parse
from ..errors import InputError, shown
from .documents import is_record
from .sources import is_file, naming, read_bytes


def read_result(source: object) -> object:
    """The result itself, also if it lies inside a record of `batch`."""
    document = _parsed(source)
    if not isinstance(document, dict):
        return document
    if document.keys().isdisjoint(("format", "key")):
        raise InputError("this is no result: it has no key 'format'; solve --json writes one")
    return document["result"] if is_record(document) else document


def _parsed(source: object) -> object:
    if isinstance(source, Mapping):
        return dict(source)
    if not is_file(source):
        raise InputError(f"a result is a path, an open file or parsed JSON, not {shown(source)}")
    with naming(source):
        try:
            return parse(read_bytes(source, MAX_BYTES))
        except MalformedError as error:
            raise InputError(str(error)) from None
