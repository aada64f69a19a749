"""Verdicts in general games, and all that their reports say, against brute force and Z3."""

import io
import json
import pickle
import random
import re
from fractions import Fraction
from pathlib import Path

import pytest

from exactaudit import Attacker, Game, InputError, load, solve, verify
from exactaudit.tools.game import model_of
from exactaudit.tools.solve.printed import as_printed
from tests.general.oracle import random_game

from ..known import game_from
from .brute_force import Played, is_possible

GAMES = Path(__file__).parent.parent / "general" / "games"
SEEDS = [range(16), pytest.param(range(100, 300), marks=pytest.mark.slow)]


def claims_near(optimum, document, draw):
    """The optimum in a few places, with some numbers moved and some responses named."""
    for error in (0, Fraction(1, 100), Fraction(1, 4)):
        places = draw.choice((1, 2, 6))
        x, *p = (
            round(value, places) + error * draw.choice((0, 0, 0, -1, 1))
            for value in (optimum.punishment, *optimum.probabilities.values())
        )
        played = Played(document, x, dict(zip(optimum.game.names, p, strict=True)))
        named = {
            k: draw.choice([optimum.responses[k], draw.choice(list(own))])
            for k, own in played.table.items()
            if draw.random() < 0.3
        }
        yield played, named


def judged(game, played, named, T):
    claim = {"punishment": played.x, "probabilities": played.p}
    return verify(game, claim | ({"responses": named} if named else {}), tolerance=T)


def hold_exact_verdict(found, played, named):
    for outcome, pick in ((found.as_played, max), (found.guaranteed, min)):
        assert outcome.defender_utility == played.extreme(pick) == played.utility(outcome.responses)
        assert not any(played.regret(*each) for each in outcome.responses.items())
    regrets = [regret for each in named.items() if (regret := played.regret(*each))]
    stated = [amount for words, amount in found.violations if words.endswith("best response")]
    assert sorted(stated) == sorted(regrets)
    if regrets or not played.is_feasible():
        assert found.verdict == "infeasible"
    else:
        utility = played.utility({**found.as_played.responses, **named})
        assert found.gap == found.optimum.defender_utility - utility
        assert found.verdict == ("suboptimal" if found.gap else "optimal")


def hold_a_pass(found, played, named, T):
    """It needs a response that is best nearby, and then a small gap or an optimum nearby."""
    responses, best = found.judged.responses, found.optimum.defender_utility
    assert named.items() <= responses.items()
    x = min(max(played.x, 0), found.optimum.game.max_punishment)
    p = {name: min(max(chance, 0), 1) for name, chance in played.p.items()}
    around = {"off_in_x": T * max(1, found.optimum.game.max_punishment), "off_in_p": T}
    if not model_of(found.optimum.game).is_general:  # there the limits have a tolerance too
        around = {key: 2 * off for key, off in around.items()}
    is_exact = not any(Played(played.game, x, p).regret(*each) for each in responses.items())
    assert is_exact or is_possible(played.game, x, p, responses, **around)
    if found.gap > T:
        assert is_possible(played.game, x, p, responses, **around, utility=best.interval(30)[0])


def hold_the_sentences(found, played, T):
    text = " ".join(found.to_text(full=True).split())

    def number_after(words):
        return Fraction(re.search(words + r" (-?[0-9.]+(e[-+]?[0-9]+)?)", text)[1].rstrip("."))

    assert abs(number_after("the defender gets") - played.extreme(max)) < 1e-8
    assert ("guaranteed" in text) == (played.extreme(min) < played.extreme(max))
    if "guaranteed" in text:
        assert abs(number_after("guaranteed utility:") - played.extreme(min)) < 1e-8
    gap = found.optimum.defender_utility - found.judged.defender_utility
    facts = {
        "exactly feasible and exactly optimal": lambda: played.is_feasible() and gap == 0,
        "the gap is more than": lambda: gap > T,
        "the gap is at most": lambda: gap <= T,
        "the claim gains": lambda: gap < 0 and (T > 0 or found.violations),
        "if it could be played": lambda: not played.is_feasible(),
        "the strategy is optimal, but": lambda: (
            played.is_feasible()
            and played.utility(found.strategy_responses) == found.optimum.defender_utility
        ),
    }
    assert all(holds() for words, holds in facts.items() if words in text), text


