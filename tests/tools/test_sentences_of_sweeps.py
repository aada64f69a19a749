"""What `optima` and `sweep` print, against Z3 on the definition of small games full of ties."""

import json
import re
from fractions import Fraction
from functools import cache
from itertools import pairwise

import pytest
import sympy
import z3
from sympy.parsing import sympy_parser

from exactaudit import Game, optima, solve, sweep
from exactaudit.algebra.points import rational_between
from tests.general.oracle import Definition, random_game, real, values_at
from tests.tools.small_games import coarse_game

X, A = sympy.symbols("x a")
QUICK, MANY = range(10), range(10, 130)


def degenerate(seed):
    """By turns a general game, a plain one, and an office."""
    if seed % 2:
        return Game(**random_game(seed))
    return coarse_game(seed, offices=seed % 4 == 0, free=seed % 3 == 0)


def document_of(game):
    return json.loads(game.to_json())


def samples(game, numbers):
    """Some punishments, with the rational ones among these numbers and their close neighbours."""
    own = {x.rational for x in numbers} - {None}
    near = {x + side * Fraction(1, 10**6) for x in own for side in (-1, 0, 1)}
    evenly = {game.max_punishment * step / 4 for step in range(5)}
    return sorted(x for x in evenly | near if 0 <= x <= game.max_punishment)


def response_of(entry):
    return tuple(entry.responses.values())


def can_differ(game, solution, condition):
    """Whether a coverage that meets the condition is as good, at that x and with that response."""
    definition = Definition(document_of(game), solution.punishment.rational)
    ((_, conditions, utility),) = (p for p in definition.plays() if p[0] == response_of(solution))
    own = {name: real(p.rational) for name, p in solution.probabilities.items()}
    search = z3.Solver()
    search.add(*conditions, utility >= real(solution.defender_utility.rational))
    search.add(condition(definition.p, own))
    return search.check() == z3.sat


def check_optima(game):
    """Returns what the line on audits says."""
    found, document = optima(game), document_of(game)
    text, value = " ".join(found.to_text(full=True).split()), found.defender_utility
    is_single = len(found) == 1 and found[0].start == found[0].end
    assert ("It also showed" in text) == (is_single and "unique" in found[0].solution.established)
    assert ("just one punishment, and one response" in text) == is_single
    assert (f"Optima {len(found)}" in text) == (len(found) > 1)
    assert ("a whole interval" in text) == any(each.start < each.end for each in found)
    assert found[0].solution == solve(game)
    bests = {(() if name is None else (name,),): best for name, best in found.options.items()}
    assert text.count("never a best response") == list(bests.values()).count(None)
    ends = [end for each in found for end in (each.start, each.end)]
    for x in samples(game, ends + [best.punishment for best in bests.values() if best]):
        values = values_at(document, x)
        listed = {response_of(each) for each in found if each.start <= x <= each.end}
        assert {response for response in values if values[response] >= value} == listed
        for response, best in bests.items():
            if response in values:
                assert values[response] <= best.defender_utility
            if best and best.punishment == x:
                assert values[response] == best.defender_utility
    return check_audits(game, found, text)


def check_audits(game, found, text):
    solutions = [end for each in found for end in (each.solution, each.last_solution)]
    if any(each.punishment.rational is None for each in solutions):
        return "irrational"
    if said := re.search(r"optimal too: (\w+) may be audited (more|less) often", text):
        name, sign = said[1], 1 if said[2] == "more" else -1

        def condition(p, own):
            return sign * (p[name] - own[name]) > 0

        assert any(can_differ(game, each, condition) for each in solutions)
        return said[2]
    if "no other probabilities are optimal" in text:
        for each in solutions:
            assert not can_differ(game, each, lambda p, own: z3.Or(*(p[t] != own[t] for t in p)))
        return "unique"
    assert "is not decided" in text
    return "undecided"


def at_cost(game, a):
    return game.replace(cost=[a, *game.cost[1:]])


