"""The lottery of a policy. P2 to P4 name the statements in docs/policy.md."""

from collections.abc import Mapping, Sequence

from gmpy2 import mpq

from . import limits
from .errors import MalformedError, RejectedError, expect, require, shown
from .game import ZERO, Game
from .reading import Fields, distinct_indices, mapping, rational, records, sequence

Audits = dict[str, list[int]]  # the targets of each auditor


def check_lottery(game: Game, value: object, p: Sequence[mpq]) -> None:
    """Raises unless the lottery can be played, and audits each target with just its p."""
    entries = records(value, "lottery", "probability audits", "schedules")
    chances = _check_distribution(game, entries)
    target_of = {name: target for target, name in enumerate(game.names)}
    auditor_of = {auditor.name: index for index, auditor in enumerate(game.auditors)}

    marginals = [ZERO] * len(p)
    for position, (entry, chance) in enumerate(zip(entries, chances, strict=True)):
        place = f"lottery[{position}]"
        audits = _read_audits(entry["audits"], f"{place}.audits", target_of)
        schedules = mapping(entry.get("schedules", {}), f"{place}.schedules")
        named = schedules.keys() <= audits.keys() and (game.auditors or not schedules)
        expect(named, f"{place}.schedules", "must name only auditors of the game and the entry")

        audited = [target for targets in audits.values() for target in targets]  # P3
        require(len(set(audited)) == len(audited), "assignment", place, "a target stands twice")
        if game.auditors:
            _check_auditors(game, auditor_of, audits, schedules, place)
        else:
            _check_resources(game, audits, place)
        for target in audited:
            marginals[target] += chance

    for target, marginal in enumerate(marginals):  # P4
        cause = "the lottery audits it with another probability than the stated one"
        require(marginal == p[target], "marginals", game.label(target), cause)


def _check_distribution(game: Game, entries: Sequence[Fields]) -> list[mpq]:
    """P2. Returns each entry's probability."""
    short = len(entries) <= len(game.names) + 1
    require(short, "lottery", "lottery", "it has more than n + 1 entries for n targets")
    chances = [rational(entry["probability"], "lottery.probability") for entry in entries]
    limits.lottery(chances, len(game.names))
    require(all(chance > 0 for chance in chances), "lottery", "probability", "one is not positive")
    require(sum(chances) == 1, "lottery", "probability", "they do not sum to 1")
    return chances


def _read_audits(value: object, place: str, target_of: Mapping[str, int]) -> Audits:
    audits: Audits = {}
    for auditor, names in mapping(value, place).items():
        audits[auditor] = []
        for name in sequence(names, place):
            if not isinstance(name, str) or name not in target_of:
                raise MalformedError(place, f"{shown(name)} names no target of the game")
            audits[auditor].append(target_of[name])
    return audits


def _check_resources(game: Game, audits: Audits, place: str) -> None:
    """P3, in a game with no auditors."""
    single = all(len(targets) <= 1 for targets in audits.values())
    require(single, "assignment", place, "one auditor has several targets")
    enough = game.resources is None or len(audits) <= game.resources
    require(enough, "assignment", place, "it has more auditors than there are resources")


def _check_auditors(
    game: Game, auditor_of: Mapping[str, int], audits: Audits, schedules: Fields, place: str
) -> None:
    """P3, in a game with auditors."""
    for name, targets in audits.items():
        if name not in auditor_of:
            raise MalformedError(place, f"{shown(name)} names no auditor of the game")
        index = auditor_of[name]
        auditor = game.auditors[index]
        # For each of her targets, those of her schedules that hold it.
        holding = [{s for who, s in game.holders.get(t, ()) if who == index} for t in targets]
        if name in schedules:
            taken = distinct_indices(schedules[name], f"{place}.schedules", len(auditor.schedules))
            held = all(not own.isdisjoint(taken) for own in holding)
            possible = len(taken) <= auditor.copies and held
        elif len(targets) <= auditor.copies:
            possible = all(holding)
        else:
            possible = bool(set.intersection(*holding))
        if not possible:
            raise RejectedError(
                "assignment", place, f"{shown(name)} cannot do these audits at once"
            )
