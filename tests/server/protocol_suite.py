"""Runs the W3C's SPARQL Protocol cases. usage: protocol_suite.py XSPARQL RDF_TESTS_FOLDER"""

import json
import subprocess
import sys
from pathlib import Path

from served import Reply, Server, serving

PREFIXES = """
PREFIX cnt: <http://www.w3.org/2011/content#>
PREFIX ht: <http://www.w3.org/2011/http#>
PREFIX mf: <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX ut: <http://www.w3.org/2009/sparql/tests/test-update#>
"""
CASES = """
SELECT * {
  ?case a mf:ProtocolTest ; mf:action/ht:requests ?requests .
  ?requests rdf:first ?request ; rdf:rest ?rest .
  ?request ht:methodName ?method ; ht:absolutePath ?target ; ht:resp ?response .
  { SELECT ?response (GROUP_CONCAT(STR(?s)) AS ?statuses) { ?response mf:expectedStatus ?s }
    GROUP BY ?response }
  OPTIONAL { ?request ht:body [ cnt:chars ?body ; cnt:characterEncoding ?encoding ] }
  OPTIONAL { ?request ht:headers/rdf:first [ ht:fieldName ?header ; ht:fieldValue ?value ] }
  OPTIONAL { ?response mf:expectedBoolean ?boolean }
  OPTIONAL { ?response mf:expectedFormat ?format }
} ORDER BY ?case
"""
GRAPHS = "SELECT * { ?case ut:graphData [ ut:graph ?file ; rdfs:label ?name ] }"

RESULTS = {"application/sparql-results+json", "application/sparql-results+xml"}
MEDIA_TYPES = {
    "boolean": RESULTS,
    "tabular": RESULTS | {"text/csv", "text/tab-separated-values"},
    "RDF": {"text/turtle", "application/rdf+xml", "application/n-triples"},
}

Row = dict[str, str]


def select(program: str, manifest: Path, query: str) -> list[Row]:
    output = subprocess.check_output(
        [program, "--lang", "sparql", "-e", PREFIXES + query, "--data", manifest, "--to", "srj"])
    return [{name: term["value"] for name, term in row.items()}
            for row in json.loads(output)["results"]["bindings"]]


def send(server: Server, case: Row) -> Reply:
    assert case["rest"].endswith("#nil"), "only updates have several requests"
    body = case["body"].encode(case["encoding"]) if "body" in case else None
    headers = {case["header"]: case["value"]} if "header" in case else {}
    return server.send(case["method"], case["target"], body, headers)


def is_expected(case: Row, reply: Reply) -> bool:
    return (f"StatusCode{reply.status // 100}xx" in case["statuses"]
            and ("format" not in case or reply.media_type in MEDIA_TYPES[case["format"]])
            and ("boolean" not in case
                 or json.loads(reply.text)["boolean"] is (case["boolean"] == "true")))


def main(program: str, suite: str) -> int:
    manifest = Path(suite) / "sparql/sparql11/protocol/manifest.ttl"
    graphs = select(program, manifest, GRAPHS)
    passed = failed = skipped = 0
    for case in select(program, manifest, CASES):
        name = case["case"].rpartition("#")[2]
        # A read-only endpoint refuses a bad update as it does a good one, which proves nothing.
        if "update" in name:
            skipped += 1
            continue
        named = [f"--named={graph['name']}={graph['file']}"
                 for graph in graphs if graph["case"] == case["case"]]
        with serving(program, manifest.parent, *named) as server:
            reply = send(server, case)
        if is_expected(case, reply):
            passed += 1
        else:
            failed += 1
            print(f"FAILED {name}: {reply.status} {reply.media_type}\n{reply.text}")
    print(f"\nSet aside:\n{skipped:7}  updates, as the endpoint is read-only\n")
    print(f"sparql-protocol: {passed} passed, {failed} failed, {skipped} skipped")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
