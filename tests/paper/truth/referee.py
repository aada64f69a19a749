"""A referee who reads a document and confirms all that it asserts.

A sentence, a formula or a table that no rule here understands is a failure, so nothing can be
added to a document without its check. The paper's method writes the documents; what they say is
held against reference.py and against the certified solver, with which that shares no search.
"""

import json
import re
from functools import cached_property

from gmpy2 import mpq
from sympy import QQ

from exactaudit import solve
from exactaudit.errors import NeverAttackedError
from exactaudit.model.options import option_of
from exactaudit.model.restriction import Restriction
from exactaudit.output.blocks import Display, Heading, Table
from exactaudit.output.plain import plain, plain_text
from exactaudit.tools.game import model_of
from exactaudit.tools.solve.solution import best_solution

from . import facts
from .printed import approximately, evaluated, sentences, states
from .reference import Reference, Subproblem, X, at, polynomial

N = r"(-?[0-9][0-9./]*?(?: \* 10\^-?[0-9]+)?)"
Q = r"[QR](?:\^(cap|0))?_n,([0-9]+)"
KINDS = {None: "resources", "cap": "cap", "0": "zero"}
PAPER = r"Blocki et al\. \(2013\)"
SENTENCES, TABLES = {}, {}

# These define a word or a symbol. The rules below use each in just this sense.
DEFINITIONS = (
    r"The attacker breaks ties in her favor",
    r"An audit adds Delta_D = U\^a_D - U\^u_D to her payoff, and takes Delta = U\^u_A - U\^a_A "
    r"and the punishment x from his",
    r"Number the others \(1\), \(2\) and so on by ascending "
    r"delta_j,n = U\^u_A\(t_j\) - U\^u_A\(t_n\)",
    r"The constraint C_\(j\) keeps the attacker from preferring \(j\)",
    r"At x = 0 this is a linear program",
    rf"Her best with this target is the problem P_n of {PAPER}",
    rf"We split P_n, her best with this target, as {PAPER} do",
    rf"For x > 0 we split P_n as in Lemmas 1 and 2 of {PAPER}",
    r"In Q_n,i the constraints from C_\(i\) on are tight, no target before \(i\) is audited, "
    r"and the resources are used up",
    r"In Q\^cap_n,i resources may be left idle, as some target is audited for certain",
    r"In Q\^0_n,i resources may be left idle, as the attacker is held to 0",
    r"The candidates with x > 0 are the isolated stationary points, the crossings of the closed "
    r"boundaries, and the largest x",
    r"The utility is f/g \+ U\^u_D\(t_n\)",
    r"Along it the objective is f/g in lowest terms",
    r"Along it the objective is a quotient f/g of coprime integer polynomials",
    r"The objective is stationary at the roots of h = g f' - f g'",
    r"In irreducible factors",
    r"Each option that can be a best response has a problem of its own",
    r"A constraint is tight if its target gives the attacker as much as his choice does",
    r"He abstains if no target offers more than 0",
    r"That takes p_j >= U\^u_A\(t_j\) / \(x \+ Delta_j\) wherever U\^u_A\(t_j\) > 0, so the "
    r"punishment must satisfy",
    r"The defender pays only the cost, which is least at an end or where it is stationary",
)


def sentence(pattern):
    return lambda check: SENTENCES.setdefault(pattern, check)


def table(caption):
    return lambda check: TABLES.setdefault(caption, check)


def count(word):
    return 1 if word == "one" else int(word)


