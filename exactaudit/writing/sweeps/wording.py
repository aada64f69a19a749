"""What the forms of a sweep say alike."""

from ...algebra.display import fraction_latex
from ...model.game import Game, model_of


def cost_formula(game: Game, latex: bool = False) -> str:
    """The cost with a as the coefficient of x."""
    formula = "a x" if latex else "a*x"
    for power, coefficient in enumerate(model_of(game).cost[1:], 2):
        if coefficient:
            size = fraction_latex(abs(coefficient)) if latex else f"{abs(coefficient)}*"
            term = f"x^{{{power}}}" if latex else f"x^{power}"
            formula += " - " if coefficient < 0 else " + "
            formula += term if abs(coefficient) == 1 else size + term
    return formula
