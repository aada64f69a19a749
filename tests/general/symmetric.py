"""Small games with equal targets or equal sites, and a way to solve them in format 4."""

import random

from exactaudit.algebra import combinations
from exactaudit.engine.general import formulas, levels, solving, symmetry, tree

from .oracle import PAYOFFS


def use_format_4(monkeypatch):
    """What is new in it is otherwise kept for games that need it."""
    monkeypatch.setattr(symmetry, "FEW_RESPONSES", 0)
    monkeypatch.setattr(solving, "WIDE", 1.5)
    monkeypatch.setattr(levels, "FEW_OPTIONS", 0)
    monkeypatch.setattr(combinations, "SHORT_DEGREE", 1)
    monkeypatch.setattr(formulas, "SHORT_DEGREE", 1)
    monkeypatch.setattr(tree, "MAX_DEPTH", 4)
    monkeypatch.setattr(tree, "SUBTREE_DEPTH", 3)


def symmetric_game(seed):
    source = random.Random(seed)

    def payoffs():
        loss, lure = -source.randint(1, 3), source.randint(0, 3)
        values = loss + source.randint(0, 3), loss, lure - source.randint(0, 3), lure
        return dict(zip(PAYOFFS, map(str, values), strict=True))

    def copies(kinds):
        return [{"name": f"t{i}", **kinds[kind]} for i, kind in enumerate(pattern, 1)]

    pattern = source.choice([(0, 0, 0), (0, 1, 0), (1, 0, 0, 1), (0, 1, 0, 0)])
    game = {"targets": copies([payoffs(), payoffs()]), "cost": source.choice(["0", "1/4", "1"])}
    game |= {"revenue": source.choice(["0", "1/2"]), "dummy_target": source.random() < 0.5}
    names = [target["name"] for target in game["targets"]]
    if source.random() < 0.3:
        game["auditors"] = [{"name": "a", "schedules": [names[:1], names[1:3], names[2:]]}]
    if seed % 3 == 0:
        sites = [{"name": f"k{name}", "targets": [{"name": name}]} for name in names]
        return game | {"dummy_target": True, "attackers": source.sample(sites, len(sites))}
    first = {"name": "k1", "attacks": source.randint(1, 2)}
    second = {"name": "k2", "weight": "1/2", "targets": copies([payoffs(), payoffs()])}
    return game | {"attackers": source.sample([first, second], 2)}
