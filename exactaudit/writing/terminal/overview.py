"""Which game a verdict is about. This needs the checker alone."""

from ...checker.game import Game


def short(value: object) -> str:
    text = str(value)
    return text if len(text) <= 24 else f"{text[:10]}...{text[-6:]}"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def game_overview(game: Game) -> str:
    return f"{game_settings(game)}; fingerprint {short_fingerprint(game)}"


def short_fingerprint(game: Game) -> str:
    return game.fingerprint()[:12]


def game_settings(game: Game) -> str:
    """Its size, its cost, and each other setting that is not the default."""
    cost = ", ".join(map(short, game.cost))
    parts = [
        counted(len(game.names), "target"),
        f"cost {cost}" if len(game.cost) == 1 else f"cost [{cost}]",
    ]
    if game.dummy_target:
        parts.append("dummy target")
    if game.resources is not None and (game.resources != 1 or game.budget is not None):
        parts.append(counted(int(game.resources), "resource"))
    if game.auditors:
        parts.append(counted(sum(auditor.copies for auditor in game.auditors), "auditor"))
    if game.budget is not None:
        parts.append(f"budget {short(game.budget)}")
    if game.max_punishment != 1:
        parts.append(f"max punishment {short(game.max_punishment)}")
    return ", ".join(parts)
