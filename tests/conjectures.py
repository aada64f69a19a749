"""Properties for `stress --property`, as users would write them."""

import os
import time

from exactaudit import solve


def another_auditor(game):
    """It never raises the fine, which is false."""
    return solve(game.replace(resources=game.resources + 1)).punishment <= solve(game).punishment


def asserts(game):
    assert solve(game).punishment > game.max_punishment
    return True


def only_asserts(game):
    assert solve(game).punishment <= game.max_punishment


def raises(game):
    return game.budget + 1 > 0


def dies(game):
    os._exit(7)


def hangs(game):
    time.sleep(600)
