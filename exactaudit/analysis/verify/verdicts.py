"""What `verify` returns, and how it reads as text and as JSON."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...errors import InputError, visible
from ...model.game import model_of
from ...model.limits import MAX_DIGITS
from ...model.model import Model
from ...model.rationals import whole_number
from ...results.by_name import unusual
from ...results.document import number_document
from ...results.solution import Solution
from ..policy.guarantee import Response, responses, worst_response

LISTED = 12
PASSING = ("optimal", "within_tolerance")


class Outcome(NamedTuple):
    """What the attacker picks (None if he abstains), and what the defender then gets."""

    attacked: str | None
    defender_utility: Algebraic

    @classmethod
    def of(cls, model: Model, response: Response) -> "Outcome":
        name = None if response.target is None else model.names[response.target]
        return cls(name, Algebraic(0) + response.defender_utility)


class _BrokenConstraint(NamedTuple):
    constraint: str
    amount: Algebraic


class Violation(_BrokenConstraint):
    """A pair: the constraint that should hold, and by how much it does not."""

    _description: str | None = None

    @classmethod
    def described(cls, constraint: str, amount: Algebraic, description: str) -> "Violation":
        violation = cls(constraint, amount)
        violation._description = description
        return violation

    @property
    def description(self) -> str:
        """What went wrong, in words."""
        return self._description or f"it does not hold that {self.constraint}"


@dataclass(frozen=True, eq=False, repr=False)
class Verification:
    """True as a condition just if the verdict is `optimal` or `within_tolerance`."""

    verdict: str
    gap: Algebraic  # the optimum's utility minus that of `judged`
    tolerance: Fraction
    punishment: Algebraic
    probabilities: Mapping[str, Algebraic]
    judged: Outcome  # with the attacker's near ties broken in the defender's favour
    as_played: Outcome  # with his exact best response
    violations: tuple[Violation, ...]
    breaks_lemma_1: tuple[str, ...]
    breaks_lemma_2: tuple[str, ...]
    optimum: Solution
    guaranteed: Outcome  # with his exact ties broken against the defender
    strategy_verdict: str  # the verdict if the claim named no attacked target
    strategy_attacked: str | None  # what he is then taken to pick

    def __bool__(self) -> bool:
        return self.verdict in PASSING

    def __str__(self) -> str:
        return "\n".join(_explanation(self))

    def __repr__(self) -> str:
        return f"<Verification {self.verdict}, gap={self.gap:.3g}>"

    def __setstate__(self, state: Mapping[str, object]) -> None:
        vars(self).update(state)
        if "guaranteed" not in state:  # release 1.0 had neither it nor a verdict on the strategy
            model = model_of(self.optimum.game)
            p = dict(enumerate(self.probabilities.values()))
            vars(self).update(
                guaranteed=Outcome.of(model, worst_response(responses(model, self.punishment, p))),
                strategy_verdict=self.verdict,
                strategy_attacked=self.judged.attacked,
            )

    def to_json(self, *, digits: int = 12) -> str:
        """The text that `exactaudit verify --json` prints."""
        return json.dumps(_document(self, whole_number(digits, "digits", 0, MAX_DIGITS)), indent=1)


for _saved in (Outcome, Violation, Verification):
    _saved.__module__ = "exactaudit"  # so that a pickle names no private module


def _document(found: Verification, places: int) -> dict[str, object]:
    def stated(value: Algebraic, decide: bool = True) -> object:
        try:
            return number_document(value, places, decide)
        except InputError:  # across unrelated fields of high degree, rationality is left open
            return number_document(value, places, decide=False)

    def outcome(each: Outcome | Solution) -> dict[str, object]:
        return {"attacked": each.attacked, "defender_utility": stated(each.defender_utility)}

    best = found.optimum
    chances = {name: stated(p, decide=False) for name, p in unusual(best.probabilities).items()}
    return {
        "verdict": found.verdict,
        "explanation": _meaning(found),
        "strategy_verdict": found.strategy_verdict,
        "gap": stated(found.gap),
        "tolerance": str(mpq(found.tolerance)),
        "judged": outcome(found.judged),
        "as_played": outcome(found.as_played),
        "guaranteed": outcome(found.guaranteed),
        "violations": [
            {"constraint": v.constraint, "amount": stated(v.amount), "description": v.description}
            for v in found.violations
        ],
        "breaks_lemma_1": found.breaks_lemma_1,
        "breaks_lemma_2": found.breaks_lemma_2,
        "optimum": outcome(best)
        | {"punishment": stated(best.punishment), "probabilities": chances},
    }


def listed(names: Sequence[str]) -> str:
    """The first few of the user's names, for a sentence."""
    shown = [visible(name) for name in names[:LISTED]]
    if len(names) > LISTED:
        shown.append(f"{len(names) - LISTED} more")
    return shown[0] if len(shown) == 1 else f"{', '.join(shown[:-1])} and {shown[-1]}"


