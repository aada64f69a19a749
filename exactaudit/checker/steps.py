"""The proof that nothing is better, in formats 1 and 2 (9.4).

Steps show that no option gives the defender more than V at any x with x + delta > 0. The rule for
no fine (9.3) covers what they leave out: x = 0 at a target with delta = 0.
"""

from collections.abc import Callable
from functools import cached_property

from gmpy2 import mpq

from . import inequalities, limits
from .arithmetic import balanced_sum
from .certificate import Certificate, Certificate2, Step
from .errors import RejectedError, require
from .floors import Floor, Line
from .game import ABSTENTION, ONE, ZERO, Game, Option
from .memo import Memo
from .points import Point, Value, compare, has_no_root_between
from .polynomials import Polynomial, derivative, remainder_chain
from .strategy import Restriction, Strategy

TieListener = Callable[[Point, Option], None]  # told of each phi = V; no verdict depends on it
Place = tuple[Point, Floor, Option]


class Decisions:
    """Exact decisions at the ends of steps. Several steps may need one, so each is made once."""

    def __init__(self, certificate: Certificate, claim: Strategy, on_tie: TieListener) -> None:
        self.certificate, self.claim, self.on_tie = certificate, claim, on_tie
        self.ties: set[tuple[Point, Option]] = set()  # where phi = V was found, poles included
        self.least_V = claim.V.enclosure[certificate.bits].lower
        self.phi_against_V: Memo[Place, int] = Memo(lambda key: self._phi_against_V(*key))
        self.sign_of_H: Memo[Place, int] = Memo(lambda key: _H(*key).compare(ZERO))
        self.sturm_chain: Memo[tuple[Floor, Option], list[Polynomial]] = Memo(
            lambda key: self._sturm_chain(*key)
        )

    def at_most_V(self, point: Point, floor: Floor, option: Option) -> bool:
        """(8.2) Whether phi <= V at a point."""
        claim = self.claim
        if point.is_pole(option.delta):
            slope, level = point.exact.w_derivative(floor, 1), point.exact.w(floor)
            is_finite = option.delta_D * (option.U - level) == 0
            side = -claim.V.compare(option.B - option.delta_D * slope) if is_finite else 1
            if side == 0:
                self.ties.add((point, option))
            return side <= 0
        is_claimed = point is claim.point and option == claim.option
        if is_claimed and point.stand_in(floor) == point.stand_in(claim.floor):
            side = 0
        else:
            side = self.phi_against_V[point, floor, _simplest(option, floor)]
        if side == 0:
            self.ties.add((point, option))
            self.on_tie(point, option)
        return side <= 0

    def _phi_against_V(self, point: Point, floor: Floor, option: Option) -> int:
        """(5.8) The sign of phi - V, at a point where x + delta > 0."""
        phi = Value(point, lambda at: at.phi(option, floor))
        return compare(phi, self.claim.V, self.certificate.value_polynomial)

    def H_against(self, point: Point, floor: Floor, option: Option, bound: mpq) -> int:
        """(5.7) The sign of H minus a bound, at a point."""
        if bound or point.is_pole(option.delta):
            return _H(point, floor, option).compare(bound)
        if point.is_stationary(option, floor):
            return 0
        return self.sign_of_H[point, floor, _simplest(option, floor)._replace(B=ZERO)]  # H has no B

    def _sturm_chain(self, floor: Floor, option: Option) -> list[Polynomial]:
        """(8.8) The Sturm sequence of the numerator of phi'. It is empty if phi is constant."""
        f = self.certificate.views.symbolic.phi(option, floor).derivative().top
        limits.sturm(f)
        return remainder_chain(f, derivative(f)) if f else []


def _H(point: Point, floor: Floor, option: Option) -> Value:
    return Value(point, lambda at: at.H(option, floor))


def _simplest(option: Option, floor: Floor) -> Option:
    """(8.9) An option with the same phi along the floor, so that many share one exact test."""
    line = floor.function
    if not isinstance(line, Line) or len(floor.inequality.alpha) <= 1:
        return option
    if option.U == line.b - line.s * option.delta:
        return ABSTENTION._replace(B=option.B - option.delta_D * line.s)
    return option


