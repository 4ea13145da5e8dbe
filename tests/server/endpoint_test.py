"""The server as its clients see it. The variable XSPARQL names the program."""

import http.client
import json
import os
import signal
import socket
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import SPARQLWrapper  # type: ignore
from served import Reply, Server, serving

PROGRAM = os.environ["XSPARQL"]
FILES = {
    "served/people.attl": """@prefix : <http://example.org/> .
        :ada :name "Adá" .
        :ada :lives :Barna . [2005,2011]
        :bob :lives :Barna . [2009,2020]
        """,
    "served/staff.attl": """@prefix : <http://example.org/> .
        :ann a :Clerk . [ann]
        :bob a :Clerk . [bob]
        :Clerk <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Person .
        """,
    "served/note.txt": "inside",
    "served/deep/one.xq": "1",
    "served/.hidden/two.xq": "2",
    "outside/graphs.trig": "@prefix : <http://example.org/> . :g1 { :s :p 1 } :g2 { :s :p 2 }",
    "outside/rules.rq": "CONSTRUCT { ?x a <urn:Known> } WHERE { ?x a <http://example.org/Person> }",
    "outside/secret.xq": "'classified'",
}
PREFIX = "PREFIX : <http://example.org/> "
FORM = {"Content-Type": "application/x-www-form-urlencoded"}
DIRECT = {"Content-Type": "application/sparql-query"}


def cross_product(power: int) -> str:
    """A pattern with 10 ** power solutions."""
    return " ".join(f"VALUES ?v{n} {{ 0 1 2 3 4 5 6 7 8 9 }}" for n in range(power))


def ask(server: Server, query: str, accept: str = "text/csv", **more: list[str]) -> Reply:
    fields = {name.replace("_", "-"): values for name, values in more.items()}
    target = "/sparql?" + urlencode({"query": [PREFIX + query], **fields}, doseq=True)
    return server.send("GET", target, None, {"Accept": accept})


def run(server: Server, text: str, *arguments: str, home: str = "folder") -> Any:
    form = urlencode({"home": [home], "path": ["s.xsparql"], "text": [text],
                      "argument": arguments}, doseq=True)
    return json.loads(server.send("POST", "/workbench/run", form.encode(), FORM).text)


class ServerCase(unittest.TestCase):
    root: Path
    server: Server
    arguments = ["--data", "people.attl", "--data", "../outside/graphs.trig"]

    @classmethod
    def setUpClass(cls) -> None:
        cls.root = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        for name, text in FILES.items():
            (cls.root / name).parent.mkdir(parents=True, exist_ok=True)
            (cls.root / name).write_text(text, encoding="utf-8")
        (cls.root / "served/link.xq").symlink_to(cls.root / "outside/secret.xq")
        cls.server = cls.enterClassContext(serving(PROGRAM, cls.root / "served", *cls.arguments))

    def assert_rows(self, reply: Reply, *rows: str) -> None:
        self.assertEqual((reply.status, sorted(reply.text.splitlines()[1:])), (200, list(rows)))

    def assert_refused(self, reply: Reply, status: int, words: str) -> None:
        self.assertEqual((reply.status, reply.media_type), (status, "text/plain"), reply.text)
        self.assertIn(words, reply.text)


