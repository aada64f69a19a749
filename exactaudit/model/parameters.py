"""Named parameters, and the numbers of a game that are polynomials in them.

A game with parameters is held as its ordinary `Model` at the parameters' values, beside the
formula of each number that depends on them. Only a sweep ever reads the formulas.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import mpq

from ..errors import InputError, did_you_mean, shown
from .attackers import attacker_position
from .documents import Document
from .expressions import NAME, expression_text, read_expression
from .limits import MAX_DIGITS
from .model import RATES, Model
from .rationals import to_rational
from .slots import Slot, entry_of_attacker
from .targets import PAYOFFS, as_spelt_among, listed_items, target_position

if TYPE_CHECKING:
    from flint import fmpq_mpoly, fmpq_mpoly_ctx

MAX_PARAMETERS = 64
MAX_DEGREE, MAX_TERMS = 16, 256  # of one number as a polynomial, and of each part of its formula
_MAX_BITS = MAX_DIGITS * 10 // 3
# Those that LaTeX has a command for, each with its name there.
GREEK_LETTERS = dict(
    zip(
        "\u03b1\u03b2\u03b3\u03b4\u03b5\u03b6\u03b7\u03b8\u03b9\u03ba\u03bb\u03bc\u03bd\u03be\u03c0"
        "\u03c1\u03c3\u03c4\u03c6\u03c7\u03c8\u03c9\u0393\u0394\u0398\u039b\u039e\u03a0\u03a3\u03a6"
        "\u03a8\u03a9",
        (
            *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota"),
            *("kappa", "lambda", "mu", "nu", "xi", "pi", "rho", "sigma", "tau", "phi", "chi"),
            *("psi", "omega", "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi"),
            *("Psi", "Omega"),
        ),
        strict=True,
    )
)
_PARAMETER = rf"[A-Za-z][A-Za-z0-9_]{{0,39}}|[{''.join(GREEK_LETTERS)}]([0-9]+|_[A-Za-z0-9]+)?"
_COUNTS = ("resources", "attacks", "count")


@dataclass(frozen=True)
class Formula:
    """One number as the user wrote it. Two are equal if they are the same polynomial."""

    text: str = field(compare=False)
    names: frozenset[str]  # of the parameters on which it depends
    expanded: str


class Parameters(NamedTuple):
    values: tuple[tuple[str, mpq], ...] = ()
    formulas: tuple[tuple[Slot, Formula], ...] = ()  # in a fixed order, so that games compare

    def require_used(self, name: str, place: str) -> None:
        """A parameter that moves nothing is most likely misspelt, or hidden by an override."""
        used = [each for each, _ in self.values if any(each in f.names for _, f in self.formulas)]
        if name not in used:
            cause = f"no number of the game depends on {shown(name)}"
            raise InputError(f"{place}: {cause}{did_you_mean(name, used)}")


NO_PARAMETERS = Parameters()


class Polynomials:
    """The arithmetic of formulas, in which each name stands for a given polynomial."""

    def __init__(self, context: "fmpq_mpoly_ctx", names: Mapping[str, "fmpq_mpoly"]) -> None:
        self._context, self._names = context, names

    def number(self, value: mpq, /) -> "fmpq_mpoly":
        return self._context.constant(int(value.numerator)) / int(value.denominator)

    def name(self, name: str, /) -> "fmpq_mpoly":
        if name not in self._names:
            hint = did_you_mean(name, self._names) or f"; the game has {shown([*self._names], 80)}"
            raise InputError(f"{shown(name)} is no parameter{hint}")
        return self._names[name]

    def function(self, name: str, argument: "fmpq_mpoly", /) -> "fmpq_mpoly":
        if name in self._names:
            raise InputError(f"an operator is missing before a bracket; write {name}*(...)")
        raise InputError(f"{shown(name)} is a function, but the number must be a polynomial")

    def quotient(self, top: "fmpq_mpoly", bottom: "fmpq_mpoly", /) -> "fmpq_mpoly":
        if not bottom.is_constant():
            raise InputError("a parameter divides, but the number must be a polynomial")
        if bottom.is_zero():
            raise InputError("there is a division by zero")
        return top / bottom

    def power(self, base: "fmpq_mpoly", exponent: "fmpq_mpoly", /) -> "fmpq_mpoly":
        times = next((n for n in range(-MAX_DEGREE, MAX_DEGREE + 1) if not exponent - n), None)
        if times is None:
            raise InputError(f"an exponent must be a whole number up to the limit of {MAX_DEGREE}")
        product = self._context.constant(1)
        for _ in range(abs(times)):
            product = self.checked(product * base)
        return product if times >= 0 else self.quotient(self._context.constant(1), product)

    def checked(self, value: "fmpq_mpoly", /) -> "fmpq_mpoly":
        if value.total_degree() > MAX_DEGREE:
            raise InputError(f"the degree is past the limit of {MAX_DEGREE}")
        if len(value) > MAX_TERMS:
            raise InputError(f"the polynomial is past the limit of {MAX_TERMS} terms")
        if any(coefficient.height_bits() > _MAX_BITS for coefficient in value.coeffs()):
            raise InputError(f"a coefficient is past the limit of {MAX_DIGITS} digits")
        return value


def read_values(parameters: object, place: str = "parameters") -> dict[str, mpq]:
    """The value of each parameter. A name is text or a SymPy symbol."""
    if not isinstance(parameters, Mapping):
        example = '{"q": "1/4"}'
        raise InputError(f"{place}: must give each name a value, as in {example}")
    if len(parameters) > MAX_PARAMETERS:
        raise InputError(f"{place}: there are more than the limit of {MAX_PARAMETERS}")
    values = {}
    for key, value in parameters.items():
        name = expression_text(key)
        if name is None or not re.fullmatch(_PARAMETER, name):
            cause = "is no name; use one such as q, q_1, share or a Greek letter"
            raise InputError(f"{place}: {shown(key)} {cause}")
        if name == "x":
            raise InputError(f"{place}: x is the punishment, and so is no parameter's name")
        values[name] = to_rational(value, f"{place}, {name}")
    return values


class Substitution:
    """Puts the parameters' values into the parts of a game, and keeps the formulas that it met.

    Whatever is no expression is handed back as it came, for the game's own validation to judge.
    """

    def __init__(self, parameters: object) -> None:
        from flint import fmpq_mpoly_ctx

        self._values = read_values(parameters)
        self._names = sorted(self._values)
        context = fmpq_mpoly_ctx.get(("p", len(self._names)), "lex")
        self._arithmetic = Polynomials(context, dict(zip(self._names, context.gens(), strict=True)))
        self._point = [self._arithmetic.number(self._values[name]) for name in self._names]
        self._found: dict[tuple[Slot, str | None], Formula] = {}  # with its target's name, if any

    def number(self, value: object, slot: Slot, place: str, target: str | None = None) -> object:
        """`target` names the slot's target where its index is not yet known."""
        text = expression_text(value)
        if text is None or not _is_expression(text):
            return value
        polynomial = read_expression(text, self._arithmetic, place)
        if not polynomial.is_constant():
            if slot.key in _COUNTS:
                raise InputError(f"{place}: a count cannot depend on a parameter")
            degrees = zip(self._names, polynomial.degrees(), strict=True)
            names = frozenset(name for name, degree in degrees if degree)
            self._found[slot, target] = Formula(text.strip(), names, str(polynomial))
            polynomial = polynomial.compose(*self._point)
        constant = polynomial.leading_coefficient()
        return mpq(int(constant.p), int(constant.q))

    def target(self, target: object, index: int) -> object:
        if not isinstance(target, Mapping):
            return target
        place = target_position(index)
        return {
            key: self.number(value, Slot(key, index), f"{place}, {key}")
            if key in (*PAYOFFS, "effort")
            else value
            for key, value in target.items()
        }

    def settings(self, settings: Mapping[str, object]) -> dict[str, object]:
        """Any of the keywords of `Game`, with its `attackers` and `auditors`."""
        return {key: self._setting(key, value) for key, value in settings.items()}

    def _setting(self, key: str, value: object) -> object:
        if key == "cost" and (isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1):
            terms = enumerate(listed_items(value) or (), 1)
            return [self.number(term, Slot(key, power=power), key) for power, term in terms]
        if key in RATES and isinstance(value, Mapping):
            return {
                name: self.number(rate, Slot(key), f"{key} of {shown(name)}", name)
                for name, rate in value.items()
            }
        if key in ("attackers", "auditors"):
            read = self._attacker if key == "attackers" else self._auditor
            people = listed_items(value)
            return value if people is None else [read(each, k) for k, each in enumerate(people)]
        if key == "dummy_target":
            return value
        return self.number(value, Slot(key, power=int(key == "cost")), key)

    def _auditor(self, auditor: object, index: int) -> object:
        if not isinstance(auditor, Mapping) or "count" not in auditor:
            return auditor
        count = self.number(auditor["count"], Slot("count"), f"auditor {index + 1}, count")
        return {**auditor, "count": count}

    def _attacker(self, attacker: object, index: int) -> object:
        if not isinstance(attacker, Mapping):
            return attacker
        own, place = dict(attacker), attacker_position(index)
        for key in own.keys() & ("weight", "attacks"):
            own[key] = self.number(own[key], Slot(key, attacker=index), f"{place}, {key}")
        if (targets := listed_items(own.get("targets"))) is not None:
            own["targets"] = [self._own_payoffs(target, index) for target in targets]
        return own

    def _own_payoffs(self, target: object, attacker: int) -> object:
        if not isinstance(target, Mapping) or not isinstance(name := target.get("name"), str):
            return target
        place = f"{attacker_position(attacker)}, target {shown(name)}"
        return {
            key: self.number(value, Slot(key, attacker=attacker), f"{place}, {key}", name)
            if key in PAYOFFS
            else value
            for key, value in target.items()
        }

    def parameters(self, model: Model) -> Parameters:
        """Call it last, with the model that was made of the parts."""
        indices = {name: index for index, name in enumerate(model.names)}
        formulas = {}
        for (slot, name), formula in self._found.items():
            if name is not None:
                formulas[slot._replace(target=indices[as_spelt_among(name, indices)])] = formula
            elif slot.key in RATES and slot.target is None:
                formulas |= {slot._replace(target=index): formula for index in indices.values()}
            elif (slot.target or 0) < len(indices):  # a table's last row may have been a total
                formulas[slot] = formula
        ordered = sorted(formulas.items(), key=lambda item: _order(item[0]))
        return Parameters(tuple(sorted(self._values.items())), tuple(ordered))


