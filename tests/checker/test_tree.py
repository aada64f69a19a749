"""The tree of format 3. Where it can be, each forgery claims a strategy that is not optimal."""

from fractions import Fraction

import pytest

from exactaudit.checker import limits

from .forging import changed, game_of, refused, rejected, root_of, verdict
from .plays import (
    AT_LAST,
    DETERRENCE,
    GUEST_GAIN,
    HILL,
    NOT_YET,
    PAIRS,
    TOLL,
    TOLL_ARC,
    bounded,
    ceiling,
    choose,
    deterrence,
    hill,
    leaf,
    office,
    pairs,
    played,
    root,
    split,
    toll,
    twin_peaks,
    two_kinds,
)

BELOW, ATTACKS = leaf("below"), {"attacker": ["t1"]}
TREE = "certificate.tree"


@pytest.mark.parametrize("make", [toll, deterrence, pairs, two_kinds, twin_peaks, office])
def test_a_true_result_is_accepted(make):
    assert verdict(make()) == "accepted"


@pytest.mark.parametrize(
    "points", [["1/2", "1/2"], ["3/4", "1/2"], ["0", "1/2"], ["1/2", "1"], ["1/2", "2"]]
)
def test_the_points_of_a_split_ascend(points):
    rejected(hill("1/2", split(points, [HILL] * 3)), "cover", "ascend")


def test_a_root_comes_before_the_end_of_its_interval_but_not_before_a_point_inside():
    point = {"polynomial": ["-1", "0", "5"], "interval": ["0.4", "0.5"]}
    tree = split(["0.4", 0, "1/2"], [HILL] * 4)
    assert verdict(hill("1/2", tree, points=[point])) == "accepted"
    rejected(hill("1/2", tree | {"at": ["0.41", 0, "1/2"]}, points=[point]), "cover", "ascend")
    rejected(hill("1/2", tree | {"at": ["0.4", 0, "0.49"]}, points=[point]), "cover", "ascend")


def test_one_point_cannot_be_split():
    fixed = {"punishment": "1/4"}
    assert verdict(hill("1/4", HILL, restriction=fixed)) == "accepted"
    rejected(hill("1/4", split([], [HILL]), restriction=fixed), "cover", "ascend")
    rejected(hill("1/4", HILL), "bounded", "may turn")


def test_a_response_that_is_possible_at_one_x_only_cannot_be_skipped():
    def attacked(abstains):
        return played(DETERRENCE, 0, {}, ATTACKS, choose(0, {0: bounded("-5")}, abstains))

    rejected(attacked(NOT_YET), "impossible", "strictly negative")
    rejected(attacked(split([], [NOT_YET])), "impossible", "between[0]")
    rejected(attacked(split([], [NOT_YET], [NOT_YET, None])), "impossible", "between[0]")
    rejected(attacked(split([], [NOT_YET], [None, NOT_YET])), "impossible", "on[1]")
    rejected(attacked(split([], [NOT_YET], [None, AT_LAST])), "bounded", "too high")
    rejected(attacked(NOT_YET | {"rule": "unreachable"}), "unreachable", "no contradiction")


def test_an_end_that_was_taken_out_stays_out():
    def within(inner):
        return deterrence(split([], [inner], [None, AT_LAST]))

    far = NOT_YET | {"rule": "unreachable"}
    assert verdict(within(split(["1/2"], [far, NOT_YET], [far, far, None]))) == "accepted"
    rejected(within(split([], [NOT_YET], [None, AT_LAST])), "cover", "not in the cell")


def test_a_point_without_a_node_belongs_to_both_sides():
    left = bounded("0 1 -1", scale="1 -2")  # the scale is 0 at 1/2
    right = bounded("0 1 -1", scale="-1 2")
    assert verdict(hill("1/2", split(["1/2"], [left, right], [None, HILL, None]))) == "accepted"
    rejected(hill("1/2", split(["1/2"], [left, HILL])), "bounded", "between[0]: the scale")
    rejected(hill("1/2", split(["1/2"], [HILL, right])), "bounded", "between[1]: the scale")


@pytest.mark.parametrize(
    ("path", "value", "text"),
    [
        ("cases.0", None, "cases[0]: it must be null just if"),
        ("cases.0.cases.1", None, "cases[1]: it must be null just if"),
        ("cases.2", BELOW, "cases[2]: it must be null just if"),
        ("otherwise", BELOW, "otherwise: it must be null just if"),
        ("cases.0.targets", [0, 2], "decided already"),
        ("cases.1.targets", [0], "decided already"),
        ("cases.0", BELOW, "not fixed"),
        ("cases.0.cases.0", choose(0, {2: BELOW}), "decided already"),
    ],
)
def test_each_response_has_its_case(path, value, text):
    rejected(changed(pairs(), f"{TREE}.{path}", value), "cover", text)


