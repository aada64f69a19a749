"""The four payoffs of one target."""

from typing import NamedTuple

from gmpy2 import mpq


class Payoffs(NamedTuple):
    """What each player gets when the target is attacked, before any punishment."""

    defender_audited: mpq
    defender_unaudited: mpq
    attacker_audited: mpq
    attacker_unaudited: mpq

    @property
    def delta(self) -> mpq:
        """What an audit takes from the attacker."""
        return self.attacker_unaudited - self.attacker_audited

    @property
    def delta_D(self) -> mpq:
        """What an audit brings the defender."""
        return self.defender_audited - self.defender_unaudited


PAYOFFS: tuple[str, ...] = Payoffs._fields
