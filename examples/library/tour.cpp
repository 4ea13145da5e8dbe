// A tour of the library. Run it in this folder.
#include <cmath>
#include <future>
#include <iostream>
#include <sstream>
#include <xsparql/xsparql.hpp>

namespace {

using xsparql::Program;
using xsparql::Source;
using xsparql::Value;
using Values = std::vector<Value>;

void compile_once_and_run_twice() {
  const Program greeting(Source::from_text(R"(
    declare variable $name external;
    <hello>{$name}</hello>)"));
  greeting.run({.variables = {{"name", "Ada"}}});
  greeting.run({.variables = {{"name", "Brendan & Colm"}}});
}

void read_a_stream_and_take_values() {
  const Program pizzas(Source::from_text(R"(count(doc("orders.xml")//pizza))"));
  std::istringstream orders("<orders><pizza/><pizza/></orders>");
  pizzas.run({.inputs = {{.name = "orders.xml", .stream = &orders}},
              .each_item = [](const Value& count) { std::cout << count.to_integer() << '\n'; }});
}

void share_data_between_threads() {
  const xsparql::RdfData places({.data = {"../pizza/places.ttl"}});
  const Program query(Source::from_text(R"(
    PREFIX geo: <http://www.w3.org/2003/01/geo/wgs84_pos#>
    SELECT ?lat ?long { ?town geo:lat ?lat ; geo:long ?long })"),
                      {.language = "sparql", .parameters = {"town"}});
  const auto locate = [&](const std::string& town) {
    std::string found;
    query.run(
        {.variables = {{"town", Value::iri("http://example.org/" + town)}},
         .dataset = &places,
         .each_solution = [&](const Values& row) { found = row[0].text + " " + row[1].text; }});
    return found;
  };
  auto barna = std::async(std::launch::async, locate, "Barna");
  auto galway = std::async(std::launch::async, locate, "Galway");
  std::cout << barna.get() << ", " << galway.get() << '\n';
}

void add_a_function() {
  const xsparql::ExtensionFunction hypot{
      .signature = "Q{urn:geometry:}hypot($x as xs:double, $y as xs:double) as xs:double",
      .body = [](const std::vector<Values>& arguments) -> Values {
        return {std::hypot(arguments[0][0].to_double(), arguments[1][0].to_double())};
      }};
  const Source script = Source::from_text("prefix g: <urn:geometry:> g:hypot(3, 4)");
  Program(script, {.extensions = {hypot}}).run();
}

void handle_a_failure() {
  try {
    Program(Source::from_text("1 idiv 0")).run();
  } catch (const xsparql::Failure& failure) {
    std::cout << failure.details().code << " in line " << failure.details().line << '\n';
  }
}

}  // namespace

int main() {
  std::cout << std::unitbuf;  // The library writes to standard output too.
  compile_once_and_run_twice();
  read_a_stream_and_take_values();
  share_data_between_threads();
  add_a_function();
  handle_a_failure();
}
