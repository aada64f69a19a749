"""Subtrees, mirrors, levels and combinations. Each forgery would hide a better play."""

import pytest

from exactaudit import recheck
from exactaudit.checker import limits

from .forging import changed, game_of, refused, rejected, verdict
from .plays import bounded, ceiling, choose, leaf, played, split

ROW = "0 -1 0 1"
MIRROR = {"rule": "mirror", "targets": [0, 1], "attackers": []}
FIRST = bounded("-1/2", ([0, 0, 1], "1/2"), (0, "1/2"))  # he takes t1, so p1 <= p2 and p1 <= 1/2


def in_format_4(result, subtrees=()):
    result["certificate"] |= {"format": "exactaudit-certificate/4", "subtrees": list(subtrees)}
    return result | {"format": "exactaudit-result/4"}


def twins(tree=None, subtrees=(), second=ROW, **settings):
    """Two targets are audited half the time each, with no fine, and he takes the first."""
    game = game_of(ROW, second, max_punishment="0", **settings)
    tree = tree or choose(0, {0: FIRST, 1: MIRROR})
    return in_format_4(played(game, 0, {0: "1/2", 1: "1/2"}, {"attacker": ["t1"]}, tree), subtrees)


def subtree(index):
    return {"rule": "subtree", "index": index}


def test_a_mirror_closes_the_image_of_an_earlier_branch():
    assert "unique" not in recheck(twins()).established


def test_an_optimum_that_is_its_own_image_is_unique():
    game = game_of("0 -9 -1 -1", "0 -9 -1 -1", "0 0 0 0", max_punishment="0")
    never = leaf("unreachable", ([0, 0, 2], "1"))
    tree = choose(0, {0: never, 1: MIRROR, 2: bounded("0")})
    result = in_format_4(played(game, 0, {}, {"attacker": ["t3"]}, tree))
    assert "unique" in recheck(result).established


def test_format_3_has_no_new_rule():
    result = twins() | {"format": "exactaudit-result/3"}
    refused(result, "must be exactaudit-certificate/3")
    result["certificate"]["format"] = "exactaudit-certificate/3"
    refused(result, "subtrees")
    del result["certificate"]["subtrees"]
    refused(result, "the rule must be one of")


@pytest.mark.parametrize(
    "difference",
    [
        {"second": "1 0 0 1"},
        {"fine_rate": {"t2": "2"}},
        {"revenue": {"t2": "1"}},
    ],
)
def test_the_targets_of_a_mirror_are_equal(difference):
    rejected(twins(**difference), "mirror", "changes the game")


def test_the_auditors_of_a_mirror_treat_its_targets_alike():
    def office(*schedules):
        game = game_of(*["0 0 0 0"] * 3, max_punishment="0")
        game["auditors"] = [{"name": "a", "schedules": list(schedules)}]
        tree = choose(0, {0: bounded("0"), 1: MIRROR, 2: bounded("0")})
        result = played(game, 0, {}, {"attacker": ["t1"]}, tree, inequalities=[])
        return in_format_4(result)

    assert verdict(office(["t1", "t3"], ["t2", "t3"])) == "accepted"
    rejected(office(["t1", "t3"], ["t2"]), "mirror", "changes the game")


@pytest.mark.parametrize("cases", [{0: MIRROR, 1: MIRROR}, {1: MIRROR, 0: FIRST}])
def test_a_mirror_refers_to_an_earlier_branch_only(cases):
    rejected(twins(choose(0, cases)), "mirror", "no earlier branch")


def test_a_mirror_does_not_reach_across_a_split_or_prove_a_ceiling():
    across = twins(choose(0, {0: leaf("below", ([0, 0, 1], "0")), 1: split([], [MIRROR])}))
    across["certificate"]["tree"]["cases"][0] = bounded(
        "-1/2 -1/2", ([0, 0, 1], "1/2"), (0, "1/2 1/2"), bottom="1 1"
    )
    rejected(changed(across, "game.max_punishment", "1"), "mirror", "no earlier branch")
    proof = choose(0, {0: leaf("below"), 1: MIRROR})
    rejected(twins(ceiling(0, "1", {}, proof, FIRST)), "mirror", "ceiling")


