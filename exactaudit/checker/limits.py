"""Size guards (10.1), (G6.1), as a short file can ask for more memory than any machine has.

A guard returns nothing and can only refuse. So the soundness argument may skip this file, and
every line elsewhere that calls it.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from gmpy2 import lcm, mpq, mpz

from .errors import TooLargeError

MAX_BYTES = 512 << 20
MAX_VALUES = 20_000_000
MAX_CHARACTERS = 5_000_000
MAX_PLACES = 100_000
MAX_TARGETS = 1_500_000
MAX_DEGREE = 4_000
MAX_COST_DEGREE = 64
MAX_BITS = 1 << 20
FREE_BITS = 1 << 15  # any game may ask for this many
FLOOR_WORK = 4_000_000
FLOOR_WORK_PER_TARGET = 1_000
MAX_UNIONS = 500_000
MAX_UNIONS_FORMED = 20_000_000
MAX_DEPTH = 150
MAX_SIZE = 1 << 31  # bits of integers in one computation
SIZE_OF_A_STEP = 512  # what one step of a search among responses counts toward that

Rational = int | mpz | mpq


def height(numbers: Iterable[Rational]) -> int:
    """The most bits in any of these numbers."""
    return max([n.numerator.bit_length() + n.denominator.bit_length() for n in numbers], default=0)


def at_most(count: int, limit: int, place: str, what: str) -> None:
    if count > limit:
        raise TooLargeError(place, f"past the limit of {limit:,} {what}")


def _afford(size: int, work: str) -> None:
    if size > MAX_SIZE:
        raise TooLargeError("result", f"{work} is past the size limit")


class Tally:
    """A running total of the bits that one computation has produced. It refuses past the limit."""

    def __init__(self, work: str) -> None:
        self.work, self.size = work, 0

    def add(self, size: int) -> None:
        self.size += size
        _afford(self.size, self.work)


def precision(bits: int, numbers_of_game: Iterable[mpq]) -> None:
    at_most(bits, MAX_BITS, "certificate.bits", "bits")
    if bits > FREE_BITS and bits > 1024 * height(numbers_of_game):
        raise TooLargeError("certificate.bits", "too many for this game")


def floor_work(
    uses: Iterable[Mapping[str, object]], members: Callable[[int], int], bits: int, targets: int
) -> None:
    """Estimate the work of evaluating all floors, before any is built.

    `uses` are the points and steps as raw JSON, and `members` gives the size of a floor.
    """
    named: dict[object, int] = {}
    for index, use in enumerate(uses):
        start, end = use.get("from"), use.get("to")
        is_step = isinstance(start, int | str) and isinstance(end, int | str)
        for key in ("floor", "crosses"):
            floor = use.get(key)
            if isinstance(floor, int):  # steps that share their floor and ends share the work
                named[(floor, start, end) if is_step else (index, key)] = floor
    work = sum(map(members, named.values())) + 10 * sum(map(members, set(named.values())))
    if work * (1 + bits // 1024) > FLOOR_WORK + FLOOR_WORK_PER_TARGET * targets:
        raise TooLargeError("certificate", "its floors ask for too much work")


def unions(found: int, formed: int, width: int) -> None:
    at_most(found, MAX_UNIONS, "certificate.floors", "joint schedules")
    at_most(formed, MAX_UNIONS_FORMED, "certificate.floors", "ways to form joint schedules")
    _afford(found * width, "a list of joint schedules")


def cost_at_point(cost: Sequence[mpq], low: mpq, high: mpq) -> None:
    _afford(len(cost) ** 2 * height((low, high)), "the cost at a point")


def polynomial_of_point(f: Sequence[Rational], low: mpq, high: mpq) -> None:
    _afford(len(f) ** 2 * height((low, high)), "a point's polynomial")


def floor_enclosure(terms: int, low: mpq, high: mpq, bits: int) -> None:
    _afford(terms * (bits + height((low, high))), "a floor's enclosure")


def floor_value(terms: int, x: mpq) -> None:
    _afford(16 * terms * height((x,)), "a floor's exact value")


def floor_formula(deltas: Collection[mpq], scale: mpz) -> None:
    _afford(len(deltas) * (len(deltas) * height(deltas) + height((scale,))), "a floor's formula")


def product(length: int, width: int) -> None:
    _afford(length * width, "a product of polynomials")


def formula(f: Sequence[mpq]) -> None:
    """In a product, each coefficient of f may grow to hold all of f's denominators."""
    _afford(len(f) ** 2 * height(f), "a formula")


def common_denominator(terms: int, numbers: Iterable[Rational]) -> None:
    denominators = {number.denominator for number in numbers}
    _afford(terms * sum(each.bit_length() for each in denominators), "a common denominator")


def bernstein(terms: int, length: int, low: mpq, high: mpq) -> None:
    _afford(terms * length**2 * height((low, high)), "a list of Bernstein coefficients")


def euclid(steps: int, divisor: Sequence[mpz]) -> None:
    _afford(steps * len(divisor) * height(divisor[-1:]), "Euclid's algorithm")


def sturm(f: Sequence[mpz]) -> None:
    _afford(len(f) ** 3 * height(f) // 4, "a Sturm sequence")


def substitution(f: Sequence[mpz], coefficients: Sequence[Rational]) -> None:
    """Guard the substitution into f of a rational function with these coefficients."""
    _afford(len(f) ** 3 * len(coefficients) * height(coefficients) // 4, "a number's polynomial")


def isolation(f: Sequence[mpz], low: mpq, high: mpq, bits: int) -> None:
    _afford(len(f) * (bits + len(f) * height((int(low), int(high)))), "a number's polynomial")


def lottery(chances: Sequence[mpq], targets: int) -> None:
    """The marginal of each target may be as long as the entries' common denominator."""
    common = mpz(1)
    for chance in chances:
        common = lcm(common, chance.denominator)
        _afford(targets * common.bit_length(), "the lottery's common denominator")
