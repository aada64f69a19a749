"""A pytest plugin that collects the tests once, and then tries each mutant in a forked process."""

import gc
import os
import resource
import signal
import sys
import time
from collections import Counter, defaultdict

import hypothesis
import pytest
from _pytest.runner import runtestprotocol

from .mutants import install, live_functions

MEMORY = 3 << 30
KILLED, TIMED_OUT, SURVIVED = "fail a test", "time out or crash", "survive"


def passes(test):
    return not any(report.failed for report in runtestprotocol(test, log=False))


class Runner:
    def __init__(self, mutants, seconds):
        self.mutants, self.seconds = mutants, seconds
        self.files = {str(mutant.path) for mutant in mutants}
        self.reaching = defaultdict(set)  # the tests that run each line
        self.duration = {}
        self.kills = defaultdict(Counter)  # for each file, how often each test has failed
        self.outcomes = Counter()

    def pytest_sessionstart(self):
        """One failing example is enough, so Hypothesis need not shrink it."""
        phases = [hypothesis.Phase.explicit, hypothesis.Phase.generate]
        hypothesis.settings.register_profile("mutation", hypothesis.settings(), phases=phases)
        hypothesis.settings.load_profile("mutation")

    def pytest_runtestloop(self, session):
        self.tests = session.items
        for index in range(len(self.tests)):
            self._trace(index)
        self.functions = live_functions()
        gc.freeze()  # or each child would copy the whole heap
        for mutant in self.mutants:
            outcome = self._try(mutant)
            self.outcomes[outcome] += 1
            if outcome != KILLED:
                print(f"{outcome}: {mutant.description}", flush=True)
        return True

    def _trace(self, index):
        def on_line(frame, event, argument):
            lines.add((frame.f_code.co_filename, frame.f_lineno))
            return on_line

        def on_call(frame, event, argument):
            return on_line if frame.f_code.co_filename in self.files else None

        lines, start = set(), time.process_time()
        sys.settrace(on_call)
        passed = passes(self.tests[index])
        sys.settrace(None)
        if not passed:
            pytest.exit(f"{self.tests[index].nodeid} fails with no mutant", 1)
        self.duration[index] = time.process_time() - start
        for line in lines:
            self.reaching[line].add(index)

    def _order(self, mutant):
        """The tests that reach the change: first those that have caught others, and quick ones."""
        reaching = set().union(*(self.reaching[str(mutant.path), line] for line in mutant.lines))
        kills = self.kills[mutant.path]
        return sorted(reaching, key=lambda index: self.duration[index] / (1 + 50 * kills[index]))

    def _try(self, mutant):
        from_child, to_parent = os.pipe()
        child = os.fork()
        if not child:
            try:
                os.write(to_parent, self._in_child(mutant).encode())
            finally:
                os._exit(0)
        os.close(to_parent)
        with open(from_child) as pipe:
            answer = pipe.read()
        os.waitpid(child, 0)
        if answer.isdigit():
            self.kills[mutant.path][int(answer)] += 1
            return KILLED
        return answer or TIMED_OUT

    def _in_child(self, mutant):
        """The index of the first test that fails, or else SURVIVED."""
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for stream in (1, 2):  # what a failing test prints would bury the list of survivors
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        install(mutant, self.functions)
        start = time.process_time()
        for index in self._order(mutant):
            signal.setitimer(
                signal.ITIMER_PROF, 1 + 3 * self.duration[index]
            )  # this ends the child
            if not passes(self.tests[index]):
                return str(index)
            if time.process_time() - start > self.seconds:
                break
        return SURVIVED
