#include <catch2/catch.hpp>

#include "calls.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/tree_builder.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/graph_value.hpp"
#include "runtime/sources/rdf_syntax.hpp"

namespace xsparql::testing {
namespace {

Item text(std::string_view value) { return Item::string(value); }
Sequence all(std::vector<Item> items) { return Sequence(std::move(items)); }

// <name xml:lang="nl">Zee</name>
Item dutch_element() {
  TreeBuilder builder;
  builder.start_element({"", "name"});
  builder.attribute({vocabulary::xml, "lang", "xml"}, "nl");
  builder.text("Zee");
  builder.end_element();
  return builder.finish();
}

// Any location holds one statement, whose subject is a new blank node at each reading.
class OneStatementSource final : public Resources, public RdfSyntax {
 public:
  std::string locate(std::string_view reference, std::string_view base) override {
    return resolve_uri(reference, base);
  }
  std::unique_ptr<Input> open(const std::string& uri, std::string_view) override {
    return std::make_unique<MemoryInput>("", Input::Origin{.uri = uri});
  }
  std::vector<std::string> list(const std::string&) override { return {}; }

  std::string_view media_types() const override { return "text/turtle"; }
  void read(Input& input, QuadSink& sink, Context&) override {
    const std::string label = fmt::format("b{}", ++readings_);
    sink.add(
        {TermView::blank(label), TermView::iri("urn:from"), TermView::iri(input.origin().uri)});
  }
  void read_turtle(std::string_view, const Namespaces&, std::string_view, QuadSink&,
                   Context&) override {}
  std::string write_turtle(const GraphValue& graph) override {
    struct Printer final : QuadSink {
      void add(const Quad& quad) override {
        text += quad.subject.display() + quad.predicate.display() + quad.object.display();
      }
      std::string text;
    } printer;
    graph.replay(printer);
    return printer.text;
  }

