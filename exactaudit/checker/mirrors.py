"""Symmetries of a game, by which one case is the image of another that is closed (G8.3)."""

from typing import NamedTuple

from .game import RATES, Game


class Swap(NamedTuple):
    """Two targets change places, and perhaps two attackers. It is its own inverse."""

    targets: frozenset[int]
    attackers: frozenset[int]

    def of_targets(self, targets: frozenset[int]) -> frozenset[int]:
        return _exchanged(targets, self.targets)

    def of_attacker(self, k: int) -> int:
        (image,) = _exchanged(frozenset([k]), self.attackers)
        return image


def _exchanged(members: frozenset[int], pair: frozenset[int]) -> frozenset[int]:
    return members ^ pair if len(members & pair) == 1 else members


def is_symmetry(game: Game, swap: Swap) -> bool:
    """(G8.3) Whether the game stays as it is, but for names."""
    t, s = swap.targets
    rates = [(game.effort(u), *(game.rate(key, u) for key in RATES)) for u in (t, s)]
    return (
        rates[0] == rates[1]
        and all(_has_an_equal_image(game, swap, k) for k in range(len(game.attackers)))
        and all(_keeps_her_schedules(auditor.schedules, swap) for auditor in game.auditors)
    )


def _has_an_equal_image(game: Game, swap: Swap, k: int) -> bool:
    attacker, image = game.attackers[k], game.attackers[swap.of_attacker(k)]
    t, s = swap.targets
    if attacker is image:
        return attacker.options.get(t) == attacker.options.get(s)
    moved = {{t: s, s: t}.get(target, target): own for target, own in attacker.options.items()}
    return image == attacker._replace(name=image.name, options=moved)


def _keeps_her_schedules(schedules: tuple[tuple[int, ...], ...], swap: Swap) -> bool:
    own = set(map(frozenset, schedules))
    return own == set(map(swap.of_targets, own))
