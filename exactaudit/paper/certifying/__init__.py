"""A certificate for the answer of the paper's algorithm. Nothing here can change that answer."""