 private:
  int readings_ = 0;
};

TEST_CASE("templates and the xsparql functions make and inspect terms") {
  struct Case {
    std::string_view function;
    std::vector<Sequence> arguments;
    std::string_view expected;
  };
  const Sequence none;
  const Item one = Item::integer(1);
  const Item nested = array_item({one, none, all({array_item({text("a")}), dutch_element()})});
  const std::vector<Case> cases{
      {"op:term", {none}, "-"},
      {"op:term", {nested}, "1 'a' 'Zee'@nl"},
      {"op:term", {all({text("_:x"), Item::of_text(Type::any_uri, "urn:a")})}, "'_:x' <urn:a>"},
      {"op:plain-literal",
       {all({term("01"), term("<urn:a>"), term("'a'@en")})},
       "'01' 'urn:a' 'a'"},
      {"op:iri",
       {all({text("urn:a"), text(""), text("../c d")})},
       "<urn:a> <http://base.example/c%20d>"},
      {"op:iri", {text("http://x.example/<é>%20")}, "<http://x.example/%3Cé%3E%20>"},
      {"op:iri", {text("ex:a")}, "<ex:a>"},
      {"op:iri-in", {text("urn:x:"), all({one, text("a b")})}, "<urn:x:1> <urn:x:a%20b>"},
      {"op:prefixed-name", {text("ex"), dutch_element()}, "<http://example.org/Zee>"},
      {"op:prefixed-name", {none, one}, "-"},
      {"op:tagged-literal",
       {all({one, text("")}), all({text("en"), text("")})},
       "'1'@en '1' ''@en ''"},
      {"op:tagged-literal", {dutch_element(), none}, "'Zee'"},
      {"op:typed-literal", {text("05"), term("<http://www.w3.org/2001/XMLSchema#int>")}, "05^int"},
      {"op:typed-literal", {one, term("<urn:t>")}, "1^<urn:t>"},
      {"op:typed-literal", {one, none}, "-"},
      {"op:keyed-blank", {text("b"), all({one, text("x")})}, "_:b1 _:bx"},
      {"op:keyed-blank", {text(""), text("")}, "-"},
      {"op:graph-name",
       {all({term("_:g"), text("urn:g"), term("'urn:h'@en"), text("")})},
       "_:g <urn:g> <urn:h>"},
      {"xsparql:isIRI", {term("<urn:a>")}, "true^boolean"},
      {"xsparql:isBlank", {text("_:a")}, "false^boolean"},
      {"xsparql:isLiteral", {one}, "false^boolean"},
      {"xsparql:isLiteral", {none}, "false^boolean"},
      {"xsparql:bound", {none}, "false^boolean"},
      {"xsparql:lang", {term("'a'@en")}, "'en'"},
      {"xsparql:datatype", {term("a^<urn:t>")}, "'urn:t'"},
      {"xsparql:datatype", {term("'a'@en")}, "''"},
      {"xsparql:createURI", {text("c")}, "<http://base.example/a/c>"},
      {"xsparql:createBNode", {one}, "_:1"},
      {"xsparql:createBNode", {text("")}, "-"},
      {"xsparql:createLiteral", {term("<urn:a>")}, "'urn:a'"},
      {"xsparql:createLiteral", {text(""), none, text("")}, "''"},
      {"xsparql:createLiteral", {text("a"), text("en"), none}, "'a'@en"},
      {"xsparql:createLiteral", {text("1"), text("en"), text("xsd:int")}, "1^int"},
      {"xsparql:createLiteral", {text("1"), none, text("<ex:t>")}, "1^<ex:t>"},
      {"xsparql:createLiteral", {one, none, qname_item({vocabulary::xs, "byte"})}, "1^byte"},
      {"xsparql:createTerm", {Item::integer(0)}, "0"},
      {"xsparql:createTerm", {one, text(""), none}, "1"},
      {"xsparql:createTerm", {one, text("en"), none}, "'1'@en"},
      {"xsparql:createTerm", {text(""), text("en"), none}, "-"},
      {"xsparql:skolem", {term("_:a")}, "<http://xsparql.deri.org/skolem#a>"},
      {"xsparql:skolem", {none}, "-"},
      {"xsparql:skolemise", {all({term("_:a b"), one}), text("urn:s:")}, "<urn:s:a%20b> 1"},
  };
  Caller call;
  for (const auto& [function, arguments, expected] : cases) {
    CAPTURE(function);
    CHECK(shown(call(function, arguments)) == expected);
  }
  CHECK(call.warnings.empty());
}

TEST_CASE("a literal that no syntax could hold is an error") {
  Caller call;
  CHECK_THROWS_WITH(call("op:tagged-literal", {text("a"), text("en_US")}),
                    Catch::Contains("is not a language tag"));
  CHECK_THROWS_WITH(call("op:typed-literal", {text("a"), iri_item(vocabulary::rdf_lang_string)}),
                    Catch::Contains("needs a language tag"));
}

TEST_CASE("undeclared prefixes and bad graph names warn once") {
  Caller call;
  CHECK(shown(call("op:prefixed-name", {text("tel"), all({text("1"), text("2 3")})})) ==
        "<tel:1> <tel:2%203>");
  CHECK(shown(call("op:prefixed-name", {text("tel"), text("4")})) == "<tel:4>");
  CHECK(call("op:graph-name", {all({text("north"), Item::integer(7)})}).empty());
  REQUIRE(call.warnings.size() == 2);
  CHECK_THAT(call.warnings[0], Catch::Contains("tel"));
  CHECK_THAT(call.warnings[1], Catch::Contains("north"));
}

TEST_CASE("a term can be made to atomize as its text") {
  Caller call;
  CHECK(atomize_item(call("op:as-text", {term("7")}).first()).type() == Type::untyped_atomic);
}

TEST_CASE("skolemiseGraph gives the same IRIs at each call") {
  OneStatementSource source;
  Caller call({.resources = &source, .rdf = &source});
  for (int i = 0; i < 2; ++i) {
    CHECK(string_of(call("xsparql:skolemiseGraph", {text("g.ttl"), text("urn:s:")}).first()) ==
          "<urn:s:b1><urn:from><http://base.example/a/g.ttl>");
  }
}

}  // namespace
}  // namespace xsparql::testing
