"""Reading games, claims and results. What cannot be read in just one way is refused.

A source passes through four stages, which `stages.py` joins:

1. bytes and text: `sources.py`;
2. grid: `grids/` cuts text, workbooks and Python objects into rows of cells;
3. table: `tables/` finds the header, the targets and the settings in a grid;
4. game or claim: `games/` and `claims/`.

Three rules hold throughout. Encodings, workbooks, JSON and CSV are each left to a library. A number
is what was stored, not what a format or a console shows. Nothing that could change the game is left
out: a table hands out cells only through its `take`, which examines all that was not asked for.
"""
