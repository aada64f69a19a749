"""Reading a certificate (2.7) into floors, points and steps."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from gmpy2 import mpq

from . import inequalities, limits, reading
from .errors import MalformedError, expect
from .floors import Floor, Line, Views
from .game import Game
from .memo import Memo
from .points import Crossing, Point, PolynomialRoot, Site, Stationary
from .polynomials import Polynomial
from .reading import Fields, distinct_indices, fields, index, integer, mapping, records, sequence
from .witness import Form, Rota, read_amounts, read_rotas

FORMAT = "exactaudit-certificate/1"
FORMAT_2 = "exactaudit-certificate/2"
COMMON_KEYS = "format bits points punishment floor last_floor value_polynomial steps"
RULES = ("unreachable", "below", "chord", "falling", "rising", "monotone")
LEAST_BITS = 16


class Step(NamedTuple):
    place: str
    rule: str
    a: Point
    b: Point
    floor: Floor
    targets: list[int | None]


class Points:
    """(5.1) The values of x that a certificate of any format can name."""

    def __init__(self, game: Game, bits: object) -> None:
        self.game, self.views = game, Views(game)
        self.bits = integer(bits, "certificate.bits", LEAST_BITS, 2**63)
        limits.precision(self.bits, game.numbers())
        self.rationals: Memo[mpq, Point] = Memo(
            lambda x: Point(Site(x, x, x), self.views, self.bits)
        )
        self._points_by_text: dict[str, Point] = {}
        self.roots: list[Point] = []

    def point(self, value: object, place: str) -> Point:
        if isinstance(value, int):
            return self.roots[index(value, place, len(self.roots))]
        if not isinstance(value, str):
            return self.rationals[reading.not_negative(value, place)]
        if value not in self._points_by_text:  # most are named several times
            self._points_by_text[value] = self.rationals[reading.not_negative(value, place)]
        return self._points_by_text[value]

    def polynomial_root(self, point: object, position: int) -> Point:
        """(5.3) Read an entry of `points` that is given as a root of a polynomial."""
        place = f"certificate.points[{position}]"
        stated = fields(point, place, "interval polynomial")
        site = Site(position, *reading.pair(stated["interval"], f"{place}.interval"))
        f = reading.polynomial(stated["polynomial"], place)
        return PolynomialRoot(f, site, self.views, self.bits)


class Certificate(Points, ABC):
    """The parts that formats 1 and 2 share. The subclasses differ in how they name a floor."""

    def __init__(self, game: Game, stated: Fields) -> None:
        super().__init__(game, stated["bits"])
        listed = sequence(stated["points"], "certificate.points")
        points = [mapping(item, f"certificate.points[{i}]") for i, item in enumerate(listed)]
        steps = records(stated["steps"], "certificate.steps", "rule from to floor targets")
        limits.floor_work([*points, *steps], self.size_of_floor, self.bits, len(game.names))
        self.roots = [self._root(point, position) for position, point in enumerate(points)]
        self.punishment = self.point(stated["punishment"], "certificate.punishment")
        self.floor = self.named_floor(stated["floor"], "certificate.floor")
        self.last_floor = self.named_floor(stated["last_floor"], "certificate.last_floor")
        self.value_polynomial = read_value_polynomial(stated["value_polynomial"])
        self.steps = [self._step(step, f"certificate.steps[{i}]") for i, step in enumerate(steps)]

    @abstractmethod
    def named_floor(self, name: object, place: str) -> Floor:
        """(3.6) The floor that the certificate calls by this name."""

    @abstractmethod
    def size_of_floor(self, name: int) -> int:
        """The floor's number of members, for a size guard that runs before names are validated."""

    @abstractmethod
    def crossing_floors(self, point: Fields, place: str) -> tuple[Floor, Floor | Line]:
        """(5.3) The two functions whose difference defines a point."""

    def _target(self, value: object, place: str) -> int | None:
        return None if value is None else index(value, place, len(self.game.names))

    def _root(self, point: Fields, position: int) -> Point:
        """(5.3) Read an entry of `points`, of whichever kind."""
        if "polynomial" in point:
            return self.polynomial_root(point, position)
        place = f"certificate.points[{position}]"
        site = Site(position, *reading.pair(point.get("interval"), f"{place}.interval"))
        if "stationary" in point:
            fields(point, place, "interval floor stationary")
            option = self.game.options[self._target(point["stationary"], place)]
            floor = self.named_floor(point["floor"], place)
            return Stationary(option, floor, site, self.views, self.bits)
        return Crossing(*self.crossing_floors(point, place), site, self.views, self.bits)

    def _step(self, step: Fields, place: str) -> Step:
        """(8.1) Read a step. Whether its rule holds is decided later."""
        rule = step["rule"]
        if not isinstance(rule, str) or rule not in RULES:
            raise MalformedError(place, f"the rule must be one of {RULES}")
        a, b = self.point(step["from"], place), self.point(step["to"], place)
        expect(a.low <= b.high, place, "runs backwards")
        targets = [self._target(each, place) for each in sequence(step["targets"], place, 1)]
        return Step(place, rule, a, b, self.named_floor(step["floor"], place), targets)


