"""The four facts: each is established where it plainly holds, and never where it is false."""

import json
import random
from fractions import Fraction

import flint
import pytest
from gmpy2 import mpq, mpz

from exactaudit import Auditor, solve
from exactaudit.checker import facts, limits, uniqueness
from exactaudit.checker.__main__ import main
from exactaudit.checker.arithmetic import between
from exactaudit.checker.errors import RejectedError
from exactaudit.checker.facts import established, why_irreducible
from exactaudit.checker.result import accept
from exactaudit.checker.verdict import not_established, polynomials_are_minimal

from ..known import game_from
from . import plays
from .forging import changed, forged, game_of, solved, step, with_a_further_factor
from .plays import HILL, bounded, choose, hill, leaf, played, split
from .rivals import census

ALL = ["irrational", "minimal", "unique", "unique_strategy"]
ONE_OPTIMUM, ONE_COVERAGE = ["unique"], ["unique", "unique_strategy"]
ATTACKS, BELOW = {"attacker": ["t1"]}, leaf("below")


def reasons(result, **options):
    return {fact.name: fact.reason for fact in established(accept(result), **options)}


def uniqueness_of(result, **options):
    return [name for name in reasons(result, **options) if name.startswith("unique")]


def result_of(*rows, restriction=None, **settings):
    return json.loads(solve(game_from(*rows, **settings), **restriction or {}).to_json())


def with_polynomial(result, text):
    return changed(result, "punishment.minimal_polynomial", text and text.split())


def test_all_four_with_their_reasons():
    assert reasons(with_polynomial(plays.toll(), "-1 2 1")) == {
        "irrational": "no root modulo 3",
        "minimal": "its factors modulo 3 leave no proper factor",
        "unique": "every other bound is strictly lower",
        "unique_strategy": "the conditions that bind have no other solution",
    }
    assert list(reasons(solved("quadratic-interior"))) == ALL


def test_a_rational_punishment_is_minimal_and_not_irrational():
    found = reasons(solved("rational-interior"))
    assert "irrational" not in found and found["minimal"] == "it is linear"


def disguised(polynomial, x="1/2", **certificate):
    """The peak at the rational 1/2, given as a root, and stated with no rational."""
    point = plays.root(polynomial, Fraction(x))
    result = hill(x, split([0], [HILL] * 2), points=[point], punishment=0, **certificate)
    return with_polynomial(result, polynomial if polynomial.count(" ") > 1 else None)


@pytest.mark.parametrize("polynomial", ["-1 2", "-1 2 -1 2", "2 -4 -1 2", "-1 0 4"])
def test_a_rational_in_disguise_is_neither_irrational_nor_minimal(polynomial):
    """Modulo 2, which divides the leading coefficient, 2x - 1 has no root."""
    assert not {"irrational", "minimal"} & reasons(disguised(polynomial), thorough=True).keys()


def test_an_irrational_root_of_a_polynomial_that_has_a_rational_one_too():
    found = reasons(with_polynomial(plays.toll(), "1 -3 1 1"))  # (x - 1) (x^2 + 2x - 1)
    assert found["irrational"] == "its product with the leading coefficient is no integer"
    assert "minimal" not in found


def test_an_enclosure_that_holds_several_candidates_shows_nothing():
    """Of the multiples of 1/4 in it, the last is 3/4, and x is 1/2."""
    accepted = accept(disguised("-1 0 4"))
    bits = 2 * accepted.play.point.bits + 3
    accepted.play.x.enclosure[bits] = between(mpq(1, 2), mpq(4, 5), bits)
    assert "irrational" not in [fact.name for fact in established(accepted)]


