"""Times whole processes of xsparql and of its peers, after checking their answers."""

import argparse
from pathlib import Path

import annotated
import conversions
import graphs
import joins
import startup
import xmark
from timing import ROOT, Bench

SUITES = {"startup": startup.run, "xmark": xmark.run, "joins": joins.run,
          "graphs": graphs.run, "conversions": conversions.run, "annotated": annotated.run}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)}")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared",
                        help="the folder with bench/make-data and suites/qt3")
    parser.add_argument("--work", type=Path, default=ROOT / "build/bench", help="for the data")
    parser.add_argument("--program", type=Path, default=ROOT / "build/xsparql")
    parser.add_argument("--copies", type=int, default=32, help="of the XMark document")
    parser.add_argument("--triples", type=int, default=1_000_000, help="of the annotated graph")
    parser.add_argument("--runs", type=int, default=3, help="of which the median counts")
    parser.add_argument("--patience", type=float, default=10, help="seconds that a peer gets")
    options = parser.parse_args()
    if not set(options.suites) <= set(SUITES):
        parser.error(f"the suites are {', '.join(SUITES)}")
    options.work.mkdir(parents=True, exist_ok=True)
    bench = Bench(options.program.resolve(), options.shared.resolve(), options.work.resolve(),
                  options.copies, options.triples, options.runs, options.patience)
    for name in options.suites or SUITES:
        SUITES[name](bench)


if __name__ == "__main__":
    main()
