"""Matrices and vectors as NumPy, R, MATLAB and Octave print them."""

import re
from dataclasses import dataclass, field

from ...errors import InputError, shown
from ..cells import looks_numeric
from ..foreign import refuse_omissions
from .grid import Aside, Grid, RaggedError, position
from .spaced import words
from .text import check_words, text_lines

_OPENING = r"(?m)^[ \t]*+(?:[\w.]++ *+= *+)?(?:(?:np\.|numpy\.)?(?:array|matrix)\()?(?=\[)"
_CLOSING = r"(?:,\s*+(?:dtype|shape)=(?:\([^()]*\)|[^,()]*))*\)?;?[ \t]*(?:\n|\Z)"
_BRACKETED = r"""[\[\];\n]|"[^"\n]*"|'[^'\n]*'|[^\s,;\[\]]+"""
_VARIABLE = r"(?:>> *)?[A-Za-z]\w* =(?: [0-9]+[x\u00d7][0-9]+)?"
_FACTOR = r"(?:1(?:\.0*)?e|10\^)([-+]?[0-9]{1,3}) *[*\u00d7]"
_MATLAB_BLOCK = r"Columns? [0-9]+(?: (?:through|and) [0-9]+)?:?"
_R_BLOCK = r"(?:\[,[0-9]+\]\s*)+"
_R_ROW, _R_VECTOR = r"\[([0-9]+),\]", r"\[([0-9]+)\]"
_PRINTED = rf"(?m)^[ \t]*+(?:(?:{_FACTOR}|{_MATLAB_BLOCK}) *$|\[,1\]|\[1,?\] )"


def printout_grid(text: str) -> Grid | None:
    """None if the text is no printout."""
    head = text[:4096]
    refuse_omissions(text)
    is_marked = re.search(_PRINTED, head)
    if is_marked or (re.search(rf"(?m)^{_VARIABLE} *$", head) and not re.search("[,;|]", head)):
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


def _grid(rows: dict[int, list[str]], asides: list[Aside], notes: list[str]) -> Grid:
    lines = list(rows)

    def place(row: int | None, column: int | None) -> str:
        return position(None if row is None else lines[row], column)

    return Grid(list(rows.values()), place, asides, notes, separator=" ")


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

    def place(row: int | None, column: int | None) -> str:
        return position(None if row is None else numbered[row][0], column)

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
    has_row_names: bool = False

    def grid(self, lines: list[str]) -> Grid:
        for index, line in enumerate(map(str.strip, lines)):
            if factor := re.fullmatch(_FACTOR, line):
                self._scale(factor[1], index)
            elif re.fullmatch(_VARIABLE, line):
                if self.matrix:
                    cause = "a second variable begins; print one matrix, with a row for each target"
                    raise InputError(f"{position(index, None)}: {cause}")
                self.asides.append(Aside([line], position(index, None)))
            elif re.fullmatch(f"{_MATLAB_BLOCK}|{_R_BLOCK}", line):
                self._end_block(index)
                self.has_row_names = line.startswith("[")
                self.next_row = 0 if self.matrix else None
            elif line.strip(">"):  # a prompt says nothing
                self._add(words(line), index)
        self._end_block(len(lines) - 1)
        return _grid(self.rows, self.asides, self.notes)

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
            raise RaggedError(f"{position(index, None)}: the block of columns above lacks a row")

    def _add(self, cells: list[str], index: int) -> None:
        place = position(index, None)
        vector, row = re.fullmatch(_R_VECTOR, cells[0]), re.fullmatch(_R_ROW, cells[0])
        if vector or row:
            self._check_count(cells[0], place)
            cells = cells[1:]
        elif (
            not all(map(looks_numeric, cells[1:] if self.has_row_names else cells))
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
            self._continue(cells, named=self.has_row_names and not row, place=place)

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
            raise RaggedError(f"{place}: this continues no row of the block of columns above")
        self.matrix[index] += cells[1:] if named else cells
        self.next_row = index + 1
