"""`exactaudit prove`, with Coq, without it, and with one that misbehaves."""

import os
import shlex
import shutil
import signal

import pytest

from ..running import COMMAND, run
from ..watching import assert_none_left, started, wait_until

INSTALL = "sudo apt-get install make coq libcoq-bignums"


@pytest.fixture
def stand_in(tmp_path):
    """An environment whose coqc runs these shell commands."""
    if not shutil.which("make"):
        pytest.skip("a proof's folder needs make")

    def environment(commands):
        coqc = tmp_path / "bin" / "coqc"
        coqc.parent.mkdir()
        coqc.write_text(f'#!/bin/sh\n[ "$1" = --version ] && exit\n{commands}\n')
        coqc.chmod(0o755)
        path = f"{coqc.parent}{os.pathsep}{os.environ['PATH']}"
        return {"PATH": path, "XDG_CACHE_HOME": str(tmp_path / "cache")}

    return environment


def test_writing_needs_no_coq_and_claims_no_check(here):
    done = run("prove", "hospital", "-o", "my proof", "--digits", 3, env={"PATH": ""})
    assert "0.416 <= x <= 0.417" in done.stdout
    assert "not checked" in done.stdout and done.stdout.endswith("make -C 'my proof'\n")
    assert done.stderr == ""


def test_a_check_without_coq_gives_no_verdict_and_the_install_command(here):
    done = run("prove", "hospital", "-o", "proof", "--check", env={"PATH": ""}, status=3)
    assert done.stdout == ""
    assert "Coq is not installed" in done.stderr
    assert INSTALL in done.stderr
    assert (here / "proof" / "Optimum.v").exists()


def test_a_check_without_bignums_gives_the_install_command(here, stand_in):
    words = "Error: Cannot find a physical path bound to logical path\nBigZ with prefix Bignums."
    env = stand_in(f"echo '{words}' >&2; exit 1")
    done = run("prove", "hospital", "-o", "proof", "--check", env=env, status=3)
    assert "Bignums is not installed" in done.stderr
    assert INSTALL in done.stderr


def test_a_failure_of_coq_is_no_verdict_even_if_make_is_told_to_ignore_it(here, stand_in):
    env = stand_in("echo Error: it is false >&2; exit 1") | {"MAKEFLAGS": "-i"}
    done = run("prove", "hospital", "-o", "proof", "--check", env=env, status=3)
    assert done.stdout == ""
    assert "Coq did not accept the proof in proof:\nError: it is false" in done.stderr


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL], ids=["Ctrl-C", "kill"])
def test_coq_ends_with_the_command(ending, here, stand_in):
    env = os.environ | stand_in(f"touch {here}/running; sleep 600") | {"TMPDIR": str(here)}
    with started("prove", "hospital", "-o", "proof", "--check", env=env) as process:
        wait_until((here / "running").exists)
        process.send_signal(ending)
        process.wait()
    assert_none_left(here)


def test_a_run_whose_folder_another_run_takes_over_reports_no_success(here, stand_in):
    """The other run comes while Coq is at work. Coq must still see the first run's game."""
    other = f"cd {here}; {shlex.join(COMMAND)} prove rational -o proof"
    env = stand_in(f'case "$*" in *Game.v) ({other}); cp Game.v {here}/seen;; esac')
    done = run("prove", "hospital", "-o", "proof", "--check", env=env, status=3)
    assert done.stdout == ""
    assert "its Game.v changed while Coq ran" in done.stderr
    assert "Psychiatry" in (here / "seen").read_text()


def test_rocq_is_run_where_there_is_no_coqc(here):
    tools = here / "bin"
    tools.mkdir()
    for tool in ("make", "rm", "echo"):
        (tools / tool).symlink_to(shutil.which(tool) or pytest.skip(f"there is no {tool}"))
    (tools / "rocq").write_text(f'#!/bin/sh\necho "$1" >> {here}/calls\n')
    (tools / "rocq").chmod(0o755)
    env = {"PATH": str(tools), "XDG_CACHE_HOME": str(here / "cache")}
    run("prove", "hospital", "-o", "proof", "--check", env=env)
    assert set((here / "calls").read_text().split()) == {"--version", "compile"}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-o", "-"], "a proof is a folder"),
        ([], "Missing option"),
    ],
)
def test_bad_input(words, cause, here):
    assert cause in run("prove", "hospital", *words, status=2).stderr
    assert list(here.iterdir()) == []


@pytest.mark.slow
def test_a_check_shows_progress_and_uses_the_compiled_theory(here, cached):
    done = run("prove", "hospital", "-o", "proof", "--check")
    assert "Coq has checked this theorem" in done.stdout
    assert "Coq is checking Optimum.v" in done.stderr
    assert "compiling the theory" not in done.stderr


@pytest.mark.slow
def test_a_damaged_cache_is_made_anew(here, stand_in):
    """Like Coq, the stand-in writes a .vo file, and fails where one is damaged."""
    env = stand_in('for last; do :; done; ! grep -rqx damaged theory && echo sound >"$last"o')
    run("prove", "tie", "-o", "first", "--check", env=env)
    next((here / "cache").rglob("Cover.vo")).write_text("damaged")
    assert "compiling the theory" in run("prove", "tie", "-o", "one", "--check", env=env).stderr
    assert "compiling the theory" not in run("prove", "tie", "-o", "two", "--check", env=env).stderr
