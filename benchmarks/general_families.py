"""The general games of the benchmarks, as the content of game files."""

from random import Random

from .families import PAYOFFS, Document


def _named(rows: list[list[str]]) -> list[Document]:
    return [
        {"name": f"t{number}", **dict(zip(PAYOFFS, row, strict=True))}
        for number, row in enumerate(rows, 1)
    ]


def _close_targets(n: int, source: Random) -> list[Document]:
    """The attacker's gains are close, so most targets are audited, and a fine mostly pays."""
    rows = []
    for _ in range(n):
        gain, gap = 100 * n + source.randrange(100), source.randrange(10, 100)
        loss = -source.randrange(100, 130)
        caught = loss + 1 + n * gap * gap * source.randrange(80, 100) // 10**4
        hers = [f"{caught}/100", f"{loss}/100"]
        rows.append([*hers, f"{gain - gap * n}/{100 * n}", f"{gain}/{100 * n}"])
    return _named(rows)


def _independent_targets(n: int, source: Random) -> list[Document]:
    """Rewards and penalties with two decimals, as published security games draw them."""
    ranges = [(1, 0, 20), (-1, 10, 100), (-1, 0, 30), (1, 10, 100)]
    return _named(
        [[f"{sign * source.randint(*ends)}/100" for sign, *ends in ranges] for _ in range(n)]
    )


def _security_game(n: int, source: Random) -> Document:
    targets = _independent_targets(n, source)
    return {"targets": targets, "cost": "1/200", "resources": max(n // 5, 1)}


def fines(n: int, source: Random) -> Document:
    """Fines differ by target, a tenth of each is revenue, and audits cost something."""
    targets = _close_targets(n, source)
    rates = {each["name"]: f"{source.randint(3, 6)}/4" for each in targets}
    costs = {each["name"]: f"{source.randint(0, 10)}/100" for each in targets}
    settings = {"fine_rate": rates, "revenue": "1/10", "audit_cost": costs}
    return {"targets": targets, "cost": "1/10", **settings}


def attacks(n: int, source: Random) -> Document:
    """One attacker, who attacks two targets."""
    return {"targets": _close_targets(n, source), "cost": "1/10", "attacks": 2}


def attackers(n: int, source: Random) -> Document:
    """Three equally likely attackers, each with payoffs of his own."""
    targets = _close_targets(n, source)
    listed = [{"weight": "1/3", "targets": _close_targets(n, source)} for _ in range(3)]
    return {"targets": targets, "cost": "1/10", "attackers": listed}


def types(n: int, source: Random, count: int = 3) -> Document:
    """A Bayesian security game, with equally likely types and an auditor for every five targets."""
    game = _security_game(n, source)
    own = [_independent_targets(n, source) for _ in range(count)]
    return game | {"attackers": [{"weight": f"1/{count}", "targets": each} for each in own]}


def eight_types(n: int, source: Random) -> Document:
    return types(n, source, 8)


def rates(n: int, source: Random) -> Document:
    """One attacker with one attack, a fine rate for each target, revenue and audit costs."""
    game = _security_game(n, source)
    fine_rates = {each["name"]: f"{source.randint(2, 8)}/4" for each in game["targets"]}
    return game | {"fine_rate": fine_rates, "revenue": "1/50", "audit_cost": f"1/{10 * n}"}


def raids(n: int, source: Random) -> Document:
    """One attacker, who attacks three targets."""
    return _security_game(n, source) | {"attacks": 3}


def sites(n: int, source: Random) -> Document:
    """Each site has its own offenders, who cheat or comply. The auditors cannot deter them all."""
    draws = [(source.randint(20, 100), source.randint(20, 100)) for _ in range(n)]
    targets = _named([["0", f"-{harm}/100", "-1/2", f"{gain}/100"] for gain, harm in draws])
    offenders = [
        {"weight": f"{source.randint(1, 20)}/{10 * n}", "targets": [{"name": each["name"]}]}
        for each in targets
    ]
    settings = {"cost": "1/10", "resources": max(n // 5, 1), "dummy_target": True}
    return {"targets": targets, "attackers": offenders, **settings}


GENERAL_FAMILIES = {
    family.__name__: family
    for family in (fines, attacks, attackers, types, eight_types, rates, raids, sites)
}
