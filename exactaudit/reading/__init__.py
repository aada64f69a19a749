"""Reading games, claims and results. What cannot be read in just one way is refused.

A source passes through four stages, which `stages.py` joins:

1. bytes: `sources.py`, and `foreign.py` for the files that we do not read;
2. grid: `grids/` cuts text and Python objects, and `workbooks/` sheets, into rows of cells;
3. table: `tables/` finds the header, the targets and the settings in a grid;
4. game or claim: `games/` and `claims/`.

Every non-empty cell or line is used, or named in a note, or the source is refused. A grid holds
all that its source says, and a table hands out cells only through `Table.take`, which writes a
note for everything that was not asked for.
"""