class StepRules:
    """(8.1) The rules on one step from a to b. Each says whether it holds for an option."""

    def __init__(self, decisions: Decisions, step: Step) -> None:
        self.decisions, self.floor, self.a, self.b = decisions, step.floor, step.a, step.b
        self.low, self.high, self.bits = step.a.low, step.b.high, decisions.certificate.bits
        self.span = decisions.certificate.views.over[self.low, self.high, self.bits]
        self.w_b = Value(step.b, lambda at: at.w(step.floor))

    def unreachable(self, option: Option) -> bool:
        """(8.3) For x < b the attacker gets more than the option's U, so it is no best response."""
        side = self._w_b_against[option.U]
        return side > 0 or (side == 0 and self.floor.inequality.beta > 0)

    def below(self, option: Option) -> bool:
        """(8.4) phi stays below V even with the lowest level and the lowest cost of the span."""
        U, delta, B, delta_D = option
        shortfall = self._least_V_plus_c - B
        x = self.low if shortfall > 0 else self.high  # the end at which the right side is least
        return delta_D * (U - self._least_w_b) < shortfall * (x + delta)

    def chord(self, option: Option) -> bool:
        """(8.5) At both ends phi is below V by more than the curvature can add between them."""
        bulge = -self.span.kappa(option, self.floor).lower * (self.high - self.low) ** 2 / 8
        if bulge <= 0:
            return self._at_most_V(option, self.a) and self._at_most_V(option, self.b)
        return all(self._greatest_g(option, end) + bulge < 0 for end in (self.a, self.b))

    def falling(self, option: Option) -> bool:
        """(8.6) phi' <= 0 throughout, and phi(a) <= V."""
        D = self._D(option, self.span.kappa(option, self.floor).upper)
        falls = self.decisions.H_against(self.a, self.floor, option, -D) <= 0
        return falls and self._at_most_V(option, self.a)

    def rising(self, option: Option) -> bool:
        """(8.7) phi' > 0 before b, and phi(b) <= V."""
        greatest_kappa = self.span.kappa(option, self.floor).upper
        side = self.decisions.H_against(self.b, self.floor, option, self._D(option, greatest_kappa))
        rises = side > 0 or (side == 0 and greatest_kappa < 0)
        return rises and self._at_most_V(option, self.b)

    def monotone(self, option: Option) -> bool:
        """(8.8) Sturm's theorem finds no root of phi' strictly inside, or phi is constant."""
        if not (self._at_most_V(option, self.a) and self._at_most_V(option, self.b)):
            return False
        chain = self.decisions.sturm_chain[self.floor, option]
        return has_no_root_between(chain, self.a, self.b)

    @cached_property
    def _w_b_against(self) -> Memo[mpq, int]:
        return Memo(self.w_b.compare)

    @cached_property
    def _least_w_b(self) -> mpq:
        return self.w_b.enclosure[self.bits].lower

    @cached_property
    def _least_V_plus_c(self) -> mpq:
        return self.decisions.least_V + self.span.c[0].lower

    def _at_most_V(self, option: Option, point: Point) -> bool:
        return self.decisions.at_most_V(point, self.floor, option)

    def _greatest_g(self, option: Option, point: Point) -> mpq:
        """(8.5) An upper bound on g = delta_D * (U - w) - (V + c - B) * (x + delta)."""
        at, (U, delta, B, delta_D) = point.enclosed[self.bits], option
        shortfall = at.c[0] + (self.decisions.least_V - B)
        return ((-at.w(self.floor) + U) * delta_D - shortfall * (at.x + delta)).upper

    def _D(self, option: Option, greatest_kappa: mpq) -> mpq:
        """(8.6) The most by which H can grow across the step."""
        return max(greatest_kappa, ZERO) * (self.high + option.delta) * (self.high - self.low)


RULES: dict[str, Callable[[StepRules, Option], bool]] = {
    "unreachable": StepRules.unreachable,
    "below": StepRules.below,
    "chord": StepRules.chord,
    "falling": StepRules.falling,
    "rising": StepRules.rising,
    "monotone": StepRules.monotone,
}


