#include <algorithm>
#include <catch2/catch.hpp>
#include <fstream>
#include <future>
#include <sstream>
#include <thread>

#include "tests/support/scratch_folder.hpp"
#include "xsparql/xsparql.hpp"

namespace xsparql::testing {
namespace {

using Values = std::vector<Value>;

Program compiled(const std::string& text, Options options = {}) {
  return Program(Source::from_text("prefix : <x:>\n" + text), std::move(options));
}

Values items_of(const Program& program, RunOptions run = {}) {
  Values items;
  run.each_item = [&](const Value& item) { items.push_back(item); };
  program.run(run);
  return items;
}

std::string bytes_of(const Program& program, RunOptions run = {}) {
  std::string output;
  run.write = [&](std::string_view bytes) { output += bytes; };
  program.run(run);
  return output;
}

// Each as its terms' texts, sorted.
std::vector<std::string> statements_of(const Program& program, RunOptions run = {}) {
  std::vector<std::string> all;
  run.each_statement = [&](const RdfStatement& each) {
    all.push_back(each.subject.text + '|' + each.predicate.text + '|' + each.object.text + '|' +
                  each.graph.text + '|' + each.annotation.text);
  };
  program.run(run);
  std::sort(all.begin(), all.end());
  return all;
}

RdfData loaded(const std::string& trig, Options options = {}) {
  options.data = {"data.trig"};
  return RdfData(options, {.inputs = {{"data.trig", "@prefix : <x:> .\n" + trig}}});
}

const ExtensionFunction twice{"Q{x:}twice($n as xs:integer) as xs:integer",
                              [](const std::vector<Values>& arguments) -> Values {
                                const std::int64_t number = arguments[0][0].to_integer();
                                if (number < 0) throw std::domain_error("it is negative");
                                return {2 * number};
                              }};

}  // namespace

TEST_CASE("a value of each kind comes back from a program as it went in") {
  const Values values{"<a>&",
                      7,
                      1.5,
                      true,
                      Value::typed("007", "xs:integer"),
                      Value::typed("2020-02-29", "xs:date"),
                      Value::typed("?", "x:own"),
                      Value::tagged("Gaillimh", "ga"),
                      Value::iri("x:a"),
                      Value::blank("b"),
                      Value::document("<!--c--><a>é</a>"),
                      Value::element(R"(<a xmlns="x:" b="1"/>)"),
                      Value::json(R"({"a":[1,"b"]})")};
  RunOptions run;
  for (const Value& value : values) run.variables.emplace_back("v", value);
  CHECK(items_of(compiled("declare variable $v external; $v"), run) == values);
  CHECK(items_of(compiled("$v", {.parameters = {"v"}}), {.variables = {{"v", {}}}}).empty());
}

TEST_CASE("values have their types inside the program") {
  const Program program = compiled(R"(
    declare variable $day as xs:date external;
    $n + 1, $n instance of xs:integer, year-from-date($day), $doc/a/@b, $map?k, <e>{$n}</e>)",
                                   {.parameters = {"n", "doc", "map"}});
  CHECK(items_of(program, {.variables = {{"n", 41},
                                         {"day", "2020-02-29"},
                                         {"doc", Value::document("<a b='c'/>")},
                                         {"map", Value::json(R"({"k": true})")}}}) ==
        Values{42, true, 2020, "c", true, Value::element("<e>41</e>")});
}

TEST_CASE("a malformed value is refused by its variable's name") {
  const Value value = GENERATE(Value("\xff"), Value::element("<a>"), Value::json("{"),
                               Value::tagged("a", "e n"), Value::typed("a", "date"));
  CHECK_THROWS_WITH(items_of(compiled("$v", {.parameters = {"v"}}), {.variables = {{"v", value}}}),
                    Catch::Contains("the value of $v"));
}

TEST_CASE("numbers are read from values exactly, or not at all") {
  CHECK(Value("-1.5e1").to_double() == -15);
  CHECK(Value(INT64_MIN).to_integer() == INT64_MIN);
  CHECK_THROWS_AS(Value(UINT64_MAX).to_integer(), Failure);
  CHECK_THROWS_AS(Value(1.5).to_integer(), Failure);
  CHECK_THROWS_AS(Value().to_double(), Failure);
}

TEST_CASE("inputs are texts, streams or other files") {
  const ScratchFolder folder;
  const std::string script = folder.write("q.xsparql", R"(
    string(doc("a.xml")), string(.), (for $o from <b.ttl> where { [] <x:p> $o } return string($o)))");
  const Program program(Source::from_file(script), {.sandbox = folder.path()});
  const ScratchFolder elsewhere;
  std::istringstream stream("<x:s> <x:p> 'stream' .");
  CHECK(items_of(program, {.context = "c.xml",
                           .inputs = {{.name = "a.xml", .text = "<a>text</a>"},
                                      {.name = "b.ttl", .stream = &stream},
                                      {.name = "c.xml",
                                       .file = elsewhere.write("other.xml", "<a>file</a>")}}}) ==
        Values{"text", "file", "stream"});
}

