import io
import json
import pickle
import random
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pandas
import pytest

from exactaudit import CheckError, InputError, Policy, load, policy, recheck, solve
from exactaudit.tools.policy.lottery import drawn_entries

HOSPITAL = load("hospital")
POLICY = policy(HOSPITAL, digits=2, margin="1/100")


def test_a_policy_opens_and_unpickles_as_itself():
    for copy in (recheck(io.StringIO(POLICY.to_json())), pickle.loads(pickle.dumps(POLICY))):
        assert isinstance(copy, Policy) and copy == POLICY and hash(copy) == hash(POLICY)
        assert (copy.game, copy.optimum) == (HOSPITAL, solve(HOSPITAL))
        assert copy.loss == solve(HOSPITAL).defender_utility - POLICY.guaranteed
        assert copy.attacker_margin > copy.margin == Fraction(1, 100)
    assert b"analysis" not in pickle.dumps(POLICY)


def test_a_saved_policy_of_format_1_opens():
    saved = recheck(Path(__file__).parents[2] / "saved" / "policy-1.json")
    assert (saved.game, saved.guaranteed) == (HOSPITAL, Fraction(-1459, 500))
    assert saved.lottery[0] == (Fraction(61, 100), {"auditor 1": ("Celebrity ward",)})


def test_what_was_checked_cannot_be_changed_afterwards():
    document = json.loads(POLICY.to_json())
    opened = recheck(document)
    document["lottery"][0]["audits"]["auditor 1"][0] = "Radiology"
    assert opened.lottery == POLICY.lottery
    with pytest.raises(TypeError):
        opened.lottery[0].audits["auditor 1"] = ("Radiology",)
    with pytest.raises(CheckError, match="marginals"):
        recheck(document)


def test_a_policy_for_another_game_is_rejected():
    document = json.loads(POLICY.to_json())
    assert recheck(document, game=HOSPITAL) == POLICY
    with pytest.raises(CheckError):
        recheck(document, game=HOSPITAL.replace(cost=1))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"digits": -1}, "digits: must be a whole number from 0 to 1000"),
        ({"digits": 2.5}, "digits: must be a whole number"),
        ({"margin": "-0.1"}, "margin: must not be negative"),
        ({"margin": "wide"}, "margin: 'wide' is not a number"),
        ({"punishment": 2}, "punishment: is above the game's max_punishment"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        policy(HOSPITAL, **arguments)


def test_each_ticket_of_the_secure_source_picks_its_entry(monkeypatch):
    tickets = iter(range(42))

    def next_ticket(self, stop):
        assert stop == 42
        return next(tickets)

    monkeypatch.setattr(random.SystemRandom, "randrange", next_ticket)
    chances = [Fraction(1, 2), Fraction(1, 3), Fraction(1, 7), Fraction(1, 42)]
    assert Counter(drawn_entries(chances, 42, None)) == {0: 21, 1: 14, 2: 6, 3: 1}


def test_only_a_seed_repeats_a_draw():
    assert POLICY.draw(200, seed=0) == POLICY.draw(200, seed="0") != POLICY.draw(200, seed=1)
    random.seed(1)
    first = POLICY.draw(200)
    random.seed(1)
    assert POLICY.draw(200) != first


def test_rounds_with_several_auditors_meet_the_probabilities():
    made = policy(load("two-auditors"))
    frame = pandas.DataFrame(made.draw(20_000, seed=1))
    assert list(frame.columns) == ["round", "auditor", "target"]
    assert frame.groupby("round").size().max() == 2
    assert not frame.duplicated(["round", "target"]).any()
    counts = Counter(frame["target"])
    for name, chance in made.probabilities.items():
        assert abs(counts[name] - 20_000 * chance) <= 4 * (20_000 * chance * (1 - chance)) ** 0.5


@pytest.mark.parametrize("arguments", [{"rounds": 0}, {"rounds": 1.5}, {"seed": 0.5}])
def test_a_bad_draw_is_refused(arguments):
    with pytest.raises(InputError, match=next(iter(arguments))):
        POLICY.draw(**arguments)
