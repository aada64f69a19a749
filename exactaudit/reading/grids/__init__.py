"""The second stage: from text or a Python object to rows of cells.

Nothing that the source says may be lost here. Only markup goes; what cannot be part of the
table is kept as an `Aside`, and what is decided is said in the grid's notes.
"""
