"""The method for any attackers, attacks, fines and offices. See docs/methods/general-method.md.

In exact arithmetic:

simplex      the dual simplex method, in any ordered field
programs     the linear program of a case
pieces       one response along x; `germs` are the numbers for that
falling      the same without arcs, where its worth falls away from one end of a cell
formulas     rational functions over one denominator, as a certificate has them
symmetry     targets that can change places

In floating point, as a guide:

floats       the game and a case as arrays
relaxation   the linear program of a case, by HiGHS; `start` hands its basis to the exact one
bounds       bounds on a `cell` of x, from multipliers at its ends
levels       bounds on her gain from each target of an attacker with one attack
solving      the bound of a node, and the ceilings; `conflicts` remembers what is impossible
branching    how a node is divided

Together:

search       branch and bound, which grows a tree of `nodes`
certificate  the search as a proof for the checker, with its `tree` and the `leaves` of that
optimum      the certified solution, and all optima
curves       the arcs of one response, and of the value curve
"""
