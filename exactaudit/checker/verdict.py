"""How an accepted result is described (1.1)."""

from collections.abc import Collection, Iterator

from .facts import why_irreducible
from .reading import Fields, mapping, polynomial, rational, sequence
from .result import FORMAT

USUAL_PLACES = 12


def rounding_note(number: Fields) -> str:
    """To follow the decimal of a number (7.1), as one with few places could pass for exact."""
    decimal, exact = str(number["decimal"]), number["rational"]
    places = len(decimal.partition(".")[2])
    is_exact = exact is not None and rational(exact, "rational") == rational(decimal, "decimal")
    if is_exact or places >= USUAL_PLACES:
        return ""
    return f" (rounded to {places} place{'s' * (places != 1)})"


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


def polynomials_are_minimal(result: Fields, facts: Collection[str], thorough: bool = False) -> bool:
    """(F1.3) Whether each `minimal_polynomial` in the result is shown to deserve that name."""
    if mapping(result["punishment"], "punishment")["minimal_polynomial"] and "minimal" not in facts:
        return False
    stated = (each["minimal_polynomial"] for each in _others(result))
    return all(why_irreducible(polynomial(f, "result"), thorough) for f in stated if f)


def not_established(
    result: Fields, facts: Collection[str] = (), thorough: bool = False
) -> tuple[str, ...]:
    """(F1.2) What acceptance leaves open, given the names of the established facts."""
    left_open = []
    if result.get("restriction"):
        left_open.append("that the strategy is optimal without the restriction")
    if "minimal" not in facts:
        left_open.append("that a stated polynomial is irreducible")
    elif not polynomials_are_minimal(result, facts, thorough):
        left_open.append("that a stated polynomial other than the punishment's is irreducible")
    x_is_settled = mapping(result["punishment"], "punishment")["rational"] or "irrational" in facts
    if not facts or not x_is_settled:
        left_open.append("that a number with no stated rational is irrational")
    elif not all(each["rational"] for each in _others(result)):
        left_open.append(
            "that a number with no stated rational, other than the punishment, is irrational"
        )
    if "unique" not in facts:
        left_open.append("that this is the first of several equal optima")
    elif "unique_strategy" not in facts:
        left_open.append("that no other coverage is as good")
    if result["format"] != FORMAT and not _lists_the_only_limit(result):
        left_open.append("that the list of bottlenecks is complete")
    return tuple(left_open)


def _lists_the_only_limit(result: Fields) -> bool:
    """A game with resources has no auditors, and one with no budget has nothing unspent."""
    listed = (mapping(each, "bottlenecks") for each in sequence(result["bottlenecks"], "result"))
    return result["unspent"] is None and any(each["limit"] == "resources" for each in listed)


def _others(result: Fields) -> Iterator[Fields]:
    """Each number (7.1) but the punishment."""
    groups = [result["probabilities"], result.get("attacker_utilities", {})]
    groups += mapping(result.get("assignment", {}), "assignment").values()
    numbers = [number for group in groups for number in mapping(group, "result").values()]
    numbers += map(result.get, ("defender_utility", "attacker_utility", "idle", "unspent"))
    return (mapping(number, "result") for number in numbers if number is not None)
