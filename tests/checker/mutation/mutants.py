"""The small changes that are made to the checker's functions, one at a time."""

import ast
import copy
import gc
from pathlib import Path
from types import CodeType, FunctionType
from typing import NamedTuple

OPERATORS = {
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult],
    ast.LShift: [ast.RShift],
    ast.RShift: [ast.LShift],
    ast.BitOr: [ast.BitXor],
    ast.BitXor: [ast.BitAnd],
}
PAIRS = "low high, lo hi, lower upper, min max, any all, a b, least most, first second, ZERO ONE"
OPPOSITES = {
    one: other for pair in map(str.split, PAIRS.split(", ")) for one, other in (pair, pair[::-1])
}


class Mutant(NamedTuple):
    path: Path
    function: str  # its qualified name
    lines: tuple[int, int]  # a test that runs neither of these cannot notice the change
    position: int  # of the node, in the order of `ast.walk`
    replacement: ast.AST
    description: str


def _changed(node, **fields):
    new = copy.copy(node)
    vars(new).update(fields)
    return new


def replacements(node):
    """What may stand in the place of one node."""
    match node:
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                for other in OPERATORS[type(op)]:
                    yield _changed(node, ops=[*ops[:i], other(), *ops[i + 1 :]])
        case ast.BinOp(op=op) | ast.AugAssign(op=op):
            yield from (_changed(node, op=other()) for other in OPERATORS.get(type(op), []))
        case ast.BoolOp(values=values):
            for i in range(len(values)):
                rest = values[:i] + values[i + 1 :]
                yield _changed(node, values=rest) if rest[1:] else rest[0]
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield ast.Constant(value + 1)
        case ast.Name(id=name, ctx=ast.Load()) if name in OPPOSITES:
            yield _changed(node, id=OPPOSITES[name])
        case ast.Attribute(attr=name, ctx=ast.Load()) if name in OPPOSITES:
            yield _changed(node, attr=OPPOSITES[name])
        case ast.IfExp(body=body, orelse=orelse):
            yield from (body, orelse)
        case ast.If():
            yield from (_changed(node, test=ast.Constant(value)) for value in (True, False))
        case ast.Expr(value=ast.Call()) if not _text(node).startswith("super()"):
            yield ast.Pass()


def _functions(tree, prefix=""):
    for node in tree.body:
        if isinstance(node, ast.ClassDef):
            yield from _functions(node, f"{prefix}{node.name}.")
        elif isinstance(node, ast.FunctionDef):
            yield prefix + node.name, node


def _nodes(node, line):
    """Each node with the first line of its statement, but no message and no annotation."""
    line = node.lineno if isinstance(node, ast.stmt) else line
    yield node, line
    for child in ast.iter_child_nodes(node):
        is_annotation = child in (getattr(node, "annotation", None), getattr(node, "returns", None))
        is_strict = isinstance(child, ast.keyword) and child.arg == "strict"  # of `zip`
        if not (is_annotation or is_strict or isinstance(child, ast.JoinedStr)):
            yield from _nodes(child, line)


def _text(node):
    return ast.unparse(node).partition("\n")[0][:90]


def mutants_of(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    positions = {node: position for position, node in enumerate(ast.walk(tree))}
    for name, function in _functions(tree):
        for node, line in (each for part in function.body for each in _nodes(part, part.lineno)):
            for new in replacements(node):
                where = f"{path.name}:{node.lineno}:{node.col_offset}"
                description = f"{where}: {_text(node)}  ->  {_text(new)}"
                yield Mutant(path, name, (line, node.lineno), positions[node], new, description)


def live_functions():
    """Each function that is loaded, by its file and qualified name."""
    functions = (each for each in gc.get_objects() if isinstance(each, FunctionType))
    return {(each.__code__.co_filename, each.__code__.co_qualname): each for each in functions}


def _codes(code):
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def install(mutant, functions):
    """Change the function in this process. No file is touched."""
    tree = ast.parse(mutant.path.read_text(encoding="utf-8"))
    old = list(ast.walk(tree))[mutant.position]

    class Replace(ast.NodeTransformer):
        def visit(self, node):
            return (
                ast.copy_location(mutant.replacement, old) if node is old else super().visit(node)
            )

    module = compile(ast.fix_missing_locations(Replace().visit(tree)), str(mutant.path), "exec")
    code = next(each for each in _codes(module) if each.co_qualname == mutant.function)
    functions[str(mutant.path), mutant.function].__code__ = code
