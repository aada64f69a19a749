"""One check for each sentence and each table that a document can hold."""

import re

from sympy import QQ

from exactaudit import solve

from .printed import approximately, interval, says
from .referee import KINDS, PAPER, N, Q, count, sentence, table
from .reference import CLOSE, Subproblem, X, at, distinct, polynomial, rational, roots


@sentence(
    r"The defender (?:audits at most (\w+) of|has) (\w+) targets?(?: to audit)?, and "
    r"(?:may not punish|sets a punishment x in \[0, (.*)\] at a cost of (.*))"
)
def _rules(referee, resources, targets, limit, cost):
    reference, n = referee.reference, len(referee.game.names)
    return (
        (count(targets), count(resources or targets)) == (n, min(reference.k, n))
        and says(limit or "0", reference.limit)
        and (cost is None or referee.value(_in_full(cost, referee.game.cost)) == reference.cost)
    )


def _in_full(formula, coefficients):
    """With each number that is cut off replaced by a coefficient that has those digits."""

    def whole(cut):
        return next(f"({abs(c)})" for c in coefficients if says(cut[0], rational(abs(c))))

    return re.sub(r"[0-9.]+\.\.\.(?: \* 10\^-?[0-9]+)?", whole, formula)


@sentence("The attacker may abstain, which gives him 0")
@sentence("A constraint with 0 on its right keeps him from abstaining")
def _may_abstain(referee):
    return referee.game.dummy_target


@table(r"The payoffs of the defender \(D\) and the attacker \(A\) .*")
def _payoffs(referee, rows):
    ref = referee.reference
    expected = [
        (ref.B[t] + ref.Delta_D[t], ref.B[t], ref.A[t], ref.U[t], ref.Delta_D[t], ref.Delta[t])
        for t in ref.names
    ]
    return [row[0] for row in rows] == ref.names and all(
        all(map(says, row[1:], values)) for row, values in zip(rows, expected, strict=True)
    )


@sentence(f"Let n stand for the attacked target, (.*), with Delta_n = {N} and Delta_D,n = {N}")
def _attacked(referee, name, Delta, Delta_D):
    ref = referee.reference
    return (
        name == referee.target and says(Delta, ref.Delta[name]) and says(Delta_D, ref.Delta_D[name])
    )


@table(r"The other targets, if (.*) is attacked\.")
def _order(referee, rows, n):
    ref = referee.reference
    return [row[:2] for row in rows] == [
        [str(j), t] for j, t in enumerate(ref.others(n), 1)
    ] and all(
        says(delta, ref.U[t] - ref.U[n]) and says(Delta, ref.Delta[t])
        for _, t, delta, Delta in rows
    )


@sentence("There is no other target")
def _alone(referee):
    return len(referee.game.names) == 1


@sentence("(?:The|With 1 <= j <= ([0-9]+), the) problem P_n is")
def _problem(referee, last):
    return last is None or int(last) == len(referee.game.names) - 1


@sentence(f"The audits can hold the attacker to {N}, and no lower")
def _level_at_zero(referee, level):
    return says(level, referee.reference.level(QQ(0)))


@sentence("That is more than this target offers, so x = 0 is infeasible")
def _infeasible_at_zero(referee):
    return referee.best(referee.target, punishment=0) is None


@sentence(f"Then p_n = {N}, and the defender gets {N}")
def _best_at_zero(referee, p_n, utility):
    found = referee.best(referee.target, punishment=0)
    is_free = (
        not referee.reference.Delta[referee.target]
        and not referee.reference.Delta_D[referee.target]
    )
    return says(utility, found.defender_utility) and (
        is_free or says(p_n, found.probabilities[referee.target])
    )


@sentence("So is every other x: this target is never a best response")
def _never_attacked(referee):
    return referee.best(referee.target) is None


@sentence(f"The best of P_n is {N}, at x = {N}")
def _best_of_P(referee, utility, x):
    found = referee.best(referee.target)
    return says(utility, found.defender_utility) and says(x, found.punishment)


