"""Taking a source through the stages, as far as a table or a JSON value."""

from ..model.limits import MAX_FILE_BYTES
from .documents import looks_like_json, parse_json
from .grids.grid import Grid
from .grids.objects import frame_grid, is_frame
from .notes import Notes
from .sources import File, decode, is_file, read_bytes
from .tables.table import InputTable
from .vocabulary import Request

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def content_of(source: object, request: Request, notes: Notes) -> object:
    """An `InputTable`, or parsed JSON, or the Python object itself.

    All that a JSON file does not need is imported late, to keep the command's start short.
    """
    if is_frame(source):
        return table_of(frame_grid(source), request)
    return _content_of_file(source, request, notes) if is_file(source) else source


def table_of(grid: Grid, request: Request) -> InputTable:
    from .tables.search import table_in_grids

    return table_in_grids([grid], request)


def _content_of_file(source: File, request: Request, notes: Notes) -> object:
    data = read_bytes(source, MAX_FILE_BYTES)
    if isinstance(data, bytes) and data.startswith(_WORKBOOKS):
        from .grids.workbooks import workbook_grids
        from .tables.search import table_in_grids

        return table_in_grids(workbook_grids(data, request.sheet), request)
    text = decode(data, request.encoding, notes)
    del data  # a large file need not be held twice
    if looks_like_json(text):
        return parse_json(text, request.words, notes)
    from .tables.search import table_in_text

    return table_in_text(text, request)
