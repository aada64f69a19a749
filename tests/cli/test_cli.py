import json
import os
import pty
import signal
import subprocess
import sys

import pytest

import exactaudit
from benchmarks.families import crowded
from exactaudit.cli.table import SUMMARIES
from exactaudit.output.files import whole_file

from ..running import COMMAND, HEADER, run

pytestmark = pytest.mark.usefixtures("here")


def modules_after(*words):
    done = run(*words, env={"PYTHONPROFILEIMPORTTIME": "1"})
    return {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


@pytest.fixture
def slow(here):
    """Factoring this game's polynomial keeps FLINT busy for a very long time."""
    (here / "slow.json").write_text(json.dumps(crowded(1500, 1)))
    return ["solve", "slow.json", "--json", "--minimal-polynomial"]


def test_help_and_version():
    assert run("--version").stdout == f"exactaudit {exactaudit.__version__}\n"
    shown = run("--help").stdout
    assert all(name in shown for name in SUMMARIES)
    run("solve", status=2)


def test_solve_and_recheck_load_only_what_they_need():
    loaded = modules_after("solve", "hospital", "-o", "result.json") | modules_after(
        "solve", "hospital"
    )
    assert "flint" in loaded and not loaded & {"sympy", "matplotlib", "numpy", "hypothesis"}
    loaded = modules_after("recheck", "result.json")
    assert "gmpy2" in loaded and not loaded & {
        "flint",
        "exactaudit.engine.fast",
        "exactaudit.reading.games",
    }


@pytest.mark.slow
def test_the_same_input_gives_the_same_bytes_and_flags_override_the_file():
    one, other = (run("solve", "sextic", "--json", env={"PYTHONHASHSEED": s}).stdout for s in "12")
    assert one == other
    flags = ["--cost", "0,2/5", "--dummy-target", "--resources", 2, "--max-punishment", "1/2"]
    game = json.loads(run("solve", "-", "--json", *flags, input=one).stdout)["game"]
    del game["targets"]
    assert game == {
        "cost": ["0", "2/5"],
        "dummy_target": True,
        "resources": 2,
        "max_punishment": "1/2",
    }
    assert "ambiguous" in run("solve", "hospital", "--cost", "0,5", status=2).stderr


@pytest.mark.slow
def test_recheck_names_the_game_or_the_rule(here):
    run("solve", "hospital", "-o", "result.json")
    fingerprint = json.loads(run("recheck", "result.json", "--json").stdout)["game"]["fingerprint"]
    assert fingerprint[:12] in run("solve", "hospital").stdout
    assert "minimal" in json.loads(run("recheck", "result.json", "--json").stdout)["established"]
    text = (here / "result.json").read_text()
    wrong = run(
        "recheck", "-", "--json", input=text.replace("0.416496580928", "0.416496580929"), status=1
    )
    assert json.loads(wrong.stdout)["place"] == "punishment"
    assert (
        "newer" in run("recheck", "-", input=text.replace("result/2", "result/99"), status=2).stderr
    )
    run("recheck", "-", input=text[:-9], status=2)


def test_an_approximation_is_a_claim_that_verify_reads():
    claim = run("approximate", "hospital", "--epsilon", "1e-20").stdout
    found = json.loads(
        run("verify", "hospital", "-", "--json", "--tolerance", "1e-20", input=claim).stdout
    )
    assert (found["verdict"], found["gap"]["rational"]) == ("within_tolerance", None)
    assert (
        "suboptimal"
        in run("verify", "hospital", "-", "--tolerance", 0, input=claim, status=1).stdout
    )


@pytest.mark.slow
def test_a_large_game_takes_one_screen_and_names_the_flag(here):
    (here / "game.json").write_text(json.dumps(crowded(40, 2)))
    screen = run("solve", "game.json").stdout
    assert len(screen.splitlines()) <= 30 and screen.count("--full") == 3
    whole = run("solve", "game.json", "--full").stdout
    assert "t40" in whole and "x^2 " in whole


@pytest.mark.slow
def test_numbers_past_pythons_digit_limit_print_save_and_recheck(here):
    (here / "game.csv").write_text(HEADER + f"a,4.{'0' * 5000}1,-0.2,-0.3,0.3\nb,2.2,-3,0,0.7\n")
    game = ("game.csv", "--cost", "0.3")
    run("solve", *game, "--digits", 5000, "-o", "result.json")
    assert len(json.loads(run("recheck", "result.json", "--json").stdout)["punishment"]) == 5002
    assert len(run("solve", *game, "--full").stdout) > 5000
    assert "0.915247" in run("derive", *game).stdout and "0.915247" in run("explain", *game).stdout


@pytest.mark.slow
@pytest.mark.parametrize("command", ["solve", "derive"])
def test_names_stay_text_even_on_an_ascii_terminal(command, here):
    (here / "game.csv").write_text(
        HEADER + "[bold]é:smile:,6,-2,1,2\n\x1b[31mred,1,-1,1,3\n", encoding="utf-8"
    )
    screen = run(command, "game.csv", "--cost", "1/2", env={"PYTHONIOENCODING": "ascii"}).stdout
    assert r"[bold]\xe9:smile:" in screen and r"\x1b[31mred" in screen and "\x1b" not in screen


def test_a_closed_pipe_is_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "solve", "hospital"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.slow
@pytest.mark.parametrize(
    "words", [["solve"], ["explain"], ["derive"], ["plot"], ["approximate", "--epsilon", "1"]]
)
def test_an_input_is_never_written_over(words, here):
    text = exactaudit.load("hospital").to_json()
    (here / "game.json").write_text(text)
    link = "link.svg" if words == ["plot"] else "link"
    (here / link).symlink_to("game.json")
    assert "is an input" in run(*words, "game.json", "-o", link, status=2).stderr
    assert (here / "game.json").read_text() == text


def test_a_failed_write_leaves_the_old_file_and_no_other(here):
    (here / "out").write_text("old")
    with pytest.raises(exactaudit.InputError, match="No space"), whole_file("out") as file:
        file.write(b"half")
        raise OSError(28, "No space left on device")
    assert [(path.name, path.read_text()) for path in here.iterdir()] == [("out", "old")]


@pytest.mark.slow
def test_the_time_limit_gives_no_verdict(slow, here):
    done = run(*slow, "--time-limit", 2, "-o", "result.json", status=3)
    assert not done.stdout and "time limit" in done.stderr and not (here / "result.json").exists()
    assert run("solve", "hospital", "--time-limit", 100).stdout == run("solve", "hospital").stdout
    run("solve", "absent.csv", "--time-limit", 100, status=2)


@pytest.mark.slow
def test_a_terminal_shows_progress_and_ctrl_c_stops_flint(slow):
    terminal, its_end = pty.openpty()
    process = subprocess.Popen([*COMMAND, *slow], stdout=subprocess.PIPE, stderr=its_end)
    os.close(its_end)
    shown = b""
    while shown.count(b"minimal polynomial") < 15:
        shown += os.read(terminal, 1000)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=20)[0] == b"" and process.returncode == -signal.SIGINT
    os.close(terminal)


def test_an_internal_fault_is_no_verdict():
    code = "from exactaudit import cli; from exactaudit.engine import fast\n"
    code += "fast.optimum = lambda *_: [][0]; cli.main()"
    done = subprocess.run(
        [sys.executable, "-c", code, "solve", "hospital"], capture_output=True, text=True
    )
    assert (done.returncode, done.stdout) == (3, "") and "Traceback" not in done.stderr
