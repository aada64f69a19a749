"""The parts of a result (2.5) to (2.7), its floors (3.6) and its points (5.1) to (5.3)."""

from .arithmetic import IDENTITY, Interval, derivative, horner
from .floors import Line, abstention, certainty, curvature, read_floor, resources, trend
from .points import Point
from .reading import (
    ZERO,
    Game,
    index,
    indices,
    integer,
    items,
    keys,
    mapping,
    need,
    pair,
    polynomial,
    rational,
)

RESULT = """format game attacked punishment defender_utility attacker_utility probabilities lemmas
    idle certificate """
CERTIFICATE = "format bits points punishment floor value_polynomial steps last_floor "


class Certificate:
    def __init__(self, result):
        formats = ["exactaudit-result/1", "exactaudit-result/2"]
        need(mapping(result).get("format") in formats, "(2.5) format")
        self.version = formats.index(result["format"]) + 1
        if self.version == 1:
            keys(result, RESULT)
            self.parts = keys(result["certificate"], CERTIFICATE + "ranking")
        else:
            keys(result, RESULT + "unspent restriction assignment bottlenecks")
            more = "floors spare amounts rotas binding no_fine"
            self.parts = keys(result["certificate"], CERTIFICATE + more)
        need(self.parts["format"] == f"exactaudit-certificate/{self.version}", "(2.7) format")
        self.game = game = Game(result["game"], self.version)
        self.bits = integer(self.parts["bits"], 16, 2**20)
        self.read_restriction(keys(result.get("restriction", {}), "", "punishment attacked"))

        if self.version == 1:
            ranking = indices(self.parts["ranking"], game.targets)
            self.floors = [resources(game, ranking[: m + 1], True) for m in range(len(ranking))]
        else:
            self.floors = [read_floor(game, entry) for entry in items(self.parts["floors"])]
        self.points = [self.read_root(entry) for entry in items(self.parts["points"])]

    def read_restriction(self, restriction):
        """(2.6)"""
        self.restriction = restriction
        self.X0, self.X1 = ZERO, self.game.X
        if "punishment" in restriction:
            self.X0 = self.X1 = rational(restriction["punishment"])
            need(0 <= self.X0 <= self.game.X, "(2.6) punishment")

    def floor(self, name):
        """(3.6)"""
        game = self.game
        if self.version == 2:
            return self.floors[index(name, self.floors)]
        if name == "cap":
            return certainty(game, [t.U - t.delta for t in game.targets].index(game.L))
        if name == "zero":
            return abstention(game)
        return self.floors[integer(name, 1, len(self.floors)) - 1]

    def point(self, name):
        """(5.1)"""
        if not isinstance(name, str):
            return self.points[index(name, self.points)]
        x = rational(name)
        need(x >= 0, "(5.1) a negative point")
        return Point(x, x)

    def read_root(self, entry):
        """(5.2)"""
        exact, enclose, defining = self.read_function(mapping(entry))
        low, high = map(rational, pair(entry["interval"]))
        need(0 < low < high, "(5.2) interval")
        need(enclose(low, low)[0].sign() * enclose(high, high)[0].sign() < 0, "(5.2) signs")
        need(enclose(low, high)[1].sign() != 0, "(5.2) slope")
        return Point(low, high, exact.numerator, defining)

    def read_function(self, entry):
        """(5.3): f, a way to enclose f and f' over a span, and the floors that f equates."""
        game, bits = self.game, self.bits
        if "polynomial" in entry:
            f = polynomial(keys(entry, "interval polynomial")["polynomial"])

            def enclose_polynomial(low, high):
                x = Interval([low, high], bits)
                return horner(f, x), horner(derivative(f), x)

            return horner(f, IDENTITY), enclose_polynomial, ()

        floor = self.floor(entry.get("floor"))
        if "stationary" in entry:
            option = game.option(keys(entry, "interval floor stationary")["stationary"])

            def enclose_trend(low, high):
                jet = floor.enclose(low, high, bits)
                slope = curvature(game, option, jet) * (jet.x + option.delta)
                return trend(game, option, jet), slope

            return trend(game, option, floor.exact), enclose_trend, ()

        if "meets" in entry:
            need(not isinstance(entry["floor"], str), "(5.3) only an integer floor meets")
            other = Line(*map(rational, pair(keys(entry, "interval floor meets")["meets"])))
        else:
            need(self.version == 2, "(5.3) crosses")
            other = self.floor(keys(entry, "interval floor crosses")["crosses"])

        def enclose_difference(low, high):
            w, v = floor.enclose(low, high, bits), other.enclose(low, high, bits)
            return w.w - v.w, w.slope - v.slope

        return floor.exact.w - other.exact.w, enclose_difference, (floor, other)
