"""The methods, the choice among them, and any game as arcs. All of it works on a `Model`."""
