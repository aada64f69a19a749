"""Seeded changes to a general result, aimed at its tree and at what only the tree notices."""

import copy
from fractions import Fraction

from .alterations import change_anything, other_value, places

LEAVES = ("below", "unreachable", "impossible", "bounded", "scaled")


def pick_node(result, random, rules=None):
    """The container and key of a node. Each rule is as likely as any other, however rare it is."""
    found = {}
    certificate = result["certificate"]
    parts = [key for key in ("tree", "subtrees") if key in certificate]
    for holder, key in (place for part in parts for place in places(certificate, part)):
        if isinstance(holder[key], dict) and "rule" in holder[key]:
            found.setdefault(holder[key]["rule"], []).append((holder, key))
    wanted = [rule for rule in found if rules is None or rule in rules]
    return random.choice(found[random.choice(wanted or list(found))])


def small(random):
    return Fraction(random.choice([-1, 1]), random.choice([1, 3, 10, 1000, 10**12]))


def some_x(result, random):
    points = range(len(result["certificate"]["points"]))
    claimed = result["certificate"]["punishment"]
    return random.choice([claimed, "0", "1", str(Fraction(random.randrange(17), 16)), *points[:3]])


def times(formula, factor):
    if isinstance(formula, dict):
        return formula | {"terms": [[j, times(f, factor)] for j, f in formula["terms"]]}
    coefficients = [formula] if isinstance(formula, str) else formula
    product = [Fraction(0)] * (len(coefficients) + len(factor) - 1)
    for i, one in enumerate(coefficients):
        for j, other in enumerate(factor):
            product[i + j] += Fraction(one) * other
    return list(map(str, product))


def change_node(result, random):
    holder, key = pick_node(result, random)
    node = holder[key]
    inner = [
        place
        for part in node
        for place in places(node, part)
        if place[0] is node or part not in ("between", "on", "cases", "otherwise", "proof", "then")
    ]
    holder, key = random.choice(inner)
    holder[key] = other_value(holder[key], random, LEAVES)
    return f"{node.get('rule')}: {key}"


def change_leaf_rule(result, random):
    holder, key = pick_node(result, random, LEAVES)
    rule = random.choice(LEAVES)
    holder[key] = {"rule": rule, "y": holder[key]["y"]}
    if rule in ("bounded", "scaled"):
        top = result["defender_utility"]["interval"][random.randrange(2)]
        holder[key] |= {"scale": random.choice("110"), "top": top}
        holder[key] |= {"bottom": "1"} if rule == "bounded" else {}
    return f"leaf = {holder[key]}"


def scale_leaf(result, random):
    """A common factor leaves the sum as it is, but may vanish at an end or within the cell."""
    holder, key = pick_node(result, random, ("bounded", "impossible"))
    leaf, x = holder[key], some_x(result, random)
    root = [-Fraction(x), 1] if isinstance(x, str) else [1, 1]
    if isinstance(x, int):
        root = list(map(Fraction, result["certificate"]["points"][x]["polynomial"]))
    factor = random.choice([root, times(root, [-1]), times(root, root), [0], [1, 1]])
    factor = list(map(Fraction, factor))
    if "y" in leaf:
        leaf["y"] = [[row, times(y, factor)] for row, y in leaf["y"]]
    for part in random.choice([["scale"], ["top", "bottom"]]) if "scale" in leaf else []:
        leaf[part] = times(leaf[part], factor)
    return f"{leaf['rule']} times {factor}"


def add_row(result, random):
    holder, key = pick_node(result, random, LEAVES)
    options = [None, *range(len(result["game"]["targets"]))]
    k = random.randrange(len(result["responses"]))
    row = random.choice([[k, *random.choices(options, k=size)] for size in (2, 2, 2, 1)] + [0])
    holder[key]["y"].append([row, random.choice(["0", "0", str(small(random)), ["0", "1/1000"]])])
    return f"row = {holder[key]['y'][-1]}"


