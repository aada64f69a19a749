"""A referee for the example of a general game or an office. Z3 knows the game from its file.

As in referee.py, a sentence that no rule understands is a failure.
"""

import re
from fractions import Fraction
from functools import cache

import z3
from sympy import QQ

from exactaudit.output.blocks import Display, Heading, Table
from exactaudit.output.plain import plain, plain_text

from ...general.oracle import PAYOFFS, Definition, real, values_at
from . import facts
from .printed import approximately, evaluated, interval, says, sentences, states
from .reference import CLOSE, X, at, rational
from .rivals import check_rivals

RULES = {}
ROWS = r"((?:C_\d+(?:, | and | to )?)+|no C_i)"
UNCHECKED_HERE = (
    # Definitions, which the rules use in just this sense.
    r"(Each|The) attacker breaks ties in her favor|The defender gets the sum of her payoffs .*",
    r"An attack that is audited also costs the attacker the punishment x|An audit adds .*",
    r"Let p_j be the probability of auditing t_j|Her best is then|Then|In irreducible factors",
    r"For each x this is a linear program|An arc is a range of x .*|A constraint is tight if .*",
    r"Along it the objective is (f/g in lowest terms|a quotient .*)",
    r"The objective is stationary at the roots of h = g f' - f g'(, which does not depend on x)?",
    # The check of the printed program covers these.
    r"Any further limits of the auditors are left out.*|Outside its arcs the program is infeasible",
    # These come from the same code as for the paper's games and in test_office_sentences.py.
    r"The defender (audits|has) .*|Auditors? .*|The (budget is|resources are) used up.*|Nobody .*",
    r"Further limits .*|As in Lemma 1 .*|Exactly, .*|The minimal polynomial of .*",
    r"In irreducible factors, h\(x\) is a constant times .*|.*, which has degree .*|Its? i.*",
)


def rule(pattern):
    return lambda check: RULES.setdefault(pattern, check)


def fraction(value):
    return Fraction(int(value.numerator), int(value.denominator))


def indices(words):
    numbers = list(map(int, re.findall(r"\d+", words)))
    return list(range(numbers[0], numbers[1] + 1)) if " to " in words else numbers


