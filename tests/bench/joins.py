"""Nested queries over the auction data, against Saxon-HE and BaseX."""

import re
import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import postgres
from timing import Bench, Command, Run, print_heading, print_row, require, run_once

SAXON = ["java", "-cp", "/usr/share/java/Saxon-HE.jar", "net.sf.saxon.Query"]
BASEX = ["java", "-cp", "/usr/share/java/basex.jar", "org.basex.BaseX"]
CATALOGUE = "{http://www.w3.org/2010/09/qt-fots-catalog}"
XMARK_JOINS = ("Q8", "Q9", "Q11", "Q12")


def auction_data(bench: Bench, copies: int) -> Path:
    folder = bench.work / f"auction-{copies}"
    if not (folder / "Q1.xq").exists():
        subprocess.run([sys.executable, bench.shared / "bench/make-data", str(copies), folder],
                       check=True)
        cases = ET.parse(bench.shared / "suites/qt3/app/XMark.xml").iter(f"{CATALOGUE}test-case")
        for case in cases:
            name = case.attrib["name"].removeprefix("XMark-")
            (folder / f"{name}.xq").write_text(case.findtext(f"{CATALOGUE}test", ""))
    return folder


def document(run: Run) -> str:
    return ET.canonicalize(run.output, strip_text=True)


def saxon(query: str) -> Command:
    return [*SAXON, f"-q:{query}", *(["-s:auction.xml"] if query.endswith(".xq") else [])]


def run_xmark(bench: Bench, small: Path, usual: Path, large: Path) -> None:
    print_heading(f"XMark, {bench.copies} copies", "Query", "xsparql", "Against our Q1",
                  "Saxon-HE", "BaseX", "Times faster", "Ten times the data")
    first = None
    for name in ("Q1", *XMARK_JOINS):
        arguments = [f"{name}.xq", "--context", "auction.xml"]
        expected = document(run_once(saxon(f"{name}.xq"), small))
        require(document(bench.ours(arguments, small, runs=1)) == expected, name)
        ours = bench.ours(arguments, usual)
        first = first or ours
        peers = [run_once(command, usual, bench.patience)
                 for command in (saxon(f"{name}.xq"), [*BASEX, "-i", "auction.xml", f"{name}.xq"])]
        require(all(peer.timed_out or document(peer) == document(ours) for peer in peers), name)
        faster = min(peers, key=lambda peer: peer.seconds)
        print_row(name, ours.time_text(), f"{ours.seconds / first.seconds:.2f}",
                  *(peer.time_text() for peer in peers),
                  f"{'over ' if faster.timed_out else ''}{faster.seconds / ours.seconds:.1f}",
                  f"{bench.ours(arguments, large).seconds / ours.seconds:.1f}")


def run_scripts(bench: Bench, folders: list[Path], urls: list[str]) -> None:
    """Saxon is too slow for all but the smallest data. Beyond that, the scripts must agree."""
    print_heading(f"Scripts, {bench.copies} copies", "Script", "Database", "xsparql",
                  "SQL statements", "Ten times the data")
    small, usual, _ = folders
    for family in sorted({script.name.split(".")[0] for script in usual.glob("*.xsparql")}):
        reference = f"{family}.xml.xsparql"
        expected = [document(run_once(saxon(reference), small)),
                    *(document(bench.ours([reference], folder, runs=1)) for folder in folders[1:])]
        for script in sorted(path.name for path in usual.glob(f"{family}.*.xsparql")):
            uses_sql = ".sql." in script or ".mixed." in script
            databases = {"SQLite": ["auction.sqlite"] * 3, "PostgreSQL": urls}
            for system, each in databases.items() if uses_sql else [("", databases["SQLite"])]:
                runs = [bench.ours([script, "--db", url], folder, runs=1 if folder == small else 0)
                        for url, folder in zip(each, folders)]
                require([document(run) for run in runs] == expected, f"{script} {system}")
                profile = bench.ours([script, "--db", each[1], "--profile"], usual, runs=1).errors
                statements = sum(map(int, re.findall(r"(\d+) requests?\]", profile)))
                print_row(script, system, runs[1].time_text(), str(statements),
                          f"{runs[2].seconds / runs[1].seconds:.1f}")


def run(bench: Bench) -> None:
    folders = [auction_data(bench, copies) for copies in (2, bench.copies, 10 * bench.copies)]
    run_xmark(bench, *folders)
    scripts = [folder / "postgres.sql" for folder in folders]
    with (postgres.server_with(scripts[0]) as small, postgres.server_with(scripts[1]) as usual,
          postgres.server_with(scripts[2]) as large):
        run_scripts(bench, folders, [small, usual, large])