@pytest.mark.parametrize("seeds", SEEDS)
def test_verdicts_and_sentences_agree_with_brute_force(seeds):
    seen = set()
    for seed in seeds:
        draw, document = random.Random(seed), random_game(seed)
        game = Game(**document)
        for played, named in claims_near(solve(game), document, draw):
            exact = judged(game, played, named, 0)
            hold_exact_verdict(exact, played, named)
            hold_the_sentences(exact, played, 0)
            loose = judged(game, played, named, T := Fraction(1, 50))
            hold_the_sentences(loose, played, T)
            assert loose or not exact
            if not exact and exact.passing_tolerance:
                assert judged(game, played, named, exact.passing_tolerance)
            if loose:
                hold_a_pass(loose, played, named, T)
            seen |= {exact.verdict, loose.verdict}
    assert len(seen) == 4


@pytest.mark.parametrize("seeds", SEEDS)
def test_an_optimum_passes_in_floats_whatever_the_weights(seeds):
    for seed in seeds:
        document = random_game(seed)
        for each in document.get("attackers", ()):
            each["weight"] = Fraction(each["weight"]) * Fraction(10) ** (seed % 5 * 6 - 12)
        best = solve(game := Game(**document))
        p = {name: round(chance, 8) for name, chance in best.probabilities.items()}
        claim = {"punishment": round(best.punishment, 8), "probabilities": p}
        assert verify(game, claim) and verify(game, claim | {"responses": best.responses}), seed
        assert not verify(game, claim).breaks_lemma_1


@pytest.mark.parametrize("seeds", SEEDS)
def test_printed_decimals_are_played_as_brute_force_plays_them(seeds):
    for seed in seeds:
        best = solve(Game(**(document := random_game(seed))))
        p = {name: round(chance, 2) for name, chance in best.probabilities.items()}
        played, printed = Played(document, round(best.punishment, 2), p), as_printed(best, 2)
        assert printed.feasible == played.is_feasible()
        assert printed.played.defender_utility == played.extreme(max)
        assert printed.guaranteed.defender_utility == played.extreme(min)
        assert printed.loses == (played.extreme(max) < best.defender_utility - Fraction(1, 10**7))
        exact = Played(document, best.punishment, best.probabilities)
        was_tied = not any(exact.regret(*each) for each in printed.played.responses.items())
        assert printed.decides_a_tie == (was_tied and printed.played.responses != best.responses)
        assert verify(best.game, best).guaranteed.defender_utility == exact.extreme(min)


def two_thresholds(second):
    """Ann takes t1 while its p is at most 1/2. Bob takes it while p is at most `second`."""
    ann = [{"name": "t1"}, {"name": "t2", "defender_audited": -9, "defender_unaudited": -9}]
    bob = [
        {"name": "t1", "defender_audited": -9, "defender_unaudited": -9},
        {"name": "t2", "attacker_audited": 1 - second, "attacker_unaudited": 1 - second},
    ]
    attackers = [{"name": "Ann", "targets": ann}, {"name": "Bob", "targets": bob}]
    return game_from("4 0 0 1", "0 0 1/2 1/2", cost=0, max_punishment=0, attackers=attackers)


