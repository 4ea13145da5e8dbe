"""Tables and records to N-Triples, by mapping and by script, against serdi."""

import csv
import json
import re
import subprocess
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.sax.saxutils import escape

import postgres
from joins import auction_data
from timing import Bench, Command, Run, median_run, print_heading, print_row, require

SCRIPTS = Path(__file__).resolve().parent / "scripts"
SERDI = ["sh", "-c", "exec serdi -b -f -i ntriples -o ntriples auction.nt > /dev/null"]
TO_LINES = ["--to", "ntriples"]
RECORD_BYTES_PER_COPY = 2**30 // 32
DECIMAL_ZEROS = re.compile(rb'(\.\d*?[1-9]|(?=\.))\.?0*(?="\^\^)')
FORMULATIONS = {".csv": "rml:CSV", ".jsonl": 'rml:JSONPath ; rml:iterator "$"',
                ".xml": 'rml:XPath ; rml:iterator "/items/item"'}

ITEM_MAPPING = """
@prefix rml: <http://w3id.org/rml/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix : <http://example.org/auction/> .
:items rml:logicalSource [
    rml:source [ a rml:RelativePathSource ; rml:root rml:MappingDirectory ; rml:path "{file}" ;
                 rml:null "" ] ;
    rml:referenceFormulation {formulation} ] ;
  rml:subjectMap [ rml:template "http://example.org/auction/{{{root}id}}" ; rml:class :Item ] ;
  rml:predicateObjectMap
    [ rml:predicate :name ; rml:objectMap [ rml:reference "{root}name" ] ],
    [ rml:predicate :region ; rml:objectMap [ rml:reference "{root}region" ] ],
    [ rml:predicate :location ; rml:objectMap [ rml:reference "{root}location" ] ],
    [ rml:predicate :quantity ;
      rml:objectMap [ rml:reference "{root}quantity" ; rml:datatype xsd:integer ] ],
    [ rml:predicate :payment ; rml:objectMap [ rml:reference "{root}payment" ] ] .
"""


def cells(run: Run) -> list[str]:
    return [run.time_text(), f"{run.megabytes:.0f} MB"]


def measure(bench: Bench, arguments: Command, folder: Path, runs: int = 0) -> Run:
    return bench.ours([*arguments, *TO_LINES, "-o", "/dev/null"], folder, runs)


def checksum(lines: Iterable[bytes]) -> int:
    """The same for any order of the lines, which are too many to hold."""
    return sum(map(zlib.crc32, lines))


def check(bench: Bench, arguments: Command, folder: Path, expected: int) -> None:
    with subprocess.Popen([bench.program, *arguments, *TO_LINES], cwd=folder, bufsize=2**20,
                          stdout=subprocess.PIPE) as process:
        actual = checksum(process.stdout or [])
    require(process.returncode == 0 and actual == expected,
            f"{' '.join(map(str, arguments))} in {folder}")


def triples(folder: Path) -> Iterator[bytes]:
    with open(folder / "auction.nt", "rb") as lines:
        yield from lines


def with_canonical_decimal(line: bytes) -> bytes:
    return DECIMAL_ZEROS.sub(rb"\1", line) if line.endswith(b"#decimal> .\n") else line


