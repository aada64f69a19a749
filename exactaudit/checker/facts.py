"""What more an accepted result shows (F1.1). No verdict depends on this file."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from gmpy2 import mpq, mpz, next_prime

from .errors import RejectedError, TooLargeError, require
from .points import PolynomialRoot, Root, Value
from .polynomials import Polynomial, add, derivative, modulo, multiply, negated
from .reading import polynomial
from .result import Accepted, AcceptedPlay
from .uniqueness import why_only_coverage, why_only_optimum

STATEMENTS = {
    "irrational": "the punishment is irrational",
    "minimal": "the punishment's polynomial is minimal",
    "unique": "no other punishment or response is optimal",
    "unique_strategy": "no other coverage is optimal",
}
RESTRICTED_STATEMENTS = STATEMENTS | {
    "unique": "under the restriction, no other punishment or response is as good",
    "unique_strategy": "under the restriction, no other coverage is as good",
}
QUICK_DEGREE = 24  # above this, a test of irreducibility is slow
QUICK_PRIMES, THOROUGH_PRIMES = 300, 2000  # those below this are tried
X = [mpz(0), mpz(1)]


class Fact(NamedTuple):
    name: str  # a key of STATEMENTS
    statement: str
    reason: str


def established(
    accepted: Accepted | AcceptedPlay, thorough: bool = False, offered: Sequence[int] | None = None
) -> tuple[Fact, ...]:
    """The facts that can be shown, in the order of `STATEMENTS`. Any other may still be true.

    Only a `thorough` call tries what is slow in a large game. If the result states no polynomial
    for x, as before its numbers are written out, one may be `offered`.
    """
    x = accepted.strategy.x if isinstance(accepted, Accepted) else accepted.play.x
    number, f = accepted.result["punishment"], None
    if isinstance(number, dict) and number["minimal_polynomial"] is not None:
        f = polynomial(number["minimal_polynomial"], "punishment")
    elif offered is not None:
        f = polynomial([mpq(c) for c in offered], "the polynomial offered")
        require(x.is_root_of(f), "number", "the polynomial offered", "x is no root of it")
    reasons = {
        "irrational": _if_decided(lambda: _why_irrational(x, f, thorough)),
        "minimal": _if_decided(lambda: why_irreducible(f, thorough)) if f else None,
        "unique": _if_decided(lambda: why_only_optimum(accepted)),
    }
    if reasons["unique"]:
        reasons["unique_strategy"] = _if_decided(lambda: why_only_coverage(accepted, thorough))
    statements = RESTRICTED_STATEMENTS if accepted.result.get("restriction") else STATEMENTS
    return tuple(Fact(name, statements[name], reason) for name, reason in reasons.items() if reason)


def _if_decided(find_reason: Callable[[], str | None]) -> str | None:
    """A question that is past a limit of size or precision takes nothing from the result."""
    try:
        return find_reason()
    except (RejectedError, TooLargeError):
        return None


def _why_irrational(x: Value, f: Polynomial | None, thorough: bool) -> str | None:
    """(F2.1), (F2.2) `f` is the stated polynomial of x, if there is one."""
    point = x.point
    if not isinstance(point, Root):
        return None
    if f is None:
        if not (thorough or isinstance(point, PolynomialRoot)):
            return None
        f = point.polynomial
    for prime in _primes_for(f, QUICK_PRIMES):
        if not _has_root(modulo(f, prime), prime):
            return f"no root modulo {prime}"
    leading = abs(f[-1])
    around = x.enclosure[2 * point.bits + leading.bit_length()]
    last = around.hi * leading >> around.bits  # the greatest integer that leading * x can be
    if mpq(last - 1, leading) >= around.lower or x.compare(mpq(last, leading)) == 0:
        return None
    return "its product with the leading coefficient is no integer"


def _primes_for(f: Polynomial, limit: int) -> Iterator[int]:
    """Those below the limit modulo which f keeps its degree."""
    prime = 2
    while prime < limit:
        if f[-1] % prime:
            yield prime
        prime = int(next_prime(prime))


def _has_root(f: Polynomial, prime: int) -> bool:
    coefficients = [int(c) for c in reversed(f)]
    for residue in range(prime):
        value = 0
        for c in coefficients:
            value = (value * residue + c) % prime
        if not value:
            return True
    return False


def why_irreducible(f: Polynomial, thorough: bool) -> str | None:
    """(F2.3) No degree is left that a proper factor could have."""
    degree = len(f) - 1
    if degree == 1:
        return "it is linear"
    if degree > QUICK_DEGREE and not thorough:
        return None
    possible, used = set(range(1, degree // 2 + 1)), []
    for prime in _primes_for(f, THOROUGH_PRIMES if thorough else QUICK_PRIMES):
        sums = _degrees_of_divisors(f, prime, max(possible))
        if sums is None or possible <= sums:
            continue
        possible &= sums
        used.append(str(prime))
        if not possible:
            *others, last = used
            primes = f"{', '.join(others)} and {last}" if others else last
            return f"its factors modulo {primes} leave no proper factor"
    return None


def _degrees_of_divisors(f: Polynomial, prime: int, most: int) -> set[int] | None:
    """(F2.4) Modulo the prime: all up to `most`, and some others. None if a factor is repeated."""
    f = modulo(f, prime)
    if _degree_of_gcd(f, modulo(derivative(f), prime), prime):
        return None
    sums, power = {0}, X
    counts: dict[int, int] = {}  # of the irreducible factors of each degree
    for degree in range(1, most + 1):
        power = _frobenius(power, f, prime)  # x**(prime**degree)
        shared = _degree_of_gcd(f, modulo(add(power, negated(X)), prime), prime)
        shared -= sum(lower * count for lower, count in counts.items() if degree % lower == 0)
        counts[degree] = shared // degree
        sums = {total + taken * degree for total in sums for taken in range(counts[degree] + 1)}
    return sums


def _remainder(g: Polynomial, f: Polynomial, prime: int) -> Polynomial:
    """g mod f, modulo a prime that does not divide the leading coefficient of f."""
    rest, degree, inverse = list(g), len(f) - 1, pow(int(f[-1]), -1, prime)
    while len(rest) > degree:
        times = rest.pop() * inverse % prime
        start = len(rest) - degree
        rest[start:] = [a - times * b for a, b in zip(rest[start:], f, strict=False)]
    return modulo(rest, prime)


def _degree_of_gcd(f: Polynomial, g: Polynomial, prime: int) -> int:
    while g:
        f, g = g, _remainder(f, g, prime)
    return len(f) - 1


def _frobenius(g: Polynomial, f: Polynomial, prime: int) -> Polynomial:
    """g**prime, modulo the prime and f."""
    power = g
    for bit in f"{prime:b}"[1:]:
        power = _remainder(multiply(power, power), f, prime)
        if bit == "1":
            power = _remainder(multiply(power, g), f, prime)
    return power
