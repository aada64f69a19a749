"""The paper's objects, worked out from the game's definition with SymPy's fractions alone."""

from functools import cache, cached_property
from itertools import pairwise

from sympy import QQ, Poly, field
from sympy.polys.densetools import dup_eval

FUNCTIONS, X = field("x", QQ)
CLOSE = QQ(1, 10**25)  # roots are refined far beyond this


def rational(value):
    return QQ(int(value.numerator), int(value.denominator))


def at(function, x):
    function = FUNCTIONS(function)
    top, bottom = (dup_eval(part.to_dense(), x, QQ) for part in (function.numer, function.denom))
    return top / bottom


def polynomial(part):
    return Poly(part.as_expr(), *FUNCTIONS.symbols)


@cache
def roots(function, limit):
    """Those in (0, limit], to forty places."""
    top = polynomial(FUNCTIONS(function).numer)
    if top.degree() < 1:
        return []
    found = top.sqf_part().intervals(inf=0, sup=QQ.to_sympy(limit), eps=QQ.to_sympy(CLOSE**2))
    return [x for (low, _), _ in found if (x := QQ.from_sympy(low)) > CLOSE]


def distinct(points):
    ascending = sorted(points)
    return ascending[:1] + [b for a, b in pairwise(ascending) if b - a > CLOSE]


class Reference:
    def __init__(self, game):
        self.game, self.names = game, list(game.names)
        self.U = {t.name: rational(t.attacker_unaudited) for t in game.targets}
        self.A = {t.name: rational(t.attacker_audited) for t in game.targets}
        self.B = {t.name: rational(t.defender_unaudited) for t in game.targets}
        self.Delta = {name: self.U[name] - self.A[name] for name in self.names}
        self.Delta_D = {t.name: rational(t.defender_audited) - self.B[t.name] for t in game.targets}
        self.k, self.limit = game.resources, rational(game.max_punishment)
        self.cost = FUNCTIONS(sum(rational(c) * X**i for i, c in enumerate(game.cost, 1)))

    def others(self, attacked):
        return sorted((name for name in self.names if name != attacked), key=self.U.get)

    def attacker_gets(self, name, x, p):
        return p * (self.A[name] - x) + (1 - p) * self.U[name]

    def can_hold_to(self, level, x):
        tempting = [name for name in self.names if self.U[name] > level]
        if any(self.A[name] - x > level for name in tempting):
            return False
        needed = sum((self.U[name] - level) / (x + self.Delta[name]) for name in tempting)
        return needed <= self.k and not (self.game.dummy_target and level < 0)

    def level(self, x):
        """By bisection."""
        low, high = min(0, *self.A.values()) - x - 1, max(0, *self.U.values()) + QQ(1)
        for _ in range(120):
            middle = (low + high) / 2
            low, high = (low, middle) if self.can_hold_to(middle, x) else (middle, high)
        return high

    def utility(self, attacked, x):
        """At an x > 0, whether or not the option is a best response there."""
        if attacked is None:
            return -at(self.cost, x)
        p = (self.U[attacked] - self.level(x)) / (x + self.Delta[attacked])
        return self.B[attacked] + self.Delta_D[attacked] * p - at(self.cost, x)


class Subproblem:
    """Q_{n,i} as the text defines it. Each of its points is fixed by x."""

    def __init__(self, reference, attacked, i, kind):
        self.reference, self.attacked, self.i, self.kind = reference, attacked, i, kind
        self.others = reference.others(attacked)
        U, Delta = reference.U, reference.Delta
        audited = [attacked, *self.others[i - 1 :]]
        mass = sum(1 / (X + Delta[name]) for name in audited)
        self.level = {
            "resources": (sum(U[name] / (X + Delta[name]) for name in audited) - reference.k)
            / mass,
            "cap": max(reference.A.values()) - X,
            "zero": FUNCTIONS(0),
        }[kind]
        self.p = {name: (U[name] - self.level) / (X + Delta[name]) for name in audited}
        self.F = self.p[attacked]
        self.objective = self.F * reference.Delta_D[attacked] - reference.cost
        self.utility = self.objective + reference.B[attacked]
        f, g = self.objective.numer, self.objective.denom
        self.h = FUNCTIONS(g * f.diff(f.ring.gens[0]) - f * g.diff(f.ring.gens[0]))

    @cached_property
    def constraints(self):
        """Each is a function that may not be negative, and whether it may not be 0 either."""
        reference, is_last = self.reference, self.i > len(self.others)
        found = [(p, False) for p in self.p.values()]
        as_printed = reference.k == 1 and self.kind == "resources" and not is_last
        found += [(1 - p, as_printed and name == self.attacked) for name, p in self.p.items()]
        found += [(self.level - reference.U[t], not is_last) for t in self.others[: self.i - 1]]
        found.append((reference.k - sum(self.p.values()), False))
        return [*found, (self.level, False)] if reference.game.dummy_target else found

    def holds_at(self, x):
        return all(at(f, x) > (CLOSE if strict else -CLOSE) for f, strict in self.constraints)

    @cached_property
    def cuts(self):
        """Between two of these no constraint changes sign, and the utility is monotone."""
        limit = self.reference.limit
        functions = [self.h, *(f for f, _ in self.constraints)]
        return distinct([QQ(0), limit, *(x for f in functions for x in roots(f, limit))])

    @cached_property
    def feasible_points(self):
        middles = [(a + b) / 2 for a, b in pairwise(self.cuts)]
        return [x for x in (*self.cuts[1:], *middles) if self.holds_at(x)]

    @property
    def feasible_cuts(self):
        return [x for x in self.cuts[1:] if self.holds_at(x)]
