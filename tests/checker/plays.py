"""Results in format 3, worked out with fractions alone. Each is consistent, optimal or not."""

from fractions import Fraction

from .forging import NOISE, PAYOFFS, cost_at, game_of, names_of, number, root_of

DEFAULT_RATES = {"fine_rate": 1, "revenue": 0, "audit_cost": 0}


def at(formula, x):
    coefficients = formula if isinstance(formula, list) else [formula]
    return sum(Fraction(c) * x**power for power, c in enumerate(coefficients))


def rate(game, key, name):
    given = game.get(key, {})
    return Fraction(given.get(name, DEFAULT_RATES[key]) if isinstance(given, dict) else given)


def attackers_in(game):
    """Each with all his keys, and his payoffs at each open target by name."""
    usual = dict(zip(names_of(game), game["targets"], strict=True))
    defaults = {"weight": 1, "attacks": game.get("attacks", 1)}
    defaults["dummy_target"] = game.get("dummy_target", False)
    for attacker in game.get("attackers", [{"name": "attacker"}]):
        listed = attacker.get("targets", [{"name": name} for name in usual])
        payoffs = {
            own["name"]: [Fraction((usual[own["name"]] | own)[key]) for key in PAYOFFS]
            for own in listed
        }
        yield defaults | attacker | {"targets": payoffs}


def outcomes(game, attacker, x, p):
    """What an attack on each open target gives him and her, from the definition of the game."""
    found = {}
    for name, (covered, base, caught, lure) in attacker["targets"].items():
        chance, fine = p.get(name, 0), rate(game, "fine_rate", name) * x
        his = chance * (caught - fine) + (1 - chance) * lure
        hers = chance * (covered + rate(game, "revenue", name) * fine) + (1 - chance) * base
        found[name] = his, hers
    return found


def played(game, x, coverage, responses, tree, restriction=None, **certificate):
    """The result for this play. With `punishment`, an index, x only approximates that root."""
    names, x, exact = names_of(game), Fraction(x), "punishment" not in certificate
    bottom = at(certificate.get("denominator", "1"), x)
    p = {names[target]: at(top, x) / bottom for target, top in coverage.items()}
    p = {name: chance for name, chance in p.items() if abs(chance) > NOISE}
    hers = -cost_at(game, x) - sum(rate(game, "audit_cost", t) * p[t] for t in p)
    his, tied = {}, set()
    for attacker in attackers_in(game):
        found, response = outcomes(game, attacker, x, p), responses[attacker["name"]]
        taken = [found[name][0] for name in response]
        his[attacker["name"]] = number(sum(taken), exact)
        hers += Fraction(attacker["weight"]) * sum(found[name][1] for name in response)
        worst = min(taken + [0] * (len(taken) < attacker["attacks"]))
        tied |= {name for name in found if abs(found[name][0] - worst) < NOISE}
    cases = dict.fromkeys(names, "slack") | dict.fromkeys(tied, "boundary")
    cases |= dict.fromkeys(p, "tight")
    cases |= {name: "attacked" for response in responses.values() for name in response}
    return {
        "format": "exactaudit-result/3",
        "game": game,
        "restriction": restriction or {},
        "responses": responses,
        "punishment": number(x, exact),
        "defender_utility": number(hers, exact),
        "attacker_utilities": his,
        "probabilities": {name: number(chance, exact) for name, chance in p.items()},
        "lemmas": {"cases": cases},
        "idle": number(game.get("resources", 1) - sum(p.values()), exact),
        "unspent": None,
        "assignment": {},
        "bottlenecks": [],
        "certificate": {
            "format": "exactaudit-certificate/3",
            "bits": 64,
            "value_polynomial": None,
            "points": [],
            "punishment": str(x),
            "denominator": "1",
            "coverage": [[target, top] for target, top in coverage.items()],
            "inequalities": [{"limit": "resources", "targets": list(range(len(names)))}],
            "amounts": [],
            "rotas": [],
            "binding": [],
            "tree": tree,
            **certificate,
        },
    }


def formula(text):
    """Coefficients parted by spaces."""
    return text.split() if " " in text else text


def leaf(rule, *multiples, **formulas):
    """Each multiple is a row and its multiplier."""
    y = [[row, formula(text)] for row, text in multiples]
    return {"rule": rule, "y": y} | {key: formula(text) for key, text in formulas.items()}


def bounded(top, *multiples, bottom="1", scale="1"):
    return leaf("bounded", *multiples, top=top, bottom=bottom, scale=scale)


def split(points, between, on=None):
    on = on or [None] * (len(points) + 2)
    return {"rule": "split", "at": points, "between": between, "on": on}


def choose(attacker, cases, otherwise=None):
    return {
        "rule": "choose",
        "attacker": attacker,
        "targets": list(cases),
        "cases": list(cases.values()),
        "otherwise": otherwise,
    }


def ceiling(attacker, constant, slopes, proof, then):
    return {
        "rule": "ceiling",
        "attacker": attacker,
        "constant": formula(constant),
        "slopes": [[target, formula(slope)] for target, slope in slopes.items()],
        "proof": proof,
        "then": then,
    }


def root(polynomial, near):
    middle, radius = round(near, 9), Fraction(1, 10**8)
    interval = [str(middle - radius), str(middle + radius)]
    return {"polynomial": polynomial.split(), "interval": interval}


# Fines pay her. He attacks while p <= 1 / (1 + x), so she gets 2x / (1 + x) - x.
TOLL = game_of("0 0 0 1", cost="1", dummy_target=True, revenue="2")
TOLL_X = root_of(2) - 1
TOLL_ARC = bounded("0 1 -1", ([0, 0, None], "0 2"), bottom="1 1")
TOLL_CLAIM = {"points": [root("-1 2 1", TOLL_X)], "punishment": 0, "denominator": ["1", "1"]}


