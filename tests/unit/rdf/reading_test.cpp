#include <catch2/catch.hpp>

#include "rdf_fixture.hpp"
#include "runtime/sources/graph_value.hpp"

namespace xsparql::testing {
namespace {

using Catch::Contains;
using Catch::StartsWith;
using rdf::Format;

struct Reads {
  std::string extension;
  std::string text;
  std::string expected;
};

TEST_CASE_METHOD(RdfFixture, "each syntax reads as the N-Quads that it means") {
  const std::string xsd = "^^<http://www.w3.org/2001/XMLSchema#";
  const std::vector<Reads> cases{
      {"ttl", "<x:s> <x:p> 42.", "<x:s> <x:p> \"42\"" + xsd + "integer> ."},
      {"ttl", "<x:s> <x:p> +01.50, 1.E0.",
       "<x:s> <x:p> \"+01.50\"" + xsd + "decimal> .\n<x:s> <x:p> \"1.E0\"" + xsd + "double> ."},
      {"ttl", R"(<x:s> <x:p> """a"\n""b""" .)", R"(<x:s> <x:p> "a\"\n\"\"b" .)"},
      {"ttl", "<x:s> <x:p> '''a\r\nb''' .", R"(<x:s> <x:p> "a\r\nb" .)"},
      {"ttl", "<x:s> <x:p> 'a' @en, 'b' ^^ <x:t> .",
       "<x:s> <x:p> \"a\"@en .\n<x:s> <x:p> \"b\"^^<x:t> ."},
      {"ttl", "_:B1 <x:p> _:b1, [] . _:b1 <x:q> _:B1 .",
       "_:a <x:p> _:b .\n_:a <x:p> _:c .\n_:b <x:q> _:a ."},
      {"ttl", "PREFIX true: <x:> true:s true:p true:o .", "<x:s> <x:p> <x:o> ."},
      {"ttl", "PREFIX a·b: <x:> a·b:s a·b:p a·b:o .", "<x:s> <x:p> <x:o> ."},
      {"ttl", "<base> <#p> <../o> . _:graph <x:p> <> .",
       "<http://b/d/base> <http://b/d/in#p> <http://b/o> .\n_:g <x:p> <http://b/d/in> ."},
      {"ttl", "@base <e/> . @prefix p: <f#> . p:a\\. p:b.c <x:/a/../b> .",
       "<http://b/d/e/f#a.> <http://b/d/e/f#b.c> <x:/a/../b> ."},
      {"ttl", "<x:a> <x:b> <x:c> . <x:d> <x:e> <x:f> .",
       "<x:a> <x:b> <x:c> .\n<x:d> <x:e> <x:f> ."},
      {"ttl", "<x:a> <x:b> <x:c> . <x:d>\n<x:e> <x:f> . [ <x:g>\n<x:h> ] .",
       "<x:a> <x:b> <x:c> .\n<x:d> <x:e> <x:f> .\n_:n <x:g> <x:h> ."},
      {"trig", "GRAPH <x:g> { <x:s> <x:p> <x:o> } { <x:s> <x:p> _:a . } [] { _:a <x:p> <x:o> }",
       "<x:s> <x:p> <x:o> <x:g> .\n<x:s> <x:p> _:a .\n_:a <x:p> <x:o> _:g ."},
      {"nq", "<x:s> <x:p> \"a\" @en _:g.# note", "<x:s> <x:p> \"a\"@en _:g ."},
      {"nt", std::string("<x:s> <x:p> \"\0\" .", 17), R"(<x:s> <x:p> "\u0000" .)"},
      {"nt", "\xEF\xBB\xBF<x:s> <x:p> _:a .\r\n\r<x:s> <x:q> _:a .",
       "<x:s> <x:p> _:a .\n<x:s> <x:q> _:a ."},
      {"ttl", std::string("\xFF\xFE[\0]\0a\0<\0x\0:\0\xE9\0>\0.\0", 20),
       "_:a <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <x:é> ."},
  };
  for (const auto& [extension, text, expected] : cases) {
    CAPTURE(text);
    CHECK(dataset_difference(read(expected, "nq"), read(text, extension)) == no_difference);
  }
}

TEST_CASE_METHOD(RdfFixture, "N-Quads gives each part of a statement") {
  const QuadCollector quads = read(R"(<x:\u00E9> <x:p> "a\tb"@en-GB <x:g> .)", "nq");
  REQUIRE(quads.statements().size() == 1);
  const QuadCollector::Statement& statement = quads.statements()[0];
  CHECK(view_of(statement.subject) == TermView::iri("x:é"));
  CHECK(view_of(statement.predicate) == TermView::iri("x:p"));
  CHECK(view_of(statement.object).display() == "\"a\tb\"@en-GB");
  CHECK(view_of(statement.graph) == TermView::iri("x:g"));
}

// A line that starts with a tab is not plain, and so is left to Serd.
TEST_CASE("a plain line with any byte changed means what Serd makes of it") {
  const auto outcome = [](const std::string& line, const std::string& extension) -> std::string {
    try {
      return RdfFixture::write(
          RdfFixture().read(line + "\n# room for the vectors to read ahead", extension),
          Format::nquads);
    } catch (const Error& error) {
      return error.message();
    }
  };
  const std::string extension = GENERATE("nt", "nq");
  const std::string line = GENERATE("<a+b:0123456789abcdef> <x:p> _:b-1 .",
                                    "_:s <x:p> \"é\"@en-1 .", "<x:s><x:p>\"\"^^<x:t> _:g .");
  for (std::size_t at = 1; at < line.size(); ++at) {
    for (int byte = 0; byte < 0x80; ++byte) {
      std::string changed = line;
      changed[at] = static_cast<char>(byte);
      CAPTURE(changed);
      REQUIRE(outcome(changed, extension) == outcome('\t' + changed, extension));
    }
  }
}

TEST_CASE_METHOD(RdfFixture, "a fault is reported at its place") {
  const std::vector<Reads> cases{
      {"ttl", "@prefix foaf: <x:> .\n<é> faof:p 1 .",
       "2:5: undeclared prefix \"faof:\" (did you mean foaf?)"},
      {"ttl", "<s> <p> 'a'^^xsd:int .", "1:14: undeclared prefix \"xsd:\" (declare it first"},
      {"ttl", "<s> <p> <o>\r\n<t> <p> <o> .", R"(2:1: expected ".", ";" or ",", but found "<t>")"},
      {"ttl", "<s> <p> .", "1:9: expected an object, but found \".\""},
      {"ttl", "<s> 1 2 .", "1:5: expected a predicate"},
      {"ttl", "'s' <p> <o> .", "1:1: expected a subject"},
      {"ttl", "[] .", "1:4: expected a predicate and an object"},
      {"ttl", "<s> <p> [ <q> <o> .", "1:19: expected \"]\""},
      {"ttl", "<s> <p> <a b> .", "1:11: an IRI cannot hold a space (write it as %20"},
      {"ttl", "<s> <p> 'C:\\data' .", "1:9: invalid escape"},
      {"ttl", "<s> <p> '\\uD83D' .", "1:10: \\uD83D is half of a surrogate pair"},
      {"ttl", "@prefix ·a: <x:> .", "1:9: unexpected \"·\""},
      {"ttl", "<s> <p> word .", "1:9: unexpected word"},
      {"ttl", "<s> <p> '''a\n\n", "1:9: this string is never closed"},
      {"ttl", "<s> <p> <o>\n", "1:12: the input ends inside a statement"},
      {"ttl", "<s> <p> '\x81' .", "1:10:"},
      {"ttl", "<s> <p> " + repeated("(", 100'000), "1:2009: brackets nest more than 2000 deep"},
      {"trig", "<g> { <s> <p> <o> .", "1:20: the input ends before the \"}\""},
      {"trig", "<g> <h> { }", "1:1: expected one IRI or blank node"},
      {"nt", "<x:s> <x:p> <x:o> .\n<s> <x:p> <x:o> .", "2:1: this IRI is relative"},
      {"nt", "<x:s> <x:p> 1 .", "1:13: \"1\" is not N-Triples"},
      {"nt", "<x:s> <x:p> \"a\"@en- .", "1:19: unexpected \"-\""},
      {"nt", "<x:s> <x:p> <x:o>", "1:18: this line does not end in a dot"},
      {"nt", "<x:s> <x:p> <x:o> . <x:s> <x:p> <x:o> .", "1:21: N-Triples has nothing after"},
      {"attl", "<s> <p> <o> .\n<s> <p> <o> . [2012,2008] # back", "2:15:"},
      {"attl", "@domain fuzzy .\n<s> <p> <o> . 1.5", "2:15:"},
      {"attl", "@domain temporel .", "1:9:"},
      {"rdf", "<!DOCTYPE html><html></html>", "0:0: this is an HTML page"},
      {"json", R"({"@id": "x:s"})", "0:0: JSON-LD can be written, but not read"},
  };
  for (const Reads& bad : cases) {
    CAPTURE(bad.text.substr(0, 80));
    CHECK_THAT(failure_of([&] { read(bad.text, bad.extension); }), StartsWith(bad.expected));
  }
}

std::string rdf_xml(const std::string& content) {
  return "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:x='x:'>\n" +
         content + "\n</rdf:RDF>";
}

TEST_CASE_METHOD(RdfFixture, "RDF/XML reads as the Turtle that it means") {
  const auto [xml, turtle] = GENERATE(table<std::string, std::string>({
      {"<x:T rdf:ID='s' xml:base='y:/d' xml:lang='en' x:p='a'><x:q xml:lang=''>b</x:q><x:r/></x:T>",
       "<y:/d#s> a :T ; :p 'a'@en ; :q 'b' ; :r ''@en ."},
      {"<rdf:Seq rdf:nodeID='n'><rdf:li rdf:nodeID='n'/><rdf:li rdf:datatype='x:t'>1</rdf:li>"
       "<x:p x:q='a'/><x:r> <x:T/> </x:r></rdf:Seq>",
       "_:n a rdf:Seq ; rdf:_1 _:n ; rdf:_2 '1'^^:t ; :p [ :q 'a' ] ; :r [ a :T ] ."},
      {"<x:T rdf:about='x:s'><x:p rdf:parseType='Collection' rdf:ID='r'><x:U/>"
       "<rdf:Description rdf:about='x:b'/></x:p>"
       "<x:q rdf:parseType='Resource'><x:r>a</x:r></x:q></x:T>",
       ":s a :T ; :p _:l ; :q [ :r 'a' ] . _:l rdf:first [ a :U ] ; rdf:rest (:b) ."
       "<#r> a rdf:Statement ; rdf:subject :s ; rdf:predicate :p ; rdf:object _:l ."},
      {"<rdf:Description xmlns:y='y:'><x:p rdf:parseType='Literal'>&lt;<x:a z='\"' y:b='2' c='1'>"
       "<x:b xmlns='d:'><c><d xmlns=''/></c></x:b></x:a><!--n--></x:p></rdf:Description>",
       R"([] :p '&lt;<x:a xmlns:x="x:" xmlns:y="y:" c="1" z="&quot;" y:b="2"><x:b><c xmlns="d:">)"
       R"(<d xmlns=""></d></c></x:b></x:a><!--n-->'^^rdf:XMLLiteral .)"},
  }));
  CAPTURE(xml);
  const std::string prefix = "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .";
  CHECK(dataset_difference(data(prefix + turtle), read(rdf_xml(xml), "rdf")) == no_difference);
}

TEST_CASE_METHOD(RdfFixture, "faulty RDF/XML is reported at its line") {
  const auto [xml, message] = GENERATE(table<std::string, std::string>({
      {"<order/>", "has no namespace"},
      {"<x:T name='a'/>", "the attribute name has no namespace"},
      {"<x:T rdf:ID='a'/><x:T rdf:ID='a'/>", "is used twice"},
      {"<x:T rdf:nodeID='1'/>", "is not an XML name"},
      {"<x:T>text</x:T>", "unexpected text"},
      {"<x:T><x:p>text<x:U/></x:p></x:T>", "has an object already"},
      {"<x:T><x:p rdf:resource='a' rdf:nodeID='b'/></x:T>", "in two ways"},
      {"<x:T rdf:bagID='a'/>", "no longer part of RDF/XML"},
  }));
  const std::string document = rdf_xml(xml);
  CHECK_THAT(failure_of([&] { read(document, "rdf"); }), StartsWith("2:") && Contains(message));
}

TEST_CASE_METHOD(RdfFixture, "a space in an IRI of RDF/XML is encoded, with a warning") {
  const QuadCollector quads = read(rdf_xml("<x:T rdf:about='x:a b'/>"), "rdf");
  CHECK(dataset_difference(data(":a%20b a :T ."), quads) == no_difference);
  CHECK_THAT(warnings, StartsWith("in.rdf:2:") && Contains("%20"));
}

TEST_CASE_METHOD(RdfFixture, "a forced format is not widened by the content") {
  const auto failure = [&](std::string_view text, Format format) {
    return failure_of([&] { read(text, "", {.format = format}); });
  };
  CHECK_THAT(failure("<x:s> <x:p> <x:o> <x:g> .", Format::ntriples), Contains("--from nquads"));
  CHECK_THAT(failure("{ <s> <p> <o> }", Format::turtle), Contains("--from trig"));
  CHECK_THAT(failure("<s> <p> <o> . 0.5", Format::turtle), Contains("--from attl"));
}

TEST_CASE("content settles the format where the name is missing or wrong") {
  const std::vector<Reads> cases{
      {"ttl", "<?xml version='1.0'?><a/>", "rdfxml"},
      {"", "<r:RDF xmlns:r='x:'/>", "rdfxml"},
      {"rdf", "@prefix : <x:> . :s :p :o .", "turtle"},
      {"nt", "PREFIX : <x:> :s :p :o .", "turtle"},
      {"nt", "<x:s> <x:p> 1 .", "ntriples"},
      {"nt", "<x:s> <x:p> \"o\"^^<x:t> .\n<x:s> <x:p> \"o\"@en <x:g> .", "nquads"},
      {"ttl", "<x:s> <x:p> \"o\"^^<x:t> .", "turtle"},
      {"ttl", "<g> { <s> <p> <o> }", "trig"},
      {"txt", "<s> <p> <o> . {[1,2],[4,5]}", "turtle"},
      {"attl", "<s> <p> <o> .", "attl"},
  };
  for (const auto& [extension, text, expected] : cases) {
    CAPTURE(text);
    MemoryInput input(text, {.extension = extension});
    CHECK(rdf::names_of(rdf::recognize_format(input)).name == expected);
    CHECK(input.read_all() == text);
  }
  MemoryInput served("<x:s> <x:p> <x:o> .", {.extension = "nt", .media_type = "text/turtle"});
  CHECK(rdf::recognize_format(served) == Format::turtle);
}

TEST_CASE_METHOD(RdfFixture, "what follows a dot annotates all triples of the statement") {
  const std::string extension = GENERATE("attl", "ttl");
  const auto [written, canonical] = GENERATE(table<std::string, std::string>({
      {"[2008, 2012] # years", "[2008,2012]"},
      {"{[1,2],[4,5]}", "{[1,2],[4,5]}"},
      {"0.5", "0.5"},
      {"<x:a#b> # source", "<x:a#b>"},
      {":a", "<x:a>"},
      {"[ann]", "[ann]"},
      {"(0.75, 0.25)", "(0.75, 0.25)"},
  }));
  CAPTURE(extension, written);
  const auto statements =
      data(":s :p [ :q 'a.b' ] . " + written + "\n:t :p :o .\n:u :p :o . " + written, extension)
          .statements();
  REQUIRE(statements.size() == 4);
  for (const std::size_t i : {0, 1, 3}) {
    CHECK(annotations::equal(statements[i].annotation, annotations::parse(canonical, {})));
  }
  CHECK(statements[2].annotation.is_absent());
}

TEST_CASE_METHOD(RdfFixture, "an annotation is read by the domain and prefixes of its place") {
  const auto statements = read(
                              "@domain fuzzy-product .\n<s> <p> <o> . 0.5\n"
                              "@domain provenance .\n@prefix : <x:> .\n<s> <p> <o> . :a\n"
                              "@prefix : <y:> .\n<s> <p> <o> . :a",
                              "attl", {.domain = annotations::find_domain("temporal")})
                              .statements();
  REQUIRE(statements.size() == 3);
  CHECK(domain_name(annotations::domain_of(statements[0].annotation)) == "fuzzy-product");
  CHECK(statements[1].annotation.object<Printable>().text() == "<x:a>");
  CHECK(statements[2].annotation.object<Printable>().text() == "<y:a>");
}

TEST_CASE_METHOD(RdfFixture, "long inputs keep their nodes apart and their lines counted") {
  constexpr std::size_t count = 6000;
  const std::string statements = repeated("[] :p '''a\nb''' ; :q _:same . :source\n", count);
  const std::string lines =
      write(data(statements), Format::ntriples, {.annotations = rdf::AnnotationForm::drop});
  CHECK(read(lines, "nt").statements().size() == 2 * count);
  CHECK_THAT(failure_of([&] { data(statements + "  ?"); }), StartsWith("12002:3:"));
  CHECK_THAT(failure_of([&] { read(lines + "?", "nt"); }), StartsWith("12001:1:"));

  const std::string text = repeated("line\n", 100'000);
  CHECK(view_of(data(":s :p '''" + text + "''' .").statements().at(0).object).text == text);
  const std::string deep = ":s :p " + repeated("[ :p ", 2000) + "1" + repeated("]", 2000) + ".";
  CHECK(data(deep).statements().size() == 2001);
}

TEST_CASE_METHOD(RdfFixture, "two readings share no blank node") {
  const std::string extension = GENERATE("ttl", "nt");
  CHECK(!same_term(read("_:a <x:p> <x:o> .", extension).statements().at(0).subject,
                   read("_:a <x:p> <x:o> .", extension).statements().at(0).subject));
}

TEST_CASE_METHOD(RdfFixture, "bad lines can be skipped, with a warning for each") {
  MemoryInput input("<x:a> <x:p> <x:o> .\n<x:b> <x:p> <x:o> . junk\nbad\n<x:c> <x:p> <x:o> .",
                    {.name = "in.nt", .extension = "nt"});
  rdf::Syntax syntax({.skip_bad_records = true});
  QuadCollector quads;
  syntax.read(input, quads, context);
  CHECK(dataset_difference(data(":a :p :o . :c :p :o ."), quads) == no_difference);
  CHECK(syntax.skipped_records() == 2);
  CHECK_THAT(warnings, Contains("in.nt:2:21: warning") && Contains("in.nt:3:1: warning"));
}

TEST_CASE_METHOD(RdfFixture, "a sink's exception comes through the reader as it is") {
  struct Full final : QuadSink {
    void add(const Quad& /*quad*/) override { throw FatalError(Error("", "full")); }
  } sink;
  MemoryInput input("<x:s> <x:p> <x:o> .", {.extension = GENERATE("ttl", "nt")});
  CHECK_THROWS_AS(rdf::Syntax({.skip_bad_records = true}).read(input, sink, context), FatalError);
}

TEST_CASE_METHOD(RdfFixture, "a statement that the sink refuses is reported at its line") {
  MemoryInput input("<x:s> <x:p> <x:o> .\n<x:s> <x:p> <x:o> <x:g> .", {});
  StringOutput output;
  const auto writer = rdf::make_writer(Format::turtle, {}, "", {}, output);
  CHECK_THAT(failure_of([&] { rdf::Syntax().read(input, *writer, context); }),
             StartsWith("2:1: Turtle cannot hold the named graph"));
}

TEST_CASE_METHOD(RdfFixture, "a graph's text reads back, with the program's prefixes") {
  Namespaces prefixes;
  prefixes.bind("", "x:");
  rdf::Syntax syntax({.prefixes = prefixes});
  GraphValue graph(syntax);
  syntax.read_turtle(":s :p <o> . [1,2]", prefixes, "y:/", graph, context);
  CHECK(graph.text() == "@domain temporal .\n@prefix : <x:> .\n\n:s :p <y:/o> . [1,2]\n");
  QuadCollector again;
  syntax.read_turtle(graph.text(), {}, "", again, context);
  CHECK(dataset_difference(data(":s :p <y:/o> . [1,2]"), again) == no_difference);
}

}  // namespace
}  // namespace xsparql::testing