def test_abstention_is_a_case():
    rejected(changed(toll(), f"{TREE}.otherwise", None), "cover", "otherwise")


def test_a_target_that_is_not_open_to_him_is_no_case():
    game = game_of("0 0 0 1", "0 0 0 1", attackers=[{"name": "k", "targets": [{"name": "t1"}]}])
    flat = bounded("0")
    assert verdict(played(game, 0, {}, {"k": ["t1"]}, choose(0, {0: flat}))) == "accepted"
    rejected(played(game, 0, {}, {"k": ["t1"]}, choose(0, {1: flat}, flat)), "cover", "not open")


def test_an_attacker_of_no_weight_need_not_be_fixed():
    game = game_of("0 0 0 1", attackers=[{"name": "k", "weight": "0"}])
    assert verdict(played(game, 0, {}, {"k": ["t1"]}, bounded("0"))) == "accepted"


@pytest.mark.parametrize(
    "row", [[0, 2, 0], [0, 0, 1], [0, 2, 2], [0, None, 2], [0, 0, None], [0, None, None]]
)
def test_a_row_must_follow_from_the_case(row):
    rejected(changed(pairs(), f"{TREE}.cases.0.cases.0.y.0.0", row), "row")


def test_a_target_that_is_undecided_gives_no_row():
    early = choose(0, {0: leaf("unreachable", ([0, 0, 1], "1"))}, BELOW)
    rejected(changed(pairs(), TREE, early), "row", "take target 't1' and pass target 't2'")


def test_one_who_attacks_does_not_take_abstention():
    rejected(toll(leaf("impossible", ([0, None, None], "1"))), "row")


def test_one_with_an_attack_to_spare_takes_abstention_too():
    """He may attack both targets. The second would pay her, but never tempts him."""
    game = game_of("0 0 0 1", "9 9 -2 -1", attacks=2, dummy_target=True)
    never = leaf("unreachable", ([0, 1, None], "1"))
    both = choose(0, {1: never}, bounded("0", ([0, None, 1], "0")))
    neither = leaf("bounded", ([0, None, 0], "0"), top="0", bottom="1", scale="1")
    tree = choose(0, {0: both, 1: never}, neither)
    assert verdict(played(game, 0, {}, ATTACKS, tree)) == "accepted"
    early = changed(tree, "cases.0", leaf("unreachable", ([0, None, None], "1")))
    rejected(played(game, 0, {}, ATTACKS, early), "row")


def test_a_ceiling_must_be_proved():
    rejected(two_kinds(constant="-1001/1000"), "bounded", "proof.cases[0]")
    rejected(two_kinds(slope="0"), "bounded", "proof.cases[0]")
    rejected(two_kinds(proof=choose(1, {0: BELOW, 1: BELOW})), "below", "proof.cases[0]")


def test_a_ceiling_cannot_prove_itself():
    rejected(two_kinds(proof=bounded("0"), constant="-99"), "cover", "has no ceiling")


def test_a_ceiling_counts_with_his_weight_and_only_below_its_node():
    """The clerk at t2 gives her -9, so the guest's ceiling must be under 2 * (9 + 3/4)."""
    loose = choose(1, {0: BELOW, 1: BELOW})
    assert verdict(two_kinds(loose, "18", "1.49")) == "accepted"
    rejected(two_kinds(loose, "18", "1.5"), "below", "then")
    beside = split(["1/2"], [ceiling(1, "1", {}, loose, BELOW), BELOW])
    rejected(changed(two_kinds(), f"{TREE}.cases.1", beside), "cover", "between[1]")


def test_a_later_ceiling_replaces_an_earlier_one_and_a_fixed_response_replaces_both():
    loose = choose(1, {0: BELOW, 1: BELOW})

    def with_inner(inner):
        return changed(two_kinds(loose, "99", "0"), f"{TREE}.cases.1.then", inner)

    rejected(with_inner(BELOW), "below")
    assert verdict(with_inner(loose)) == "accepted"
    assert verdict(with_inner(ceiling(1, "-1", {0: "1"}, GUEST_GAIN, BELOW))) == "accepted"


def test_the_ceiling_of_one_attacker_is_not_that_of_another():
    tree = ceiling(1, "-1", {0: "1"}, GUEST_GAIN, BELOW)
    rejected(changed(two_kinds(), TREE, tree), "cover", "'clerk' is not fixed")


def test_the_proof_of_a_ceiling_is_held_to_0_and_not_to_the_optimum():
    proof = choose(1, {0: bounded("1/2"), 1: BELOW})  # 1/2 is less than V = 3/4
    rejected(two_kinds(proof, constant="-3/2"), "bounded", "too high")


