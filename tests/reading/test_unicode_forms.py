"""Names that differ only in their Unicode form are one name. Stored results keep their spelling."""

import pickle
import unicodedata

import pytest

from exactaudit import (
    Attacker,
    Auditor,
    Game,
    InputError,
    Target,
    load,
    recheck,
    solve,
    sweep,
    verify,
)
from exactaudit.model.targets import PAYOFFS

from ..running import run
from .making import as_file, by_openpyxl, reading

NFC, NFD = "P\u00e9diatrie", "Pe\u0301diatrie"
HEADER = "name,R_d,P_d,P_a,R_a"
TABLE = (
    "attacker,target,R_d,P_d,P_a,R_a,auditors\n"
    "Ren\u00e9,{0},0,-3,0,2,Zo\u00e9\nRen\u00e9,Lab,0,-1,0,1,Zo\u00e9\nChief,{1},0,-3,0,1,Zo\u00e9\n"
)
both_ways = pytest.mark.parametrize(("own", "other"), [(NFC, NFD), (NFD, NFC)])


def game_with(*names, **settings):
    return Game([Target(0, -3, 0, 2, name) for name in (*names, "Lab")], cost=1, **settings)


def stored_twins():
    """The call that a pickle of release 1.2 makes for a game with both forms."""
    payoffs = dict(zip(PAYOFFS, ("0", "-3", "0", "2"), strict=True))
    return Game([{"name": name, **payoffs} for name in (NFC, NFD, "Lab")], cost="1")


def test_two_forms_in_python_are_a_duplicate():
    with pytest.raises(InputError, match="target 2: duplicate name"):
        game_with(NFC, NFD)
    for people in (
        {"auditors": [Auditor(NFC, ["Lab"]), Auditor(NFD, ["Lab"])]},
        {"attackers": [Attacker(NFC), Attacker(NFD)]},
    ):
        for make in (game_with, game_with().replace):
            with pytest.raises(InputError, match="2: duplicate name"):
                make(**people)


def test_a_file_gives_one_game_in_either_form_or_in_both():
    clean = reading(TABLE.format(NFC, NFC)).game
    assert reading(TABLE.format(NFD, NFC)).game == clean
    assert reading(unicodedata.normalize("NFD", TABLE.format(NFC, NFC))).game == clean
    escaped = clean.to_json().replace("\\u00e9", "e\\u0301")
    assert escaped != clean.to_json()
    assert reading(escaped).game == clean


def test_two_forms_in_one_file_are_a_duplicate():
    with pytest.raises(InputError, match="row 3: duplicate name"):
        reading(f"{HEADER}\n{NFC},0,-1,0,1\n{NFD},0,-2,0,1\n")
    for settings in (
        {"auditors": [Auditor("Ann", [NFC, NFD])]},
        {"auditors": [Auditor("Ann", schedules=[[NFC, NFD]])]},
        {"attackers": [Attacker("Bob", targets=[NFC, NFD])]},
        {"fine_rate": {NFC: 2, NFD: 3}},
    ):
        with pytest.raises(InputError, match="twice"):
            game_with(NFC, **settings)


@both_ways
def test_a_list_names_a_target_in_either_form(own, other):
    def game(name):
        return game_with(
            own,
            parameters={"q": 3},
            auditors=[Auditor("Ann", [name])],
            attackers=[{"name": "Bob", "targets": [{"name": name, "attacker_unaudited": "q"}]}],
            fine_rate={name: 2},
        )

    assert game(other) == game(own)


@both_ways
def test_an_argument_or_a_claim_names_a_target_in_either_form(own, other):
    game = game_with(own)
    assert solve(game, attacked=other).attacked == own
    assert game.replace_target(other, effort=2) == game.replace_target(own, effort=2)
    assert verify(game, {"x": 0, "p": {other: 0.5, "Lab": 0.5}, "attacked": other})
    assert verify(game, as_file(solve(game_with(other)).to_json())).verdict == "optimal"
    grids = [sweep(game, over=f"{name}.attacker_unaudited", values=[3]) for name in (own, other)]
    assert grids[0].to_json() == grids[1].to_json()


@both_ways
def test_a_sheet_is_chosen_in_either_form(own, other):
    rows = [HEADER.split(","), ["Lab", 0, -3, 0, 2]]
    book = by_openpyxl(rows, rows, change=lambda sheet: setattr(sheet, "title", own))
    assert reading(book, sheet=other).game == game_with()


def test_a_stored_result_is_still_of_its_game_file(here):
    game = game_with(NFD, auditors=[Auditor(NFD, [NFD])], attackers=[Attacker(NFD)])
    (here / "game.json").write_text(game.to_json())
    (here / "result.json").write_text(solve(game).to_json())
    (here / "twins.json").write_text(solve(stored_twins()).to_json())
    (here / "one.json").write_text(solve(game_with(NFD)).to_json())
    run("recheck", "result.json", "--game", "game.json")
    run("recheck", "one.json", "--game", "twins.json", status=1)


def test_a_result_and_a_pickle_with_both_forms_still_open():
    game = stored_twins()
    result = solve(game).to_json()
    assert load(as_file(result)) == recheck(as_file(result)).game == game
    assert pickle.loads(pickle.dumps(game)) == game == game.replace(cost=1)
    assert verify(game, as_file(result)).verdict == "optimal"
