"""Making files as the usual programs do, and reading them back."""

import io
import json
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import xlsxwriter
import xlwt

from exactaudit import Game, Target
from exactaudit.tools.load import read_game

INPUTS = Path(__file__).parent / "inputs"
HEADINGS = ["name", "R_d", "P_d", "P_a", "R_a"]
ROWS = [
    ["Main gate", 0, -3.5, 0, 1.25],
    ["Lab", 0.5, -1, -0.25, 0.75],
    ["Store", 1, -12, -2, 1.5],
    ["Office", 0, -2, 0, 0.5],
]
COLUMNS = "R_d,P_d,P_a,R_a"


def four(names=None, scale=1):
    """The game of ROWS, or the same under other names."""
    names = names or [row[0] for row in ROWS]
    rows = zip(ROWS, names, strict=True)
    return Game([Target(*(scale * n for n in row[1:]), name) for row, name in rows], cost=1)


FOUR, NAMELESS = four(), four(["t1", "t2", "t3", "t4"])


def as_file(content):
    return io.BytesIO(content.encode() if isinstance(content, str) else content)


def reading(content, **options):
    """The game and the notes of a file with this content."""
    return read_game(as_file(content), **{"default_cost": 1} | options)


def joined(rows, mark=","):
    return "".join(mark.join(map(str, row)) + "\n" for row in rows)


def by_openpyxl(*sheets, change=None):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Sheet{number}")
        for row in rows:
            sheet.append(row)
    if change:
        change(sheet)
    book.save(data)
    return data.getvalue()


def by_xlsxwriter(rows, change=None):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
        if change:
            change(book, sheet)
    return data.getvalue()


def by_xlwt(rows, change=None):
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet1", cell_overwrite_ok=True)
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(index, column, cell)
    if change:
        change(sheet)
    book.save(data)
    return data.getvalue()


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 1)
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def ods_cell(cell):
    """Text that begins with < is taken for the XML of a cell."""
    if isinstance(cell, str) and cell.startswith("<"):
        return cell
    kind = 'string"' if isinstance(cell, str) else f'float" office:value="{cell}"'
    text = f"<text:p>{escape(str(cell))}</text:p>"
    return f'<table:table-cell office:value-type="{kind}>{text}</table:table-cell>'


def ods_row(cells, attributes=""):
    return f"<table:table-row {attributes}>{''.join(map(ods_cell, cells))}</table:table-row>"


def as_ods(rows, more=""):
    urn = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{urn}:{name}:1.0"' for name in ("office", "table", "text"))
    table = f'<table:table table:name="Sheet1">{"".join(map(ods_row, rows))}{more}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    content = f"<office:document-content {spaces}>{body}</office:document-content>"
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped(
        {"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<manifest/>"}
    )


def as_records(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def as_latex(rows):
    lines = joined(rows, " & ").replace("\n", " \\\\\n").replace("_", "\\_")
    return f"\\begin{{tabular}}{{l}}\n{lines}\\end{{tabular}}\n"


# Each takes a header and rows of one length.
TABLE_WRITERS = {
    "csv": joined,
    "turned": lambda rows: joined(zip(*rows, strict=True), "\t"),
    "aligned": lambda rows: joined([[str(cell).ljust(20) for cell in row] for row in rows], ""),
    "latex": as_latex,
    "xlsx": by_xlsxwriter,
    "xls": by_xlwt,
    "ods": as_ods,
    "json": lambda rows: json.dumps({"targets": as_records(rows)}),
    "records": lambda rows: json.dumps(as_records(rows)),
    "columns": lambda rows: json.dumps({key: cells for key, *cells in zip(*rows, strict=True)}),
}