def test_below_is_strict():
    rejected(hill(0, BELOW, cost="1"), "below", "too high")
    tree = split(["1/1000"], [bounded("0 -1"), BELOW])
    assert verdict(hill(0, tree, cost="1")) == "accepted"


def test_below_sees_a_peak_between_ends_that_are_low():
    tree = split(["1/4", "0.3", "0.8"], [HILL, HILL, BELOW, BELOW])
    rejected(hill("0.3", tree), "below", "between[2]")


def test_below_takes_the_bernstein_coefficients_of_the_stated_degree():
    """On [0, 1], x - x^2 has the coefficients 0, 1/2 and 0."""
    for base, outcome in ("1/4", "below"), ("0.251", "accepted"):
        game = game_of(f"{base} {base} 1 1", "0 0 1 1", cost=["-1", "1"], fine_rate="0")
        top = f"{base} 1 -1"
        tree = choose(0, {0: split(["1/2"], [bounded(top)] * 2), 1: BELOW})
        assert verdict(played(game, "1/2", {}, ATTACKS, tree)) == outcome


def test_below_spans_the_whole_intervals_of_roots():
    wide = {"polynomial": ["-1", "0", "5"], "interval": ["0.4", "0.5"]}  # 0.447, before the peak
    tree = split([0, "1/2"], [BELOW, HILL, HILL])
    rejected(hill("1/2", tree, points=[wide]), "below")
    assert verdict(hill("1/2", tree | {"at": ["0.2", "1/2"]})) == "accepted"


def test_below_spans_the_whole_interval_of_a_root_on_its_left_too():
    wide = {"polynomial": ["-3", "0", "10"], "interval": ["0.5", "0.6"]}  # 0.548, after the peak
    rejected(hill("1/2", split(["1/2", 0], [HILL, HILL, BELOW]), points=[wide]), "below")


def test_a_probability_with_a_negative_factor_counts_as_0():
    game = game_of("0 0 0 1", cost="1", audit_cost="9")
    rejected(played(game, 1, {}, ATTACKS, choose(0, {0: BELOW})), "below", "too high")


def test_a_probability_with_a_positive_factor_counts_as_1():
    game = game_of("1 0 0 1", "1/2 1/2 1 1", cost="1")
    tree = choose(0, {0: BELOW, 1: bounded("1/2 -1")})
    rejected(played(game, 0, {}, {"attacker": ["t2"]}, tree), "below")
    tree["cases"][0] = leaf("below", ([0, 0, 1], "0.501"))
    assert verdict(played(game, 0, {}, {"attacker": ["t2"]}, tree)) == "accepted"


@pytest.mark.parametrize("y", ["-1", "-1 2", "1 -2", "1 -5 5", "-1 0"])
@pytest.mark.parametrize("rule", ["below", "unreachable", "impossible", "bounded"])
def test_no_multiplier_may_be_negative_anywhere(rule, y):
    node = bounded("0", (0, y)) if rule == "bounded" else leaf(rule, (0, y))
    rejected(hill(0, node, cost="1"), rule, "a multiplier may be negative")


def test_a_multiplier_may_be_0():
    zeros = [(0, "0"), (0, "0 0"), (0, "0 1/100 0")]
    assert verdict(toll(abstains=leaf("below", *zeros))) == "accepted"


def test_no_rows_show_nothing():
    rejected(toll(abstains=leaf("unreachable")), "unreachable")
    rejected(toll(abstains=leaf("impossible")), "impossible")


def test_a_probability_must_not_keep_a_positive_factor():
    forged = leaf("impossible", ([0, None, 0], "1"))  # p (1 + x) - 2
    rejected(deterrence(forged), "impossible", "factor of a probability")
    lazy = played(game_of("1 0 0 1"), 0, {}, ATTACKS, choose(0, {0: bounded("0")}))
    rejected(lazy, "bounded", "factor of a probability")


@pytest.mark.parametrize(
    ("node", "text"),
    [
        (bounded("0"), "constant term"),
        (bounded("0", scale="0"), "scale"),
        (bounded("0", scale="-1"), "scale"),
        (bounded("0", bottom="-1"), "bottom"),
        (bounded("0", bottom="0"), "bottom"),
        (bounded("0 1 -1"), "may turn"),
        (bounded("0 1"), "too high"),
        (bounded("1 -1"), "too high"),
    ],
)
def test_each_condition_of_bounded_alone_stops_a_false_claim(node, text):
    rejected(hill(0, node), "bounded", text)


def test_the_bottom_has_no_root_even_at_an_end_that_is_not_held():
    node = bounded("0 0 -1", bottom="0 1")
    rejected(hill(0, split([], [node], [bounded("0"), None]), cost="1"), "bounded", "bottom")


def test_the_bottom_keeps_its_sign():
    """Beyond the pole at 1/2, the bound -x / (1 - 2x) would be turned round."""
    rejected(hill(0, bounded("0 -1 2", bottom="1 -2"), cost="1"), "bounded", "bottom")