def add_branch(result, random):
    """A node becomes its own child, in narrower cases."""
    holder, key = pick_node(result, random)
    node, k = holder[key], random.randrange(len(result["responses"]))
    at = [some_x(result, random) for _ in range(random.randrange(3))]
    on = [random.choice([None, None, node]) for _ in range(len(at) + 2)]
    targets = [random.randrange(len(result["game"]["targets"]))]
    rest = random.choice([node, node, None])
    split = {"rule": "split", "at": at, "between": [node] * (len(at) + 1), "on": on}
    choose = {"rule": "choose", "attacker": k, "targets": targets, "cases": [node]}
    holder[key] = random.choice([split, split, {**choose, "otherwise": rest}])
    return f"{holder[key]['rule']} at {at} or {targets}, above {node['rule']}"


def add_ceiling(result, random):
    holder, key = pick_node(result, random)
    exact = {"rule": "bounded", "y": [], "scale": "1", "top": "0", "bottom": "1"}
    holder[key] = {
        "rule": "ceiling",
        "attacker": random.randrange(len(result["responses"])),
        "constant": random.choice(["1000", "0", "-1"]),
        "slopes": random.choice([[], [[0, ["1", "-1"]]]]),
        "proof": random.choice([{"rule": "below", "y": []}, exact]),
        "then": holder[key],
    }
    return f"ceiling = {holder[key]['constant']}"


def drop_branch(result, random):
    holder, key = pick_node(result, random, ("split", "choose", "ceiling", "level"))
    node = holder[key]
    if node["rule"] == "split" and any(node["on"]):
        node["on"][random.choice([i for i, child in enumerate(node["on"]) if child])] = None
    else:
        children = node.get("between") or node.get("cases") or [node.get("then")]
        holder[key] = random.choice(children)
    return f"less of {node['rule']}"


def add_mirror(result, random):
    holder, key = pick_node(result, random)
    targets, attackers = range(len(result["game"]["targets"])), range(len(result["responses"]))
    holder[key] = {
        "rule": "mirror",
        "targets": random.choices(targets, k=2),
        "attackers": random.choices(attackers, k=random.choice([0, 0, 2])),
    }
    return str(holder[key])


def change_rivals(result, random):
    """The claimed play mostly stays true, so only the tree can notice that it is not the best."""
    game = result["game"]
    kind = random.choice(["payoff", "payoff", "rate", "range", "restriction"])
    if kind == "payoff":
        own = [one for attacker in game.get("attackers", []) for one in attacker.get("targets", [])]
        target = random.choice(game["targets"] + own)
        for part in random.choice([["defender_audited"], ["defender_unaudited"], list(target)]):
            if part.startswith(("defender", "attacker")) and part in target:
                target[part] = str(Fraction(target[part]) + small(random))
    elif kind == "rate":
        rate, names = (
            random.choice(["fine_rate", "revenue", "audit_cost"]),
            result["lemmas"]["cases"],
        )
        if not isinstance(game.setdefault(rate, {}), dict):
            game[rate] = dict.fromkeys(names, game[rate])
        game[rate][random.choice(list(names))] = str(random.choice([0, 1, small(random)]))
    elif kind == "range":
        game["max_punishment"] = str(Fraction(game.get("max_punishment", 1)) + small(random))
    else:
        name = random.choice(list(result["responses"]))
        responses = {"responses": {name: result["responses"][name]}}
        result["restriction"] = random.choice([{}, responses, {"punishment": "0"}])
    return kind


CHANGES = [
    *[change_anything] * 4,
    *[change_node, change_rivals, add_branch] * 2,
    *[change_leaf_rule, scale_leaf, add_row, add_ceiling, add_mirror, drop_branch],
]


def alter_general(result, random):
    """An altered copy, and what was changed."""
    altered = copy.deepcopy(result)
    return altered, random.choice(CHANGES)(altered, random)