def _order(slot: Slot) -> tuple[int, int, str, int]:
    attacker, target = (-1 if index is None else index for index in (slot.attacker, slot.target))
    return attacker, target, slot.key, slot.power


def _is_expression(text: str) -> bool:
    """A text with no name and no operator gets the message for a faulty number instead."""
    try:
        to_rational(text, "")
    except InputError:
        return bool(re.search(rf"{NAME}|[*^()]|.[-+]", text.strip()))
    return False


def with_formulas(document: Document, model: Model, parameters: Parameters) -> Document:
    """The document of a game with parameters, from that of its model, which it changes."""
    if not parameters.values:
        return document
    for key in RATES.keys() & {slot.key for slot, _ in parameters.formulas}:
        rates = model.rates(key) or [RATES[key]] * len(model.names)
        document[key] = dict(zip(model.names, map(str, rates), strict=True))
    cost = [str(coefficient) for coefficient in model.cost]
    for slot, formula in parameters.formulas:
        if slot.attacker is not None:
            entry = entry_of_attacker(document["attackers"][slot.attacker], slot, model.names)
            entry[slot.key] = formula.text
        elif slot.power:
            cost += ["0"] * (slot.power - len(cost))
            cost[slot.power - 1] = formula.text
        elif slot.target is None:
            document[slot.key] = formula.text
        elif slot.key in RATES:
            document[slot.key][model.names[slot.target]] = formula.text
        else:
            document["targets"][slot.target][slot.key] = formula.text
    document["cost"] = cost if len(cost) > 1 else cost[0]
    for key in RATES:
        by_name = document.get(key)
        if isinstance(by_name, dict) and len(by_name) == len(model.names):
            first, *others = set(by_name.values())
            document[key] = by_name if others else first
    return {"parameters": {name: str(value) for name, value in parameters.values}, **document}
