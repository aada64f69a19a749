"""Floating-point multipliers as the short exact formulas of a leaf, by (G5.1) and (G5.3).

A leaf's bound lies some *slack* below what it must show. Its multipliers are rounded as coarsely as
half of that allows. So most are short, and many become 0.
"""

from collections.abc import Iterable
from math import frexp, gcd, ldexp
from typing import Any, TypeVar

import numpy as np
from gmpy2 import lcm, mpq

from ...model.documents import Document
from ...model.rationals import magnitude
from ...results.proof import FloorList
from .bounds import Estimate
from .cell import Cell
from .floats import Decisions, FloatGame, Floats
from .levels import Level

Row = tuple[int, int | None, int | None]  # an attacker, an option he takes and one he passes
Amount = TypeVar("Amount", int, float)
Formula = str | list[str]


def paired(game: FloatGame, options: list[int], y: list[Amount]) -> dict[Row, Amount]:
    """Multipliers of preferences, from those of ascending options. What is left over is dropped."""
    owner, target = game.attacker_of, game.target_of
    taken = [(option, each) for option, each in zip(options, y, strict=True) if each > 0]
    passed = [(option, -each) for option, each in zip(options, y, strict=True) if each < 0]
    rows: dict[Row, Amount] = {}
    while taken and passed:
        (first, offered), (second, wanted) = taken.pop(), passed.pop()
        if owner[first] == owner[second]:
            rows[owner[first], target[first], target[second]] = amount = min(offered, wanted)
            offered, wanted = offered - amount, wanted - amount
        elif first > second:
            offered -= offered
        else:
            wanted -= wanted
        if offered:
            taken.append((first, offered))
        if wanted:
            passed.append((second, wanted))
    return rows


def at_both_ends(first: Floats, last: Floats, count: int) -> Floats:
    """Limits that were found after a program was solved get the multiplier 0."""
    y = np.zeros((2, count))
    y[0, : len(first)], y[1, : len(last)] = first, last
    return y


def with_sites(estimate: Estimate, case: Decisions, count: int) -> Floats:
    """The multipliers at both ends, with those of the sites that are fixed."""
    y, game = at_both_ends(estimate.first, estimate.last, count), case.game
    if estimate.sites:
        first = game.first_site_option
        own = (estimate.sites.y * case.made()[first:]).reshape(2, -1, 2).sum(axis=2)
        y[:, first : game.options : 2], y[:, first + 1 : game.options : 2] = own, -own
        y[:, game.options : game.options + len(game.sites)] = 0
    return y


class CellPolynomials:
    """Polynomials in x, from their Bernstein coefficients on one cell.

    Those are counted in steps of a grid, which is chosen so that a line's coefficients are short.
    """

    def __init__(self, cell: Cell) -> None:
        self._is_point = cell.is_point
        self._common = int(lcm(cell.low.denominator, cell.high.denominator))
        self._low, self._high = (int(end * self._common) for end in (cell.low, cell.high))
        self.width = self._high - self._low or 1
        self._exponent = magnitude(mpq(self.width))
        self._mantissa = float(self.width / mpq(2) ** self._exponent)

    def grid(self, most: float) -> tuple[float, mpq]:
        """A step that is at most so long, and the `unit` for the formulas."""
        exponent = frexp(min(most, 1e100) / self._mantissa)[1] - 1
        return ldexp(self._mantissa, exponent), mpq(2) ** (exponent - self._exponent)

    def line(self, first: int, last: int, unit: mpq) -> Formula:
        if first == last or self._is_point:
            return str(unit * (first * self.width))
        constant = first * self._high - last * self._low
        return [str(unit * constant), str(unit * ((last - first) * self._common))]

    def curve(self, steps: Iterable[int], unit: mpq) -> Formula:
        first, middle, last = steps
        if self._is_point or 2 * middle == first + last:
            return self.line(first, last, unit)
        low, high, common, unit = self._low, self._high, self._common, unit / self.width
        constant = first * high * high - 2 * middle * low * high + last * low * low
        slope = 2 * common * (middle * (low + high) - first * high - last * low)
        terms = constant, slope, common * common * (first - 2 * middle + last)
        return [str(unit * term) for term in terms]