def run_tables(bench: Bench, usual: Path, large: Path, urls: list[str]) -> None:
    folders = [usual, large]
    as_written = [checksum(triples(folder)) for folder in folders]
    canonical = [checksum(map(with_canonical_decimal, triples(folder))) for folder in folders]
    serdi = median_run(SERDI, large, bench.runs)
    print_heading(f"Conversions to N-Triples, {10 * bench.copies} copies", "Work", "Time",
                  "Peak memory", "Against serdi", "Against the mapping", "Against a tenth")
    print_row("serdi, from N-Triples", *cells(serdi), "1.00", "", "")

    def add_row(title: str, arguments: list[Command], expected: list[int],
                mapping: Run | None = None) -> Run:
        for each, folder, answer in zip(arguments, folders, expected):
            check(bench, each, folder, answer)
        tenth, whole = (measure(bench, each, folder) for each, folder in zip(arguments, folders))
        print_row(title, *cells(whole), f"{whole.seconds / serdi.seconds:.2f}",
                  f"{whole.seconds / mapping.seconds:.2f}" if mapping else "",
                  f"{whole.seconds / tenth.seconds:.1f}")
        return whole

    by_rml = add_row("CSV, RML", [["map", "csv.rml.ttl"]] * 2, as_written)
    add_row("CSV, script", [[SCRIPTS / "csv.xsparql", f"folder={folder}"] for folder in folders],
            as_written, by_rml)
    for system, each in (("SQLite", ["auction.sqlite"] * 2), ("PostgreSQL", urls)):
        by_r2rml = add_row(f"{system}, R2RML", [["map", "r2rml.ttl", "--db", url] for url in each],
                           canonical)
        add_row(f"{system}, script", [[SCRIPTS / "sql.xsparql", "--db", url] for url in each],
                canonical, by_r2rml)


def item_records(folder: Path, extension: str) -> tuple[bytes, bytes, bytes]:
    """What comes before the records of item.csv in a format, those records, and what follows."""
    if extension == "csv":
        header, records = (folder / "item.csv").read_bytes().split(b"\n", 1)
        return header + b"\n", records, b""
    with open(folder / "item.csv", newline="", encoding="utf-8") as table:
        rows = [{name: text for name, text in row.items() if text} for row in csv.DictReader(table)]
    if extension == "jsonl":
        return b"", "".join(json.dumps(row) + "\n" for row in rows).encode(), b""
    cells = ("".join(f"<{name}>{escape(text)}</{name}>" for name, text in row.items())
             for row in rows)
    return b"<items>", "".join(f"<item>{each}</item>\n" for each in cells).encode(), b"</items>"


def item_jobs(file: Path, parts: tuple[bytes, bytes, bytes], times: int) -> dict[str, Command]:
    """Writes the records so many times, and gives the ways to convert them."""
    header, records, footer = parts
    with open(file, "wb") as output:
        output.writelines([header, *[records] * times, footer])
    mapping = file.with_suffix(".ttl")
    mapping.write_text(ITEM_MAPPING.format(
        file=file.name, root="$." if file.suffix == ".jsonl" else "",
        formulation=FORMULATIONS[file.suffix]))
    script = SCRIPTS / f"items{file.suffix}.xsparql"
    return {"RML": ["map", mapping, "--keep-duplicates"],
            "script": [script, f"file={file}", "--keep-duplicates"]}


def run_records(bench: Bench, data: Path) -> None:
    """The large file has the records of the small one ten times, and is converted once."""
    size = bench.copies * RECORD_BYTES_PER_COPY
    print_heading(f"Records to N-Triples, {size / 2**30:.2g} GB, --keep-duplicates", "Work",
                  "Time", "Peak memory", "Against a tenth")
    once = checksum(line for line in triples(data) if line.startswith(
        b"<http://example.org/auction/item"))
    for title, extension in (("CSV", "csv"), ("JSON Lines", "jsonl"), ("XML", "xml")):
        parts = item_records(data, extension)
        times = -(-size // (10 * len(parts[1])))
        files = [bench.work / f"{name}.{extension}" for name in ("some-items", "many-items")]
        some = item_jobs(files[0], parts, times)
        many = item_jobs(files[1], parts, 10 * times)
        for way, arguments in some.items():
            check(bench, arguments, bench.work, times * once)
            tenth = measure(bench, arguments, bench.work, 1)
            whole = measure(bench, many[way], bench.work, 1)
            print_row(f"{title}, {way}", *cells(whole), f"{whole.seconds / tenth.seconds:.1f}")
        for file in files:
            file.unlink()


def run(bench: Bench) -> None:
    usual, large = (auction_data(bench, copies) for copies in (bench.copies, 10 * bench.copies))
    with (postgres.server_with(usual / "postgres.sql") as usual_url,
          postgres.server_with(large / "postgres.sql") as large_url):
        run_tables(bench, usual, large, [usual_url, large_url])
    run_records(bench, usual)
