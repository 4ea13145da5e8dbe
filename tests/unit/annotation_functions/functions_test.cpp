#include <catch2/catch.hpp>

#include "runtime/annotations/annotation.hpp"
#include "runtime/functions/library.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

using Catch::Contains;

Item text(std::string_view content) { return Item::string(content); }
Item value(std::string_view written) { return annotations::parse(written, {}); }

std::string shown(const Sequence& items) {
  std::string joined;
  for (const Item& item : items) joined += (joined.empty() ? "" : " ; ") + string_of(item);
  return items.empty() ? "()" : joined;
}

struct AnnotationCalls {
  AnnotationCalls() { statics.rdf_prefixes.bind("ex", "x:"); }

  std::string call(std::string_view name, std::vector<Sequence> arguments) {
    return shown(
        standard_library().get(name, arguments.size()).body({context, statics}, arguments));
  }

  std::string warnings;
  Context context{{.log = [this](std::string_view line) { warnings += line; }}};
  StaticContext statics;
};

struct CallCase {
  std::string_view name;
  std::vector<Sequence> arguments;
  std::string_view expected;
};

TEST_CASE_METHOD(AnnotationCalls, "functions build annotations and take them apart") {
  const Item gaps = value("{[1980,2000],[2002,2010.5]}");
  const Item hours = value(R"(["13:48","14:34"])");
  const Item told = value("{(<x:a>,[1,3]), (<x:b>,[2,3])}");
  for (const auto& [name, arguments, expected] : std::vector<CallCase>{
           {"xsparql:annotation", {text("{ex:a | ex:b}")}, "{<x:a> | <x:b>}"},
           {"xsparql:annotation", {text("http://a.example/?b&c")}, "<http://a.example/?b&c>"},
           {"xsparql:annotation",
            {Item::floating(0.9), text("temporal*fuzzy")},
            "([-inf,+inf],0.9)"},
           {"xsparql:annotation", {{}}, "()"},
           {"xsparql:interval", {Item::untyped("2008"), text("+inf")}, "[2008,+inf]"},
           {"xsparql:interval",
            {try_parse("2020-01-31", Type::date)},
            R"(["2020-01-31","2020-01-31"])"},
           {"xsparql:intervals", {gaps}, "[1980,2000] ; [2002,2010.5]"},
           {"xsparql:start", {gaps}, "1980"},
           {"xsparql:end", {to_term(hours)}, "14:34:00"},
           {"xsparql:end", {text("[1,+inf]")}, "INF"},
           {"xsparql:length", {gaps}, "28.5"},
           {"xsparql:length", {hours}, "2760"},
           {"xsparql:length", {told}, "2"},
           {"xsparql:oplus", {Sequence({value("[1,2]"), value("[4,5]")}), text("[2,4]")}, "[1,5]"},
           {"xsparql:otimes", {gaps, text("[1999,2003]")}, "{[1999,2000],[2002,2003]}"},
           {"xsparql:oplus", {{}}, "()"},
           {"xsparql:domain", {told}, "provenance*temporal"},
           {"xsparql:component", {told, text("provenance")}, "{<x:a> | <x:b>}"},
           {"xsparql:component", {told, text("fuzzy")}, "()"},
           {"xsparql:tuples", {told}, "(<x:a>,[1,3]) ; ({<x:a> | <x:b>},[2,3])"},
           {"xsparql:sources", {told}, "x:a ; x:b"},
           {"xsparql:credentials", {text("[[b, a], [c, a]]")}, "a ; b ; c"},
           {"xsparql:degree", {text("([1,2], 0.25)")}, "0.25"},
           {"xsparql:degree", {value("")}, "1"},
           {"xsparql:evidenceAgainst", {text("(0.8, 0.1)")}, "0.1"},
           {"xsparql:isTemporal", {told}, "true"},
           {"xsparql:isTemporal", {text("[1,2]")}, "false"},
           {"xsparql:isFuzzy", {{}}, "false"},
           {"xsparql:isBelow", {text("[1990]"), gaps}, "true"},
           {"xsparql:compareAnnotations", {text("[5,6]"), text("[1,2]")}, "1"},
           {"xsparql:beforeAny", {text("[1990,1995]"), gaps}, "true"},
           {"xsparql:before", {text("[1990,1995]"), gaps}, "false"},
           {"xsparql:metByAll", {text("[2,3]"), text("[1,2]")}, "true"},
           {"xsparql:containsAny", {gaps, Item::integer(2005)}, "true"},
       }) {
    CAPTURE(name);
    CHECK(call(name, arguments) == expected);
  }
  CHECK_THROWS_WITH(call("xsparql:length", {value("0.5")}), Contains("expected a temporal"));
  CHECK_THROWS_WITH(call("xsparql:annotation", {text(" ")}), Contains("empty string"));
}