class RealClient(ServerCase):
    def client(self, query: str, wanted: str) -> Any:
        client = SPARQLWrapper.SPARQLWrapper(f"http://127.0.0.1:{self.server.port}/sparql")
        client.setQuery(PREFIX + query)
        client.setReturnFormat(wanted)
        return client

    def test_get_and_both_posts(self) -> None:
        ways = [("GET", "urlencoded"), ("POST", "urlencoded"), ("POST", "postdirectly")]
        for method, style in ways:
            client = self.client('SELECT * { ?s :name ?n FILTER (?n = "Adá" && 1+1 = 2) }', "json")
            client.setMethod(method)
            client.setRequestMethod(style)
            self.assertEqual(client.queryAndConvert()["results"]["bindings"],
                             [{"s": {"type": "uri", "value": "http://example.org/ada"},
                               "n": {"type": "literal", "value": "Adá"}}])

    def test_xml(self) -> None:
        answer = self.client("ASK { :ada :lives :Barna . [2006] }", "xml").queryAndConvert()
        self.assertEqual(answer.getElementsByTagName("boolean")[0].firstChild.data, "true")
        graph = self.client("CONSTRUCT WHERE { ?s :name ?n }", "xml").queryAndConvert()
        self.assertEqual([str(name) for name in graph.objects()], ["Adá"])

    def test_anql(self) -> None:
        client = self.client("SELECT ?t { :ada :lives ?x . ?t :bob :lives ?x . ?t }", "json")
        self.assertEqual(client.queryAndConvert()["results"]["bindings"],
                         [{"t": {"type": "literal", "value": "[2009,2011]",
                                 "datatype": "http://xsparql.deri.org/annotation#temporal"}}])

    def test_dataset_parameter(self) -> None:
        client = self.client("SELECT ?o { ?s ?p ?o }", "csv")
        client.addParameter("default-graph-uri", "http://example.org/g2")
        self.assertEqual(client.queryAndConvert(), b"o\r\n2\r\n")

    def test_bad_query(self) -> None:
        with self.assertRaises(SPARQLWrapper.SPARQLExceptions.QueryBadFormed):
            self.client("SELECT * { ?s ", "json").query()


