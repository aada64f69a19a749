"""Phrases that several parts of a document share."""

from collections.abc import Sequence

from ...engine.paper.regions import LARGEST, STATIONARY
from ...output.blocks import mention
from ...output.layout import WHOLE, listed
from ...output.responses import attack_words
from ...tools.solve.solution import Solution

PAPER = "Blocki et al. (2013)"
MOST_NAMED = 8
PAYOFF_SYMBOLS = ("$U^a_D$", "$U^u_D$", "$U^a_A$", "$U^u_A$")


def listed_names(names: Sequence[str], joiner: str = "and") -> str:
    return listed([mention(name) for name in names], joiner, MOST_NAMED)


def choice_clause(solution: Solution) -> str:
    """Such as "the attacker attacks A and B", or "Ann attacks A, and Bob abstains"."""
    clauses = [
        ("the attacker" if len(solution.responses) == 1 else mention(attacker))
        + f" {attack_words(targets, WHOLE)}"
        for attacker, targets in solution.responses.items()
    ]
    return f"{', '.join(clauses[:-1])}, and {clauses[-1]}" if len(clauses) > 1 else clauses[0]


def restriction_words(solution: Solution) -> str:
    """Such as "With the punishment fixed beforehand". It is empty for an optimum."""
    fixed = {
        "punishment": "the punishment",
        "attacked": "the attacker's choice",
        "responses": "the choice of "
        + listed(list(map(mention, solution.restriction.get("responses", ())))),
    }
    condition = " and ".join(fixed[key] for key in solution.restriction)
    return condition and f"With {condition} fixed beforehand"


def subproblem_name(letter: str, kind: str, i: int | str) -> str:
    mark = {"resources": "", "cap": r"^{\text{cap}}", "zero": "^{0}"}[kind]
    return f"{letter}{mark}_{{n,{i}}}"


def origin_words(origins: Sequence[str], i: int) -> str:
    """Why a value of x is a candidate of the subproblem i."""
    words = {
        STATIONARY: "stationary",
        LARGEST: "largest $x$",
        "lower": f"meets $C_{{({i})}}$",
        "upper": f"meets $C_{{({i - 1})}}$",
        "positive": "$p_n = 0$",
        "cap": "some $p = 1$",
        "dummy": "attacker gets $0$",
        "resources": "resources run out",
    }
    return ", ".join(words[origin] for origin in origins)


def reason_words(broken: Sequence[str], i: int) -> str:
    """Why a candidate of the subproblem i is infeasible."""
    words = {
        "lower": f"$p_{{({i})}} < 0$",
        "upper": f"unaudited $({i - 1})$ is no worse for him",
        "positive": "$p_n < 0$",
        "certain": r"$p_n \ge 1$",
        "cap": "some $p > 1$",
        "dummy": "he would abstain",
        "resources": "too few resources",
    }
    return ", ".join(words[name] for name in broken)
