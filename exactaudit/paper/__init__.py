"""The paper's problems and algorithms, under its names. docs/methods/paper.md corrects them.

The algorithms use nothing of the default solver, so that each tests the other.
"""
