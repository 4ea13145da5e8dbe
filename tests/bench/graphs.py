"""SPARQL over N-Triples and store files, against serdi and Virtuoso; and a long report from RDF."""

import csv
import statistics
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from pathlib import Path

import virtuoso
from joins import auction_data
from timing import Bench, Command, Run, median_run, print_heading, print_row, require, run_once

SERDI = ["sh", "-c", "serdi -b -f -i ntriples -o ntriples auction.nt > /dev/null"]
SHORT_RUNS = 11  # For what takes a fraction of a second.
PLACES = 1_000_000
GEO = "http://www.w3.org/2003/01/geo/wgs84_pos#"
KML = "http://www.opengis.net/kml/2.2"
REPORT = f"""prefix geo: <{GEO}>
declare variable $note external;
<kml xmlns="{KML}"><Document>{{
  for $name $lat $long where {{ [] <http://example.org/name> $name; geo:lat $lat; geo:long $long }}
  return
    <Placemark>
      <name>{{$name}}</name>
      <description>{{$note}}</description>
      <Point><coordinates>{{$long}},{{$lat}}</coordinates></Point>
    </Placemark>
}}</Document></kml>"""

Rows = list[list[str]]


def ask(bench: Bench, query: Path, data: Path, expected: Rows, runs: int) -> Run:
    command: Command = [bench.program, query, "--data", data, "--to", "csv"]
    run = median_run(command, bench.work, runs, weighs=False)
    run.megabytes = run_once(command, bench.work).megabytes
    require(list(csv.reader(run.output.splitlines()))[1:] == expected, f"{query.name} on {data}")
    return run


def ask_virtuoso(folder: Path, queries: list[Path]) -> dict[Path, tuple[Rows, float]]:
    """The answer to each query, which also warms the server, and then its median time."""
    with virtuoso.server_for(folder) as server:
        server.load(folder / "auction.nt")
        texts = {query: query.read_text() for query in queries}
        return {query: (server.rows(text),
                        statistics.median(server.seconds(text) for _ in range(SHORT_RUNS)))
                for query, text in texts.items()}


def run_queries(bench: Bench) -> None:
    queries = sorted((bench.shared / "bench/sparql").glob("*.rq"))
    small, large = (auction_data(bench, copies) for copies in (bench.copies, 10 * bench.copies))
    peer = {folder: ask_virtuoso(folder, queries) for folder in (small, large)}
    with (large / "auction.nt").open("rb") as lines:
        triples = sum(1 for _ in lines)
    serdi = median_run(SERDI, large, bench.runs)

    print_heading(f"Load {triples:,} triples and query them; serdi takes {serdi.time_text()}",
                  "Query", "xsparql", "In serdi", "Peak memory", "Bytes a triple",
                  "Against a tenth of the data")
    for query in queries:
        tenth, whole = (ask(bench, query, folder / "auction.nt", peer[folder][query][0], bench.runs)
                        for folder in (small, large))
        print_row(query.stem, whole.time_text(), f"{whole.seconds / serdi.seconds:.2f}",
                  f"{whole.megabytes:.0f} MB", f"{whole.megabytes * 2**20 / triples:.0f}",
                  f"{whole.seconds / tenth.seconds:.1f}")

    stores = {folder: bench.work / f"{folder.name}.xstore" for folder in (small, large)}
    for folder, store in stores.items():
        run_once([bench.program, "convert", "auction.nt", "-o", store], folder)
    idle = median_run([bench.program, "-e", "ASK {}", "--data", stores[large]], large, SHORT_RUNS,
                      weighs=False)
    print_heading(f"The same on a store file; an empty query takes {idle.time_text()}", "Query",
                  "xsparql", "Virtuoso", "Times faster", "Peak memory",
                  "Against a tenth of the data")
    for query in queries:
        tenth, whole = (ask(bench, query, store, peer[folder][query][0], SHORT_RUNS)
                        for folder, store in stores.items())
        theirs = peer[large][query][1]
        print_row(query.stem, whole.time_text(), f"{theirs:.3g} s", f"{theirs / whole.seconds:.1f}",
                  f"{whole.megabytes:.0f} MB", f"{whole.seconds / tenth.seconds:.1f}")


def place(number: int) -> tuple[str, str, str]:
    """Its name, latitude and longitude."""
    return f"Place {number}", f"{number % 89}.{number:06}1", f"{number % 179}.{number:06}2"


def write_places(count: int, file: Path) -> None:
    with file.open("w") as output:
        for number in range(count):
            name, latitude, longitude = place(number)
            subject = f"<http://example.org/place{number}>"
            output.write(f'{subject} <http://example.org/name> "{name}" .\n'
                         f'{subject} <{GEO}lat> "{latitude}" .\n'
                         f'{subject} <{GEO}long> "{longitude}" .\n')


def placemarks(file: Path) -> Iterator[tuple[str, str]]:
    """The name and the coordinates of each."""
    document = ET.Element("")
    for event, element in ET.iterparse(file, ("start", "end")):
        if event == "start" and element.tag == f"{{{KML}}}Document":
            document = element
        elif event == "end" and element.tag == f"{{{KML}}}Placemark":
            yield element[0].text, element[2][0].text
            document.clear()


def check_report(count: int, file: Path) -> None:
    seen = bytearray(count)
    for name, coordinates in placemarks(file):
        number = int(name.removeprefix("Place "))
        _, latitude, longitude = place(number)
        require(coordinates == f"{longitude},{latitude}" and not seen[number], name)
        seen[number] = 1
    require(all(seen), "the report lacks a place")


def run_report(bench: Bench) -> None:
    print_heading("A KML report from N-Triples", "Placemarks", "Output", "xsparql", "Peak memory")
    data, report = bench.work / "places.nt", bench.work / "places.kml"
    for count, notes in ((PLACES // 10, [""]), (PLACES, ["", "word " * 100])):
        write_places(count, data)
        for note in notes:
            run = median_run([bench.program, "-e", REPORT, f"note={note}", "--data", data,
                              "-o", report], bench.work, bench.runs)
            check_report(count, report)
            print_row(f"{count:,}", f"{report.stat().st_size / 2**20:.0f} MB", run.time_text(),
                      f"{run.megabytes:.0f} MB")
    report.unlink()


def run(bench: Bench) -> None:
    run_queries(bench)
    run_report(bench)
