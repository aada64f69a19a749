"""Who may read a file and its draft, and what is never replaced."""

import os
import shutil
import stat

import pytest

from exactaudit.output.files import NameTakenError, whole_file, write_new, write_whole


def mode(file):
    return stat.S_IMODE(os.stat(file).st_mode)


@pytest.fixture
def drafts(here, monkeypatch):
    """The mode that each draft has as its content goes in."""
    modes, copy, umask = [], shutil.copyfileobj, os.umask(0o022)
    monkeypatch.setattr(
        shutil, "copyfileobj", lambda a, b: modes.append(mode(b.fileno())) or copy(a, b)
    )
    yield modes
    os.umask(umask)


@pytest.mark.parametrize(
    ("before", "private", "after"),
    [
        (None, False, 0o644),
        (0o600, False, 0o600),
        (0o640, False, 0o640),
        (0o666, False, 0o666),
        (None, True, 0o600),
        (0o644, True, 0o600),
    ],
)
def test_a_draft_is_never_more_open_than_its_file(here, drafts, before, private, after):
    if before is not None:
        (here / "out").write_text("old")
        (here / "out").chmod(before)
        os.utime("out", (1, 1))
    with whole_file("out", private=private) as file:
        file.write(b"new")
    (draft,) = drafts
    assert (mode("out"), draft & ~after) == (after, 0)
    assert (here / "out").read_text() == "new" and os.path.getmtime("out") > 1


def test_a_replaced_file_is_not_opened_to_another_group(here, monkeypatch):
    def refuse(*arguments):
        raise PermissionError

    def in_another_group(path, **options):
        status = list(real_stat(path, **options))
        status[stat.ST_GID] += path.name == "out"
        return os.stat_result(status)

    (here / "out").write_text("old")
    (here / "out").chmod(0o640)
    real_stat = type(here).stat
    monkeypatch.setattr(type(here), "stat", in_another_group)
    monkeypatch.setattr(os, "chown", refuse)
    write_whole("out", "new")
    assert mode("out") == 0o600


def test_a_file_that_appears_meanwhile_is_not_replaced(here):
    with pytest.raises(NameTakenError), whole_file("out", replace=False) as file:
        file.write(b"ours")
        (here / "out").write_text("theirs")
    assert [path.read_text() for path in here.iterdir()] == ["theirs"]


def test_new_content_gets_a_new_name(here):
    names = [write_new("a.json", content) for content in (b"1", b"12", b"1", b"3", b"12")]
    assert names == ["a.json", "a-2.json", "a.json", "a-3.json", "a-2.json"]
    assert (here / "a.json").read_bytes() == b"1"
