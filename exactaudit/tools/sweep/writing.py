"""Polynomials, quotients and closed forms as a person would write them. This loads no SymPy.

Where a formula can be arranged in several ways, the shortest is taken. Each factor is turned so
that it is positive where the formula holds: (1 - r)/(2 - 3r), and not (r - 1)/(3r - 2).
"""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly
from gmpy2 import is_square, isqrt, mpz

from ...algebra.display import surd
from ...algebra.number import Algebraic, enclosure, number
from ...algebra.polynomials import to_flint
from ...engine.parametric.ratios import coefficients_in
from ...model.quantities import symbol_latex
from ...output.blocks import Numeral
from .closed_forms import ClosedForm, Near, Quotient, closed_form_of, reduced

_LONGEST_STACKED = 36  # characters; TeX can break no line inside a fraction or under a root sign


class Spelling(NamedTuple):
    """One formula for a screen, for LaTeX, and as code that Python or SymPy can read."""

    plain: str
    latex: str
    code: str
    is_sum: bool = False
    is_product: bool = False

    @property
    def numeral(self) -> Numeral:
        return Numeral(self.plain, self.latex)


def _alike(text: str) -> Spelling:
    return Spelling(text, text, text)


def _each(write: Callable[..., str], *parts: Spelling, is_sum: bool = False) -> Spelling:
    plain, latex, code = (write(*(part[form] for part in parts)) for form in range(3))
    return Spelling(plain, latex, code, is_sum)


def _bracketed(part: Spelling, always: bool = False) -> Spelling:
    return _each("({})".format, part) if part.is_sum or always else part


def _negated(part: Spelling) -> Spelling:
    return _each("-{}".format, _bracketed(part))


def _sum(terms: Sequence[Spelling]) -> Spelling:
    """It begins with a minus only if its last term has one too."""
    if terms[0].plain.startswith("-") and not terms[-1].plain.startswith("-"):
        terms = terms[::-1]

    def joined(*texts: str) -> str:
        return texts[0] + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in texts[1:])

    return _each(joined, *terms, is_sum=len(terms) > 1 or terms[0].is_sum)


def _rank(factor: fmpq_mpoly) -> tuple[object, ...]:
    """Short factors come first. The order is total, as FLINT's own differs between its versions."""
    return len(factor), factor.degrees()[0], list(map(abs, factor.coeffs())), str(factor)


def _product(factors: Sequence[Spelling]) -> Spelling:
    factors = [factor for factor in factors if factor.plain != "1"] or [_alike("1")]
    if len(factors) == 1:
        return factors[0]
    parts = list(map(_bracketed, factors))
    plain = parts[0].plain
    for text in (part.plain for part in parts[1:]):
        # "3e - 1" would look like a number, and "3rate" like a name.
        is_letter = text[0] != "e" and not text[1:2].isalpha()
        touches = plain[-1] == ")" or (plain.isdigit() and (text[0] == "(" or is_letter))
        plain += text if touches else f" {text}"
    latex, code = " ".join(p.latex for p in parts), "*".join(p.code for p in parts)
    return Spelling(plain, latex, code, is_product=True)


def _power(base: Spelling, exponent: int) -> Spelling:
    if exponent == 1:
        return base
    plain, latex, code = _bracketed(base)[:3]
    return Spelling(f"{plain}^{exponent}", f"{latex}^{{{exponent}}}", f"{code}**{exponent}")


def _fraction(top: Spelling, bottom: Spelling) -> Spelling:
    if bottom.plain == "1":
        return top
    below = _bracketed(bottom, always=bottom.is_product)
    flat = _each("{}/{}".format, _bracketed(top), below)
    if max(len(top.plain), len(bottom.plain)) > _LONGEST_STACKED:
        return flat
    return flat._replace(latex=rf"\frac{{{top.latex}}}{{{bottom.latex}}}")


