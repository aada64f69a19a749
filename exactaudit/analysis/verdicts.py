"""What `verify` returns, and how it reads as text and as JSON."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from gmpy2 import mpq

from ..algebra.number import Algebraic
from ..errors import InputError, visible
from ..model.limits import MAX_DIGITS
from ..model.rationals import whole_number
from ..results.by_name import unusual
from ..results.document import number_document
from ..results.solution import Solution

LISTED = 12
_MEANINGS = {
    "optimal": "exactly feasible and exactly optimal",
    "within_tolerance": "no constraint is off by more than {0}, and the gap is at most {0}",
    "suboptimal": "the gap is more than {0}",
    "infeasible": "a constraint is off by more than {0}",
}


class Outcome(NamedTuple):
    attacked: str | None
    defender_utility: Algebraic


class Violation(NamedTuple):
    constraint: str
    amount: Algebraic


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

    def __bool__(self) -> bool:
        return self.verdict in ("optimal", "within_tolerance")

    def __str__(self) -> str:
        return "\n".join(_explanation(self))

    def __repr__(self) -> str:
        return f"<Verification {self.verdict}, gap={self.gap:.3g}>"

    def to_json(self, *, digits: int = 12) -> str:
        return json.dumps(_document(self, whole_number(digits, "digits", 0, MAX_DIGITS)), indent=1)


def _document(found: Verification, places: int) -> dict[str, Any]:
    def stated(value: Algebraic, decide: bool = True) -> dict[str, Any]:
        try:
            return number_document(value, places, decide)
        except InputError:  # across unrelated fields of high degree, rationality is left open
            return number_document(value, places, decide=False)

    def outcome(each: Outcome | Solution) -> dict[str, Any]:
        return {"attacked": each.attacked, "defender_utility": stated(each.defender_utility)}

    best = found.optimum
    chances = {name: stated(p, decide=False) for name, p in unusual(best.probabilities).items()}
    return {
        "verdict": found.verdict,
        "gap": stated(found.gap),
        "tolerance": str(mpq(found.tolerance)),
        "judged": outcome(found.judged),
        "as_played": outcome(found.as_played),
        "violations": [{"constraint": c, "amount": stated(a)} for c, a in found.violations],
        "breaks_lemma_1": found.breaks_lemma_1,
        "breaks_lemma_2": found.breaks_lemma_2,
        "optimum": outcome(best)
        | {"punishment": stated(best.punishment), "probabilities": chances},
    }


def _name(target: str | None) -> str:
    return "(abstains)" if target is None else visible(target)


def _explanation(found: Verification) -> Iterator[str]:
    slack = format(Algebraic(found.tolerance), ".3g")
    yield f"{found.verdict}: {_MEANINGS[found.verdict].format(slack)}"
    over = " (the claim gains from what the tolerance allows, or from a violation)"
    yield f"certified gap: {found.gap:.6g}" + over * (found.gap < 0)
    yield ""
    yield from _side_by_side(found)
    yield ""
    for constraint, amount in sorted(found.violations[:1000], key=lambda v: -v.amount)[:LISTED]:
        yield f"violated by {amount:.3g}: {constraint}"
    if len(found.violations) > LISTED:
        yield f"and {len(found.violations) - LISTED} more violations (--json lists all)"
    for lemma, names in enumerate((found.breaks_lemma_1, found.breaks_lemma_2), 1):
        if names:
            more = f" and {len(names) - LISTED} more" * (len(names) > LISTED)
            yield f"Lemma {lemma} is broken by {', '.join(map(visible, names[:LISTED]))}{more}"
    attacked, utility = found.as_played
    choice = "abstains" if attacked is None else f"picks {visible(attacked)}"
    yield f"played as written, the attacker {choice} and the defender gets {utility:.10g}"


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