class ResponseReferee:
    def __init__(self, document, solution):
        self.document, self.solution, self.definition = document, solution, Definition(document)
        self.names, self.response = self.definition.names, tuple(solution.responses.values())
        self.attackers = {each["name"]: each for each in self.definition.attackers}
        self.x = approximately(solution.punishment)
        self.values = cache(lambda x: values_at(document, x))
        self.rows, self.coverage, self.functions, self.check_arc = [], {}, {}, None

    def rivals_at(self, x):
        return list(self.values(x).values())

    def value_at(self, x):
        """Under the response, or None where it is not possible."""
        value = self.values(fraction(x)).get(self.response)
        return None if value is None else rational(value)

    def read(self, example):
        for block in example._blocks:
            if isinstance(block, Table):
                rows = [[plain_text(cell) for cell in row] for row in block.rows]
                header = list(map(plain_text, block.header))
                if block.label == "options":
                    check_rivals(self, sentences(block.caption), header, rows)
                else:
                    getattr(self, f"_{block.label}")(header, rows)
            elif isinstance(block, Display):
                formulas = [plain(each) for line in block.lines for each in line.formulas]
                (self._program if block.lines[0].label else self._equations)(formulas)
            elif not isinstance(block, Heading):
                for each in sentences(block):
                    self._sentence(each)

    def _sentence(self, text):
        for pattern, check in (RULES | facts.RULES).items():
            if match := re.fullmatch(pattern, text):
                assert check(self, *match.groups()), text
                return
        assert any(re.fullmatch(pattern, text) for pattern in UNCHECKED_HERE), f"no rule: {text}"

    def rate(self, letter, target):
        key = {"m": "fine_rate", "r": "revenue", "e": "audit_cost"}[letter]
        stated, usual = self.document.get(key, int(letter == "m")), int(letter == "m")
        return rational(Fraction(stated.get(target, usual) if isinstance(stated, dict) else stated))

    def _payoffs(self, header, rows):
        usual = {each["name"]: each for each in self.document["targets"]}
        expected = {
            (name, own["name"]): usual[own["name"]] | own
            for name, attacker in self.attackers.items()
            for own in attacker.get("targets", usual.values())
        }
        printed = [dict(zip(header, row, strict=True)) for row in rows]
        cells = {
            (name, row["target"]): row
            for row in printed
            for name in ([row["attacker"]] if "attacker" in row else self.attackers)
        }
        assert cells.keys() == expected.keys()
        for (name, target), row in cells.items():
            for title, key in zip(("U^a_D", "U^u_D", "U^a_A", "U^u_A"), PAYOFFS, strict=True):
                assert Fraction(row[title]) == Fraction(expected[name, target][key])
            assert all(says(row[k], self.rate(k, target)) for k in "mre" if k in row)
            assert Fraction(row.get("effort", 1)) == Fraction(usual[target].get("effort", 1))

    def _optimum(self, header, rows):
        assert [row[0] for row in rows] == self.names
        assert all(says(p, self.solution.probabilities[name]) for name, p, *_ in rows)

    def symbols(self, x, p):
        return {"x": x} | {f"p_{j}": p.get(j, QQ(0)) for j in range(1, len(self.names) + 1)}

    def slack(self, row, x, p):
        more, less = row.split(" >= ") if " >= " in row else reversed(row.split(" <= "))
        return evaluated(f"({more}) - ({less})", self.symbols(x, p))

    def _program(self, formulas):
        """At several x, the printed program has the value that the game gives the response."""
        self.objective, *rows, _, range_of_x = formulas
        self.rows = [row.partition(": ")[2] for row in rows]
        high = interval(range_of_x.split()[-1])[0]
        fixed = self.solution.restriction.get("punishment")
        assert high == rational(self.solution.game.max_punishment if fixed is None else fixed)
        self.samples = [high] if " = " in range_of_x else [high * k / 7 for k in (0, 2, 5, 7)]
        for x in self.samples:
            assert self._printed_value(x) == self.value_at(x)

    def _printed_value(self, x):
        p = z3.RealVector("p", len(self.names))

        def linear(function):
            constant = function({})
            slopes = (function({j: QQ(1)}) - constant for j in range(1, len(p) + 1))
            terms = (real(fraction(slope)) * q for slope, q in zip(slopes, p, strict=True))
            return real(fraction(constant)) + sum(terms)

        optimiser = z3.Optimize()
        optimiser.add([z3.And(q >= 0, q <= 1) for q in p])
        optimiser.add([linear(lambda q, row=row: self.slack(row, x, q)) >= 0 for row in self.rows])
        best = optimiser.maximize(linear(lambda q: evaluated(self.objective, self.symbols(x, q))))
        return rational(Fraction(best.value().as_string())) if optimiser.check() == z3.sat else None

    def _arcs(self, header, rows):
        for x in self.samples:
            holding = [row for row in rows if interval(row[0])[0] <= x <= interval(row[1])[1]]
            assert bool(holding) == (self.value_at(x) is not None)
            assert not holding or any(self.value_at(x) <= interval(row[3])[1] for row in holding)
        for start, end, best, utility in rows:
            assert interval(start)[0] <= interval(best)[0] <= interval(end)[1]
            if start != end:  # just inside the arc, the value is near the stated one
                x = (
                    interval(best)[1] + QQ(1, 10**9)
                    if best != end
                    else interval(best)[0] - QQ(1, 10**9)
                )
                assert abs(self.value_at(x) - interval(utility)[0]) < QQ(1, 1000)

    def _equations(self, formulas):
        stated = dict(formula.split(" = ", 1) for formula in formulas)
        if self.check_arc:
            self.check_arc({int(name[2:]): form for name, form in stated.items()})
            self.check_arc = None
            return
        numbers = {"x^o": self.solution.punishment, "x": self.solution.punishment}
        numbers["defender's utility"] = self.solution.defender_utility
        numbers["attacker's utility"] = next(iter(self.solution.attacker_utilities.values()))
        for name, form in stated.items():
            if name in numbers:
                assert states(form, numbers[name])
                continue
            self.functions[name] = function = X + evaluated(form, {"x": X}) - X
            if name == "f(x)/g(x)":
                assert at(function, self.inside) == self.value_at(self.inside)
            elif name == "h(x)" and (objective := self.functions.get("f(x)/g(x)")) is not None:
                assert (function / (objective.diff(X) * objective.denom**2)).diff(X) == 0

    def is_solution(self, x, p):
        """Whether the game allows this coverage at this x, and no other gives the response more."""
        definition = Definition(self.document, fraction(x))
        _, conditions, utility = next(e for e in definition.plays() if e[0] == self.response)
        solver = z3.Solver()
        solver.add(*conditions, utility == real(fraction(self.value_at(x))))
        solver.add(
            [definition.p[t] == real(fraction(p.get(j, 0))) for j, t in enumerate(self.names, 1)]
        )
        return solver.check() == z3.sat

    def binding(self, x, p, within=0):
        return [i for i, row in enumerate(self.rows, 1) if abs(self.slack(row, x, p)) <= within]


@rule(r"(?:Attacker (\S+) has weight (\S+) and|The attacker) attacks (at most )?(\w+) targets?")
def _attacker(referee, name, weight, may_abstain, count):
    game, his = referee.document, referee.attackers[name or "attacker"]
    return (
        Fraction(weight or 1) == Fraction(his.get("weight", 1))
        and bool(may_abstain) == bool(his.get("dummy_target", game.get("dummy_target")))
        and int(count.replace("one", "1")) == his.get("attacks", game.get("attacks", 1))
    )


