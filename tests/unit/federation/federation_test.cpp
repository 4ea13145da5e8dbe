#include <algorithm>
#include <catch2/catch.hpp>
#include <sstream>

#include "tests/support/http_server.hpp"
#include "tests/support/scratch_folder.hpp"
#include "xsparql/xsparql.hpp"

// RDF that comes from elsewhere and goes elsewhere: services, conversions and updates in place.
namespace xsparql::testing {
namespace {

std::string result_of(const std::string& program, const Options& options, RunOptions run = {}) {
  std::string output;
  run.write = [&](std::string_view bytes) { output += bytes; };
  Program(Source::from_text("prefix : <x:>\n" + program), options).run(run);
  return output;
}

std::string sorted_text(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line + '\n');
  std::sort(lines.begin(), lines.end());
  std::string sorted;
  for (const std::string& line : lines) sorted += line;
  return sorted;
}

std::string statements_in(const std::string& file) {
  std::string output;
  convert({file}, {}, {.write = [&](std::string_view bytes) { output += bytes; }, .to = "nquads"});
  return sorted_text(output);
}

// <x:service> answers from a file, and <x:broken> fails.
struct Federation {
  HttpResponse answer(const HttpRequest& request) const {
    if (request.path != "/sparql") return {.status = 500, .body = "out of order"};
    try {
      return {.body = result_of(request.parameter("query"),
                                {.language = "sparql", .data = {remote}}, {.to = "srj"}),
              .media_type = "application/sparql-results+json"};
    } catch (const Failure& failure) {
      return {.status = 400, .body = failure.what()};
    }
  }

