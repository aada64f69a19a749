"""Each command still gives all that it gave in release 1.1. Never edit `saved/`."""

import csv
import io
import json
import re
import shutil
from pathlib import Path

import pytest

from .running import run

SAVED = Path(__file__).parent / "saved" / "outputs-2"
COMMANDS = json.loads((SAVED / "commands.json").read_text())
# What these keys hold may change: they are wording, or the games of a seed.
FREE = {"explanation", "description", "not_established", "kinds", "large_games", "obstacle"}


def assert_holds(new, old):
    if isinstance(old, dict):
        assert new.keys() >= old.keys()
        for key in old.keys() - FREE:
            assert_holds(new[key], old[key])
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_holds(*pair)
    else:
        assert new == old


def rows(text):
    return list(csv.reader(io.StringIO(text)))


def long_decimals(text):
    """Their first places, as the last one depends on how many are shown."""
    return set(re.findall(r"\d\.\d{4}(?=\d\d)", text))


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_gives_what_it_gave(name, here):
    for read in ("claim.json", "show.json", "solve.json", "policy.json", "policy-office.json"):
        shutil.copy(SAVED / read, here)
    new = run(*COMMANDS[name]["command"].split(), status=COMMANDS[name]["status"]).stdout
    old = (SAVED / name).read_text() if (SAVED / name).exists() else ""
    if name.endswith(".json"):
        assert_holds(json.loads(new), json.loads(old))
    elif name.endswith(".csv"):
        assert [row[: len(rows(old)[0])] for row in rows(new)] == rows(old)
    else:
        assert bool(new) == bool(old)
        if name.split(".")[0] in ("solve", "solve-office", "optima", "grid", "policy", "verify"):
            assert long_decimals(new) >= long_decimals(old)
    if name == "batch.txt":
        assert_holds(*(json.loads((each / "batch.jsonl").read_text()) for each in (here, SAVED)))
        assert (here / "summary.csv").read_bytes() == (SAVED / "summary.csv").read_bytes()