def test_the_image_keeps_all_that_the_earlier_branch_assumes():
    """The second attacker is fixed at t1, so that the targets differ for the first."""
    game = game_of(*["0 0 0 0"] * 2, max_punishment="0", attackers=[{"name": "a"}, {"name": "b"}])
    flat, responses = bounded("0"), {"a": ["t1"], "b": ["t1"]}
    tree = choose(0, {0: flat, 1: MIRROR})
    fixed = played(game, 0, {}, responses, tree, {"responses": {"b": ["t1"]}})
    rejected(in_format_4(fixed), "mirror", "no earlier branch")


@pytest.mark.parametrize("weight", ["1", "2"])
def test_sites_change_places_with_their_attackers(weight):
    sites = [
        {"name": name, "weight": own, "dummy_target": True, "targets": [{"name": target}]}
        for name, own, target in (("a", "1", "t1"), ("b", weight, "t2"))
    ]
    game, flat = game_of(*["0 0 0 0"] * 2, max_punishment="0", attackers=sites), bounded("0")
    second = choose(1, {1: MIRROR | {"attackers": [0, 1]}}, flat)
    tree = choose(0, {0: choose(1, {1: flat}, flat)}, second)
    result = in_format_4(played(game, 0, {}, {"a": [], "b": []}, tree))
    if weight == "1":
        assert verdict(result) == "accepted"
    else:
        rejected(result, "mirror", "changes the game")


@pytest.mark.parametrize("fault", [{"targets": [0]}, {"targets": [0, 0]}, {"attackers": [0]}])
def test_a_swap_is_of_pairs(fault):
    refused(twins(choose(0, {0: FIRST, 1: MIRROR | fault})))


def test_a_subtree_is_checked_in_the_case_of_the_node_that_names_it():
    tree = choose(0, {0: subtree(1), 1: subtree(0)})
    assert verdict(twins(tree, [MIRROR, FIRST])) == "accepted"
    rejected(twins(tree, [FIRST, FIRST]), "row")


def test_subtrees_may_go_deeper_than_one_tree():
    depth = 10 * limits.MAX_DEPTH
    chain = [*map(subtree, range(1, depth)), choose(0, {0: FIRST, 1: MIRROR})]
    assert verdict(twins(subtree(0), chain)) == "accepted"


def test_each_subtree_is_named_once():
    refused(twins(subtree(0), [subtree(0)]), "another node")
    refused(twins(subtrees=[FIRST]), "no node stands")
    refused(twins(subtree(0)), "index")


def level(then, constant="49/100", weights=((0, "1/2"), (1, "1/2")), y=((0, "1/2"),)):
    """The two targets give him 1 - (p1 + p2) / 2 on average, which is at least 1/2."""
    node = {"rule": "level", "attacker": 0, "constant": constant, "then": then}
    return node | {"weights": list(map(list, weights)), "y": list(map(list, y))}


def unlike(second=None, **settings):
    """If he takes t2 he gets 1 - p2 >= 49/100, and she gets -2 + 2 * p2 <= -98/100."""
    cases = choose(0, {0: FIRST, 1: second or leaf("below", ([0, 1], "2"))})
    return twins(level(cases, **settings), second="0 -2 0 1")


def test_a_level_bounds_the_p_of_the_target_that_he_takes():
    assert "unique_strategy" in recheck(unlike()).established
    rejected(unlike(leaf("below")), "below")


@pytest.mark.parametrize(
    ("forgery", "cause"),
    [
        ({"constant": "1/2"}, "may hold him lower"),
        ({"y": ()}, "may hold him lower"),
        ({"weights": ((0, "1"), (1, "1")), "y": ((0, "1"),), "constant": "9/10"}, "add up to 1"),
        ({"weights": ((0, "2"), (1, "-1"))}, "may be negative"),
        ({"weights": ((None, "1"),), "constant": "-1"}, "not open to him"),
        ({"y": ((0, "-1"),)}, "may be negative"),
    ],
)
def test_a_forged_level(forgery, cause):
    rejected(unlike(**forgery), "level", cause)


def test_a_level_is_for_one_attack_and_for_the_option_that_he_takes():
    rejected(unlike(leaf("below", ([0, 0], "2"))), "row", "not known to take")
    refused(unlike(bounded("-49/50", ([0, 1], "2"))), "3 items")
    refused(twins(choose(0, {0: FIRST, 1: leaf("below", ([0, 1], "2"))})), "3 items")
    game = game_of(ROW, ROW, max_punishment="0", attacks=2)
    both = played(game, 0, {}, {"attacker": ["t1", "t2"]}, level(bounded("-1")))
    rejected(in_format_4(both), "level", "more than one attack")


