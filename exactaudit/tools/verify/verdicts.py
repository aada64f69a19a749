"""What `verify` returns, with its report, its sheet and its JSON."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any, NamedTuple

from gmpy2 import mpq

from ...algebra.number import Algebraic
from ...errors import InputError
from ...output.answer import Answer
from ...output.blocks import Block, Table, code, mention
from ...output.json_text import json_text
from ...output.layout import WHOLE, Layout, left_out
from ...output.numerals import decimal, significant, sized
from ...output.plain import plain_text
from ...output.responses import response_words, targets_cell
from ...output.sheets import Entry, Sheet
from ...pickles import Reduced, saved_as
from ...results.document import number_document
from ...results.strategy import unusual
from ..game import model_of
from ..play import AnyOutcome, Number
from ..responses import response_keys
from ..solve.solution import Solution

PASSING = ("optimal", "within_tolerance")
LOOSEST_TOLERANCE = Fraction(1, 100)  # a claim that needs more to pass is no near miss
FIGURES = 10  # unless the user asks for places


class _BrokenConstraint(NamedTuple):
    constraint: str
    amount: Algebraic


class Violation(_BrokenConstraint):
    """A pair: the constraint that should hold, and by how much it does not."""

    _description: str | None = None
    tolerated = False  # whether the tolerance excuses it

    @classmethod
    def described(
        cls, constraint: str, amount: Number, description: str, tolerated: bool = False
    ) -> "Violation":
        violation = cls(constraint, Algebraic(0) + amount)
        violation._description, violation.tolerated = description, tolerated
        return violation

    @property
    def description(self) -> str:
        """What went wrong, in words."""
        return self._description or f"it does not hold that {self.constraint}"


@dataclass(frozen=True, eq=False, repr=False)
class Verification(Answer):
    """True as a condition just if the verdict is `optimal` or `within_tolerance`."""

    verdict: str
    gap: Algebraic  # the optimum's utility minus that of `judged`
    tolerance: Fraction
    punishment: Algebraic
    probabilities: Mapping[str, Algebraic]
    judged: AnyOutcome  # with the attacker's near ties broken in the defender's favour
    as_played: AnyOutcome  # with his exact best response
    violations: tuple[Violation, ...]
    breaks_lemma_1: tuple[str, ...]
    breaks_lemma_2: tuple[str, ...]
    optimum: Solution
    guaranteed: AnyOutcome  # with his exact ties broken against the defender
    strategy_verdict: str  # the verdict if the claim named no response and stated no utility
    _alone: AnyOutcome  # what is then judged
    # A verification that an earlier release pickled has none of the following.
    stated_utility: Algebraic | None = None  # the defender's, if the claim states it
    distance: Fraction | None = None  # no number of the strategy is further from the optimum's
    passing_tolerance: Fraction | None = None  # for a near miss, a power of ten that it passes

    @property
    def strategy_attacked(self) -> str | None:
        """What the attacker is taken to pick if the claim names nothing."""
        return self._alone.attacked

    @property
    def strategy_responses(self) -> Mapping[str, tuple[str, ...]]:
        return self._alone.responses

    def __bool__(self) -> bool:
        return self.verdict in PASSING

    def __repr__(self) -> str:
        return f"<Verification {self.verdict}, gap={self.gap:.3g}>"

    def __reduce__(self) -> Reduced:
        parts = {each.name: getattr(self, each.name) for each in fields(self)}
        return saved_as("verification", parts)

    def _report(self, layout: Layout) -> list[Block]:
        return _verdict_report(self, layout)

    def _sheet(self) -> Sheet:
        return _verdict_sheet(self)

    def _json(self, layout: Layout) -> str:
        return _verdict_json(self, layout)


for _saved in (Violation, Verification):
    _saved.__module__ = "exactaudit"  # so that a pickle names no private module


def saved_verification(parts: Mapping[str, Any]) -> Verification:
    return Verification(**parts)


def _verdict_report(found: Verification, layout: Layout) -> list[Block]:
    gains = " (the claim gains from what the tolerance allows, or from a violation)"
    gap = f"certified gap: {sized(found.gap, layout, 6)}{gains if found.gap < 0 else ''}"
    return [
        "\n".join([f"{code(found.verdict)}: {_meaning(found, layout)}", gap, *_near_miss(found)]),
        _side_by_side(found, layout),
        "\n".join(filter(None, _findings(found, layout))),
    ]


def _short(value: Fraction) -> str:
    return significant(Algebraic(value), 3)


def _near_miss(found: Verification) -> Iterator[str]:
    parts = []
    is_close = found.passing_tolerance is not None or (found.distance or 1) <= LOOSEST_TOLERANCE
    if found.distance and is_close and found.strategy_verdict not in PASSING:
        parts.append(
            f"every number of the strategy is within {_short(found.distance)} of the optimum's"
        )
    if found.passing_tolerance is not None:
        parts.append(f"a tolerance of {_short(found.passing_tolerance)} would pass")
    if parts:
        yield f"near miss: {', and '.join(parts)}"


def _meaning(found: Verification, layout: Layout) -> str:
    T = _short(found.tolerance)
    if not found and found.strategy_verdict in PASSING:
        quality = "optimal" if found.strategy_verdict == "optimal" else f"optimal to within {T}"
        if found.verdict == "misstated":
            return f"the strategy is {quality}, but a utility that the claim states is false"
        named = "target" if model_of(found.optimum.game).has_one_attack else "response"
        right = f"it is that good if {response_words(found.strategy_responses, layout)}"
        return f"the strategy is {quality}, but the named {named} is wrong; {right}"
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
            f"the claim is an optimum but for errors that {T} allows, "
            "and the gap is what they cost at these stakes"
        )
    return f"no constraint is off by more than {T} allows, and the gap is at most {T}"


def _number(value: Algebraic, layout: Layout) -> str:
    return significant(value, FIGURES) if layout.digits is None else decimal(value, layout.digits)


def _side_by_side(found: Verification, layout: Layout) -> Table:
    best = found.optimum
    audited = unusual(found.probabilities).keys() | unusual(best.probabilities).keys()
    names = layout.first([name for name in best.game.names if name in audited])[0]
    pairs = [
        ("punishment", found.punishment, best.punishment),
        ("defender's utility", found.judged.defender_utility, best.defender_utility),
        *((f"$p$[{layout.name(n)}]", found.probabilities[n], best.probabilities[n]) for n in names),
    ]
    if found.stated_utility is not None:
        pairs.insert(2, ("stated utility", found.stated_utility, best.defender_utility))
    attackers = layout.first(list(best.responses))[0]
    rows = [
        [
            "attacked" if len(attackers) == 1 else f"attacked by {layout.name(attacker)}",
            *(targets_cell(each.responses[attacker], layout) for each in (found.judged, best)),
        ]
        for attacker in attackers
    ]
    rows += [[label, *(_number(value, layout) for value in values)] for label, *values in pairs]
    more_attackers = len(best.responses) - len(attackers)
    note = left_out({"more": len(audited) - len(names), "more attackers": more_attackers})
    caption = "The claim beside the optimum."
    return Table("claim", caption, "ldd", ["", "claim", "optimum"], rows, note=note)


def _findings(found: Verification, layout: Layout) -> Iterator[str]:
    # Beside a real fault, rounding noise would only distract.
    violations, note = layout.first([v for v in found.violations if found or not v.tolerated])
    for violation in violations:
        amount = sized(violation.amount, layout, 3)
        opening = f"harmless, as it is only by {amount}" if found else f"off by {amount}"
        yield f"{opening}: {mention(violation.description)}"
    yield note
    for lemma, names in enumerate((found.breaks_lemma_1, found.breaks_lemma_2), 1):
        if names:
            yield f"Lemma {lemma} is broken by {layout.names(names)}"
    played, worst = found.as_played, found.guaranteed
    playable = ", if it could be played" if found.strategy_verdict == "infeasible" else ""
    yield (
        f"played as written, {response_words(played.responses, layout)}"
        f"{' and' if len(played.responses) == 1 else '; so'} "
        f"the defender gets {_number(played.defender_utility, layout)}{playable}"
    )
    if worst.responses != played.responses and worst.defender_utility != played.defender_utility:
        words = response_words(worst.responses, layout, one="and")
        tie = f"if he breaks a tie against her, {words}"
        if len(worst.responses) > 1:
            tie = f"if ties are broken against her: {words}"
        yield f"guaranteed utility: {_number(worst.defender_utility, layout)} ({tie})"


def _verdict_sheet(found: Verification) -> Sheet:
    """A row for each target, with what holds for all of them repeated."""
    best = found.optimum
    constants: dict[str, Entry] = {
        "claimed_punishment": found.punishment,
        "optimal_punishment": best.punishment,
        "claimed_utility": found.judged.defender_utility,
        "optimal_utility": best.defender_utility,
        "gap": found.gap,
        "verdict": found.verdict,
    }
    rows = (
        (name, p, best.probabilities[name], *constants.values())
        for name, p in found.probabilities.items()
    )
    header = ["target", "claimed_probability", "optimal_probability", *constants]
    return Sheet(header, rows)


def _verdict_json(found: Verification, layout: Layout) -> str:
    def stated(value: Algebraic, decide: bool = True) -> object:
        try:
            return number_document(value, layout.places, decide)
        except InputError:  # across unrelated fields of high degree, rationality is left open
            return number_document(value, layout.places, decide=False)

    def outcome(each: AnyOutcome | Solution) -> dict[str, object]:
        response = response_keys(found.optimum.game, each.responses)
        return response | {"defender_utility": stated(each.defender_utility)}

    def fraction(value: Fraction | None) -> str | None:
        return None if value is None else str(mpq(value))

    best, claimed = found.optimum, found.stated_utility
    x = number_document(best.punishment, layout.places, polynomial=layout.polynomials)
    chances = {name: stated(p, decide=False) for name, p in unusual(best.probabilities).items()}
    violations = [
        {"constraint": v.constraint, "amount": stated(v.amount)}
        | {"description": v.description, "tolerated": v.tolerated}
        for v in found.violations
    ]
    return json_text(
        {
            "verdict": found.verdict,
            "explanation": plain_text(_meaning(found, WHOLE)),
            "strategy_verdict": found.strategy_verdict,
            "gap": stated(found.gap),
            "tolerance": fraction(found.tolerance),
            "passing_tolerance": fraction(found.passing_tolerance),
            "distance": fraction(found.distance),
            "stated_utility": None if claimed is None else stated(claimed, decide=False),
            "judged": outcome(found.judged),
            "as_played": outcome(found.as_played),
            "guaranteed": outcome(found.guaranteed),
            "violations": violations,
            "breaks_lemma_1": found.breaks_lemma_1,
            "breaks_lemma_2": found.breaks_lemma_2,
            "optimum": outcome(best) | {"punishment": x, "probabilities": chances},
        }
    )
