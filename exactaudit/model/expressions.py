"""The one reader of expressions: numbers, names, + - * / ^, brackets, and functions such as sqrt.

No text is evaluated. Each number and name is first replaced by a placeholder, so that Python's
parser sees only operators, and its own rules for literals and keywords play no part: 0.1 is 1/10,
and `lambda` is a name like any other. The caller's `Arithmetic` then gives the tree its value.
"""

import ast
import re
from typing import Any, Protocol, TypeVar

from gmpy2 import mpq

from ..errors import InputError, shown
from .rationals import to_rational

MAX_TOKENS = 1_000  # the numbers, names, operators and brackets of one expression

NAME = r"[^\W\d]\w*+"
_NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?+%?+"
_TOKEN = re.compile(rf"(?P<number>{_NUMBER})|(?P<name>{NAME})|(?P<operator>\*\*|[-+*/^()])|\S")
_TYPESET_OPERATORS = str.maketrans("\u2212\u2013\u00d7\u00b7\u22c5", "--***")

V = TypeVar("V")


class Arithmetic(Protocol[V]):
    """What the parts of an expression mean. The values add, subtract and multiply by themselves.

    A method refuses by raising `InputError` with the cause alone, as the reader adds the place.
    """

    def number(self, value: mpq, /) -> V: ...

    def name(self, name: str, /) -> V: ...

    def function(self, name: str, argument: V, /) -> V: ...

    def quotient(self, top: V, bottom: V, /) -> V: ...

    def power(self, base: V, exponent: V, /) -> V: ...

    def checked(self, value: V, /) -> V:
        """Every intermediate value passes through here, so that one too large can be refused."""


def expression_text(value: object) -> str | None:
    """Text as it is, or a SymPy expression as SymPy prints it. Anything else is no expression."""
    return str(value) if isinstance(value, str) or hasattr(value, "free_symbols") else None


def read_expression(text: str, arithmetic: Arithmetic[V], place: str) -> V:
    """The value of the text. Both ^ and ** are powers, and bind more tightly than a sign."""
    try:
        tree, leaves = _parsed(text)
        value: V = _value(tree, leaves, arithmetic)
    except RecursionError:
        raise InputError(f"{place}: {shown(text)} is nested too deeply") from None
    except InputError as error:
        raise InputError(f"{place}: in {shown(text)}, {error}") from None
    return value


def _parsed(text: str) -> tuple[ast.expr, dict[str, mpq | str]]:
    """The tree, and the number or name for which each of its placeholders stands."""
    leaves: dict[str, mpq | str] = {}
    tokens: list[str] = []
    for token in _TOKEN.finditer(text.translate(_TYPESET_OPERATORS)):
        if len(tokens) == MAX_TOKENS:
            raise InputError(f"the length is past the limit of {MAX_TOKENS:,} numbers and signs")
        if token.lastgroup is None:
            raise InputError(f"{shown(token[0])} is none of + - * / ^ and round brackets")
        if token.lastgroup == "operator":
            tokens.append("**" if token[0] == "^" else token[0])
            continue
        if tokens and (tokens[-1] in leaves or tokens[-1] == ")"):
            raise InputError(f"an operator is missing before {shown(token[0])}; write 2*q, not 2q")
        tokens.append(f"_{len(leaves)}")
        leaves[tokens[-1]] = token["name"] or to_rational(token[0], "a number")
    try:
        return ast.parse(" ".join(tokens), mode="eval").body, leaves
    except (SyntaxError, MemoryError):  # the parser reports a stack that is too deep as either
        raise InputError("a bracket or an operator lacks its partner") from None


def _value(node: ast.expr, leaves: dict[str, mpq | str], arithmetic: Arithmetic[Any]) -> Any:
    match node:
        case ast.Name(placeholder):
            leaf = leaves[placeholder]
            value = arithmetic.name(leaf) if isinstance(leaf, str) else arithmetic.number(leaf)
        case ast.UnaryOp(sign, operand):
            value = _value(operand, leaves, arithmetic)
            value = -value if isinstance(sign, ast.USub) else value
        case ast.BinOp(left, operator, right):
            first, second = _value(left, leaves, arithmetic), _value(right, leaves, arithmetic)
            value = _operation(first, operator, second, arithmetic)
        case ast.Call(ast.Name(placeholder), [argument], []) if isinstance(
            name := leaves[placeholder], str
        ):
            value = arithmetic.function(name, _value(argument, leaves, arithmetic))
        case ast.Call():
            raise InputError("an operator is missing before a bracket; write 2*(1 - q)")
        case _:
            raise InputError("a bracket or an operator lacks its partner")
    return arithmetic.checked(value)


def _operation(first: Any, operator: ast.operator, second: Any, arithmetic: Arithmetic[Any]) -> Any:
    match operator:
        case ast.Add():
            return first + second
        case ast.Sub():
            return first - second
        case ast.Mult():
            return first * second
        case ast.Div():
            return arithmetic.quotient(first, second)
    return arithmetic.power(first, second)