class Protocol(ServerCase):
    def test_negotiation(self) -> None:
        table, graph = "SELECT * {}", "CONSTRUCT { :s :p 1 } {}"
        annotated = "CONSTRUCT { ?s :in ?o . ?t } { ?s :lives ?o . ?t }"
        for query, accept, media_type, part in [
            (table, "", "application/sparql-results+json", '"bindings"'),
            (table, "text/html,application/xml;q=0.9,*/*;q=0.8", "application/xml", "<sparql"),
            (table, "text/csv;q=0.2, TEXT/*;q=0.5", "text/tab-separated-values", "\n"),
            (table, "application/sparql-results+json;q=0,*/*", "application/sparql-results+xml",
             "<sparql"),
            (graph, "*/*", "text/turtle", ":s :p 1"),
            (graph, "application/n-triples", "application/n-triples", "<http://example.org/s> "),
            (graph, "application/ld+json;profile=x", "application/ld+json", '"@id"'),
            (annotated, "*/*", "text/x-annotated-turtle", ":ada :in :Barna . [2005,2011]"),
        ]:
            with self.subTest(query=query, accept=accept):
                reply = ask(self.server, query, accept)
                self.assertEqual((reply.status, reply.media_type), (200, media_type))
                self.assertIn(part, reply.text)
        self.assert_refused(ask(self.server, table, "text/turtle"), 406, "text/csv")
        self.assert_refused(ask(self.server, graph, "text/csv"), 406, "text/turtle")
        self.assert_refused(ask(self.server, annotated, "text/turtle"), 406, "annotated-turtle")
        for query, accept, words in [
            ("CONSTRUCT { :s <urn:1> 1 } {}", "application/rdf+xml", "element's name"),
            (r'CONSTRUCT { :s :p "\b" } {}', "application/rdf+xml", "U+0008"),
            (r'SELECT ("\b" AS ?x) {}', "application/sparql-results+xml", "U+0008"),
        ]:
            with self.subTest(query=query):
                reply = ask(self.server, query, accept)
                self.assert_refused(reply, 406, words)
                self.assertNotIn("annotat", reply.text)

    def test_datasets(self) -> None:
        one, two, unknown = (f"http://example.org/g{n}" for n in (1, 2, 3))
        plain, named = "SELECT ?o { ?s :p ?o }", "SELECT ?o { GRAPH ?g { ?s :p ?o } }"
        from_one = "SELECT ?o FROM :g1 { ?s :p ?o }"
        self.assert_rows(ask(self.server, plain))
        self.assert_rows(ask(self.server, named, default_graph_uri=[""]), "1", "2")
        self.assert_rows(ask(self.server, from_one), "1")
        self.assert_rows(ask(self.server, from_one, default_graph_uri=[two]), "2")
        self.assert_rows(ask(self.server, from_one, named_graph_uri=[two]))
        self.assert_rows(ask(self.server, plain, default_graph_uri=[one, two, unknown]), "1", "2")
        self.assert_rows(ask(self.server, named, named_graph_uri=[two, unknown]), "2")
        self.assert_rows(ask(self.server, named, default_graph_uri=[one]))
        self.assert_refused(ask(self.server, plain, default_graph_uri=["g1"]), 400, "absolute")

    def test_bad_requests(self) -> None:
        update = {"Content-Type": "application/sparql-update"}
        upload = {"Content-Type": "multipart/form-data; boundary=x"}
        for method, target, body, headers, status, words in [
            ("GET", "/sparql", None, None, 400, "has 0"),
            ("GET", "/sparql?query=ASK%7B%7D&query=ASK%7B%7D", None, None, 400, "has 2"),
            ("GET", "/sparql?query=100%", None, None, 400, "%25"),
            ("GET", "/sparql?query=" + "x" * 9000, None, None, 414, "POST"),
            ("GET", "/?query=ASK%7B%7D", None, None, 404, "/sparql"),
            ("GET", "/people.attl", None, None, 404, "/sparql"),
            ("DELETE", "/sparql", None, None, 405, "GET and POST"),
            ("POST", "/sparql", b"ASK {\n ?s }", DIRECT, 400, "query:2:2"),
            ("POST", "/sparql", b'ASK { ?s ?p "\xff" }', DIRECT, 400, "UTF-8"),
            ("POST", "/sparql", b"1 + 1", DIRECT, 400, "error"),
            ("POST", "/sparql", b"CLEAR ALL", DIRECT, 400, "error"),
            ("POST", "/sparql", b"CLEAR ALL", update, 403, "read-only"),
            ("POST", "/sparql", b"update=CLEAR+ALL", FORM, 403, "read-only"),
            ("POST", "/sparql", b"", upload, 415, "application/sparql-query"),
            ("POST", "/sparql", b" " * (17 << 20), DIRECT, 413, "16 MiB"),
        ]:
            with self.subTest(target=target[:50], status=status, words=words):
                self.assert_refused(self.server.send(method, target, body, headers), status, words)

    def test_long_form(self) -> None:
        form = urlencode({"query": f'SELECT (STRLEN("{"=" * 100_000}") AS ?n) {{}}'})
        reply = self.server.send("POST", "/sparql", form.encode(), {**FORM, "Accept": "text/csv"})
        self.assert_rows(reply, "100000")

    def test_long_result_is_streamed(self) -> None:
        reply = ask(self.server, f'SELECT * {{ {cross_product(4)} BIND ("{"x" * 300}" AS ?x) }}')
        self.assertEqual(reply.headers["Transfer-Encoding"], "chunked")
        self.assertEqual(len(set(reply.text.splitlines())), 1 + 10_000)

    def test_many_clients(self) -> None:
        def square(n: int) -> None:
            query = f"SELECT ({n} * {n} AS ?x) {{ ?s :name ?o . ?s :lives ?town }}"
            self.assert_rows(ask(self.server, query), str(n * n))

        with ThreadPoolExecutor(40) as pool:
            list(pool.map(square, range(120)))


