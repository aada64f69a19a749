"""The benchmark games, as the content of game files. Each is a function of its size and seed."""

import csv
import json
import random
import sys
from collections.abc import Callable, Iterable
from typing import Any

Document = dict[str, Any]
PAYOFFS = ("defender_audited", "defender_unaudited", "attacker_audited", "attacker_unaudited")
MILLION = 10**6


def _document(rows: Iterable[Iterable[str]], cost: str) -> Document:
    named = (
        {"name": f"t{i}", **dict(zip(PAYOFFS, row, strict=True))} for i, row in enumerate(rows, 1)
    )
    return {"targets": list(named), "cost": cost}


def _independent(targets: int, digits: int, pair: Callable[[], list[int]]) -> Document:
    def row() -> list[str]:
        defender, attacker = sorted(pair(), reverse=True), sorted(pair())
        return [f"0.{payoff:0{digits}d}" for payoff in defender + attacker]

    return _document((row() for _ in range(targets)), "1/100")


def spread(targets: int, seed: int) -> Document:
    """Uniform payoffs with six decimals. About twice the square root of the targets are audited."""
    source = random.Random(seed)
    return _independent(targets, 6, lambda: source.sample(range(MILLION), 2))


def long_digits(targets: int, seed: int) -> Document:
    """As `spread`, with sixty decimals."""
    source = random.Random(seed)
    return _independent(targets, 60, lambda: [source.randrange(10**60) for _ in range(2)])


def crowded(targets: int, seed: int) -> Document:
    """The attacker's gains differ by at most 1 / targets, so every target is audited."""
    source = random.Random(seed)
    return _document(
        (_close_row(source, targets, MILLION, targets) for _ in range(targets)), "1/10"
    )


def _close_row(source: random.Random, grain: int, width: int, load: int) -> list[str]:
    """U is below 1 + width / (MILLION * grain). delta_D suits an auditor with `load` targets."""
    scale = MILLION * grain
    U = scale + source.randrange(width)
    delta = source.randrange(100_000, MILLION)
    B = -source.randrange(MILLION, 1_100_000)
    delta_D = load * delta**2 * source.randrange(900_000, MILLION) // MILLION**2
    defender = [f"{payoff}/{MILLION}" for payoff in (B + delta_D, B)]
    return defender + [f"{payoff}/{scale}" for payoff in (U - delta * grain, U)]


def teams(targets: int, seed: int) -> Document:
    """An auditor for every ten targets, who may also audit three others. Most are audited."""
    source = random.Random(seed)
    game = _document([_close_row(source, 1, MILLION // 10, 10) for _ in range(targets)], "1/10")
    game["auditors"] = []
    for first in range(0, targets, 10):
        own = {*range(first, min(first + 10, targets)), *source.sample(range(targets), 3)}
        names = [f"t{index + 1}" for index in sorted(own)]
        game["auditors"].append({"name": f"a{first // 10 + 1}", "targets": names})
    return game


def patrols(targets: int, seed: int) -> Document:
    """Three auditors with fifty overlapping schedules each: up to 125,000 joint schedules."""
    source = random.Random(seed)
    game = _document([_close_row(source, 1, MILLION // 10, 3) for _ in range(targets)], "1/10")
    names = [target["name"] for target in game["targets"]]
    game["auditors"] = [
        {"name": f"a{index}", "schedules": [source.sample(names, 4) for _ in range(50)]}
        for index in (1, 2, 3)
    ]
    return game


def camera(targets: int, seed: int, tempting: bool = False) -> Document:
    """One inspector for all, and a camera whose two views overlap, perhaps at the most tempting."""
    game = spread(targets, seed)
    by_temptation = sorted(game["targets"], key=lambda t: t["attacker_unaudited"], reverse=True)
    seen = [target["name"] for target in (by_temptation if tempting else game["targets"])[:3]]
    inspector = {"name": "inspector", "targets": [target["name"] for target in game["targets"]]}
    return game | {"auditors": [inspector, {"name": "camera", "schedules": [seen[:2], seen[1:]]}]}


def districts(targets: int, seed: int, patrols: int = 4) -> Document:
    """Streets of 50 targets that share nothing. A patrol takes two neighbours in its street."""
    pairs = [[f"t{i}", f"t{i + 1}"] for i in range(1, targets)]
    auditors = [
        {"name": f"d{first // 50 + 1}", "schedules": pairs[first : first + 49], "count": patrols}
        for first in range(0, targets, 50)
    ]
    return spread(targets, seed) | {"auditors": auditors}


def flat(targets: int, seed: int) -> Document:
    """Mirrored attacker payoffs and half as many resources: every p is 1/2 at every x."""
    sizes = random.Random(seed).sample(range(1, 10 * targets), targets)
    rows = [("0", "-1", f"-{U}", f"{U}") for U in sizes]
    return _document(rows, "1/1000000000") | {"resources": targets // 2}


def identical(targets: int, seed: int) -> Document:
    """Copies of one target, so that all tie, under a cost with an irrational best x."""
    return _document([("1", "-2", "0", str(seed))] * targets, "0") | {"cost": ["-1/2", "0", "1/3"]}


FAMILIES = {
    family.__name__: family
    for family in (spread, crowded, long_digits, identical, teams, patrols, flat)
}


def save(game: Document, path: str) -> None:
    """As a table if the name ends in .csv, which holds the targets alone, and else as JSON."""
    with open(path, "w", newline="") as file:
        if path.endswith(".csv"):
            table = csv.DictWriter(file, ["name", *PAYOFFS])
            table.writeheader()
            table.writerows(game["targets"])
        else:
            json.dump(game, file)


if __name__ == "__main__":
    kind, size, number, destination = sys.argv[1:]
    save(FAMILIES[kind](int(size), int(number)), destination)
