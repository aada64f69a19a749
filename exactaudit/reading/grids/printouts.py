"""Matrices, vectors and frames as NumPy, R, MATLAB and Octave print them."""

import os
import re
from dataclasses import dataclass, field

from ...errors import InputError, shown
from ..cells import looks_numeric
from ..foreign import refuse_cut_short, refuse_omissions
from ..vocabulary import CLAIM, PROBABILITIES
from .grid import Aside, CutError, Grid, on_lines, position
from .spaced import aligned, words
from .text import MAX_ALIGNED, check_words, text_lines

_OPENING = r"(?m)^[ \t]*+(?:[\w.]++ *+= *+)?(?:(?:np\.|numpy\.)?(?:array|matrix)\()?(?=\[)"
_CLOSING = r"(?:,\s*+(?:dtype|shape)=(?:\([^()]*\)|[^,()]*))*\)?;?[ \t]*(?:\n|\Z)"
_BRACKETED = r"""[\[\];\n]|"[^"\n]*"|'[^'\n]*'|[^\s,;\[\]]+"""
_VARIABLE = r"(?:>> *)?[A-Za-z]\w* =(?: [0-9]+[x\u00d7][0-9]+)?"
_FACTOR = r"(?:1(?:\.0*)?e|10\^)([-+]?[0-9]{1,3}) *[*\u00d7]"
_MATLAB_BLOCK = r"Columns? [0-9]+(?: (?:through|and) [0-9]+)?:?"
_R_BLOCK = r"(?:\[,[0-9]+\]\s*)+"
_R_ROW, _R_VECTOR = r"\[([0-9]+),\]", r"\[([0-9]+)\]"
_PRINTED = rf"(?m)^[ \t]*+(?:(?:{_FACTOR}|{_MATLAB_BLOCK}) *$|\[,1\]|\[1,?\] )"
_DELIMITED = r"(?m)^(?!# Created by).*[,;|]"
_SCALAR = r"[A-Za-z]\w* = \S+"
_OCTAVES_SAVE = r"(?m)^# name: (\w+)\n# type: (.*)\n(?:# rows: (\d+)\n# columns: (\d+)\n)?([^#]*)"
_R_ITEM = r'(?m)^\$([A-Za-z]\w*)\n(?:\[1\] (?:"([^"\n]*)"|(\S+))$)?'
_R_TYPES = r"(?m)^ +<\w+>(?: +<\w+>)* *$"
_SUPERSCRIPT = "[\u00b9\u00b2\u00b3\u2070\u2074-\u2079]+"
_DOUBTS_OF_A_TIBBLE = (
    (
        r"^-?(?:[0-9]+\.$|0\.0*[0-9]{3}|[1-9](?:\.[0-9]{2}|[0-9]+\.[0-9])|[0-9.]+e)",
        "a tibble rounds its numbers, and the printed digits are taken as exact",
    ),
    ("\u2026$", "a tibble shortens its texts, and they are read as printed"),
)
MOST_BLOCKS = 20  # into which a frame is wrapped


def tidied(text: str) -> str:
    """Without the layout that R and Octave put around a table. Each row stays on its line."""
    head = text[:4096]
    if "# type: " in head:
        return re.sub(_OCTAVES_SAVE, _saved_variable, text)
    if head.startswith("$") or "\n$" in head:
        return re.sub(_R_ITEM, _item_of_a_list, text)
    if re.match(r"(?:[>#].*\n|\n)* ", head) and len(text) <= MAX_ALIGNED:
        return "\n".join(_unwrapped(text.split("\n")))
    return text


def _saved_variable(found: re.Match[str]) -> str:
    """As Octave would print it. Its 17 digits stand for a float, so 0.59999999999999998 is 0.6."""
    name, kind, rows, columns, cells = found.groups()
    if kind not in ("scalar", "matrix") or len(cells.split()) != int(rows or 1) * int(columns or 1):
        raise InputError(f"the variable {shown(name)} is no number and no whole matrix of numbers")
    cells = re.sub(r"[0-9]+\.[0-9]+(e[-+][0-9]+)?", lambda number: repr(float(number[0])), cells)
    return f"{name} =\n\n\n\n{cells}" if rows else f"\n\n{name} = {cells.lstrip()}"


def _item_of_a_list(found: re.Match[str]) -> str:
    name, value = found[1], found[2] or found[3]
    if value:
        return f"\n{name} = {value}"
    return "\n" if CLAIM.role(name) == PROBABILITIES else found[0]


