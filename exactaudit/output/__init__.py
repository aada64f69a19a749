"""Reports and their renderers, numerals, the style of figures, safe writing. It knows no game."""