class Referee:
    def __init__(self, game):
        self.game, self.reference = game, Reference(game)
        self.document = json.loads(game.to_json())
        self.used = set()  # the rules that were needed
        self.target = self.sub = None  # what the present section is about
        self.functions = {}  # as printed so far
        self.waiting = []  # checks that need a definition which is still to come
        self.feasible, self.without_candidate = {}, []  # of the present P_n
        self.candidates, self.candidate = [], None  # of the present subproblem
        self.said_to_be_reached, self.reached = set(), set()  # targets whose best is a candidate
        self._best = {}

    @cached_property
    def solution(self):
        return solve(self.game)

    def rivals_at(self, x):
        """Her utility under each option that is a best response at this rational x."""
        found = {option: self.best(option, x) for option in self.game.names}
        found |= {None: self.best(None, x)} if self.game.dummy_target else {}
        return [each.defender_utility for each in found.values() if each]

    def best(self, attacked, punishment=None):
        """The certified best under which he takes this option; None is abstention."""
        key = attacked, punishment
        if key not in self._best:
            target = None if attacked is None else self.game.names.index(attacked)
            x = None if punishment is None else mpq(punishment)
            restriction = Restriction(x, option_of(model_of(self.game), target))
            try:
                self._best[key] = best_solution(self.game, restriction)
            except NeverAttackedError:
                self._best[key] = None
        return self._best[key]

    def read(self, document):
        for block in document._blocks:
            if isinstance(block, Table):
                rows = [[plain_text(cell) for cell in row] for row in block.rows]
                self._apply(TABLES, plain_text(block.caption), rows)
            elif isinstance(block, Display):
                self._display([[plain(f) for f in line.formulas] for line in block.lines], block)
            elif isinstance(block, Heading):
                self._finish_section()
                self._heading(plain_text(block.text))
            else:
                for each in sentences(block):
                    if not any(re.fullmatch(pattern, each) for pattern in DEFINITIONS):
                        self._apply(facts.RULES | SENTENCES, each)
        self._finish_section()
        return self

    def _apply(self, rules, text, *more):
        for pattern, check in rules.items():
            if match := re.fullmatch(pattern, text):
                self.used.add(check)
                assert check(self, *more, *match.groups()), (text, more)
                return
        raise AssertionError(f"no rule checks: {text}")

    def _finish_section(self):
        assert all(check() for check in self.waiting)
        self.waiting = []

    def _heading(self, text):
        if match := re.fullmatch("The problem P_n for (.*)", text):
            self.target, self.sub = match[1], None
        elif match := re.fullmatch(f"The subproblem {Q} for (.*)", text):
            assert match[3] == self.target
            self.sub = Subproblem(self.reference, self.target, int(match[2]), KINDS[match[1]])
            self.functions = {name: f for name, f in self.functions.items() if "H" in name}
        else:
            self.target = self.sub = None

    def _display(self, lines, block):
        formulas = [formula for line in lines for formula in line]
        if block.lines[0].label:
            self.waiting.append(lambda sub=self.sub: self._program(sub, *formulas))
        elif self.target is None and " <= " in formulas[0]:
            assert self._deterrence(formulas)
        else:
            for formula in formulas:
                name, *forms = formula.split(" = ")
                assert self._equation(name.removesuffix("(x)"), forms), formula

    def value(self, formula):
        """Adding and taking x brings a constant to the form that equality compares."""
        return X + evaluated(formula, {"x": X, **self.functions}) - X

    def _equation(self, name, forms):
        if name in ("x^o", "defender's utility", "attacker's utility", "utility") or name[0] == "r":
            return self.states(" = ".join(forms), self.quantity(name))
        self.functions[name] = self.value(forms[0])
        if name in ("S", "T") or name[0] == "H":  # these are checked where they are used
            return name[0] != "H" or polynomial(self.functions[name].numer).is_irreducible
        sub = self.sub
        if name == "h":
            factors = re.findall(r"\(([^()]*)\)", forms[0])
            irreducible = all(polynomial(self.value(f).numer).is_irreducible for f in factors)
            return irreducible and self.functions["h"] == sub.h
        if name == "f":
            return True
        if name == "g":
            return self.functions["f"] / self.functions["g"] == sub.objective
        expected = {f"F_{sub.i}": sub.F, "f(x)/g": sub.objective}[name]
        return all(self.value(form) == expected for form in forms)

    def quantity(self, name):
        if name[0] == "r":
            self.candidate = self.candidates[int(name[2:]) - 1]
            return self.candidate
        if name == "utility":
            return at(self.sub.utility, self.candidate)
        attribute = {"x^o": "punishment"}.get(name) or name.replace("'s ", "_")
        return getattr(self.solution, attribute)

    states = staticmethod(states)

    def _deterrence(self, conditions):
        points = [QQ(step, 7) for step in range(1, 40)]
        return all(
            all(evaluated(each, {"x": x}) for each in conditions)
            == self.reference.can_hold_to(0, x)
            for x in points
        )

    def _program(self, sub, objective, *constraints):
        """The printed program and the definition agree at many points, inside and outside."""
        reference, n = self.reference, self.target
        constant = 0 if sub else reference.B[n]
        wanted = 7 * reference.Delta_D[n] - reference.cost + constant
        if wanted - evaluated(objective, {"x": X, "p_n": 7}) != 0:
            return False
        has_others = any("p_(" in each for each in constraints)
        return all(
            self._meets(constraints, sub, x, p) == is_feasible
            for x, p, is_feasible in (self._points_of_Q(sub, has_others) if sub else self._points())
        )

    def _points_of_Q(self, sub, has_others):
        limit = self.reference.limit
        middles = [(a + b) / 2 for a, b in zip(sub.cuts, sub.cuts[1:], strict=False)]
        for x in [*middles, *([limit] if limit else []), limit + 1]:
            p = {name: at(function, x) for name, function in sub.p.items()}
            yield x, p, x <= limit and sub.holds_at(x)
            for name in p if has_others else [self.target]:
                yield x, p | {name: p[name] + QQ(1, 1000)}, False

    def _points(self):
        reference, n = self.reference, self.target
        used_up = reference.k == 1 and not self.game.dummy_target  # as the paper has it
        for x in (reference.limit / 3, reference.limit, reference.limit + 1):
            for favourite in reference.names:
                for share in (QQ(0), QQ(1, 2), QQ(1), QQ(3, 2)):
                    rest = (1 - share) / len(reference.names)
                    p = dict.fromkeys(reference.names, rest) | {favourite: rest + share}
                    gets = {name: reference.attacker_gets(name, x, p[name]) for name in p}
                    is_best = gets[n] == max([*gets.values(), *[0] * self.game.dummy_target])
                    is_legal = x <= reference.limit and all(0 <= q <= 1 for q in p.values())
                    yield x, p, is_best and is_legal
                    if used_up:
                        yield x, {name: q / 2 for name, q in p.items()}, False

    def _meets(self, constraints, sub, x, p):
        reference, n = self.reference, self.target
        others = list(enumerate(reference.others(n), 1))[sub.i - 1 if sub else 0 :]
        values = {name: at(f, x) for name, f in self.functions.items() if sub and name in "ST"}
        values |= {"x": x, "p_n": p[n], "total": sum(p[name] for _, name in others)}
        values |= {f"p_({j})": p[name] for j, name in others}
        of_each = [
            {"p_(j)": p[name], "Delta_(j)": reference.Delta[name]}
            | {"delta_(j),n": reference.U[name] - reference.U[n]}
            for _, name in others
        ]
        first = sub.i if sub else None
        for constraint in constraints:
            formula = re.sub(r"^C_\(\w+\): ", "", constraint)
            formula = re.sub(rf"sum_(j|\(j >= {first}\)) p_\(j\)", "total", formula)
            if not all(evaluated(formula, values | each) for each in of_each or [{}]):
                return False
        return True

    @cached_property
    def least_deterring(self):
        """By bisection."""
        if self.reference.can_hold_to(0, QQ(0)):
            return QQ(0)
        low, high = QQ(0), self.reference.limit
        for _ in range(120):
            middle = (low + high) / 2
            low, high = (low, middle) if self.reference.can_hold_to(0, middle) else (middle, high)
        return high

    def subproblems(self):
        kinds = ["resources", *["cap"] * (self.reference.k > 1), *["zero"] * self.game.dummy_target]
        indices = range(1, len(self.game.names) + 1)
        return [Subproblem(self.reference, self.target, i, kind) for i in indices for kind in kinds]

    def attacker_gets(self, name):
        x, p = self.solution.punishment, self.solution.probabilities[name]
        return self.reference.attacker_gets(name, approximately(x), approximately(p))

    def slopes(self):
        """Of the defender's utility and of the attacker's, on each side of the optimum."""
        x, step = approximately(self.solution.punishment), QQ(1, 10**12)
        curves = (lambda x: self.reference.utility(self.solution.attacked, x)), self.reference.level
        return [[(f(x) - f(x - step)) / step, (f(x + step) - f(x)) / step] for f in curves]
