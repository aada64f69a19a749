"""Which target each probability of a claim belongs to. Labels decide wherever there are any."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property

from ...errors import InputError, close_match, shown
from ..cells import Cell, is_counting, label_text
from ..notes import Notes
from .strategy import WrittenStrategy


class Targets:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.indices = {name: index for index, name in enumerate(names)}

    @cached_property
    def _loose_indices(self) -> dict[str, int | None]:
        """None where two names differ only in form."""
        found: dict[str, int | None] = {}
        for index, name in enumerate(map(_loosely, self.names)):
            found[name] = None if name in found else index
        return found

    def index(self, label: Cell, place: str) -> int:
        text = label_text(label)
        index = (
            self.indices[text] if text in self.indices else self._loose_indices.get(_loosely(text))
        )
        if index is None:
            close = close_match(text, self.names)
            hint = (
                f"did you mean {shown(close)}?"
                if close
                else f"it has {shown(self.names[:20], 200)}"
            )
            raise InputError(f"{place}: the game has no target {shown(text)}; {hint}")
        return index

    def matched(self, written: WrittenStrategy, notes: Notes) -> Sequence[int]:
        labels, count = written.labels, len(self.names)
        if labels is None:
            if len(written.cells) != count:
                cause = f"the claim has {len(written.cells)}, and the game has {count} targets"
                raise InputError(f"probabilities: {cause}")
            return range(count)
        texts = list(map(label_text, labels))
        are_names = all(
            text in self.indices or _loosely(text) in self._loose_indices for text in texts
        )
        if not are_names and (positions := self._as_positions(texts, written.is_indexed, notes)):
            return positions
        first_at: dict[int, int] = {}
        for row, text in enumerate(texts):
            index = self.indices.get(text)
            index = self.index(text, written.place(row)) if index is None else index
            if first_at.setdefault(index, row) != row:
                raise InputError(f"{written.place(row)}: duplicate name {shown(text)}")
        return list(first_at)

    def _as_positions(self, texts: list[str], is_indexed: bool, notes: Notes) -> list[int] | None:
        """Numbers that are not the game's names may count its targets, from 0 or from 1."""
        if len(texts) != len(self.names) or not all(map(str.isdecimal, texts)):
            return None
        has_numbers = any(map(str.isdecimal, self.names))
        is_nameless = all(name == f"t{i}" for i, name in enumerate(self.names, 1))
        in_order = sorted(texts, key=lambda text: (len(text), text))
        if not is_counting(in_order) or (has_numbers and not is_indexed):
            return None
        if texts != in_order and not is_nameless:
            return None
        if has_numbers or not (is_indexed or is_nameless):
            order = shown(self.names[:20], 60)
            notes.append(f"the labels name no targets, and are taken to count them: {order}")
        return [int(text) - int(in_order[0]) for text in texts]


def _loosely(name: str) -> str:
    """Without the differences of case, spacing and composed accents that saving a file brings."""
    text = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return re.sub(r"\A([0-9]+)\.0+\Z", r"\1", text)  # pandas turns 2 into 2.0
