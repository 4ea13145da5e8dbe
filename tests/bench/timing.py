"""What the benchmarks share: running a process, and printing a table."""

import os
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


def run_once(command: Command, folder: Path, patience: float = 3600) -> Run:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=errors)
        timer = threading.Timer(patience, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        output.seek(0)
        errors.seek(0)
        run = Run(seconds, usage.ru_maxrss / 1024, output.read().decode(), errors.read().decode(),
                  seconds >= patience)
    if status != 0 and not run.timed_out:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{run.errors}")
    return run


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
        """The fastest run, since all that disturbs a run makes it slower."""
        all_runs = [run_once([self.program, *arguments], folder) for _ in range(runs or self.runs)]
        return min(all_runs, key=lambda run: run.seconds)


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"wrong answer: {fault}")


def print_heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    print_row(*columns)
    print("|" + "---|" * len(columns))


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)
