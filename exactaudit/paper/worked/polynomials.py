"""Polynomials and their roots. A long irreducible one is printed once, and then goes by a name."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import sympy
from gmpy2 import mpq, mpz

from ...algebra.number import Algebraic
from ...algebra.polynomials import Coefficients
from ...model.rationals import decimal_text
from ...output.blocks import Block, display
from ...output.formulas import formula, quotient
from ...output.numerals import EXACT, Numerals, closed_form, cut_off
from ...output.plain import plain
from ..symbolic.problem import x
from ..symbolic.subproblem import Factored, ReducedQuotient

UNLIMITED = 10**9


@dataclass(frozen=True)
class Detail:
    """How much a document spells out. Each has its own, which records the polynomials it names."""

    numerals: Numerals = EXACT
    max_degree: int = UNLIMITED  # a polynomial past this or `max_digits` is only described
    max_digits: int = UNLIMITED
    most_targets: int = UNLIMITED  # for more, one constraint with an index j stands for all
    every_step: bool = True  # whether to print long f and g, and each candidate exactly
    polynomial_names: dict[Coefficients, str] = field(default_factory=dict)

    def formula(self, expression: sympy.Expr) -> str:
        return formula(expression, self.numerals)


SHORT_DEGREE = 3
MOST_FRACTIONS = 12  # in a sum that is written out
_SHORT_COEFFICIENT, _SHORT_FORMULA = 6, 50  # in digits, and in characters


def coefficients_of(polynomial: sympy.Expr) -> Coefficients:
    """The coefficients in x, lowest degree first. Empty if the polynomial has other symbols."""
    if polynomial.free_symbols - {x}:
        return ()
    terms = dict(term.as_coeff_exponent(x)[::-1] for term in sympy.Add.make_args(polynomial))
    return tuple(int(terms.get(power, 0)) for power in range(max(terms) + 1))


def _digits(coefficients: Coefficients) -> int:
    return len(str(mpz(max(map(abs, coefficients), default=0))))


def described(coefficients: Coefficients) -> str:
    digits = _digits(coefficients)
    size = "one digit" if digits == 1 else f"up to {digits} digits"
    return f"degree {len(coefficients) - 1} and coefficients of {size}"


def is_printable(coefficients: Coefficients, detail: Detail) -> bool:
    significant = max((len(str(mpz(abs(c))).rstrip("0")) for c in coefficients), default=0)
    return len(coefficients) - 1 <= detail.max_degree and significant <= detail.max_digits


def is_short(*polynomials: sympy.Expr) -> bool:
    """Whether the polynomials are short enough to share a formula, and to be printed repeatedly."""
    numbers = [coefficients_of(each) for each in polynomials]
    if any(len(each) - 1 > SHORT_DEGREE or _digits(each) > _SHORT_COEFFICIENT for each in numbers):
        return False
    return all(len(plain(formula(each, EXACT))) <= _SHORT_FORMULA for each in polynomials)


def polynomial_formulas(name: str, polynomial: sympy.Expr) -> list[str]:
    """Long symbolic coefficients get a name and a line each, so that no line ends inside one."""
    if coefficients_of(polynomial) or is_short(polynomial) or not polynomial.has(x):
        return [f"{name}(x) = {formula(polynomial, EXACT)}"]
    by_power: dict[int, list[sympy.Expr]] = {}
    for term in sympy.Add.make_args(polynomial):
        coefficient, power = term.as_independent(x, as_Add=False)
        by_power.setdefault(int(power.as_coeff_exponent(x)[1]), []).append(coefficient)
    terms, definitions = [], []
    for power in sorted(by_power, reverse=True):
        letter = f"{name[:-1]},{power}}}" if name.endswith("}") else f"{name}_{{{power}}}"
        terms.append(f"{letter} {_power_of_x(power)}".rstrip())
        definitions.append(f"{letter} = {formula(sympy.Add(*by_power[power]), EXACT)}")
    return [f"{name}(x) = {' + '.join(terms)}", *definitions]


def _power_of_x(power: int) -> str:
    return {0: "", 1: "x"}.get(power, f"x^{{{power}}}")


def _scaled_terms(coefficients: Coefficients, places: int) -> str:
    """The polynomial divided by 10**places, in LaTeX with exact decimals."""
    text = ""
    for power in reversed(range(len(coefficients))):
        if c := coefficients[power]:
            size = decimal_text(mpz(abs(c)), places)
            size = size.rstrip("0").rstrip(".") if places else size
            term = _power_of_x(power) if size == "1" and power else f"{size} {_power_of_x(power)}"
            text += f" {'-' if c < 0 else '+'} {term.rstrip()}"
    return text.removeprefix(" + ")


def _named(coefficients: Coefficients, detail: Detail) -> tuple[str, list[str]]:
    """The name of an irreducible polynomial, and its definition if this is its first use."""
    if coefficients in detail.polynomial_names:
        return detail.polynomial_names[coefficients], []
    name = detail.polynomial_names[coefficients] = f"H_{{{len(detail.polynomial_names) + 1}}}"
    # Decimal payoffs leave long runs of zeros, which a power of ten takes out.
    scales = (0, _digits(coefficients[-1:]) - 1) if _digits(coefficients) > 9 else (0,)
    terms = min((_scaled_terms(coefficients, places) for places in scales), key=len)
    return name, [f"{name}(x) = {terms}"]


def ratio(function: ReducedQuotient) -> str:
    above, below = formula(function.f, EXACT), formula(function.g, EXACT)
    return above if function.g == 1 else quotient(above, below)


def short_ratio(function: ReducedQuotient) -> str | None:
    is_fit = function.degree <= SHORT_DEGREE and is_short(function.f, function.g)
    return ratio(function) if is_fit else None


def has_printable_parts(function: ReducedQuotient, detail: Detail) -> bool:
    return all(is_printable(coefficients_of(part), detail) for part in (function.f, function.g))


def objective_blocks(
    objective: ReducedQuotient, detail: Detail, where: str = "Along it"
) -> Iterator[Block]:
    """The objective as f / g, and h with its factors."""
    sentence = f"{where} the objective is $f/g$ in lowest terms:"
    if written := short_ratio(objective):
        yield sentence
        yield display(f"f(x)/g(x) = {written}")
    elif detail.every_step and has_printable_parts(objective, detail):
        yield sentence
        yield display(
            *polynomial_formulas("f", objective.f), *polynomial_formulas("g", objective.g)
        )
    else:
        yield f"{where} the objective is a quotient $f/g$ of coprime integer polynomials."
    if objective.h == 0:
        yield "The objective is constant, so $h = g f' - f g' = 0$."
    else:
        intro = "The objective is stationary at the roots of $h = g f' - f g'$"
        yield from _factor_blocks(intro, objective.h, objective.factors, detail)


def _factor_blocks(
    intro: str, h: sympy.Expr, factored: Factored, detail: Detail
) -> Iterator[Block]:
    """The sentence that begins with `intro`, and h in factors."""
    content, factors = factored
    numbers = [coefficients_of(factor) for factor, _ in factors]
    if not h.has(x):
        yield f"{intro}, which does not depend on $x$:"
        yield display(f"h(x) = {formula(h, EXACT)}")
    elif not all(numbers):
        yield f"{intro}:"
        yield display(*_symbolic_factors(h, factored))
    elif not all(is_printable(each, detail) for each in numbers):
        degrees = [str(sympy.degree(factor, x)) for factor, times in factors for _ in range(times)]
        parts = f"Its irreducible factors have degrees {', '.join(degrees)}."
        yield f"{intro}, which has {described(coefficients_of(h))}. " + (
            "It is irreducible." if len(degrees) == 1 else parts
        )
    elif not any(_needs_name(factor) for factor, _ in factors):
        yield f"{intro}. In irreducible factors,"
        yield display(f"h(x) = {_product(content, [_power(*each) for each in factors])}")
    else:
        yield from _named_factors(intro, factors, detail)


def _needs_name(factor: sympy.Expr) -> bool:
    """Past degree 2 a root has no closed form, so later sentences refer to its polynomial."""
    return len(coefficients_of(factor)) > 3 or not is_short(factor)


def _named_factors(
    intro: str, factors: list[tuple[sympy.Expr, int]], detail: Detail
) -> Iterator[Block]:
    powers, definitions = [], []
    for factor, times in factors:
        if _needs_name(factor):
            name, definition = _named(coefficients_of(factor), detail)
            powers.append(f"{name}(x){_exponent(times)}")
            definitions += definition
        else:
            powers.append(_power(factor, times))
    product = " ".join(powers)
    sentence = f"{intro}. In irreducible factors, $h(x)$ is a constant times ${product}$"
    yield from _with_definitions(sentence, definitions)


def _with_definitions(sentence: str, definitions: list[str]) -> list[Block]:
    return [f"{sentence}, where", display(*definitions)] if definitions else [f"{sentence}."]


def _symbolic_factors(h: sympy.Expr, factored: Factored) -> list[str]:
    content, factors = factored
    if len(factors) == 1 and factors[0][1] == 1:
        return polynomial_formulas("h", h)
    powers: list[str] = []
    definitions: list[str] = []
    for number, (factor, times) in enumerate(factors, 1):
        if is_short(factor):
            powers.append(_power(factor, times))
        else:
            powers.append(f"H_{{{number}}}(x)" + _exponent(times))
            definitions += polynomial_formulas(f"H_{{{number}}}", factor)
    return [f"h(x) = {_product(content, powers)}", *definitions]


def _exponent(times: int) -> str:
    return "" if times == 1 else f"^{{{times}}}"


def _power(factor: sympy.Expr, times: int) -> str:
    text = formula(factor, EXACT)
    return (f"({text})" if factor.is_Add else text) + _exponent(times)


def _product(content: sympy.Integer, powers: list[str]) -> str:
    lead = {1: "", -1: "-"}.get(content, formula(content, EXACT) + " ")
    return lead + " ".join(powers)


def exactly(name: str, value: Algebraic, detail: Detail) -> Iterator[Block]:
    """A closed form, or else the minimal polynomial with an isolating interval."""
    if form := closed_form(value):
        yield display(f"{name} = {form.latex}")
        return
    minimal = value.minimal_polynomial
    if len(minimal) == 2:
        yield f"Here ${name}$ is a fraction of {len(str(mpq(-minimal[0], minimal[1])))} characters."
        return
    if not is_printable(minimal, detail):
        yield f"The minimal polynomial of ${name}$ has {described(minimal)}."
        return
    low, high = (EXACT.rational(mpq(end)) for end in value.isolating_interval(4))
    where = f"in $[{low}, {high}]$" if len(low + high) < 30 else f"near ${cut_off(value)}$"
    polynomial, definition = _named(minimal, detail)
    sentence = f"Exactly, ${name}$ is the root of ${polynomial}$ {where}"
    yield from _with_definitions(sentence, definition)
