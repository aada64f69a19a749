"""The game of format 3 (G1). A form is a dict: a polynomial in x for each p, and one for None."""

from typing import NamedTuple

from flint import fmpq_poly

from .reading import (
    PAYOFFS,
    Game,
    distinct,
    integer,
    items,
    keys,
    mapping,
    need,
    rational,
    read_option,
)

GENERAL_KEYS = ("fine_rate", "revenue", "audit_cost", "attacks", "attackers")


def combination(terms):
    """The sum of each factor times its form."""
    found = {None: fmpq_poly()}
    for factor, form in terms:
        for key, coefficient in form.items():
            found[key] = found.get(key, 0) + coefficient * factor
    return found


class Attacker(NamedTuple):
    name: str
    weight: object
    attacks: int
    may_abstain: bool
    options: dict  # by the targets that are open to him


class GeneralGame(Game):
    def __init__(self, game):
        """(G1.1)"""
        super().__init__({k: v for k, v in mapping(game).items() if k not in GENERAL_KEYS}, 2)
        self.fine_rates = self.read_rates(game.get("fine_rate", {}), "1")
        self.revenues = self.read_rates(game.get("revenue", {}), "0")
        self.audit_costs = self.read_rates(game.get("audit_cost", {}), "0")
        need(min(self.fine_rates + self.audit_costs) >= 0, "(G1.1) a negative rate")
        self.attacks = integer(game.get("attacks", 1), 1, 10**9)
        entries = items(game.get("attackers", [{"name": "attacker"}]), 1)
        self.attackers = [self.read_attacker(entry, game["targets"]) for entry in entries]
        self.attacker_names = distinct([attacker.name for attacker in self.attackers])

    def read_rates(self, stated, default):
        if not isinstance(stated, dict):
            return [rational(stated)] * len(self.names)
        need(set(stated) <= set(self.names), "(G1.1) the rate of no target")
        return [rational(stated.get(name, default)) for name in self.names]

    def read_attacker(self, entry, targets):
        keys(entry, "name", "weight attacks dummy_target targets")
        options = dict(enumerate(self.targets))
        if "targets" in entry:
            own = [keys(one, "name", PAYOFFS) for one in items(entry["targets"])]
            opened = self.all_named([one["name"] for one in own])
            options = {t: read_option(targets[t] | one) for t, one in zip(opened, own, strict=True)}
        attacker = Attacker(
            entry["name"],
            rational(entry.get("weight", "1")),
            integer(entry.get("attacks", self.attacks), 1, 10**9),
            entry.get("dummy_target", self.dummy),
            options,
        )
        need(isinstance(attacker.name, str) and attacker.name, "(G1.1) name")
        need(attacker.weight >= 0 and isinstance(attacker.may_abstain, bool), "(G1.1) attacker")
        need(attacker.may_abstain or len(options) >= attacker.attacks, "(G1.1) too few are open")
        return attacker

    def read_responses(self, stated):
        """(G1.2), by the index of each attacker who is named."""
        responses = {}
        for name, targets in mapping(stated).items():
            need(name in self.attacker_names, "(G2.1) the name of an attacker")
            k = self.attacker_names.index(name)
            attacker, response = self.attackers[k], frozenset(self.all_named(targets))
            least = 0 if attacker.may_abstain else attacker.attacks
            need(response <= set(attacker.options), "(G1.2) a target is not open")
            need(least <= len(response) <= attacker.attacks, "(G1.2) the number of attacks")
            responses[k] = response
        return responses

    def is_kept_by(self, place, person):
        """(G8.3) Whether these permutations of the targets and of the attackers are a symmetry."""
        rates = self.efforts, self.fine_rates, self.revenues, self.audit_costs
        plans = [{frozenset(each) for each in auditor.schedules} for auditor in self.auditors]
        images = [
            attacker._replace(name="", options={place(t): o for t, o in attacker.options.items()})
            for attacker in self.attackers
        ]
        return (
            all(own[t] == own[place(t)] for own in rates for t in range(len(own)))
            and all(own == {frozenset(map(place, each)) for each in own} for own in plans)
            and all(
                self.attackers[person(k)]._replace(name="") == one for k, one in enumerate(images)
            )
        )

    def a(self, k, t):
        """(G1.2) and (G1.3)"""
        if t is None:
            return {}
        option = self.attackers[k].options[t]
        return {None: fmpq_poly([option.U]), t: -fmpq_poly([option.delta, self.fine_rates[t]])}

    def d(self, k, t):
        option, income = self.attackers[k].options[t], self.revenues[t] * self.fine_rates[t]
        return {None: fmpq_poly([option.B]), t: fmpq_poly([option.delta_D, income])}

    def gain(self, k, response):
        return combination((1, self.d(k, t)) for t in response)

    def costs(self):
        audits = {t: fmpq_poly([cost]) for t, cost in enumerate(self.audit_costs)}
        return {None: fmpq_poly(self.cost), **audits}
