"""How many games it takes to catch each of several solvers."""

from exactaudit import InputError, verify
from exactaudit.campaigns.games.kinds import numbered_game
from exactaudit.campaigns.games.random_games import Scope, usual_max_targets
from exactaudit.tools.game import game_of

OFFICES = Scope(offices=True, max_targets=usual_max_targets(offices=True, general=False))
WIDER = Scope(general=True, offices=True, dummy_target=(False, True))


def games_of_a_run(scope, seed, count, kinds=()):
    """Those of `exactaudit stress`."""
    return (game_of(numbered_game(scope, kinds, seed, index)[1]) for index in range(count))


def games_needed(solvers, games):
    """By name, the number of the first game that a solver fails. One that passes is left out."""
    caught = {}
    for number, game in enumerate(games, 1):
        verdicts = {}  # most solvers agree on most games, so each claim is judged once
        for name in [name for name in solvers if name not in caught]:
            if not passes(solvers[name], game, verdicts):
                caught[name] = number
        if len(caught) == len(solvers):
            break
    return caught


def passes(solver, game, verdicts):
    try:
        claim = solver(game)
    except (ArithmeticError, ValueError, LookupError, TypeError):
        return False
    if not isinstance(claim, dict):
        claim = {"punishment": claim[0], "probabilities": list(claim[1])}
    if (key := repr(claim)) not in verdicts:
        try:
            verdicts[key] = bool(verify(game, claim))
        except InputError:
            verdicts[key] = False
    return verdicts[key]
