"""Which game a verdict is about. This needs the checker alone."""

from ...checker.game import Game


def short(value: object) -> str:
    text = str(value)
    return text if len(text) <= 24 else f"{text[:10]}...{text[-6:]}"


def game_overview(game: Game) -> str:
    n, cost = len(game.rows), [short(c) for c in game.cost[1:]]
    parts = [
        f"{n} target{'s' * (n > 1)}",
        f"cost {cost[0] if len(cost) == 1 else '[' + ', '.join(cost) + ']'}",
    ]
    parts += ["dummy target"] * game.dummy
    parts += [f"{short(game.resources)} resources"] * (game.resources != 1)
    parts += [f"max punishment {short(game.limit)}"] * (game.limit != 1)
    return f"{', '.join(parts)}; fingerprint {game.fingerprint()[:12]}"
