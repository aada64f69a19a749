"""Running Coq as a referee does, and games that are awkward to prove."""

import re
import subprocess
from fractions import Fraction
from pathlib import Path
from random import Random

from exactaudit import Game, Target, solve
from exactaudit.engine.arcs.ranges import is_one_of_several

COQ = Path(__file__).parents[2] / "proofs" / "coq"


def make(folder, *targets):
    command = ["make", "-s", "--no-print-directory", "-C", str(folder), *targets]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def made(folder, *targets):
    done = make(folder, *targets)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def check_together(proofs, folder):
    """Each proof's three files as one module of one file, as starting Coq takes longest.

    `proofs` has the sources of each by its label. `folder` holds their compiled theory.
    """
    modules = []
    for label, sources in proofs.items():
        parts = (sources[f"{name}.v"] for name in ("Game", "Certificate", "Optimum"))
        written, hints, theorem = (re.sub(r"(?m)^(From|Require) .*$", "", part) for part in parts)
        used = re.search(r"(?s)Import (\w+).*Proof. (\S+)\.by", sources["Optimum.v"])
        model, tactic = used.groups()
        modules.append(
            f"Module {label}.\n{written}\nModule Certificate. Import {tactic}.\n{hints}\n"
            f'End Certificate.\nGoal True. idtac "{label}". exact I. Qed.\n'
            f"{theorem}\nEnd {label}.\n"
        )
    head = f"From ExactAudit Require Import {model}.\nRequire ExactAudit.{tactic}.\n"
    (folder / "Together.v").write_text(head + "".join(modules), "utf-8")
    done = make(folder, "Together.vo")
    begun = (folder / "Together.out").read_text().split()
    assert done.returncode == 0, f"{begun[-1:]}: {done.stderr}"
    assert begun == list(proofs)


def stated(theorem, quantity):
    """The least and the greatest value that the theorem allows."""
    quantity = re.escape(quantity) + r"(?: game x p [^<=]*?)?"
    if exact := re.search(rf"^  {quantity} = (\S+) /", theorem, re.MULTILINE):
        return Fraction(exact[1]), Fraction(exact[1])
    between = re.search(rf"^  (\S+) <= {quantity} <= (\S+) /", theorem, re.MULTILINE)
    return Fraction(between[1]), Fraction(between[2])


def has_one_optimum(game):
    """By the solver's list of all optima, whereas the theorem follows the checker."""
    return not is_one_of_several(solve(game))


def says_unique(theorem):
    return "-> x' = x /\\ r' = " in theorem


def awkward_game(seed):
    """Small numbers, which give many ties and zeros, at scales that are far apart."""
    random = Random(seed)
    unit, most = Fraction(1, random.choice([1, 1, 2, 4, 10])), random.choice([2, 3, 6, 12])
    attacker, defender = (
        Fraction(10) ** random.choice([0] * 12 + [-30, -3, 3, 30]) for _ in range(2)
    )
    targets = []
    for _ in range(random.choice([1, 2, 2, 3, 3, 4, 5, 8])):
        B, U = random.randint(-most, 1) * unit, random.randint(-1, most) * unit
        delta_D, delta = random.randint(0, most) * unit, random.randint(0, most) * unit
        if random.random() < 0.05:
            delta = Fraction(1, 10 ** random.choice([5, 40]))
        if random.random() < 0.05:
            U += Fraction(1, 10 ** random.choice([5, 40]))
        payoffs = (B + delta_D) * defender, B * defender, (U - delta) * attacker, U * attacker
        targets.append(Target(*payoffs))
    if random.random() < 0.7:
        cost = [Fraction(random.randint(0, 10), random.choice([10, 40, 200]))]
    else:
        cost = [Fraction(random.randint(-5, 8), 10) for _ in range(random.randint(2, 4))]
    return Game(
        targets,
        cost=[coefficient * defender for coefficient in cost],
        dummy_target=random.random() < 0.4,
        resources=random.choice([1, 1, 1, 2, 3]),
        max_punishment=random.choice([1, 1, 1, 0, Fraction(1, 3), 10, 10**9, attacker]),
    )
