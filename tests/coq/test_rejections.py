"""Coq rejects a proof that is wrong in one way, and for that reason."""

import re
import shutil

import pytest

from exactaudit import load, prove, solve
from exactaudit.coq.elaboration import elaborate
from exactaudit.coq.sources import proof_sources
from exactaudit.coq.statement import statement_of

from ..general.test_optimum import general_game
from ..known import game_from, known
from .proofs import made, make

pytestmark = pytest.mark.slow


def verdict(folder):
    done = make(folder, "report-here")
    assert done.returncode != 0
    assert "Axioms" not in done.stdout
    assert not (folder / "Optimum.vo").exists()
    return re.search(r"the checker rejects the certificate:\s+Assertions\.(\w+)", done.stderr)[1]


def alter(folder, file, pattern, replacement):
    text, changes = re.subn(pattern, replacement, (folder / file).read_text())
    assert changes
    (folder / file).write_text(text)
    (folder / "Optimum.vo").unlink(missing_ok=True)


@pytest.mark.parametrize(("proved", "other"), [("below", "above"), ("above", "below")])
def test_the_proof_of_one_near_tie_fails_for_the_other(proved, other, compiled, tmp_path):
    """The two games differ in the seventieth place of one target's payoffs."""
    prove(known(f"near-tie-{proved}"), tmp_path / "proof")
    made(compiled(tmp_path / "proof"), "Optimum.vo")
    prove(known(f"near-tie-{other}"), tmp_path / "other")
    game = (tmp_path / "other" / "Game.v").read_text()
    alter(tmp_path / "proof", "Game.v", r"(?s)\A.*\Z", lambda whole: game)
    assert verdict(tmp_path / "proof") in ("CoverFails", "UtilityIsOverstated")


# In `hospital`, Psychiatry is target 1, and x = 0.416496580927... is a root of 75x^2 + 60x - 38.
THEOREM, HINTS, GAME = "Optimum.v", "Certificate.v", "Game.v"
EQUATION, X_RANGE = r"\[-38; 60; 75\]", "927 <= x <= 0.416496580928"
FAULTS = {
    "ResponseIsNotBest": {
        "a wrong target": (THEOREM, "Attack 1", "Attack 3"),
        "a target that does not exist": (THEOREM, "Attack 1", "Attack 5"),
        "abstention": (THEOREM, r"\(Attack 1\)", "Abstain"),
    },
    "StatementIsNotShown": {
        "an irrational x without its prime": (HINTS, r"modulus := \d+", "modulus := 2"),
        "a wrong name": (THEOREM, "Psychiatry", "Pharmacy"),
        "x shifted up": (THEOREM, X_RANGE, "928 <= x <= 0.416496580929"),
        "x shifted down": (THEOREM, X_RANGE, "926 <= x <= 0.416496580927"),
        "a shifted utility": (THEOREM, "-2.913265299038", "-2.913265299037"),
        "a shifted probability": (THEOREM, "0.597056099675", "0.597056099674"),
        "a wrong polynomial": (THEOREM, EQUATION, "[-38; 60; 76]"),
        "a polynomial that is nearly right": (THEOREM, EQUATION, f"[-38; 60; 75.{'0' * 60}1]"),
        "an audited target left out": (THEOREM, r"\[0; 1; 2\]", "[0; 1]"),
    },
    "PunishmentIsNoRoot": {"a point that is no root": (HINTS, EQUATION, "[-38; 60; 76]")},
    "StrategyIsInfeasible": {"a limit under x": (GAME, "punishment := 1", "punishment := 0.4")},
    "UtilityIsOverstated": {"a bound that is too high": (HINTS, "optimum := .*;", "optimum := 0;")},
    "OriginIsNotCovered": {
        "a level too high": (HINTS, "origin_level := .*;", "origin_level := 1;")
    },
    "CoverFails": {
        "a gap on the left of x": (HINTS, r"\(Settle .*Rising.*;", ""),
        "a gap on the right of x": (HINTS, r"\(Settle .*Falling.*;", ""),
        "a gap at the end": (HINTS, r";\s+\(Sift .*;\s+Close\]", "]"),
        "no cover": (HINTS, r"(?s)cover := .*\]", "cover := []"),
        "a floor that is none": (HINTS, r"Sift \(Resources \(.*?\)\)", "Sift (Constant 1)"),
        "a better target at a higher x": (GAME, r"\(-2\) \(-3\) 0.1 0.2", "0 0 0.1 0.4"),
    },
    "GameIsMalformed": {"an audit that helps the attacker": (GAME, "0.1 0.2]", "0.3 0.2]")},
}


@pytest.fixture(scope="module")
def accepted(compiled, tmp_path_factory):
    folder = tmp_path_factory.mktemp("accepted")
    prove(load("hospital"), folder)
    made(compiled(folder), "Optimum.vo")
    return folder


