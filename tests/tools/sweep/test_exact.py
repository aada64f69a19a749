"""What an exact sweep of a parameter says, in each form, against solves of the game itself."""

import csv
import json
import pickle
import pickletools
import random
import re
from fractions import Fraction
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest
import sympy
from sympy.parsing import sympy_parser

from exactaudit import Game, InputError, load, optima, solve, sweep
from tests.general.oracle import random_game
from tests.known import game_from
from tests.tex import TWO_COLUMNS, compiled, needs, paper, text_of
from tests.tools.small_games import TAX, coarse_game

X, R, T = sympy.symbols("x r t")
DIGITS = 60


@cache
def tax_sweep():
    return sweep(TAX, over="r", between=(0, 1))


def test_the_tax_game_has_the_theorem_that_was_derived_by_hand():
    found = tax_sweep()
    assert [regime.start for regime in found.regimes] == [0, Fraction(1, 3), Fraction(74, 123)]
    x = sympy.sqrt((1 - R) / (2 * (sympy.Rational(2, 3) - R))) - 1
    formulas, half = found.regime_at("1/2").formulas, sympy.Rational(1, 2)
    assert formulas.symbols == (X, R) and "cost" not in formulas
    assert sympy.simplify((formulas.punishment + 1) ** 2 - (x + 1) ** 2) == 0
    assert sympy.simplify(formulas.equation.subs(X, x).subs(R, half)) == 0
    text = " ".join(found.to_text().split())
    assert "is 0 up to r = 1/3, rises to 3/4 at r = 74/123, and stays there" in text
    assert "x = sqrt(3(1 - r)/(2(2 - 3r))) - 1" in text


def test_the_json_keeps_to_the_contract():
    document = json.loads(tax_sweep().to_json())
    assert [each["tied"] for each in document["regimes"]] == [True, False, False]
    assert document["regimes"][1]["to"]["minimal_polynomial"] == ["-74", "123"]
    trends = [
        (each["from"]["rational"], each["direction"]) for each in document["trends"]["punishment"]
    ]
    assert trends == [("0", "constant"), ("1/3", "rises"), ("74/123", "constant")]
    assert Game(**document["game"]) == TAX


def test_a_number_of_the_game_sweeps_as_a_parameter_does():
    found = sweep(TAX, over="revenue", between=(1, 0))
    assert found.game == TAX.replace(parameters=None)
    assert found.to_csv() == tax_sweep().to_csv()
    rows = list(csv.DictReader(found.to_csv().splitlines()))
    assert sympy.expand(rows[1]["equation"]) == found.regimes[1].formulas.equation
    assert sympy.sympify(rows[0]["utility_formula"]) == sympy.Rational(-27, 20)


def test_the_two_sweeps_of_the_cost_say_the_same():
    game = load("several-peaks")
    whole, part = sweep(game), sweep(game, between=(0, 2))
    assert [r.formulas.cost for r in whole.regimes] == [r.formulas.cost for r in part.regimes]
    assert whole.jumps == part.jumps
    for key, trends in whole.trends.items():
        assert [(t.start, *t[2:]) for t in trends] == [(t.start, *t[2:]) for t in part.trends[key]]
    for own, other in zip(whole.regimes, part.regimes, strict=True):
        assert sympy.cancel(own.formulas.equation / other.formulas.equation).is_Rational


def test_a_pickle_gives_every_form_and_names_nothing_private():
    found = sweep(TAX, over="Trader.weight", between=(-1, 1))
    saved = pickle.dumps(found)
    texts = {str(text).split()[0] for _, text, _ in pickletools.genops(saved) if text}
    assert {text for text in texts if text.startswith("exactaudit.")} == {"exactaudit.pickles"}
    copy = pickle.loads(saved)
    assert copy == found and copy.regimes[-1].path(40) == found.regimes[-1].path(40)
    assert (copy.to_json(), copy.to_latex()) == (found.to_json(), found.to_latex())


