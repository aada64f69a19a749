"""The values (2.1) and the game (2.2), (2.3)."""

import re
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

ZERO, ONE = fmpq(0), fmpq(1)
PAYOFFS = "defender_audited defender_unaudited attacker_audited attacker_unaudited"


class Refused(Exception):
    """The result is rejected or malformed."""


def need(condition, statement):
    if not condition:
        raise Refused(statement)


def mapping(value):
    need(isinstance(value, dict), "(2.1) an object")
    return value


def keys(value, required, optional=""):
    given, required = set(mapping(value)), set(required.split())
    need(required <= given <= required | set(optional.split()), "(2.1) keys")
    return value


def items(value, least=0):
    need(isinstance(value, list) and len(value) >= least, "(2.1) a list")
    return value


def pair(value):
    need(len(items(value)) == 2, "(2.1) a pair")
    return value


def distinct(values):
    need(len(set(values)) == len(values), "an entry stands twice")
    return values


def rational(value):
    pattern = r"-?[0-9]+(/0*[1-9][0-9]*|\.[0-9]+)?"
    need(isinstance(value, str) and re.fullmatch(pattern, value), "(2.1) a rational")
    return fmpq(*Fraction(value).as_integer_ratio())


def integer(value, least, most):
    need(type(value) is int and least <= value <= most, "(2.1) an integer")
    return value


def index(value, within):
    return integer(value, 0, len(within) - 1)


def indices(value, within, least=0):
    return distinct([index(entry, within) for entry in items(value, least)])


def polynomial(value):
    coefficients = [rational(entry) for entry in items(value, 2)]
    need(all(c.q == 1 for c in coefficients) and coefficients[-1] != 0, "(2.1) a polynomial")
    return coefficients


def names(entries, letter):
    found = [entry.get("name", f"{letter}{i + 1}") for i, entry in enumerate(entries)]
    need(all(isinstance(name, str) and name for name in found), "(2.2) names")
    return distinct(found)


class Option(NamedTuple):
    U: fmpq
    delta: fmpq
    B: fmpq
    delta_D: fmpq


class Auditor(NamedTuple):
    count: int
    schedules: list


class Game:
    def __init__(self, game, version):
        office = "budget auditors" if version == 2 else ""
        keys(game, "targets cost", "dummy_target max_punishment resources " + office)
        targets = items(game["targets"], 1)
        for target in targets:
            keys(target, PAYOFFS, "name effort" if version == 2 else "name")
        self.names = names(targets, "t")
        self.targets = [read_option(target) for target in targets]
        self.efforts = [rational(target.get("effort", "1")) for target in targets]
        self.L = max(target.U - target.delta for target in self.targets)
        cost = game["cost"] if isinstance(game["cost"], list) else [game["cost"]]
        self.cost = [ZERO] + [rational(c) for c in items(cost, 1)]
        self.dummy = game.get("dummy_target", False)
        self.X = rational(game.get("max_punishment", "1"))
        need(isinstance(self.dummy, bool) and self.X >= 0 and min(self.efforts) >= 0, "(2.2)")

        self.budget = rational(game["budget"]) if "budget" in game else None
        need(self.budget is None or self.budget >= 0, "(2.2) budget")
        auditors = items(game["auditors"], 1) if "auditors" in game else []
        self.auditors = [self.read_auditor(auditor) for auditor in auditors]
        self.auditor_names = names(auditors, "a")
        if "resources" in game:
            need(not auditors, "(2.2) resources with auditors")
            self.k = integer(game["resources"], 1, 10**9)
        else:
            self.k = None if auditors or "budget" in game else 1

    def read_auditor(self, auditor):
        if "targets" in mapping(auditor):
            keys(auditor, "targets", "name count")
            schedules = [[target] for target in self.all_named(auditor["targets"])]
        else:
            keys(auditor, "schedules", "name count")
            schedules = [self.all_named(schedule) for schedule in items(auditor["schedules"])]
        return Auditor(integer(auditor.get("count", 1), 1, 10**9), list(map(frozenset, schedules)))

    def named(self, name):
        need(name in self.names, "the name of a target")
        return self.names.index(name)

    def all_named(self, value):
        return distinct([self.named(name) for name in items(value)])

    def choice(self, name):
        """The index of a target, or None for abstention."""
        return None if name is None else self.named(name)

    def option(self, target):
        if target is None:
            return Option(ZERO, ONE, ZERO, ZERO)
        return self.targets[index(target, self.targets)]


def read_option(target):
    defender_audited, B, attacker_audited, U = (rational(target[key]) for key in PAYOFFS.split())
    need(defender_audited >= B and attacker_audited <= U, "(2.2) payoffs")
    return Option(U, U - attacker_audited, B, defender_audited - B)
