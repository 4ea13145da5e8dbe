"""The 20 XMark queries, against Saxon-HE, BaseX and a bare parse of the document."""

from joins import BASEX, auction_data, document, saxon
from timing import Bench, median_run, print_heading, print_row, require, run_once


def run(bench: Bench) -> None:
    small, usual, large = (auction_data(bench, n) for n in (2, bench.copies, 10 * bench.copies))
    bare = median_run([bench.program.parent / "bare_xml_parse", "auction.xml"], usual, bench.runs)
    print_heading(f"XMark, {bench.copies} copies; a bare parse takes {bare.time_text()}", "Query",
                  "xsparql", "Against Q1", "Against a bare parse", "Saxon-HE", "BaseX",
                  "Times faster", "Peak memory", "Ten times the data")
    first = None
    for name in (f"Q{number}" for number in range(1, 21)):
        arguments = [f"{name}.xq", "--context", "auction.xml"]
        peers = [run_once(command, usual, bench.patience)
                 for command in (saxon(f"{name}.xq"), [*BASEX, "-i", "auction.xml", f"{name}.xq"])]
        ours = bench.ours(arguments, usual)
        first = first or ours
        require(all(peer.timed_out or document(peer) == document(ours) for peer in peers), name)
        faster = min(peers, key=lambda peer: peer.seconds)
        if faster.timed_out:
            expected = document(run_once(saxon(f"{name}.xq"), small))
            require(document(bench.ours(arguments, small, runs=1)) == expected, name)
        print_row(name, ours.time_text(), f"{ours.seconds / first.seconds:.2f}",
                  f"{ours.seconds / bare.seconds:.2f}", *(peer.time_text() for peer in peers),
                  f"{'over ' if faster.timed_out else ''}{faster.seconds / ours.seconds:.1f}",
                  f"{ours.megabytes:.0f} MB",
                  f"{bench.ours(arguments, large, runs=1).seconds / ours.seconds:.1f}")
