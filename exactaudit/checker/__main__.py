"""`python -m checker RESULT.json`: exit 0 if accepted, 1 if rejected, 2 if unreadable.

The file may also be a policy.
"""

import sys

from . import policy
from .errors import MalformedError, RejectedError, expect
from .limits import MAX_BYTES
from .reading import mapping, parse
from .result import check_result
from .verdict import not_established, optimal_among


def main(arguments: list[str]) -> int:
    try:
        expect(len(arguments) == 1, "usage", "python -m checker RESULT.json")
        with open(arguments[0], "rb") as file:
            result = mapping(parse(file.read(MAX_BYTES + 1)), "result")
        if policy.is_policy(result):
            game = policy.check_policy(result)
            proved, left_open = policy.guarantee_in_words(result), policy.NOT_ESTABLISHED
        else:
            game = check_result(result)
            proved, left_open = optimal_among(result), not_established(result)
    except (RejectedError, MalformedError, OSError) as error:
        print(error, file=sys.stderr)
        return 1 if isinstance(error, RejectedError) else 2
    about = f"for the game of {len(game.names)} targets {game.fingerprint()}"
    print(f"accepted: {proved} {about}".encode("ascii", "backslashreplace").decode())  # any locale
    print("not established:", "; ".join(left_open))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
