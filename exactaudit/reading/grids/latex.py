"""The tabulars of a LaTeX file, or the bare rows of one, and the text of their cells.

A macro that is not known stays as it is, so nothing is lost.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import InputError, shown
from .grid import Aside, Grid, check_cells, on_lines, position
from .text import text_lines

GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"  # braces, up to three deep

_ACCENTS = dict(
    zip(
        "`'^~=u.\"rHvdck",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328",
        strict=True,
    )
)
_NAMES_OF_SYMBOLS = (
    "ss o O aa AA ae AE oe OE l L i backslash asciicircum asciitilde less greater bar underscore "
    "quotedbl dollar euro pounds sterling minus times cdot ldots dots quad qquad newline"
)
_CHARACTERS = (
    '\u00df\u00f8\u00d8\u00e5\u00c5\u00e6\u00c6\u0153\u0152\u0142\u0141i\\^~<>|_"'
    "$\u20ac\u00a3\u00a3-\u00d7\u00d7\u2026\u2026   "
)
_SYMBOLS = dict(zip(_NAMES_OF_SYMBOLS.split(), _CHARACTERS, strict=True))
_STYLES = (
    r"text(?:bf|it|rm|sf|tt|sc|up|normal)?|math(?:bf|it|rm|sf|tt)|emph|bm|boldsymbol|mbox|num"
    r"|tablenum|underline|ensuremath|makecell|thead|shortstack|(?:bf|md)series|(?:it|sc|up)shape|bf|it|rm"
    r"|(?:display|text)style|small|footnotesize|scriptsize|centering|ragged(?:left|right)"
    r"|arraybackslash|allowbreak|selectfont|relax|left|right|strut|nobreak"
)
_WITH_AN_IDLE_ARGUMENT = (
    r"[hv]?phantom|(?:cell|row|text)?color(?:\[\w+\])?|fontencoding|[hv]space\*?|label"
    r"|exactaudit(?:char|latin)"  # ours take the code point, and then the letter
)
_CELL_TOKEN = re.compile(r"\\[A-Za-z]+ *|\\.|---?|.", re.DOTALL)
_DIGITS = r"[-+\u2212]?[0-9.]+"


def cell_text(source: str) -> str:
    if not re.search(r"[\\${}~]|--", source):
        return " ".join(source.split())
    text = re.sub(rf"\\(?:{_WITH_AN_IDLE_ARGUMENT})\s*{GROUP}", "", source)
    if unnamed := re.fullmatch(r"\s*\$t_\{?([0-9]+)\}?\$\s*", text):
        return f"t{unnamed[1]}"  # as we typeset the default names
    text = re.sub(r"\\char([3-9][0-9])(?![0-9]) ?", lambda code: chr(int(code[1])), text)
    text = re.sub(r"(?<=[0-9])\\,(?=[0-9]{3})", "", text)
    text = re.sub(
        r"\\([`'^~=.\"]|[urHvdck](?![A-Za-z])) *(?:\{(\\i|\w)\}|(\\i\b|\w))", _accented, text
    )
    text = re.sub(
        rf"\\(?:[dts]|nice)?frac\s*(?:({GROUP})|([0-9]))\s*(?:({GROUP})|([0-9]))", _fraction, text
    )
    text = " ".join("".join(map(_token_text, _CELL_TOKEN.findall(text))).split())
    text = re.sub(rf"\A({_DIGITS}) ?\u00d7 ?10 ?\^ ?([-+]?[0-9]+)\Z", r"\1e\2", text)
    return re.sub(r"\A([-+\u2212\u2013]) +(?=[0-9.])", r"\1", text)


def _accented(found: re.Match[str]) -> str:
    letter = (found[2] or found[3]).removeprefix("\\")
    return unicodedata.normalize("NFC", letter + _ACCENTS[found[1]])


def _fraction(found: re.Match[str]) -> str:
    """The spaces keep 1\\frac{1}{2} from becoming 11/2, and the brackets do as much for sums."""
    parts = (found[1] or found[2], found[3] or found[4])
    top, bottom = (p if re.fullmatch(rf"\{{?{_DIGITS}\}}?", p) else f"({p})" for p in parts)
    return f" {top}/{bottom} "


def _token_text(token: str) -> str:
    if not token.startswith("\\"):
        return {"~": " ", "--": "\u2013", "---": "\u2014"}.get(token, token.strip("${}"))
    name = token[1:].rstrip(" ")
    if not name.isalpha():
        if name in ("(", ")", "!", "-", "/"):
            return ""
        return " " if name in ("", ",", ";", ":", "\\") else name
    if re.fullmatch(_STYLES, name):
        return ""
    known = _SYMBOLS.get(name) or _SYMBOLS.get(name.removeprefix("text")) or _greek(name)
    return known or f"\\{name} "


def _greek(name: str) -> str:
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    letter = name.upper().replace("VARSIGMA", "FINAL SIGMA").removeprefix("VAR")
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {letter.replace('LAMBDA', 'LAMDA')}")
    except KeyError:
        return ""


WIDEST_SPAN = 99
NEAR = 8  # lines from a tabular, within which its caption and its footnotes stand

_ENVIRONMENT = r"tabular[*xy]?|longtable|array|tabu|tblr|NiceTabular|supertabular"
_BEGIN = rf"\\begin\{{({_ENVIRONMENT})\}}"
_WITH_A_WIDTH = ("tabular*", "tabularx", "tabulary")
_COMMENT = r"(?<!\\)(?:\\\\)*+(%)"
_RULES = (
    r"\\(?:(?:top|mid|bottom)rule|addlinespace)(?:\[[^\]]*\])?|\\h(?:dash)?line"
    rf"|\\c(?:line|midrule)(?:\[[^\]]*\])?(?:\([^)]*\))?{GROUP}|\\noalign{GROUP}"
    r"|\\end(?:firsthead|head|foot|lastfoot)"
)
_ROW_END = r"\\\\\*?(?:\[[-0-9. ]+[a-z]{2}\])?|\\tabularnewline"
_TOKEN = re.compile(
    rf"(?P<rule>{_RULES})|(?P<end>{_ROW_END})|\\.|[{{}}&\n]|[^\\{{}}&\n]+", re.DOTALL
)
_SPAN = rf"\\multicolumn\s*\{{([0-9]{{1,2}})\}}\s*{GROUP}"
_LAYOUT = (
    rf"\\(?:begin|end|label|usepackage|documentclass|setlength|renewcommand)\b(?:\[[^\]]*\]|{GROUP})*"
    r"|\\(?:par|noindent|(?:small|med|big)skip)(?![a-z])"
)


class _Tabular(NamedTuple):
    rows: list[tuple[int, list[str]]]
    first: int  # line
    last: int


def is_latex(text: str) -> bool:
    if "\\begin{" in text and re.search(_BEGIN, text):
        return True
    return "\\\\" in text[:4096] and bool(re.search(r"(?m)&[^&\n]*\\\\ *(\\\w+ *)?$", text[:4096]))


def latex_grids(text: str) -> list[Grid]:
    """One for each tabular, with the comments above it and the text close to it as asides."""
    check_cells(text.count("&") + WIDEST_SPAN * text.count("\\multicolumn"))
    comments: dict[int, str] = {}
    code = []
    for index, whole in enumerate(text_lines(text)):
        comment = re.search(_COMMENT, whole) if "%" in whole else None
        code.append(whole[: comment.start(1)] if comment else whole)
        if comment and (remark := whole[comment.end() :].strip("% \t")):
            comments[index] = f"# {remark}"
    source = "\n".join(code)
    prose: dict[int, str] = {}
    tables, end, line = [], 0, 0
    for before, start, stop, after in _spans(source):
        _gather(source[end:before], line, prose)
        first = line + source.count("\n", end, start)
        line, end = first + source.count("\n", start, after), after
        tables.append(_Tabular(list(_rows(source[start:stop], first)), first, line))
    _gather(source[end:], line, prose)
    grids, commented = [], 0
    for number, table in enumerate(tables, 1):
        above = range(commented, table.last + 1 if number < len(tables) else len(code))
        around = range(table.first - NEAR, table.last + NEAR + 1)
        asides = [Aside([comments[i]], position(i, None)) for i in above if i in comments]
        has_more_text = bool(prose) or len(asides) < len(comments)
        asides += [Aside([prose[i]], position(i, None), True) for i in around if i in prose]
        grid = _grid(table, asides, has_more_text)
        grids.append(grid._replace(title=str(number)) if len(tables) > 1 else grid)
        commented = above.stop
    return grids


def _spans(source: str) -> Iterator[tuple[int, int, int, int]]:
    """For each tabular, where it begins, where its rows begin and end, and where it ends."""
    begin = re.compile(_BEGIN)
    if not (found := begin.search(source)):
        yield 0, 0, len(source), len(source)
    while found:
        width = rf"\s*{GROUP}" if found[1] in _WITH_A_WIDTH else ""
        columns = re.compile(rf"{width}\s*(?:\[\w*\])?\s*({GROUP})").match(source, found.end())
        ending = f"\\end{{{found[1]}}}"
        stop = source.find(ending, columns.end()) if columns else -1
        if not columns or stop < 0 or _inserted(columns[1]):
            place = position(source.count("\n", 0, found.start()), None)
            if columns and stop >= 0:
                cause = f"the columns insert {shown(_inserted(columns[1]))}; write it in the cells"
                raise InputError(f"{place}: {cause}")
            raise InputError(f"{place}: this {found[1]} lacks its columns or its end")
        yield found.start(), columns.end(), stop, stop + len(ending)
        found = begin.search(source, stop)


def _inserted(columns: str) -> str:
    """What `r@{.}l` or `r<{\\%}` would print between the cells."""
    for insertion in re.findall(rf"[@!<>]({GROUP})", columns):
        if text := re.sub(r"\\[A-Za-z]+.*", "", cell_text(insertion)):
            return text
    return ""


def _gather(source: str, first_line: int, prose: dict[int, str]) -> None:
    for index, line in enumerate(source.split("\n"), first_line):
        if text := cell_text(re.sub(_LAYOUT, "", line).replace("\\caption", "")):
            prose[index] = f"{prose.get(index, '')} {text}".lstrip()


def _rows(source: str, line: int) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the line on which it begins."""
    cells: list[list[str]] = [[]]
    depth, first = 0, None
    for token in _TOKEN.finditer(source):
        if token["end"] and not depth:
            yield line if first is None else first, _cells(cells)
            cells, first = [[]], None
        elif not token["rule"]:
            depth += {"{": 1, "}": -1}.get(token[0], 0)
            if token[0] == "&" and not depth:
                cells.append([])
            else:
                cells[-1].append(token[0])
            if first is None and token[0].strip():
                first = line
        line += token[0].count("\n")
    if first is not None:
        if depth:
            raise InputError(f"{position(first, None)}: a brace is not matched")
        yield first, _cells(cells)


def _cells(cells: list[list[str]]) -> list[str]:
    """One text that spans the table, such as a subheading, becomes a comment."""
    row = []
    for source in map("".join, cells):
        span = re.search(_SPAN, source)
        rest = re.sub(rf"{_SPAN}|\\multirow\s*{GROUP}\s*{GROUP}|\\caption", "", source)
        row += [cell_text(rest), *[""] * (int(span[1]) - 1 if span else 0)]
    return [f"# {row[0]}"] if len(cells) == 1 and len(row) > 1 and row[0] else row


def _grid(table: _Tabular, asides: list[Aside], has_more_text: bool) -> Grid:
    note = f"the text around the table in rows {table.first + 1} to {table.last + 1} is left out"
    return Grid(
        [cells for _, cells in table.rows],
        on_lines([line for line, _ in table.rows]),
        asides,
        [note] if has_more_text else [],
        separator="&",
    )
