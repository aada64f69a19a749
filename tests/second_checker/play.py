"""The file of format 3 (G2), and its claimed play (G3)."""

from itertools import combinations

from flint import fmpq_poly

from .arithmetic import IDENTITY, Function, total
from .certificate import Certificate
from .floors import read_floor
from .general_game import GeneralGame
from .reading import distinct, index, integer, items, keys, need, pair, rational
from .statements import check_numbers, check_shared_statements
from .strategy import Strategy

RESULT = """format game restriction responses punishment defender_utility attacker_utilities
    probabilities lemmas idle unspent assignment bottlenecks certificate"""
CERTIFICATE = """format bits value_polynomial points punishment denominator coverage inequalities
    amounts rotas binding tree"""


def formula(value):
    return fmpq_poly([rational(c) for c in (items(value, 1) if type(value) is list else [value])])


def formulas_by_target(value, game):
    found = [(index(t, game.targets), formula(f)) for t, f in map(pair, items(value))]
    distinct([t for t, _ in found])
    return dict(found)


class GeneralCertificate(Certificate):
    version = 3

    def __init__(self, result):
        """(G2.1) to (G2.3)"""
        number = keys(result, RESULT)["format"][-1]
        wanted = CERTIFICATE + {"3": "", "4": " subtrees"}[number]  # (G8.1)
        self.parts = parts = keys(result["certificate"], wanted, "shared" * (number == "4"))
        self.shared = [formula(f) for f in items(parts.get("shared", []))]
        need(parts["format"] == f"exactaudit-certificate/{number}", "(G2.3) format")
        self.game = game = GeneralGame(result["game"])
        self.bits = integer(parts["bits"], 16, 2**20)
        self.read_restriction(keys(result["restriction"], "", "punishment responses"))
        self.required = game.read_responses(self.restriction.get("responses", {}))
        need(self.required or "responses" not in self.restriction, "(G2.2) nobody is named")
        self.floors = [read_floor(game, entry) for entry in items(parts["inequalities"])]
        need(all(floor.alpha for floor in self.floors), "(G2.3) abstention")
        self.points = [
            self.read_root(keys(entry, "interval polynomial")) for entry in items(parts["points"])
        ]

    def cleared(self, values, low):
        """(G8.5) The values times one polynomial that is positive from `low` on, and that one."""
        fractions, common = [], fmpq_poly([1])
        for value in values:
            if type(value) is not dict or "subtrees" not in self.parts:
                fractions.append((formula(value), 1))
                continue
            divisor = formula(keys(value, "terms over")["over"])
            need(divisor(low) > 0 and min(divisor.coeffs()) >= 0, "(G8.5) divisor")
            terms = [
                (index(j, self.shared), formula(f)) for j, f in map(pair, items(value["terms"]))
            ]
            distinct([j for j, _ in terms])
            fractions.append((sum((f * self.shared[j] for j, f in terms), fmpq_poly()), divisor))
            common *= divisor // common.gcd(divisor)
        return [top * common // divisor for top, divisor in fractions], common


class Play(Strategy):
    """It shares the limits, the witness and the comparison with V with formats 1 and 2."""

    def __init__(self, certificate, result):
        self.certificate, self.game = certificate, certificate.game
        self.x = certificate.point(certificate.parts["punishment"])
        self.responses = self.game.read_responses(result["responses"])
        need(len(self.responses) == len(self.game.attackers), "(G2.1) a response is missing")
        self.read_strategy()
        self.check_value_polynomial()
        self.check_limits()
        self.check_responses()
        check_shared_statements(self, result)
        utilities = {
            self.game.attacker_names[k]: self.utility(k, response)
            for k, response in self.responses.items()
        }
        check_numbers(self, result["attacker_utilities"], utilities)
        cases = {name: self.lemma_case(t) for t, name in enumerate(self.game.names)}
        need(keys(result["lemmas"], "cases")["cases"] == cases, "(G3.4) cases")

    def value(self, form):
        return total(Function(e) * (1 if t is None else self.p[t]) for t, e in form.items())

    def utility(self, k, response):
        return total(self.value(self.game.a(k, t)) for t in response)

    def read_strategy(self):
        """(G3.1)"""
        game, parts, sign = self.game, self.certificate.parts, self.x.sign
        listed = list(map(pair, items(parts["coverage"])))
        targets = [index(t, game.targets) for t, _ in listed]
        distinct(targets)
        tops, common = self.certificate.cleared([f for _, f in listed], self.x.low)
        denominator = formula(parts["denominator"]) * common
        coverage = dict(zip(targets, tops, strict=True))
        need(self.x.polynomial_sign(denominator) > 0, "(G3.1) denominator")
        self.p = [Function(coverage.get(t, 0), denominator) for t in range(len(game.targets))]
        need(all(sign(p) >= 0 >= sign(p - 1) for p in self.p), "(G3.1) a probability")
        self.V = -self.value(game.costs())
        for k, response in self.responses.items():
            self.V += self.value(game.gain(k, response)) * game.attackers[k].weight

    def check_responses(self):
        """(G3.2), from the definition (G1.2), so that agreement also tests (G1.3)."""
        certificate, sign = self.certificate, self.x.sign
        need(sign(IDENTITY - certificate.X0) >= 0 >= sign(IDENTITY - certificate.X1), "(G3.2) x")
        need(certificate.required.items() <= self.responses.items(), "(G3.2) restriction")
        for k, attacker in enumerate(self.game.attackers):
            claimed = self.utility(k, self.responses[k])
            most = min(attacker.attacks, len(attacker.options))
            for size in range(0 if attacker.may_abstain else most, most + 1):
                for other in combinations(attacker.options, size):
                    need(sign(claimed - self.utility(k, other)) >= 0, "(G3.2) best response")

    def is_tied(self, k, t):
        attacker, response = self.game.attackers[k], self.responses[k]
        if t not in attacker.options:
            return False
        taken = [*response, None] if len(response) < attacker.attacks else response
        return min(self.x.sign(self.utility(k, [s]) - self.utility(k, [t])) for s in taken) == 0

    def lemma_case(self, t):
        """(G3.4)"""
        if any(t in response for response in self.responses.values()):
            return "attacked"
        is_tied = any(self.is_tied(k, t) for k in self.responses)
        if self.x.sign(self.p[t]) > 0:
            need(is_tied, "(G3.4) an audit that deters nobody")
            return "tight"
        return "boundary" if is_tied else "slack"
