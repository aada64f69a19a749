"""Small families with coarse numbers, so that ties and coincidences are the rule."""

from random import Random

from gmpy2 import mpq

from exactaudit import Game, InputError, Target
from exactaudit.engine.parametric import comparative_statics
from exactaudit.tools.sweep.varied import game_family, game_quantities

PAYOFFS = ("defender_audited", "defender_unaudited", "attacker_audited", "attacker_unaudited")
MOVING = ("t", "t", "t", "1 - t", "2*t", "t/2", "t^2", "(2*t - 1)^2", "t*(2 - t)", "2*t - 1")


def family_in(game, *names):
    return game_family(game, game_quantities(game, list(names)))


def swept(game, over, low, high):
    return comparative_statics(family_in(game, over), mpq(low), mpq(high))


def game_in_t(*rows, t="1/2", **settings):
    """Each row has the four payoffs of a target, without spaces inside one."""
    targets = [dict(zip(PAYOFFS, row.split(), strict=True)) for row in rows]
    return Game(targets, parameters={"t": t}, **settings)


def tax_game():
    """Between r = 1/3 and 74/123, its x is sqrt((1 - r) / (2 (a - r))) - 1 for the revenue r."""
    stakes = {"Cash": 2, "Deductions": 1, "Offshore": 4}
    offshore = {"name": "Offshore", "attacker_unaudited": 6, "attacker_audited": 2}
    return Game(
        [Target(0, -stake, 0, stake, name) for name, stake in stakes.items()],
        cost="2/3",
        max_punishment="3/2",
        dummy_target=True,
        fine_rate=stakes,
        revenue="1/2",
        audit_cost="1/10",
        attackers=[
            {"name": "Trader", "weight": "3/4", "targets": ["Cash", "Deductions"]},
            {"name": "Rentier", "weight": "1/4", "targets": ["Cash", offshore]},
        ],
    )


def plain_game(size, seed):
    """With payoffs in tenths."""
    random = Random(seed)

    def target():
        B, U = -random.randint(5, 30), random.randint(5, 12)
        payoffs = (B + random.randint(5, 60), B, U - random.randint(1, 10), U)
        return Target(*(f"{payoff}/10" for payoff in payoffs))

    return Game([target() for _ in range(size)], cost="1/5", dummy_target=seed % 3 == 0)


def random_family(seed, most_targets=4):
    """A game with a parameter t that is legal at t = 1/2."""
    random = Random(seed)
    while True:
        try:
            return _drawn(random, random.randint(1, most_targets))
        except InputError:  # nothing in it depends on t
            continue


def _drawn(random, size):
    grid, names = random.choice([1, 1, 2, 5]), [f"t{i + 1}" for i in range(size)]

    def number(most, moves=0.12):
        if random.random() < moves:
            return random.choice(MOVING)
        return f"{random.randint(0, most * grid)}/{grid}"

    def target(name):
        B, U = f"-({number(3)})", number(2)
        payoffs = (f"{B} + ({number(3)})", B, f"{U} - ({number(1)})", U)
        return {"name": name, **dict(zip(PAYOFFS, payoffs, strict=True))}

    def some(chance):
        return random.random() < chance

    def subset():
        return random.sample(names, random.randint(1, size))

    targets = [target(name) for name in names]
    if size > 1 and some(0.15):
        targets[-1] = targets[0] | {"name": names[-1]}
    cost = random.choice(["0", "t", f"({number(2)})/4", f"({number(2)})/10", "1/10"])
    settings = {"cost": [cost, number(1)] if some(0.1) else cost, "dummy_target": some(0.35)}
    if some(0.3):
        settings["max_punishment"] = number(3, 0.5)
    if some(0.2):
        settings["budget"] = number(2, 0.5)
        targets = [each | {"effort": number(2)} for each in targets]
    if some(0.25):
        settings["auditors"] = [
            {"name": name, "schedules": [subset(), subset()]}
            if some(0.4)
            else {"name": name, "targets": subset()}
            for name in "AB"
        ]
    elif some(0.2):
        settings["resources"] = 2
    if some(0.5):
        for key in ("fine_rate", "revenue", "audit_cost"):
            if some(0.35):
                settings[key] = {name: number(1, 0.3) for name in subset()}
        if some(0.5):
            other = {"name": "L", "weight": number(1, 0.6), "targets": [*map(target, subset())]}
            settings["attackers"] = [{"name": "K", "weight": number(1, 0.4)}, other]
        elif size > 1 and some(0.6):
            settings["attacks"] = 2
    game = Game(targets, parameters={"t": "1/2"}, **settings)
    family_in(game, "t")
    return game