  ScratchFolder folder;
  std::string remote = folder.write("remote.ttl", R"(@prefix : <x:> .
      :a :name "Ann" ; :says "a\"b" . :b :name "Bob" ; :says "a\\u0022\\" . :c :says "a\nb" .)");
  HttpServer server{[this](const HttpRequest& request) { return answer(request); }};
  Options options{
      .data = {folder.write("local.ttl",
                            "<x:a> <x:age> 7 ; <x:at> <x:service> . <x:z> <x:age> 9 .")},
      .resolve = {{"x:service", server.url("/sparql")}, {"x:broken", server.url("/broken")}}};
};

TEST_CASE("a service's solutions join with the local ones") {
  const auto [pattern, rows] = GENERATE(table<std::string, std::string>({
      {"service :service { ?s :name ?n }", "7\t\"Ann\"\n"},
      {"optional { service :service { ?s :name ?n } }", "7\t\"Ann\"\n9\t\n"},
      {"minus { service :service { ?s :name ?n } }", "9\t\n"},
      {"?s :at ?at service ?at { ?s :name ?n }", "7\t\"Ann\"\n"},
      {"service :service { select (count(*) as ?n) { ?x :says ?y } }", "7\t3\n9\t3\n"},
      {"service silent :broken { ?s :name ?n }", "7\t\n9\t\n"},
  }));
  Federation federation;
  federation.options.language = "sparql";
  federation.options.optimize = GENERATE(true, false);
  CAPTURE(pattern, federation.options.optimize);
  CHECK(result_of("select ?age ?n { ?s :age ?age . " + pattern + " } order by ?age",
                  federation.options) == "?age\t?n\n" + rows);
  CHECK(federation.server.requests().size() == 1);
}

TEST_CASE("a service resolves IRIs against the query's base") {
  const Federation federation;
  CHECK(result_of("base <http://e/> select ?i { service :service { bind(iri('a') as ?i) } }",
                  federation.options) == "?i\n<http://e/a>\n");
}

TEST_CASE("a failing service ends the run with what it said") {
  const Federation federation;
  CHECK_THROWS_WITH(result_of("ask { service :broken { ?s ?p ?o } }", federation.options),
                    Catch::Contains("500: out of order"));
}

TEST_CASE("an outer value reaches a service as text") {
  const auto [value, speaker] = GENERATE(table<std::string, std::string>({
      {"a\"b", "x:a"},
      {"a\\u0022\\", "x:b"},
      {"a\nb", "x:c"},
      {"\" } union { ?s ?p ?o } #", ""},
  }));
  const std::string clause = GENERATE("endpoint <x:service> where { $s :says $v }",
                                      "where { service :service { $s :says $o filter($o = $v) } }");
  const Federation federation;
  CAPTURE(value, clause);
  CHECK(result_of("declare variable $v external; for $s " + clause + " return string($s)",
                  federation.options, {.variables = {{"v", value}}, .to = "text"}) == speaker);
}

TEST_CASE("an outer variable restricts the rows of VALUES that a service gets") {
  const auto [outer, names] = GENERATE(table<std::string, std::string>({
      {"for $k in (2, 3, 1)", "Bob Ann"},
      {"let $k := (3, 2)", "Bob"},
      {"let $k := ()", ""},
  }));
  Federation federation;
  federation.options.optimize = GENERATE(true, false);
  CAPTURE(outer, federation.options.optimize);
  CHECK(result_of(outer + " for $n endpoint <x:service>"
                          " where { values ($k $s) { (1 :a) (2 :b) } $s :name $n } return $n",
                  federation.options, {.to = "text"}) == names);
}

TEST_CASE("a conversion keeps every statement") {
  const std::string triples = sorted_text(R"(<x:a> <http://e/p> "<&\"\n\\ é"@en-gb .
<x:a> <http://e/p> "01"^^<http://www.w3.org/2001/XMLSchema#integer> .
<x:a> <http://e/q> <http://e/a%20b#c> .
)");
  const std::string name = GENERATE("out.ttl", "out.trig.gz", "out.nt.zst", "out.nq", "out.rdf.gz",
                                    "out.xstore", "out.xstore.zst");
  CAPTURE(name);
  const ScratchFolder folder;
  convert({folder.write("in.nt", triples)}, {}, {.output = folder.path(name)});
  CHECK(statements_in(folder.path(name)) == triples);
  CHECK(statements_in(folder.write("nameless", folder.read(name))) == triples);
}

TEST_CASE("an update in place changes the store file wholly or not at all") {
  const ScratchFolder folder;
  const std::string store = folder.path("data.xstore");
  convert({folder.write("in.trig", "<x:a> <x:p> <x:b> . <x:g> { <x:c> <x:p> <x:d> }")}, {},
          {.output = store});
  const Options options{.language = "update", .data = {store}};
  const auto update = [&](const std::string& text) {
    result_of(text, options, {.in_place = true});
  };

  update("delete { ?s :p ?o } insert { ?o :p ?s } where { ?s :p ?o }; move :g to :h");
  const std::string expected = "<x:b> <x:p> <x:a> .\n<x:c> <x:p> <x:d> <x:h> .\n";
  CHECK(statements_in(store) == expected);

  CHECK_THROWS_WITH(update("clear default; drop graph :g"), Catch::Contains("no graph <x:g>"));
  CHECK(statements_in(store) == expected);

  for (int i = 0; i < 3; ++i) update("insert data { _:new :q 1 }");
  CHECK(result_of("select (count(distinct ?s) as ?n) { ?s :q 1 }", {.data = {store}}) == "?n\n3\n");
}

TEST_CASE("DATA operations take effect in their order") {
  const ScratchFolder folder;
  const Options options{.language = "update",
                        .data = {folder.write("in.nt", "<x:a> <x:p> <x:a> .")}};
  CHECK(
      sorted_text(result_of(
          "insert data { :b :p :b . :c :p :c . graph :g { :b :p :b } };"
          "delete data { :a :p :a . :b :p :b . :d :p :d }; insert data { :a :p :a . :d :p :d };"
          "insert { ?s :q ?s } where { ?s :p :c }; delete data { :c :p :c }",
          options, {.to = "nquads"})) ==
      "<x:a> <x:p> <x:a> .\n<x:b> <x:p> <x:b> <x:g> .\n<x:c> <x:q> <x:c> .\n<x:d> <x:p> <x:d> .\n");
}

TEST_CASE("LOAD reads a store file, with new blank nodes each time") {
  const ScratchFolder folder;
  convert({folder.write("in.nt", "_:b <x:p> <x:o> .")}, {}, {.output = folder.path("in.xstore")});
  const std::string load = "load <" + folder.uri("in.xstore") + ">;";
  CHECK(result_of(load + load +
                      "delete { ?s ?p ?o } insert { :n :is ?n } where {"
                      "  ?s ?p ?o { select (count(*) as ?n) { ?s ?p ?o } } }",
                  {.language = "update"}, {.to = "ntriples"}) ==
        "<x:n> <x:is> \"2\"^^<http://www.w3.org/2001/XMLSchema#integer> .\n");
}

}  // namespace
}  // namespace xsparql::testing
