"""The level curve and the defender's best utility, as exact functions of the punishment.

The solver only bounds these curves from above. Here they are cut into stretches on each of which
one formula is proved to hold; docs/sweep-method.md has the argument.
"""
