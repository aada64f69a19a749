"""The method for any attackers, attacks, fines and offices. See docs/methods/general-method.md.

simplex      the dual simplex method, in any ordered field
programs     the linear program of a case
pieces       one response along x, exactly; `germs` are the numbers for that
search       branch and bound
certificate  the search as a proof for the checker
optimum      the certified solution, and all optima
curves       the arcs of one response, and of the value curve
"""