def _root(radicand: Spelling, degree: int) -> Spelling:
    plain, latex, code = radicand[:3]
    if len(plain) > 2 * _LONGEST_STACKED or (radicand.is_sum and len(plain) > _LONGEST_STACKED):
        latex = f"({latex})^{{1/{degree}}}"
    else:
        latex = rf"\sqrt{f'[{degree}]' * (degree != 2)}{{{latex}}}"
    if degree == 2:
        return Spelling(f"sqrt({plain})", latex, f"sqrt({code})")
    return Spelling(f"({plain})^(1/{degree})", latex, f"({code})**(1/{degree})")


def _times(factor: fmpq, root: Spelling) -> Spelling:
    """In LaTeX, a root that holds a fraction stands beside the factor, and not on top of it."""
    top, bottom = _alike(str(factor.p)), _alike(str(factor.q))
    product = _fraction(_product([top, root]), bottom)
    if factor.q == 1 or r"\frac" not in root.latex:
        return product
    return product._replace(latex=f"{_fraction(top, bottom).latex} {root.latex}")


def _shortest(choices: Sequence[Spelling]) -> Spelling:
    return min(choices, key=lambda choice: len(choice.plain))


class Writer:
    """`symbols` name the variables of the polynomials, and `near` is where the formulas hold."""

    def __init__(self, symbols: Sequence[str], near: Near) -> None:
        self._symbols = [Spelling(name, symbol_latex(name), name) for name in symbols]
        exact = (value if isinstance(value, Algebraic) else number(value) for value in near)
        self._near = [to_flint(enclosure(value).ends()[0]) for value in exact]

    def polynomial(self, polynomial: fmpq_mpoly) -> Spelling:
        """Term by term."""
        return _sum([self._term(*term) for term in polynomial.terms()] or [_alike("0")])

    def _term(self, powers: Sequence[int], coefficient: fmpq) -> Spelling:
        letters = [_power(s, int(n)) for s, n in zip(self._symbols, powers, strict=True) if n]
        if powers[0]:  # x comes last, as in the paper's a x
            letters.append(letters.pop(0))
        top = _product([_alike(str(abs(coefficient.p))), *letters])
        term = _fraction(top, _alike(str(coefficient.q)))
        return _negated(term) if coefficient < 0 else term

    def collected(self, polynomial: fmpq_mpoly) -> Spelling:
        """By falling powers of the first variable."""
        terms = []
        for power, c in reversed(list(enumerate(coefficients_in(polynomial, 0)))):
            if len(c) > 1 and power:
                is_negative = all(each < 0 for each in c.coeffs())
                size = self.polynomial(-c if is_negative else c)
                term = _product([size, _power(self._symbols[0], power)])
                terms.append(_negated(term) if is_negative else term)
            else:
                terms += [self._term((power, *rest), each) for (_, *rest), each in c.terms()]
        return _sum(terms)

    def quotient(self, quotient: Quotient) -> Spelling:
        """As one fraction, unless it is clearly shorter with a polynomial split off."""
        single, *split = self._arrangements(*reduced(*quotient))
        return _shortest([single, *(e for e in split if len(e.plain) < len(single.plain) * 0.8)])

    def _arrangements(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Iterator[Spelling]:
        """As one fraction; with its whole part split off; with just the parameter's terms so."""
        yield self._factored(top, bottom)
        whole = top // bottom
        for part in (whole, whole - coefficients_in(whole, 1)[0] if whole else whole):
            if not part:
                continue
            rest = top - part * bottom
            yield _sum([*([self._factored(rest, bottom)] if rest else []), self.polynomial(part)])

    def _factored(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Spelling:
        if top.is_zero():
            return _alike("0")
        (above, upper), (below, lower) = self._factors(top), self._factors(bottom)
        scale = above / below
        if scale < 0:  # a difference can take the sign, at no cost in length
            for index, (factor, power) in enumerate(upper):
                if power % 2 and len({c > 0 for c in factor.coeffs()}) > 1:
                    upper[index], scale = (-factor, power), -scale
                    break
        sides = (
            _product([_alike(str(whole)), *(_power(self.polynomial(f), n) for f, n in factors)])
            for whole, factors in ((abs(scale.p), upper), (scale.q, lower))
        )
        written = _fraction(*sides)
        return _negated(written) if scale < 0 else written

    def _factors(self, polynomial: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
        """A rational, and polynomials with their powers: irreducible, unless that is long."""

        def length(factors: list[tuple[fmpq_mpoly, int]]) -> int:
            return len(_product([self.polynomial(factor) for factor, _ in factors]).plain)

        content, factors = polynomial.factor()
        if length((coarse := polynomial.factor_squarefree())[1]) < 0.7 * length(factors):
            content, factors = coarse
        turned = []
        for factor, power in sorted(factors, key=lambda each: _rank(each[0])):
            if len({c > 0 for c in factor.coeffs()}) > 1 and factor(*self._near) < 0:
                factor, content = -factor, content * (-1) ** power
            turned.append((factor, int(power)))
        return content, turned

    def closed_form(self, form: ClosedForm) -> Spelling:
        shift = self.quotient(form.shift)
        if form.degree == 1:
            return shift
        (top, bottom), outside = form.radicand, fmpq(1)
        content = top.factor_squarefree()[0] / bottom.factor_squarefree()[0]
        if form.degree == 2 and is_square(int(abs(content.p) * content.q)):
            outside = abs(content).sqrt()
        root = _root(self._factored(top / outside**2, bottom), form.degree)
        root = _times(outside, root)
        root = _negated(root) if form.sign < 0 else root
        choices = [_sum([root, shift]) if form.shift[0] else root]
        if form.degree == 2:
            choices.append(self._over_one_bottom(form))
        return _shortest(choices)

    def _over_one_bottom(self, form: ClosedForm) -> Spelling:
        """As (P + Q sqrt(D))/M with whole coefficients, and with the squares taken out of D."""
        (shift, shift_bottom), (top, bottom) = form.shift, form.radicand
        content, factors = (top * bottom).factor_squarefree()
        times, whole = _square_part(mpz(int(abs(content.p) * content.q)))
        outside = bottom**0 * fmpq(int(times), content.q)
        inside = bottom**0 * int(whole if content > 0 else -whole)
        for factor, power in factors:
            outside, inside = outside * factor ** (power // 2), inside * factor ** (power % 2)
        sign = form.sign if (outside * bottom)(*self._near) > 0 else -form.sign
        parts = [shift * bottom, outside * shift_bottom * sign, shift_bottom * bottom]
        common = reduce(fmpq_mpoly.gcd, parts)
        parts = [part / common for part in parts]
        unit = reduce(fmpq.gcd, (c for part in parts for c in part.coeffs()))
        P, Q, M = (part / (unit if parts[2](*self._near) > 0 else -unit) for part in parts)
        is_negative = all(c < 0 for c in Q.coeffs())
        root = _root(self.polynomial(inside), 2)
        root = _product([self.polynomial(-Q if is_negative else Q), root])
        terms = [_negated(root) if is_negative else root, *([self.polynomial(P)] if P else [])]
        return _fraction(_sum(terms), self._factored(M, M**0))


def _square_part(whole: mpz) -> tuple[mpz, mpz]:
    """sqrt(whole) as times * sqrt(rest)."""
    if is_square(whole):
        return isqrt(whole), mpz(1)
    _, times, rest, _ = surd(Algebraic.root([-whole, 0, 1], [0, whole]))
    return times, rest


def written_polynomial(polynomial: fmpq_mpoly, symbols: Sequence[str]) -> Numeral:
    """`symbols` has a name for each variable of the polynomial's context."""
    return Writer(symbols, ()).polynomial(polynomial).numeral


def solved_for(
    equation: fmpq_mpoly, index: int, symbols: Sequence[str], near: Near
) -> Numeral | None:
    """The variable with this index in terms of the others, on the branch through `near`."""
    form = closed_form_of(equation, index, near)
    return form and Writer(symbols, near).closed_form(form).numeral
