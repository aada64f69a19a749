"""The best that the defender can get under each option of the attacker.

Each takes a certified solve. A report shows only the best few, so the rest wait to be asked for.
"""

from collections.abc import Iterator, Mapping, Sequence

from ...engine.arcs import option_bounds
from ...errors import CheckError, NeverAttackedError
from ...model.model import target_index
from ...model.options import attackers_of, option_of
from ...model.restriction import Restriction
from ...output.layout import MOST_ROWS
from ...progress import Progress
from ..game import Game, model_of
from ..solve.solution import Solution, best_solution
from .ranges import CertifiedRange

Known = dict[str | None, Solution | None]  # None as a key is abstention, and as a value "never"


class OptionBests(Mapping[str | None, Solution | None]):
    """In tie-break order. What it solves, it adds to `known`."""

    def __init__(self, game: Game, known: Known) -> None:
        """`known` has every option that is never a best response, and those from `best_few`."""
        self._game, self._known = game, known
        self._names = _option_names(game) if known else []

    def __getitem__(self, name: str | None) -> Solution | None:
        if name not in self._known:
            if name not in self._names:
                raise KeyError(name)
            self._known[name] = _best_under(self._game, name)
        return self._known[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str | None]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<The best under each of {len(self)} options>"

    @property
    def never(self) -> list[str | None]:
        """Those that are a best response to no strategy."""
        return [name for name in self if name in self._known and self._known[name] is None]

    def ranked(self, all_of_them: bool) -> list[Solution]:
        """The best first: all that are ever attacked, or at most a table's worth."""
        solved = (self[name] for name in self if all_of_them or name in self._known)
        ranked = sorted(filter(None, solved), key=lambda best: best.defender_utility, reverse=True)
        return ranked if all_of_them else ranked[:MOST_ROWS]


def _option_names(game: Game) -> list[str | None]:
    model = model_of(game)
    may_abstain, names = model.dummy_target, list(model.names)
    if model.attackers:
        (attacker,) = attackers_of(model)
        may_abstain, names = attacker.may_abstain, [names[target] for target in attacker.options]
    return [None, *names] if may_abstain else [*names]


def _best_under(game: Game, name: str | None) -> Solution | None:
    model = model_of(game)
    target = None if name is None else target_index(model, name, "options")
    try:
        return best_solution(game, Restriction(option=option_of(model, target)))
    except NeverAttackedError:
        return None


def best_few(game: Game, ranges: Sequence[CertifiedRange], progress: Progress) -> Known:
    """Solve until bounds show that no other option belongs in the table.

    Each that is solved must fall short of the optimal `ranges`, or else their list is wrong.
    """
    model = model_of(game)
    if not model.has_one_attack:
        return {}
    names: dict[int | None, str | None] = {None: None, **dict(enumerate(model.names))}
    possible, ceilings = option_bounds(model, MOST_ROWS)
    never = set(_option_names(game)) - {names[target] for target in possible}
    known: Known = {each.attacked: each.solution for each in reversed(ranges)}
    for target, ceiling in ceilings:
        values = [each.defender_utility for each in known.values() if each]
        if ceiling is not None and sum(value > ceiling for value in values) >= MOST_ROWS:
            break
        if names[target] not in known:
            progress(f"solving for option {len(known) + 1} of {len(possible)}")
            best = known[names[target]] = _best_under(game, names[target])
            if best and best.defender_utility >= ranges[0].solution.defender_utility:
                raise CheckError("the list of optima lacks an option that is as good")
    return known | dict.fromkeys(never)
