"""Files that we do not read: what each seems to be, and what we need instead."""

import re
from collections.abc import Sequence

from ..errors import InputError, shown
from .cells import Row, filled, looks_numeric

_ONE_ROW_EACH = "we need a table with one row for each target and its four payoffs"
_FROM_A_MATRIX = (
    f"{_ONE_ROW_EACH}: the two on the diagonal, where it is audited, and the two off it"
)
_SAVE = "save the table as CSV or xlsx"
_PASTE = "copy the table, with its headings, into a text file"
_UNPACK = "unpack it first"
_SIGNATURES = (
    (rb"\s*%PDF-", "a PDF", _PASTE),
    (rb"%!PS", "a PostScript file", _PASTE),
    (rb"\{\\rtf", "an RTF document", _PASTE),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*", "a picture", "type the table as text"),
    (rb"\x1f\x8b", "a gzip archive or an R data file", f"{_UNPACK}, or use write.csv in R"),
    (rb"BZh[1-9]1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", "an archive", _UNPACK),
    (rb"RD[AX][23]\n|X\n\0\0\0", "an R data file", "save the table with write.csv"),
    (rb"MATLAB [57]\.", "a MATLAB data file", "save the table with writetable"),
    (rb"\x93NUMPY", "a NumPy array file", "give exactaudit.load the array, or use numpy.savetxt"),
    (rb"\x80[\x02-\x05]", "a Python pickle", "give exactaudit.load the object, or save it as CSV"),
    (rb"PAR1\x15|ARROW1|\x89HDF", "a Parquet, Arrow or HDF5 file", _SAVE),
    (rb"SQLite format 3", "an SQLite database", _SAVE),
    (rb"<stata_dta>|\$FL[23]", "a Stata or SPSS file", _SAVE),
)
_OPENINGS = (
    (r'NFG\s+1\s+[RD]\s+"', "a Gambit game in normal form (.nfg)", _FROM_A_MATRIX),
    (r'EFG\s+2\s+[RD]\s+"', "a Gambit game in extensive form (.efg)", _ONE_ROW_EACH),
    (r"(?i)<(!doctype html|html|table|div|meta|body)\b", "a web page", _PASTE),
    (r"<\?xml", "an XML file", _SAVE),
)
_PARTS = (
    ("word/", "a Word document", _PASTE),
    ("ppt/", "a PowerPoint presentation", _PASTE),
    ("xl/workbook.bin", "a binary Excel workbook (.xlsb)", _SAVE),
    ("Index/", "a Numbers or Pages document", "export the table as CSV or xlsx"),
    ("content.xml", "an OpenDocument text or presentation", _PASTE),
)
_LAST_GUESSES = (
    (r"^ *(import|def) \w|^from \S+ import", "Python code", "give exactaudit.load the table"),
    (r"^ *[\w.]+ *<-", "R code", "save the table with write.csv"),
    (r"^\w+:\s*$\s+- ", "YAML", "write the same as JSON"),
    (r"^\[\[\w+\]\]\s*$", "TOML", "write the same as JSON"),
    (r"\\documentclass|\\begin\{", "LaTeX with no tabular", _ONE_ROW_EACH),
)
_CUT_SHORT = r"[0-9] more (rows?|variables?)|omitted [0-9]+ (rows?|entries)|Showing [0-9]+ of"
_VECTOR = r"^[ \t]*+(\w++) *+= *+(?:\w+\.\w+\()?\["
_PAIR = r"[-+\u2212]?[0-9][0-9./]{0,20}, ?[-+\u2212]?[0-9][0-9./]{0,20}"


def _foreign(kind: str, remedy: str) -> InputError:
    return InputError(f"this seems to be {kind}, which is not read; {remedy}")


def refuse_foreign_bytes(data: bytes) -> None:
    for signature, kind, remedy in _SIGNATURES:
        if re.match(signature, data[:100]):
            raise _foreign(kind, remedy)


def refuse_foreign_text(text: str) -> None:
    """These signs are sure, so no table is looked for."""
    for opening, kind, remedy in _OPENINGS:
        if re.match(opening, text[:1000].lstrip()):
            raise _foreign(kind, remedy)
    head = text[:20_000]
    vectors = set(re.findall(_VECTOR, head, re.MULTILINE)) - {"cost"} if "[" in head else ()
    if len(vectors) > 1:
        language = "MATLAB" if re.search(r"\]'?;", head) else "MATLAB or Python"
        remedy = f"{_ONE_ROW_EACH}, so put the vectors side by side under their names"
        raise _foreign(f"a {language} script that sets several vectors or matrices", remedy)


def refuse_omissions(text: str) -> None:
    """NumPy and pandas print a line of dots for the middle of a long table."""
    if dots := re.search(r"(?m)(?<=[0-9\],]\n) *+\.{2,3}(?: ++\.\.\.)*+,? *$", text[:20_000]):
        row = text.count("\n", 0, dots.start()) + 1
        raise InputError(f"row {row}: the dots show that rows are omitted; save the whole table")


def refuse_cut_short(line: str, place: str) -> None:
    if re.search(_CUT_SHORT, line):
        cause = "shows that the table is cut short; save all of it"
        raise InputError(f"{place}: {shown(line, 60)} {cause}")


def foreign_archive(parts: Sequence[str]) -> InputError:
    for prefix, kind, remedy in _PARTS:
        if any(part.startswith(prefix) for part in parts):
            return _foreign(kind, remedy)
    if parts and all(part.endswith(".npy") for part in parts):
        return _foreign("a NumPy archive (.npz)", "give exactaudit.load the array")
    return _foreign("a zip archive", _UNPACK)


def bimatrix() -> InputError:
    return _foreign("a bimatrix game", _FROM_A_MATRIX)


def refuse_by_last_guess(text: str) -> None:
    """For text in which no table was found. These signs are too weak to go by earlier."""
    head = text[:20_000]
    for pattern, kind, remedy in _LAST_GUESSES:
        if re.search(pattern, head, re.MULTILINE):
            raise _foreign(kind, remedy)
    lines = head.split("\n")
    words = [re.split(r"[\s,;|\[\]]+", line.strip()) for line in lines]
    if _holds_pairs(lines) or holds_two_squares(words):
        raise bimatrix()


def _holds_pairs(lines: list[str]) -> bool:
    """As many rows of cells such as (3, -1) as there are cells in each."""
    cell = rf'\({_PAIR}\)|"{_PAIR}"|(?<![^\s|&]){_PAIR}(?![^\s|&])'
    counts = [count for line in lines if (count := len(re.findall(cell, line)))]
    with_decimal_commas = len(counts) == 4 and not any("(" in line for line in lines)
    return len(counts) > 1 and set(counts) == {len(counts)} and not with_decimal_commas


def holds_two_squares(rows: Sequence[Row]) -> bool:
    """Two square blocks of numbers of one size, with something else between them."""
    blocks: list[list[int]] = [[]]
    for row in rows:
        if count := sum(map(looks_numeric, filled(row))):
            blocks[-1].append(count)
        elif blocks[-1]:
            blocks.append([])
    tall = [block for block in blocks if len(block) > 1]
    return len(tall) == 2 and tall[0] == tall[1] and set(tall[0]) == {len(tall[0])}
