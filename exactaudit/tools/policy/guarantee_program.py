"""The integer program for the best guarantee, at one punishment and for one best response.

With x and everyone's best response fixed, the guarantee is linear in p once each rival response is
either *deterred* (it pays him more than the margin less than his best) or *counted* (her guaranteed
gain from him is at most what the rival gives her). Branch and bound makes these choices, and makes
each p a multiple of the last place, only where the optimum of the linear program calls for it.
"""

from collections.abc import Iterable
from itertools import product

from gmpy2 import lcm, mpq, mpz

from ...engine.general.programs import Preference, Program, Programs
from ...engine.general.simplex import CONSTANT, Form, Simplex, add_multiple, bounding_rows, value_of
from ...model.options import Response
from ..play import ONE, ZERO, Play, her_gain, targets_of


class GuaranteeProgram:
    """The program of a response, with one more variable for each attacker: her guaranteed gain.

    Variables lie between 0 and 1, so each gain is measured as a share of the range of all gains.
    """

    def __init__(
        self, programs: Programs, response: Response, x: mpq, scale: mpz, margin: mpq
    ) -> None:
        self._programs, self._response = programs, response
        self._x, self._scale, self._margin = x, scale, margin
        self._utilities = programs.utilities_at(x)
        goal, self._guaranteed_gains = dict(self._utilities.audit_costs), list[Form]()
        for k, attacker in enumerate(programs.attackers):
            reach = ONE + sum(abs(c) for f in self._utilities.gains[k].values() for c in f.values())
            self._guaranteed_gains.append({CONSTANT: -reach, programs.targets + k: 2 * reach})
            if attacker.weight:
                add_multiple(goal, attacker.weight, self._guaranteed_gains[k])
        variables = programs.targets + len(response)
        rows = Program(programs, programs.fixed(response)).simplex(self._utilities).rows
        rows[: len(programs.bounding_rows)] = bounding_rows(variables)
        rows += [self._counted(k, targets) for k, targets in enumerate(response)]
        self.root = Simplex(variables, rows, goal)

    def coverage(self, simplex: Simplex) -> dict[int, mpq]:
        return {t: p for t, p in simplex.coverage().items() if t < self._programs.targets}

    def solved(self, simplices: Iterable[Simplex]) -> list[Simplex]:
        """Optimise each, and return the feasible ones with the best last."""
        return sorted(filter(self._solve, simplices), key=lambda simplex: simplex.value)

    def _solve(self, simplex: Simplex) -> bool:
        programs = self._programs
        while True:
            simplex.optimise()
            if simplex.violated is not None or not programs.model.auditors:
                return simplex.violated is None
            if (broken := programs.coverage.violated(self.coverage(simplex))) is None:
                return True
            if broken not in programs.inequalities:
                programs.add(broken)
            simplex.rows.append(programs.limit_rows[programs.inequalities.index(broken)])

    def alternatives(self, simplex: Simplex) -> list[Form]:
        """Two rows that this optimum breaks, and of which every policy meets one.

        There are none if it is a policy itself, and guarantees the program's value.
        """
        p = self.coverage(simplex)
        if (rival := self._harmful_rival(p, simplex.values())) is not None:
            return [self._counted(*rival), self._deterred(*rival)]
        attacked = set().union(*self._response)  # rounded last, as they can give way to the others
        for target in sorted(p, key=attacked.__contains__):
            if (units := p[target] * self._scale).denominator != 1:
                below, above = (mpq(units // 1 + step, self._scale) for step in (0, 1))
                return [{CONSTANT: below, target: -ONE}, {CONSTANT: -above, target: ONE}]
        return []

    def _harmful_rival(self, p: dict[int, mpq], values: Form) -> tuple[int, tuple[int, ...]] | None:
        """An attacker, with a response within the margin that gives her less than is assumed."""
        play = Play(self._programs.model, self._x, p, self._programs.attackers)
        for k, menu in enumerate(play.menus):
            reckoned, worst = value_of(self._guaranteed_gains[k], values), menu.worst(self._margin)
            if her_gain(worst) < reckoned:
                # A response that differs from his best in one target is within the margin too.
                # It is the better rival to branch on, as deterring it deters many others.
                own, other = set(self._response[k]), set(targets_of(worst))
                exchanges = [
                    tuple(sorted(own - {dropped} | {added}))
                    for dropped, added in product(sorted(own - other), sorted(other - own))
                ]
                harmful = (each for each in exchanges if her_gain(menu.taken(each)) < reckoned)
                return k, next(harmful, targets_of(worst))
        return None

    def _counted(self, k: int, rival: tuple[int, ...]) -> Form:
        """The row that keeps her guaranteed gain from him at most what the rival gives her."""
        row: Form = {}
        add_multiple(row, -ONE, self._guaranteed_gains[k])
        for target in rival:
            add_multiple(row, ONE, self._utilities.gains[k][target])
        return row

    def _deterred(self, k: int, rival: tuple[int, ...]) -> Form:
        """The row that makes his lead over the rival exceed the margin.

        With p on the grid the lead lies on a grid too, so it must exceed the margin by one step.
        """
        row: Form = {CONSTANT: -self._margin}
        for sign, targets in ((ONE, self._response[k]), (-ONE, rival)):
            for target in targets:
                add_multiple(row, sign, self._utilities.row(Preference(k, target, None)))
        step = ONE / (self._scale * lcm(mpz(1), *(term.denominator for term in row.values())))
        return row | {CONSTANT: row.get(CONSTANT, ZERO) - step}
