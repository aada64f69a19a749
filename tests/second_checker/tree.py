"""The tree of formats 3 (G4) and 4 (G8), and its leaves (G5): nothing is better."""

from itertools import pairwise
from math import comb
from typing import NamedTuple

from flint import fmpq_poly

from .arithmetic import Function, sign
from .general_game import combination
from .play import formula, formulas_by_target
from .points import Point, identity
from .reading import ZERO, index, indices, items, keys, mapping, need, pair, rational
from .steps import sign_beside, sign_changes, sturm

NODES = {
    "split": "at between on",
    "choose": "attacker targets cases otherwise",
    "ceiling": "attacker constant slopes proof then",
    "below": "y",
    "unreachable": "y",
    "impossible": "y",
    "bounded": "y scale top bottom",
}
NODES_4 = NODES | {
    "subtree": "index",
    "mirror": "targets attackers",
    "scaled": "y scale top",
    "level": "attacker constant weights y then",
}


class Cell(NamedTuple):
    ends: list  # one point or two
    held: list  # those that belong to it

    def sign(self, f):
        """(G5.4). None if it has none."""
        if len(self.ends) == 1:
            return self.ends[0].polynomial_sign(f)
        if f == 0:
            return 0
        (a, b), sequence = self.ends, sturm(f)
        has_root = sign_changes(sequence, a, 1) != sign_changes(sequence, b, -1)
        return None if has_root else sign_beside(f, a, 1)

    def strict_sign(self, f):
        return None if any(end.vanishes(f) for end in self.held) else self.sign(f)

    def bernstein(self, f, n):
        """(G5.3)"""
        low, high = self.ends[0].low, self.ends[-1].high
        q = f(fmpq_poly([low, high - low]))
        return [sum(q[i] * comb(j, i) / comb(n, i) for i in range(j + 1)) for j in range(n + 1)]


class Case(NamedTuple):
    """(G4.1). The goal is `form`, plus each attacker's gain times his entry of `factors`."""

    cell: Cell
    choices: dict  # In and Out, by attacker
    form: dict
    factors: dict
    limit_is_V: bool
    ceilings: dict
    earlier: tuple = ()  # of each `choose` since the last split: choices, attacker, earlier targets
    levels: tuple = ()  # pairs of an attacker and a formula, the latest last


def transposition(two):
    return lambda i: sum(two) - i if i in two else i


def check_tree(play):
    certificate, game = play.certificate, play.game
    ends = [Point(x, x) for x in sorted({certificate.X0, certificate.X1})]
    choices = dict.fromkeys(range(len(game.attackers)), (frozenset(), frozenset()))
    for k, response in certificate.required.items():
        choices[k] = (response, frozenset(game.attackers[k].options) - response)
    weights = {k: attacker.weight for k, attacker in enumerate(game.attackers)}
    root = Case(Cell(ends, ends), choices, combination([(-1, game.costs())]), weights, True, {})
    tree = Tree(play)
    tree.check(certificate.parts["tree"], root)
    while tree.postponed:
        tree.check(*tree.postponed.pop())
    need(not tree.unnamed, "(G8.2) a subtree is not named")


