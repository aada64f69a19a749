import random
from fractions import Fraction

import pytest
import z3
from gmpy2 import mpq

from exactaudit.curve.coverage import Coverage
from exactaudit.model.game import model_of

from .. import office_oracle, oracle
from ..random_offices import random_office


@pytest.mark.parametrize("seed", range(80))
def test_a_coverage_has_a_lottery_or_breaks_a_valid_inequality(seed):
    game, draw = random_office(seed, most_targets=6), random.Random(seed)
    coverage = Coverage(model_of(game))
    terms, constraints = office_oracle.coverage_constraints(game)
    lottery = z3.Solver()
    lottery.add(*constraints)
    for _ in range(4):
        p = {t: mpq(draw.choice([0, 0, 1, 2, 3, 4, 6]), 6) for t in range(len(terms))}
        wanted = [terms[t] == oracle.number(Fraction(str(q))) for t, q in p.items()]
        violated = coverage.violated(p)
        assert (lottery.check(*wanted) == z3.sat) == (violated is None)
        if violated is not None:
            load = z3.Sum([terms[t] * z3.RealVal(str(alpha)) for t, alpha in violated.terms()])
            assert lottery.check(load > z3.RealVal(str(violated.beta))) == z3.unsat
            assert violated.remainder(p) < 0
