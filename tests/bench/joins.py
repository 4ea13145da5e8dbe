"""Nested scripts over the auction data as XML, SQL and RDF, checked against Saxon-HE."""

import re
import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import postgres
from timing import Bench, Command, Run, print_heading, print_row, require, run_once

SAXON = ["java", "-cp", "/usr/share/java/Saxon-HE.jar", "net.sf.saxon.Query"]
# Without -w, BaseX trims the text that it reads.
BASEX = ["java", "-cp", "/usr/share/java/basex.jar", "org.basex.BaseX", "-w"]
CATALOGUE = "{http://www.w3.org/2010/09/qt-fots-catalog}"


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


def run_scripts(bench: Bench, folders: list[Path], urls: list[str]) -> None:
    """Where Saxon takes too long, the scripts of a family must agree with each other."""
    print_heading(f"Scripts, {bench.copies} copies", "Script", "Database", "xsparql",
                  "Saxon-HE on the XML", "SQL statements", "Ten times the data")
    small, usual, _ = folders
    for family in sorted({script.name.split(".")[0] for script in usual.glob("*.xsparql")}):
        reference = f"{family}.xml.xsparql"
        expected = [document(run_once(saxon(reference), small)),
                    *(document(bench.ours([reference], folder, runs=1)) for folder in folders[1:])]
        peer = run_once(saxon(reference), usual, bench.patience)
        require(peer.timed_out or document(peer) == expected[1], reference)
        for script in sorted(path.name for path in usual.glob(f"{family}.*.xsparql")):
            uses_sql = ".sql." in script or ".mixed." in script
            databases = {"SQLite": ["auction.sqlite"] * 3, "PostgreSQL": urls}
            for system, each in databases.items() if uses_sql else [("", databases["SQLite"])]:
                runs = [bench.ours([script, "--db", url], folder, runs=1 if folder == small else 0)
                        for url, folder in zip(each, folders)]
                require([document(run) for run in runs] == expected, f"{script} {system}")
                profile = bench.ours([script, "--db", each[1], "--profile"], usual, runs=1).errors
                statements = sum(map(int, re.findall(r"(\d+) requests?\]", profile)))
                print_row(script, system, runs[1].time_text(), peer.time_text(), str(statements),
                          f"{runs[2].seconds / runs[1].seconds:.1f}")


def run(bench: Bench) -> None:
    folders = [auction_data(bench, copies) for copies in (2, bench.copies, 10 * bench.copies)]
    scripts = [folder / "postgres.sql" for folder in folders]
    with (postgres.server_with(scripts[0]) as small, postgres.server_with(scripts[1]) as usual,
          postgres.server_with(scripts[2]) as large):
        run_scripts(bench, folders, [small, usual, large])
