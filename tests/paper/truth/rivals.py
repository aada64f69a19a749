"""The table of rival responses and its caption, held against the game's definition in Z3."""

import re
from fractions import Fraction

import z3

from ...general.oracle import Definition, real
from .printed import interval

NEAR = r"the (\d+) responses that differ from the best in one attack"
SLACK = Fraction(1, 10**20)


def check_rivals(referee, caption, header, rows):
    responses = [_response(referee, header, row) for row in rows]
    assert responses[0] == referee.response and len(set(responses)) == len(rows) <= 13
    for response, (*_, x, utility, verdict) in zip(responses, rows, strict=True):
        _check_row(referee, response, x, utility, verdict)
    first, certified, scope, *others = caption
    assert ("at the fixed punishment" in first) == bool(referee.solution.restriction)
    assert certified == "Each such value is certified"
    assert any("infeasible" in each for each in others) == any("infeasible" in row for row in rows)
    everything = {response for response, _, _ in referee.definition.plays()}
    if match := re.fullmatch(r"The table covers all (\d+) responses", scope):
        assert set(responses) == everything and len(rows) == int(match[1])
        return
    near = {each for each in everything if _distance(each, referee.response) == 1}
    assert len(near) == int(re.search(NEAR, scope)[1]) and set(responses[1:]) <= near
    left_out = near - set(responses)
    if match := re.fullmatch(rf"Of {NEAR}, the table covers the (\d+) that cost .*", scope):
        assert int(match[2]) == len(rows) - 1
        shown = max(_loss(referee, each) for each in responses[1:])
        assert shown <= min(_loss(referee, each) for each in left_out) + SLACK
    else:
        assert re.fullmatch(f"The table covers {NEAR}", scope) and not left_out


def _response(referee, header, row):
    def targets(cell):
        return set() if cell == "(nothing)" else set(cell.split(", "))

    cells, names = dict(zip(header, row, strict=True)), list(referee.attackers)
    chosen = dict(zip(names, map(set, referee.response), strict=True))
    if "instead of" not in header:
        cells.setdefault(names[0], cells.get("attacked"))
        chosen |= {name: targets(cells[name]) for name in names if cells.get(name)}
    elif row[0] != "(no change)":
        own, old = chosen[cells.get("attacker", names[0])], targets(cells["instead of"])
        assert old <= own
        own ^= old | targets(cells["attacks"])
    return tuple(tuple(t for t in referee.names if t in own) for own in chosen.values())


def _distance(first, second):
    pairs = zip(map(set, first), map(set, second), strict=True)
    return sum(max(len(a - b), len(b - a)) for a, b in pairs)


def _loss(referee, response):
    """What the attackers lose by this response to the stated strategy."""
    solution, definition = referee.solution, referee.definition
    values = [(definition.x, solution.punishment)]
    values += [(definition.p[name], p) for name, p in solution.probabilities.items()]
    loss = real(0)
    for attacker, best, other in zip(definition.attackers, referee.response, response, strict=True):
        choices = definition._choices(attacker)
        loss += choices[best][0] - choices[other][0]
    loss = z3.substitute(loss, *((symbol, real(v.interval(40)[0])) for symbol, v in values))
    return z3.simplify(loss).as_fraction()


def _value(referee, response, x):
    plays = Definition(referee.document, x).plays()
    _, conditions, utility = next(each for each in plays if each[0] == response)
    optimiser = z3.Optimize()
    optimiser.add(conditions)
    best = optimiser.maximize(z3.simplify(utility))
    return Fraction(best.value().as_string()) if optimiser.check() == z3.sat else None


def _check_row(referee, response, x, utility, verdict):
    solution = referee.solution
    limit, fixed = Fraction(solution.game.max_punishment), solution.restriction.get("punishment")
    samples = [limit * k / 7 for k in (0, 2, 5, 7)] if fixed is None else [Fraction(fixed)]
    values = [v for at in samples if (v := referee.values(at).get(response)) is not None]
    if utility == "infeasible":
        assert not values and not x and not verdict
        return
    low, high = (Fraction(str(end)) for end in interval(utility))
    assert all(value <= high for value in values)
    # The stated x is cut off, so the value is reached at one of the two ends of its interval.
    reached = [_value(referee, response, Fraction(str(end))) for end in set(interval(x))]
    if "..." not in x:
        assert low <= reached[0] <= high
    for value in filter(None, reached):
        assert low - Fraction(1, 1000) < value <= high
    if verdict == "less":
        assert low < solution.defender_utility
    else:
        assert low <= solution.defender_utility <= high
        assert (verdict == "best") == (response == referee.response)
