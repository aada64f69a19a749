"""All that a result states about the defender's commitment, and its read-only tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from gmpy2 import mpq

from ..algebra.number import Algebraic
from ..curve.arcs import Arc
from ..curve.floors import Floor
from ..curve.points import Point
from ..errors import InputError
from ..model.documents import Document
from ..model.model import Model
from ..model.options import Option, Response, attacker_names
from ..model.rationals import to_fraction
from ..model.read_only import ReadOnlyDict
from ..model.responses import response_named
from ..pickles import Reduced, saved_as
from .checking import Verdict

V = TypeVar("V")


class ByName(ReadOnlyDict[V]):
    """A value for each name, in input order. Most names share the `usual` one."""

    def __init__(self, names: tuple[str, ...], special: dict[str, V], usual: V) -> None:
        super().__init__(dict.fromkeys(names, usual))
        dict.update(self, special)
        self._names, self._special, self._usual = names, special, usual

    def __reduce__(self) -> Reduced:
        return saved_as("by-name", self._names, self._special, self._usual)


def unusual(values: Mapping[str, V]) -> dict[str, V]:
    """The entries that differ from the usual one, without a pass over all targets."""
    return dict(values._special) if isinstance(values, ByName) else dict(values)


class Bottleneck(NamedTuple):
    """A limit that is used up, and the targets whose audits use it up."""

    limit: str  # "resources", "auditors" or "budget"
    auditors: tuple[str, ...]  # for "auditors": those who may audit these targets; perhaps nobody
    targets: tuple[str, ...]

    def __reduce__(self) -> Reduced:
        return saved_as("bottleneck", *self)


class SeveralAttacksError(InputError, AttributeError):
    """An attribute that needs one attacker with one attack was asked of another game's result."""


class TiedOptimum(NamedTuple):
    """An optimal x, with the highest floor there and the attacked option."""

    point: Point
    floor: Floor
    option: Option


@dataclass(frozen=True, repr=False)
class Strategy:
    """The defender's commitment with the attackers' response, and the proof that it is optimal."""

    model: Model
    punishment: Algebraic
    _responses: tuple[tuple[str, ...], ...]  # for each attacker
    defender_utility: Algebraic = field(compare=False)
    _attacker_utilities: tuple[Algebraic, ...] = field(compare=False)
    probabilities: Mapping[str, Algebraic] = field(compare=False)
    idle: Algebraic = field(compare=False)
    cases: Mapping[str, str] = field(compare=False)
    hypotheses: Mapping[str, bool] = field(compare=False)
    _certificate: Document = field(compare=False)
    # A result in format 1 states none of the next four.
    unspent: Algebraic | None = field(default=None, compare=False)
    _restriction: tuple[tuple[str, Any], ...] = ()
    _assignment: Mapping[str, Mapping[str, Algebraic]] | None = field(default=None, compare=False)
    _bottlenecks: tuple[Bottleneck, ...] | None = field(default=None, compare=False)
    # The polynomial of x in the file that was opened, if any. It need not be irreducible.
    _polynomial_in_file: tuple[int, ...] | None = field(default=None, compare=False)
    # The last three only save work, and are None where they must be found again, as after a file
    # is opened. They are the checker's verdict, and the other optima that the method found: the
    # fast method's `_tied`, or the general method's `_optimal_arcs`.
    _verdict: Verdict | None = field(default=None, compare=False)
    _tied: Sequence[TiedOptimum] | None = field(default=None, compare=False)
    _optimal_arcs: Iterable[Arc] | None = field(default=None, compare=False)

    @property
    def responses(self) -> Mapping[str, tuple[str, ...]]:
        """For each attacker, the targets that he attacks. An unlisted one is named "attacker"."""
        return self._by_attacker(self._responses)

    @property
    def attacker_utilities(self) -> Mapping[str, Algebraic]:
        """What each attacker gets from all his attacks."""
        return self._by_attacker(self._attacker_utilities)

    def _by_attacker(self, values: tuple[V, ...]) -> Mapping[str, V]:
        names = tuple(attacker_names(self.model))
        return ByName(names, dict(zip(names, values, strict=True)), values[0])

    @property
    def attacked(self) -> str | None:
        """The one target that the one attacker attacks, or None if he abstains."""
        self._require_one_attack("attacked")
        return next(iter(self._responses[0]), None)

    @property
    def attacker_utility(self) -> Algebraic:
        self._require_one_attack("attacker_utility")
        return self._attacker_utilities[0]

    def _require_one_attack(self, key: str) -> None:
        if not self.model.has_one_attack:
            raise SeveralAttacksError(
                f"{key}: this game has several attackers or several attacks; "
                "use responses and attacker_utilities"
            )

    @property
    def restriction(self) -> dict[str, Any]:
        """What was fixed beforehand, which for a global optimum is nothing.

        The keys are "punishment" and "attacked", or "responses" where there are several attacks.
        """
        fixed = dict(self._restriction)
        if "punishment" in fixed:
            fixed["punishment"] = to_fraction(mpq(fixed["punishment"]))
        if responses := fixed.pop("responses", None):
            one = self.model.has_one_attack
            fixed |= {"attacked": self.attacked} if one else {"responses": dict(responses)}
        return fixed

    @property
    def assignment(self) -> Mapping[str, Mapping[str, Algebraic]]:
        """For each auditor with work, the probability that she audits each of her targets.

        Other assignments may give the same probabilities. It is empty in a game without auditors.
        """
        return self._assignment or ByName((), {}, {})

    @property
    def bottlenecks(self) -> tuple[Bottleneck, ...]:
        """The resources, groups of auditors and budget that are used up."""
        if self._bottlenecks is not None:
            return tuple(filter(self._is_limiting, self._bottlenecks))
        audited = tuple(unusual(self.probabilities))
        return () if self.idle else (Bottleneck("resources", (), audited),)

    def _is_limiting(self, bottleneck: Bottleneck) -> bool:
        """Old results also list auditors who outnumber targets with p = 1. Those limit nothing."""
        if any(self.probabilities[target] != 1 for target in bottleneck.targets):
            return True
        named = (each for each in self.model.auditors if each.name in bottleneck.auditors)
        return sum(each.copies for each in named) <= len(bottleneck.targets)


def response_of(strategy: Strategy) -> Response:
    return response_named(strategy.model, strategy._responses)


def audited(strategy: Strategy) -> dict[str, Algebraic]:
    """The targets with p > 0, in input order."""
    return {name: p for name, p in unusual(strategy.probabilities).items() if p}