def toll(attacks=None, abstains=None, **certificate):
    tree = choose(0, {0: attacks or split([0], [TOLL_ARC] * 2)}, abstains or leaf("below"))
    return played(TOLL, TOLL_X, {0: "1"}, {"attacker": ["t1"]}, tree, **TOLL_CLAIM | certificate)


# He abstains only if p (1 + x) >= 2, which needs x = 1. An attack costs her 5.
DETERRENCE = game_of("-5 -5 1 2", cost="1", dummy_target=True, audit_cost="1/2")
NOT_YET = leaf("impossible", ([0, None, 0], "1"), (0, "1 1"))
AT_LAST = bounded("-3/2", ([0, None, 0], "1/4"))


def deterrence(abstains=None):
    tree = choose(0, {0: leaf("below")}, abstains or split([], [NOT_YET], [None, AT_LAST]))
    return played(DETERRENCE, 1, {0: "1"}, {"attacker": []}, tree)


# He attacks two of three targets that tempt him alike, and spares the one that is audited most.
PAIRS = game_of(*["1 0 0 1"] * 2, "0 -1 0 1", cost="1", attacks=2)


def pairs():
    evenly = bounded(
        "2/3 -1/3 -1", ([0, 0, 2], "1/3"), ([0, 1, 2], "1/3"), (0, "2/3 2/3"), bottom="1 1"
    )
    with_third = leaf("below", (0, "1"))
    tree = choose(
        0,
        {
            0: choose(0, {1: evenly, 2: with_third}),
            1: choose(0, {2: with_third}),
            2: None,
        },
    )
    return played(PAIRS, 0, dict.fromkeys(range(3), "1/3"), {"attacker": ["t1", "t2"]}, tree)


# The clerk takes the less audited target, and only t1 pays her. The guest costs her 1 - p at t1,
# and 9 at t2, which gives him nothing.
TWO_KINDS = game_of(
    "2 0 0 1",
    "-9 -9 0 1",
    cost="1",
    attackers=[
        {"name": "clerk"},
        {
            "name": "guest",
            "weight": "1/2",
            "targets": [
                {"name": "t1", "defender_audited": "0", "defender_unaudited": "-1"},
                {"name": "t2", "attacker_audited": "0", "attacker_unaudited": "0"},
            ],
        },
    ],
)
GUEST_GAIN = choose(1, {0: bounded("0"), 1: leaf("below")})


def two_kinds(proof=GUEST_GAIN, constant="-1", slope="1"):
    best = bounded("3/4 -1/4 -1", ([0, 0, 1], "5/4"), (0, "5/4 5/4"), bottom="1 1")
    tree = choose(
        0,
        {
            0: choose(1, {0: best, 1: leaf("below")}),
            1: ceiling(1, constant, {0: slope}, proof, leaf("below")),
        },
    )
    return played(TWO_KINDS, 0, {0: "1/2", 1: "1/2"}, {"clerk": ["t1"], "guest": ["t1"]}, tree)


def hill(x, tree, cost="-1 1", restriction=None, **certificate):
    """One target that is not worth auditing, so that she gets just -c(x)."""
    game, whole = game_of("0 0 0 1", cost=cost.split()), choose(0, {0: tree})
    return played(game, x, {}, {"attacker": ["t1"]}, whole, restriction, **certificate)


HILL = bounded("0 1 -1")
# -c(x) = 1/64 - (x^2 - x + 1/8)^2 has two peaks of 1/64, at (2 - sqrt 2) / 4 and (2 + sqrt 2) / 4.
TWIN_COST, TWIN_X = "-1/4 5/4 -2 1", (2 - root_of(2)) / 4
TWIN_ARC = bounded("0 1/4 -5/4 2 -1")


def twin_peaks(**certificate):
    points = [root("1 -8 8", TWIN_X), root("1 -8 8", 1 - TWIN_X)]
    claim = {"points": points, "punishment": 0, "value_polynomial": ["-1", "64"]} | certificate
    return hill(TWIN_X, split([0, "1/2", 1], [TWIN_ARC] * 4), TWIN_COST, **claim)


def office(p="1/2", **certificate):
    """Ann alone audits t1 and t2, and may audit t3. The attack on t1 is the one that pays her."""
    auditors = [{"name": "Ann", "targets": ["t1", "t2", "t3"]}, {"name": "Bo", "targets": []}]
    rows = "1 0 0 1", "-9 -9 0 1", "-9 -9 -1 0"
    game = game_of(*rows, cost="1", max_punishment="0", budget="2", auditors=auditors)
    best = bounded("1/2", ([0, 0, 1], "1/2"), (0, "1/2"))
    tree = choose(0, {0: best, 1: leaf("below"), 2: leaf("below")})
    evidence = {
        "inequalities": [{"limit": "auditors", "targets": [0, 1]}],
        "amounts": [
            {"constant": "0", "probabilities": [[0, "1"], [2, "1"]], "amounts": []},
            {"constant": "0", "probabilities": [], "amounts": [[0, "1"]]},
        ],
        "rotas": [[{"amount": t, "audits": [[0, [t]]]}] for t in (0, 1)],
        "binding": [0],
    }
    result = played(game, 0, {0: p, 1: p}, {"attacker": ["t1"]}, tree, **evidence | certificate)
    chance = Fraction(p)
    return result | {
        "idle": number(2 - 2 * chance),
        "unspent": number(2 - 2 * chance),
        "assignment": {"Ann": {"t1": number(chance), "t2": number(chance)}},
        "bottlenecks": [{"limit": "auditors", "auditors": ["Ann"], "targets": ["t1", "t2"]}],
    }
