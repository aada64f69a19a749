"""A careful solver in double precision, which must pass every game. It shares no code with ours.

It takes offices, abstention and polynomial costs, but no delta of 0. Each step is a method, so
that a faulty solver can replace just one.
"""

from functools import cache
from itertools import pairwise

from scipy.spatial import ConvexHull

from ..office_oracle import pure_strategies

ROUNDING = 2e-15  # relative, in a short sum


def limits_of(game):
    """Pairs (alpha, beta), such that a coverage is feasible if each alpha . p <= beta."""
    size = len(game.names)
    rows = [(tuple(float(t == target) for t in range(size)), 1.0) for target in range(size)]
    if game.budget is not None:
        rows.append(([float(t.effort) for t in game.targets], float(game.budget)))
    if game.resources is not None:
        rows.append(([1.0] * size, float(game.resources)))
    if game.auditors:
        rounds = pure_strategies(game)
        rows += _facets(frozenset(tuple(name in own for name in game.names) for own in rounds))
    return rows[size:] if game.resources == 1 else rows


@cache
def _facets(corners):
    size = len(next(iter(corners)))
    free = [t for t in range(size) if any(corner[t] for corner in corners)]
    rows = {(tuple(float(t not in free) for t in range(size)), 0.0)}
    if len(free) > 1:
        hull = ConvexHull([[corner[t] for t in free] for corner in corners])
        for *normal, offset in hull.equations:
            if offset < -1e-9:
                unit = min(a for a in normal if a > 1e-9)
                alpha = dict(zip(free, (round(a / unit, 6) for a in normal), strict=True))
                rows.add((tuple(alpha.get(t, 0.0) for t in range(size)), round(-offset / unit, 6)))
    return sorted(rows)


def first_true(holds, low, high, steps=200):
    """The least float at which it holds, if it does at `high` and not at `low`."""
    for _ in range(steps):
        middle = (low + high) / 2
        if not low < middle < high:
            break
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def golden_section(function, low, high, steps=75):
    share = (3 - 5**0.5) / 2
    left, right = low + (high - low) * share, high - (high - low) * share
    at_left, at_right = function(left), function(right)
    for _ in range(steps):
        if at_left < at_right:
            low, left, at_left = left, right, at_right
            at_right = function(right := high - (high - low) * share)
        else:
            high, right, at_right = right, left, at_left
            at_left = function(left := low + (high - low) * share)
    return left


class Careful:
    """`Careful.solve` takes a game and gives a claim. Abstention is one more option."""

    @classmethod
    def solve(cls, game):
        return cls(game).claim()

    def __init__(self, game):
        targets, read = game.targets, self.read
        self.size, self.limit = len(targets), float(game.max_punishment)
        self.U = [read(t.attacker_unaudited) for t in targets]
        self.delta = [read(t.attacker_unaudited - t.attacker_audited) for t in targets]
        self.B = [read(t.defender_unaudited) for t in targets]
        self.gain = [read(t.defender_audited - t.defender_unaudited) for t in targets]
        self.prices, self.rows = list(map(read, game.cost)), self.limits(game)
        self.order = sorted(range(self.size), key=self.temptation, reverse=True)
        self.bottom = 0.0 if game.dummy_target else float("-inf")
        if game.dummy_target:
            self.U, self.B, self.gain = [*self.U, 0.0], [*self.B, 0.0], [*self.gain, 0.0]
            self.delta = [*self.delta, max(self.delta)]
        self._levels = {}

    read = float
    limits = staticmethod(limits_of)

    def temptation(self, target):
        return self.U[target]

    def options(self):
        return range(len(self.U))

    def floor(self, x):
        """The least utility to which the attacker can be held, and its slope."""
        if x not in self._levels:
            floors = [self.floor_of(alpha, beta, x) for alpha, beta in self.rows]
            self._levels[x] = max((self.bottom, 0.0), *floors)
        return self._levels[x]

    def floor_of(self, alpha, beta, x):
        level, mass, weighted, members = float("-inf"), 0.0, -beta, []
        for t in self.order:
            if self.U[t] <= level:
                break
            if alpha[t]:
                weight = alpha[t] / (x + self.delta[t])
                mass, weighted = mass + weight, weighted + weight * self.U[t]
                level = weighted / mass if beta else self.U[t]
                members.append((t, weight))
        fall = sum(w * (self.U[t] - level) / (x + self.delta[t]) for t, w in members)
        return level, -fall / mass if mass else 0.0

    def level(self, x):
        return self.floor(x)[0]

    def chance(self, option, x):
        return max(0.0, (self.U[option] - self.level(x)) / (x + self.delta[option]))

    def cost(self, x):
        return sum(price * x**power for power, price in enumerate(self.prices, 1))

    def value(self, option, x):
        return self.B[option] + self.gain[option] * self.chance(option, x) - self.cost(x)

    def slope(self, option, x):
        marginal = sum(n * price * x ** (n - 1) for n, price in enumerate(self.prices, 1))
        rise = (-self.floor(x)[1] - self.chance(option, x)) / (x + self.delta[option])
        return self.gain[option] * rise - marginal

    def is_in_reach(self, option, x):
        slack = ROUNDING * (abs(self.U[option]) + x + min(self.delta))
        return self.U[option] + slack >= self.level(x)

    def entry(self, option):
        """The least x at which the option is a best response, or None."""
        if not self.is_in_reach(option, self.limit):
            return None
        if self.is_in_reach(option, 0.0):
            return 0.0
        return first_true(lambda x: self.is_in_reach(option, x), 0.0, self.limit)

    def grid(self, start):
        """The curves bend on the scale of x + delta, so the steps grow with x."""
        found, least = [start], min(self.delta)
        while found[-1] < self.limit:
            found.append(min(self.limit, found[-1] + (found[-1] + least) / 16))
        return found

    def peaks(self, option, start):
        """Each x at which the slope of P_n turns from up to down, smoothly or at a kink."""
        falls = {x: self.slope(option, x) <= 0 for x in self.grid(start)}
        return [
            first_true(lambda x: self.slope(option, x) <= 0, left, right)
            for left, right in pairwise(falls)
            if falls[right] and not falls[left]
        ]

    def places(self, option, start):
        return [start, *self.peaks(option, start), self.limit]

    def candidates(self):
        entries = {option: self.entry(option) for option in self.options()}
        return [
            (option, x)
            for option, start in entries.items()
            if start is not None
            for x in self.places(option, start)
        ]

    def best(self, candidates):
        return max(candidates, key=lambda each: self.value(*each), default=(0, 0.0))[1]

    def coverage(self, x):
        return [self.chance(target, x) for target in range(self.size)]

    def claim(self):
        x = self.best(self.candidates())
        return {"punishment": x, "probabilities": self.coverage(x)}


class CarefulWithoutSlopes(Careful):
    """It compares values only, and so finds a smooth peak to half of the digits."""

    def peaks(self, option, start):
        grid = self.grid(start)
        values = [self.value(option, x) for x in grid]
        sides = ((max(i - 1, 0), i, min(i + 1, len(grid) - 1)) for i in range(len(grid)))
        return [
            golden_section(lambda x: self.value(option, x), grid[left], grid[right])
            for left, middle, right in sides
            if values[left] <= values[middle] >= values[right]
        ]