TEST_CASE("a stream that is spent or broken is an error, and not an empty input") {
  const Program program = compiled(R"(unparsed-text("a"), doc("a"))");
  std::istringstream once("<a/>");
  CHECK_THROWS_WITH(items_of(program, {.inputs = {{.name = "a", .stream = &once}}}),
                    Catch::Contains("has been read already"));
  std::ifstream missing("no such file");
  CHECK_THROWS_WITH(items_of(program, {.inputs = {{.name = "a", .stream = &missing}}}),
                    Catch::Contains("its stream has failed"));
}

TEST_CASE("a program tells the kind of its result before it runs") {
  using Result = Program::Result;
  CHECK(compiled("<a/>").result() == Result::items);
  CHECK(compiled("for $i in 1 construct { :a :b {$i} }").result() == Result::graph);
  CHECK(compiled("describe :a", {.language = "sparql"}).result() == Result::graph);
  CHECK(compiled("ask {}").result() == Result::boolean);
  CHECK(compiled("select * {}").result() == Result::solutions);
  CHECK(items_of(compiled("ask {}")) == Values{true});
}

TEST_CASE("a query takes parameters, and gives its solutions as values") {
  const RdfData data = loaded(":a :p 1 ; :q 'x'@en . :b :p 2 .");
  const Program query = compiled("select ?n ?m { ?s :p ?n optional { ?s :q ?m } }",
                                 {.language = "sparql", .parameters = {"s"}});
  CHECK(query.columns() == std::vector<std::string>{"n", "m"});
  std::vector<Values> rows;
  for (const char* subject : {"x:a", "x:b", "x:c"}) {
    query.run({.variables = {{"s", Value::iri(subject)}},
               .dataset = &data,
               .each_solution = [&](const Values& row) { rows.push_back(row); }});
  }
  CHECK(rows == std::vector<Values>{{1, Value::tagged("x", "en")}, {2, {}}});
}

TEST_CASE("statements come as a set, with their annotations merged, unless repeats are kept") {
  const Program program =
      compiled("for $year in (2001, 2002) construct { :a :b :c . :a :b :d . [{$year}, 2005] }");
  CHECK(statements_of(program) ==
        std::vector<std::string>{"x:a|x:b|x:c||", "x:a|x:b|x:d||[2001,2005]"});
  CHECK(statements_of(program, {.keep_duplicates = true}).size() == 4);
}

TEST_CASE("a result that nothing takes is an error") {
  CHECK_THROWS_WITH(statements_of(compiled("1")), Catch::Contains("each_item"));
  CHECK_THROWS_WITH(items_of(compiled("construct { :a :b :c } where {}")),
                    Catch::Contains("each_statement"));
  CHECK_THROWS_WITH(items_of(compiled("select * {}")), Catch::Contains("each_solution"));
  CHECK_THROWS_WITH(items_of(compiled("1"), {.to = "xml"}), Catch::Contains("not both"));
}

TEST_CASE("one program and one dataset serve several threads") {
  const RdfData data = loaded(
      ":a a :Cat ; :n 1 . :b a :Cat ; :n 2 . "
      ":Cat <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Animal .",
      {.entail = "rdfs"});
  const Program program =
      compiled("$k * sum(for $n where { [] a :Animal ; :n $n } return $n)", {.parameters = {"k"}});
  std::vector<std::future<Values>> results;
  for (int k = 0; k < 8; ++k) {
    results.push_back(std::async(std::launch::async, [&, k] {
      return items_of(program, {.variables = {{"k", k}}, .dataset = &data});
    }));
  }
  for (std::size_t k = 0; k < results.size(); ++k) CHECK(results[k].get() == Values{3 * k});
}

