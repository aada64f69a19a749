"""The grids of a workbook of any kind."""

import io
import re
import zipfile
from collections.abc import Iterator

from ...errors import InputError, shown
from ...model.limits import MAX_FILE_BYTES
from ..foreign import foreign_archive
from ..grids.grid import Grid
from .sheets import Sheet

_MAIN_PART_OF_XLSX = rb"(spreadsheetml|ms-excel)\.[\w.]{1,40}main\+xml"


def workbook_grids(data: bytes, wanted: str | None) -> list[Grid]:
    """If one sheet is wanted, the others may be left empty."""
    try:
        return [sheet.grid() for sheet in _sheets(data, wanted)]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zipfile, expat or xlrd
        kind = "xlsx or ods" if data.startswith(b"PK") else "xls"
        cause = f"not a readable {kind} workbook ({shown(str(error), 80)})"
        raise InputError(f"{cause}; save it as xlsx or CSV again") from None


def _sheets(data: bytes, wanted: str | None) -> Iterator[Sheet]:
    if not data.startswith(b"PK"):
        from .xls import xls_sheets

        yield from xls_sheets(data)
        return
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > MAX_FILE_BYTES:
        raise InputError(f"unpacked, the file is past the limit of {MAX_FILE_BYTES >> 20} MiB")
    parts = archive.namelist()
    types = archive.read("[Content_Types].xml") if "[Content_Types].xml" in parts else b""
    if "mimetype" in parts and b"spreadsheet" in archive.read("mimetype"):
        from .ods import ods_sheets

        yield from ods_sheets(archive)
    elif "xl/workbook.xml" in parts or re.search(_MAIN_PART_OF_XLSX, types):
        from .xlsx import xlsx_sheets

        yield from xlsx_sheets(archive, wanted)
    else:
        raise foreign_archive(parts)