@pytest.mark.parametrize(
    "polynomial", ["-1 1 1", "-1 0 2", "-1 0 7", "-1 0 3", "-1 0 0 3", "-2 1 0 5", "-3 2 1 1"]
)
def test_the_prime_that_is_named_has_no_root(polynomial):
    f = list(map(int, polynomial.split()))
    x = next(k for k in range(10**4) if plays.at(f, Fraction(k + 1, 10**4)) > 0)
    point = {"polynomial": polynomial.split(), "interval": [f"{x}/10000", f"{x + 1}/10000"]}
    result = hill(0, bounded("0"), cost="0", points=[point], punishment=0)
    result["punishment"] = plays.number(Fraction(2 * x + 1, 2 * 10**4), exact=False, places=2)
    named = int(reasons(result)["irrational"].removeprefix("no root modulo "))
    assert f[-1] % named and all(plays.at(f, residue) % named for residue in range(named))


def test_without_a_stated_polynomial_that_of_the_point_serves():
    assert list(reasons(plays.toll()))[:2] == ["irrational", "unique"]
    stationary = with_polynomial(solved("quadratic-interior"), None)
    assert list(reasons(stationary)) == ONE_COVERAGE
    assert list(reasons(stationary, thorough=True)) == ["irrational", *ONE_COVERAGE]


def test_a_polynomial_that_is_offered_must_vanish_at_x():
    assert list(reasons(plays.toll(), offered=[-1, 2, 1])) == ALL
    with_brackets = accept(plays.toll())._replace(result={"punishment": ["0", "1"]})
    assert [fact.name for fact in established(with_brackets, offered=[-1, 2, 1])] == ALL
    with pytest.raises(RejectedError, match="no root of it"):
        reasons(plays.toll(), offered=[-2, 0, 1])


def test_a_fact_past_a_limit_is_left_out(monkeypatch):
    """x is the root of x^7 + x - 1 at which x^8 / 8 + x^2 / 2 - x is least."""
    accepted = accept(result_of("0 0 0 1", cost=[-1, "1/2", 0, 0, 0, 0, 0, "1/8"]))
    assert [fact.name for fact in established(accepted)][:2] == ["irrational", "minimal"]
    monkeypatch.setattr(limits, "MAX_SIZE", 0)
    assert [fact.name for fact in established(accepted)][:2] == ["irrational", "unique"]


def test_irreducibility_agrees_with_flint():
    draw, outcomes = random.Random(0), []
    for _ in range(60):
        f = flint.fmpz_poly([1])
        for _ in range(draw.choice([1, 1, 1, 2])):
            f *= flint.fmpz_poly([*draw.choices(range(-99, 99), k=draw.randint(1, 5)), 6])
        is_irreducible = [power for _, power in f.factor()[1]] == [1]
        assert bool(why_irreducible([mpz(int(c)) for c in f], False)) == is_irreducible, f
        outcomes.append(is_irreducible)
    assert 10 < sum(outcomes) < 55


@pytest.mark.parametrize(
    ("f", "primes"),
    [
        ([1, 0, -10, 0, 1], None),  # irreducible, but reducible modulo every prime
        ([4, 0, -4, 0, 1], None),  # a square
        ([4, 0, 0, 0, 1], None),  # two quadratic factors, and no rational root
        ([12, 8, 0, 0, 1], "5 and 17"),  # its Galois group has no cycle of length 4
    ],
)
def test_special_polynomials(f, primes):
    reason = primes and f"its factors modulo {primes} leave no proper factor"
    assert why_irreducible(list(map(mpz, f)), False) == reason


def test_a_long_polynomial_waits_for_a_thorough_check(monkeypatch):
    f = list(map(mpz, [-1, -1, 0, 0, 0, 1]))
    monkeypatch.setattr(facts, "QUICK_DEGREE", 5)
    assert why_irreducible(f, False)
    monkeypatch.setattr(facts, "QUICK_DEGREE", 4)
    assert why_irreducible(f, True) and not why_irreducible(f, False)


FLAT = game_of("1 0 0 1")
SHARED = [Auditor("Ann", ["t1", "t2", "t3"])]
GUARDS = "1 0 0 1", "-9 -9 0 1", "-9 -9 -1 0"  # t1 and t2 get 1/2 each, and t3 is slack


