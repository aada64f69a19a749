"""What a worked example says of a game's parameters: their values, and what depends on them."""

from collections import Counter

from flint import fmpq_mpoly_ctx

from ...model.expressions import read_expression
from ...model.model import RATES, Model
from ...model.options import attacker_names
from ...model.parameters import Parameters, Polynomials
from ...model.quantities import symbol_latex
from ...model.slots import Slot
from ...model.targets import PAYOFFS
from ...output.blocks import mention
from ...output.layout import listed
from ...output.numerals import GIVEN
from ...tools.sweep.writing import written_polynomial
from .wording import PAYOFF_SYMBOLS

_CALLED = dict(zip(PAYOFFS, (f"payoff {symbol}" for symbol in PAYOFF_SYMBOLS), strict=True))
_CALLED |= {"max_punishment": "largest punishment", "revenue": "share of each fine"}


def parameter_sentences(model: Model, parameters: Parameters) -> str:
    """The rest of an example is about the game at these values."""
    names = [name for name, _ in parameters.values]
    context = fmpq_mpoly_ctx.get(("p", len(names)), "lex")
    arithmetic = Polynomials(context, dict(zip(names, context.gens(), strict=True)))
    targets_with = Counter((slot.key, formula) for slot, formula in parameters.formulas)
    clauses = []
    for slot, formula in parameters.formulas:
        is_shared = slot.key in RATES and targets_with[slot.key, formula] == len(model.names)
        subject = _number_words(model, slot._replace(target=None) if is_shared else slot)
        polynomial = read_expression(formula.text, arithmetic, "formula")
        clauses.append(f"{subject} is ${written_polynomial(polynomial, names).latex}$")
    values = [f"${symbol_latex(n)} = {GIVEN.rational(v, flat=True)}$" for n, v in parameters.values]
    return (
        f"These are the numbers at {listed(values)}. "
        f"In general, {listed(list(dict.fromkeys(clauses)))}."
    )


def _number_words(model: Model, slot: Slot) -> str:
    if slot.power:
        power = "x" if slot.power == 1 else f"x^{{{slot.power}}}"
        return f"the coefficient of ${power}$ in the cost"
    words = f"the {_CALLED.get(slot.key, slot.key.replace('_', ' '))}"
    if slot.target is not None:
        words += f" at {mention(model.names[slot.target])}"
    if slot.attacker is not None:
        name = mention(attacker_names(model)[slot.attacker])
        words += f" {'for' if slot.key in PAYOFFS else 'of'} {name}"
    return words
