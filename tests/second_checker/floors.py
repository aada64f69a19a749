"""Section 3, and the enclosures of (4.2)."""

from functools import cache, cached_property
from typing import NamedTuple

from .arithmetic import IDENTITY, Interval, derivative, horner, total
from .reading import ONE, ZERO, indices, items, keys, mapping, need, rational


class Jet(NamedTuple):
    """x, w, w' and w'', either all as intervals or all as functions."""

    x: object
    w: object
    slope: object
    bend: object


class Group(NamedTuple):
    delta: object
    A: object
    gap: object


class Line:
    """b + s*x. It also serves as the floor of abstention, with no members and beta = 0."""

    is_line = True

    def __init__(self, b, s):
        self.b, self.s = b, s
        self.limit, self.alpha, self.beta, self.groups = "abstention", {}, ZERO, []

    @cached_property
    def exact(self):
        return self.jet(IDENTITY)

    def jet(self, x):
        return Jet(x, x * self.s + self.b, x * 0 + self.s, x * 0)

    def enclose(self, low, high, bits):
        return self.jet(Interval([low, high], bits))


class Floor(Line):
    """The floor of an inequality with members. `alpha` maps each member to its weight."""

    def __init__(self, game, limit, alpha, beta, level=False):
        self.limit, self.alpha, self.beta = limit, alpha, beta
        self.members = [(weight, game.targets[t]) for t, weight in alpha.items()]

        # (3.4)
        least = min(alpha.values())
        mass, tempting = {}, {}
        for weight, (U, delta, _, _) in self.members:
            mass[delta] = mass.get(delta, 0) + weight / least
            tempting[delta] = tempting.get(delta, 0) + weight / least * U
        if level:
            self.s, self.b = ZERO, max(target.U for _, target in self.members)
        else:
            self.s = -beta / sum(alpha.values())
            self.b = max(tempting[delta] / A + self.s * delta for delta, A in mass.items())
        self.groups = [
            Group(delta, A, A * (self.b - self.s * delta) - tempting[delta])
            for delta, A in mass.items()
        ]
        self.r = beta / least + self.s * sum(mass.values())
        self.is_line = not level and all(group.gap == 0 for group in self.groups)
        self.enclose = cache(self.enclose)

    @cached_property
    def exact(self):
        """From the definition (3.3), so that agreement also tests the form (3.4)."""
        x, one = IDENTITY, total([ONE])
        shares = [(one * weight / (x + t.delta), t.U) for weight, t in self.members]
        w = (total(share * U for share, U in shares) - self.beta) / total(s for s, _ in shares)
        return Jet(x, w, w.derivative(), w.derivative().derivative())

    def enclose(self, low, high, bits):
        """(4.2)"""
        if self.is_line:
            return super().enclose(low, high, bits)
        d = min(group.delta for group in self.groups)

        def sum_at(x, weights, j):
            found = Interval([ZERO], bits)
            for group, weight in zip(self.groups, weights, strict=True):
                if group.delta > d:
                    term = Interval([weight * (group.delta - d)], bits)
                    for _ in range(j):
                        term = term / (x + group.delta)
                    found = found + term
            return found

        def falling_sum(weights, j):
            return Interval([sum_at(high, weights, j).low, sum_at(low, weights, j).high], bits)

        A, gaps = [g.A for g in self.groups], [g.gap for g in self.groups]
        P1, P2, P3 = (falling_sum(A, j) for j in (1, 2, 3))
        Q1, Q2, Q3 = (falling_sum(gaps, j) for j in (1, 2, 3))
        x = Interval([low, high], bits)
        mass = -P1 + sum(A)
        depth = ((x + d) * self.r + sum(gaps) - Q1) / mass
        depth1 = (Q2 + self.r - depth * P2) / mass
        depth2 = (depth * P3 - Q3 - depth1 * P2) * 2 / mass
        return Jet(x, x * self.s + self.b - depth, -depth1 + self.s, -depth2)


def phi(game, option, jet):
    """(3.5)"""
    cost = horner(game.cost, jet.x)
    if option.delta_D == 0:
        return -cost + option.B
    return (-jet.w + option.U) * option.delta_D / (jet.x + option.delta) + option.B - cost


def trend(game, option, jet):
    """(3.5)"""
    loss = jet.x + option.delta
    marginal = horner(derivative(game.cost), jet.x)
    return (jet.w - option.U - jet.slope * loss) * option.delta_D - marginal * loss * loss


def curvature(game, option, jet):
    """(3.5)"""
    first = horner(derivative(game.cost), jet.x)
    second = horner(derivative(derivative(game.cost)), jet.x)
    return -(second * (jet.x + option.delta) + first * 2) - jet.bend * option.delta_D


def certainty(game, target):
    return Floor(game, "certainty", {target: ONE}, ONE)


def resources(game, members, level=False):
    need(game.k is not None, "(3.1) resources")
    return Floor(game, "resources", dict.fromkeys(members, ONE), ONE * game.k, level)


def abstention(game):
    need(game.dummy, "(3.1) abstention")
    return Line(ZERO, ZERO)


def capacity(game, alpha, together):
    """(3.2)"""

    def heaviest(sets):
        return max((sum((alpha.get(t, 0) for t in one), ZERO) for one in sets), default=ZERO)

    unions, others = {frozenset()}, ZERO
    for i, auditor in enumerate(game.auditors):
        if i in together:
            for _ in range(min(auditor.count, len(auditor.schedules))):
                unions |= {union | schedule for union in unions for schedule in auditor.schedules}
        else:
            others += auditor.count * heaviest(auditor.schedules)
    return heaviest(unions) + others


def read_floor(game, entry):
    """(3.1), as an entry of `floors` (3.6)."""
    limit = mapping(entry).get("limit")
    keys(entry, "limit targets", "weights together" if limit == "auditors" else "")
    members = indices(entry["targets"], game.targets)
    if limit == "abstention":
        need(not members, "(3.1) abstention has no members")
        return abstention(game)
    need(members, "(3.1) members")
    if limit == "certainty":
        need(len(members) == 1, "(3.1) certainty")
        return certainty(game, members[0])
    if limit == "resources":
        return resources(game, members)
    if limit == "budget":
        alpha = {t: game.efforts[t] for t in members}
        need(game.budget is not None and min(alpha.values()) > 0, "(3.1) budget")
        return Floor(game, limit, alpha, game.budget)
    need(limit == "auditors" and game.auditors, "(3.1) limit")
    weights = [rational(weight) for weight in items(entry.get("weights", ["1"] * len(members)))]
    need(len(weights) == len(members) and min(weights) > 0, "(3.6) weights")
    alpha = dict(zip(members, weights, strict=True))
    together = indices(entry.get("together", []), game.auditors)
    return Floor(game, limit, alpha, capacity(game, alpha, together))