class Guards(ServerCase):
    def test_listens_on_loopback_alone(self) -> None:
        lines = [line.split() for table in Path("/proc/net").glob("tcp*")
                 for line in table.read_text().splitlines()]
        port = f":{self.server.port:04X}"
        listening = [line[1] for line in lines if line[1].endswith(port) and line[3] == "0A"]
        self.assertEqual(listening, ["0100007F" + port])

    def test_hosts_and_origins(self) -> None:
        own = f"127.0.0.1:{self.server.port}"
        for headers, status in [
            ({"Host": "LOCALHOST:1234"}, 200),
            ({"Origin": f"http://{own}", "Sec-Fetch-Site": "same-origin"}, 200),
            ({"Host": "other.example"}, 403),
            ({"Host": "localhost.other.example:80"}, 403),
            ({"Host": "other.example", "Origin": "http://other.example"}, 403),
            ({"Origin": "http://other.example"}, 403),
            ({"Origin": "http://127.0.0.1:1"}, 403),
            ({"Origin": "null"}, 403),
            ({"Sec-Fetch-Site": "cross-site"}, 403),
        ]:
            for target in "/sparql?query=ASK%7B%7D", "/workbench/overview":
                with self.subTest(headers=headers, target=target):
                    self.assertEqual(self.server.send("GET", target, None, headers).status, status)

    def test_a_refused_body_is_no_request(self) -> None:
        inner = b"GET /workbench/overview HTTP/1.1\r\nHost: localhost\r\n\r\n"
        headers = {"Origin": "http://other.example", "Content-Type": "multipart/form-data"}
        reply = self.server.send("POST", "/sparql", inner, headers)
        self.assertEqual((reply.status, reply.headers["Connection"]), (403, "close"))

    def test_the_endpoint_reads_no_file(self) -> None:
        folder = (self.root / "served").as_uri()
        self.assert_rows(ask(self.server, f"SELECT * FROM <{folder}/staff.attl> {{ ?s ?p ?o }}"))
        read = f'<http://www.w3.org/2005/xpath-functions#unparsed-text>("{folder}/note.txt")'
        self.assertNotIn("inside", ask(self.server, f"SELECT ({read} AS ?text) {{}}").text)

    def test_no_request_leaves(self) -> None:
        with socket.create_server(("127.0.0.1", 0)) as mock:
            mock.setblocking(False)
            url = f"http://127.0.0.1:{mock.getsockname()[1]}/"
            service = f"SELECT * {{ SERVICE <{url}> {{ ?s ?p ?o }} }}"
            reply = ask(self.server, service)
            self.assert_refused(reply, 500, "sandbox")
            self.assertNotIn("--resolve", reply.text)
            self.assert_rows(ask(self.server, "SELECT * { ?s ?p ?o }", default_graph_uri=[url]))
            self.assertIn("sandbox", run(self.server, f'doc("{url}")')["problem"]["message"])
            database = url.replace("http", "postgresql")
            problem = run(self.server, "for a from t return $a", "--db", database)["problem"]
            self.assertIn("sandbox", problem["message"])
            self.assertRaises(BlockingIOError, mock.accept)

    def test_programs_stay_in_the_folder(self) -> None:
        inside = run(self.server, 'unparsed-text("note.txt")')
        self.assertEqual(inside["result"]["text"], "inside\n")
        for path, home in [("../outside/secret.xq", "folder"), ("link.xq", "folder"),
                           (f"{self.root}/served/note.txt", "examples")]:
            problem = run(self.server, f'unparsed-text("{path}")', home=home)["problem"]
            self.assertIn("sandbox", problem["message"])
        self.assertIn("problem", run(self.server, ".", "--context", "-"))
        for option in "-o", "--sandbox", "--timeout", "--resolve":
            self.assertIn("does not take", run(self.server, "1", option, "x")["problem"]["message"])
        overview = json.loads(self.server.send("GET", "/workbench/overview").text)
        self.assertEqual(overview["programs"], {"deep/one.xq": "1"})


class Inference(ServerCase):
    arguments = ["--data", "staff.attl", "--entail", "rdfs", "--credentials", "ann",
                 "--rules", "../outside/rules.rq"]

    def test_the_command_line_decides(self) -> None:
        self.assert_rows(ask(self.server, "SELECT ?s { ?s a :Person }"), "http://example.org/ann")
        outcome = run(self.server, "for $s where { $s a <urn:Known> } return string($s)")
        self.assertEqual(outcome["result"]["text"], "http://example.org/ann\n")
        outcome = run(self.server, "1", "--credentials", "bob")
        self.assertIn("credentials", outcome["problem"]["message"])


