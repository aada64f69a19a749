"""The attacker's utility as a function of x: the mathematics that the solvers and tools share."""
