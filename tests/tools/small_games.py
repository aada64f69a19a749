"""Games for the tests of sweeps and optima."""

import random
from fractions import Fraction

from exactaudit import Auditor, Game, Target
from tests.known import game_from

# In each of these, x jumps from one moving stretch to another.
TWO_ARCS = game_from("0 -3 1 1", "7 -4 -1 2", "9 -1 -1 1", cost=0, max_punishment=50)
ONE_ARC = game_from(
    "100 0 -5 5", "-1 -1 -30 20", "-1 -1 -1 0", "-1 -1 5 5", cost=0, max_punishment=50
)


def coarse_game(seed, *, offices=True, free=False):
    """Its few distinct payoffs make ties, flat stretches and coinciding breakpoints common."""
    draw = random.Random(seed)
    scale = draw.choice([2, 3, 10, 100])

    def share(least=0):
        return Fraction(draw.randint(least, scale), scale)

    targets = []
    for index in range(draw.randint(1, 6 if offices else 3)):
        B, U = -share(), share()
        payoffs = (B + 3 * share(), B, U - share(), U)
        if targets and draw.random() < 0.15:
            twin = draw.choice(targets)
            payoffs = (twin.defender_audited, twin.defender_unaudited)
            payoffs += (twin.attacker_audited, twin.attacker_unaudited)
        effort = draw.choice([1, 1, 2, "1/2", 0]) if offices else 1
        targets.append(Target(*payoffs, name=f"t{index + 1}", effort=effort))
    cost = [share(), *draw.choice([[], [], [], [share()], [-share()], [-share(), share()]])]
    return Game(
        targets,
        cost=0 if free else cost,
        dummy_target=draw.random() < 0.3,
        max_punishment=draw.choice([1, 1, 1, 3, 10, "1/2", 0]),
        **(
            _limits(draw, [t.name for t in targets])
            if offices
            else {"resources": draw.randint(1, 2)}
        ),
    )


def _limits(draw, names):
    def some():
        return draw.sample(names, draw.randint(1, min(len(names), 4)))

    lists = [Auditor(f"a{i}", targets=some()) for i in range(draw.randint(1, 3))]
    rounds = [Auditor(f"s{i}", schedules=[some()[:2] for _ in range(3)]) for i in range(2)]
    budget = Fraction(draw.randint(0, 6), 3)
    return draw.choice(
        [
            {"resources": 1},
            {"resources": draw.randint(1, 3)},
            {"budget": budget},
            {"resources": 1, "budget": budget},
            {"auditors": lists},
            {"auditors": lists},
            {"auditors": lists, "budget": budget},
            {"auditors": rounds[:1]},
            {"auditors": rounds},
        ]
    )


def two_desks(height, cost=0):
    """The front desk's floor is the line 9 - x/3, at which each of its targets has p = 1/3.

    At that level the back desk needs 2/3 + (height/(x + 10) - 1/(x + 1))/3 of its time. So it is
    the bottleneck just where x**2 + (12 - height) x + 20 - height < 0: nowhere if height <= 16.
    """
    U = (37 + Fraction(height)) / 3
    targets = [
        Target(3, 0, 7, 10, name="liked"),
        *(Target(-5, -5, 7, 10, name=name) for name in ("second", "third")),
        Target(-5, -5, 8, 9, name="quick"),
        Target(-5, -5, U - 10, U, name="slow"),
    ]
    desks = [Auditor("front", ["liked", "second", "third"]), Auditor("back", ["quick", "slow"])]
    return Game(targets, cost=cost, max_punishment=7, auditors=desks)


def _tax_target(name, amount):
    return Target(0, -amount, 0, amount, name)


# The state keeps the share r of each fine, which costs a to raise. While the Trader is indifferent
# between his two targets, so is the state, unless there is a fine.
TAX = Game(
    [_tax_target("Cash", 2), _tax_target("Deductions", 1), _tax_target("Offshore", 4)],
    cost="a",
    max_punishment="3/2",
    dummy_target=True,
    fine_rate={"Cash": 2, "Offshore": 4},
    revenue="r",
    audit_cost="1/10",
    attackers=[
        {"name": "Trader", "weight": "3/4", "targets": ["Cash", "Deductions"]},
        {
            "name": "Rentier",
            "weight": "1/4",
            "targets": [
                "Cash",
                {"name": "Offshore", "attacker_unaudited": 6, "attacker_audited": 2},
            ],
        },
    ],
    parameters={"a": "2/3", "r": "1/2"},
)