@sentence("(One|None) of the feasible candidates below reaches it; they leave out x = 0")
def _reached(referee, verdict):
    if verdict == "One":
        referee.said_to_be_reached.add(referee.target)
    return referee.best(referee.target) is not None


@sentence("With i = ([0-9]+), no other target is audited")
def _last_index(referee, i):
    return int(i) == len(referee.game.names)


@table(r"The feasible subproblems for (.*)\.")
def _feasible_subproblems(referee, rows, target):
    feasible = {(sub.kind, sub.i): sub for sub in referee.subproblems() if sub.feasible_points}
    referee.feasible, referee.without_candidate = feasible, []
    listed = [re.fullmatch(Q, row[0]).groups() for row in rows]
    keys = [(KINDS[kind], int(i)) for kind, i in listed]
    assert sorted(keys) == sorted(feasible) and target == referee.target
    for key, (_, origins, x, utility) in zip(keys, rows, strict=True):
        sub = feasible[key]
        if origins == "none":
            referee.without_candidate.append(sub)
            assert not sub.feasible_cuts
        else:
            top = max(at(sub.utility, cut) for cut in sub.feasible_cuts)
            place = next(cut for cut in sub.feasible_cuts if at(sub.utility, cut) > top - CLOSE)
            assert says(x, place) and says(utility, top) and _has_origins(sub, place, origins)
    return True


def _has_origins(sub, x, origins):
    vanishing = {
        "stationary": [sub.h],
        "largest x": [X - sub.reference.limit],
        "p_n = 0": [sub.F],
        "some p = 1": [p - 1 for p in sub.p.values()]
        + [sub.level + X - max(sub.reference.A.values())],
        "attacker gets 0": [sub.level],
        "resources run out": [sum(sub.p.values()) - sub.reference.k],
    }
    for j, name in enumerate(sub.others, 1):
        vanishing[f"meets C_({j})"] = [sub.level - sub.reference.U[name]]
    return all(
        any(abs(x - root) < CLOSE for f in vanishing[origin] for root in roots(f, x + 1))
        for origin in origins.split(", ")
    )


@sentence(
    "A subproblem with no feasible candidate can be skipped: each of its strategies is "
    "matched or beaten at x = 0 or in another subproblem"
)
def _open_ends(referee):
    at_zero = referee.best(referee.target, punishment=0)
    covered = [approximately(at_zero.defender_utility)] if at_zero else []
    covered += [at(sub.utility, x) for sub in referee.feasible.values() for x in sub.feasible_cuts]
    return referee.without_candidate and all(
        at(sub.utility, x) <= max(covered) + CLOSE
        for sub in referee.without_candidate
        for x in sub.feasible_points
    )


@sentence(f"The best of P_n lies in {Q}")
def _best_subproblem(referee, kind, i):
    sub = referee.sub = Subproblem(referee.reference, referee.target, int(i), KINDS[kind])
    found = referee.best(referee.target)
    x, utility = approximately(found.punishment), approximately(found.defender_utility)
    return sub.holds_at(x) and abs(at(sub.utility, x) - utility) < CLOSE


@sentence("No subproblem beats x = 0")
def _best_is_at_zero(referee):
    return referee.best(referee.target).punishment == 0


@sentence("Here no other target is audited")
@sentence(f"There is nothing to eliminate, so this is also {Q}")
def _no_other_audited(referee, *name):
    return referee.sub.i == len(referee.game.names)


@sentence(
    r"Here C_\((\d+)\)(?: is| (and|to) C_\((\d+)\) are) tight"
    r"(?:, and no target before \((\d+)\) is audited)?"
)
def _tight(referee, first, joiner, last, before):
    i, n = referee.sub.i, len(referee.game.names)
    has_range = int(first) == int(before or 1) == i and int(last or first) == n - 1
    return has_range and (joiner != "and" or i == n - 2)


