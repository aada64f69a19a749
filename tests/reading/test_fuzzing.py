from collections import Counter
from itertools import islice

import pytest

from exactaudit import InputError

from .fuzzing import outcome, seeds, trials


@pytest.mark.parametrize(
    ("seed", "files"), [(0, 1000), pytest.param(1, 15_000, marks=pytest.mark.slow)]
)
def test_a_bent_file_is_read_or_clearly_refused(seed, files):
    bent = islice(trials(seed), files)
    outcomes = Counter(outcome(start.parse, content) for start, content in bent)
    assert outcomes.keys() == {"read", "refused"}
    assert outcomes["read"] > files // 20  # or it would not get far into the parsers


def test_the_fuzzer_starts_from_results_that_the_checker_accepts():
    results = {seed for seed in seeds() if seed.name.startswith("result ")}
    assert {outcome(seed.parse, seed.content) for seed in results} == {"read"}


def test_the_fuzzer_tells_a_fault():
    def mumble(content):
        raise InputError("no")

    assert outcome(lambda content: content[5], b"").startswith("IndexError")
    assert outcome(mumble, b"").startswith("unclear")
