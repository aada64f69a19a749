"""Solvers for general games, each with one mistake, written like those of `blind_offices`."""

from fractions import Fraction

from .blind_offices import misreading


def _attackers(game):
    return game.get("attackers", [])


def _weight(attacker):
    return Fraction(attacker.get("weight", 1))


def _own(attacker, game, key, default):
    return attacker.get(key, game.get(key, default))


def _rates(game, key, default):
    """The rate of each target, by name."""
    stated = game.get(key, default)
    names = [target["name"] for target in game["targets"]]
    by_name = stated if isinstance(stated, dict) else dict.fromkeys(names, stated)
    return {name: Fraction(by_name.get(name, default)) for name in names}


def _open_to(attacker, game):
    return len(attacker.get("targets", game["targets"]))


@misreading
def normalises_weights(game):
    """Divides the weights by their sum, which changes them against the costs."""
    if total := sum(map(_weight, _attackers(game))):
        for attacker in _attackers(game):
            attacker["weight"] = _weight(attacker) / total


@misreading
def drops_rare_attackers(game):
    """Leaves out a type that has less than a thousandth of the weight."""
    total = sum(map(_weight, _attackers(game)))
    for attacker in _attackers(game):
        if _weight(attacker) < total / 1000:
            attacker["weight"] = 0


@misreading
def takes_no_weight_for_unstated(game):
    """Writes `weight or 1`."""
    for attacker in _attackers(game):
        attacker["weight"] = _weight(attacker) or 1


@misreading
def keeps_three_attackers(game):
    """A table of fixed size holds the first three attackers."""
    del _attackers(game)[3:]


@misreading
def merges_equal_attackers(game):
    """Solves for equal attackers once, and forgets to add up their weights."""
    if _attackers(game):
        keys = ("attacks", "dummy_target", "targets")
        game["attackers"] = list(
            {repr([each.get(key) for key in keys]): each for each in game["attackers"]}.values()
        )


@misreading
def abstains_from_one_attack_only(game):
    """Has one dummy target, whatever the number of attacks, and so leaves it out with several."""
    for attacker in _attackers(game) or [game]:
        if 1 < _own(attacker, game, "attacks", 1) <= _open_to(attacker, game):
            attacker["dummy_target"] = False


@misreading
def cannot_forbid_abstention(game):
    """Writes `attacker.dummy_target or game.dummy_target`."""
    for attacker in _attackers(game):
        attacker["dummy_target"] = attacker.get("dummy_target") or game.get("dummy_target", False)


@misreading
def caps_attacks_at_two(game):
    """Lists single targets and pairs, and no larger responses."""
    for each in [game, *_attackers(game)]:
        if each.get("attacks", 1) > 2:
            each["attacks"] = 2


@misreading
def ignores_own_defender_payoffs(game):
    """Lets a type replace his own payoffs, but not the defender's."""
    for attacker in _attackers(game):
        for target in attacker.get("targets", []):
            target.pop("defender_audited", None)
            target.pop("defender_unaudited", None)


@misreading
def opens_all_targets_to_several_attacks(game):
    """Lists the sets of targets from the game's, not from the attacker's own."""
    for attacker in _attackers(game):
        if "targets" in attacker and _own(attacker, game, "attacks", 1) > 1:
            own = {target["name"]: target for target in attacker["targets"]}
            attacker["targets"] = [own.get(each["name"], each["name"]) for each in game["targets"]]


@misreading
def earns_revenue_without_the_rate(game):
    """Gives the defender r·x, where she gets r·m·x."""
    rates, revenues = _rates(game, "fine_rate", 1), _rates(game, "revenue", 0)
    game["revenue"] = {name: revenues[name] / (rates[name] or 1) for name in rates}


@misreading
def clips_revenue(game):
    """Takes the revenue for a share, from 0 to 1."""
    game["revenue"] = {name: min(max(r, 0), 1) for name, r in _rates(game, "revenue", 0).items()}


@misreading
def takes_no_fine_for_unstated(game):
    """Writes `fine_rate or 1`."""
    game["fine_rate"] = {name: m or 1 for name, m in _rates(game, "fine_rate", 1).items()}


@misreading
def charges_audits_for_each_attacker(game):
    """Has the cost of the audits inside the weighted sum over the attackers."""
    total = sum(map(_weight, _attackers(game))) if _attackers(game) else 1
    game["audit_cost"] = {name: c * total for name, c in _rates(game, "audit_cost", 0).items()}


@misreading
def charges_audits_by_effort(game):
    """Multiplies the cost of an audit by its effort."""
    costs = _rates(game, "audit_cost", 0)
    game["audit_cost"] = {
        each["name"]: costs[each["name"]] * Fraction(each.get("effort", 1))
        for each in game["targets"]
    }


@misreading
def forgets_own_attacks_when_they_are_fewer(game):
    """Writes `max(attacker.attacks, game.attacks)`."""
    for attacker in _attackers(game):
        if attacker.get("attacks", 1) < game.get("attacks", 1) <= _open_to(attacker, game):
            attacker.pop("attacks", None)


SOLVERS = {
    solver.__name__: solver
    for solver in (
        normalises_weights,
        drops_rare_attackers,
        takes_no_weight_for_unstated,
        keeps_three_attackers,
        merges_equal_attackers,
        abstains_from_one_attack_only,
        caps_attacks_at_two,
        ignores_own_defender_payoffs,
        opens_all_targets_to_several_attacks,
        earns_revenue_without_the_rate,
        clips_revenue,
        takes_no_fine_for_unstated,
        charges_audits_for_each_attacker,
        forgets_own_attacks_when_they_are_fewer,
    )
}
# These can go wrong only with a dummy target, or in an office.
WIDER_SOLVERS = {
    solver.__name__: solver for solver in (cannot_forbid_abstention, charges_audits_by_effort)
}