class TimeLimit(ServerCase):
    arguments = ["--timeout", "2"]

    def test_before_the_first_byte(self) -> None:
        query = f"SELECT (SUM(RAND()) AS ?n) {{ {cross_product(14)} }}"
        self.assert_refused(ask(self.server, query), 503, "--timeout")
        self.assert_rows(ask(self.server, "SELECT (1 AS ?n) {}"), "1")

    def test_in_mid_result(self) -> None:
        query = f'SELECT * {{ BIND ("{"x" * 20_000}" AS ?x) {cross_product(14)} }}'
        with closing(self.server.connect()) as connection:
            connection.request("POST", "/sparql", query, {**DIRECT, "Accept": "text/csv"})
            response = connection.getresponse()
            self.assertEqual(response.status, 200)
            tail = b""
            with self.assertRaises(http.client.IncompleteRead):
                while piece := response.read1():
                    tail = tail[-2000:] + piece
            self.assertIn(b"--timeout", tail)


class MemoryLimit(ServerCase):
    arguments = ["--memory-limit", "100M"]

    def test_the_server_goes_on(self) -> None:
        query = f'SELECT (GROUP_CONCAT("{"x" * 5000}") AS ?all) {{ {cross_product(9)} }}'
        self.assert_refused(ask(self.server, query), 500, "memory")
        self.assert_rows(ask(self.server, "SELECT (1 AS ?n) {}"), "1")

    def test_what_many_runs_took_is_given_back(self) -> None:
        query = f'SELECT DISTINCT (STRUUID() AS ?id) {{ {cross_product(9)} }} OFFSET 9999999999'
        with ThreadPoolExecutor(4) as pool:
            for reply in pool.map(lambda _: ask(self.server, query), range(8)):
                self.assert_refused(reply, 500, "memory")
        # This takes no memory, but long enough for the process to be weighed.
        count = f"SELECT (COUNT(*) AS ?n) {{ {cross_product(7)} }}"
        self.assert_rows(ask(self.server, count), str(10 ** 7))


class Process(ServerCase):
    def test_cannot_start(self) -> None:
        for arguments, status, words in [
            (["--port", str(self.server.port)], 1, "in use"),
            (["--port", "0", "--data", "missing.ttl"], 1, "missing.ttl"),
            (["--port", "0", "note.txt"], 1, "not a folder"),
            (["--port", "65536"], 2, "--port"),
            (["--port", "0", "-o", "out.ttl"], 2, "serve"),
        ]:
            done = subprocess.run([PROGRAM, "serve", *arguments], cwd=self.root / "served",
                                  capture_output=True, text=True, timeout=120)
            self.assertEqual((done.returncode, done.stdout), (status, ""))
            self.assertIn(words, done.stderr)

    def test_stops_during_a_query(self) -> None:
        with serving(PROGRAM, self.root, "--timeout", "1000") as server:
            with closing(server.connect()) as connection:
                query = f"SELECT (SUM(RAND()) AS ?n) {{ {cross_product(14)} }}"
                connection.request("POST", "/sparql", query, DIRECT)
                # Connections are accepted in order, so the first is being served by now.
                self.assert_rows(ask(server, "SELECT (1 AS ?n) {}"), "1")
                server.process.send_signal(signal.SIGINT)
                self.assertEqual(server.process.wait(120), 0)

    def test_clients_that_leave_free_their_threads(self) -> None:
        query = f"SELECT (SUM(RAND()) AS ?n) {{ {cross_product(14)} }}"
        with serving(PROGRAM, self.root, "--timeout", "1000") as server:
            for _ in range(40):
                with closing(server.connect()) as connection:
                    connection.request("GET", "/sparql?" + urlencode({"query": query}))
            self.assert_rows(ask(server, "SELECT (1 AS ?n) {}"), "1")


if __name__ == "__main__":
    os.environ["no_proxy"] = "*"
    unittest.main()
