"""Where output goes: what -o refuses before any work, and what an ending leaves behind."""

import os
import select
import shlex
import signal
import subprocess
import sys

import pytest

from exactaudit import InputError, policy
from exactaudit.output.files import check_output, write_whole

from ..known import game_from
from ..running import COMMAND, run

PROMPT = {"PS1": "ready> "}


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
    ],
    ids=lambda words: words[0],
)
def test_a_csv_file_never_holds_json(here, words):
    assert "--output" in run(*words, "-o", "out.csv", status=2).stderr
    assert not list(here.iterdir())


posix = pytest.mark.skipif(os.name != "posix", reason="needs devices, signals and terminals")


@posix
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_a_file_that_the_shell_opened_is_written_on_and_not_replaced(here, name):
    (here / "log").write_text("before\n")
    with open("log", "a") as log:
        subprocess.run([*COMMAND, "solve", "hospital", "-o", name], stdout=log, check=True)
        log.write("after\n")
    lines = (here / "log").read_text().splitlines()
    assert (lines[0], lines[1], lines[-1]) == ("before", "{", "after")


@posix
@pytest.mark.parametrize("name", ["/proc/out.json", "n" * 300, "", "new/", "/dev/fd/77", "loop"])
def test_a_place_that_cannot_be_written_is_refused_by_the_first_check(here, name):
    (here / "loop").symlink_to("loop")
    with pytest.raises(InputError):
        check_output(name)
    assert [path.name for path in here.iterdir()] == ["loop"]


@pytest.fixture
def long_draw(here):
    """Ten million rounds of thirty audits."""
    made = policy(game_from(*["0 -1 0 1"] * 60, cost=1, resources=30))
    (here / "policy.json").write_text(made.to_json())
    return ["draw", "policy.json", "--rounds", "10000000"]


@pytest.mark.slow
def test_a_draw_obeys_the_time_limit_and_leaves_nothing(long_draw, here):
    assert "time limit" in run(*long_draw, "-o", "out.csv", "--time-limit", 4, status=3).stderr
    assert [path.name for path in here.iterdir()] == ["policy.json"]


def read_until(terminal, wanted):
    shown = b""
    while wanted not in shown:
        assert select.select([terminal], [], [], 100)[0], shown
        shown += os.read(terminal, 1000)


@posix
@pytest.mark.slow
def test_a_draw_shows_progress_and_leaves_nothing_at_ctrl_c(long_draw, here):
    terminal, its_end = os.openpty()
    process = subprocess.Popen([*COMMAND, *long_draw, "-o", "out.csv"], stderr=its_end)
    read_until(terminal, b"0001 of 10000000")
    process.send_signal(signal.SIGINT)
    assert process.wait(20) == -signal.SIGINT
    assert [path.name for path in here.iterdir()] == ["policy.json"]


def test_a_draw_ends_when_its_pipe_is_closed(long_draw):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, *long_draw, "--time-limit", "30"]  # to go on would take minutes
    assert subprocess.run(command, stdout=writer).returncode == 0
    os.close(writer)


@posix
@pytest.mark.slow
def test_the_spinner_stops_at_ctrl_z(long_draw):
    terminal, its_end = os.openpty()
    login = "import os; os.login_tty(0); os.execvp('sh', ['sh', '-im'])"
    shell = subprocess.Popen([sys.executable, "-c", login], stdin=its_end, env=os.environ | PROMPT)
    os.write(terminal, shlex.join([*COMMAND, *long_draw, "-o", "out.csv"]).encode() + b"\n")
    read_until(terminal, b"Ctrl-C stops")
    os.write(terminal, b"\x1a")
    read_until(terminal, b"ready>")
    after = b""
    for _ in range(10):
        after += os.read(terminal, 1000) if select.select([terminal], [], [], 0.2)[0] else b""
    os.write(terminal, b"kill -9 %1; exit\nexit\n")
    shell.wait(20)
    assert after.count(b"Ctrl-C stops") <= 1  # one may have been on its way
