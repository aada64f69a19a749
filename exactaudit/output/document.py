"""A document, which can be written out in three formats."""

from collections.abc import Sequence
from dataclasses import dataclass

from .blocks import Block
from .latex import latex_source
from .markdown import block_markdown
from .text import block_text


@dataclass(frozen=True, repr=False)
class Document:
    """Displays itself in a notebook, and prints as plain text."""

    _blocks: Sequence[Block]

    def latex(self, *, standalone: bool = False, label_prefix: str | None = None) -> str:
        """A fragment that needs amsmath and booktabs, or a whole document.

        Tables are labelled `PREFIX:payoffs` and so on. By default the prefix is made from the
        content, so that it differs between examples.
        """
        return latex_source(self._blocks, standalone, label_prefix)

    def markdown(self) -> str:
        return "\n\n".join(map(block_markdown, self._blocks)) + "\n"

    _repr_markdown_ = markdown

    def __str__(self) -> str:
        return "\n\n".join(map(block_text, self._blocks)) + "\n"

    def __repr__(self) -> str:
        return f"<Document of {len(self._blocks)} blocks: print it, or use .latex() or .markdown()>"
