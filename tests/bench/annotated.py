"""RDFS closure and a query over one graph, with temporal annotations and without."""

import random
from pathlib import Path

from timing import Bench, print_heading, print_row, require

PREFIXES = """@prefix : <http://example.org/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
QUERY = """PREFIX : <http://example.org/>
SELECT (COUNT(*) AS ?n) {{ ?x a :C1 . {0} ?x :near ?y . {0} }}"""
CLASSES = 85  # A tree in which each class has four subclasses, three levels deep.


def write_graphs(triples: int, plain: Path, annotated: Path) -> tuple[int, int]:
    """Returns the answers, worked out from what it writes."""
    chance = random.Random(1)
    all_matches = overlapping = 0
    with plain.open("w") as bare, annotated.open("w") as timed:

        def add(triple: str, start: int, end: int) -> None:
            bare.write(f"{triple} .\n")
            timed.write(f"{triple} . [{start},{end}]\n")

        def years() -> tuple[int, int]:
            start = chance.randrange(1950, 2020)
            return start, start + chance.randrange(30)

        bare.write(PREFIXES)
        timed.write(PREFIXES)
        add(":livesIn rdfs:subPropertyOf :near", 1960, 2040)
        for child in range(1, CLASSES):
            add(f":C{child} rdfs:subClassOf :C{(child - 1) // 4}", 1960, 2030)
        for thing in range(triples // 2):
            kind, typed, placed = chance.randrange(21, CLASSES), years(), years()
            add(f":i{thing} a :C{kind}", *typed)
            add(f":i{thing} :livesIn :town{chance.randrange(5000)}", *placed)
            if ((kind - 1) // 4 - 1) // 4 == 1:
                all_matches += 1
                overlapping += max(typed[0], placed[0], 1960) <= min(typed[1], placed[1], 2030)
    return all_matches, overlapping


def run(bench: Bench) -> None:
    print_heading("Closure and query", "Triples", "Plain", "Annotated", "Ratio", "Peak memory")
    files = bench.work / "classes.ttl", bench.work / "classes.attl"
    for triples, repeats in ((bench.triples, bench.runs), (10 * bench.triples, 1)):
        answers = write_graphs(triples, *files)
        runs = [bench.ours(["-e", QUERY.format(variable), "--data", file, "--entail", "rdfs"],
                           bench.work, repeats) for file, variable in zip(files, ("", "?l"))]
        require([run.output for run in runs] == [f"?n\n{n}\n" for n in answers], "closure")
        plain, timed = runs
        print_row(f"{triples:,}", plain.time_text(), timed.time_text(),
                  f"{timed.seconds / plain.seconds:.2f}",
                  f"{plain.megabytes:.0f} MB, {timed.megabytes:.0f} MB")
