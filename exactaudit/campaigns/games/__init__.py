"""Random games, and games built to have an optimum of a given kind."""