def with_combinations(multiplier=("1/2",), over=("1", "1"), shared=("1", "1"), half="1/2"):
    """The twins with a free fine of up to 1. The first row's multiplier comes to 1/2."""
    y = {"terms": [[0, list(multiplier)]], "over": list(over)}
    first = {"rule": "bounded", "scale": "1", "top": ["-1/2", "-1/2"], "bottom": ["1", "1"]}
    first["y"] = [[[0, 0, 1], y], [0, {"terms": [[0, "1/2"]], "over": "1"}]]
    tree, game = choose(0, {0: first, 1: MIRROR}), game_of(ROW, ROW)
    result = in_format_4(played(game, 0, {0: "1/2", 1: "1/2"}, {"attacker": ["t1"]}, tree))
    result["certificate"]["coverage"][0][1] = {"terms": [[0, half]], "over": ["1", "3"]}
    return changed(result, "certificate.shared", [list(shared)])


def test_a_combination_stands_for_its_value():
    assert verdict(with_combinations()) == "accepted"
    assert verdict(with_combinations(("3/2", "1/2"), ("3", "4", "1"))) == "accepted"
    rejected(with_combinations(half="2/3"), "feasibility")
    rejected(with_combinations(("1/3",)), "bounded", "may be positive")
    rejected(with_combinations(("1/2", "-1")), "bounded", "may be negative")


@pytest.mark.parametrize("over", [("-1", "-1"), ("1", "-2"), ("0", "1"), ("0",)])
def test_a_divisor_is_positive_on_the_whole_cell(over):
    rejected(with_combinations(("-1/2",), over), "divisor")


def test_combinations_are_for_format_4_and_for_exact_leaves():
    result = with_combinations() | {"format": "exactaudit-result/3"}
    result["certificate"]["format"] = "exactaudit-certificate/3"
    del result["certificate"]["subtrees"], result["certificate"]["shared"]
    refused(result, "certificate.coverage")
    rounded = {"rule": "below", "y": [[0, {"terms": [], "over": "1"}]]}
    refused(changed(with_combinations(), "certificate.tree.cases.1", rounded))
    refused(changed(with_combinations(), "certificate.shared", []), "index")


def with_a_scale(scale="1 1", top="-3/4", multiplier="1"):
    """If he takes t2 then p2 <= 1/2 at every x, which a row shows with the factor 1 / (1 + x)."""
    first = bounded("-1/2 -1/2", ([0, 0, 1], "1/2"), (0, "1/2 1/2"), bottom="1 1")
    second = leaf("scaled", ([0, 1, 0], multiplier), (0, "1 1"), scale=scale, top=top)
    game, tree = game_of(ROW, "0 -2 0 1", max_punishment="1000"), choose(0, {0: first, 1: second})
    return in_format_4(played(game, 0, {0: "1/2", 1: "1/2"}, {"attacker": ["t1"]}, tree))


def test_a_scale_lets_one_leaf_close_a_wide_cell():
    assert "unique" not in recheck(with_a_scale()).established  # as the fine is free
    rejected(with_a_scale(top="-1"), "scaled", "too high")
    rejected(with_a_scale(top="-1/2"), "scaled", "too high")
    rejected(with_a_scale(multiplier="0"), "scaled", "too high")
    rejected(with_a_scale(scale="-9", top="-9"), "scaled", "not positive")


def test_many_unlike_divisors_are_past_the_size_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SIZE", 200_000)
    result = with_combinations()
    assert verdict(result) == "accepted"
    result["certificate"]["shared"] += [str(j + 1) for j in range(1, 60)]
    result["certificate"]["tree"]["cases"][0]["y"] += [
        [0, {"terms": [[j, "1"]], "over": [str(j + 1), "1"]}] for j in range(1, 60)
    ]
    refused(result, "a product of polynomials is past the size limit")


@pytest.mark.parametrize("place", ["certificate.punishment", "game.max_punishment"])
def test_a_long_shared_polynomial_is_not_evaluated_at_a_long_number(place):
    result = with_combinations()
    result["certificate"]["shared"].append(["1"] * 4001)
    refused(changed(result, place, f"1/{10**300}"), "past the size limit")
