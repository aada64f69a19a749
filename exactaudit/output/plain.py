"""Formulas as plain text, and their line breaks where no TeX is there to make them.

This reads the small part of LaTeX that the package writes.
"""

import re
from collections.abc import Iterator

from .blocks import Line, Notation

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[0-9]+|.", re.DOTALL)
_OPERATORS = ("+", "-", "=", r"\le", r"\ge", "<", ">")
_WORDS = {r"\le": "<=", r"\ge": ">=", r"\ldots": "...", r"\cdot": "*", r"\,": " ", r"\quad": " "}
_WORDS |= {r"\to": "->", r"\infty": "infinity", r"\ne": "!=", r"\colon": ":", r"\pm": "+/-"}
_WORDS |= dict.fromkeys((r"\bigl", r"\bigr", r"\Bigl", r"\Bigr", r"\text", r"\mathrm"), "")
_WORDS |= {r"\textstyle": "", r"\mathit": ""}
Tree = list["str | Tree"]


def _tree(tokens: Iterator[str]) -> Tree:
    found: Tree = []
    for token in tokens:
        if token == "}":
            break
        found.append(_tree(tokens) if token == "{" else token)
    return found


def _read_out(tree: "str | Tree") -> str:
    if isinstance(tree, str):
        return _WORDS.get(tree, tree.lstrip("\\"))
    parts, items = [], iter(tree)
    for item in items:
        if item in (r"\frac", r"\tfrac"):
            top, bottom = (_grouped(_read_out(next(items))) for _ in range(2))
            parts.append(f"{top}/{bottom}")
        elif item == r"\sqrt":
            if (radicand := next(items)) == "[":
                degree, _, radicand = next(items), next(items), next(items)
                parts.append(f"({_read_out(radicand)})^(1/{degree})")
            else:
                parts.append(f"sqrt({_read_out(radicand)})")
        elif item in ("^", "_"):
            parts.append(f"{item}{_grouped(_read_out(next(items)))}")
        else:
            parts.append(_read_out(item))
    return re.sub(r"(?<=[0-9])sqrt", " sqrt", "".join(parts))


def _grouped(text: str) -> str:
    return f"({text})" if re.search(r"[ /]", text) else text


def plain(formula: str) -> str:
    return re.sub(" +", " ", _read_out(_tree(iter(_TOKEN.findall(formula))))).strip()


# Turns the text of a paragraph or a cell into plain text.
plain_text = Notation(str, str, str, lambda numeral: numeral.plain, plain).write


def _terms(formula: str, room: int, depth: int = 0) -> Iterator[str]:
    """Split a formula before its operators, and inside brackets only if a term exceeds `room`."""
    terms: list[list[str]] = [[]]
    braces = brackets = 0
    nested = False
    for word in formula.split(" "):
        if word in _OPERATORS and not braces and terms[-1]:
            if brackets <= depth:
                terms.append([])
            else:
                nested = True
        terms[-1].append(word)
        braces += word.count("{") - word.count("}")
        brackets += word.count("(") - word.count(")")
    for term in map(" ".join, terms):
        if nested and depth < 4 and len(plain(term)) > room:
            yield from _terms(term, room, depth + 1)
        else:
            yield term


def broken(line: Line, room: int) -> list[str]:
    """The line in parts of at most this many characters, still in LaTeX."""
    *others, last = line.formulas
    pieces = [rf"{formula}, \quad" for formula in others] + [last]
    parts, used = [""], 0
    for piece in pieces:
        for term in _terms(piece, room - 4) if len(plain(piece)) > room - 4 else [piece]:
            size = len(plain(term)) + 1
            if used and used + size > room:
                parts.append("")
                used = 4
            parts[-1] += term + " "
            used += size
    return [part.strip() for part in parts]