def unaudited_and_indifferent():
    """An audit of t1 does not matter to her, and with no fine it does not move him."""
    result = result_of("1 1 0 0", cost=1, budget=9)
    result["certificate"] |= {"spare": "0", "binding": []}
    unaudited = {"probabilities": {}, "unspent": plays.number(Fraction(9)), "bottlenecks": []}
    return changed(result | unaudited, ("lemmas", "hypotheses", "p_n < 1"), True)


def tied_without_a_fine():
    steps = step("monotone", "0", "1/2", "cap", 0), step("monotone", "1/2", "1", "cap", 0)
    return forged(game_of("1 0 1 1", cost=["1", "-1"]), 1, "cap", 0, *steps)


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        # Another x.
        (lambda: forged(FLAT, 0, 1, 0, step("falling", "0", "1", 1, 0)), []),
        (lambda: forged(FLAT, 0, 1, 0, step("chord", "0", "1", 1, 0)), []),
        (lambda: forged(FLAT, 0, 1, 0, step("monotone", "0", "1", 1, 0)), []),
        (lambda: result_of("1 0 1 1", cost=0), []),
        (lambda: result_of("0 0 0 1", cost=[1, -1]), []),
        (lambda: result_of("0 0 0 1", cost=plays.TWIN_COST.split()), []),
        (lambda: result_of("1 0 0 1", cost=0, restriction={"punishment": 1}), ONE_COVERAGE),
        (lambda: result_of("0 0 0 1", cost=[1, -1], restriction={"attacked": "t1"}), []),
        (tied_without_a_fine, []),
        # Another response.
        (lambda: solved("tie-irrational-value"), []),
        (lambda: result_of("1 0 0 1", "1 0 0 1", cost=1), []),
        (lambda: result_of("1 0 0 1", "2 -1/2 -1 1", cost=9, resources=2), ONE_OPTIMUM),
        (lambda: result_of("0 0 -1 0", cost=1, dummy_target=True), []),
        (lambda: result_of("1 0 1 1", "1 1 0 1", cost=1), []),
        (lambda: result_of("1 0 1 1", "1 -1 1 1", cost=1), []),
        (lambda: result_of(*["1 0 0 1"] * 2, cost=1, restriction={"attacked": "t2"}), ONE_COVERAGE),
        # Another coverage.
        (unaudited_and_indifferent, ONE_OPTIMUM),
        (lambda: result_of("1 0 -1 1", "-9 -9 0 1", cost=9, resources=2), ONE_COVERAGE),
        (lambda: result_of("1 1 -1 0", cost=1), ONE_OPTIMUM),
        (lambda: result_of("1 0 1 1", cost=1), ONE_COVERAGE),
        (lambda: result_of("1 1 0 1", "-9 -9 0 1", cost=1), ONE_OPTIMUM),
        (lambda: result_of(*GUARDS, cost=1), ONE_COVERAGE),
        (lambda: result_of("1 1 -1 0", "-9 -9 -9 -8", cost=1), ONE_OPTIMUM),
        (lambda: result_of(*GUARDS, cost=1, resources=3), ONE_OPTIMUM),
        (lambda: result_of(*GUARDS[:2], cost=1, resources=3), ONE_COVERAGE),
        (lambda: result_of(*GUARDS, cost=1, budget=1), ONE_COVERAGE),
        (lambda: result_of(*GUARDS, cost=1, budget=9), ONE_OPTIMUM),
        (lambda: result_of(*GUARDS, cost=1, auditors=SHARED), ONE_COVERAGE),
        (
            lambda: result_of(*GUARDS[:2], cost=1, auditors=[Auditor("A", ["t1", "t2"])]),
            ONE_COVERAGE,
        ),
        (lambda: result_of(*GUARDS, cost=1, auditors=[*SHARED, Auditor("B", ["t3"])]), ONE_OPTIMUM),
        (
            lambda: result_of(
                *GUARDS, cost=1, auditors=[Auditor("A", schedules=[["t1", "t3"], ["t2"]])]
            ),
            ONE_OPTIMUM,
        ),
        (
            lambda: result_of("1 0 0 1", "-9 -9 -9 -8", "-9 -9 -9 -8", cost=1, auditors=SHARED),
            ONE_COVERAGE,
        ),
    ],
)
def test_uniqueness_in_formats_1_and_2(make, expected):
    assert uniqueness_of(make()) == expected


