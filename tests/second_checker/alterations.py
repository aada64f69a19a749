"""Seeded changes to a result. Some make it false or unproved, and some leave it true."""

import copy
import re
from fractions import Fraction

from .steps import RULES

RATIONAL = re.compile(r"-?[0-9]+([/.][0-9]+)?")
WORDS = [
    RULES,
    ("certainty", "resources", "budget", "auditors", "abstention"),
    ("attacked", "tight", "boundary", "slack"),
    ("cap", "zero", 1, 2),
    ("split", "choose", "ceiling", "impossible", "bounded"),
]
STRANGERS = [None, True, 0, -1, 1.0, "0", "1", "", "cap", "zero", [], {}, ["0", "1"]]
NEW_KEYS = {
    "resources": 2,
    "budget": "100",
    "effort": "1",
    "count": 2,
    "dummy_target": True,
    "max_punishment": "2",
    "together": [0],
    "punishment": "0",
    "attacked": None,
    "attacks": 2,
    "weight": "0",
    "fine_rate": "1",
    "revenue": "1/100",
    "audit_cost": "0",
    "responses": {},
}


def places(holder, key):
    """This place and all within it, each as a container and a key."""
    yield holder, key
    value = holder[key]
    if isinstance(value, dict | list):
        for inner in list(value) if isinstance(value, dict) else range(len(value)):
            yield from places(value, inner)


def other_rational(text, random):
    value = Fraction(text)
    if "." in text and random.random() < 0.7:
        return random.choice([text[:-1], text + "0", text[:-1] + random.choice("0123456789")])
    nudge = Fraction(random.choice([-1, 1]), random.choice([1, 2, 10, 1000, 10**9, 10**40]))
    same = f"{value.numerator * 2}/{value.denominator * 2}"
    return str(random.choice([value + nudge] * 5 + [-value, value * 2, 0, same]))


def other_list(values, random):
    if not values:
        return [random.choice([0, [], None])]
    i, j = random.randrange(len(values)), random.randrange(len(values))
    swapped = list(values)
    swapped[i], swapped[j] = values[j], values[i]
    longer = [*values, random.randrange(4) if type(values[0]) is int else copy.deepcopy(values[i])]
    return random.choice([values[:i] + values[i + 1 :], swapped, longer])


def other_value(value, random, names):
    if value is None or random.random() < 0.08:
        return copy.deepcopy(random.choice(STRANGERS))
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return random.choice([value - 1, value + 1, value // 2, random.randrange(4)])
    if isinstance(value, list):
        return other_list(value, random)
    if isinstance(value, dict):
        if value and random.random() < 0.5:
            dropped = random.choice(list(value))
            return {key: inner for key, inner in value.items() if key != dropped}
        key = random.choice(list(NEW_KEYS))
        return {**value, key: copy.deepcopy(NEW_KEYS[key])}
    if RATIONAL.fullmatch(value):
        return other_rational(value, random)
    return random.choice(next((words for words in WORDS if value in words), names))


def change_anything(result, random):
    """Each part is as likely as any other, however small it is."""
    holder = random.choice([result, result["game"], result["certificate"], result["certificate"]])
    key = random.choice([key for key in holder if key != "format" and holder[key] != []])
    holder, key = random.choice(list(places(holder, key)))
    names = list(result["lemmas"]["cases"])
    holder[key] = other_value(holder[key], random, names)
    return f"{key} = {holder[key]}"


def change_rival(result, random):
    """The stated strategy stays true, so only the steps can notice that it is not the best."""
    target = random.choice(result["game"]["targets"])
    gain = Fraction(random.choice([-1, 1, 1, 3, 10]), random.choice([1, 3, 10, 100]))
    for key in random.choice([["defender_audited"], ["defender_audited", "defender_unaudited"]]):
        target[key] = str(Fraction(target[key]) + gain)
    return f"target = {target}"


def change_step(result, random):
    """Another rule or floor, for the whole step or for a part of it."""
    certificate = result["certificate"]
    if not certificate["steps"]:
        return change_anything(result, random)
    i = random.randrange(len(certificate["steps"]))
    step = certificate["steps"][i]
    if random.random() < 0.5:
        a, b = (
            Fraction(end if isinstance(end, str) else certificate["points"][end]["interval"][0])
            for end in (step["from"], step["to"])
        )
        middle = str(a + (b - a) * Fraction(random.randrange(10), 8))
        halves = [{**step, "to": middle}, {**step, "from": middle}]
        certificate["steps"][i : i + 1] = halves
        step = random.choice(halves)
    if random.random() < 0.7:
        step["rule"] = random.choice(RULES)
    else:
        step["floor"] = random.choice([certificate["last_floor"], certificate["floor"], 0, 1, 2])
    return f"step = {step}"


def alter(result, random):
    """An altered copy, and what was changed."""
    altered = copy.deepcopy(result)
    change = random.choice([change_anything] * 4 + [change_rival, change_step, change_step])
    return altered, change(altered, random)
