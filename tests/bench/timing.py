"""What the benchmarks share: running a process, and printing a table."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
Command = Sequence[str | Path]


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str
    errors: str
    timed_out: bool

    def time_text(self) -> str:
        return f"over {self.seconds:.0f} s" if self.timed_out else f"{self.seconds:.3g} s"


def run_once(command: Command, folder: Path, patience: float = 3600, *, weighs: bool = True) -> Run:
    """A child's peak memory starts at its parent's, so GNU time, which is small, stands between.
    That takes some milliseconds, and is left out if the memory is not wanted."""
    with (tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors,
          tempfile.NamedTemporaryFile() as peak):
        scales = ["/usr/bin/time", "-q", "-f", "%M", "-o", peak.name] if weighs else []
        start = time.perf_counter()
        process = subprocess.Popen([*scales, *command], cwd=folder, stdout=output, stderr=errors,
                                   process_group=0)
        timer = threading.Timer(patience, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        try:
            process.wait()
        finally:
            seconds = time.perf_counter() - start
            timer.cancel()
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)
        output.seek(0)
        errors.seek(0)
        run = Run(seconds, int(peak.read() or 0) / 1024, output.read().decode(),
                  errors.read().decode(), seconds >= patience)
    if process.returncode != 0 and not run.timed_out:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{run.errors}")
    return run


def median_run(command: Command, folder: Path, runs: int, *, weighs: bool = True) -> Run:
    all_runs = sorted((run_once(command, folder, weighs=weighs) for _ in range(runs)),
                      key=lambda run: run.seconds)
    return all_runs[len(all_runs) // 2]


@dataclass
class Bench:
    program: Path
    shared: Path
    work: Path
    copies: int
    triples: int
    runs: int
    patience: float

    def ours(self, arguments: Command, folder: Path, runs: int = 0) -> Run:
        return median_run([self.program, *arguments], folder, runs or self.runs)


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"wrong answer: {fault}")


def print_heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    print_row(*columns)
    print("|" + "---|" * len(columns))


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)
