"""What -o refuses, before any work is done."""

import pytest

from exactaudit import InputError
from exactaudit.cli.output_options import output_form
from exactaudit.output.files import write_whole

from ..running import run


@pytest.mark.parametrize("command", ["solve", "batch"])
def test_a_read_only_file_is_kept(here, command):
    (here / "out.json").write_text("precious")
    (here / "out.json").chmod(0o444)
    assert "read-only" in run(command, "hospital", "-o", "out.json", status=2).stderr
    with pytest.raises(InputError, match="read-only"):
        write_whole("out.json", "new")
    assert [path.read_text() for path in here.iterdir()] == ["precious"]


@pytest.mark.parametrize(
    "words",
    [
        ["batch", "hospital"],
        ["approximate", "hospital", "--epsilon", "1"],
        ["generate", "--kind", "tie"],
        ["stress"],
    ],
    ids=lambda words: words[0],
)
def test_a_csv_file_never_holds_json(here, words):
    assert "--output" in run(*words, "-o", "out.csv", status=2).stderr
    assert not list(here.iterdir())


def test_the_suffix_picks_the_form():
    offered = ("json", "csv")
    assert output_form("OUT.CSV", offered, "json") == "csv"
    for name in (None, "-", "out", "out.txt", "out.2026"):
        assert output_form(name, offered, "json") == "json"
    with pytest.raises(InputError, match=r"no \.xlsx file; use \.json or \.csv"):
        output_form("out.xlsx", offered, "json")
