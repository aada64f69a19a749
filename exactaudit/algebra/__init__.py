"""Real algebraic numbers, factoring and root isolation, on FLINT's integer polynomials.

Nothing here uses `arb`: its precision is one setting for the whole process, which a library
can neither rely on nor change safely. Enclosures are intervals of integers instead.
"""
