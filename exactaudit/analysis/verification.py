"""Judging someone else's answer, with its numbers read exactly."""

from collections.abc import Iterator, Sequence
from typing import Any

from gmpy2 import mpq

from .. import solver
from ..algebra.horner import horner
from ..algebra.number import Algebraic, plain_value
from ..errors import InputError, visible
from ..model.game import Game, model_of
from ..model.model import Model
from ..model.rationals import to_fraction, to_rational
from ..reading.claims import Claim, read_claim
from ..results.by_name import ByName
from ..results.solution import Solution
from .verdicts import Outcome, Verification, Violation

Number = Any  # mpq where that will do, as it is faster, and otherwise Algebraic
Option = int | None  # a target's index, or abstention


def verify(
    game: Game,
    claim: Any,
    *,
    tolerance: Any = "1e-6",
    punishment: Any = None,
    columns: str | Sequence[str | None] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Verification:
    """Judge a claim: a mapping, a `Solution`, or a file or table as for `load`.

    `punishment` overrides the claim's own, for a table that holds only probabilities.
    """
    model, slack = model_of(game), to_rational(tolerance, "tolerance")
    if slack < 0:
        raise InputError("tolerance: must not be negative")
    read = read_claim(game, claim, punishment, columns, decimal, encoding, sheet)
    optimum = solver.solve(game)
    if read.solution is not None and read.solution.game == game:
        return _proved(read.solution, optimum, slack)
    read = _in_the_optimums_terms(read, optimum)
    return _judged(_Play(model, read), read, optimum, slack)


def _proved(solution: Solution, optimum: Solution, slack: mpq) -> Verification:
    """The checker has accepted this very strategy as optimal for this very game."""
    outcome = Outcome(solution.attacked, solution.defender_utility)
    strategy = (solution.punishment, solution.probabilities)
    return Verification(
        "optimal",
        Algebraic(0),
        to_fraction(slack),
        *strategy,
        outcome,
        outcome,
        (),
        (),
        (),
        optimum,
    )


def _in_the_optimums_terms(claim: Claim, optimum: Solution) -> Claim:
    """Swap irrational numbers for the optimum's equal ones, so that all lie in one field."""

    def swapped(stated: Algebraic, best: Algebraic) -> Algebraic:
        return best if plain_value(stated) is None and stated == best else stated

    if claim.solution is not None:
        return claim
    names = optimum.game.names
    chances = {
        i: swapped(p, optimum.probabilities[names[i]]) for i, p in claim.probabilities.items()
    }
    return claim._replace(
        punishment=swapped(claim.punishment, optimum.punishment), probabilities=chances
    )


def _fast(value: Algebraic) -> Number:
    plain = plain_value(value)
    return value if plain is None else plain


class _Play:
    """What each choice of the attacker brings both players, under the claim as written."""

    def __init__(self, model: Model, claim: Claim) -> None:
        self.model, self.x = model, _fast(claim.punishment)
        self.p = {i: _fast(p) for i, p in sorted(claim.probabilities.items())}
        self.gains: dict[Option, Number] = {None: mpq(0)} if model.dummy_target else {}
        for i, (_, _, caught, lure) in enumerate(model.payoffs):
            self.gains[i] = lure - self.p[i] * (self.x + (lure - caught)) if i in self.p else lure
        self.best = max(self.gains.values())

    def utility(self, option: Option) -> Number:
        cost = horner(self.model.cost, self.x) * self.x
        if option is None:
            return -cost
        covered, base, _, _ = self.model.payoffs[option]
        return self.p.get(option, mpq(0)) * (covered - base) + base - cost

    def response(self, slack: mpq) -> Option:
        """The defender's favourite among the choices within `slack` of the attacker's best."""
        least = self.best - slack if slack else self.best
        return max((o for o, gain in self.gains.items() if gain >= least), key=self.utility)

    def outcome(self, option: Option) -> Outcome:
        name = None if option is None else self.model.names[option]
        return Outcome(name, Algebraic(0) + self.utility(option))

    def excesses(self) -> Iterator[tuple[str, Number]]:
        """Each constraint on a strategy, and by how much it is exceeded."""
        yield "punishment >= 0", -self.x
        yield "punishment <= max_punishment", self.x - self.model.max_punishment
        for i, p in self.p.items():
            if not 0 <= p <= 1:
                bound, excess = (">= 0", -p) if p < 0 else ("<= 1", p - 1)
                yield f"p[{visible(self.model.names[i])}] {bound}", excess
        yield "sum of probabilities <= resources", sum(self.p.values()) - self.model.k

    def lemma_breakers(self, attacked: Option, slack: mpq) -> tuple[tuple[str, ...], ...]:
        """Lemma 1: p is 0 or the constraint is tight. Lemma 2 says which, from U alone."""
        level, first, second = self.gains[attacked], [], []
        low, high = level - slack, level + slack
        for i, (name, row) in enumerate(zip(self.model.names, self.model.payoffs, strict=True)):
            if i != attacked and (i in self.p or row[3] >= low):
                zero, tight = abs(self.p.get(i, 0)) <= slack, low <= self.gains[i] <= high
                first += [name] * (not zero and not tight)
                holds = zero if row[3] < low else tight
                second += [name] * (not holds)
        return tuple(first), tuple(second)


def _judged(play: _Play, claim: Claim, optimum: Solution, slack: mpq) -> Verification:
    excesses, played = list(play.excesses()), play.response(mpq(0))
    exact, lenient = played, play.response(slack)
    if claim.names_attacked and claim.attacked in play.gains:
        regret = play.best - play.gains[claim.attacked]
        name = "abstention" if claim.attacked is None else visible(play.model.names[claim.attacked])
        excesses.append((f"{name} is the attacker's best response", regret))
        if regret <= slack:
            exact = lenient = claim.attacked
    violations = tuple(Violation(name, Algebraic(0) + e) for name, e in excesses if e > 0)
    optimal = not violations and optimum.defender_utility == play.utility(exact)
    judged = exact if optimal else lenient
    gap = Algebraic(0) if optimal else optimum.defender_utility - play.utility(judged)
    if optimal:
        verdict = "optimal"
    elif any(violation.amount > slack for violation in violations):
        verdict = "infeasible"
    else:
        verdict = "within_tolerance" if gap <= slack else "suboptimal"
    names = play.model.names
    chances = ByName(names, {names[i]: p for i, p in claim.probabilities.items()}, Algebraic(0))
    first, second = play.lemma_breakers(judged, slack)
    return Verification(
        verdict=verdict,
        gap=gap,
        tolerance=to_fraction(slack),
        punishment=claim.punishment,
        probabilities=chances,
        judged=play.outcome(judged),
        as_played=play.outcome(played),
        violations=violations,
        breaks_lemma_1=first,
        breaks_lemma_2=second,
        optimum=optimum,
    )
