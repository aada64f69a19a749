"""`prec` and ROOTS meet the hypotheses of the theorem `rounding_up`. Tested, not proved."""

from fractions import Fraction

from flint import fmpz_poly
from gmpy2 import mpq

from exactaudit import Algebraic
from exactaudit.engine.paper.algorithms import prec
from exactaudit.engine.paper.roots import ROOTS
from exactaudit.model.options import option_of
from exactaudit.tools.game import model_of

from ..harness import Claim, Proof
from ..printed import game_of


def check(proof: Proof) -> None:
    model = model_of(game_of([(5, -2, "1/4", "3/10")], ["1/2", 0, 3]))
    steepness = 7 * 20 + Fraction(1, 2) + 3 * 3
    root = Algebraic.root([-1, 1, 0, 1], [0, 1])
    for digits in range(31):
        epsilon = Fraction(1, 10**digits)
        bits = prec(mpq(epsilon), model, option_of(model, 0))
        unit = Fraction(1, 2**bits)
        proof.fact("prec gives enough bits", unit * steepness < epsilon)
        proof.fact("two fewer would not do", 4 * unit * steepness > epsilon)
        (rounded,) = ROOTS(fmpz_poly([-1, 1, 0, 1]), bits, mpq(1))
        proof.fact("ROOTS rounds up, by less than 2^-l", 0 < Algebraic(rounded) - root < unit)


CLAIM = Claim(
    "prec and ROOTS round up finely enough",
    "epsilon = 1 to 1e-30",
    "exact runs",
    "tested",
    check,
)
