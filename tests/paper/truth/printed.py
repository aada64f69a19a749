"""Printed numbers and formulas, read back as values."""

import math
import re
from fractions import Fraction
from functools import cache

from sympy import QQ

from exactaudit.output.blocks import Proposition
from exactaudit.output.plain import plain_text

from .reference import CLOSE, rational

_TOKEN = re.compile(r"[0-9.]+|[A-Za-z]+(?:_(?:\(\w+\)|\w+)(?:,n)?)?|[<>]=|\S")
_NUMBER = re.compile(r"(-?[0-9./]*?)(\.\.\.)?(?: \* 10\^(-?[0-9]+))?")
_FUNCTIONS = re.compile(r"sqrt|[STfgh]|[HF]_[0-9]+")


def sentences(block):
    """Of a paragraph, or of a proposition and its proof, each without its last sign."""
    text = f"{block.opening} {block.proof}" if isinstance(block, Proposition) else block
    return [re.sub("[.,:]$", "", each) for each in re.split(r"(?<=\.) (?=[A-Z])", plain_text(text))]


def interval(text):
    """The numbers that this text may stand for. Dots mean that more digits follow."""
    digits, dots, power = _NUMBER.fullmatch(text).groups()
    value, scale = rational(Fraction(digits)), QQ(10) ** int(power or 0)
    step = QQ(1, 10 ** len(digits.partition(".")[2])) if dots else 0
    ends = value * scale, (value - step if digits.startswith("-") else value + step) * scale
    return min(ends), max(ends)


def approximately(value):
    """An `Algebraic` to forty places, or a rational as it is."""
    return rational(value.interval(40)[0]) if hasattr(value, "interval") else value


def says(text, value):
    low, high = interval(text)
    return low - CLOSE <= approximately(value) <= high + CLOSE


def states(equation, value):
    """Whether each form, closed or cut off, is this number."""
    return all(
        says(form, value)
        if "..." in form or "10^" in form
        else abs(evaluated(form, {}) - approximately(value)) < CLOSE
        for form in equation.split(" = ")
    )


def _sqrt(value):
    return QQ(math.isqrt(int(value) * 10**100), 10**50)


@cache
def _number(text):
    return rational(Fraction(text))


def evaluated(formula, values):
    """`values` holds each symbol by its printed name; for a function of x, its value at x."""
    return eval(_compiled(formula), {"values": values, "sqrt": _sqrt, "number": _number})


@cache
def _compiled(formula):
    code, after_value = "", False
    for token in _TOKEN.findall(re.sub(rf"\b({_FUNCTIONS.pattern})\(x\)", r"\1", formula)):
        is_value = token[0].isalnum()
        if after_value and (is_value or token == "("):
            code += "*"
        if code.endswith("**") or token == "sqrt":
            code += token
        elif is_value:
            code += f"number({token!r})" if token[0].isdigit() else f"values[{token!r}]"
        else:
            code += {"^": "**", "=": "=="}.get(token, token)
        after_value = (is_value and token != "sqrt") or token == ")"
    return compile(code, formula, "eval")
