"""The note's conjecture, for `exactaudit stress --property`."""

from exactaudit import solve


def keeping_the_fines(game):
    """A defender who keeps the fines never sets a lower one than she would if she kept none."""
    return solve(game.replace(revenue=1)).punishment >= solve(game).punishment
