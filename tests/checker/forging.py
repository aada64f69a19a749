"""Results made by hand, with fractions alone. Each is consistent, whether or not it is optimal."""

import json
from fractions import Fraction
from functools import cache
from math import isqrt
from pathlib import Path

import pytest

from exactaudit import recheck, solve
from exactaudit.checker import check_result
from exactaudit.checker.errors import MalformedError, RejectedError

from ..known import known

KNOWN_IN_FORMAT_1 = Path(__file__).parent.parent / "saved" / "known-games-1.json"
PAYOFFS = ("defender_audited", "defender_unaudited", "attacker_audited", "attacker_unaudited")
NOISE = Fraction(1, 10**60)  # an irrational x is given to 80 places


def root_of(square):
    return Fraction(isqrt(int(Fraction(square) * 10**160)), 10**80)


def game_of(*rows, cost="0", **settings):
    targets = [dict(zip(PAYOFFS, row.split(), strict=True)) for row in rows]
    return {"targets": targets, "cost": cost, **settings}


def rows_of(game):
    return [[Fraction(target[key]) for key in PAYOFFS] for target in game["targets"]]


def names_of(game):
    return [target.get("name", f"t{i}") for i, target in enumerate(game["targets"], 1)]


def cost_at(game, x):
    cost = game["cost"] if isinstance(game["cost"], list) else [game["cost"]]
    return sum(Fraction(c) * x**power for power, c in enumerate(cost, 1))


def level_at(game, floor, x, ranking=None):
    rows = rows_of(game)
    if isinstance(floor, str):
        return max(row[2] for row in rows) - x if floor == "cap" else Fraction(0)
    members = [rows[i][2:] for i in (ranking or range(len(rows)))[:floor]]
    if poles := [lure for caught, lure in members if x + lure == caught]:
        return sum(poles) / len(poles)
    need = sum(lure / (x + lure - caught) for caught, lure in members) - game.get("resources", 1)
    return need / sum(1 / (x + lure - caught) for caught, lure in members)


def number(value, exact=True, places=12):
    scaled, half = round(value * 10**places), Fraction(1, 2 * 10**places)
    digits, middle = str(abs(scaled)).zfill(places + 1), Fraction(scaled, 10**places)
    return {
        "decimal": f"{'-' * (scaled < 0)}{digits[:-places]}.{digits[-places:]}",
        "interval": [str(middle - half), str(middle + half)],
        "rational": str(value) if exact else None,
        "minimal_polynomial": None,
    }


def step(rule, start, end, floor, *targets):
    return {"rule": rule, "from": start, "to": end, "floor": floor, "targets": list(targets)}


def forged(game, x, floor, attacked, *steps, **certificate):
    """The result for this strategy. With `punishment`, an index, x only approximates that root."""
    rows, names, x = rows_of(game), names_of(game), Fraction(x)
    exact, level = (
        "punishment" not in certificate,
        level_at(game, floor, x, certificate.get("ranking")),
    )
    gaps = [row[3] - level for row in rows]
    chances = {
        i: gap / (x + rows[i][3] - rows[i][2] or 1) for i, gap in enumerate(gaps) if gap > NOISE
    }
    sides = ["tight" if gap > NOISE else "slack" if gap < -NOISE else "boundary" for gap in gaps]
    utility = -cost_at(game, x)
    if attacked is not None:
        covered, base, caught, lure = rows[attacked]
        spare = min(game.get("resources", 1) - sum(chances.values()), Fraction(1))
        if x + lure == caught and spare > 0:
            chances[attacked] = spare
        utility += base + (covered - base) * chances.get(attacked, 0)
        sides[attacked] = "attacked"
    return {
        "format": "exactaudit-result/1",
        "game": game,
        "attacked": None if attacked is None else names[attacked],
        "punishment": number(x, exact),
        "defender_utility": number(utility, exact),
        "attacker_utility": number(level, exact),
        "idle": number(game.get("resources", 1) - sum(chances.values()), exact),
        "probabilities": {names[i]: number(p, exact) for i, p in chances.items()},
        "lemmas": {
            "hypotheses": {"x > 0": x > 0, "p_n < 1": chances.get(attacked, 0) < 1 - NOISE},
            "cases": dict(zip(names, sides, strict=True)),
        },
        "certificate": {
            "format": "exactaudit-certificate/1",
            "bits": 64,
            "ranking": list(range(len(rows))),
            "points": [],
            "punishment": str(x),
            "floor": floor,
            "last_floor": floor,
            "value_polynomial": None,
            "steps": list(steps),
            **certificate,
        },
    }


@cache
def _text_in_format_1(name, digits):
    result = json.loads(KNOWN_IN_FORMAT_1.read_text())[name]
    return json.dumps(result) if digits == 12 else recheck(result).to_json(digits=digits)


def stored(name, digits=12):
    """A fresh copy of the result for a known game in format 1, which is no longer written."""
    return json.loads(_text_in_format_1(name, digits))


@cache
def _text(name, digits):
    return solve(known(name)).to_json(digits=digits)


def solved(name, digits=12):
    """A fresh copy of the solver's result for a known game."""
    return json.loads(_text(name, digits))


def changed(result, path, value):
    """A copy with another value at a path like 'certificate.steps.0.to'."""
    result = parent = json.loads(json.dumps(result))
    *keys, last = (
        path if isinstance(path, tuple) else (int(k) if k.isdigit() else k for k in path.split("."))
    )
    for key in keys:
        parent = parent[key]
    parent[last] = value
    return result


def places_in(value, path=()):
    """Each path into a result, with what stands there."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*path, key), item
            yield from places_in(item, (*path, key))


def verdict(result):
    """'accepted', 'malformed', or the rule that fails. Any other exception gets through."""
    try:
        check_result(result)
    except RejectedError as error:
        return error.rule
    except MalformedError:
        return "malformed"
    return "accepted"


def rejected(result, rule, text=""):
    with pytest.raises(RejectedError) as caught:
        check_result(result)
    assert caught.value.rule == rule and text in str(caught.value), caught.value


def refused(result, text=""):
    with pytest.raises(MalformedError) as caught:
        check_result(result)
    assert text in str(caught.value) and len(str(caught.value)) < 300, caught.value


def with_a_further_factor(result, key):
    """The number's "minimal" polynomial times x + 100. It is still its one root in its interval."""
    f = [int(c) for c in result[key]["minimal_polynomial"]]
    product = [str(100 * a + b) for a, b in zip([*f, 0], [0, *f], strict=True)]
    return changed(result, f"{key}.minimal_polynomial", product)