def test_a_saved_sweep_of_a_parameter_opens_whole():
    old = pickle.loads((Path(__file__).parents[2] / "saved/pickles-4/sweeps.pickle").read_bytes())
    assert old["r"].to_csv() == tax_sweep().to_csv() and old["r"].trends == tax_sweep().trends
    assert old["cost"].to_csv() == sweep(TAX).to_csv()


def test_an_illegal_stretch_has_its_ends_and_its_reason():
    game = game_from("1 0 0 1", cost=1).replace(budget="t^2 - 2", parameters={"t": 2})
    found = sweep(game, over="t", between=(-2, 2))
    (gap,) = found.illegal
    assert (gap.start**2, gap.end**2, gap.reason) == (2, 2, "the budget is negative")
    assert json.loads(found.to_json())["illegal"][0]["to"]["minimal_polynomial"] == ["-2", "0", "1"]
    with pytest.raises(InputError, match="budget is negative"):
        found.regime_at(0)
    assert found.regime_at(gap.end).start == gap.end
    check_sweep(game, found)


def test_a_game_that_is_legal_at_one_value_only():
    game = game_from("1 0 0 1", cost=1).replace(budget="-t^2", parameters={"t": 0})
    found = sweep(game, over="t", between=(-1, 1))
    assert [(r.start, r.end) for r in found.regimes] == [(0, 0)]
    assert "punishment is 0 at t = 0." in found.to_text() and "t = 0" in found.to_latex()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"over": "r"}, "between"),
        ({"over": "r", "between": 1}, "pair"),
        ({"over": "r", "between": (1, 1)}, "differ"),
        ({"over": "r", "between": (0, "q")}, "between"),
        ({"over": "r", "between": (0, 1), "values": [0]}, "just one"),
        ({"over": "r", "between": (0, 1), "refine": True}, "refine"),
        ({"over": "rr", "between": (0, 1)}, "unknown key 'rr'"),
        ({"over": "resources", "between": (1, 2)}, "count"),
        ({"over": "audit_cost", "between": (-2, -1)}, "illegal.*negative"),
        ({"over": ["r", "revenue"], "values": [[0], [0]]}, "depends on 'r'"),
    ],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        sweep(TAX, **arguments)


def test_a_macro_holds_a_formula_or_does_not_exist():
    macros = tax_sweep().to_macros("sw")
    assert r"{punishment[2]}{\ensuremath{\sqrt{\frac{3 (1 - r)}{2 (2 - 3 r)}} - 1}}" in macros
    cost = sweep(load("several-peaks")).to_macros("sw")
    assert "{parameter[2]}" in cost and "{punishment[2]}" not in cost and "{to[4]}" not in cost
    assert "{none}" not in macros + cost


def test_the_figure_draws_solves_and_marks_the_tie():
    pytest.importorskip("matplotlib")
    punishments, utilities = tax_sweep().plot().axes
    r, x = punishments.lines[1].get_xydata()[17]
    assert x == pytest.approx(float(solve(TAX.replace(parameters={"r": float(r)})).punishment))
    (tie,) = (patch for patch in utilities.patches if patch.get_label() == "tie")
    assert tie.get_path().get_extents(tie.get_patch_transform()).width == pytest.approx(1 / 3)


def parsed(text):
    """A formula as the screen prints it. Cut-off digits are taken as they stand."""
    rules = (*sympy_parser.standard_transformations, sympy_parser.implicit_multiplication)
    text = text.replace("...", "").replace("^", "**")
    return sympy_parser.parse_expr(text, transformations=(*rules, sympy_parser.rationalize))


def approximately(expression, **at):
    values = {sympy.Symbol(name): sympy.N(sympy.Rational(value), 200) for name, value in at.items()}
    return Fraction(str(sympy.N(expression.xreplace(values), 2 * DIGITS)))


def rounded(number):
    return Fraction(number.decimal(2 * DIGITS))


