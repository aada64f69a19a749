"""The XML inside a workbook, as a stream: its size and shape are up to whoever wrote the file."""

import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from ...errors import InputError

MAX_DEPTH = 64
_CHUNK = 1 << 16


class Tag(NamedTuple):
    """Names have no prefix, so Excel's strict and transitional forms look alike."""

    name: str  # with a slash in front if it closes an element
    attributes: dict[str, str]
    text_before: str


def tags(archive: zipfile.ZipFile, part: str) -> Iterator[Tag]:
    found: list[Tag] = []
    text: list[str] = []
    depth = 0

    def opening(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_DEPTH:
            raise InputError(f"the workbook is nested past the limit of {MAX_DEPTH} levels")
        found.append(Tag(name.rpartition(":")[2], attributes, "".join(text)))
        text.clear()

    def closing(name: str) -> None:
        nonlocal depth
        depth -= 1
        found.append(Tag("/" + name.rpartition(":")[2], {}, "".join(text)))
        text.clear()

    def refuse_entities(*_: object) -> None:
        raise ValueError("it declares entities, which could expand without end")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = opening, closing
    parser.CharacterDataHandler, parser.EntityDeclHandler = text.append, refuse_entities
    with archive.open(part) as stream:
        size = _CHUNK
        while chunk := stream.read(size):
            parser.Parse(chunk, False)
            size = _CHUNK if found else 2 * size  # expat reads an unfinished tag anew each time
            yield from found
            found.clear()
    parser.Parse(b"", True)
    yield from found


def unprefixed(attributes: dict[str, str]) -> dict[str, str]:
    """The first of a name counts."""
    return {key.rpartition(":")[2]: value for key, value in reversed(attributes.items())}
