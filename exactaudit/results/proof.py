"""A certificate as the solvers build it."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from gmpy2 import mpq

from ..algebra.polynomials import Coefficients
from ..curve.envelope import Floors
from ..curve.floors import Floor
from ..curve.points import Point
from ..model.restriction import Restriction

Rule = Literal["unreachable", "below", "chord", "falling", "rising", "monotone"]


class Step(NamedTuple):
    rule: Rule
    start: Point
    end: Point
    floor: Floor
    targets: list[int | None]


class Commitment(NamedTuple):
    """At this x, each target is audited just enough to hold the attacker to the floor."""

    punishment: Point
    floor: Floor
    attacked: int | None
    spare: mpq | None = None  # the attacked target's p, if its x + delta = 0


class Cover(NamedTuple):
    """The steps which show that nothing beats the commitment."""

    floors: Floors
    ranking: Sequence[int] | None  # of which all floors of resources are prefixes; None in format 2
    restriction: Restriction
    steps: list[Step]  # in an order that takes each option across the range of x
    last_floor: Floor
    no_fine: Mapping[int, Floor]  # for each undeterred target; only format 2 states them
    bits: int


class Proof(NamedTuple):
    commitment: Commitment
    cover: Cover
    value_polynomial: Coefficients | None
