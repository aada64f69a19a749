"""The claimed play of format 3: a strategy, and a best response of each attacker."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from gmpy2 import mpq

from . import limits
from .cells import (
    Formula,
    PunishmentCell,
    Quotient,
    read_formula,
)
from .certificate import Points, check_format, read_value_polynomial
from .combinations import Combination, CombinedQuotient, SharedPolynomials, combination_of
from .errors import MalformedError, expect, require, shown
from .feasibility import check_binding, check_limits
from .game import ONE, ZERO, Attacker, Game
from .game_reading import read_targets
from .inequalities import InequalityReader
from .points import Value
from .polynomials import negated
from .reading import Fields, by_index, distinct_indices, fields, mapping, sequence
from .stated_numbers import NumberCheck
from .statements import check_lemma_cases, check_office_statements
from .strategy import read_range
from .witness import Form, read_amounts, read_rotas

FORMAT_3 = "exactaudit-certificate/3"
FORMAT_4 = "exactaudit-certificate/4"
KEYS = (
    "format bits value_polynomial points punishment denominator coverage inequalities amounts "
    "rotas binding tree"
)

Response = frozenset[int]
Linear = dict[int | None, Formula]  # the factor of each target's p; None has the constant
Multiples = list[tuple[Formula, Linear]]  # each multiplier y with its row g


def combined(terms: Iterable[tuple[Formula, Linear]]) -> Linear:
    """The sum of each factor times its term."""
    total: Linear = {None: []}
    for factor, term in terms:
        extra = len(factor) - 1
        for target, f in term.items():
            own = total.setdefault(target, [])
            if len(own) < len(f) + extra:
                own += [ZERO] * (len(f) + extra - len(own))
            for i, a in enumerate(f):
                for power, b in enumerate(factor, i):
                    own[power] += a * b
    return total


def his_utility(game: Game, attacker: Attacker, target: int | None) -> Linear:
    """(G1.2) U - p * (delta + m * x), and 0 for an attack that is not made."""
    if target is None:
        return {}
    U, delta, _, _ = attacker.options[target]
    return {None: [U], target: [-delta, -game.rate("fine_rate", target)]}


def her_gain(game: Game, attacker: Attacker, target: int) -> Linear:
    """(G1.2) B + p * (delta_D + r * m * x)."""
    _, _, B, delta_D = attacker.options[target]
    revenue = game.rate("revenue", target) * game.rate("fine_rate", target)
    return {None: [B], target: [delta_D, revenue]}


def her_costs(game: Game) -> Linear:
    """(G1.2) The part of f that no response changes: -c(x) - sum(audit_cost * p)."""
    costs: Linear = {None: [ZERO, *negated(game.cost)]}
    costs.update((t, [-cost]) for t, cost in enumerate(game.rates.get("audit_cost", ())) if cost)
    return costs


def lead(game: Game, attacker: Attacker, taken: int | None, passed: int | None) -> Linear:
    """(G1.3) How much more one attack gives him than another."""
    first, second = his_utility(game, attacker, taken), his_utility(game, attacker, passed)
    return combined([([ONE], first), ([-ONE], second)])


def read_responses(game: Game, value: object, place: str) -> dict[int, Response]:
    """(G2.1) The response of each attacker who is named."""
    positions = {attacker.name: k for k, attacker in enumerate(game.attackers)}
    responses = {}
    for name, names in mapping(value, place).items():
        if name not in positions:
            raise MalformedError(place, f"{shown(name)} is no attacker of the game")
        attacker, own_place = game.attackers[positions[name]], f"{place}[{shown(name)}]"
        response = frozenset(read_targets(names, game.indices, own_place))
        expect(response <= attacker.options.keys(), own_place, "a target is not open to him")
        least = 0 if attacker.may_abstain else attacker.attacks
        expect(least <= len(response) <= attacker.attacks, own_place, "too many or too few attacks")
        responses[positions[name]] = response
    return responses


def read_all_responses(game: Game, value: object) -> list[Response]:
    responses = read_responses(game, value, "responses")
    expect(len(responses) == len(game.attackers), "responses", "must name every attacker")
    return [responses[k] for k in range(len(responses))]


class GeneralRestriction(NamedTuple):
    """(G2.2) The claim's rivals: x from `least` to `most`, and these attackers' responses."""

    least: mpq
    most: mpq
    responses: Mapping[int, Response]


def read_general_restriction(game: Game, value: object) -> GeneralRestriction:
    stated, place = (
        fields(value, "restriction", "", "punishment responses"),
        "restriction.responses",
    )
    responses = read_responses(game, stated.get("responses", {}), place)
    expect(responses or "responses" not in stated, place, "must name an attacker")
    return GeneralRestriction(*read_range(game, stated), responses)


class Certificate3(Points):
    """(G2.3), (G8.1) All but the tree and its subtrees, which are read as they are checked."""

    def __init__(self, game: Game, value: object, is_format_4: bool = False) -> None:
        check_format(value, FORMAT_4 if is_format_4 else FORMAT_3)
        stated = fields(
            value, "certificate", *([f"{KEYS} subtrees", "shared"] if is_format_4 else [KEYS])
        )
        super().__init__(game, stated["bits"])
        points = sequence(stated["points"], "certificate.points")
        self.roots = [self.polynomial_root(point, i) for i, point in enumerate(points)]
        self.punishment = self.point(stated["punishment"], "certificate.punishment")
        self.value_polynomial = read_value_polynomial(stated["value_polynomial"])
        self.denominator = read_formula(stated["denominator"], "certificate.denominator")
        self.shared = SharedPolynomials(stated.get("shared", []), is_format_4)
        place = "certificate.coverage"
        self.coverage = {
            target: self.shared.read(numerator, place, self.punishment.low)
            for target, numerator in by_index(stated["coverage"], place, len(game.names)).items()
        }
        place = "certificate.inequalities"
        self.inequalities = InequalityReader(game).read_all(stated["inequalities"], place)
        expect(all(each.alpha for each in self.inequalities), place, "abstention is no inequality")
        self.amounts = read_amounts(game, stated["amounts"])
        self.rotas = read_rotas(game, stated["rotas"], len(self.amounts))
        binding = distinct_indices(stated["binding"], "certificate.binding", len(self.inequalities))
        self.binding = [self.inequalities[each] for each in binding]
        self.tree, self.is_format_4 = stated["tree"], is_format_4
        self.subtrees = sequence(stated.get("subtrees", []), "certificate.subtrees")


class Play:
    """Making one checks (G3.1) and (G3.2).

    Every quantity is a formula over the one denominator, which is called its numerator here.
    """

    def __init__(
        self, certificate: Certificate3, restriction: GeneralRestriction, responses: list[Response]
    ) -> None:
        self.game = game = certificate.game
        self.point, self.responses = certificate.punishment, responses
        self.x = Value(self.point, lambda at: at.x)
        self._check_restriction(restriction)
        self._shared = certificate.shared
        self.denominator = self._shared.plain(certificate.denominator)
        positive = self._sign(self.denominator) > 0
        require(positive, "feasibility", "certificate.denominator", "it is not above 0")
        self._numerators: dict[int | None, Combination] = {None: self.denominator}
        self.p: dict[int, Quotient] = {}  # just the targets with p > 0
        for target, numerator in certificate.coverage.items():
            self._add_probability(target, numerator)

        self._amounts: list[Combination] = []
        size = limits.Tally("the amounts")
        for form in certificate.amounts:
            self._amounts.append(self._numerator_of_form(form))
            for f in (*self._amounts[-1].factors.values(), self._amounts[-1].divisor):
                size.add(len(f) * limits.height(f))
        for position, inequality in enumerate(certificate.binding):
            check_binding(self, inequality, position)
        self.usage = check_limits(self, certificate.rotas)

        self.tied: set[int] = set()
        terms = [([ONE], her_costs(game))]
        for attacker, response in zip(game.attackers, responses, strict=True):
            self._check_response(attacker, response)
            terms += [([attacker.weight], her_gain(game, attacker, t)) for t in response]
        self.utility = combined(terms)
        self.V = self.value_of(self.utility)

    @property
    def audited(self) -> Collection[int]:
        return self.p.keys()

    def value(self, form: Form) -> Value:
        return self._quotient(self._numerator_of_form(form))

    def value_of(self, linear: Linear) -> Quotient:
        return self._quotient(self._numerator(linear))

    def _quotient(self, numerator: Combination) -> Quotient:
        return CombinedQuotient(self.point, self._shared, numerator, self.denominator)

    def _numerator(self, linear: Linear) -> Combination:
        known = self._numerators
        return combination_of((f, known[target]) for target, f in linear.items() if target in known)

    def _numerator_of_form(self, form: Form) -> Combination:
        """(6.7)"""
        terms = [([form.constant], self.denominator)]
        terms += [([c], self._numerators[t]) for t, c in form.probabilities if t in self.p]
        terms += [([c], self._amounts[amount]) for amount, c in form.amounts]
        return combination_of(terms)

    def _sign(self, numerator: Combination) -> int:
        return self._shared.sign(numerator, PunishmentCell(self.point, self.point)) or 0

    def _check_restriction(self, restriction: GeneralRestriction) -> None:
        in_range = self.x.compare(self.game.max_punishment) <= 0
        require(in_range, "feasibility", "punishment", "it exceeds max_punishment")
        allowed = self.x.compare(restriction.least) >= 0 >= self.x.compare(restriction.most)
        require(allowed, "restriction", "punishment", "it is not the one that the result fixes")
        same = all(self.responses[k] == fixed for k, fixed in restriction.responses.items())
        require(same, "restriction", "responses", "they are not those that the result fixes")

    def _add_probability(self, target: int, numerator: Combination) -> None:
        side, p = self._sign(numerator), self._quotient(numerator)
        is_probability = side >= 0 and p.compare(ONE) <= 0
        require(is_probability, "feasibility", self.game.label(target), "its p is no probability")
        if side:
            self.p[target], self._numerators[target] = p, numerator

    def _check_response(self, attacker: Attacker, response: Response) -> None:
        """(G1.3) The worst that he takes is as good as all that he passes. Takes note of ties."""

        def sign_of_lead(first: int | None, second: int | None) -> int:
            return self._sign(self._numerator(lead(self.game, attacker, first, second)))

        worst = None if len(response) < attacker.attacks else min(response)
        for taken in response:
            if sign_of_lead(taken, worst) < 0:
                worst = taken
        place = f"attacker {shown(attacker.name)}"
        for passed in [*(attacker.options.keys() - response), *[None] * attacker.may_abstain]:
            side = sign_of_lead(worst, passed)
            require(side >= 0, "best-response", place, f"{self.game.label(passed)} gives him more")
            if side == 0 and passed is not None:
                self.tied.add(passed)


def check_play_statements(
    certificate: Certificate3, play: Play, result: Fields, check: NumberCheck
) -> None:
    """(G2.1) What the result says about the play."""
    game = play.game
    check(play.x, result["punishment"], "number", "punishment")
    check(play.V, result["defender_utility"], "number", "defender_utility")
    check(play.usage.idle, result["idle"], "number", "idle")
    utilities = {
        attacker.name: play.value_of(
            combined(([ONE], his_utility(game, attacker, target)) for target in response)
        )
        for attacker, response in zip(game.attackers, play.responses, strict=True)
    }
    _check_numbers(utilities, result, "attacker_utilities", check)
    _check_numbers({game.names[t]: p for t, p in play.p.items()}, result, "probabilities", check)
    _check_lemmas(play, fields(result["lemmas"], "lemmas", "cases"))
    check_office_statements(play.usage, certificate.rotas, certificate.binding, result, check)


def _check_numbers(true: Mapping[str, Value], result: Fields, key: str, check: NumberCheck) -> None:
    """(G3.3) An object of the result has just these names, each with its number."""
    stated = mapping(result[key], key)
    for name in {**true, **stated}:
        place = f"{key}[{shown(name)}]"
        require(name in stated, "number", place, "it is missing")
        require(name in true, "number", place, "there is no such number")
        check(true[name], stated[name], "number", place)


def _check_lemmas(play: Play, stated: Fields) -> None:
    """(G3.4)"""
    attacked, cases = frozenset().union(*play.responses), {}
    for target, name in enumerate(play.game.names):
        if target in attacked:
            cases[name] = "attacked"
        elif target in play.p:
            needed = target in play.tied
            require(needed, "lemma-1", play.game.label(target), "it is audited without need")
            cases[name] = "tight"
        else:
            cases[name] = "boundary" if target in play.tied else "slack"
    check_lemma_cases(mapping(stated["cases"], "lemmas.cases"), cases, "lemmas.cases")