class Tree:
    def __init__(self, play):
        self.play, self.certificate, self.game = play, play.certificate, play.game
        self.nodes = NODES_4 if "subtrees" in self.certificate.parts else NODES
        self.subtrees = items(self.certificate.parts.get("subtrees", []))
        self.unnamed, self.postponed = set(range(len(self.subtrees))), []

    def check(self, node, case):
        """(G4.2)"""
        rule = mapping(node).get("rule")
        need(isinstance(rule, str) and rule in self.nodes, "(G4.2) rule")
        getattr(self, rule)(keys(node, "rule " + self.nodes[rule]), case)

    def split(self, node, case):
        """(G4.3)"""
        need(len(case.cell.ends) == 2, "(G4.3) one point")
        (a, b), case = case.cell.ends, case._replace(earlier=())
        points = [a, *map(self.certificate.point, items(node["at"])), b]
        for one, other in pairwise(points):
            need(one.high <= other.low and identity(one) != identity(other), "(G4.3) order")
        between, on = items(node["between"]), items(node["on"])
        need(len(between) + 1 == len(on) == len(points), "(G4.3) lengths")
        held = []
        for point, child in zip(points, on, strict=True):
            if point in (a, b) and point not in case.cell.held:
                need(child is None, "(G4.3) an end that does not belong")
            elif child is None:
                held.append(point)
            else:
                self.check(child, case._replace(cell=Cell([point], [point])))
        for ends, child in zip(pairwise(points), between, strict=True):
            self.check(child, case._replace(cell=Cell(ends, [end for end in ends if end in held])))

    def choose(self, node, case):
        """(G4.4)"""
        k = index(node["attacker"], self.game.attackers)
        attacker, (inside, out) = self.game.attackers[k], case.choices[k]
        opened = frozenset(attacker.options)
        targets = indices(node["targets"], self.game.targets, 1)
        need(set(targets) <= opened - inside - out, "(G4.4) targets")
        need(len(items(node["cases"])) == len(targets), "(G4.4) lengths")
        for i, child in enumerate([*node["cases"], node["otherwise"]]):
            taken, passed = inside.union(targets[i : i + 1]), out.union(targets[:i])
            if not attacker.may_abstain and len(opened - passed) < attacker.attacks:
                need(child is None, "(G4.4) he has no such response")
                continue
            if len(taken) == attacker.attacks:
                passed = opened - taken
            earlier = (*case.earlier, (case.choices, k, targets[:i]))
            choices = {**case.choices, k: (taken, passed)}
            self.check(child, case._replace(choices=choices, earlier=earlier))

    def subtree(self, node, case):
        """(G8.2)"""
        i = index(node["index"], self.subtrees)
        need(i in self.unnamed, "(G8.2) a subtree is named twice")
        self.unnamed.remove(i)
        self.postponed.append((self.subtrees[i], case))

    def mirror(self, node, case):
        """(G8.4)"""
        game = self.game
        targets = indices(node["targets"], game.targets)
        attackers = indices(node["attackers"], game.attackers)
        need(len(targets) == 2 and len(attackers) in (0, 2), "(G8.3) pairs")
        place, person = transposition(targets), transposition(attackers)
        need(case.limit_is_V, "(G8.4) in the proof of a ceiling")
        need(game.is_kept_by(place, person), "(G8.3) no symmetry")
        image = {person(k): [set(map(place, s)) for s in own] for k, own in case.choices.items()}
        need(
            any(
                image[k][0].intersection(before)
                and all(image[j][0] >= wider[j][0] and image[j][1] >= wider[j][1] for j in image)
                for wider, k, before in case.earlier
            ),
            "(G8.4) no earlier branch",
        )

    def ceiling(self, node, case):
        """(G4.5)"""
        k = index(node["attacker"], self.game.attackers)
        C = {None: formula(node["constant"]), **formulas_by_target(node["slopes"], self.game)}
        excess = case._replace(form=combination([(-1, C)]), factors={k: 1}, limit_is_V=False)
        self.check(node["proof"], excess)
        self.check(node["then"], case._replace(ceilings={**case.ceilings, k: C}))

    def level(self, node, case):
        """(G8.6)"""
        game, level = self.game, formula(node["constant"])
        k = index(node["attacker"], game.attackers)
        attacker = game.attackers[k]
        need(attacker.attacks == 1, "(G8.6) one attack")
        weights = [(formula(w), s) for s, w in map(pair, items(node["weights"]))]
        for w, s in weights:
            is_open = (
                attacker.may_abstain if s is None else index(s, game.targets) in attacker.options
            )
            need(is_open, "(G8.6) option")
            need(min(case.cell.bernstein(w, max(w.degree(), 0))) >= 0, "(G8.6) weight")
        need(sum((w for w, _ in weights), fmpq_poly()) == 1, "(G8.6) sum")
        excess = combination([(level, {None: 1}), *((-w, game.a(k, s)) for w, s in weights)])
        need(self.bernstein_bound(node, case._replace(levels=()), excess) < 0, "(G8.6) bound")
        self.check(node["then"], case._replace(levels=(*case.levels, (k, level))))

    def row(self, name, case):
        """(G5.1), (G8.6)"""
        game = self.game
        if not isinstance(name, list):
            floor = self.certificate.floors[index(name, self.certificate.floors)]
            used = {t: fmpq_poly([-weight]) for t, weight in floor.alpha.items()}
            return {None: fmpq_poly([floor.beta]), **used}
        need(len(name) in (2, 3), "(G5.1) entries")
        k = index(name[0], game.attackers)
        t, *others = (None if one is None else index(one, game.targets) for one in name[1:])
        attacker, (inside, out) = game.attackers[k], case.choices[k]
        falls_short = len(attacker.options) - len(out) < attacker.attacks
        need(falls_short if t is None else t in inside, "(G5.1) not taken")
        if not others:
            need(k in dict(case.levels), "(G8.6) no level")
            return combination([(1, game.a(k, t)), (-1, {None: dict(case.levels)[k]})])
        (s,) = others
        need(attacker.may_abstain if s is None else s in out, "(G5.1) not passed")
        return combination([(1, game.a(k, t)), (-1, game.a(k, s))])

    def goal(self, case):
        """(G5.2)"""
        terms = [(1, case.form)]
        for k, factor in case.factors.items():
            inside, out = case.choices[k]
            if inside | out == set(self.game.attackers[k].options):
                terms.append((factor, self.game.gain(k, inside)))
            elif factor != 0:
                need(k in case.ceilings, "(G5.2) a ceiling is missing")
                terms.append((factor, case.ceilings[k]))
        return combination(terms)

    def bernstein_bound(self, node, case, goal):
        """(G5.3)"""
        rows = [(formula(y), self.row(name, case)) for name, y in map(pair, items(node["y"]))]
        bernstein = case.cell.bernstein
        need(all(min(bernstein(y, max(y.degree(), 0))) >= 0 for y, _ in rows), "(G5.3) multiplier")
        E = combination([(1, goal), *rows])
        n = max(0, *(e.degree() for e in E.values()))
        constant, slopes = bernstein(E.pop(None), n), [bernstein(e, n) for e in E.values()]
        return max(constant[j] + sum(max(e[j], ZERO) for e in slopes) for j in range(n + 1))

    def below(self, node, case):
        bound = self.bernstein_bound(node, case, self.goal(case))
        room = self.play.x.sign(self.play.V - bound) if case.limit_is_V else sign(-bound)
        need(room > 0, "(G5.3) below")

    def scaled(self, node, case):
        """(G8.7)"""
        scale, top, ends = formula(node["scale"]), rational(node["top"]), case.cell.ends
        need(Cell(ends, ends).strict_sign(scale) == 1, "(G8.7) scale")
        excess = combination([(scale, self.goal(case)), (-scale * top, {None: 1})])
        need(self.bernstein_bound(node, case, excess) < 0, "(G8.7) bound")
        room = self.play.x.sign(self.play.V - top) if case.limit_is_V else sign(-top)
        need(room > 0, "(G8.7) top")

    def unreachable(self, node, case):
        need(self.bernstein_bound(node, case, {}) < 0, "(G5.3) unreachable")

    def exact_bound(self, node, case, goal):
        """(G5.4): e_0, which is at least E, times the positive divisors of (G8.5)."""
        listed = list(map(pair, items(node["y"])))
        ys, common = self.certificate.cleared([y for _, y in listed], case.cell.ends[0].low)
        rows = [
            (y, self.row(name, case._replace(levels=())))
            for y, (name, _) in zip(ys, listed, strict=True)
        ]
        need(all(case.cell.sign(y) in (0, 1) for y, _ in rows), "(G5.4) multiplier")
        E = combination([(common, goal), *rows])
        constant = E.pop(None)
        need(all(case.cell.sign(e) in (0, -1) for e in E.values()), "(G5.4) slope")
        return constant

    def bounded(self, node, case):
        """(G5.5)"""
        cell = case.cell
        scale, top, bottom = (formula(node[key]) for key in ("scale", "top", "bottom"))
        goal = combination([(scale * bottom, self.goal(case)), (-scale, {None: top})])
        need(cell.sign(self.exact_bound(node, case, goal)) in (0, -1), "(G5.5) constant")
        need(cell.strict_sign(scale) == 1, "(G5.5) scale")
        need(Cell(cell.ends, cell.ends).strict_sign(bottom) == 1, "(G5.5) bottom")
        trend = top.derivative() * bottom - top * bottom.derivative()
        need(cell.sign(trend) is not None, "(G5.5) monotone")
        phi = Function(top, bottom)
        for end in cell.ends:
            holds = self.play.is_at_least(end, phi) if case.limit_is_V else end.sign(phi) <= 0
            need(holds, "(G5.5) above the limit")

    def impossible(self, node, case):
        """(G5.6)"""
        need(case.cell.strict_sign(self.exact_bound(node, case, {})) == -1, "(G5.6) constant")
