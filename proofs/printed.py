"""Algorithms 1 and 2 for small games, apart from the package's own version.

Each step at fault is an argument whose default is the correction, so that a counterexample puts
back one printed step and changes nothing else.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import TypeAlias

import sympy
import z3
from sympy import Expr

from exactaudit import Game, Target, solve

from .harness import Failure, Proof

Row: TypeAlias = tuple[object, object, object, object]

x = sympy.Symbol("x")
BITS = 256  # of x: far more than EPSILON needs in any game here
EPSILON = Fraction(1, 10**30)
NOTHING = -sympy.oo  # the value of an infeasible problem


def game_of(rows: Iterable[Row], cost: object, *, dummy: bool = False) -> Game:
    """A row is the defender's payoff if audited and if not, then the same for the attacker."""
    return Game([Target(*row) for row in rows], cost=cost, dummy_target=dummy)


class Problem:
    """P_n for the game's last target. `delta` and `Delta` are sorted by delta, from index 1."""

    def __init__(self, game: Game) -> None:
        *others, last = game.targets
        U_n, exact = last.attacker_unaudited, sympy.Rational
        ranked = dict(enumerate(sorted(others, key=lambda t: t.attacker_unaudited), 1))
        self.game, self.n, self.a = game, len(game.targets), exact(game.cost[0])
        self.delta = {j: exact(t.attacker_unaudited - U_n) for j, t in ranked.items()}
        self.Delta = {
            j: exact(t.attacker_unaudited - t.attacker_audited) for j, t in ranked.items()
        }
        self.delta_0 = exact(-U_n)
        self.Delta_n = exact(U_n - last.attacker_audited)
        self.Delta_D = exact(last.defender_audited - last.defender_unaudited)
        self.B = exact(last.defender_unaudited)

    def quotient(self, indices: range) -> Expr:
        top = 1 - sum(self.delta[j] / (x + self.Delta[j]) for j in indices)
        return sympy.S(top) / (1 + sum((x + self.Delta_n) / (x + self.Delta[j]) for j in indices))

    def F(self, i: int) -> Expr:
        return self.quotient(range(i, self.n))

    def h(self, F: Expr) -> Expr:
        f, g = _parts(F * self.Delta_D - self.a * x)
        return g * f.diff(x) - f * g.diff(x)

    def feasible(self, i: int, r: Expr, F: Expr) -> bool:
        """Whether (r, F(r)) is feasible for R_{n,i}."""
        if not 0 < r <= 1:
            return False
        p_n = F.subs(x, r)
        height = p_n * (r + self.Delta_n)
        return bool(
            height + self.delta[i] >= 0
            and (i == 1 or height + self.delta[i - 1] < 0)
            and p_n == self.F(i).subs(x, r)
            and 0 <= p_n < 1
            and (not self.game.dummy_target or height + self.delta_0 <= 0)
        )

    def definition(
        self, fine: z3.ArithRef
    ) -> tuple[list[z3.ArithRef], list[z3.BoolRef], z3.ArithRef]:
        """The variables p, the constraints and the objective for Z3. Expr rest is the dummy's."""
        real, p = z3.RealVal, z3.RealVector("p", self.n)
        gets = [
            q * (real(t.attacker_audited) - fine) + (1 - q) * real(t.attacker_unaudited)
            for q, t in zip(p, self.game.targets, strict=True)
        ]
        constraints = [fine >= 0, fine <= 1, *(q >= 0 for q in p), *(u <= gets[-1] for u in gets)]
        constraints += [sum(p) <= 1, gets[-1] >= 0] if self.game.dummy_target else [sum(p) == 1]
        return p, constraints, real(self.B) + p[-1] * real(self.Delta_D) - real(self.a) * fine


def _parts(function: Expr) -> tuple[sympy.Poly, sympy.Poly]:
    """Numerator and denominator, in lowest terms."""
    quotient = sympy.QQ.frac_field(x).from_sympy(function)
    return sympy.Poly(quotient.numer.as_expr(), x), sympy.Poly(quotient.denom.as_expr(), x)


