"""One document model, written out as LaTeX, Markdown or terminal text."""
