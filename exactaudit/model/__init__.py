"""The game: targets, auditors, settings, exact input numbers, and the limits on them."""
