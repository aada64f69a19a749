"""Turning a flow between blocks and auditors into one on a forest, with the same totals."""

from collections.abc import Iterable
from dataclasses import dataclass

from gmpy2 import mpq

Node = tuple[bool, int]  # whether it is a block, and its index


@dataclass(slots=True, eq=False)
class Edge:
    block: int
    auditor: int
    amount: mpq

    def other(self, node: Node) -> Node:
        return (False, self.auditor) if node[0] else (True, self.block)


def forest_flow(edges: Iterable[Edge], root: int, tolerance: mpq) -> list[tuple[Edge, bool]]:
    """The edges from the leaves inward, each with whether its block is the end nearer the leaves.

    One tree grows from the block `root`, and each other from an auditor.
    """
    upward: dict[Node, Edge] = {}  # each node's edge to its parent
    known: set[Node] = set()
    for edge in edges:
        if edge.amount > tolerance:
            block, auditor = (True, edge.block), (False, edge.auditor)
            if block in known and auditor in known:
                _insert(edge, upward, tolerance)
            else:
                upward[auditor if block in known else block] = edge
                known.update((block, auditor))
    return _from_the_leaves(upward.values(), root)


def _path(node: Node, upward: dict[Node, Edge]) -> list[Node]:
    path = [node]
    while path[-1] in upward:
        path.append(upward[path[-1]].other(path[-1]))
    return path


def _insert(edge: Edge, upward: dict[Node, Edge], tolerance: mpq) -> None:
    """If the edge closes a cycle, shift flow around that until one of its edges is empty."""
    first, second = _path((True, edge.block), upward), _path((False, edge.auditor), upward)
    if first[-1] == second[-1]:
        while first and second and first[-1] == second[-1]:
            first.pop(), second.pop()
        # Around a cycle, the edges gain and lose in turn. The new edge loses.
        gaining, losing = first[::2] + second[::2], first[1::2] + second[1::2]
        shift = min([edge.amount, *(upward[node].amount for node in losing)])
        edge.amount -= shift
        for node in gaining:
            upward[node].amount += shift
        for node in losing:
            upward[node].amount -= shift
            if upward[node].amount <= tolerance:
                del upward[node]
        if edge.amount <= tolerance:
            return
    for node in _path((True, edge.block), upward):  # hang the block's tree from the new edge
        edge, upward[node] = upward.get(node, edge), edge


def _from_the_leaves(edges: Iterable[Edge], root: int) -> list[tuple[Edge, bool]]:
    touching: dict[Node, list[Edge]] = {}
    for edge in edges:
        touching.setdefault((True, edge.block), []).append(edge)
        touching.setdefault((False, edge.auditor), []).append(edge)
    outward: list[tuple[Edge, bool]] = []
    for start in [(True, root), *sorted(node for node in touching if not node[0])]:
        waiting = [start]
        for node in waiting:
            for edge in touching.pop(node, []):
                if (child := edge.other(node)) in touching:
                    outward.append((edge, child[0]))
                    waiting.append(child)
    return outward[::-1]
