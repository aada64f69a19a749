"""From a `Game` and the names that the user gave to what a sweep varies."""

from collections.abc import Sequence

from ...model.family import Family, family_of
from ...model.quantities import Quantity, quantities_of, symbol_latex
from ...model.slots import Slot
from ...output.blocks import mention
from ...output.layout import Layout, listed
from ...output.rationals import exact
from ..game import Game, model_of, parameters_of
from ..show import game_line


def game_quantities(game: Game, over: object) -> tuple[Quantity, ...]:
    return quantities_of(model_of(game), parameters_of(game), over)


def game_family(game: Game, quantities: Sequence[Quantity]) -> Family:
    if game.budget is None and any(Slot("budget") in each.slots for each in quantities):
        game = game.replace(budget=0)  # which takes the place of a resource that was not stated
    return family_of(model_of(game), parameters_of(game), quantities)


def varied_game_line(game: Game, quantities: Sequence[Quantity]) -> str:
    """A cost that is varied need not be given, and a 0 then only stands in for it."""
    varies_cost = any(quantity.is_linear_cost for quantity in quantities)
    return game_line(model_of(game), has_cost=not varies_cost or any(game.cost))


def varied_facts(game: Game, quantities: Sequence[Quantity], extent: str = "") -> dict[str, str]:
    """The heading of a report. `extent` follows the names of what is varied."""
    names = [
        each.heading if each.key is None else f"{each.heading} = {mention(each.name)}"
        for each in quantities
    ]
    facts = {"Game": varied_game_line(game, quantities), "Varied": listed(names) + extent}
    if held := held_parameters(game, quantities):
        facts["Held"] = held
    return facts


def held_parameters(game: Game, quantities: Sequence[Quantity]) -> str:
    """Those that are not varied, with their values."""
    varied = {each.name for each in quantities}
    held = (item for item in parameters_of(game).values if item[0] not in varied)
    return listed([f"${symbol_latex(name)}$ = {exact(value)}" for name, value in held])


def varied_in_words(quantities: Sequence[Quantity], layout: Layout) -> str:
    return listed(["the " + quantity.in_words(layout.name) for quantity in quantities])
