"""Auditors whose schedules are equal or disjoint: lists of targets, above all.

Call each distinct schedule a block. It must be taken as often as its neediest target asks, and
that is a flow from the blocks to the auditors. It exists unless some blocks together need more
than the auditors who may take them (Hall's condition).

For a witness, the flow is then moved onto a forest, with the same totals.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from gmpy2 import mpq

from ...model.auditors import IndexedAuditor
from ..inequalities import ONE, Inequality
from .teams import linked
from .witness import Duty, Witness, minus

N = TypeVar("N", float, mpq)
SPARE = -1  # a block that takes up whatever time the auditors have left


class Network:
    def __init__(self, auditors: Sequence[IndexedAuditor], members: Iterable[int]) -> None:
        self.copies = {index: auditors[index].copies for index in sorted(members)}
        self.block_of: dict[int, int] = {}  # a block is known by its first target
        self.targets_of: dict[int, list[int]] = {}
        self.auditors_of: dict[int, list[int]] = {}
        for index in self.copies:
            for block, schedule in {min(s): s for s in auditors[index].schedules if s}.items():
                self.block_of.update(dict.fromkeys(schedule, block))
                self.targets_of[block] = sorted(schedule)
                self.auditors_of.setdefault(block, []).append(index)
        self.shared_blocks: dict[int, list[int]] = {index: [] for index in self.copies}
        for block, own in self.auditors_of.items():
            for index in own if len(own) > 1 else ():
                self.shared_blocks[index].append(block)

    def overloading(self, p: Mapping[int, N]) -> Inequality | None:
        """A violated inequality of Hall's condition, or None if the auditors can realise p."""
        neediest = self._neediest(p)
        flow = Flow(self, {block: p[target] for block, target in neediest.items()})
        overloaded = flow.reachable([a for a, excess in flow.excess.items() if excess > 0])
        return self._hall(overloaded, neediest) if overloaded else None

    def _neediest(self, p: Mapping[int, N]) -> dict[int, int]:
        """For each block that needs audits, its target with the greatest p."""
        neediest: dict[int, int] = {}
        for target, chance in p.items():
            block = self.block_of.get(target)
            if block is not None and (block not in neediest or chance > p[neediest[block]]):
                neediest[block] = target
        return neediest

    def _hall(self, auditors: set[int], neediest: Mapping[int, int]) -> Inequality:
        """Hall's inequality for the blocks that only these auditors may take."""
        blocks = [block for block in neediest if auditors.issuperset(self.auditors_of[block])]
        involved = {index for block in blocks for index in self.auditors_of[block]}
        beta = mpq(sum(self.copies[index] for index in involved))
        return Inequality("auditors", tuple(sorted(neediest[block] for block in blocks)), beta)

    def assign(self, witness: Witness) -> None:
        """Add a rota for each block to the witness.

        On a forest, the flow along each edge follows from the needs and the counts, from the leaves
        inward. So each amount is an affine function of p, as a witness requires.
        """
        neediest, tolerance = self._neediest(witness.p), witness.tolerance
        flow = Flow(self, {block: witness.p[target] for block, target in neediest.items()})
        edges = [Edge(SPARE, index, -excess) for index, excess in flow.excess.items()]
        edges += [Edge(block, index, amount) for block, index, amount in flow.amounts()]
        below: dict[
            tuple[bool, int], list[int]
        ] = {}  # for each node, the amounts on its child edges
        duties: dict[int, list[Duty]] = {block: [] for block in neediest}
        for edge, block_is_leaf in forest_flow(edges, SPARE, tolerance):
            block, index = edge.block, edge.auditor
            if block_is_leaf:
                others = minus(below.get((True, block), ()))
                amount = witness.define(probabilities=((neediest[block], ONE),), amounts=others)
                below.setdefault((False, index), []).append(amount)
            elif block != SPARE:
                others = minus(below.get((False, index), ()))
                amount = witness.define(mpq(self.copies[index]), amounts=others)
                below.setdefault((True, block), []).append(amount)
            if block != SPARE:
                targets = tuple(t for t in self.targets_of[block] if t in witness.p)
                duties[block].append(Duty(amount, ((index, targets),)))
        for rota in duties.values():
            witness.add_rota(sorted(rota, key=lambda duty: duty.audits))
        witness.binding += self._binding(flow, neediest, tolerance)

    def _binding(
        self, flow: "Flow[mpq]", neediest: Mapping[int, int], tolerance: mpq
    ) -> list[Inequality]:
        """One inequality for each linked set of auditors who can pass no work to an idle one."""
        busy = self.copies.keys() - flow.distances(tolerance).keys()
        own: dict[int, list[int]] = {index: [] for index in sorted(busy)}
        for block in neediest:
            if busy.issuperset(self.auditors_of[block]):
                for index in self.auditors_of[block]:
                    own[index].append(block)
        return [
            self._hall(set(team), {block: neediest[block] for i in team for block in own[i]})
            for team in linked(own, own.__getitem__)
        ]