@sentence(
    "Resources may be left idle, as "
    "(?:some target is audited for (certain)|the attacker is held to 0)"
)
def _idle_because(referee, certain):
    sub = referee.sub
    if not certain:
        return sub.level == 0
    return all(any(p == 1 for p in sub.p.values()) for _ in sub.feasible_points)


@sentence(rf"Without the constant U\^u_D\(t_n\)(?: and with j >= (\d+))?, {Q} is")
@sentence(r"(?:where j >= (\d+) and|where)()()")
@sentence(rf"()Solving each tight constraint for its p_\(j\) and substituting gives {Q}")
@sentence(r"The equality is the curve K_(\d+), on which p_n is()()")
def _indices(referee, first, kind, i):
    sub = referee.sub
    return int(first or sub.i) == int(i or sub.i) == sub.i and (not i or KINDS[kind] == sub.kind)


@sentence("The objective is constant, so h = g f' - f g' = 0")
def _constant(referee):
    return referee.sub.h == 0


@sentence("The objective is stationary at the roots of h = g f' - f g', which does not depend on x")
def _no_roots(referee):
    return polynomial(referee.sub.h.numer).degree() == 0


def _has_size(coefficients, degree, digits):
    longest = len(str(max(map(abs, coefficients))))
    return (len(coefficients) - 1, longest) == (int(degree), int(digits or 1))


SIZE = r"degree (\d+) and coefficients of (?:one digit|up to (\d+) digits)"


@sentence(f"The objective is stationary at the roots of h = g f' - f g', which has {SIZE}")
def _size_of_h(referee, degree, digits):
    return _has_size(polynomial(referee.sub.h.numer).all_coeffs(), degree, digits)


@sentence("It is irreducible|Its irreducible factors have degrees (.*)")
def _factor_degrees(referee, degrees):
    _, factors = polynomial(referee.sub.h.numer).factor_list()
    found = sorted(factor.degree() for factor, times in factors for _ in range(times))
    return found == sorted(map(int, degrees.split(", "))) if degrees else len(found) == 1


@sentence(r"In irreducible factors, h\(x\) is a constant times (.*?)(?:, where)?")
def _factored(referee, product):
    def is_proportional():
        return (referee.sub.h / referee.value(product)).diff(X) == 0

    referee.waiting.append(is_proportional)
    return True


@sentence("No punishment is allowed, so there is no candidate")
def _no_candidate(referee):
    return referee.reference.limit == 0


@table(rf"The candidates of {Q} for (.*)\.")
def _candidates(referee, rows, kind, i, target):
    sub = referee.sub
    assert (KINDS[kind], int(i), target) == (sub.kind, sub.i, sub.attacked)
    cuts = distinct(
        sub.cuts[1:] + roots(sub.level + X - max(sub.reference.A.values()), sub.reference.limit)
    )
    referee.candidates = []
    for origins, x, p_n, utility, verdict in rows:
        origins = origins.rpartition(": ")[2]
        place = next(cut for cut in cuts if says(x, cut) and _has_origins(sub, cut, origins))
        referee.candidates.append(place)
        assert says(p_n, at(sub.F, place)) and says(utility, at(sub.utility, place))
        assert (verdict == "yes") == sub.holds_at(place)
        assert verdict == "yes" or all(_is_broken(sub, place, r) for r in verdict[4:].split(", "))
    best = referee.best(target)
    if best and any(
        abs(at(sub.utility, x) - approximately(best.defender_utility)) < CLOSE
        for x in sub.feasible_cuts
    ):
        referee.reached.add(target)
    needed = [*sub.feasible_cuts, *roots(sub.h, sub.reference.limit), sub.reference.limit]
    return all(any(abs(x - listed) < CLOSE for listed in referee.candidates) for x in needed)


