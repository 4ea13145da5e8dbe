"""How long a small script takes from start to end, and a large one to compile."""

from timing import ROOT, Bench, median_run, print_heading, print_row, require

FUNCTION = """declare function local:report{n}($orders as element()*) as element() {{
  <report n="{n}">{{
    for $order in $orders[@id > {n}]
    let $name := string($order/name)
    for address as $address from clients where person = $name
    for $lat from <places.ttl> where {{ [] :name $address; :lat $lat filter ($lat > {n}) }}
    order by $lat descending
    return <stop name="{{upper-case($name)}}">{{$lat}}</stop>
  }}</report>
}};
"""


def run(bench: Bench) -> None:
    pizza = ROOT / "examples/pizza"
    large = bench.work / "large.xsparql"
    functions = "".join(FUNCTION.format(n=n) for n in range(100))
    large.write_text(f"prefix : <http://example.org/>\n{functions}count(local:report1(()))\n")

    print_heading("Start-up", "Script", "Lines", "Whole process")
    for script, expected in ((pizza / "moves.xsparql", (pizza / "expected/moves.kml").read_text()),
                             (pizza / "map.xsparql", (pizza / "expected/map.kml").read_text()),
                             (large, "1\n")):
        ours = median_run([bench.program, script], pizza, 21, weighs=False)
        require(ours.output == expected, script.name)
        lines = script.read_text().count("\n")
        print_row(script.name, str(lines), f"{ours.seconds * 1000:.0f} ms")
