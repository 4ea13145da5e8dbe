"""Runs the fuzzers one after another. `./dev fuzz` builds them and calls this."""

import argparse
import hashlib
import re
import resource
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TARGETS = sorted(path.stem for path in (HERE / "targets").glob("*.cpp"))
SAMPLE_FILES = {
    "annotations": ["*.attl", "*.ttl"],
    "compiler": ["*.xsparql", "*.xquery", "*.rq", "*.anql"],
    "csv": ["*.csv", "*.tsv"],
    "rdf_xml": ["*.rdf"],
    "store_file": ["*.xstore"],
    "templates": ["*.yml"],
}
LONGEST_INPUT = 4096
# The stack on which the program itself compiles and runs.
STACK_BYTES = 512 << 20


def case_programs() -> Iterator[bytes]:
    for path in (ROOT / "tests/cases").rglob("*.cases"):
        yield from re.findall(rb"^== [^\n]*\n(?:\$ [^\n]*\n)?(.*?)^-- ", path.read_bytes(),
                              re.MULTILINE | re.DOTALL)
    for path in (ROOT / "tests/unit/syntax/cases").iterdir():
        yield from re.split(rb"^(?:=>|#|dialects:).*\n", path.read_bytes(), flags=re.MULTILINE)


def samples(target: str) -> Iterator[bytes]:
    """What the project's tests and examples already hold of a target's language."""
    for folder in ("tests", "examples"):
        for pattern in SAMPLE_FILES.get(target, []):
            yield from (path.read_bytes() for path in (ROOT / folder).rglob(pattern))
    if target == "compiler":
        yield from case_programs()
    if target == "templates":
        yield from (program for program in case_programs() if b"mappings:" in program)


def fuzz(folder: Path, target: str, seconds: int) -> bool:
    corpus = folder / "corpus" / target
    corpus.mkdir(parents=True, exist_ok=True)
    for sample in samples(target):
        (corpus / hashlib.sha1(sample).hexdigest()).write_bytes(sample)
    log = folder / f"{target}.log"
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with log.open("wb") as errors:
        status = subprocess.run(
            [folder / f"fuzz_{target}", corpus, HERE / "inputs" / target,
             f"-max_total_time={seconds}", f"-max_len={LONGEST_INPUT}", "-timeout=60",
             "-print_final_stats=1", f"-artifact_prefix={folder}/{target}-"],
            stderr=errors, check=False).returncode
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    busy = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    counted = re.search(rb"number_of_executed_units: *(\d+)", log.read_bytes())
    verdict = "no fault" if status == 0 else f"a fault: see {log}"
    print(f"{target}: {int(counted[1]) if counted else 0} inputs in {busy:.0f} CPU seconds, "
          f"{verdict}", flush=True)
    return status == 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev fuzz", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--seconds", type=int, default=600, help="for each target (default: 600)")
    parser.add_argument("targets", nargs="*", help=f"of {', '.join(TARGETS)} (default: all)")
    arguments = parser.parse_args()
    targets = arguments.targets or TARGETS
    if unknown := set(targets) - set(TARGETS):
        parser.error(f"there is no target {unknown.pop()}")
    subprocess.run(["ninja", "-C", arguments.build, *(f"fuzz_{name}" for name in targets)],
                   stdout=sys.stderr, check=True)
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (STACK_BYTES if most < 0 else most, most))
    passes = [fuzz(arguments.build / "fuzz", name, arguments.seconds) for name in targets]
    return 0 if all(passes) else 1


if __name__ == "__main__":
    sys.exit(main())
