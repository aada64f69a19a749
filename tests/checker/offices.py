"""Results of format 2, made by hand with fractions alone. `GENUINE` holds the true ones."""

from fractions import Fraction
from itertools import combinations_with_replacement, product

from .forging import NOISE, cost_at, game_of, names_of, number, root_of, rows_of, step


def floor(limit, *targets, **more):
    return {"limit": limit, "targets": list(targets), **more}


def amount(constant=0, p=None, amounts=None):
    def terms(coefficients):
        return [[index, str(c)] for index, c in (coefficients or {}).items()]

    return {"constant": str(constant), "probabilities": terms(p), "amounts": terms(amounts)}


def duty(amount_index, *audits):
    """Each audit is an auditor's index, followed by those of her targets."""
    return {"amount": amount_index, "audits": [[auditor, own] for auditor, *own in audits]}


def one_each(auditor_of):
    """The witness in which each of these targets has one auditor."""
    return {
        "amounts": [amount(p={target: 1}) for target in auditor_of],
        "rotas": [[duty(i, (auditor_of[t], t))] for i, t in enumerate(auditor_of)],
    }


def lists(*each):
    """Auditors with lists of targets, each given as 't1 t2'."""
    return [{"targets": names.split()} for names in each]


def with_efforts(game, *efforts):
    targets = [t | {"effort": e} for t, e in zip(game["targets"], efforts, strict=True)]
    return game | {"targets": targets}


def schedules_of(game, auditor):
    schedules = auditor.get("schedules") or [[name] for name in auditor.get("targets", [])]
    return [{names_of(game).index(name) for name in schedule} for schedule in schedules]


def auditor_names(game):
    return [each.get("name", f"a{i}") for i, each in enumerate(game.get("auditors", []), 1)]


def effort_of(game, target):
    return Fraction(game["targets"][target].get("effort", 1))


def resources_of(game):
    return game.get("resources", None if "auditors" in game or "budget" in game else 1)


def inequality_of(game, stated):
    """Alpha and beta, by trying every choice of schedules."""
    limit, targets = stated["limit"], stated["targets"]
    weights = stated.get("weights", [1] * len(targets))
    alpha = dict(zip(targets, map(Fraction, weights), strict=True))
    if limit == "budget":
        return {t: effort_of(game, t) for t in targets}, Fraction(game["budget"])
    if limit != "auditors":
        return alpha, {"certainty": 1, "abstention": 0, "resources": resources_of(game)}[limit]

    def weight(schedules):
        return sum(alpha.get(target, 0) for target in set().union(*schedules))

    beta, choices = 0, []
    for index, auditor in enumerate(game["auditors"]):
        own, count = [set(), *schedules_of(game, auditor)], auditor.get("count", 1)
        if index in stated.get("together", []):
            choices.append(list(combinations_with_replacement(own, count)))
        else:
            beta += count * max(weight([schedule]) for schedule in own)
    return alpha, beta + max(weight(sum(choice, ())) for choice in product(*choices))


def level_of(game, stated, x, beta=None):
    (alpha, true_beta), rows = inequality_of(game, stated), rows_of(game)
    if not alpha:
        return Fraction(0)
    if poles := [t for t in alpha if x + rows[t][3] == rows[t][2]]:
        return sum(alpha[t] * rows[t][3] for t in poles) / sum(alpha[t] for t in poles)
    shares = {t: alpha[t] / (x + rows[t][3] - rows[t][2]) for t in alpha}
    need = sum(share * rows[t][3] for t, share in shares.items())
    return (need - (true_beta if beta is None else beta)) / sum(shares.values())


def crossing_of(game, first, second):
    """To 80 places, where the first floor sinks below the second in [0, 1]."""
    low = Fraction(0)
    for halvings in range(1, 270):
        x = low + Fraction(1, 2**halvings)
        low = x if level_of(game, first, x) > level_of(game, second, x) else low
    return low


def _amounts(stated, p):
    values = []
    for each in stated:
        value = sum(Fraction(c) * p.get(target, 0) for target, c in each["probabilities"])
        value += sum(Fraction(c) * values[earlier] for earlier, c in each["amounts"])
        values.append(value + Fraction(each["constant"]))
    return values


