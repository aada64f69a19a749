"""Whether a document is about the game that a referee meant, names included (1.2)."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar
from unicodedata import normalize

from gmpy2 import mpq

from .errors import RejectedError, shown
from .game import RATES, Attacker, Auditor, Game
from .game_reading import PAYOFFS

TARGET_NUMBERS = (*PAYOFFS.split(), "effort")
LONGEST_SHOWN = 60
Person = TypeVar("Person", Auditor, Attacker)


def check_same_game(found: Game, meant: Game) -> None:
    """(1.2) Targets and auditors are matched by name, so their order plays no part."""
    meant = _spelt_as(found, meant)
    _check_same_names("target", found.names, meant.names)
    numbers_meant = _numbers_by_name(meant)
    for name, numbers in _numbers_by_name(found).items():
        if numbers != numbers_meant[name]:
            _check_same(
                f"target {shown(name)}, ",
                dict(zip(TARGET_NUMBERS, numbers, strict=True)),
                dict(zip(TARGET_NUMBERS, numbers_meant[name], strict=True)),
            )
    auditors_meant = {auditor.name: auditor for auditor in meant.auditors}
    _check_same_names("auditor", [auditor.name for auditor in found.auditors], auditors_meant)
    for auditor in found.auditors:
        other, place = auditors_meant[auditor.name], f"auditor {shown(auditor.name)}"
        _check_same(f"{place}, ", {"count": auditor.copies}, {"count": other.copies})
        if _schedules(found, auditor) != _schedules(meant, other):
            raise RejectedError("game", place, "her targets or schedules differ in the game given")
    _check_same("", _settings(found), _settings(meant))
    _check_same_rates(found, meant)
    _check_same_attackers(found, meant)


def _spelt_as(found: Game, meant: Game) -> Game:
    """(1.2) Names that differ only in their Unicode form are one name."""

    def respelt(own: Sequence[str], other: Sequence[str]) -> Sequence[str]:
        spellings = {normalize("NFC", name): name for name in set(other) - set(own)}
        names = [spellings.get(normalize("NFC", name), name) for name in own]
        return names if len(set(names)) == len(names) else own

    def renamed(own: Sequence[Person], other: Sequence[Person]) -> list[Person]:
        names = respelt([each.name for each in own], [each.name for each in other])
        return [each._replace(name=name) for each, name in zip(own, names, strict=True)]

    return replace(
        meant,
        names=meant.names if meant.names == found.names else respelt(meant.names, found.names),
        auditors=renamed(meant.auditors, found.auditors),
        listed_attackers=renamed(meant.listed_attackers, found.listed_attackers),
    )


def _check_same_rates(found: Game, meant: Game) -> None:
    """(G1.5) Each target has the same fine rate, revenue and audit cost in both games."""
    for name in found.names if found.rates or meant.rates else ():
        _check_same(f"target {shown(name)}, ", _rates(found, name), _rates(meant, name))


def _check_same_attackers(found: Game, meant: Game) -> None:
    """(G1.5) The attackers agree. The targets must have been compared already."""
    if not found.listed_attackers and not meant.listed_attackers:
        _check_same("", {"attacks": found.attacks}, {"attacks": meant.attacks})
        return
    attackers_meant = {attacker.name: attacker for attacker in meant.attackers}
    _check_same_names("attacker", [each.name for each in found.attackers], attackers_meant)
    for attacker in found.attackers:
        other, owner = attackers_meant[attacker.name], f"attacker {shown(attacker.name)}, "
        _check_same(owner, _attacker_settings(attacker), _attacker_settings(other))
        payoffs, payoffs_meant = _payoffs(found, attacker), _payoffs(meant, other)
        _check_same_names(f"{owner}target", payoffs, payoffs_meant)
        for name in payoffs:
            _check_same(f"{owner}target {shown(name)}, ", payoffs[name], payoffs_meant[name])


def _check_same_names(kind: str, found: Collection[str], meant: Collection[str]) -> None:
    if extra := set(found) - set(meant):
        raise RejectedError("game", f"{kind} {shown(min(extra))}", "it is not in the game given")
    if missing := set(meant) - set(found):
        raise RejectedError("game", f"{kind} {shown(min(missing))}", "it is only in the game given")


def _check_same(owner: str, found: Mapping[str, object], meant: Mapping[str, object]) -> None:
    for key in found:
        if found[key] != meant[key]:
            cause = f"it is {_text(found[key])} here, but {_text(meant[key])} in the game given"
            raise RejectedError("game", owner + key, cause)


def _numbers_by_name(game: Game) -> dict[str, tuple[mpq, ...]]:
    rows = enumerate(game.payoffs())
    return {game.names[target]: (*payoffs, game.effort(target)) for target, payoffs in rows}


def _schedules(game: Game, auditor: Auditor) -> set[frozenset[str]]:
    return {frozenset(game.names[target] for target in own) for own in auditor.schedules}


def _settings(game: Game) -> dict[str, object]:
    return {
        "cost": ", ".join(map(str, game.cost)),
        "dummy_target": "true" if game.dummy_target else "false",
        "max_punishment": game.max_punishment,
        "budget": game.budget,
        "resources": game.resources,
    }


def _rates(game: Game, name: str) -> dict[str, mpq]:
    return {key: game.rate(key, game.indices[name]) for key in RATES}


def _attacker_settings(attacker: Attacker) -> dict[str, object]:
    may_abstain = "true" if attacker.may_abstain else "false"
    return {"weight": attacker.weight, "attacks": attacker.attacks, "dummy_target": may_abstain}


def _payoffs(game: Game, attacker: Attacker) -> dict[str, dict[str, mpq]]:
    return {
        game.names[target]: dict(zip(PAYOFFS.split(), option.payoffs(), strict=True))
        for target, option in attacker.options.items()
    }


def _text(value: object) -> str:
    text = "not set" if value is None else str(value)
    return text if len(text) <= LONGEST_SHOWN else f"{text[:LONGEST_SHOWN]}..."
