"""Targets that can change places without changing the game.

Of the responses that such swaps turn into each other, the search needs one. The certificate closes
the others by the rule `mirror`, (G8.3) of docs/methods/certificates-general.md.

Two kinds are found. Either the targets are equal for every attacker, or each is the site of one
attacker and of nobody else, and the two attackers change places too.
"""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import pairwise
from math import comb, prod
from typing import NamedTuple

from ...curve.arcs import Arc
from ...model.model import RATES
from .floats import is_site
from .programs import Case, Programs

FEW_RESPONSES = 100  # up to here all are searched, and the certificate keeps to format 3


class Member(NamedTuple):
    target: int
    site_of: int | None  # the attacker who moves with it


class Symmetry:
    """The `classes` of two or more members, which are in the order of the tie-break."""

    def __init__(self, programs: Programs, case: Case) -> None:
        self._programs, self._case = programs, case
        responses = prod(
            comb(len(choice.undecided) + attacker.may_abstain, min(attacker.attacks, 2))
            for attacker, choice in zip(programs.attackers, case, strict=True)
            if len(choice.undecided) + attacker.may_abstain > 1
        )
        self.classes = list(self._classes()) if responses > FEW_RESPONSES else []
        self.class_of = {member.target: own for own in self.classes for member in own}

    def _classes(self) -> Iterator[list[Member]]:
        model, attackers = self._programs.model, self._programs.attackers
        open_to: list[list[int]] = [[] for _ in model.names]
        for k, attacker in enumerate(attackers):
            for target in attacker.options:
                open_to[target].append(k)
        alike: dict[Hashable, list[Member]] = {}
        for target, own in enumerate(open_to):
            rates = [model.effort(target), *(getattr(model, key)(target) for key in RATES)]
            who: list[Hashable] = [(k, target in self._case[k].taken) for k in own]
            moves = len(own) == 1 and is_site(attackers[own[0]]) and self._case[own[0]].undecided
            if moves:
                who = [(attackers[own[0]].weight, attackers[own[0]].attacks, "site")]
            key = *rates, *who, *(attackers[k].options[target].stakes for k in own)
            alike.setdefault(key, []).append(Member(target, own[0] if moves else None))
        schedules = [set(map(frozenset, auditor.schedules)) for auditor in model.auditors]
        for members in alike.values():
            members.sort(key=lambda member: (member.site_of or 0, member.target))
            while len(members) > 1:
                first = members[0].target
                same = [
                    each for each in members if _are_staffed_alike(schedules, first, each.target)
                ]
                members = [each for each in members if each not in same] if schedules else []
                yield from [same] * (len(same) > 1)

    def first_image(self, arc: Arc) -> Arc:
        """Of the arcs that the swaps make of this one, that with the first response."""
        moves: dict[Member, Member] = {}
        for members in self.classes:
            if members[0].site_of is None:
                order = sorted(members, key=lambda m: [m.target not in own for own in arc.response])
            else:  # to abstain comes first
                order = sorted(members, key=lambda m: len(arc.response[m.site_of or 0]))
            moves.update(zip(order, members, strict=True))
        return _moved(arc, moves)

    def images(self, arc: Arc) -> Iterator[Arc]:
        """One for each response that the swaps make of the arc's."""
        found, seen = [arc], {arc.response}
        for each in found:
            yield each
            for first, second in (pair for members in self.classes for pair in pairwise(members)):
                if _tells_apart(each, first, second):
                    image = _moved(each, {first: second, second: first})
                    if image.response not in seen:
                        seen.add(image.response)
                        found.append(image)


def _are_staffed_alike(schedules: list[set[frozenset[int]]], first: int, second: int) -> bool:
    pair = {first, second}
    return all(
        schedule ^ pair in own
        for own in schedules
        for schedule in own
        if (first in schedule) != (second in schedule)
    )


def _tells_apart(arc: Arc, first: Member, second: Member) -> bool:
    if first.site_of is not None and second.site_of is not None:
        return len(arc.response[first.site_of]) != len(arc.response[second.site_of])
    return any((first.target in own) != (second.target in own) for own in arc.response)


def _moved(arc: Arc, moves: dict[Member, Member]) -> Arc:
    if not moves:
        return arc
    targets = {old.target: new.target for old, new in moves.items()}
    sources = {new.site_of: old.site_of for old, new in moves.items()}
    before = (arc.response[sources.get(k, k) or 0] for k in range(len(arc.response)))
    response = tuple(tuple(sorted(targets.get(t, t) for t in own)) for own in before)
    coverage = {targets.get(target, target): p for target, p in arc.coverage.items()}
    return replace(arc, response=response, coverage=dict(sorted(coverage.items())))
