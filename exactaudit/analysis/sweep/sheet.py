"""A sweep as rows of data, for CSV and for pandas."""

import csv
import io
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ...algebra.number import Algebraic
from ...errors import InputError
from ...model.game import Game
from ...output.files import csv_text
from .grid import GridPoint
from .regime import Regime

if TYPE_CHECKING:
    import pandas

Entry = Algebraic | str | bool | tuple[str, ...] | None
_NOT_NUMBERS = ("attacked", "audited", "follows_jump", "limit", "reason")


class Sheet(NamedTuple):
    header: list[str]
    rows: list[list[Entry]]

    def csv(self, digits: int) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(map(csv_text, self.header))
        writer.writerows([_cell(entry, digits) for entry in row] for row in self.rows)
        return text.getvalue()

    def frame(self, exact: bool) -> "pandas.DataFrame":
        try:
            import pandas
        except ImportError:
            raise InputError("to_frame needs pandas: pip install pandas") from None
        if exact:
            return pandas.DataFrame(self.rows, columns=self.header, dtype=object)
        rows = [[as_float(e) if isinstance(e, Algebraic) else e for e in row] for row in self.rows]
        frame = pandas.DataFrame(rows, columns=self.header)
        numeric = [name for name in self.header if name not in _NOT_NUMBERS]
        return frame.astype(dict.fromkeys(numeric, float))


def as_float(value: Algebraic) -> float:
    try:
        return float(value)
    except OverflowError:
        raise InputError(f"{value:.3e} is too large for floating point") from None


def _cell(entry: Entry, digits: int) -> str:
    if entry is None:
        return ""
    if isinstance(entry, Algebraic):
        return entry.decimal(digits)
    if isinstance(entry, bool):
        return "true" if entry else "false"
    return csv_text(entry if isinstance(entry, str) else "; ".join(entry))


def regime_sheet(regimes: Sequence[Regime]) -> Sheet:
    records: list[dict[str, Entry]] = [
        {
            "from": regime.start,
            "to": regime.end,
            "attacked": regime.attacked,
            "audited": regime.audited,
            "punishment": regime.punishment,
            "punishment_at_start": regime.punishment_at_start,
            "punishment_at_end": regime.punishment_at_end,
            "utility_at_start": regime.utility_at_start,
            "utility_at_end": regime.utility_at_end,
            "follows_jump": regime.follows_jump,
            "limit": regime.limit,
        }
        for regime in regimes
    ]
    return Sheet(list(records[0]), [list(record.values()) for record in records])


def grid_sheet(game: Game, over: str, points: Sequence[GridPoint]) -> Sheet:
    """There is a column of probabilities for each target that is audited at some point."""
    ever_audited = {name for point in points for name in point.audited}
    names = [name for name in game.names if name in ever_audited]
    value = "fixed_punishment" if over == "punishment" else over
    header = [value, "punishment", "defender_utility", "attacker_utility", "attacked", "audited"]
    header += [*(f"p({name})" for name in names), "reason"]
    rows: list[list[Entry]] = []
    for point in points:
        entries: list[Entry] = [None] * (len(header) - 2)
        if (solution := point.solution) is not None:
            entries = [solution.punishment, solution.defender_utility, solution.attacker_utility]
            entries += [solution.attacked, point.audited]
            entries += [solution.probabilities[name] for name in names]
        rows.append([Algebraic(point.value), *entries, point.reason])
    return Sheet(header, rows)