class Certificate1(Certificate):
    """Format 1: a floor is "cap", "zero", or a number of targets from the top of `ranking`."""

    def __init__(self, game: Game, value: object) -> None:
        check_format(value, FORMAT)
        stated = fields(value, "certificate", f"{COMMON_KEYS} ranking")
        self.ranking = distinct_indices(stated["ranking"], "certificate.ranking", len(game.names))
        self._floors: dict[object, Floor] = {}
        super().__init__(game, stated)

    def named_floor(self, name: object, place: str) -> Floor:
        if name not in ("cap", "zero"):
            integer(name, f"{place} (a floor)", 1, len(self.ranking))
        if name not in self._floors:
            self._floors[name] = self._new_floor(name, place)
        return self._floors[name]

    def _new_floor(self, name: object, place: str) -> Floor:
        game = self.game
        if isinstance(name, int):
            inequality = inequalities.resources(game, self.ranking[:name], place)
            return Floor(game, inequality, horizontal=True)
        if name == "cap":
            inequality = inequalities.certainty(game.attacker_audited.index(game.L))
            return Floor(game, inequality)
        return Floor(game, inequalities.abstention(game, place))

    def size_of_floor(self, name: int) -> int:
        return abs(name)

    def crossing_floors(self, point: Fields, place: str) -> tuple[Floor, Floor | Line]:
        fields(point, place, "interval floor meets")
        expect(isinstance(point["floor"], int), place, "only an integer floor can meet a line")
        return self.named_floor(point["floor"], place), Line(*reading.pair(point["meets"], place))


class Certificate2(Certificate):
    """Format 2: a floor is an index into `floors`. It also has the evidence for an office."""

    def __init__(self, game: Game, value: object) -> None:
        check_format(value, FORMAT_2)
        keys = f"{COMMON_KEYS} floors spare no_fine amounts rotas binding"
        stated = fields(value, "certificate", keys)
        listed = inequalities.InequalityReader(game).read_all(
            stated["floors"], "certificate.floors"
        )
        self.floors = [Floor(game, inequality) for inequality in listed]
        super().__init__(game, stated)
        spare = stated["spare"]
        self.spare = None if spare is None else reading.rational(spare, "certificate.spare")
        self.no_fine = self._no_fine(stated["no_fine"], "certificate.no_fine")
        self.amounts: list[Form] = read_amounts(game, stated["amounts"])
        self.rotas: list[Rota] = read_rotas(game, stated["rotas"], len(self.amounts))
        binding = distinct_indices(stated["binding"], "certificate.binding", len(self.floors))
        self.binding = [self.floors[each] for each in binding]

    def named_floor(self, name: object, place: str) -> Floor:
        return self.floors[index(name, f"{place} (a floor)", len(self.floors))]

    def size_of_floor(self, name: int) -> int:
        return len(self.floors[name].inequality.alpha) if 0 <= name < len(self.floors) else 0

    def crossing_floors(self, point: Fields, place: str) -> tuple[Floor, Floor | Line]:
        other: Floor | Line
        if "meets" in point:
            fields(point, place, "interval floor meets")
            other = Line(*reading.pair(point["meets"], place))
        else:
            fields(point, place, "interval floor crosses")
            other = self.named_floor(point["crosses"], place)
        return self.named_floor(point["floor"], place), other

    def _no_fine(self, value: object, place: str) -> dict[int, Floor]:
        """(9.3) Read `no_fine`, as the floor that is given for each listed target."""
        listed: dict[int, Floor] = {}
        for entry in records(value, place, "floor targets"):
            floor = self.named_floor(entry["floor"], place)
            for target in distinct_indices(entry["targets"], place, len(self.game.names)):
                expect(target not in listed, place, "lists a target twice")
                listed[target] = floor
        return listed


def read_value_polynomial(value: object) -> Polynomial | None:
    return None if value is None else reading.polynomial(value, "certificate.value_polynomial")


def check_format(value: object, wanted: str) -> None:
    stated = mapping(value, "certificate").get("format")
    expect(stated == wanted, "certificate.format", f"must be {wanted} in a result of this format")
