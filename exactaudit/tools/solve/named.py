"""Each number and name of a solution and of its game, by the key that LaTeX macros give it."""

from ...algebra.number import Algebraic, number
from ...model.game import model_of
from ...model.model import RATES, Model
from ...model.options import attackers_of
from ...model.targets import PAYOFFS
from ...output.numerals import cost_formula, polynomial
from ...output.prose import Named, named_in
from ...results.document import has_cheap_polynomial
from ...results.strategy import audited
from .solution import Solution


def named_in_solution(solution: Solution) -> Named:
    named = named_in(solution._sheet()) | dict(_of_the_game(model_of(solution.game)))
    named["audited"] = tuple(audited(solution))
    named["idle"] = solution.idle
    for attacker, response in solution.responses.items():
        whose = f"/{attacker}" if len(solution.responses) > 1 else ""
        named[f"attacked{whose}"] = response
        named[f"attacker_utility{whose}"] = solution.attacker_utilities[attacker]
    if solution.worth_of_punishment is not None:
        named["worth_of_punishment"] = solution.worth_of_punishment
    if solution.unspent is not None:
        named["unspent"] = solution.unspent
    if has_cheap_polynomial(solution):
        minimal = solution.punishment.minimal_polynomial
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
