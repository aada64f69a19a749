"""Games whose optima were computed independently, to fifty places.

The `published-goenka-*` games are from M. Goenka's MS thesis (USC, 2011), Tables 46, 49 and 51;
`published-eight-gates-1` is the USC Teamcore eight-gate game, payoff structure 1.
"""

import json
from pathlib import Path

from exactaudit import Game, Target, catalogue
from exactaudit.campaigns.games.random_games import TIDY_KINDS
from exactaudit.testing import OFFICE_KINDS, games
from exactaudit.tools.game import model_of

FOLDER = Path(__file__).parent / "games"
EXPECTED = json.loads((FOLDER.parent / "expected.json").read_text())


def known(name):
    document = json.loads((FOLDER / f"{name}.json").read_text())
    return Game(document.pop("targets"), **document)


def game_from(*rows, **settings):
    """Each row is 'defender_audited defender_unaudited attacker_audited attacker_unaudited'."""
    return Game([Target(*row.split()) for row in rows], **settings)


def plain_catalogue():
    """By name, its games that are not general ones."""
    return {name: e.game for name, e in catalogue().items() if not model_of(e.game).is_general}


def tidy_games(**options):
    """Without the extreme kinds, whose long numbers are too much for Z3."""
    kinds = [k for k in TIDY_KINDS if k != "deterrence" or options.get("dummy_target")]
    return games(kind=OFFICE_KINDS if options.get("offices") else kinds, **options)


def whole_model(**options):
    settings = {"dummy_target": [False, True], "resources": [1, 1, 2, 3], "cost_degree": 3}
    limits = [1, 1, 1, "1/2", 10, 0]
    return tidy_games(**settings | options, max_punishment=limits, any_cost=True, zero_deltas=True)