def _office_statements(game, certificate, p, exact):
    names, auditors = names_of(game), auditor_names(game)
    values, shares = _amounts(certificate["amounts"], p), {}
    idle = sum(each.get("count", 1) for each in game.get("auditors", []))
    for each in (each for rota in certificate["rotas"] for each in rota):
        for auditor, targets in each["audits"]:
            idle -= values[each["amount"]]
            own = shares.setdefault(auditors[auditor], {})
            for target in targets:
                own[names[target]] = own.get(names[target], 0) + values[each["amount"]]
    if resources_of(game):
        idle = resources_of(game) - sum(p.values())
    spent = sum(effort_of(game, target) * p[target] for target in p)
    bottlenecks = []
    for stated in (certificate["floors"][index] for index in certificate["binding"]):
        staff = [
            name
            for name, auditor in zip(auditors, game.get("auditors", []), strict=True)
            if any(own & set(stated["targets"]) for own in schedules_of(game, auditor))
        ]
        limit, targets = stated["limit"], [names[target] for target in stated["targets"]]
        bottlenecks.append(
            {"limit": limit, "auditors": staff if limit == "auditors" else [], "targets": targets}
        )
    return {
        "idle": number(Fraction(idle), exact),
        "unspent": number(Fraction(game["budget"]) - spent, exact) if "budget" in game else None,
        "assignment": {
            auditor: {name: number(share, exact) for name, share in own.items()}
            for auditor, own in shares.items()
        },
        "bottlenecks": bottlenecks,
    }


def office(game, x, floors, attacked, *steps, restriction=None, beta=None, **certificate):
    """The result for this strategy, on the first floor unless `floor` names another.

    With `punishment`, an index, x only approximates that root. `beta` replaces the true one.
    """
    exact, x, rows, names = (
        "punishment" not in certificate,
        Fraction(x),
        rows_of(game),
        names_of(game),
    )
    certificate = {
        "format": "exactaudit-certificate/2",
        "bits": 64,
        "floors": floors,
        "punishment": str(x),
        "floor": 0,
        "last_floor": 0,
        "value_polynomial": None,
        "steps": list(steps),
        "spare": None,
        **{key: [] for key in ("points", "no_fine", "amounts", "rotas", "binding")},
        **certificate,
    }
    u = level_of(game, floors[certificate["floor"]], x, beta)
    gaps = [row[3] - u for row in rows]
    p = {t: gap / (x + rows[t][3] - rows[t][2] or 1) for t, gap in enumerate(gaps) if gap > NOISE}
    cases = ["tight" if gap > NOISE else "slack" if gap < -NOISE else "boundary" for gap in gaps]
    utility = -cost_at(game, x)
    if attacked is not None:
        if Fraction(certificate["spare"] or 0):
            p[attacked] = Fraction(certificate["spare"])
        audited, unaudited = rows[attacked][:2]
        utility += unaudited + (audited - unaudited) * p.get(attacked, 0)
        cases[attacked] = "attacked"
    return {
        "format": "exactaudit-result/2",
        "game": game,
        "restriction": restriction or {},
        "attacked": None if attacked is None else names[attacked],
        "punishment": number(x, exact),
        "defender_utility": number(utility, exact),
        "attacker_utility": number(u, exact),
        "probabilities": {names[target]: number(p[target], exact) for target in p},
        **_office_statements(game, certificate, p, exact),
        "lemmas": {
            "hypotheses": {"x > 0": x > 0, "p_n < 1": p.get(attacked, 0) < 1 - NOISE},
            "cases": dict(zip(names, cases, strict=True)),
        },
        "certificate": certificate,
    }


def alike(size, **settings):
    """Equal targets, for which a punishment only costs."""
    return game_of(*["1 0 0 1"] * size, cost="1", **settings)


FROM_ZERO = step("falling", "0", "1", 0, 0)  # the whole proof for targets that are `alike`

