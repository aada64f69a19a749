"""Which game a verdict is about. This needs the checker alone.

The game that `recheck` checked, as the checker itself read it.
"""

from collections.abc import Sequence

from ..checker.game import Auditor, Game
from ..errors import visible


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


MOST_ROWS = 8
MOST_IN_A_LINE = 4


def game_lines(game: Game) -> list[str]:
    lines = [f"The game checked: {game_overview(game)}", *_target_lines(game)]
    lines += [_auditor_line(game, auditor) for auditor in game.auditors[:MOST_ROWS]]
    if len(game.auditors) > MOST_ROWS:
        lines.append(f"  and {counted(len(game.auditors) - MOST_ROWS, 'more auditor')}")
    return lines


def _target_lines(game: Game) -> list[str]:
    rows = [["target", "U^a_D", "U^u_D", "U^a_A", "U^u_A"]]
    for name, payoffs in zip(game.names[:MOST_ROWS], game.payoffs(), strict=False):
        rows.append([short(visible(name)), *map(short, payoffs)])
    if game.budget is not None:
        rows[0].append("effort")
        for target, row in enumerate(rows[1:]):
            row.append(short(game.effort(target)))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    if len(game.names) > MOST_ROWS:
        lines.append(f"  and {len(game.names) - MOST_ROWS} more")
    return lines


def _auditor_line(game: Game, auditor: Auditor) -> str:
    choices = []
    for schedule in auditor.schedules:
        names = _listed([short(visible(game.names[target])) for target in schedule])
        choices.append(f"{{{names}}}" if auditor.has_schedules else names)
    who = f"auditor {short(visible(auditor.name))}"
    if auditor.copies != 1:
        who += f" (count {auditor.copies})"
    return f"  {who}: one of {_listed(choices)}" if choices else f"  {who}: no target"


def _listed(items: Sequence[str]) -> str:
    text = ", ".join(items[:MOST_IN_A_LINE])
    if len(items) > MOST_IN_A_LINE:
        return f"{text} and {len(items) - MOST_IN_A_LINE} more"
    return text
