"""`prove` harms nothing that it did not write, and leaves nothing half written."""

import pytest

from exactaudit import Game, InputError, Target, load, prove
from exactaudit.coq import folder as folders
from exactaudit.model.limits import MAX_PROVED_TARGETS

HOSPITAL, OTHER = load("hospital"), load("rational")


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file()
    }


def test_the_same_game_gives_the_same_bytes(tmp_path):
    prove(HOSPITAL, tmp_path / "one")
    prove(HOSPITAL, str(tmp_path / "two") + "/")
    written = contents(tmp_path / "one")
    assert written == contents(tmp_path / "two")
    assert {"Game.v", "Optimum.v", "Certificate.v", "GNUmakefile", "theory/Model.v"} <= set(written)


def test_an_earlier_proof_is_replaced_and_other_files_stay(tmp_path):
    prove(OTHER, tmp_path / "fresh")
    used = tmp_path / "used"
    prove(HOSPITAL, used)
    for name in ("notes.txt", "theory/Model.vo"):
        (used / name).write_text("kept")
    prove(OTHER, used)
    kept = {"notes.txt": b"kept", "theory/Model.vo": b"kept"}
    assert contents(used) == contents(tmp_path / "fresh") | kept


def test_a_proof_in_the_other_model_leaves_none_of_the_old_files(tmp_path):
    office = HOSPITAL.replace(budget=1)
    for place, games in {"plain": [office, HOSPITAL], "office": [HOSPITAL, office]}.items():
        for game in games:
            prove(game, tmp_path / place)
        prove(games[-1], tmp_path / f"fresh {place}")
        assert contents(tmp_path / place) == contents(tmp_path / f"fresh {place}")


@pytest.mark.parametrize(
    "name", ["GNUmakefile", "makefile", "Makefile", "Optimum.v", "theory/Model.v"]
)
@pytest.mark.parametrize("earlier_proof", [False, True])
def test_a_foreign_or_edited_file_is_never_replaced(name, earlier_proof, tmp_path):
    if earlier_proof:
        prove(OTHER, tmp_path)
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(InputError, match=f"its {name} was not written by prove"):
        prove(HOSPITAL, tmp_path)
    assert contents(tmp_path) == before


def test_the_makefile_of_an_earlier_release_is_removed(tmp_path):
    folders.write_folder(tmp_path, {"Makefile": "old"}, ["Makefile"])
    prove(HOSPITAL, tmp_path)
    assert not (tmp_path / "Makefile").exists()


@pytest.mark.parametrize("name", ["theory", folders.MANIFEST])
def test_no_link_leads_the_files_out_of_the_folder(name, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "proof").mkdir()
    (tmp_path / "proof" / name).symlink_to(tmp_path / "elsewhere")
    with pytest.raises(InputError, match=f"its {name} is in the way"):
        prove(HOSPITAL, tmp_path / "proof")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    ("place", "cause"),
    [
        ("file", "this is not a folder"),
        ("file/proof", "does not exist"),
        ("missing/proof", "does not exist"),
        ("", "must be a path"),
        (None, "must be a path"),
        ("nul\0", "cannot be written"),
        ("x" * 300, "cannot be written"),
    ],
)
def test_a_bad_place_is_refused(place, cause, here):
    (here / "file").write_text("mine")
    with pytest.raises(InputError, match=cause):
        prove(HOSPITAL, place)
    assert [path.name for path in here.iterdir()] == ["file"]


@pytest.fixture
def full_disk():
    write_whole = folders.write_whole

    def write(path, content):
        if path.name == "Certificate.v":
            raise OSError(28, "No space left on device")
        write_whole(path, content)

    return lambda patch: patch.setattr(folders, "write_whole", write)


def test_a_new_folder_appears_whole_or_not_at_all(full_disk, monkeypatch, tmp_path):
    full_disk(monkeypatch)
    with pytest.raises(InputError, match="proof: cannot be written: No space left"):
        prove(HOSPITAL, tmp_path / "proof")
    assert list(tmp_path.iterdir()) == []


def test_an_interrupted_update_leaves_no_theorem_and_can_be_repeated(full_disk, tmp_path):
    prove(HOSPITAL, tmp_path / "fresh")
    prove(OTHER, tmp_path / "proof")
    with pytest.MonkeyPatch.context() as patch, pytest.raises(InputError):
        full_disk(patch)
        prove(HOSPITAL, tmp_path / "proof")
    assert not (tmp_path / "proof" / "Optimum.v").exists()
    prove(HOSPITAL, tmp_path / "proof")
    assert contents(tmp_path / "proof") == contents(tmp_path / "fresh")


@pytest.mark.parametrize(
    ("game", "options", "cause"),
    [
        (Game([Target(0, -1, 0, 1)] * 5001, cost=1, budget=1), {}, "at most 5,000 targets"),
        (Game([Target(0, -1, 0, 1)] * (MAX_PROVED_TARGETS + 1), cost=1), {}, "targets, and this"),
        ("hospital", {}, "expected a Game"),
        (HOSPITAL, {"digits": -1}, "digits"),
    ],
)
def test_what_cannot_be_proved_is_refused(game, options, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        prove(game, tmp_path / "proof", **options)
    assert list(tmp_path.iterdir()) == []
