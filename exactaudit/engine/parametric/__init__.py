"""The optimum of any game as an exact function of one parameter t.

docs/methods/parametric-method.md has the argument. `search` finds the upper envelope of the
`peaks` of all responses, `legs` chooses among ties, and `regimes` holds the result against the
certified solves of `guards`.
"""

from .regimes import comparative_statics

__all__ = ["comparative_statics"]