def test_a_target_that_costs_no_effort_has_room_under_a_full_budget():
    game = game_from(*GUARDS, cost=1, budget=1).replace_target("t3", effort=0)
    assert uniqueness_of(json.loads(solve(game).to_json())) == ONE_OPTIMUM


def test_joint_schedules_are_listed_only_if_they_are_few_or_asked_for(monkeypatch):
    """A row and a column hold three targets, though each alone holds two."""
    rows = Auditor("rows", schedules=[["t1", "t2"], ["t3", "t4"], ["t5"]])
    columns = Auditor("columns", schedules=[["t1", "t3"], ["t2", "t4"]])
    result = result_of(GUARDS[0], *[GUARDS[1]] * 3, GUARDS[2], cost=1, auditors=[rows, columns])
    assert uniqueness_of(result) == ONE_COVERAGE
    monkeypatch.setattr(uniqueness, "QUICK_UNIONS", 6)
    assert uniqueness_of(result) == ONE_COVERAGE
    monkeypatch.setattr(uniqueness, "QUICK_UNIONS", 5)
    assert uniqueness_of(result) == ONE_OPTIMUM
    assert uniqueness_of(result, thorough=True) == ONE_COVERAGE
    accepted = accept(result)
    monkeypatch.setattr(limits, "MAX_UNIONS", 0)
    assert established(accepted, thorough=True)[-1].name == "unique"


def two_targets(rows, second, cost="1", **settings):
    tree = choose(0, {0: bounded("0 -1"), 1: second})
    return played(game_of(*rows, cost=cost, **settings), 0, {}, ATTACKS, tree)


def office_with_a_spare_auditor():
    listed = [{"limit": "auditors", "targets": targets} for targets in ([0, 1], [2])]
    return changed(plays.office(inequalities=listed), "game.auditors.1.targets", ["t3"])


def two_attackers(second):
    """The first can attack only t1. To the second, t2 is like t1 or is out of reach."""
    attackers = [{"name": "a", "targets": [{"name": "t1"}]}, {"name": "b"}]
    game = game_of("0 0 0 1", second, cost="1", attackers=attackers)
    never = leaf("impossible", ([1, 1, 0], "1"), (0, "1 1"))
    rival = bounded("0 -1") if second == "0 0 0 1" else never
    tree = choose(0, {0: choose(1, {0: bounded("0 -1"), 1: rival})})
    return played(game, 0, {}, {"a": ["t1"], "b": ["t1"]}, tree)


def just_deterred():
    """Audits are free, so only the proof that no smaller x serves shows that p must be 1."""
    game = plays.DETERRENCE | {"audit_cost": "0"}
    abstains = split([], [plays.NOT_YET], [None, bounded("-1")])
    return played(game, 1, {0: "1"}, {"attacker": []}, choose(0, {0: BELOW}, abstains))


def certain_audit(resources):
    """The leaf rests on p <= 1 alone, and says nothing of the other target."""
    game = game_of("1 0 0 1", "-9 -9 -9 -8", cost="1", resources=resources)
    tree = choose(0, {0: bounded("1 -1", (0, "1")), 1: BELOW})
    return played(
        game, 0, {0: "1"}, ATTACKS, tree, inequalities=[{"limit": "certainty", "targets": [0]}]
    )


