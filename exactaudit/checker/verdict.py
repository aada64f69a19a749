"""How an accepted result is described (1.1)."""

from .reading import Fields, mapping, sequence
from .result import FORMAT

NOT_ESTABLISHED = (
    "that a stated polynomial is irreducible",
    "that a number with no stated rational is irrational",
    "that this is the first of several equal optima",
)
NOT_ESTABLISHED_2 = (*NOT_ESTABLISHED, "that the list of bottlenecks is complete")


def optimal_among(result: Fields) -> str:
    """The words for what was proved, so that a restricted result cannot pass for a global one."""
    restriction, conditions = mapping(result.get("restriction", {}), "restriction"), []
    if "punishment" in restriction:
        conditions.append(f"the punishment is {restriction['punishment']}")
    if "attacked" in restriction:
        attacked = restriction["attacked"]
        response = "abstaining" if attacked is None else f"attacking {attacked!r}"
        conditions.append(f"{response} is a best response")
    for name, targets in mapping(restriction.get("responses", {}), "restriction").items():
        attacked = " and ".join(map(repr, sequence(targets, "restriction")))
        response = f"attacking {attacked}" if attacked else "abstaining"
        conditions.append(f"{response} is a best response of {name!r}")
    if not conditions:
        return "optimal"
    return f"best only among the strategies in which {' and '.join(conditions)}"


def not_established(result: Fields) -> tuple[str, ...]:
    others = NOT_ESTABLISHED if result["format"] == FORMAT else NOT_ESTABLISHED_2
    if result.get("restriction"):
        return ("that the strategy is optimal without the restriction", *others)
    return others
