"""The games that come with the package."""

import json
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from ..reading.sources import SHIPPED, shipped_names
from ..tools.game import Game
from ..tools.load import load


class Example(NamedTuple):
    """An entry of the catalogue."""

    game: Game
    description: str
    source: str | None  # the credit, if the game is a published one


Example.__module__ = "exactaudit"  # so that a pickle names no private module


def catalogue() -> Mapping[str, Example]:
    """The named games. `load(name)` gives just the game."""
    found = {}
    for name in shipped_names():
        path = SHIPPED / f"{name}.json"
        document = json.loads(path.read_text(encoding="utf-8"))
        found[name] = Example(load(path), document["description"], document.get("source"))
    return MappingProxyType(found)
