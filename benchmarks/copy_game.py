"""The least that a command can do with a game file: load it, make its numbers, write it back."""

import json
import sys

from gmpy2 import mpq

if __name__ == "__main__":
    with open(sys.argv[1]) as source:
        game = json.load(source)
    for target in game["targets"]:
        for key, text in target.items():
            if key != "name":
                target[key] = str(mpq(text))
    with open(sys.argv[2], "w") as destination:
        destination.write(json.dumps(game))
