"""A lottery over assignments of auditors to targets, whose marginals are given probabilities.

Each duty gets a span, as long as its amount, on a circle of length 1. A round is a point of the
circle, and holds the duties whose spans cover it. The spans of one rota lie end to end, so they do
not overlap; so do those of one auditor, which then overlap no more often than her count. Both can
be had because rotas and auditors form a forest. With k resources this is systematic sampling.
The ends of the spans cut the circle into at most one more piece than there are audited targets:
see docs/methods/policy-method.md.

Rounds are drawn in whole numbers, so that the lottery's probabilities are met exactly.
"""

import random
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from math import lcm
from numbers import Integral
from typing import NamedTuple

from gmpy2 import mpq, mpz

from ...curve.coverage import FeasibleCoverages
from ...curve.coverage.witness import Audits
from ...errors import InputError, shown
from ...model.limits import MAX_LOTTERY_AUDITS, MAX_ROUNDS
from ...model.model import Model
from ...model.rationals import whole_number
from ..play import ONE, ZERO


class Share(NamedTuple):
    """Audits that take place together, and how often. With k resources the auditor is always 0."""

    probability: mpq
    audits: Audits


class _DutySpan(NamedTuple):
    start: mpq  # it may lie whole turns on
    share: Share


class _Vertex(NamedTuple):
    is_auditor: bool  # or else a rota
    number: int


def lottery(model: Model, p: Mapping[int, mpq]) -> list[Share]:
    """The probabilities sum to 1. `p` holds the audited targets, and can be realised."""
    rotas = _rotas(model, p)
    if model.efforts:  # like efforts side by side keep each round near the expected effort
        rotas.sort(key=lambda rota: -max(_effort(model, share.audits) for share in rota))
    return _pieces(list(_spans(rotas)))


def _rotas(model: Model, p: Mapping[int, mpq]) -> list[list[Share]]:
    if not model.auditors:
        return [[Share(p[target], ((0, (target,)),))] for target in sorted(p)]
    witness = FeasibleCoverages(model).witness(p)
    rotas = [rota for rota in witness.rotas if rota]
    return [[Share(witness.values[duty.amount], duty.audits) for duty in rota] for rota in rotas]


def _effort(model: Model, audits: Audits) -> mpq:
    return sum((model.effort(target) for _, own in audits for target in own), ZERO)


def _spans(rotas: list[list[Share]]) -> Iterator[_DutySpan]:
    """Walk each tree. At each node the spans go on from the end of the one that led there."""
    edges: dict[_Vertex, dict[_Vertex, list[Share]]] = {}
    for number, shares in enumerate(rotas):
        for share in shares:
            # A duty of several auditors may count as the first one's: they have no other rota.
            rota, auditor = _Vertex(False, number), _Vertex(True, share.audits[0][0])
            on_edge = edges.setdefault(auditor, {}).setdefault(rota, [])
            edges.setdefault(rota, {})[auditor] = on_edge
            on_edge.append(share)
    for root in [node for node in edges if node.is_auditor]:
        waiting = [(root, ZERO)]
        for node, position in waiting:
            for child, shares in edges.pop(node, {}).items():
                if child in edges:
                    for share in shares:
                        yield _DutySpan(position, share)
                        position += share.probability
                    waiting.append((child, position))


def _pieces(spans: list[_DutySpan]) -> list[Share]:
    """Cut the circle wherever a span ends, and see which spans cover each piece."""
    cuts = sorted({ZERO, *((span.start + span.share.probability) % 1 for span in spans)})
    place = {cut: number for number, cut in enumerate(cuts)}
    covered = []
    for start, share in spans:
        first, last = place[start % 1], place[(start + share.probability) % 1]
        covered.append((range(first, last if last > first else last + len(cuts)), share.audits))
    size = sum(len(pieces) * len(own) for pieces, audits in covered for _, own in audits)
    if size > MAX_LOTTERY_AUDITS:
        cause = f"the lottery would list {size:,} audits, past the limit of {MAX_LOTTERY_AUDITS:,}"
        raise InputError(f"digits: {cause}; each place fewer makes it up to ten times shorter")
    held: list[list[tuple[int, tuple[int, ...]]]] = [[] for _ in cuts]
    for pieces, audits in covered:
        for piece in pieces:
            held[piece % len(cuts)] += audits
    lengths: dict[Audits, mpq] = {}
    for (start, end), each in zip(pairwise([*cuts, ONE]), held, strict=True):
        audits = tuple(sorted(each))
        lengths[audits] = lengths.get(audits, ZERO) + end - start
    return [Share(length, audits) for audits, length in lengths.items()]


def drawn_entries(chances: Sequence[Fraction], rounds: object, seed: object) -> Iterator[int]:
    """The index of an entry for each round. The chances sum to 1."""
    count, source = whole_number(rounds, "rounds", 1, MAX_ROUNDS), _source(seed)
    tickets = lcm(*(chance.denominator for chance in chances))
    ends = list(accumulate(int(chance * tickets) for chance in chances))
    return (bisect_right(ends, source.randrange(tickets)) for _ in range(count))


def _source(seed: object) -> random.Random:
    if seed is None:
        return random.SystemRandom()
    # As text, so that 7 in Python and --seed 7 draw alike, and -7 draws otherwise.
    if isinstance(seed, str):
        return random.Random(seed.encode(errors="backslashreplace"))
    if isinstance(seed, bool) or not isinstance(seed, Integral):
        raise InputError(f"seed: must be a whole number or text, not {shown(seed)}")
    return random.Random(str(mpz(int(seed))).encode())
