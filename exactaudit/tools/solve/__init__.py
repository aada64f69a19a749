"""Which method solves a game, and what is known of a solution beside its numbers."""