def _unwrapped(lines: list[str]) -> list[str]:
    """R prints a wide frame in blocks of columns, each with its headings and its labels of rows."""
    written = [i for i, line in enumerate(lines) if line.strip() and line[0] not in ">#"]
    for count in range(2, min(MOST_BLOCKS, len(written) // 2) + 1):
        height, rest = divmod(len(written), count)
        headers = [lines[i] for i in written[::height]]
        if rest or len(set(headers)) < count or not all(map(_is_a_header_of_r, headers)):
            continue
        first, *others = ([lines[i] for i in written[b * height :][:height]] for b in range(count))
        if (width := _width_of_labels([first, *others])) is None:
            continue
        for block in others:
            length = max(map(len, first))
            first = [a.ljust(length) + b[width:] for a, b in zip(first, block, strict=True)]
        joined = dict.fromkeys(written, "") | dict(zip(written, first, strict=False))
        return [joined.get(i, line) for i, line in enumerate(lines)]
    return lines


def _is_a_header_of_r(line: str) -> bool:
    is_numbered = "[," in line  # `_Blocks` sees to those
    return (
        line.startswith(" ") and not is_numbered and not any(map(looks_numeric, line.split()[-1:]))
    )


def _width_of_labels(blocks: list[list[str]]) -> int | None:
    """Of what all blocks repeat in front of their rows. None if these are no such blocks."""
    shared = min(len(os.path.commonprefix(same_row)) for same_row in zip(*blocks, strict=True))  # noqa: RUF071
    gaps = [i for i in range(shared) if all(line[i] == " " for line in blocks[0])]
    if gaps and any(line[: gaps[-1]].strip() for line in blocks[0][1:]):
        return gaps[-1]
    are_rectangles = all(len(set(map(len, block))) == 1 for block in blocks)
    return 0 if gaps[:1] == [0] and are_rectangles else None  # row.names=FALSE


def _tibble(text: str, types: int) -> Grid | None:
    """`types` is the line that gives the columns' types, below the headings."""
    # The exponents are set flush right, away from their digits.
    lines = re.sub(r"(?<=[0-9.])( +)(e[-+] ?[0-9]+)", r"\2\1", text).split("\n")
    end = next((i for i in range(types, len(lines)) if lines[i][:1] in "#>"), len(lines))
    for index in range(end, len(lines)):
        refuse_cut_short(lines[index], position(index, None))
    if not (table := aligned(lines[types - 1 : end], titles=0)):
        return None
    header, _, *body = table.rows
    footer = "\n".join(lines[end:])
    in_full = dict(re.findall(rf"({_SUPERSCRIPT})\u200b?([\w.]+|`[^`]*`)", footer))
    header = [
        in_full.get(str(each).rpartition("\u2026")[2], str(each)).strip("`") for each in header
    ]
    notes = []
    for doubt, remark in _DOUBTS_OF_A_TIBBLE:
        if cell := next((c for row in body for c in row[1:] if re.search(doubt, str(c))), None):
            notes.append(f"{remark}, as in {shown(cell)}; write.csv saves all of it")
    above, below = ([[line.strip()] for line in part] for part in (lines[: types - 1], lines[end:]))
    return Grid([*above, header, [], *body, *below], notes=notes, separator=" ")


def printout_grid(text: str) -> Grid | None:
    """None if the text is no printout."""
    head = text[:4096]
    refuse_omissions(text)
    if (types := re.search(_R_TYPES, head)) and types.start() and len(text) <= MAX_ALIGNED:
        return _tibble(text, text.count("\n", 0, types.start()))
    is_marked = re.search(_PRINTED, head)
    if is_marked or (re.search(rf"(?m)^{_VARIABLE} *$", head) and not re.search(_DELIMITED, head)):
        check_words(text)
        blocks = _Blocks()
        grid = blocks.grid(text_lines(text))
        if blocks.matrix and (is_marked or len(blocks.matrix) == len(grid.rows)):
            return grid  # otherwise it has headings or names, and is aligned text
    if "[" in head:
        for opening in re.finditer(_OPENING, head):
            if matrix := _bracketed(text, opening.start(), opening.end()):
                return matrix
    return None


def _bracketed(text: str, line_start: int, start: int) -> Grid | None:
    """[[1 2] [3 4]], array([[1, 2], [3, 4]]), [1 2; 3 4], or a vector that is all the text."""
    check_words(text)
    line = first_line = text.count("\n", 0, start)
    rows: list[tuple[int, list[str]]] = []
    depth, nested, begins_row = 0, False, True
    for token in re.compile(_BRACKETED).finditer(text, start):
        word = token[0]
        line += word == "\n"
        depth += {"[": 1, "]": -1}.get(word, 0)
        nested = nested or depth > 1
        if depth == 0 or depth > 2:
            break
        if word in "[];" or (word == "\n" and not nested):  # NumPy wraps long rows
            begins_row = True
        elif word != "\n":
            if begins_row:
                rows.append((line, []))
            rows[-1][1].append(word[1:-1] if word[0] == word[-1] in "'\"" else word)
            begins_row = False
    closing = re.compile(_CLOSING).match(text, token.end())
    if depth or not closing or not rows or re.search(r"[\[,]\s*+,", text[start : token.end()]):
        return None
    before, after = text[:line_start].split("\n")[:-1], text[closing.end() :].split("\n")
    is_alone = not any(map(str.strip, before + after)) and all(map(looks_numeric, rows[0][1]))
    if not nested and len(rows) == 1 and not is_alone:
        return None  # a title in brackets, or a list of costs
    if not nested and "=" not in text[line_start:start] and ";" not in text[start : token.end()]:
        rows = [(first_line, [cell for _, cells in rows for cell in cells])]  # a wrapped vector
    last = text.count("\n", 0, closing.end() - 1)
    numbered = [*enumerate(map(words, before)), *rows, *enumerate(map(words, after), last + 1)]
    place = on_lines([line for line, _ in numbered])
    return Grid([cells for _, cells in numbered], place, separator=" ")


@dataclass
class _Blocks:
    """A wide matrix is printed in blocks of columns, which are put side by side again."""

    rows: dict[int, list[str]] = field(default_factory=dict)  # by the line where each begins
    asides: list[Aside] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    matrix: list[list[str]] = field(default_factory=list)  # those of the rows that hold numbers
    next_row: int | None = None  # in a later block, the row that is continued next
    exponent: str = ""
    labelled_columns: int = 0  # in a block of R's, whose rows begin with a name or a number

    def grid(self, lines: list[str]) -> Grid:
        for index, line in enumerate(map(str.strip, lines)):
            if factor := re.fullmatch(_FACTOR, line):
                self._scale(factor[1], index)
            elif re.fullmatch(_SCALAR, line) or line.startswith("# Created by"):
                self.asides.append(Aside([line], position(index, None)))
            elif re.fullmatch(_VARIABLE, line):
                if self.matrix:
                    cause = "a second variable begins; print one matrix, with a row for each target"
                    raise InputError(f"{position(index, None)}: {cause}")
                self.asides.append(Aside([line], position(index, None)))
            elif re.fullmatch(f"{_MATLAB_BLOCK}|{_R_BLOCK}", line):
                self._end_block(index)
                self.labelled_columns = line.count("[")
                self.next_row = 0 if self.matrix else None
            elif line.strip(">"):  # a prompt says nothing
                self._add(words(line), index)
        self._end_block(len(lines) - 1)
        rows, place = list(self.rows.values()), on_lines(list(self.rows))
        return Grid(rows, place, self.asides, self.notes, separator=" ")

    def _scale(self, exponent: str, index: int) -> None:
        if self.matrix or self.exponent:
            raise InputError(f"{position(index, None)}: a common factor must precede all numbers")
        self.exponent = f"e{int(exponent)}"
        rounding = "the printed digits are taken as exact"
        self.notes.append(
            f"{position(index, None)}: all is multiplied by 1{self.exponent}; {rounding}"
        )

    def _end_block(self, index: int) -> None:
        if self.next_row not in (None, len(self.matrix)):
            raise CutError(f"{position(index, None)}: the block of columns above lacks a row")

    def _add(self, cells: list[str], index: int) -> None:
        place = position(index, None)
        vector, row = re.fullmatch(_R_VECTOR, cells[0]), re.fullmatch(_R_ROW, cells[0])
        if (count := self.labelled_columns) and len(cells) > count and not row:
            cells = [" ".join(cells[:-count]), *cells[-count:]]
        if vector or row:
            self._check_count(cells[0], place)
            cells = cells[1:]
        elif (
            not all(map(looks_numeric, cells[1:] if self.labelled_columns else cells))
            or not cells[-1:]
        ):
            if self.exponent and sum(map(looks_numeric, cells)) > 1:
                raise InputError(f"{place}: it is not clear whether the common factor applies here")
            self.rows[index] = cells
            return
        cells = [cell + self.exponent if looks_numeric(cell) else cell for cell in cells]
        if vector and self.matrix:
            self.matrix[-1] += cells
        elif self.next_row is None:
            self.matrix.append(cells)
            self.rows[index] = cells
        else:
            self._continue(cells, named=bool(self.labelled_columns) and not row, place=place)

    def _check_count(self, label: str, place: str) -> None:
        """R numbers its rows and the items of a vector, which shows if one was lost."""
        if label.endswith(",]"):
            due = len(self.matrix) if self.next_row is None else self.next_row
        else:
            due = sum(map(len, self.matrix))
        if label.strip("[],") != str(due + 1):
            raise InputError(f"{place}: {shown(label)} stands where number {due + 1} is due")

    def _continue(self, cells: list[str], named: bool, place: str) -> None:
        index = self.next_row or 0
        if index >= len(self.matrix) or (named and self.matrix[index][:1] != cells[:1]):
            raise CutError(f"{place}: this continues no row of the block of columns above")
        self.matrix[index] += cells[1:] if named else cells
        self.next_row = index + 1