def test_a_claim_a_hair_beside_the_peak():
    x = round(root_of(2) - 1, 30)
    tree = choose(0, {0: split([str(x)], [TOLL_ARC] * 2)}, BELOW)
    rejected(played(TOLL, x, {0: str(1 / (1 + x))}, ATTACKS, tree), "bounded", "may turn")
    tree["cases"][0]["at"] = [0]
    points = [root("-1 2 1", x)]
    result = played(TOLL, x, {0: str(1 / (1 + x))}, ATTACKS, tree, points=points)
    rejected(result, "bounded", "too high")


def test_a_tie_at_another_root_needs_the_polynomial_of_the_value():
    rejected(twin_peaks(value_polynomial=None), "precision")
    rejected(twin_peaks(value_polynomial=["-1", "65"]), "number", "value_polynomial")


def test_a_restriction_to_a_response_is_the_root_case():
    fixed = {"responses": {"attacker": ["t3", "t1"]}}
    rows = ([0, 0, 1], "1/3"), ([0, 2, 1], "1/3"), (0, "2/3 2/3")
    best = bounded("-1/3 -4/3 -1", *rows, bottom="1 1")
    result = played(
        PAIRS, 0, dict.fromkeys(range(3), "1/3"), {"attacker": ["t1", "t3"]}, best, fixed
    )
    assert verdict(result) == "accepted"
    rejected(changed(result, "restriction", {}), "row")


def test_a_restriction_to_one_of_two_attackers_leaves_the_other_free():
    fixed = changed(two_kinds(), "restriction", {"responses": {"clerk": ["t1"]}})
    guest = fixed["certificate"]["tree"]["cases"][0]
    assert verdict(changed(fixed, TREE, guest)) == "accepted"
    rejected(changed(fixed, TREE, guest["cases"][0]), "cover", "'guest' is not fixed")


@pytest.mark.parametrize(
    ("node", "text"),
    [
        ([], "must be an object"),
        ({"rule": "chord"}, "the rule must be"),
        ({"rule": []}, "the rule must be"),
        (BELOW | {"scale": "1"}, "unknown key"),
        (split(["1/2"], [HILL]), "between: must be a list of 2"),
        (split(["1/2"], [HILL] * 2, [None]), "on: must be a list of 3"),
        (split(["1/2"], [HILL, None]), "between[1]: must be an object"),
        (split([0], [HILL] * 2), "must be an index"),
        (choose(1, {0: HILL}), "attacker: must be an index"),
        (choose(0, {}), "1 or more"),
        (choose(0, {0: HILL}) | {"cases": []}, "cases: must be a list of 1"),
        (ceiling(0, "0", {}, HILL, HILL) | {"slopes": [[0, "1"]] * 2}, "an index twice"),
        (leaf("below", (1, "1")), "must be an index"),
        (leaf("below", (False, "1")), "must be an index"),
        (leaf("below", ([0, 0], "1")), "3 items"),
        (leaf("below", ([0, 0, 1], "1")), "must be an index"),
        (leaf("below", ([-1, 0, None], "1")), "must be an index"),
        ({"rule": "below", "y": [[0, []]]}, "1 or more"),
        ({"rule": "below", "y": [[0, 1]]}, "is not text"),
        (bounded("0 " * 4002), "for the degree"),
    ],
)
def test_a_malformed_node(node, text):
    refused(hill("1/2", node), text)


def test_nodes_are_nested_only_so_deep():
    tree = split(["1/2"], [HILL] * 2)
    for _ in range(limits.MAX_DEPTH - 3):
        tree = split([], [tree])
    assert verdict(hill("1/2", tree)) == "accepted"
    refused(hill("1/2", split([], [tree])), "nested nodes")


@pytest.mark.parametrize(
    ("node", "text"),
    [
        (bounded("1 " * 4000 + "9" * 100), "a formula"),
        (split([str(Fraction(1, 10**100))], [leaf("below", (0, "1 " * 4000))] * 2), "Bernstein"),
    ],
)
def test_work_that_is_too_large_is_refused(node, text):
    refused(hill("1/2", node), text)


def test_audit_costs_and_a_curved_cost_count_in_a_rounded_leaf():
    """The bound of the second target stays below 0 only if its audits cost something."""

    def claim(audit_cost):
        game = game_of("0 0 1 1", "0 -1 0 0", "-2 -2 0 0", cost=["0", "1"], audit_cost=audit_cost)
        tree = choose(0, {0: bounded("0"), 1: BELOW, 2: BELOW})
        return played(game, 0, {}, ATTACKS, tree)

    assert verdict(claim("1/2")) == "accepted"
    rejected(claim({"t1": "1", "t3": "1"}), "below", "too high")
