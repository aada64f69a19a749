"""Floating-point solvers for the paper's model: one right, the others wrong as people are."""

import dataclasses
import itertools
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import exactaudit
from exactaudit.engine.paper.algorithms import survey
from exactaudit.engine.paper.problems import LinearPrograms, problems_of
from exactaudit.engine.paper.regions import feasible_regions
from exactaudit.tools.game import model_of

_calls = itertools.count()


def play(game, x, skipped=None):
    """The defender's best at a fixed x: her utility, the probabilities and the target."""
    lures = [float(t.attacker_unaudited) for t in game.targets]
    reach = [x + float(t.attacker_unaudited - t.attacker_audited) for t in game.targets]
    level, mass, weighted = -1e300, 0, 0
    for lure, each in sorted(zip(lures, reach, strict=True), reverse=True):
        mass, weighted = mass + 1 / each, weighted + lure / each
        level = max(level, (weighted - 1) / mass)
    p = [max(0, (lure - level) / each) for lure, each in zip(lures, reach, strict=True)]
    values = [
        (p[i] * float(t.defender_audited - t.defender_unaudited) + float(t.defender_unaudited), i)
        for i, t in enumerate(game.targets)
        if lures[i] >= level - 1e-14 * (abs(level) + min(reach)) and i != skipped
    ]
    value, target = max(values)
    return value - float(game.cost[0]) * x, p, target


def _best_of(game, places):
    x = max(places, key=lambda x: play(game, x)[0])
    return {"punishment": x, "probabilities": play(game, x)[1]}


def correct(game):
    print("a solver may chatter")
    return _best_of(game, [float(exactaudit.solve(game).punishment)])


def never_punishes(game):
    return _best_of(game, [0])


def grid_search(game):
    return _best_of(game, [step / 1000 for step in range(1001)])


def one_peak(game):
    low, high = 0, 1
    for _ in range(80):
        left, right = low + (high - low) / 3, high - (high - low) / 3
        low, high = (left, high) if play(game, left)[0] < play(game, right)[0] else (low, right)
    return _best_of(game, [0, low, high, 1])


def ignores_breakpoints(game):
    problems = problems_of(LinearPrograms(model_of(game)))
    regions = [region for problem in problems for region in feasible_regions(problem)]
    found = [c for region in regions for c in region.candidates if "stationary" in c.origins]
    return _best_of(game, [0, 1, *(float(getattr(c.point, "low", c.point)) for c in found)])


def skips_the_least_tempting(game):
    standings = [standing for standing in survey(model_of(game)) if standing.best]
    least = min(range(len(game.names)), key=lambda i: game.targets[i].attacker_unaudited)
    kept = [s.best for s in standings if s.target != least] or [standings[0].best]
    x = max(kept, key=lambda answer: answer.S).x
    return _best_of(game, [float(getattr(x, "high", x))])


def pools_the_auditors(game):
    count = sum(auditor.count for auditor in game.auditors or ()) or game.resources
    best = exactaudit.solve(game.replace(auditors=None, resources=count))
    return {"punishment": best.punishment, "probabilities": best.probabilities}


def weighs_all_alike(game):
    attackers = [dataclasses.replace(each, weight=1) for each in game.attackers or ()]
    best = exactaudit.solve(game.replace(attackers=attackers or None))
    return {"punishment": best.punishment, "probabilities": best.probabilities}


def hangs_once_shrunk(game):
    """It is right on small games until it has been wrong on a larger one, and then hangs."""
    if len(game.names) >= 3:
        Path("erred").touch()
        return never_punishes(game)
    return time.sleep(600) if Path("erred").exists() else correct(game)


def hangs_at_the_fourth(game):
    return correct(game) if next(_calls) < 3 else time.sleep(600)


def raises(game):
    return correct(game) if len(game.names) < 3 else 1 / 0


def dies(game):
    return correct(game) if len(game.names) < 2 else os._exit(7)


def hangs(game):
    while True:
        pass


def hangs_with_children(game):
    """One child shares our streams, and one is a daemon: an orphan in a session of its own."""
    sleep = [sys.executable, "-S", "-c", "import time; time.sleep(600)"]
    subprocess.Popen(sleep)
    launcher = f"import subprocess; subprocess.Popen({sleep!r}, start_new_session=True)"
    subprocess.run([sys.executable, "-S", "-c", launcher], check=True)
    Path("started").touch()
    time.sleep(600)


def leaves_a_child(game):
    if not Path("started").exists():
        subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(600)"])
        Path("started").touch()
    return correct(game)


def is_killed(game):
    os.kill(os.getpid(), signal.SIGKILL)


def returns_nothing(game):
    return None


def makes_three_mistakes(game):
    """The number of targets decides which. The first is a slip, and the last is the gravest."""
    best = exactaudit.solve(game)
    x, p = best.punishment, list(best.probabilities.values())
    if len(p) == 2:
        return {"punishment": x, "probabilities": [float(each) + 1e-4 for each in p]}
    return 1 / 0 if len(p) == 3 else {"punishment": x, "probabilities": [1] * len(p)}


def misstates_the_utility(game):
    best = exactaudit.solve(game)
    return {"punishment": best.punishment, "probabilities": best.probabilities, "utility": 1e9}
