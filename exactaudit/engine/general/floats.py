"""The game in floating point, as arrays, for the search. Nothing here decides an answer.

The arrays run over all *options*: each attacker's open targets, and after them the attack that is
not made, if he may abstain. An attacker who has one target and may abstain is a *site*: he cheats
there or complies. The sites come last, with two options each.

Numbers are scaled so that floats hold them: x by the largest punishment that is searched, each
attacker's payoffs by a unit of his own, and the defender's by hers. Her gains carry the weights.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ...model.options import ResolvedAttacker
from ...model.rationals import magnitude
from .programs import Case, Choice, Programs
from .simplex import ONE, ZERO

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Statuses: TypeAlias = NDArray[np.int8]

# What a case knows of an option. An abstention that is certain is both taken and passed (G5.1).
UNDECIDED, PASSED, TAKEN, BOTH = range(4)
WIDEST = 100  # no scaled number is much above 2**WIDEST, so that no product overflows


def unit_for(typical: Iterable[mpq], others: Iterable[mpq]) -> mpq:
    """A power of two near the median of the typical sizes, but not too far below any size."""
    sizes = sorted(magnitude(number) for number in typical if number)
    every = sizes[-1:] + [magnitude(number) for number in others if number] or [0]
    return mpq(2) ** max(sizes[len(sizes) // 2] if sizes else max(every), max(every) - WIDEST)


def totals(bins: Indices, amounts: Floats, count: int) -> Floats:
    """The sum of the amounts in each of so many bins."""
    return np.bincount(bins, amounts, count).astype(float, copy=False)


def is_site(attacker: ResolvedAttacker) -> bool:
    return len(attacker.options) == 1 and attacker.may_abstain and attacker.weight > 0


class FloatGame:
    """An option gives him U - p * (delta + fine * x), and her B + p * (delta_D + revenue * x)."""

    def __init__(self, programs: Programs, largest_x: mpq) -> None:
        self.programs, self.attackers = programs, programs.attackers
        self.targets, self.x_unit = programs.targets, largest_x or ONE
        model, everyone = programs.model, range(len(self.attackers))
        self.sites = [k for k in everyone if is_site(self.attackers[k])]
        self.spans = [range(0)] * len(everyone)  # each attacker's options
        self.his_units, self.his_shifts = [ONE] * len(everyone), [ZERO] * len(everyone)
        self.target_of: list[int | None] = []
        self.attacker_of: list[int] = []
        his: list[list[float]] = []
        hers: list[tuple[mpq, mpq, mpq]] = []
        for k in sorted(everyone, key=lambda k: is_site(self.attackers[k])):
            self._add_attacker(k, his, hers)
        costs = [c * largest_x**power for power, c in enumerate(model.cost, 1)]
        self.her_unit = unit_for(
            [delta_D or revenue or B for B, delta_D, revenue in hers],
            [*(term for row in hers for term in row), *costs, *model.audit_costs],
        )
        self.U, self.delta, self.fine = np.array(his).reshape(-1, 3).T.copy()
        gains = np.array([[float(term / self.her_unit) for term in row] for row in hers])
        self.B, self.delta_D, self.revenue = gains.reshape(-1, 3).T.copy()
        self.audit_costs = np.array(
            [float(model.audit_cost(t) / self.her_unit) for t in range(self.targets)]
        )
        self.options = len(self.target_of)
        self.first_site_option = self.options - 2 * len(self.sites)
        self.owner: Indices = np.array(self.attacker_of, dtype=np.intp)
        # An abstention has no terms in p, so any target may stand for its own.
        self.target: Indices = np.array([t or 0 for t in self.target_of], dtype=np.intp)
        self.is_abstention = np.array([t is None for t in self.target_of], dtype=bool)
        self.has_weight = np.array([attacker.weight > 0 for attacker in self.attackers])
        self.is_site = np.array([is_site(attacker) for attacker in self.attackers])
        self.attacks = [1 if is_site(each) else each.attacks for each in self.attackers]
        self.has_one_attack = (np.array(self.attacks) == 1) & ~self.is_site
        # Rounding moves a sum by less than this share of the sizes of its terms.
        self.rounding = (self.options + self.targets + 64) * 2.0**-50

    def _add_attacker(
        self, k: int, his: list[list[float]], hers: list[tuple[mpq, mpq, mpq]]
    ) -> None:
        attacker, options = self.attackers[k], self.attackers[k].options.values()
        # If he must attack, only differences between his utilities matter.
        shift = ZERO if attacker.may_abstain else max(option.U for option in options)
        rows = [(each.U - shift, each.delta, each.fine_rate * self.x_unit) for each in options]
        unit = unit_for((n for row in rows for n in row[:2]), (row[2] for row in rows))
        his += [[float(term / unit) for term in row] for row in rows]
        weight, per_fine = attacker.weight, attacker.weight * self.x_unit
        hers += [
            (each.B * weight, each.delta_D * weight, each.revenue * each.fine_rate * per_fine)
            for each in options
        ]
        start = len(self.target_of)
        self.target_of += attacker.options
        if attacker.may_abstain:
            self.target_of.append(None)
            his.append([0.0] * 3)
            hers.append((ZERO, ZERO, ZERO))
        self.spans[k], self.his_units[k] = range(start, len(self.target_of)), unit
        self.his_shifts[k] = shift
        self.attacker_of += [k] * len(self.spans[k])

    @cached_property
    def options_at(self) -> list[Indices]:
        """For each target, the options that are attacks on it."""
        found: list[list[int]] = [[] for _ in range(self.targets)]
        for option, target in enumerate(self.target_of):
            if target is not None:
                found[target].append(option)
        return [np.array(options, dtype=np.intp) for options in found]

    @cached_property
    def typical_x(self) -> float:
        """The scaled x at which a typical fine is as large as what else an audit costs him."""
        fined = self.fine > 0
        losses = np.where(self.delta > 0, self.delta, abs(self.U))[fined] / self.fine[fined]
        losses = np.sort(losses[losses > 0])
        return float(losses[len(losses) // 2].clip(1e-60, 1e60)) if len(losses) else 1.0

    def scaled_x(self, x: mpq) -> float:
        return float(x / self.x_unit)

    def scaled_utility(self, value: mpq) -> float:
        return float(value / self.her_unit)

    def part(self, k: int) -> slice:
        """The options of one attacker."""
        return slice(self.spans[k].start, self.spans[k].stop)

    def greatest_by_attacker(self, values: Floats) -> Floats:
        greatest = np.zeros(len(self.attackers))
        np.maximum.at(greatest, self.owner, values)
        return greatest


class Decisions:
    """A case, as the `status` of each option. It says too which attackers are still `undecided`."""

    __slots__ = ("game", "status", "undecided")

    def __init__(self, game: FloatGame, status: Statuses, undecided: Flags) -> None:
        self.game, self.status, self.undecided = game, status, undecided

    @classmethod
    def of(cls, game: FloatGame, case: Case) -> "Decisions":
        """In this case each attacker is either fixed or wholly undecided."""
        status = np.full(game.options, UNDECIDED, dtype=np.int8)
        for choice, attacks, span in zip(case, game.attacks, game.spans, strict=True):
            for option in span:
                if (target := game.target_of[option]) is None:
                    most = len(choice.taken) + len(choice.undecided)
                    status[option] = BOTH if most < attacks else PASSED
                elif not choice.undecided:
                    status[option] = TAKEN if target in choice.taken else PASSED
        return cls(game, status, np.array([bool(choice.undecided) for choice in case]))

    def case(self) -> Case:
        game, status = self.game, self.status.tolist()

        def having(span: range, wanted: int) -> tuple[int, ...]:
            targets = (game.target_of[option] for option in span if status[option] == wanted)
            return tuple(target for target in targets if target is not None)

        return tuple(
            Choice(having(span, TAKEN), having(span, PASSED), having(span, UNDECIDED))
            for span in game.spans
        )

    def open_options(self, k: int) -> list[int]:
        """His targets that are neither taken nor passed."""
        part = self.game.part(k)
        found: list[int] = ((self.status[part] == UNDECIDED).nonzero()[0] + part.start).tolist()
        return found

    def narrowed(self, k: int, taken: int | None, passed: Sequence[int]) -> "Decisions | None":
        """As in (G4.4). None if he then has too few targets left."""
        game, attacker = self.game, self.game.attackers[k]
        status, undecided = self.status.copy(), self.undecided
        if passed:
            status[passed] = PASSED
        if taken is not None:
            status[taken] = TAKEN
        start = game.spans[k].start
        own = status[start : start + len(attacker.options)]
        counts = np.bincount(own, minlength=BOTH).tolist()
        if counts[TAKEN] == game.attacks[k]:
            own[own == UNDECIDED], counts[UNDECIDED] = PASSED, 0
        elif counts[TAKEN] + counts[UNDECIDED] < game.attacks[k]:
            if not attacker.may_abstain:
                return None
            status[start + len(own)] = BOTH
        if not counts[UNDECIDED]:
            undecided = undecided.copy()
            undecided[k] = False
        return Decisions(game, status, undecided)

    def alone(self, k: int) -> "Decisions":
        """With nothing known of anybody else."""
        status, part = np.full_like(self.status, UNDECIDED), self.game.part(k)
        status[part] = self.status[part]
        undecided = np.ones_like(self.undecided)
        undecided[k] = self.undecided[k]
        return Decisions(self.game, status, undecided)

    def made(self) -> Flags:
        """For each option, whether it is in the response of an attacker who is fixed."""
        made: Flags = (self.status >= TAKEN) & ~self.undecided[self.game.owner]
        return made
