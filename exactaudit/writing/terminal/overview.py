"""Which game a verdict is about. This needs the checker alone."""

from ...checker.game import Game


def short(value: object) -> str:
    text = str(value)
    return text if len(text) <= 24 else f"{text[:10]}...{text[-6:]}"


def game_overview(game: Game) -> str:
    n, cost = len(game.names), [short(c) for c in game.cost]
    parts = [
        f"{n} target{'s' * (n > 1)}",
        f"cost {cost[0] if len(cost) == 1 else '[' + ', '.join(cost) + ']'}",
    ]
    parts += ["dummy target"] * game.dummy_target
    parts += [f"{short(game.resources)} resources"] * (game.resources not in (1, None))
    parts += [f"max punishment {short(game.max_punishment)}"] * (game.max_punishment != 1)
    return f"{', '.join(parts)}; fingerprint {game.fingerprint()[:12]}"