class Flow(Generic[N]):
    """An assignment of the blocks' needs to auditors that overloads them as little as possible.

    An auditor's `excess` is her load minus her count. She is idle if it is negative.
    """

    def __init__(self, network: Network, needs: dict[int, N]) -> None:
        self.network = network
        self.needs: dict[int, N] = needs
        self.taken: dict[int, dict[int, N]] = {index: {} for index in network.copies}
        zero = next(iter(needs.values()), 0) * 0
        self.excess: dict[int, N] = {i: zero - n for i, n in network.copies.items()}  # type: ignore[misc]
        for block, need in needs.items():
            if len(auditors := network.auditors_of[block]) == 1:
                self.excess[auditors[0]] += need
        for block, need in needs.items():
            if len(auditors := network.auditors_of[block]) > 1:
                index = min(auditors, key=self.excess.__getitem__)
                self.taken[index][block] = need
                self.excess[index] += need
        while self._pass_on(self.distances(zero)):  # type: ignore[arg-type]
            pass

    def distances(self, tolerance: N) -> dict[int, int]:
        """For each auditor who can pass work on to an idle one, the shortest chain's length."""
        distance = {index: 0 for index, excess in self.excess.items() if excess < -tolerance}
        waiting, network, visited = list(distance), self.network, set()
        for index in waiting:
            for block in network.shared_blocks[index]:
                if block not in visited:
                    visited.add(block)
                    for other in network.auditors_of[block]:
                        if other not in distance and self.taken[other].get(block, 0) > tolerance:
                            distance[other] = distance[index] + 1
                            waiting.append(other)
        return distance

    def _pass_on(self, distance: dict[int, int]) -> bool:
        """One wave of the push-relabel method. Returns whether any work moved."""
        moved, excess, auditors_of = False, self.excess, self.network.auditors_of
        for index in reversed(distance):
            own = self.taken[index]
            for block in list(own) if excess[index] > 0 and distance[index] else ():
                nearer = [i for i in auditors_of[block] if distance.get(i) == distance[index] - 1]
                if nearer and excess[index] > 0:
                    other = min(nearer, key=excess.__getitem__)
                    amount = min(own[block], excess[index])
                    own[block] -= amount
                    if not own[block]:
                        del own[block]
                    self.taken[other][block] = self.taken[other].get(block, 0) + amount
                    excess[index] -= amount
                    excess[other] += amount
                    moved = True
        return moved

    def reachable(self, auditors: list[int]) -> set[int]:
        """These auditors, and all to whom they could pass work."""
        found, waiting = set(auditors), list(auditors)
        for index in waiting:
            for block in self.taken[index]:
                fresh = [other for other in self.network.auditors_of[block] if other not in found]
                found.update(fresh)
                waiting += fresh
        return found

    def amounts(self) -> list[tuple[int, int, N]]:
        """The flow, as triples of a block, an auditor and how often she takes it."""
        auditors_of = self.network.auditors_of
        shared = [(b, i, amount) for i, own in self.taken.items() for b, amount in own.items()]
        needs = self.needs.items()
        return shared + [(b, auditors_of[b][0], n) for b, n in needs if len(auditors_of[b]) == 1]


Node = tuple[bool, int]  # whether it is a block, and its index


@dataclass(slots=True, eq=False)
class Edge:
    block: int
    auditor: int
    amount: mpq

    def other(self, node: Node) -> Node:
        return (False, self.auditor) if node[0] else (True, self.block)


def forest_flow(edges: Iterable[Edge], root: int, tolerance: mpq) -> list[tuple[Edge, bool]]:
    """Cancel the cycles of a flow, and return the edges of the forest from the leaves inward.

    Each edge comes with whether its block is the child. One tree is rooted at the block `root`, and
    each other at an auditor.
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