def check_cover(certificate: Certificate, restriction: Restriction, decisions: Decisions) -> None:
    first, last = certificate.rationals[restriction.least], certificate.rationals[restriction.most]
    covered = _check_chains(certificate, decisions, first, last)
    _check_the_rest(certificate, restriction, covered, last)


def _check_chains(
    certificate: Certificate, decisions: Decisions, first: Point, last: Point
) -> set[Option]:
    """(9.1) Each step holds, and continues its options' chains. Returns the options covered."""
    game = certificate.game
    reached: dict[Option, Point] = {}
    covered: set[Option] = set()
    for step in certificate.steps:
        rules, holds = StepRules(decisions, step), RULES[step.rule]
        options = {game.options[target]: target for target in step.targets}
        for option, target in options.items():
            if reached.get(option, first) is not step.a:
                raise RejectedError("cover", step.place, f"a gap for {game.label(target)}")
            if not holds(rules, option):
                raise RejectedError(step.rule, step.place, f"not so for {game.label(target)}")
            reached[option] = step.b
        if step.b is last and step.rule != "unreachable":  # that rule says nothing of x = b
            covered.update(options)
    return covered


def _check_the_rest(
    certificate: Certificate, restriction: Restriction, covered: set[Option], last: Point
) -> None:
    """(9.2) An option that is not covered is out of reach, even under the largest punishment."""
    game = certificate.game
    level = Value(last, lambda at: at.w(certificate.last_floor))
    least = level.enclosure[certificate.bits].lower
    near: list[int | None] = [t for t, U in enumerate(game.attacker_unaudited) if U >= least]
    if game.dummy_target:
        near.append(None)
    for target in filter(restriction.allows, near):
        option = game.options[target]
        if option not in covered and level.compare(option.U) <= 0:
            raise RejectedError("cover", game.label(target), "it is within reach, and not covered")


def check_no_fine(certificate: Certificate, restriction: Restriction, V: Value) -> list[int]:
    """(9.3) At x = 0, no target with delta = 0 gives more than V. Returns those that give V."""
    game = certificate.game
    if restriction.least > 0 or (game.dummy_target and game.L < 0):
        return []
    at_L = [t for t, payoff in enumerate(game.attacker_unaudited) if payoff == game.L]
    undeterred = [t for t in at_L if not game.options[t].delta and restriction.allows(t)]
    floors, left_over = _floors(certificate, undeterred), Memo(_left_over)
    tied = []
    for target in undeterred:
        greatest_p, place = ONE, game.label(target)
        if target in floors:
            r, alpha = left_over[floors[target]], floors[target].inequality.alpha
            if r < 0:  # the attacker cannot be held to L, so this target is no best response
                continue
            require(target in alpha, "no-fine", place, "it is no member of the floor given for it")
            greatest_p = min(ONE, r / alpha[target])
        option = game.options[target]
        side = V.compare(option.B + option.delta_D * greatest_p)
        require(side >= 0, "no-fine", place, "with x = 0 it gives the defender more")
        if side == 0:
            tied.append(target)
    return tied


def _floors(certificate: Certificate, undeterred: list[int]) -> dict[int, Floor]:
    """(9.3) Format 2 lists a floor for a target. Format 1 takes the resources over all targets."""
    if isinstance(certificate, Certificate2):
        return certificate.no_fine
    return dict.fromkeys(undeterred, _all_targets(certificate.game)) if undeterred else {}


def _all_targets(game: Game) -> Floor:
    return Floor(game, inequalities.resources(game, range(len(game.names)), "game"))


def _left_over(floor: Floor) -> mpq:
    """(9.3) What is left of beta at x = 0 once the members with U > L are held to L."""
    game, U = floor.game, floor.game.attacker_unaudited
    needs = [
        alpha * (U[target] - game.L) / game.options[target].delta
        for target, alpha in floor.inequality.alpha.items()
        if U[target] > game.L
    ]
    return floor.inequality.beta - balanced_sum(needs, ZERO)
