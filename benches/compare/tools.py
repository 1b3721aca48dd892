"""Runs scheck and Spacer as whole processes, under one time limit."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, replace
from pathlib import Path

from problems import Problem

# A run this short is made three times, since one hiccup of the machine could double it.
SHORT_SECONDS = 0.2
MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Run:
    """The output is None if the process was killed at the limit."""

    output: str | None
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Answer:
    """The verdict is proved, refuted, unknown or failed."""

    verdict: str
    seconds: float
    megabytes: float
    never_halts: bool = False

    @property
    def solved(self) -> bool:
        return self.verdict in ("proved", "refuted")


@dataclass(frozen=True)
class Result:
    """Spacer has no answer if the problem cannot be exported."""

    problem: Problem
    scheck: Answer
    spacer: Answer | None

    @property
    def disagree(self) -> bool:
        if not (self.spacer and self.spacer.solved and self.scheck.solved):
            return False
        # The clauses say nothing of halting, so both can be right about a run that never ends.
        return (
            self.scheck.verdict != self.spacer.verdict and not self.scheck.never_halts
        )

    @property
    def unexpected(self) -> bool:
        return self.scheck.verdict not in ("unknown", self.problem.expected)


def run_once(command: list[str], limit: float) -> Run:
    with tempfile.TemporaryFile() as output:
        streams = [
            (os.POSIX_SPAWN_DUP2, output.fileno(), 1),
            (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0),
        ]
        start = time.perf_counter()
        pid = os.posix_spawn(command[0], command, os.environ, file_actions=streams)
        killer = threading.Timer(limit, os.kill, (pid, signal.SIGKILL))
        killer.start()
        # The process is reaped only after the timer is gone, so its id cannot pass to another.
        os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
        seconds = time.perf_counter() - start
        killer.cancel()
        killer.join()
        megabytes = os.wait4(pid, 0)[2].ru_maxrss * MAXRSS_BYTES / 1e6
        output.seek(0)
        text = output.read().decode() if seconds < limit else None
        return Run(text, seconds, megabytes)


def run(command: list[str], limit: float) -> Run:
    runs = [run_once(command, limit)]
    if runs[0].seconds < SHORT_SECONDS:
        runs += [run_once(command, limit) for _ in range(2)]
    median = sorted(runs, key=lambda each: each.seconds)[len(runs) // 2]
    return replace(median, megabytes=max(each.megabytes for each in runs))


def ask_scheck(scheck: Path, problem: Problem, limit: float) -> Answer:
    options = ["--json", "--timeout", str(limit)]
    done = run([str(scheck), "verify", *problem.arguments, *options], limit)
    if done.output is None:
        return Answer("unknown", done.seconds, done.megabytes)
    answer = json.loads(done.output or "{}")
    never_halts = answer.get("counterexample", {}).get("kind") == "never-halts"
    verdict = answer.get("verdict", "failed")
    return Answer(verdict, done.seconds, done.megabytes, never_halts)


def ask_spacer(z3: Path, scheck: Path, problem: Problem, limit: float) -> Answer | None:
    """The time of the export is not counted."""
    export = subprocess.run(
        [str(scheck), "export", *problem.arguments, "--format", "chc"],
        capture_output=True,
        check=False,
    )
    if export.returncode != 0:
        return None
    with tempfile.NamedTemporaryFile(suffix=".smt2") as clauses:
        clauses.write(export.stdout)
        clauses.flush()
        options = ["fp.engine=spacer", "fp.spacer.global=true"]
        done = run([str(z3), *options, clauses.name], limit)
    verdicts = {"sat": "proved", "unsat": "refuted", "unknown": "unknown"}
    said = "unknown" if done.output is None else done.output.strip()
    return Answer(verdicts.get(said, "failed"), done.seconds, done.megabytes)