class Multipliers:
    """Writes the list `y` of a leaf on one cell."""

    def __init__(self, cell: Cell, inequalities: FloorList) -> None:
        self.cell, self.polynomials, self._inequalities = cell, CellPolynomials(cell), inequalities
        game = self.game = cell.game
        self._sizes = cell.rows.sizes(cell.b)[0].copy()
        self._sizes[: game.options] = cell.attacker_sizes[game.owner]

    def written(self, y: Floats, bend: float, slack: float, her_unit: mpq) -> list[Any]:
        """`y` has the multipliers at both ends. The goal's own unit is `her_unit`."""
        game, rows, line = self.game, self.cell.rows, self.polynomials.line
        used = np.flatnonzero(y.any(axis=0))
        size = float(self._sizes[used].sum()) + (self._sizes[rows.first_limit] if bend else 0)
        step, unit = self.polynomials.grid(slack / (4 * size + 1e-200))
        unit *= her_unit
        first, last = ([round(each) for each in end] for end in (y[:, used] / step).tolist())
        options, staffed, limits = used.searchsorted(
            [game.options, rows.staffing.start, rows.first_limit]
        ).tolist()
        numbers, written = used.tolist(), list[Any]()

        at_first = paired(game, numbers[:options], first[:options])
        is_constant = first == last
        at_last = at_first if is_constant else paired(game, numbers[:options], last[:options])
        units = {k: unit / game.his_units[k] for k in {row[0] for row in at_first | at_last}}
        for row in reversed(at_first | at_last):
            formula = line(at_first.get(row, 0), at_last.get(row, 0), units[row[0]])
            written.append([list(row), formula])

        if staffed < limits:
            targets = [number - rows.staffing.start for number in numbers[staffed:limits]]
            ends = [(first, 1, 1)] if is_constant else [(first, 1, 0), (last, 0, 1)]
            for own, at_low, at_high in ends:
                if common := gcd(*own[staffed:limits]):
                    index = self._staffing(
                        targets, [each // common for each in own[staffed:limits]]
                    )
                    written.append([index, line(common * at_low, common * at_high, unit)])

        of_limits = {
            i - rows.first_limit: each
            for i, *each in zip(numbers[limits:], first[limits:], last[limits:], strict=True)
        }
        for limit in {0: None} | of_limits if bend else of_limits:
            low, high = of_limits.get(limit, (0, 0))
            own_unit = unit / rows.limit_units[limit]
            is_bent = limit == 0 and game.programs.model.resources is not None
            middle = round(bend / step) if is_bent else 0
            if is_bent and abs(2 * middle - low - high) > 1:
                formula = self.polynomials.curve((low, middle, high), own_unit)
            else:
                formula = line(low, high, own_unit)
            if formula != "0":
                written.append(
                    [self._inequalities.index(game.programs.inequalities[limit]), formula]
                )
        return written

    def of_level(self, k: int, level: Level) -> Document:
        """(G8.6) A node `level`, but for its `then`."""
        game, polynomials, part = self.game, self.polynomials, self.game.part(k)
        y, his_unit = at_both_ends(*level.y, self.cell.rows.count), game.his_units[k]
        most_error = level.padding / (8 * len(game.spans[k]) * self._sizes[part.start] + 1e-200)
        parts = 1 << max(1 - frexp(most_error)[1], 0)
        first, last = ([round(each * parts) for each in end] for end in (-y[:, part]).tolist())
        for weights in first, last:  # they must add up to exactly 1
            weights[weights.index(max(weights))] += parts - sum(weights)
        unit, y[:, : game.options] = mpq(1, parts * polynomials.width), 0
        options = zip(game.target_of[part], first, last, strict=True)
        step, grid_unit = polynomials.grid(level.padding)
        steps = map(round, ((level.bound + 2 * level.padding) / step).tolist())
        curve = polynomials.curve(steps, grid_unit * his_unit)
        constant, *others = [curve] if isinstance(curve, str) else curve
        return {
            "rule": "level",
            "attacker": k,
            "constant": [str(mpq(constant) + game.his_shifts[k]), *others],
            "weights": [[t, polynomials.line(a, b, unit)] for t, a, b in options if a or b],
            "y": self.written(y, level.bend, level.padding, his_unit),
        }

    def of_lead(self, option: int, factors: Floats, slack: float, her_unit: mpq) -> list[Any]:
        """The row of an option's lead over the level, unless its multiplier is rounded to 0."""
        k = self.game.attacker_of[option]
        step, unit = self.polynomials.grid(slack / (8 * self._sizes[option] + 1e-200))
        first, last = (round(each / step) for each in factors.tolist())
        y = self.polynomials.line(first, last, unit * her_unit / self.game.his_units[k])
        return [[[k, self.game.target_of[option]], y]] * (y != "0")

    def _staffing(self, targets: list[int], weights: list[int]) -> int:
        members = tuple(target for target, weight in zip(targets, weights, strict=True) if weight)
        alpha = tuple(mpq(weight) for weight in weights if weight)
        coverage = self.game.programs.coverage
        return self._inequalities.index(coverage.weighed(members, alpha * (max(alpha) > 1), ()))
