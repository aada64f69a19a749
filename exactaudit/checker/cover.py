"""Optimality where x + delta > 0: every option is disposed of at every x."""

from .certificate import Certificate
from .errors import RejectedError
from .facts import Facts
from .game import Option
from .points import Point
from .restriction import Restriction
from .rules import RULES, StepRules
from .values import Value


def check_cover(certificate: Certificate, restriction: Restriction, facts: Facts) -> None:
    first, last = certificate.rationals[restriction.least], certificate.rationals[restriction.most]
    covered = _check_chains(certificate, facts, first, last)
    _check_the_rest(certificate, restriction, covered, last)


def _check_chains(certificate: Certificate, facts: Facts, first: Point, last: Point) -> set[Option]:
    """(9.1) Each step holds, and continues its options' chains. Returns the options covered."""
    game = certificate.game
    reached: dict[Option, Point] = {}
    covered: set[Option] = set()
    for step in certificate.steps:
        rules, holds = StepRules(facts, step), RULES[step.rule]
        options = {game.options[target]: target for target in step.targets}
        for option, target in options.items():
            if reached.get(option, first) is not step.a:
                raise RejectedError("cover", step.place, f"a gap for {game.label(target)}")
            if not holds(rules, option):
                raise RejectedError(step.rule, step.place, f"not so for {game.label(target)}")
            reached[option] = step.b
        if step.b is last and step.rule != "unreachable":  # which leaves out its own end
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