TEST_CASE("a run may hide more of a shared dataset, or infer more from it") {
  const RdfData data({.data = {"d.attl"}, .domain = "access"}, {.inputs = {{"d.attl", R"(
    <x:a> a <x:Cat> . [staff]
    <x:b> a <x:Cat> .
    <x:Cat> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <x:Animal> .)"}}});
  const auto animals = [&](Options options) {
    return items_of(compiled("count(for $s where { $s a :Animal } return 1)", std::move(options)),
                    {.dataset = &data});
  };
  CHECK(animals({}) == Values{0});
  CHECK(animals({.entail = "rdfs"}) == Values{2});
  CHECK(animals({.entail = "rdfs", .credentials = std::vector<std::string>()}) == Values{1});
}

TEST_CASE("the blank nodes of a shared dataset differ from those that a run reads") {
  const RdfData data = loaded(":g { _:b :p 1 }");
  CHECK(items_of(compiled("ask from :g from <more.ttl> { ?b :p 1, 2 }"),
                 {.inputs = {{"more.ttl", "_:b <x:p> 2 ."}}, .dataset = &data}) == Values{false});
}

TEST_CASE("the protocol's graphs replace a query's own") {
  const RdfData data = loaded(":s :p 0 . :g { :s :p 1 } :h { :s :p 2 }");
  const std::string from = GENERATE("", "from :h");
  const Program query = compiled("select ?o ?g " + from +
                                 " { { :s :p ?o } union { graph ?g { :s :p ?o } } } order by ?o");
  CHECK(bytes_of(query, {.dataset = &data, .default_graphs = {"x:g"}, .named_graphs = {"x:h"}}) ==
        "?o\t?g\n1\t\n2\t<x:h>\n");
}

TEST_CASE("scripts, queries and mappings call an extension function") {
  const Options options{.extensions = {twice}};
  CHECK(items_of(compiled("Q{x:}twice(<n>4</n>), (1, 2) ! Q{x:}twice#1(.)", options)) ==
        Values{8, 2, 4});
  CHECK(items_of(compiled("declare function Q{x:}twice($n) external; Q{x:}twice(5)", options)) ==
        Values{10});
  CHECK(items_of(compiled("declare function Q{x:}twice($n) { 0 }; Q{x:}twice(5)", options)) ==
        Values{0});
  CHECK(bytes_of(compiled("select (:twice(?n) as ?m) { values ?n { 3 -1 } }", options)) ==
        "?m\n6\n\n");
  const Source mapping = Source::from_text(R"yaml(
prefixes: {x: "x:"}
mappings:
  m:
    sources: [[n.csv~csv]]
    s: x:s
    po: [{p: "x:p", o: {function: "x:twice", parameters: [["x:n", "$(n)"]]}}]
)yaml",
                                           "m.yml");
  CHECK(statements_of(Program(mapping, options), {.inputs = {{"n.csv", "n\n21\n"}}}) ==
        std::vector<std::string>{"x:s|x:p|42||"});
}

TEST_CASE("the faults of an extension function are errors of the program") {
  const Options options{
      .extensions = {twice, {"local:f() as xs:date", [](const auto&) { return Values{1}; }}}};
  CHECK_THROWS_WITH(items_of(compiled("Q{x:}twice(-1)", options)),
                    Catch::Contains("<text>:2:1: error [FOER0000]: it is negative"));
  CHECK(items_of(compiled("try { Q{x:}twice(-1) } catch * { 0 }", options)) == Values{0});
  CHECK_THROWS_WITH(items_of(compiled("Q{x:}twice('a')", options)), Catch::Contains("XPTY0004"));
  CHECK_THROWS_WITH(items_of(compiled("local:f()", options)), Catch::Contains("XPTY0004"));
  CHECK_THROWS_WITH(compiled("1", {.extensions = {twice, twice}}), Catch::Contains("XQST0034"));
}

TEST_CASE("a run ends when it is cancelled, or when its sink throws") {
  const Program endless = compiled("try { for $i in 1 to 100000000000 return $i } catch * { 0 }");
  const Program streaming = compiled("for $i in 1 to 100000000000 return $i");
  std::atomic<bool> cancelled = false;
  CHECK_THROWS_WITH(streaming.run({.each_item = [&](const Value&) { cancelled = true; },
                                   .cancelled = &cancelled}),
                    Catch::Contains("cancelled"));
  CHECK_THROWS_WITH(items_of(endless, {.cancelled = &cancelled}), Catch::Contains("cancelled"));
  CHECK_THROWS_AS(streaming.run({.each_item = [](const Value&) { throw std::range_error(""); }}),
                  std::range_error);
}

TEST_CASE("a limit is told from an error") {
  try {
    compiled("count((1 to 100000000000)[. = 0])").run({.timeout = std::chrono::milliseconds(1)});
    FAIL("it finished");
  } catch (const Failure& failure) {
    CHECK(failure.details().kind == Failure::Kind::interrupted);
  }
}

TEST_CASE("the longest timeout does not end a run") {
  const auto dawdle = [](const Value&) {
    std::this_thread::sleep_for(std::chrono::milliseconds(30));
  };
  CHECK_NOTHROW(compiled("for $i in 1 to 3 return <a/>")
                    .run({.each_item = dawdle, .timeout = std::chrono::milliseconds::max()}));
}

TEST_CASE("a null domain is refused") { CHECK_THROWS_AS(register_domain(nullptr), Failure); }

TEST_CASE("a program cannot read its host's standard input") {
  CHECK_THROWS_WITH(items_of(compiled("unparsed-text('-')")), Catch::Contains("standard input"));
}

TEST_CASE("a failure has its code and its place") {
  try {
    compiled("1 + $x");
    FAIL("it compiled");
  } catch (const Failure& failure) {
    CHECK(failure.details().code == "XPST0008");
    CHECK(failure.details().line == 2);
    CHECK(failure.details().column == 5);
  }
}

}  // namespace xsparql::testing
