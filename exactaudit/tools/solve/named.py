"""Each number and name of a solution and of its game, by the key that LaTeX macros give it."""

from ...algebra.number import Algebraic, number
from ...model.model import RATES, Model
from ...model.options import attackers_of
from ...model.targets import PAYOFFS
from ...output.numerals import cost_formula, polynomial
from ...output.prose import Named, named_in
from ...results.document import has_cheap_polynomial
from ...results.strategy import Strategy, audited
from .report import solution_sheet


def named_in_solution(strategy: Strategy, worth: Algebraic | None) -> Named:
    named = named_in(solution_sheet(strategy)) | dict(_of_the_game(strategy.model))
    named["audited"] = tuple(audited(strategy))
    named["idle"] = strategy.idle
    for attacker, response in strategy.responses.items():
        whose = f"/{attacker}" if len(strategy.responses) > 1 else ""
        named[f"attacked{whose}"] = response
        named[f"attacker_utility{whose}"] = strategy.attacker_utilities[attacker]
    if worth is not None:
        named["worth_of_punishment"] = worth
    if strategy.unspent is not None:
        named["unspent"] = strategy.unspent
    if has_cheap_polynomial(strategy):
        minimal = strategy.punishment.minimal_polynomial
        named |= {"polynomial": polynomial(minimal), "degree": Algebraic(len(minimal) - 1)}
    return named


def _of_the_game(model: Model) -> Named:
    numbers = {"max_punishment": model.max_punishment}
    numbers |= {"resources": model.resources} if model.resources is not None else {}
    numbers |= {"budget": model.budget} if model.budget is not None else {}
    for target, name in enumerate(model.names):
        payoffs = zip(PAYOFFS, model.payoffs[target], strict=True)
        numbers |= {f"{key}/{name}": value for key, value in payoffs}
        numbers |= {f"{key}/{name}": model.rates(key)[target] for key in RATES if model.rates(key)}
    if model.attackers:
        numbers |= {f"weight/{each.name}": each.weight for each in attackers_of(model)}
    named = {key: number(value) for key, value in numbers.items()}
    return {"targets": Algebraic(len(model.names)), "cost": cost_formula(model.cost), **named}
