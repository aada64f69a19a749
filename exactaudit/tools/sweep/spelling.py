"""The numbers and formulas of regimes, as far as they are short enough to be written out."""

from flint import fmpq_mpoly
from gmpy2 import mpz

from ...algebra.display import polynomial_terms
from ...algebra.number import Algebraic, floor_of, has_low_degree, is_implicit, rational_value
from ...model.quantities import symbol_latex
from ...output.blocks import Numeral
from ...output.layout import Layout
from ...output.numerals import LONGEST_ON_A_SCREEN, closed_form, cut_off
from ...output.plain import plain
from .closed_forms import Quotient, along_square_root, holds_between
from .formulas import near_of, parameter_form, punishment_form
from .regime import Regime, course_of
from .writing import Spelling, Writer

LONGEST_FORMULA, LONGEST_EQUATION, LONGEST_IN_FULL = 56, 240, 2_000  # characters
_LONGEST_IN_A_SENTENCE = 24
USUAL_FIGURES = 6  # of a number that is cut off
_USUAL_DEGREE = 6
_MOST_SAVED_BY_FACTORING = 8  # times, in length


def exact_form(value: Algebraic, layout: Layout) -> Numeral | None:
    """A fraction or a short surd."""
    if is_implicit(value):
        return None
    # There are many thresholds, and a surd hardly ever comes from an equation of high degree.
    if not layout.full and not has_low_degree(value, _USUAL_DEGREE) and value.rational is None:
        return None
    return closed_form(value, None if layout.full else LONGEST_ON_A_SCREEN)


def stated(value: Algebraic, layout: Layout) -> Numeral:
    """For a sentence: exactly if that is short, and else the first digits with dots."""
    form = exact_form(value, layout)
    if form is not None and len(form.plain) <= _LONGEST_IN_A_SENTENCE:
        return form
    latex = cut_off(value, max(layout.digits or 0, USUAL_FIGURES))
    return Numeral(plain(latex), latex)


def equals(symbol: str, value: Numeral) -> Numeral:
    """As one formula, so that LaTeX spaces and breaks it as one. `symbol` is LaTeX."""
    return Numeral(f"{plain(symbol)} = {value.plain}", f"{symbol} = {value.latex}")


def minimal_polynomial(value: Algebraic, symbol: str) -> Numeral:
    letters = ((False, symbol), (True, symbol_latex(symbol)))
    terms = (polynomial_terms(value.minimal_polynomial, *each) for each in letters)
    return Numeral(*map(" ".join, terms))


def ends_within(value: Algebraic, places: int) -> bool:
    return floor_of(value, mpz(10) ** places)[1]


class RegimeWriter:
    """Each method gives None where there is no such formula of at most `longest` characters."""

    def __init__(self, regime: Regime, longest: int) -> None:
        self._regime, self._course, self._longest = regime, course_of(regime), longest
        self._writer = Writer(("x", self._course.symbol), near_of(self._course))
        self._may_fit = self._course.may_fit(longest)

    def _is_short(self, *polynomials: fmpq_mpoly) -> bool:
        size = sum(3 + c.height_bits() // 4 for each in polynomials for c in each.coeffs())
        return size <= self._longest * _MOST_SAVED_BY_FACTORING

    def _fitting(self, spelling: Spelling) -> Spelling | None:
        return spelling if len(spelling.plain) <= self._longest else None

    def _quotient(self, quotient: Quotient | None) -> Spelling | None:
        if quotient is None or not self._is_short(*quotient):
            return None
        return self._fitting(self._writer.quotient(quotient))

    def _has_short_equation(self) -> bool:
        x = self._regime.punishment
        is_cheap = self._may_fit or (x is not None and has_low_degree(x))
        is_rational = x is not None and not is_implicit(x) and rational_value(x) is not None
        return (is_cheap or is_rational) and self._is_short(self._course.equation)

    def equation(self) -> Spelling | None:
        """The polynomial of which x is a root."""
        if not self._has_short_equation():
            return None
        return self._fitting(self._writer.collected(self._course.equation))

    def punishment(self) -> Spelling | None:
        regime = self._regime
        if regime.punishment is not None:
            return self._number(regime.punishment)
        if not self._has_short_equation():
            return None
        form = punishment_form(self._course, regime.start, regime.end)
        return form and self._fitting(self._writer.closed_form(form))

    def parameter(self) -> Spelling | None:
        """The value of the parameter at which x is optimal."""
        if self._regime.punishment is not None or not self._has_short_equation():
            return None
        return self._quotient(parameter_form(self._course))

    def utility(self) -> Spelling | None:
        """In the parameter alone, if that is not much longer than with x."""
        if not self._may_fit or not self._is_short(*self._course.utility):
            return None
        with_x, regime, course = (
            self._writer.quotient(self._course.utility),
            self._regime,
            self._course,
        )
        if regime.punishment is None and regime.end is not None and self._has_short_equation():
            x = punishment_form(course, regime.start, regime.end)
            form = x and x.degree == 2 and along_square_root(course.utility, x, near_of(course))
            if form and holds_between(form, regime.start, regime.end):
                alone = self._writer.closed_form(form)
                if len(alone.plain) <= min(self._longest, 1.25 * len(with_x.plain)):
                    return alone
        return self._fitting(with_x)

    def probabilities(self, most: int) -> dict[str, Spelling | None]:
        """Of the audited targets, or of none if they are more than `most`."""
        if not self._may_fit or len(self._regime.audited) > most:
            return {}
        names = self._course.solution.model.names
        return {
            name: self._number(p) if isinstance(p, Algebraic) else self._quotient(p)
            for name in self._regime.audited
            for p in [self._course.probability(names.index(name))]
        }

    def _number(self, value: Algebraic) -> Spelling | None:
        form = exact_form(value, Layout())
        return form and self._fitting(Spelling(form.plain, form.latex, form.plain))