def is_close(first, second, places=DIGITS // 2):
    return abs(first - second) < Fraction(1, 10**places)


def values_inside(start, end):
    """Close to each end, and two between."""
    shares = (Fraction(1, 10**24), Fraction(2, 7), Fraction(3, 5), 1 - Fraction(1, 10**24))
    return [(start + (end - start) * share).limit_denominator(10**32) for share in shares]


def check_sentence(sentence, low, high, value_at):
    """Each clause is read as a reader would, from where the clause before it has left him."""
    t, value = low, None

    def number(words):
        return approximately(parsed(words))

    for clause in sentence.rstrip(".").replace(", and ", ", ").split(", "):
        if jump := re.fullmatch(r"jumps (up|down) to (.*?)( at that very value| just .*)?", clause):
            before, value = value, number(jump[2])
            assert value > before if jump[1] == "up" else value < before
            assert jump[3] != " at that very value" or is_close(rounded(value_at(t)), value)
        elif lone := re.fullmatch(r"is (.*) at t = (.*)", clause):
            value, t = map(number, lone.groups())
            t = t.limit_denominator(10**20)
            assert is_close(rounded(value_at(t)), value)
        elif flat := re.fullmatch(
            r"(?:is (.*?)|stays there)(?: from t = (.*?))?(?: up to t = (.*)| throughout)?", clause
        ):
            value = number(flat[1]) if flat[1] else value
            start, t = number(flat[2]) if flat[2] else t, number(flat[3]) if flat[3] else high
            assert all(is_close(rounded(value_at(s)), value) for s in values_inside(start, t))
        else:
            pattern = r"(rises|falls)(?: from (.*?) at t = (.*?))? (?:to|towards) (.*) at t = (.*)"
            direction, first, start, last, end = re.fullmatch(pattern, clause).groups()
            first, start = (number(first), number(start)) if first else (value, t)
            value, t = number(last), number(end)
            seen = list(map(value_at, values_inside(start, t)))
            assert all(a < b if direction == "rises" else a > b for a, b in pairwise(seen))
            assert is_close(rounded(seen[0]), first, 5) and is_close(rounded(seen[-1]), value, 5)
        t = t.limit_denominator(10**20) if is_close(t, t.limit_denominator(10**20), 50) else t


def check_regime(game, regime, printed, stored):
    start, end = rounded(regime.start), rounded(regime.end)
    held = [
        end
        for end, holds in zip(
            (regime.start, regime.end), (regime.holds_start, regime.holds_end), strict=True
        )
        if holds
    ]
    for t in [] if start == end else values_inside(start, end)[1:3]:
        best = optima(game.replace(parameters={"t": t}), options=False)
        x, utility = rounded(best[0].start), rounded(best.defender_utility)
        others = {str(dict(each.responses)) for each in best} - {str(dict(regime.responses))}
        listed = {
            str(dict(tie.responses)) for tie in regime.also_optimal if tie.start < t < tie.end
        }
        assert any(each.responses == regime.responses for each in best)
        assert listed - {str(dict(regime.responses))} <= others
        assert regime.tied or not others or is_a_coincidence(game, t)
        formulas = regime.formulas
        expected = {"x": x, "t": t, "utility": utility, "0": 0}
        chances = {name: approximately(p, x=x, t=t) for name, p in formulas.probabilities.items()}
        expected |= {f"p({name})": p for name, p in chances.items()}
        sides = [*printed, ("0", formulas.equation), ("utility", formulas.defender_utility)]
        sides += [("x", formulas.punishment), ("x", stored["punishment"])]
        sides += [("0", stored["equation"]), ("utility", stored["defender_utility"])]
        sides += [(f"p({name})", p) for name, p in stored["probabilities"].items()]
        for left, right in sides:
            if right is not None:
                assert is_close(approximately(sympy.sympify(right), x=x, t=t), expected[left])
    for t in held:
        solution = solve(game.replace(parameters={"t": t.rational}))
        ends = (regime.punishment_at_start, regime.utility_at_start)
        ends = ends if t == regime.start else (regime.punishment_at_end, regime.utility_at_end)
        assert (solution.punishment, solution.defender_utility) == ends


def is_a_coincidence(game, t):
    """A tie at a single value is not listed."""
    nearby = optima(game.replace(parameters={"t": t + Fraction(1, 10**30)}), options=False)
    return len({str(dict(each.responses)) for each in nearby}) == 1


def check_sweep(game, found):
    text, document = found.to_text(digits=DIGITS, full=True), json.loads(found.to_json())
    ends = [end for each in (*found.regimes, *found.illegal) for end in (each.start, each.end)]
    solved = cache(lambda t: solve(game.replace(parameters={"t": t})))
    for subject, key in (
        ("optimal punishment", "punishment"),
        ("defender's utility", "defender_utility"),
    ):
        sentence = re.search(f"The {subject} (.*)", text)[1]
        low, high = min(ends).rational, max(ends).rational
        check_sentence(sentence, low, high, lambda t, key=key: getattr(solved(t), key))
    for index, regime in enumerate(found.regimes):
        lines = re.search(rf"regime {index + 1}:\n((?: {{12}}\S.*\n)+)", text)[1].splitlines()
        lines = [line.strip().replace("x is a root of", "0 =") for line in lines]
        printed = [
            (line.split(" = ")[0], parsed(line.split(" = ")[1])) for line in lines if "=" in line
        ]
        check_regime(game, regime, printed, document["regimes"][index]["formulas"])
        assert found.regime_at((regime.start + regime.end) / 2) is regime
    for gap in found.illegal:
        with pytest.raises(InputError):
            solved((rounded(gap.start) + rounded(gap.end)) / 2)
    assert found.to_latex() and found.to_macros("sw") and found.to_markdown()


def degenerate_family(seed):
    """A small game full of ties, in which one or two numbers move with t."""
    draw = random.Random(seed)
    game = Game(**random_game(seed)) if seed % 2 else coarse_game(seed, offices=seed % 4 == 0)
    document = json.loads(game.replace(cost=game.cost[0]).to_json())
    places = [(document, key) for key in ("cost", "budget", "revenue") if key in document]
    places += [(target, key) for target in document["targets"] for key in target if key != "name"]
    places += [(attacker, "weight") for attacker in document.get("attackers", ())]
    places = [(part, key) for part, key in places if isinstance(part.get(key), str)]
    for part, key in draw.sample(places, draw.choice((1, 1, 2))):
        part[key] += draw.choice((" + t", " - t", " + t", " - t^2", "*(1 + t) + 7*t/5"))
    return Game(**document, parameters={"t": 0})


def check_family(seed):
    game = degenerate_family(seed)
    found = sweep(game, over="t", between=(-1, 2))
    check_sweep(game, found)
    return found


@pytest.mark.parametrize("seed", range(2))
def test_each_sentence_and_formula(seed):
    check_family(seed)


@pytest.mark.slow
def test_each_sentence_and_formula_of_many_more_games():
    text = "".join(check_family(seed).to_text() for seed in range(2, 70))
    assert all(words in text for words in ("(tie)", "illegal", "jumps", "sqrt", "rises", "falls"))


@pytest.mark.slow
@needs("pdflatex", "pdftotext")
def test_the_proposition_and_the_macros_are_typeset(here):
    game = load("hospital").replace(revenue="\u03b2_1", parameters={"\u03b2_1": 0})
    greek = sweep(game, over="\u03b2_1", between=(-1, 1))
    parts = [
        tax_sweep().to_macros("sw"),
        tax_sweep().to_latex(label_prefix="tax"),
        greek.to_latex(),
    ]
    parts.append(r"\ref{tax:proposition}: \sw{trend/punishment} \sw{punishment[2]} \sw{p(Cash)[2]}")
    compiled(paper(TWO_COLUMNS, *parts), here)
    assert "Proposition 2" in text_of(here)


def test_a_proposition_names_each_choice_of_an_attacker_once():
    found = sweep(load("several-peaks"))
    assert [regime.attacked for regime in found.regimes] == ["t2", "t2", "t2", "t1"]
    text = " ".join(str(found.proposition()).split())
    assert re.findall(r"attacks (\w+) in cases? (\d(?: to \d)?)", text) == [
        ("t2", "1 to 3"),
        ("t1", "4"),
    ]
