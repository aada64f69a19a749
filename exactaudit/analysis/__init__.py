"""Questions about a game or a claim, beyond its one optimum."""
