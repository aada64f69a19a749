"""Section 6: the claimed strategy is feasible."""

from typing import NamedTuple

from .arithmetic import IDENTITY, Interval, function, total
from .floors import phi
from .points import at_most
from .reading import (
    ONE,
    ZERO,
    distinct,
    index,
    indices,
    items,
    keys,
    need,
    pair,
    polynomial,
    rational,
)


class Duty(NamedTuple):
    amount: object
    audits: list  # pairs of an auditor and her targets
    targets: list


class Strategy:
    """u, V and each p are functions, to be taken at the point x."""

    def __init__(self, certificate, attacked):
        self.certificate, self.game = certificate, certificate.game
        game, parts = certificate.game, certificate.parts
        self.x = certificate.point(parts["punishment"])
        self.floor = certificate.floor(parts["floor"])
        self.attacked = game.choice(attacked)
        self.option = game.option(self.attacked)
        self.u = self.floor.exact.w
        self.check_range_and_response()

        # (6.1)
        self.tight = [t for t, target in enumerate(game.targets) if self.lead(target) > 0]
        self.p = [function(ZERO) for _ in game.targets]
        for t in self.tight:
            self.p[t] = (-self.u + game.targets[t].U) / (IDENTITY + game.targets[t].delta)
        if certificate.version == 1 and not isinstance(parts["floor"], str):
            self.check_membership()
        self.spare = self.read_spare()
        if self.spare is None:
            self.V = phi(game, self.option, self.floor.exact)
        else:
            self.p[self.attacked] = function(self.spare)
            self.V = function(self.option.B + self.option.delta_D * self.spare)
        self.check_value_polynomial()
        self.check_limits()

    def check_value_polynomial(self):
        parts = self.certificate.parts
        self.value_polynomial = None
        if parts["value_polynomial"] is not None:
            self.value_polynomial = polynomial(parts["value_polynomial"])
            need(self.x.is_root(self.value_polynomial, self.V), "(2.7) value_polynomial")

    def check_limits(self):
        """(6.6)"""
        game = self.game
        self.spent = total(p * effort for p, effort in zip(self.p, game.efforts, strict=True))
        need(game.k is None or self.x.sign(total(self.p) - game.k) <= 0, "(6.6) resources")
        need(game.budget is None or self.x.sign(self.spent - game.budget) <= 0, "(6.6) budget")
        self.rotas = self.read_rotas()
        self.duties = [duty for rota in self.rotas for duty in rota]
        if game.auditors:
            self.check_witness()

    def lead(self, option):
        """The sign of U - u."""
        return -self.x.sign(self.u - option.U)

    def check_range_and_response(self):
        certificate, game, sign = self.certificate, self.game, self.x.sign
        need(sign(IDENTITY - certificate.X0) >= 0 >= sign(IDENTITY - certificate.X1), "(6.2) range")
        need(sign(self.u + IDENTITY - game.L) >= 0, "(6.2) u + x >= L")
        if self.attacked is None:
            need(game.dummy and sign(self.u) == 0, "(6.3) abstention")
        else:
            need(self.lead(self.option) >= 0, "(6.3) best response")
            need(not game.dummy or sign(self.u) >= 0, "(6.3) he would abstain")
        if "attacked" in certificate.restriction:
            required = game.choice(certificate.restriction["attacked"])
            need(required == self.attacked, "(6.3) restriction")

    def check_membership(self):
        for _, member in self.floor.members:
            need(self.lead(member) >= 0 and self.x.sign(IDENTITY + member.delta) > 0, "(6.4)")
        need(set(self.tight) <= set(self.floor.alpha), "(6.4) a tight target is no member")

    def read_spare(self):
        stated = self.certificate.parts.get("spare")
        if self.x.high > 0 or self.option.delta > 0:
            need(stated is None, "(6.5) nothing is spare")
            return None
        if self.certificate.version == 1:
            return max(ZERO, min(ONE, self.game.k - total(self.p)(ZERO)))
        need(0 <= rational(stated) <= 1, "(6.5) spare")
        return rational(stated)

    def read_rotas(self):
        """(6.7)"""
        parts, amounts = self.certificate.parts, []
        for entry in items(parts.get("amounts", [])):
            keys(entry, "constant probabilities amounts")
            amount = function(rational(entry["constant"]))
            for key, values in (("probabilities", self.p), ("amounts", amounts)):
                for which, factor in map(pair, items(entry[key])):
                    amount = amount + values[index(which, values)] * rational(factor)
            amounts.append(amount)
        rotas = items(parts.get("rotas", []))
        return [[self.read_duty(duty, amounts) for duty in items(rota)] for rota in rotas]

    def read_duty(self, duty, amounts):
        audits = [
            (index(auditor, self.game.auditors), indices(targets, self.game.targets, 1))
            for auditor, targets in map(pair, items(keys(duty, "amount audits")["audits"], 1))
        ]
        targets = distinct([t for _, targets in audits for t in targets])
        return Duty(amounts[index(duty["amount"], amounts)], audits, targets)

    def check_witness(self):
        sign, auditors = self.x.sign, self.game.auditors
        for duty in self.duties:
            for a, targets in duty.audits:
                need(any(set(targets) <= one for one in auditors[a].schedules), "(6.7a) schedule")
                need(staff([duty]).count(a) <= auditors[a].count, "(6.7a) count")
            need(sign(duty.amount) >= 0, "(6.7b) a negative amount")
        for rota in self.rotas:
            need(sign(total(duty.amount for duty in rota) - 1) <= 0, "(6.7b) a rota's sum")
        for t, p in enumerate(self.p):
            holding = [rota for rota in self.rotas if any(t in duty.targets for duty in rota)]
            need(len(holding) <= 1, "(6.7c) two rotas")
            covered = total(duty.amount for duty in self.duties if t in duty.targets)
            need(sign(covered - p) == 0, "(6.7c) coverage")
        for a, auditor in enumerate(auditors):
            hers = [rota for rota in self.rotas if a in staff(rota)]
            if any(len(duty.audits) > 1 for rota in hers for duty in rota):
                need(len(hers) == 1, "(6.7d)")
            else:
                load = total(duty.amount for duty in self.duties if a in staff([duty]))
                need(sign(load - auditor.count) <= 0, "(6.7e)")

    def is_at_least(self, point, quantity):
        """Whether V is at least the quantity at the point."""
        bits = self.certificate.bits
        return at_most(point, function(quantity), self.x, self.V, self.value_polynomial, bits)

    def min_V(self):
        """(8.1)"""
        bits = self.certificate.bits
        if self.spare is not None:
            return Interval([self.V(ZERO)], bits).low
        return phi(self.game, self.option, self.x.enclose(self.floor, bits)).low


def staff(duties):
    """The auditor of each audit in these duties."""
    return [auditor for duty in duties for auditor, _ in duty.audits]
