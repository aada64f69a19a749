"""A worked example or a derivation: blocks that are finished, and can be written in three forms."""

from collections.abc import Sequence
from dataclasses import dataclass

from .blocks import Block
from .latex import latex_source
from .markdown import markdown_text
from .text import terminal_text


@dataclass(frozen=True, repr=False)
class Document:
    """Displays itself in a notebook, and prints as plain text."""

    _blocks: Sequence[Block]
    _cite: str | None = None  # the paper's key in the author's bibliography

    def latex(self, *, standalone: bool = False, label_prefix: str | None = None) -> str:
        """A fragment that needs amsmath and booktabs, or a whole document.

        Tables are labelled `PREFIX:payoffs` and so on. By default the prefix is made from the
        content, so that it differs between examples.
        """
        return latex_source(self._blocks, standalone, label_prefix, self._cite)

    def markdown(self) -> str:
        return markdown_text(self._blocks)

    _repr_markdown_ = markdown

    def __str__(self) -> str:
        return terminal_text(self._blocks)

    def __repr__(self) -> str:
        return f"<Document of {len(self._blocks)} blocks: print it, or use .latex() or .markdown()>"
