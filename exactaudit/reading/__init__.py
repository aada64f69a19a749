"""Games, claims and results, in and out. What cannot be read in just one way is refused."""