# Two targets share an auditor, so p2 = (x + 1) / (2x + 3). At PEAK its slope is the cost.
PAIR = ("-1 -1 0 1", "1 0 -1 1")
LISTS = game_of(*PAIR, "-1 -1 -1 1/2", cost="1/12", auditors=lists("t1 t2", "t3"))
PEAK = root_of(3) - Fraction(3, 2)
AT_PEAK = {"points": [{"interval": ["0.23", "0.24"], "floor": 0, "stationary": 1}], "punishment": 0}
OVER_THE_PEAK = step("rising", "0", 0, 0, 1), step("falling", 0, "1", 0, 1)


def with_lists(game=LISTS, **certificate):
    steps = *OVER_THE_PEAK, step("below", "0", "1", 0, 0, 2)
    certificate = AT_PEAK | one_each({0: 0, 1: 0, 2: 1}) | {"binding": [0]} | certificate
    return office(
        game, PEAK, certificate.pop("floors", [floor("auditors", 0, 1)]), 1, *steps, **certificate
    )


def with_fixed_punishment(x="1/4", **more):
    more = {"restriction": {"punishment": "1/4"}} | one_each({0: 0, 1: 0, 2: 1}) | more
    return office(LISTS, x, [floor("auditors", 0, 1)], 1, step("chord", x, x, 0, 0, 1, 2), **more)


def with_fixed_target(**more):
    game = game_of("5 5 0 1", "1 0 -1 1", cost="1/12")
    more = {"restriction": {"attacked": "t2"}} | AT_PEAK | more
    return office(game, PEAK, [floor("resources", 0, 1)], 1, *OVER_THE_PEAK, **more)


def with_change_of_bottleneck(**certificate):
    """The third target's p rises while the first auditor binds, and falls once its own does."""
    rows = "-1 -1 0 1", "-1 -1 -1 1", "1 0 -1/4 3/4", "-1 -1 -5/4 3/4", "-1 -1 -5/4 3/4"
    game = game_of(*rows, auditors=lists("t1 t2", "t3 t4 t5"))
    floors = [floor("auditors", 0, 1), floor("auditors", 2, 3, 4)]
    x = crossing_of(game, *floors)
    interval = [str(Fraction(int(x * 1000) + side, 1000)) for side in (0, 1)]
    steps = step("monotone", "0", 0, 0, 2), step("monotone", 0, "1", 1, 2)
    certificate = {
        "points": [{"interval": interval, "floor": 0, "crosses": 1}],
        "punishment": 0,
        "binding": [1, 0],
        **one_each({0: 0, 1: 0, 2: 1, 3: 1, 4: 1}),
        **certificate,
    }
    return office(game, x, floors, 2, *steps, step("below", "0", "1", 0, 0, 1, 3), **certificate)


def with_shared_target(game=None, **certificate):
    """Two auditors share the middle one of three targets, so each p is 2/3."""
    certificate = {
        "amounts": [
            amount(p={0: 1}),
            amount(1, amounts={0: -1}),
            amount(0, {1: 1}, {1: -1}),
            amount(p={2: 1}),
        ],
        "rotas": [[duty(0, (0, 0))], [duty(1, (0, 1)), duty(2, (1, 1))], [duty(3, (1, 2))]],
        "binding": [0],
        **certificate,
    }
    game = game or alike(3, auditors=lists("t1 t2", "t2 t3"))
    return office(game, 0, [floor("auditors", 0, 1, 2)], 0, FROM_ZERO, **certificate)


ROWS = {"schedules": [["t1", "t2"], ["t3", "t4"]]}
COLUMNS = {"schedules": [["t1", "t3"], ["t2", "t4"]]}
GRID = alike(4, auditors=[ROWS, COLUMNS])
ROW_AND_COLUMN = [
    duty(0, (0, 0, 1), (1, 2)),
    duty(0, (0, 0, 1), (1, 3)),
    duty(0, (0, 2, 3), (1, 0)),
    duty(0, (0, 2, 3), (1, 1)),
]


