"""The paper's problems and algorithms, under its names. docs/methods/paper.md corrects them.

The algorithms use nothing of the fast method, so that each tests the other.
"""