def test_near_ties_that_need_opposite_errors_do_not_both_go_her_way():
    claim = {"punishment": 0, "probabilities": ["0.50000005", 0]}
    both = {"Ann": ("t1",), "Bob": ("t2",)}
    assert verify(two_thresholds(Fraction(1, 2)), claim).judged.responses == both
    # With a hair between the thresholds she can have one of the two, and Bob's is worth less.
    apart = two_thresholds(Fraction("0.5000001"))
    assert verify(apart, claim).judged.responses == {"Ann": ("t1",), "Bob": ("t1",)}
    assert verify(apart, claim | {"responses": both}).verdict == "infeasible"
    assert verify(apart, claim | {"responses": {"Bob": "t2"}}).verdict == "suboptimal"


def test_a_response_that_is_possible_at_one_punishment_only_is_near_there():
    game = load(GAMES / "a-response-possible-at-one-x.json")
    best = solve(game)
    p = dict(best.probabilities)
    for error, passes in ((Fraction(1, 10**7), True), (Fraction(1, 10**4), False)):
        found = verify(game, {"punishment": best.punishment + error, "probabilities": p})
        assert bool(found) == passes and found.as_played.responses != best.responses


def test_the_error_in_the_punishment_follows_the_fine_rate():
    hospital = load("hospital")
    game = hospital.replace(fine_rate=10**9, cost=2 * 10**8, max_punishment="1e-9")
    for source, passes in ((hospital, True), (hospital.replace(max_punishment=0), False)):
        best = solve(source)
        p = [round(chance, 8) for chance in best.probabilities.values()]
        claim = {"punishment": round(best.punishment, 8) / 10**9, "probabilities": p}
        assert bool(verify(game, claim)) == passes


def test_the_lemmas_spare_a_target_that_is_attacked_or_tight_for_anybody():
    attackers = [
        {"name": "Ann", "attacks": 2, "targets": [{"name": f"t{i}"} for i in (1, 2, 3, 5)]},
        {"name": "Bob", "targets": [{"name": "t4"}, {"name": "t6"}]},
    ]
    rows = ["0 -1 8 9", "0 -1 1 2", "0 -9 1 3", "0 -1 0 1", "0 -9 -1 4", "0 -1 -1 0"]
    game = game_from(*rows, cost=1, resources=3, attackers=attackers)
    found = verify(game, {"punishment": 0, "probabilities": [0.1, 0, 0.5, 0.1, 0.5, 0.1]})
    assert found.judged.responses == {"Ann": ("t1", "t2"), "Bob": ("t4",)}
    assert found.breaks_lemma_1 == found.breaks_lemma_2 == ("t5", "t6")


def test_a_plain_game_stated_as_a_general_one_gets_the_same_findings():
    plain = load("hospital")
    general = plain.replace(attackers=[Attacker("Eve")])
    for p in ([0.597, 0.293, 0.11, 0, 0], [0.6, 0, 0, 0, 0.4], [0.7, 0.3, 0.1, 0, 0]):
        claim = {"punishment": 0.416, "probabilities": p}
        one, other = (verify(game, claim, tolerance="1e-3") for game in (plain, general))
        assert str(one) == str(other) and one.judged == other.judged
        assert other.judged.responses == {"Eve": (one.judged.attacked,)}


def test_the_forms_of_a_verdict_on_several_attackers():
    game = two_thresholds(Fraction(1, 2))
    claim = {"punishment": 0, "probabilities": [1, 0], "responses": {"Ann": ["t1"]}}
    found = verify(game, claim)
    assert [each.amount for each in found.violations] == [Fraction(1, 2)]
    assert json.loads(found.to_json())["as_played"]["responses"] == {"Ann": ["t2"], "Bob": ["t2"]}
    assert "Bob" in found.to_latex()
    assert str(pickle.loads(pickle.dumps(found))) == str(found)
    with pytest.raises(InputError, match="use responses"):
        _ = found.judged.attacked
    assert verify(game, io.StringIO(solve(game).to_json(digits=0))).verdict == "optimal"
    assert verify(game, solve(game, responses={"Ann": ["t2"]})).verdict == "suboptimal"