def unfixed():
    game = game_of("0 0 0 0", cost="1", dummy_target=True, attackers=[{"name": "k", "weight": "0"}])
    return played(game, 0, {}, {"k": []}, bounded("0 -1"))


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (plays.pairs, ONE_COVERAGE),
        (plays.two_kinds, ONE_COVERAGE),
        (plays.deterrence, ONE_COVERAGE),
        (just_deterred, ONE_COVERAGE),
        (plays.office, ONE_COVERAGE),
        (lambda: certain_audit(1), ONE_COVERAGE),
        (lambda: certain_audit(2), ONE_OPTIMUM),
        (office_with_a_spare_auditor, ONE_OPTIMUM),
        (lambda: hill("1/2", split(["1/2"], [HILL] * 2)), ONE_OPTIMUM),
        (lambda: hill("1/2", split(["1/2"], [HILL] * 2, [None, HILL, None])), ONE_OPTIMUM),
        (lambda: two_targets(["0 0 0 1", "-1 -1 0 1"], BELOW), ONE_OPTIMUM),
        (
            lambda: two_targets(["0 0 0 1", "-1 -1 0 1"], bounded("-1"), audit_cost="1"),
            ONE_COVERAGE,
        ),
        (lambda: two_targets(["0 0 0 1"] * 2, bounded("0 -1")), []),
        (plays.twin_peaks, []),
        (lambda: hill(0, bounded("0"), cost="0"), []),
        (unfixed, []),
        (lambda: two_attackers("0 0 0 1"), []),
        (lambda: two_attackers("0 0 -9 -8"), ONE_OPTIMUM),
        (lambda: hill(0, split([], [bounded("0")], [bounded("0 -1"), BELOW]), cost="1"), []),
    ],
)
def test_uniqueness_in_format_3(make, expected):
    assert uniqueness_of(make()) == expected


def test_a_leaf_of_another_response_gives_no_equation():
    never = leaf("impossible", ([0, 1, 0], "1"), (0, "1 1"))
    assert uniqueness_of(two_targets(["0 0 0 1", "-1 -1 -9 -8"], never)) == ONE_OPTIMUM
    nearly_tied = split([], [bounded("0 -1", (0, "1"))], [BELOW, None])
    assert uniqueness_of(two_targets(["0 0 0 1", "-1 -1 0 1"], nearly_tied)) == ONE_OPTIMUM


def test_nor_does_one_that_only_shares_a_part_with_the_claim():
    """He may attack both, and takes just t1. It is impossible that he takes t2, or spares t1."""
    game = game_of("0 0 1 1", "-1 -1 -9 -8", cost="1", attacks=2, dummy_target=True, fine_rate="0")
    takes_t2 = leaf("impossible", ([0, 1, None], "1"), (0, "1"))
    spares_t1 = leaf("impossible", ([0, None, 0], "1"), (0, "1/2"))
    tree = choose(0, {0: choose(0, {1: takes_t2}, bounded("0 -1"))}, spares_t1)
    assert uniqueness_of(played(game, 0, {}, ATTACKS, tree)) == ONE_OPTIMUM


def test_equations_that_depend_on_each_other_do_not_determine_the_coverage():
    """She gains as much from the one audit as from the other."""
    game = game_of("1 0 0 1", "1 0 0 1", cost="1", attacks=2)
    tree = choose(0, {0: choose(0, {1: bounded("1 -1", (0, "1/3"), (1, "2/3"))})})
    twice = [{"limit": "resources", "targets": [0, 1]}] * 2
    result = played(game, 0, {0: "1"}, {"attacker": ["t1", "t2"]}, tree, inequalities=twice)
    assert uniqueness_of(result) == ONE_OPTIMUM


def test_many_unknowns_wait_for_a_thorough_check(monkeypatch):
    monkeypatch.setattr(uniqueness, "QUICK_UNKNOWNS", 2)
    assert uniqueness_of(plays.two_kinds()) == ONE_COVERAGE
    assert uniqueness_of(plays.pairs()) == ONE_OPTIMUM
    assert uniqueness_of(plays.pairs(), thorough=True) == ONE_COVERAGE


