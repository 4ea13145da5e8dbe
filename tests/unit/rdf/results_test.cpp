#include <catch2/catch.hpp>

#include "adapters/rdf/http_endpoints.hpp"
#include "adapters/rdf/result_reader.hpp"
#include "adapters/rdf/result_writer.hpp"
#include "rdf_fixture.hpp"
#include "tests/support/http_server.hpp"

namespace xsparql::testing {
namespace {

using Catch::Contains;
using rdf::ResultFormat;

SolutionTable sample_solutions() {
  return {{"s", "value"},
          {iri_item("x:a"), term_item(TermView::tagged("a,\"b\"\n<", "en")),           //
           blank_item("any label"), literal_item(Item::string("042"), Type::integer),  //
           Item(), term_item(TermView::literal("日本", "x:t")),                        //
           blank_item("any label"), Item()},
          4};
}

std::string written(const SolutionTable& table, ResultFormat format) {
  Namespaces prefixes;
  prefixes.bind("p", "x:");
  StringOutput output;
  const auto writer = rdf::make_solution_writer(format, table.variables, prefixes, output);
  const std::size_t width = table.variables.size();
  for (std::size_t row = 0; row < table.rows; ++row) {
    writer->add(std::span(table.cells).subspan(row * width, width));
  }
  writer->finish();
  return output.take();
}

struct ResultFixture : RdfFixture {
  rdf::QueryResult parsed(const std::string& text, ResultFormat format) {
    MemoryInput input(text, {.name = "result"});
    return rdf::read_result(input, format, context);
  }
};

TEST_CASE("solutions are written as each format says") {
  const SolutionTable table = sample_solutions();
  CHECK(written(table, ResultFormat::csv) ==
        "s,value\r\nx:a,\"a,\"\"b\"\"\n<\"\r\n_:b1,042\r\n,日本\r\n_:b1,\r\n");
  CHECK(written(table, ResultFormat::tsv) ==
        "?s\t?value\n<x:a>\t\"a,\\\"b\\\"\\n<\"@en\n_:b1\t042\n\t\"日本\"^^<x:t>\n_:b1\t\n");
  CHECK(written(table, ResultFormat::table) == R"(s    | value
-----+----------------
p:a  | "a,\"b\"\n<"@en
_:b1 |             042
     | "日本"^^p:t
_:b1 |
)");
  CHECK_THAT(written(table, ResultFormat::srx),
             Contains("<binding name=\"value\"><literal xml:lang=\"en\">a,\"b\"\n&lt;</literal>"));
  CHECK_THAT(written(table, ResultFormat::srj),
             Contains(R"("value": { "type": "literal", "value": "日本", "datatype": "x:t" })"));
}

TEST_CASE("a table measures characters as a terminal shows them") {
  const SolutionTable table{
      {"a", "b"},
      {Item::string("日本"), Item::integer(1), Item::string("e\u0301"), iri_item("y:\x1B")},
      2};
  CHECK(written(table, ResultFormat::table) ==
        "a      | b\n-------+-----------\n\"日本\" |          1\n\"e\u0301\"    | <y:\\u001B>\n");
}

TEST_CASE_METHOD(ResultFixture, "solutions and booleans read back the same") {
  const ResultFormat format = GENERATE(ResultFormat::srx, ResultFormat::srj, ResultFormat::tsv);
  for (const SolutionTable& table : {sample_solutions(), SolutionTable{{"x"}, {}, 0},
                                     SolutionTable{{"x"}, {Item()}, 1}, SolutionTable{{}, {}, 1}}) {
    const std::string text = written(table, format);
    CAPTURE(text);
    CHECK(solution_difference(table, parsed(text, format).solutions, RowOrder::same) ==
          no_difference);
  }
  for (const bool answer : {false, true}) {
    StringOutput output;
    rdf::write_boolean(format, answer, output);
    CHECK(parsed(output.take(), format).boolean == answer);
  }
}

TEST_CASE_METHOD(ResultFixture, "faulty results are refused") {
  const auto failure = [&](const std::string& text, ResultFormat format) {
    return failure_of([&] { parsed(text, format); });
  };
  CHECK_THAT(failure("<sparql><head/></sparql>", ResultFormat::srx), Contains("no solutions"));
  CHECK_THAT(failure("<sparql><results><result><binding name='x'><triple/>", ResultFormat::srx),
             Contains("no <triple> here"));
  CHECK_THAT(failure(R"({"results": {"bindings": [{)", ResultFormat::srj),
             Contains("not valid JSON"));
  CHECK_THAT(failure(R"({"results": {"bindings": [{"x": 1}]}})", ResultFormat::srj),
             Contains("\"x\" has the wrong JSON type"));
  CHECK_THAT(failure("?a\t?b\n1\n", ResultFormat::tsv), Contains("2:1: this row has 1 fields"));
  CHECK_THAT(failure("?a\t?b\n1\t2, 3\n", ResultFormat::tsv), Contains("2:3: \"2, 3\" is not"));
}

TEST_CASE("the comparison of solutions heeds multiplicity, and order if asked") {
  const auto column = [](std::vector<Item> cells) {
    const std::size_t rows = cells.size();
    return SolutionTable{{"x"}, std::move(cells), rows};
  };
  const Item a = blank_item("a");
  const Item b = blank_item("b");
  const Item iri = iri_item("x:i");
  CHECK(solution_difference(column({a, iri}), column({iri, b}), RowOrder::any) == no_difference);
  CHECK(solution_difference(column({a, iri}), column({iri, b}), RowOrder::same) != no_difference);
  CHECK(solution_difference(column({a, a}), column({a, b}), RowOrder::any) != no_difference);
  CHECK(solution_difference(column({iri, iri}), column({iri}), RowOrder::any) ==
        "expected 2 and got 1:\n  missing: ?x = <x:i>\n");
}

struct EndpointFixture : RdfFixture {
  io::AccessPolicy policy;
  io::HttpClient client{policy, {.retries = 0}};
  rdf::HttpEndpoints endpoints{client};
};

TEST_CASE_METHOD(EndpointFixture, "a query reaches its endpoint as it was written") {
  const ResultFormat format = GENERATE(ResultFormat::srx, ResultFormat::srj);
  const std::string path = GENERATE("/s?key=1", "/s?key=1&query=", "/s?key=1&#top");
  const HttpServer server([&](const HttpRequest&) {
    return HttpResponse{.body = written(sample_solutions(), format)};
  });
  const std::string query = "SELECT * { ?s ?p 'a+b&c=é#%' }\n";
  const std::string long_query = query + std::string(1000, ' ');
  const SolutionTable first = endpoints.select(server.url(path), query, context);
  const SolutionTable second = endpoints.select(server.url(path), long_query, context);
  CHECK(solution_difference(sample_solutions(), first, RowOrder::same) == no_difference);
  CHECK(!same_term(first.cells.at(2), second.cells.at(2)));

  const std::vector<HttpRequest> requests = server.requests();
  REQUIRE(requests.size() == 2);
  CHECK(requests[0].method == "GET");
  CHECK(requests[0].parameter("query") == query);
  CHECK(requests[0].parameter("key") == "1");
  CHECK_THAT(requests[0].header("Accept"), Contains("application/sparql-results+json"));
  CHECK(requests[1].method == "POST");
  CHECK(requests[1].parameter("query") == long_query);
  CHECK(requests[1].parameter("key") == "1");
}

TEST_CASE_METHOD(EndpointFixture, "an endpoint that finds the address too long gets a POST") {
  const HttpServer server([](const HttpRequest& request) {
    return HttpResponse{.status = request.method == "GET" ? 414 : 200, .body = "?x\n1\n"};
  });
  CHECK(endpoints.select(server.url("/s?query="), "SELECT", context).rows == 1);
}

TEST_CASE_METHOD(EndpointFixture, "an endpoint's failure quotes what it said") {
  const std::string whole = written(sample_solutions(), ResultFormat::srx);
  const std::vector<std::pair<HttpResponse, std::string>> cases{
      {{.status = 400, .body = "Parse error\nat line 1"}, "400: Parse error at line 1"},
      {{.body = "<html><title>Log in</title>"}, "but with: <html><title>Log in"},
      {{.body = R"({"error": "timed out"})"}, "timed out"},
      {{.body = R"({"boolean": true})"}, "did not answer with solutions"},
      {{.body = whole, .break_after = whole.size() - 30}, "127.0.0.1"},
  };
  for (const auto& bad : cases) {
    const HttpServer server([&](const HttpRequest&) { return bad.first; });
    CHECK_THAT(failure_of([&] { endpoints.select(server.url("/s"), "SELECT", context); }),
               Contains(bad.second));
  }
}

}  // namespace
}  // namespace xsparql::testing