@pytest.fixture
def hospital(accepted, tmp_path):
    return shutil.copytree(accepted, tmp_path / "proof")


@pytest.mark.parametrize(
    ("reason", "fault"), [(reason, fault) for reason in FAULTS for fault in FAULTS[reason]]
)
def test_a_fault_is_rejected(reason, fault, hospital):
    alter(hospital, *FAULTS[reason][fault])
    assert verdict(hospital) == reason


def test_a_best_response_that_is_worse_for_the_defender_is_rejected(hospital):
    """All that is said of the strategy is true. Only `optimal` is not."""
    alter(hospital, THEOREM, r"(?s)\(Attack 1\) /\\.*p i = 0\.", r"(Attack 0) /\\ 0 <= x <= 1.")
    alter(hospital, HINTS, r"under_optimum := .*;", "under_optimum := -6;")
    assert verdict(hospital) in ("OriginIsNotCovered", "CoverFails")


# In `all-at-once`, x = 0.008696355396..., the first attacker takes [0; 2], and the budget is 5.
FIRST_RESPONSE = r"\[0; 2\](?=;|%nat <=)"
GENERAL_FAULTS = {
    "ResponseIsNotBest": {
        "a wrong response": (THEOREM, FIRST_RESPONSE, "[0; 1]"),
        "a target attacked twice": (THEOREM, FIRST_RESPONSE, "[2; 2]"),
        "a fine that deters more": (GAME, '"t3" 0.25', '"t3" 2500'),
    },
    "StatementIsNotShown": {
        "x shifted": (THEOREM, "396 <= x <= 0.008696355397", "397 <= x <= 0.008696355398"),
        "another weight": (GAME, "weight := 0.5", "weight := 0.6"),
    },
    "StrategyIsInfeasible": {
        "a smaller budget": (GAME, "Some 5", "Some 1"),
        "auditors who are away": (GAME, "count := 1", "count := 0"),
        "a schedule that is not hers": (GAME, r"\[\[0\]; \[2\]\]", "[[1]]"),
    },
    "CoverFails": {
        "a wider range of x": (GAME, "max_punishment := 1", "max_punishment := 1000"),
        "a response that is passed over": (HINTS, r"(Definition leaf0 :=).*", r"\1 NoResponse 0."),
        "rows the wrong way round": (HINTS, r"(\(Some \d%nat\)) (\(Some \d%nat\))", r"\2 \1"),
    },
}


@pytest.mark.parametrize(
    ("reason", "fault"), [(reason, f) for reason, faults in GENERAL_FAULTS.items() for f in faults]
)
def test_a_fault_in_a_general_proof_is_rejected(reason, fault, compiled, tmp_path):
    prove(general_game("all-at-once"), tmp_path)
    alter(compiled(tmp_path), *GENERAL_FAULTS[reason][fault])
    assert verdict(tmp_path) == reason


def test_an_office_with_more_auditors_has_another_optimum(compiled, tmp_path):
    """The old optimum is still feasible, but the inequalities of its proof are no longer true."""
    prove(load("tax-office"), tmp_path)
    alter(compiled(tmp_path), GAME, "count := 1", "count := 2")
    assert verdict(tmp_path) == "CoverFails"


TIES = {
    "equal targets": game_from("0 -1 0 1", "0 -1 0 1", cost="1/10"),
    "equal targets at an irrational x": known("twins-irrational"),
    "a flat peak": known("flat-peak"),
    "two irrational x": known("tie-two-irrational-x"),
}


@pytest.mark.parametrize("budget", [None, 100], ids=["plain", "general"])
@pytest.mark.parametrize("tie", TIES)
def test_an_optimum_that_ties_is_not_proved_unique(tie, budget, compiled, tmp_path):
    """The hints are the right ones, with a bound just under V as a sole optimum needs."""
    game = TIES[tie].replace(budget=budget, resources=TIES[tie].resources)
    prove(game, tmp_path)
    solution = solve(game, method="general") if budget else solve(game)
    statement = statement_of(solution, 12)
    assert not statement.is_unique
    false = proof_sources(statement._replace(is_unique=True), elaborate(solution, statement))
    (tmp_path / THEOREM).write_text(false[THEOREM])
    alter(tmp_path, HINTS, "under_optimum := (.*);", rf"under_optimum := \1 - (1 # {10**10});")
    assert verdict(compiled(tmp_path)) in ("OriginIsNotCovered", "CoverFails")


def test_a_rational_x_is_not_proved_irrational(compiled, tmp_path):
    prove(known("rational-interior"), tmp_path)
    alter(tmp_path, THEOREM, "(  name .*\n)", r"\1  irrational x /\\ ")
    alter(tmp_path, HINTS, "modulus := 0", "modulus := 101")
    assert verdict(compiled(tmp_path)) == "StatementIsNotShown"
