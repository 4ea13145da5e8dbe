#include "compiler/syntax/parser.hpp"

#include <catch2/catch.hpp>
#include <fstream>
#include <thread>

#include "notation.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::syntax {
namespace {

std::string outcome(const std::string& program, Dialect dialect) {
  const SourceFile file("test", "", program);
  try {
    return notation(parse(file, dialect));
  } catch (const Error& error) {
    const Place place = error.place().value();
    return fmt::format("{}:{} {}{}{}{}", place.line, place.column,
                       error.code().empty() ? "" : error.code() + " ", error.message(),
                       error.hint_text().empty() ? "" : " = ", error.hint_text());
  }
}

Dialect dialect_called(std::string_view name) {
  if (name == "xquery") return Dialect::xquery;
  if (name == "sparql") return Dialect::sparql;
  return name == "update" ? Dialect::update : Dialect::xsparql;
}

void check_case(const std::string& program, std::string_view dialect, const std::string& expected) {
  CAPTURE(program, dialect);
  const std::string actual = outcome(program, dialect_called(dialect));
  if (expected.ends_with("...")) {
    CHECK_THAT(actual, Catch::StartsWith(expected.substr(0, expected.size() - 3)));
  } else {
    CHECK(actual == expected);
  }
}

std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

// A case is some lines of program, then "=> " and its outcome, in each of the dialects named last.
TEST_CASE("programs give their expected tree or error") {
  const std::string name = GENERATE("xquery", "xsparql", "sparql", "errors");
  std::ifstream cases("tests/unit/syntax/cases/" + name + ".txt");
  REQUIRE(cases);
  constexpr std::string_view dialects_label = "dialects:";
  std::string dialects;
  std::string program;
  for (std::string line; std::getline(cases, line);) {
    if (line.starts_with(dialects_label)) {
      dialects = line.substr(dialects_label.size());
    } else if (line.starts_with("=> ")) {
      for (const auto dialect : split_at_space(dialects))
        check_case(program, dialect, line.substr(3));
      program.clear();
    } else if (!line.empty() && !line.starts_with('#')) {
      program += (program.empty() ? "" : "\n") + line;
    }
  }
  CHECK(program.empty());
}

TEST_CASE("spans cover exactly their text") {
  const SourceFile file("test", "", "(: é :) 1 + - $x[2] * f( 3 ) ");
  const auto text = [&](SourceSpan span) {
    return file.text().substr(span.begin, span.end - span.begin);
  };
  const ast::Expr sum = parse(file, Dialect::xquery).body.value();
  const ast::Expr product = sum.as<ast::ArithmeticExpr>()->right;
  const ast::Expr negation = product.as<ast::ArithmeticExpr>()->left;
  const ast::Expr filter = negation.as<ast::UnaryExpr>()->operand;
  CHECK(text(sum.span()) == "1 + - $x[2] * f( 3 )");
  CHECK(text(product.span()) == "- $x[2] * f( 3 )");
  CHECK(text(negation.span()) == "- $x[2]");
  CHECK(text(filter.as<ast::FilterExpr>()->input.as<ast::VariableRef>()->name.span) == "$x");
}

TEST_CASE("deep nesting is refused") {
  const auto [start, opener] = GENERATE(table<std::string, std::string>({
      {"", "("},
      {"", "<a>"},
      {"1 instance of ", "array("},
      {"ASK ", "{"},
      {"ASK { ?s ", "("},
      {"ASK { ?s :p ", "[ :p "},
      {"ASK { FILTER", "("},
      {"ASK { FILTER(", "["},
      {"for a from t where ", "not "},
      {"for a from t where ", "f("},
  }));
  CAPTURE(start, opener);
  CHECK_THAT(outcome(start + repeated(opener, 2100), Dialect::xsparql),
             Catch::Contains("nested more than 2000 levels deep"));
}

TEST_CASE("a chain that would make too deep a tree is refused") {
  CHECK_THAT(outcome(repeated("-", 100'001) + "1", Dialect::xquery),
             Catch::Contains("chains more than 100000 operators"));
}

TEST_CASE("long lists do not nest") {
  constexpr std::size_t length = 5000;
  const SourceFile items("test", "", "0" + repeated(", 1", length - 1));
  CHECK(parse(items, Dialect::xquery).body->as<ast::SequenceExpr>()->items.size() == length);

  const SourceFile triples("test", "", "construct {" + repeated(":a :b :c .", length) + "}");
  const ast::Expr graph = parse(triples, Dialect::xsparql).body.value();
  CHECK(std::get<ast::Template>(graph.as<ast::FlworExpr>()->result).parts.size() == length);
}

TEST_CASE("threads can parse at once") {
  std::vector<std::string> outcomes(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(outcomes.size());
    for (std::string& result : outcomes) {
      threads.emplace_back(
          [&] { result = outcome("for $a where { $a :p 'b' } return <c/>", Dialect::xsparql); });
    }
  }
  for (const std::string& result : outcomes) {
    CHECK(result == R"((flwor (sparql [?a] {(?a :p "b") .}) <c>))");
  }
}

}  // namespace
}  // namespace xsparql::syntax