@rule("The attacker may abstain, which gives him 0")
def _may_abstain(referee):
    return referee.document["dummy_target"]


@rule(r"(An attack) that is audited costs the attacker a fine of (\S+) times x(, with m .*)?")
@rule(r"(The defender)'s share of each fine that is paid is ([^ ,]+)(, with r as in the table)?")
@rule(r"(Each audit) costs her ([^ ,]+)(, with e as in the table)?")
def _rate(referee, subject, value, differs):
    letter = {"An attack": "m", "The defender": "r", "Each audit": "e"}[subject]
    rates = {referee.rate(letter, target) for target in referee.names}
    return len(rates) > 1 and value == letter if differs else rates == {interval(value)[0]}


@rule(r"(?:Suppose that|Then|At the optimum) (.+)")
@rule(r"(?:With .* fixed beforehand, )?([Tt]he attacker .*|k.*|plain.*), and(?: at best)?")
def _choices(referee, clauses):
    found = re.findall(r"(?:attacks ((?:t\d+(?:, | and )?)+)|abstains)", clauses)
    return tuple(tuple(re.findall(r"t\d+", each)) for each in found) == referee.response


@rule(rf"By {ROWS}, (?:(.*) has no better choice|the audits ask no more than the (\w+) can give)")
def _meaning(referee, rows, who, limit):
    is_known = who in (*referee.attackers, "the attacker") or limit in (
        *referee.document,
        "resources",
    )
    return is_known and all((" >= " in referee.rows[i - 1]) == bool(who) for i in indices(rows))


@rule(
    rf"(?:Between x = (\S+) and|At) x = (\S+) it has (?:an arc of solutions|a solution) in which "
    rf"{ROWS} binds?(?:, the other p_j are 0)?(, and|, and nothing is audited)?"
)
def _arc(referee, start, end, rows, ending):
    referee.ends, referee.functions, referee.always = (start or end, end), {}, indices(rows)
    referee.inside = x = (31 * interval(start or end)[1] + 70 * interval(end)[0]) / 101
    referee.coverage = None

    def check(coverage):
        referee.coverage = coverage
        if start is None and "..." in end:
            p = {j: interval(form.split(" = ")[-1])[0] for j, form in coverage.items()}
            assert referee.binding(x, p, QQ(1, 10**4)) == indices(rows)
        else:
            p = {j: evaluated(form.split(" = ")[0], {"x": x}) for j, form in coverage.items()}
            assert referee.is_solution(x, p) and referee.binding(x, p) == indices(rows)

    if ending == ", and":
        referee.check_arc = check
    elif ending:
        check({})
    return True


@rule(r"Each p_j is a quotient of polynomials of degree at most (\d+)")
def _degree(referee, degree):
    return 0 < int(degree) <= len(referee.names)  # by Cramer's rule


@rule("The objective is constant, so h = g f' - f g' = 0")
def _constant(referee):
    nearby = (referee.inside + interval(referee.ends[1])[0]) / 2
    return referee.value_at(referee.inside) == referee.value_at(nearby)


@rule(r"The best of the program is at x = ([^,]+)(?:, (.*))?")
def _best(referee, x, places):
    start, end = referee.ends
    value, places = approximately(referee.solution.defender_utility), places or ""
    others = (referee.value_at(sample) for sample in referee.samples)
    assert says(x, referee.x) and all(each is None or each <= value + CLOSE for each in others)
    if start == end:
        return x == start and ("only x" in places) == (len(referee.samples) == 1)
    if (h := referee.functions.get("h(x)")) is not None:
        assert ("a root of h" in places) == (abs(at(h, referee.x)) < QQ(1, 10**20))
    return ("left end" in places, "right end" in places) == (x == start, x == end)


@rule(rf"There {ROWS} binds? too")
def _further(referee, rows):
    if referee.coverage is None:
        return not set(indices(rows)) & set(referee.always)
    p = {j: evaluated(form, {"x": referee.x}) for j, form in referee.coverage.items()}
    return referee.binding(referee.x, p, QQ(1, 10**20)) == sorted(referee.always + indices(rows))


@rule("The audit probabilities that are stated below are others, and just as good")
def _other_coverage(referee):
    return "unique_strategy" not in referee.solution.established


@rule("Of the attackers, (.*)")
def _gains(referee, words):
    stated = dict(each.split(" gets ") for each in re.split(", | and ", words))
    return all(
        says(stated[name], gain) for name, gain in referee.solution.attacker_utilities.items()
    )


@rule(r"Of the resources, (\S+) is left idle")
def _idle(referee, idle):
    used = sum(map(approximately, referee.solution.probabilities.values()))
    return says(idle, referee.document.get("resources", 1) - used)
