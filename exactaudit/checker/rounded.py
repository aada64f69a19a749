"""The bound of a leaf with rounded multipliers (G5.3). A check spends most of its time here."""

from itertools import compress, repeat, zip_longest
from operator import add, gt, mul

from gmpy2 import comb, mpq

from . import limits
from .cells import Formula, PunishmentCell, bernstein
from .errors import require
from .game import ZERO
from .play import Linear, Multiples
from .polynomials import trimmed

Column = list[mpq]  # one coefficient of e_0, and then the same of each e_t


def check_multipliers(formulas: list[Formula], cell: PunishmentCell, rule: str, place: str) -> None:
    """None may have a negative Bernstein coefficient."""
    low, high = cell.a.low, cell.b.high
    limits.bernstein(len(formulas), max(map(len, formulas), default=0), low, high)
    for y in formulas:
        if len(y) <= 2:  # a line, whose lower end decides
            least = y[0] + y[1] * (low if y[1] > ZERO else high) if y[1:] else y[0]
        else:
            least = min(bernstein(trimmed(y[:]), low, high - low), default=ZERO)
        require(least >= ZERO, rule, place, "a multiplier may be negative")


def bernstein_bound(terms: Multiples, cell: PunishmentCell) -> mpq:
    """Their sum is at most this, for all x in the cell and all p from 0 to 1."""
    low, high, columns = cell.a.low, cell.b.high, _expansion(terms)
    limits.bernstein(len(columns[0]), len(columns), low, high)
    degree = len(columns) - 1
    return max(
        sum(compress(factors, map(gt, factors, repeat(ZERO))), constant) / comb(degree, j)
        for j, (constant, *factors) in enumerate(_bernstein_columns(columns, low, high - low))
    )


def _expansion(terms: Multiples) -> list[Column]:
    """The sum of each factor times its term, by the power of x, up to its greatest degree."""
    sums: Linear = {None: [ZERO] * 3}
    for factor, term in terms:
        if len(factor) > 2:
            _add_product(sums, factor, term)
            continue
        a, b = factor if len(factor) == 2 else (factor[0], ZERO)
        for target, f in term.items():
            if len(f) > 2:
                _add_product(sums, factor, {target: f})
            elif f:
                own = sums.get(target) or sums.setdefault(target, [ZERO] * 3)
                own[0] += a * f[0]
                if b:
                    own[1] += b * f[0]
                if len(f) == 2:
                    own[1] += a * f[1]
                    if b:
                        own[2] += b * f[1]
    columns = [list(column) for column in zip_longest(*sums.values(), fillvalue=ZERO)]
    while len(columns) > 1 and not any(columns[-1]):
        columns.pop()
    return columns


def _add_product(sums: Linear, factor: Formula, term: Linear) -> None:
    for target, f in term.items():
        own = sums.setdefault(target, [ZERO] * 3)
        own += [ZERO] * (len(f) + len(factor) - 1 - len(own))
        for i, a in enumerate(f):
            for power, b in enumerate(factor, i):
                own[power] += a * b


def _bernstein_columns(columns: list[Column], low: mpq, width: mpq) -> list[Column]:
    """As `bernstein`, for all the polynomials at once."""
    q, n = list(columns), len(columns) - 1
    for done in range(n if low else 0):
        for i in range(n - 1, done - 1, -1):
            q[i] = list(map(add, q[i], map(mul, repeat(low), q[i + 1])))
    for i in range(1, n + 1):
        q[i] = list(map(mul, repeat(width**i), q[i]))
    for last in range(n, 0, -1):
        for j in range(1, last + 1):
            q[j] = list(map(add, q[j], q[j - 1]))
    return q
