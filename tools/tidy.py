"""Runs clang-tidy on a finished Ninja build, but not on what has passed before unchanged.

usage: tidy.py BUILD_FOLDER [NAME_PART...]
"""

import concurrent.futures
import functools
import hashlib
import json
import os
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

TIDY = "clang-tidy-19"
ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "xsparql-tidy"
ONLY_FOR_GCC = "-mstringop-strategy=libcall"
GENERATED_TARGET = "xsparql_grammar.dir"


@dataclass
class Unit:
    file: str
    command: str
    inputs: list[Path]


def read_inputs(build: Path) -> dict[str, list[Path]]:
    """The files that the compiler read for each object file."""
    listing = subprocess.run(
        ["ninja", "-C", str(build), "-t", "deps"], check=True, capture_output=True, text=True
    ).stdout
    inputs: dict[str, list[Path]] = {}
    current: list[Path] = []
    for line in listing.splitlines():
        if line.startswith(" "):
            current.append(build / line.strip())
        elif line:
            current = inputs.setdefault(line.split(": #deps")[0], [])
    return inputs


def read_units(build: Path) -> list[Unit]:
    inputs = read_inputs(build)
    units = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        output = entry["command"].split(" -o ")[1].split(" -c ")[0]
        if GENERATED_TARGET not in output:
            units.append(Unit(entry["file"], entry["command"], inputs[output]))
    return units


def without_root(data: bytes) -> bytes:
    """So that every checkout can share the cache."""
    return data.replace(bytes(ROOT), b"")


@functools.cache
def file_digest(path: Path) -> bytes:
    return hashlib.sha256(without_root(path.read_bytes())).digest()


@functools.cache
def settings() -> bytes:
    version = subprocess.run([TIDY, "--version"], check=True, capture_output=True).stdout
    return version.splitlines()[0] + file_digest(ROOT / ".clang-tidy")


def check(unit: Unit, build: Path) -> str:
    """What clang-tidy has to say, or nothing if the unit passes."""
    content = b"".join(file_digest(path) for path in unit.inputs)
    key = hashlib.sha256(settings() + without_root(unit.command.encode()) + content)
    mark = CACHE / key.hexdigest()
    if mark.exists():
        return ""
    flags = [flag for flag in shlex.split(unit.command.split(" -o ")[0]) if flag != ONLY_FOR_GCC]
    result = subprocess.run(
        [TIDY, "--quiet", f"--config-file={ROOT / '.clang-tidy'}", unit.file, "--", *flags[1:]],
        cwd=build, capture_output=True, text=True)
    if result.returncode != 0:
        return result.stdout or result.stderr or f"{TIDY} failed on {unit.file}\n"
    mark.touch()
    return ""


def main() -> int:
    build, wanted = Path(sys.argv[1]).resolve(), sys.argv[2:] or [""]
    CACHE.mkdir(parents=True, exist_ok=True)
    units = [unit for unit in read_units(build) if any(part in unit.file for part in wanted)]
    failures = 0
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        for report in pool.map(lambda unit: check(unit, build), units):
            print(report, end="", flush=True)
            failures += bool(report)
    print(f"clang-tidy: {failures} of {len(units)} translation units have findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