def ROOTS(function: Expr, bits: int) -> list[Expr]:
    """At its best: rational roots are exact, and the others go to the nearest point of the grid."""
    found = []
    for factor, _ in _parts(function.as_expr())[0].factor_list()[1]:
        if factor.degree() == 1:
            found.append(-factor.nth(0) / factor.nth(1))
        else:
            for (low, _), _ in factor.intervals(eps=sympy.Rational(1, 2 ** (bits + 16)), fast=True):
                found.append(sympy.floor(low * 2**bits + sympy.S.Half) / 2**bits)
    return found


def LP(P: Problem, fine: Expr) -> Expr:
    """The value of P_n at a fixed x."""
    _, constraints, objective = P.definition(z3.RealVal(fine))
    program = z3.Optimize()
    program.add(*constraints)
    program.maximize(objective)
    answer = program.check()
    if answer == z3.unknown:
        raise Failure("a linear program: Z3 answers unknown")
    if answer == z3.unsat:
        return NOTHING
    return sympy.Rational(program.model().eval(objective).as_fraction())


def EQ_OPT(
    P: Problem, i: int, *, bits: int = BITS, F: Expr | None = None, dummy_crossing: bool = True
) -> tuple[Expr, Expr]:
    """O_b and r_b of Algorithm 2, with its nudge by 2^-l."""
    F, nudge = P.F(i) if F is None else F, sympy.Rational(1, 2**bits)
    functions = [P.h(F), F + P.delta[i] / (x + P.Delta_n), F]
    if P.game.dummy_target and dummy_crossing:
        functions.append(F + P.delta_0 / (x + P.Delta_n))
    found = []
    for root in [*(r for function in functions for r in ROOTS(function, bits)), sympy.S.One]:
        feasible = [r for r in (root, root - nudge, root + nudge) if P.feasible(i, r, F)]
        found += [(F.subs(x, r) * P.Delta_D - P.a * r, r) for r in feasible[:1]]
    return max(found, default=(NOTHING, None))


def corrected_guard(P: Problem, i: int) -> bool:
    room = i == 1 or P.delta[i - 1] < 0
    return bool(room and (not P.game.dummy_target or P.delta[i] >= P.delta_0))


def APX_SOLVE(
    P: Problem,
    *,
    guard: Callable[[Problem, int], bool] = corrected_guard,
    eq_opt: Callable[[Problem, int], tuple[Expr, Expr]] = EQ_OPT,
) -> Expr:
    """The value found. The case p_n = 1 is left out, as it never beats the LP at x = 0."""
    return max([LP(P, 0), *(P.B + eq_opt(P, i)[0] for i in range(1, P.n) if guard(P, i))])


def falls_short(
    proof: Proof, P: Problem, printed: Expr, *, by: str | Fraction, corrected: Expr
) -> None:
    """Compare two values with the optimum, which the checker accepts."""
    best = solve(P.game)
    proof.fact("P_n holds the game's optimum", best.attacked == P.game.names[-1])
    optimum = best.defender_utility
    proof.fact("as printed, it falls short", printed == NOTHING or optimum - printed > Fraction(by))
    proof.fact("corrected, it does not", 0 <= optimum - corrected <= min(EPSILON, Fraction(by)))


def largest_coefficient(P: Problem) -> int:
    """Among the inputs of ROOTS for i = 1, each scaled to coprime integers."""
    F = P.F(1)
    inputs = [P.h(F), _parts(F + P.delta[1] / (x + P.Delta_n))[0], _parts(F)[0]]
    return max(int(each.primitive()[1].max_norm()) for each in inputs)


def lemma_5_bound(n: int, K: int) -> int:
    """2 to the power 2n(K + 1.5) + log n."""
    return n << n * (2 * K + 3)


def least_root(n: int, K: int) -> Expr:
    """The paper's B, which is 2 to the power -4n(K + 1.5) - 2 log n - 1."""
    return sympy.Rational(1, 2 * lemma_5_bound(n, K) ** 2)


def error_terms(P: Problem, i: int, K: int) -> tuple[Expr, Expr]:
    """X and Y of Lemma 6."""

    def least(values: dict[int, Expr]) -> Expr:
        terms = [values[j] / (least_root(P.n, K) + P.Delta[j]) ** 2 for j in range(i, P.n)]
        return min(sum(-t for t in terms if t < 0), sum(2 * t for t in terms if t > 0))

    return least(P.delta), least({j: P.Delta_n - Delta for j, Delta in P.Delta.items()})
