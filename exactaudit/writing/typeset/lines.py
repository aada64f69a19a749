"""Measuring formulas, breaking them into lines, and reading them out as plain text.

All three work on the small part of LaTeX that this package writes.
"""

import re
from collections.abc import Callable, Iterator

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[0-9]+|.", re.DOTALL)
_FRACTIONS = (r"\frac", r"\tfrac")
_BREAKS = ("+", "-", "=", r"\le", r"\ge", "<", ">", r"\cdot")
_EMS = {r"\ldots": 1.35, r"\quad": 1.0, r"\sqrt": 0.9, r"\Delta": 0.85, r"\sum": 1.7, r"\max": 1.9}
_EMS |= dict.fromkeys(_BREAKS, 1.34) | dict.fromkeys("().,'", 0.45) | {"/": 0.5, r"\,": 0.2}
_EMS |= dict.fromkeys((" ", "^", "_", r"\bigl", r"\bigr", r"\Bigl", r"\Bigr", r"\text"), 0.0)
_WORDS = {r"\le": "<=", r"\ge": ">=", r"\ldots": "...", r"\cdot": "*", r"\,": " ", r"\quad": " "}
_WORDS |= dict.fromkeys((r"\bigl", r"\bigr", r"\Bigl", r"\Bigr", r"\text", r"\mathrm"), "")
Tree = list["str | Tree"]


def _tree(tokens: Iterator[str]) -> Tree:
    found: Tree = []
    for token in tokens:
        if token == "}":
            break
        found.append(_tree(tokens) if token == "{" else token)
    return found


def _parsed(formula: str) -> Tree:
    return _tree(iter(_TOKEN.findall(formula)))


def _width(tree: "str | Tree") -> float:
    if isinstance(tree, str):
        return len(tree) / 2 if tree.isdigit() else _EMS.get(tree, 0.65)
    total, items = 0.0, iter(tree)
    for item in items:
        if item in _FRACTIONS:
            total += max(_width(next(items)), _width(next(items))) + 0.3
        else:
            total += 0.8 * _width(next(items)) if item in ("^", "_") else _width(item)
    return total


def width(formula: str) -> float:
    """In em, a little more than TeX takes."""
    return _width(_parsed(formula))


def broken(formula: str, room: float, measure: Callable[[str], float] = width) -> list[str]:
    """Lines that fit, each after the first beginning with an operator."""
    pieces, depth = [""], 0
    for word in formula.split(" "):
        if not depth and word in _BREAKS and pieces[-1]:
            pieces.append("")
        pieces[-1] += word + " "
        depth += word.count("{") - word.count("}")
    lines, used = [""], 0.0
    for piece in pieces:
        size = measure(piece)
        if used and used + size > room:
            lines, used = [*lines, ""], 2.0
        lines[-1] += piece
        used += size
    return [line.strip() for line in lines]


def _plain(tree: "str | Tree") -> str:
    if isinstance(tree, str):
        return _WORDS.get(tree, tree.lstrip("\\"))
    text, items = "", iter(tree)
    for item in items:
        if item in _FRACTIONS:
            top, bottom = (_grouped(_plain(next(items))) for _ in range(2))
            text += f"{top}/{bottom}"
        elif item == r"\sqrt":
            text += f"sqrt({_plain(next(items))})"
        else:
            text += _plain(item)
    return re.sub(r"(?<=[0-9])sqrt", " sqrt", text)


def _grouped(text: str) -> str:
    return f"({text})" if re.search(r"[ /]", text) else text


def plain(formula: str) -> str:
    return re.sub(" +", " ", _plain(_parsed(formula)))