def test_a_restriction_is_part_of_what_is_stated():
    result = hill("1/4", HILL, restriction={"punishment": "1/4"})
    (fact,) = established(accept(result))
    assert fact.statement.startswith("under the restriction")
    assert not any("restriction" in fact.statement for fact in established(accept(plays.toll())))


def test_a_tie_with_a_response_that_the_restriction_forbids_does_not_count():
    result = result_of("1 0 0 1", "1/2 1/2 0 1", cost=1, budget=1)
    assert result["attacked"] == "t1" and not uniqueness_of(result)
    assert uniqueness_of(changed(result, "restriction", {"attacked": "t1"})) == ONE_COVERAGE


def test_a_certain_audit_uses_up_its_auditor_though_no_bottleneck_says_so():
    result = result_of("1 0 0 1", "-9 -9 -9 -8", "-9 -9 -9 -8", cost=1, auditors=SHARED)
    floors = [{"limit": "certainty", "targets": [0]}] * len(result["certificate"]["floors"])
    result["certificate"] |= {"floors": floors, "binding": []}
    assert uniqueness_of(result | {"bottlenecks": []}) == ONE_COVERAGE


@pytest.mark.parametrize("is_singular", [True, False])
def test_the_rank_of_dense_equations(is_singular):
    rows = [{0: 2, 1: 3}, {0: -5, 2: 7}, {0: -1, 1: 6, 2: 7 if is_singular else 8}]
    equations = [{t: [mpq(c), mpq(c, 3)] for t, c in row.items()} for row in rows]
    point = accept(plays.toll()).play.point
    assert uniqueness._has_full_rank(equations, {0, 1, 2}, point) != is_singular


def left_open(result):
    return not_established(result, reasons(result))


def test_what_is_left_open_follows_from_the_facts():
    assert left_open(solved("rational-interior")) == ()
    assert left_open(solved("quadratic-interior")) == (
        "that a number with no stated rational, other than the punishment, is irrational",
    )
    padded = with_a_further_factor(solved("quadratic-interior"), "defender_utility")
    assert "polynomial other than the punishment's" in left_open(padded)[0]
    assert left_open(disguised("-1 0 4")) == (
        "that a stated polynomial is irreducible",
        "that a number with no stated rational is irrational",
        "that no other coverage is as good",
        "that the list of bottlenecks is complete",
    )
    assert "that this is the first of several equal optima" in left_open(plays.twin_peaks())


@pytest.mark.parametrize("key", ["punishment", "defender_utility"])
def test_a_reducible_polynomial_is_not_taken_for_minimal(key):
    genuine = solved("quadratic-interior")
    assert polynomials_are_minimal(genuine, reasons(genuine))
    padded = with_a_further_factor(genuine, key)
    assert not polynomials_are_minimal(padded, reasons(padded), thorough=True)


def test_the_command_states_the_facts(tmp_path, capsys):
    path = tmp_path / "result.json"
    path.write_text(json.dumps(with_polynomial(solved("quadratic-interior"), None)))
    assert main([str(path)]) == 0 and "punishment is irrational (" not in capsys.readouterr().out
    assert main(["--thorough", str(path)]) == 0
    assert "\nestablished: the punishment is irrational (" in capsys.readouterr().out
    path.write_text(json.dumps(solved("rational-interior")))
    assert main([str(path)]) == 0 and "not established" not in capsys.readouterr().out


@pytest.mark.parametrize("kind", ["plain", "office", "general"])
@pytest.mark.parametrize("games", [4, pytest.param(60, marks=pytest.mark.slow)])
def test_against_z3(kind, games):
    """No false fact on degenerate games, and each true one in general position."""
    assert not [row for row in census(kind, 2, range(games)) if row[2:] == (False, True)]
    assert all(truth in (None, found) for *_, truth, found in census(kind, 1000, range(games // 2)))