def check_sweep(game):
    """Returns the sweep."""
    found, document = sweep(game), document_of(at_cost(game, 0))
    regimes, text = found.regimes, found.to_text(full=True)
    values = cache(lambda x: values_at(document, x))
    xs = samples(game, [r.punishment for r in regimes if r.punishment is not None])
    for index, regime in enumerate(regimes, 1):
        end = regime.start + 100 if regime.end is None else regime.end
        sliver = (end - regime.start) / 10**6
        for low in (regime.start, end - sliver):
            a = Fraction(str(rational_between(low, low + sliver)))
            solution = solve(at_cost(game, a))
            assert solution.responses in (each.responses for each in (regime, *regime.also_optimal))
            assert regime.punishment_at_end <= solution.punishment <= regime.punishment_at_start
            assert all(max(values(x).values()) - a * x <= solution.defender_utility for x in xs)
        if regime.punishment is None:
            check_formulas(regime, printed_formulas(text, index))
        elif (x := regime.punishment.rational) is not None:
            expected = sympy.Rational(values(x)[response_of(regime)]) - A * sympy.Rational(x)
            assert regime.formulas.defender_utility == expected
    drops = [b.start for a, b in pairwise(regimes) if a.punishment_at_end > b.punishment_at_start]
    assert list(found.jumps) == drops and text.count("x drops from") == len(drops)
    assert ("x is continuous in a" in text) == (not drops)
    assert ("does not pay at any cost" in text) == (len(regimes) == 1)
    assert [regime.punishment == 0 for regime in regimes] == [False] * (len(regimes) - 1) + [True]
    for a, ties in zip(found.jumps, found.ties, strict=True):
        if a.rational is not None:
            own = samples(game, [end for tie in ties for end in (tie.start, tie.end)])
            best = found.regime_at(a).utility_at_start
            for x in own:
                optimal = {r for r, value in values(x).items() if value - a * x >= best}
                listed = {response_of(tie) for tie in ties if tie.start <= x <= tie.end}
                assert listed <= optimal and bool(listed) == bool(optimal)
    return found


def printed_formulas(text, index):
    lines = re.search(rf"regime {index}:\n((?: {{14}}\S.*\n)+)", text)
    rules = (*sympy_parser.standard_transformations, sympy_parser.implicit_multiplication)
    sides = (line.strip().split(" = ") for line in (lines[1].splitlines() if lines else ()))
    return {
        left: sympy_parser.parse_expr(right.replace("^", "**"), transformations=rules)
        for left, right in sides
    }


def check_formulas(regime, printed):
    """At a rational x inside the regime, they give a play that is as good as any at that x."""
    formulas = regime.formulas
    x = Fraction(str(rational_between(regime.punishment_at_end, regime.punishment_at_start)))
    at = {X: sympy.Rational(x), A: formulas.cost.subs(X, sympy.Rational(x))}
    game = at_cost(regime.example.game, Fraction(str(at[A])))
    solution = solve(game)
    assert (solution.punishment, solution.defender_utility.to_sympy()) == (
        x,
        formulas.defender_utility.subs(at),
    )
    chances = {name: p.subs(at) for name, p in formulas.probabilities.items()}
    assert tuple(name for name in chances if chances[name]) == regime.audited
    assert can_differ(
        game, solution, lambda p, _: z3.And(*(p[t] == real(str(chances[t])) for t in p))
    )
    assert formulas.punishment is None or sympy.simplify(formulas.punishment.subs(at)) == at[X]
    expected = {"a": at[A], "x": at[X], "utility": formulas.defender_utility.subs(at)}
    expected |= {f"p({name})": p for name, p in chances.items()}
    for left, right in printed.items():
        assert sympy.simplify(right.subs(at)) == expected[left]


@pytest.mark.parametrize("seed", QUICK)
def test_each_sentence_of_optima(seed):
    check_optima(degenerate(seed))


@pytest.mark.parametrize("seed", QUICK)
def test_each_sentence_of_a_sweep(seed):
    check_sweep(degenerate(seed))


@pytest.mark.slow
def test_optima_of_many_more_games():
    assert {check_optima(degenerate(seed)) for seed in MANY} >= {"more", "less", "unique"}


@pytest.mark.slow
def test_sweeps_of_many_more_games():
    sweeps = [check_sweep(degenerate(seed)) for seed in MANY]
    assert sum(regime.punishment is None for each in sweeps for regime in each.regimes) > 10
    assert any(tie.start < tie.end for each in sweeps for ties in each.ties for tie in ties)