TEST_CASE_METHOD(AnnotationCalls, "in SPARQL an error or an unbound argument gives nothing") {
  const Item years = to_term(value("[2008,2012]"));
  for (const auto& [name, arguments, expected] : std::vector<CallCase>{
           {"sparql:length", {years}, "4"},
           {"sparql:length", {value("0.5")}, "()"},
           {"sparql:start", {blank_item("b")}, "()"},
           {"sparql:istemporal", {years}, "true"},
           {"sparql:istemporal", {iri_item("x:a")}, "false"},
           {"sparql:istemporal", {{}}, "()"},
           {"sparql:afterall", {years, value("[1,2]")}, "true"},
           {"sparql:after", {years, value(R"(["13:48"])")}, "()"},
           {"sparql:contains", {years, value("[2009,2010]")}, "true"},
           {"sparql:contains", {years, {}}, "()"},
           {"sparql:contains", {text("[2008,2012]"), text("[2009,2010]")}, "false"},
       }) {
    CAPTURE(name);
    CHECK(call(name, arguments) == expected);
  }
  CHECK_THAT(warnings, Contains("expected a temporal annotation"));
}

TEST_CASE_METHOD(AnnotationCalls, "templates and patterns have their operators") {
  const Item none = text("");
  for (const auto& [name, arguments, expected] : std::vector<CallCase>{
           {"op:annotation", {text("[2008, 2012]")}, "[2008,2012]"},
           {"op:annotation", {text("["), Item::untyped("1"), text(", 2]")}, "[1,2]"},
           {"op:annotation", {text("["), {}, text(", 2]")}, "()"},
           {"op:annotation", {none, Item::untyped("[1,2]"), none}, "[1,2]"},
           {"op:annotation", {none, iri_item("x:a"), none}, "<x:a>"},
           {"op:annotation", {none, {}, none}, "()"},
           {"op:otimes", {{}, value("0.5")}, "0.5"},
           {"op:otimes", {{}, {}}, "()"},
           {"op:otimes", {to_term(value("[1,3]")), value("[2,4]")}, "[2,3]"},
           {"op:is-bottom", {value("{}")}, "true"},
           {"op:is-bottom", {{}}, "false"},
           {"op:is-below", {value("[1,2]"), {}}, "true"},
           {"op:same-annotation", {value("[1,2]"), to_term(value("[1,2.0]"))}, "true"},
       }) {
    CAPTURE(name);
    CHECK(call(name, arguments) == expected);
  }
  statics.domain = "temporal*fuzzy";
  CHECK(call("op:annotation", {text("[1,2]")}) == "([1,2],1.0)");
}

TEST_CASE("aggregates fold annotations, and fail as SUM does") {
  const auto folded = [](std::string_view name, const std::vector<Item>& values) {
    const auto groups = standard_library().find_aggregate(name)->start("");
    groups->add_group();
    for (const Item& next : values) groups->of(0).add(next);
    return shown(groups->of(0).result());
  };
  CHECK(folded("oplus", {value("[1,2]"), to_term(value("[5,6]")), value("[2,3]")}) ==
        "{[1,3],[5,6]}");
  const Item half = annotations::parse("0.5", {annotations::find_domain("fuzzy-product")});
  CHECK(folded("otimes", {half, half, half}) == "0.125");
  CHECK(folded("meet", {half, half}) == "0.5");
  CHECK(folded("oplus", {}) == "false");
  CHECK(folded("oplus", {value("[1,2]"), Item()}) == "()");
  CHECK(folded("oplus", {value("[1,2]"), value(R"(["13:48"])")}) == "()");
}

}  // namespace
}  // namespace xsparql
