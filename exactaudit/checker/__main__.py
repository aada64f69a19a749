"""`python -m checker RESULT.json`: exit 0 if accepted, 1 if rejected, 2 if unreadable.

The file may also be a policy. `--thorough` also tries the facts that are slow in a large game.
"""

import sys

from . import policy
from .errors import MalformedError, RejectedError, expect
from .facts import Fact, established
from .limits import MAX_BYTES
from .reading import mapping, parse
from .result import accept
from .verdict import not_established, optimal_among


def main(arguments: list[str]) -> int:
    paths = [argument for argument in arguments if argument != "--thorough"]
    facts: tuple[Fact, ...] = ()
    thorough = "--thorough" in arguments
    try:
        expect(len(paths) == 1, "usage", "python -m checker [--thorough] RESULT.json")
        with open(paths[0], "rb") as file:
            result = mapping(parse(file.read(MAX_BYTES + 1)), "result")
        if policy.is_policy(result):
            game = policy.check_policy(result)
            proved, left_open = policy.guarantee_in_words(result), policy.NOT_ESTABLISHED
        else:
            accepted = accept(result)
            game, facts = accepted.game, established(accepted, thorough)
            proved = optimal_among(result)
            left_open = not_established(result, [fact.name for fact in facts], thorough)
    except (RejectedError, MalformedError, OSError) as error:
        print(error, file=sys.stderr)
        return 1 if isinstance(error, RejectedError) else 2
    about = f"for the game of {len(game.names)} targets {game.fingerprint()}"
    print(f"accepted: {proved} {about}".encode("ascii", "backslashreplace").decode())  # any locale
    for fact in facts:
        print(f"established: {fact.statement} ({fact.reason})")
    if left_open:
        print("not established:", "; ".join(left_open))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