def _name(target: str | None) -> str:
    return "(abstains)" if target is None else visible(target)


def _choice(target: str | None) -> str:
    return "abstains" if target is None else f"picks {visible(target)}"


def _meaning(found: Verification) -> str:
    T = format(Algebraic(found.tolerance), ".3g")
    if not found and found.strategy_verdict in PASSING:
        quality = "optimal" if found.strategy_verdict == "optimal" else f"optimal to within {T}"
        right = f"at the optimum the attacker {_choice(found.strategy_attacked)}"
        return f"the strategy is {quality}, but the named target is wrong; {right}"
    if found.verdict == "optimal":
        return "exactly feasible and exactly optimal"
    if found.verdict == "infeasible":
        return f"a constraint is off by more than the tolerance of {T} allows"
    if found.verdict == "suboptimal":
        if found.gap > found.tolerance:
            return f"the gap is more than {T}"
        return (
            f"the stakes are small, and the gap is too large a part of them for a tolerance of {T}"
        )
    if found.gap > found.tolerance:
        return (
            f"the claim is within {T} of an optimum, and the gap is what that costs at these stakes"
        )
    return f"no constraint is off by more than {T} allows, and the gap is at most {T}"


def _explanation(found: Verification) -> Iterator[str]:
    yield f"{found.verdict}: {_meaning(found)}"
    gains = " (the claim gains from what the tolerance allows, or from a violation)"
    yield f"certified gap: {found.gap:.6g}{gains if found.gap < 0 else ''}"
    yield ""
    yield from _side_by_side(found)
    yield ""
    for violation in found.violations[:LISTED]:
        yield f"off by {violation.amount:.3g}: {violation.description}"
    if len(found.violations) > LISTED:
        yield f"and {len(found.violations) - LISTED} more violations (--json lists all)"
    for lemma, names in enumerate((found.breaks_lemma_1, found.breaks_lemma_2), 1):
        if names:
            yield f"Lemma {lemma} is broken by {listed(names)}"
    attacked, utility = found.as_played
    played = f"the attacker {_choice(attacked)} and the defender gets {utility:.10g}"
    yield f"played as written, {played}"
    worst, guaranteed = found.guaranteed
    tie = f" (if he breaks a tie against her, and {_choice(worst)})" if worst != attacked else ""
    playable = ", if it could be played" if found.strategy_verdict == "infeasible" else ""
    yield f"guaranteed utility: {guaranteed:.10g}{tie}{playable}"


def _side_by_side(found: Verification) -> Iterator[str]:
    best = found.optimum
    audited = unusual(found.probabilities).keys() | unusual(best.probabilities).keys()
    names = [name for name in best.game.names if name in audited]
    pairs = [("punishment", found.punishment, best.punishment)]
    pairs += [("defender's utility", found.judged.defender_utility, best.defender_utility)]
    pairs += [
        (f"p[{visible(n)}]", found.probabilities[n], best.probabilities[n]) for n in names[:LISTED]
    ]
    rows = [
        ("", "claim", "optimum"),
        ("attacked", _name(found.judged.attacked), _name(best.attacked)),
    ]
    rows += [(label, f"{ours:.10g}", f"{exact:.10g}") for label, ours, exact in pairs]
    first, second = (max(len(row[column]) for row in rows) for column in (0, 1))
    for label, ours, exact in rows:
        yield f"  {label:{first}}  {ours:{second}}  {exact}"
    if len(names) > LISTED:
        yield f"  and {len(names) - LISTED} more targets"