def with_rows_and_columns(together=(0, 1), **certificate):
    """A row and a column always share a target, so each p is 3/4."""
    certificate = {"amounts": [amount("1/4")], "rotas": [ROW_AND_COLUMN]} | certificate
    floors = [floor("auditors", 0, 1, 2, 3, together=list(together))]
    return office(GRID, 0, floors, 0, FROM_ZERO, **certificate)


def with_weights():
    """The first target needs a round to itself, and the others go in pairs. So each p is 2/5."""
    game = alike(4, auditors=[{"schedules": [["t1"], ["t2", "t3"], ["t3", "t4"], ["t2", "t4"]]}])
    floors = [floor("auditors", 0, 1, 2, 3, weights=["1", "1/2", "1/2", "1/2"])]
    rota = [duty(0, (0, 0)), duty(1, (0, 1, 2)), duty(1, (0, 2, 3)), duty(1, (0, 1, 3))]
    amounts = [amount(p={0: 1}), amount(p={1: "1/2"})]
    return office(game, 0, floors, 0, FROM_ZERO, amounts=amounts, rotas=[rota], binding=[0])


def with_budget(**settings):
    game = with_efforts(alike(3, budget="1", **settings), "1", "2", "0")
    return office(game, 0, [floor("budget", 0, 1)], 0, FROM_ZERO, binding=[0])


def with_unauditable_target(*steps, third="-9 -9 0 1/4"):
    """Nobody may audit the first target, so the attacker always gets 1/2."""
    game = game_of("-1 -1 0 1/2", "1 0 0 1", third, auditors=lists("t2"))
    steps = step("falling", "0", "1", 0, 1), step("chord", "0", "1", 0, 0), *steps
    return office(game, 0, [floor("auditors", 0)], 1, *steps, binding=[0], **one_each({1: 0}))


def with_no_fine(spare="1/2", **certificate):
    """Audits do not deter from the first target at x = 0, so it takes what the second leaves."""
    game = game_of("1 0 1 1", "-1 -1 0 2", cost="1", auditors=lists("t1 t2"))
    steps = step("falling", "0", "1", 0, 0), step("chord", "0", "1", 0, 1)
    certificate = {"no_fine": [{"floor": 0, "targets": [0]}]} | one_each({0: 0, 1: 0}) | certificate
    floors = [floor("auditors", 0, 1), floor("certainty", 1)]
    return office(game, 0, floors, 0, *steps, spare=spare, **certificate)


def with_abstention(point=None, **certificate):
    """The budget holds the attacker to 0 once x * x + x = 1, and he then abstains."""
    game = game_of("-1 -1 0 1", "-1 -1 -1 1", cost="1/10", dummy_target=True, budget="1")
    point = {"interval": ["0.61", "0.62"], **(point or {"floor": 1, "meets": ["0", "0"]})}
    steps = step("unreachable", "0", 0, 1, None), step("falling", 0, "1", 0, None)
    steps += (step("below", "0", "1", 0, 0, 1),)
    certificate = {"points": [point], "punishment": 0, "binding": [1]} | certificate
    floors = [floor("abstention"), floor("budget", 0, 1)]
    return office(game, (root_of(5) - 1) / 2, floors, None, *steps, **certificate)


def flat(size):
    """Every p is 1/2 at every x, as the floor is exactly a line, and so every target ties."""
    game = game_of(*(f"0 -1 -{u} {u}" for u in range(1, size + 1)), resources=size // 2)
    steps = [step("chord", "0", "1", 0, *range(size))]
    return office(game, 0, [floor("resources", *range(size))], 0, *steps, binding=[0])


GENUINE = {
    "lists": with_lists(),
    "fixed punishment": with_fixed_punishment(),
    "fixed target": with_fixed_target(),
    "change of bottleneck": with_change_of_bottleneck(),
    "shared target": with_shared_target(),
    "rows and columns": with_rows_and_columns(binding=[0]),
    "weights": with_weights(),
    "budget": with_budget(),
    "budget and resources": with_budget(resources=2),
    "unauditable target": with_unauditable_target(),
    "no fine": with_no_fine(binding=[0]),
    "abstention": with_abstention(),
    "abstention at a crossing": with_abstention({"floor": 0, "crosses": 1}),
    "flat": flat(6),
}
