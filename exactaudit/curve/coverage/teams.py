"""Teams: the auditors who are linked by targets that they share. Teams do not limit each other."""

from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from ...model.auditors import IndexedAuditor

Node = TypeVar("Node", bound=Hashable)
Team = tuple[tuple[int, IndexedAuditor], ...]  # its auditors, each with her index in the game


class Teams(NamedTuple):
    auditable: frozenset[int]  # the targets in some schedule
    separable: list[int]  # the auditors of teams in which any two schedules are equal or disjoint
    overlapping: list[list[int]]  # each of the other teams


def teams_of(auditors: Sequence[IndexedAuditor]) -> Teams:
    targets_of = [{t for schedule in each.schedules for t in schedule} for each in auditors]
    teams = Teams(frozenset(t for targets in targets_of for t in targets), [], [])
    for team in linked(range(len(auditors)), targets_of.__getitem__):
        schedules = {frozenset(each) for index in team for each in auditors[index].schedules}
        if sum(map(len, schedules)) == len({t for schedule in schedules for t in schedule}):
            teams.separable.extend(team)
        else:
            teams.overlapping.append(team)
    return teams


def cut_down(auditor: IndexedAuditor, targets: Container[int]) -> IndexedAuditor:
    """The auditor with her schedules restricted to these targets. Duplicates are dropped."""
    parts = (tuple(sorted(t for t in schedule if t in targets)) for schedule in auditor.schedules)
    return auditor._replace(schedules=tuple(part for part in dict.fromkeys(parts) if part))


def relaxed(auditor: IndexedAuditor) -> IndexedAuditor:
    """A relaxation of the auditor: any of her targets, as many as her longest schedule has."""
    targets = sorted({target for schedule in auditor.schedules for target in schedule})
    at_once = auditor.copies * max(map(len, auditor.schedules), default=1)
    return auditor._replace(schedules=tuple((target,) for target in targets), copies=at_once)


def linked(nodes: Iterable[int], links: Callable[[int], Iterable[Node]]) -> list[list[int]]:
    """The connected components, each ascending. Nodes are adjacent if they share a link."""
    nodes = list(nodes)
    holders: dict[Node, list[int]] = {}
    for node in nodes:
        for link in links(node):
            holders.setdefault(link, []).append(node)
    seen: set[int] = set()
    components = []
    for start in nodes:
        if start not in seen:
            seen.add(start)
            component = [start]
            for node in component:
                for link in links(node):
                    fresh = [other for other in holders.pop(link, []) if other not in seen]
                    seen.update(fresh)
                    component += fresh
            components.append(sorted(component))
    return components