def _is_broken(sub, x, reason):
    level, p_n, ref = at(sub.level, x), at(sub.F, x), sub.reference
    reasons = {
        "p_n < 0": p_n < -CLOSE,
        "p_n >= 1": p_n > 1 - CLOSE,
        "some p > 1": any(A - x > level + CLOSE for A in ref.A.values()),
        "he would abstain": level < -CLOSE,
        "too few resources": at(sum(sub.p.values()), x) > ref.k + CLOSE,
    }
    for j, name in enumerate(sub.others, 1):
        reasons[f"p_({j}) < 0"] = ref.U[name] < level - CLOSE
        reasons[f"unaudited ({j}) is no worse for him"] = ref.U[name] > level - CLOSE
    return reasons[reason]


@sentence(r"Exactly, (\S+) is the root of (H_\d+) (?:in \[(.*), (.*)\]|near (.*?))(?:, where)?")
def _root(referee, name, function, low, high, near):
    value = approximately(referee.quantity(name))
    low, high = interval(near) if near else (interval(low)[0], interval(high)[0])

    def is_the_root():
        inside = [x for x in roots(referee.functions[function], high) if x >= low]
        return len(inside) == 1 and abs(inside[0] - value) < CLOSE

    referee.waiting.append(is_the_root)
    return True


@sentence(rf"The minimal polynomial of x\^o has {SIZE}")
def _size_of_minimal(referee, degree, digits):
    return _has_size(referee.solution.punishment.minimal_polynomial, degree, digits)


@sentence(r"Here (\S+) is a fraction of (\d+) characters")
def _long_fraction(referee, name, characters):
    value = referee.quantity(name)
    return len(str(getattr(value, "rational", value))) == int(characters)


@sentence("The least such x is x_0 = (.*)")
def _least_deterring(referee, equation):
    return referee.states(equation, referee.least_deterring)


@sentence("No target offers him more than 0, so he may abstain at any x from x_0 = 0 on")
def _nothing_tempts(referee):
    return max(referee.reference.U.values()) <= 0


@table(r"The candidates of P_0\.")
def _deterring_candidates(referee, rows):
    ref, least = referee.reference, referee.least_deterring
    turns = [x for x in roots(ref.cost.diff(X), ref.limit) if least + CLOSE < x < ref.limit - CLOSE]
    expected = [("x_0", least), *(("stationary", x) for x in turns), ("largest x", ref.limit)]
    return all(
        row[0] == kind and says(row[1], x) and says(row[2], -at(ref.cost, x))
        for row, (kind, x) in zip(rows, expected, strict=True)
    )


def _options(referee):
    return [None] * referee.game.dummy_target + referee.reference.names


@table(r"The defender's best, for each choice of the attacker\.")
def _rivals(referee, rows):
    possible = [option for option in _options(referee) if referee.best(option)]
    for option, (name, x, utility, verdict) in zip(possible, rows, strict=True):
        found, optimum = referee.best(option), referee.solution
        assert name == (option or "none (abstains)")
        assert says(x, found.punishment) and says(utility, found.defender_utility)
        other = "ties" if found.defender_utility == optimum.defender_utility else "less"
        assert verdict == ("best" if option == optimum.attacked else other)
    return True


@sentence(f"Whatever the defender does, the attacker can get at least {N}")
def _lowest_level(referee, level):
    return says(level, referee.reference.level(referee.reference.limit))


@sentence("So he never (?:attacks (.*?))?(?: and never )?(abstains)?, which would give him less")
def _never(referee, names, abstains):
    listed = [None] * bool(abstains) + (re.split(", | or ", names) if names else [])
    return listed == [option for option in _options(referee) if not referee.best(option)]


@sentence("The defender gains nothing by punishing")
def _no_gain(referee):
    without = solve(referee.game, punishment=0).defender_utility
    return referee.reference.limit > 0 and referee.solution.defender_utility == without


@sentence("The punishment is as large as it may be")
def _largest(referee):
    return referee.solution.punishment == referee.game.max_punishment


@sentence("The punishment deters every attack")
def _deters(referee):
    return referee.reference.can_hold_to(0, approximately(referee.solution.punishment) + CLOSE)


@sentence("The optimum is a stationary point of the objective")
def _stationary(referee):
    return all(abs(slope) < QQ(1, 10**6) for slope in referee.slopes()[0])


@sentence("The optimum lies where the set of binding constraints changes")
def _breakpoint(referee):
    ref, x = referee.reference, approximately(referee.solution.punishment)

    def binding(x):
        level = ref.level(x)
        p = {t: (ref.U[t] - level) / (x + ref.Delta[t]) for t in ref.names}
        slacks = [*p.values(), *(1 - q for q in p.values()), level]
        slacks.append(ref.k - sum(max(q, 0) for q in p.values()))
        return [(slack > CLOSE) - (slack < -CLOSE) for slack in slacks]

    return len({str(binding(x + QQ(step, 10**12))) for step in (-1, 0, 1)}) > 1


@sentence("The attacker (?:abstains|attacks (.*)), and")
def _choice(referee, name):
    gets = {None: 0} if referee.game.dummy_target else {}
    gets |= {each: referee.attacker_gets(each) for each in referee.game.names}
    return name == referee.solution.attacked and gets[name] > max(gets.values()) - CLOSE


@table(r"The optimal audit probabilities\.")
def _probabilities(referee, rows):
    solution = referee.solution
    level = approximately(solution.attacker_utility)
    for target, (name, p, constraint) in zip(referee.game.names, rows, strict=True):
        other = "tight" if referee.attacker_gets(name) > level - CLOSE else "slack"
        assert name == target and says(p, solution.probabilities[name])
        assert constraint == ("attacked" if name == solution.attacked else other)
    return True


@sentence(f"As in Lemma 1 of {PAPER}, a target whose constraint is slack is not audited")
def _lemma_1(referee):
    level = approximately(referee.solution.attacker_utility)
    audited = (name for name, p in referee.solution.probabilities.items() if p)
    return all(referee.attacker_gets(name) > level - CLOSE for name in audited)


@sentence(f"Of the resources, {N} is left idle")
def _idle(referee, idle):
    return says(
        idle, referee.reference.k - sum(map(approximately, referee.solution.probabilities.values()))
    )


@sentence(r"By ascending delta_j,n = U\^u_A\(t_j\) - U\^u_A\(t_n\), the others are (.*)")
def _numbering(referee, others):
    expected = [f"({j}) {t}" for j, t in enumerate(referee.reference.others(referee.target), 1)]
    return re.split(", | and ", others) == expected


@sentence(rf"The best feasible candidate is x = {N} \((.*)\)")
def _best_candidate(referee, x, origins):
    best = approximately(referee.best(referee.target).punishment)
    return says(x, best) and referee.sub.holds_at(best) and _has_origins(referee.sub, best, origins)


@sentence("Then the attacker (?:abstains|attacks (.*))")
def _response(referee, name):
    return _choice(referee, name)


@sentence(
    f"At the optimum x = (.*), the attacker (?:abstains|attacks (.*)), and the defender gets {N}"
)
def _brief_optimum(referee, x, name, utility):
    solution = referee.solution
    return (
        referee.states(x, solution.punishment)
        and _choice(referee, name)
        and says(utility, solution.defender_utility)
    )


@table(
    r"Payoffs if audited .* probabilities p\.(?: Of the other (\d+) targets, (\w+) \w+ audited\.)?"
)
def _brief_table(referee, rows, left_out, audited):
    ref, p = referee.reference, referee.solution.probabilities
    for t, *cells in rows:
        values = ref.B[t] + ref.Delta_D[t], ref.B[t], ref.A[t], ref.U[t], p[t]
        assert all(says(cell, value) for cell, value in zip(cells, values, strict=True))
    rest = set(ref.names) - {row[0] for row in rows}
    stated = int(left_out or 0), 0 if audited in (None, "none") else int(audited)
    return stated == (len(rest), sum(p[name] > 0 for name in rest))
