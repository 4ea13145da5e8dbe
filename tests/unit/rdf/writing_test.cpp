#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "rdf_fixture.hpp"

namespace xsparql::testing {
namespace {

using Catch::Contains;
using rdf::AnnotationForm;
using rdf::Format;

constexpr std::string_view rdf_prefix =
    "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n";

QuadCollector one_triple(const TermView& predicate, const TermView& object) {
  QuadCollector quads;
  quads.add({TermView::iri("x:s"), predicate, object});
  return quads;
}

TEST_CASE_METHOD(RdfFixture, "Turtle is grouped, nested and free of duplicates") {
  const QuadCollector quads = data(R"(
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    :b :p 1 . :a :q :b . :b :q "two\nlines" . :b a :T . :b :p 1, 01, "1"^^xsd:decimal, true .
    :a :list (1 [ :p 2 ] ()) ; :nested [ :p [ :q 3 ] ; :r [] ] ; :shared _:s .
    [] :shared _:s, <x:a/b> .)");
  CHECK(write(quads, Format::turtle, {}, "http://b/") == R"(@base <http://b/> .
@prefix : <x:> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

:b a :T ;
  :p 1, 01, "1"^^xsd:decimal, true ;
  :q """two
lines""" .

:a :q :b ;
  :list ( 1 [ :p 2 ] () ) ;
  :nested [
    :p [ :q 3 ] ;
    :r []
  ] ;
  :shared _:b1 .

[] :shared _:b1, <x:a/b> .
)");
}

TEST_CASE_METHOD(RdfFixture, "TriG, RDF/XML and JSON-LD have their usual shape") {
  const QuadCollector quads =
      read("@prefix e: <http://e/> . e:g { e:s e:p 1 } e:s a e:T ; e:p 'a<'@en, [] .", "trig");
  CHECK(write(quads, Format::trig) == R"(@prefix e: <http://e/> .

e:s a e:T ;
  e:p "a<"@en, [] .

e:g {
  e:s e:p 1 .
}
)");
  CHECK(write(quads, Format::jsonld) == R"({
  "@context": {
    "e": "http://e/"
  },
  "@graph": [
    {
      "@id": "e:s",
      "@type": "e:T",
      "e:p": [
        { "@value": "a<", "@language": "en" },
        { "@id": "_:b1" }
      ]
    },
    {
      "@id": "e:g",
      "@graph": [
        {
          "@id": "e:s",
          "e:p": { "@value": "1", "@type": "http://www.w3.org/2001/XMLSchema#integer" }
        }
      ]
    }
  ]
}
)");
  CHECK(write(data(":s :p 'a<'@en, [] ."), Format::rdfxml) ==
        R"(<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF
    xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    xmlns:ns1="x:">
  <rdf:Description rdf:about="x:s">
    <ns1:p xml:lang="en">a&lt;</ns1:p>
    <ns1:p rdf:nodeID="b1"/>
  </rdf:Description>
</rdf:RDF>
)");
}

TEST_CASE_METHOD(RdfFixture, "JSON-LD uses no prefix that is also a scheme") {
  const auto quads = read("@prefix geo: <http://g/> . <x:s> geo:at <geo:52,13> .", "ttl");
  CHECK_THAT(write(quads, Format::jsonld),
             Contains(R"("http://g/at": { "@id": "geo:52,13" })") && !Contains("@context"));
}

TEST_CASE_METHOD(RdfFixture, "awkward graphs read back the same") {
  const Format format = GENERATE(Format::turtle, Format::trig, Format::ntriples, Format::rdfxml);
  const std::string text = GENERATE(
      std::string("_:a :p _:b . _:b :p _:a, [ :q 1 ] . _:c :p _:c ."),
      std::string("_:l rdf:first 1 ; rdf:rest _:l . (1 2) :p (), ((1) (2)) ."),
      std::string(":s :p [ rdf:first 1 ; rdf:rest (2) ; :q 3 ], [ rdf:first 1 ; rdf:rest :end ] ."),
      std::string(R"(:s :p "\"\n\"\"\"\\\"", " a\r\n\t", "", ""^^:t, <x:\u007B>, :a\., <x:%zz> .)"),
      ":s :p " + repeated("[ :p ", 1500) + "1" + repeated("]", 1500) + ".",
      ":s :p (" + repeated("1 ", 3000) + ") .");
  CAPTURE(format, text.substr(0, 80));
  const QuadCollector quads = data(std::string(rdf_prefix) + text);
  CHECK(dataset_difference(quads, read(write(quads, format), "", {.format = format})) ==
        no_difference);
}

TEST_CASE_METHOD(RdfFixture, "a blank node of two graphs or two annotations keeps its label") {
  const QuadCollector graphs = data(":g { :s :p _:a } :h { _:a :p 1 } _:n { _:n :p 2 }", "trig");
  CHECK(dataset_difference(graphs, read(write(graphs, Format::trig), "trig")) == no_difference);
  const QuadCollector annotated = data(":s :p _:a . 0.5\n_:a :p 1 . 0.25\n_:a :q 2 .");
  CHECK(dataset_difference(annotated, read(write(annotated, Format::attl), "attl")) ==
        no_difference);
}

TEST_CASE_METHOD(RdfFixture, "any text can label a blank node") {
  const Format format = GENERATE(Format::turtle, Format::ntriples);
  QuadCollector quads;
  for (const std::string_view label : {"", "a b", "a_b", "-", "é.", "b1", "B1", "\n"}) {
    quads.add({TermView::blank(label), TermView::iri("x:p"), TermView::blank(label)});
  }
  CHECK(dataset_difference(quads, read(write(quads, format), "", {.format = format})) ==
        no_difference);
}

TEST_CASE_METHOD(RdfFixture, "lines are written once, unless duplicates are kept") {
  const QuadCollector quads = data(":s :p 'a\tb'@EN" + repeated(", :o, 'a\tb'@en", 20) + ".");
  CHECK(write(quads, Format::ntriples) == "<x:s> <x:p> \"a\\tb\"@EN .\n<x:s> <x:p> <x:o> .\n");
  const std::string kept = write(quads, Format::ntriples, {.duplicates = rdf::Duplicates::keep});
  CHECK(std::count(kept.begin(), kept.end(), '\n') == 41);
}

TEST_CASE_METHOD(RdfFixture, "what a format cannot express is an error that names the way out") {
  const auto failure = [](const QuadCollector& quads, std::optional<Format> format) {
    return failure_of([&] { write(quads, format); });
  };
  const TermView p = TermView::iri("x:p");
  CHECK_THAT(failure(data(":g { :s :p :o }", "trig"), std::nullopt),
             Contains("Turtle cannot hold the named graph <x:g> (use --to trig"));
  CHECK_THAT(failure(data(":s :p :o . 0.5"), Format::nquads), Contains("--annotations"));
  CHECK_THAT(failure(data(":s <x:p/1> :o ."), Format::rdfxml), Contains("--to turtle"));
  CHECK_THAT(failure(data(":s :p '\\u0001' ."), Format::rdfxml), Contains("U+0001"));
  CHECK_THAT(failure(one_triple(p, TermView::iri("o")), Format::ntriples), Contains("--base"));
  CHECK_THAT(failure(one_triple(p, TermView::iri("x:a b")), Format::turtle), Contains("%20"));
  CHECK_THAT(failure(one_triple(p, TermView::tagged("a", "en . <x:a>")), Format::ntriples),
             Contains("is not a language tag"));
  CHECK(write(one_triple(p, TermView::iri("o")), Format::ntriples, {}, "y:/") ==
        "<x:s> <x:p> <y:/o> .\n");
}

TEST_CASE_METHOD(RdfFixture, "annotations of one triple merge, and choose Annotated Turtle") {
  QuadCollector quads = data(
      ":s :p 1 . [1,2]\n:s :p 1, 2 . [2,3]\n:s :q 3 . [2,3]\n"
      ":t :p 4 . [1,2]\n:t :p 4 .");
  const Item never =
      annotations::otimes(annotations::parse("[1]", {}), annotations::parse("[2]", {}));
  quads.add({TermView::iri("x:u"), TermView::iri("x:p"), TermView::iri("x:o"), {}, never});
  CHECK(write(quads, std::nullopt) == R"(@domain temporal .
@prefix : <x:> .

:s :p 1 . [1,3]
:s :p 2 ;
  :q 3 . [2,3]

:t :p 4 .
)");
  CHECK(write(quads, Format::turtle, {.annotations = AnnotationForm::drop}) ==
        "@prefix : <x:> .\n\n:s :p 1, 2 ;\n  :q 3 .\n\n:t :p 4 .\n");
  CHECK(write(data(":s :p :o ."), std::nullopt) == "@prefix : <x:> .\n\n:s :p :o .\n");
}

TEST_CASE_METHOD(RdfFixture, "the standard forms lose nothing") {
  const AnnotationForm form = GENERATE(AnnotationForm::reified, AnnotationForm::graphs);
  const Format format = GENERATE(Format::trig, Format::nquads);
  QuadCollector quads = data(std::string(rdf_prefix) + R"(
    :s :p [ :q 1 ] . [1,2]
    :s :p 2 . (:a, [3,4])
    :r a rdf:Statement ; rdf:subject :s .
    :r rdf:object 1 . [1,2])");
  const TermView node = TermView::iri("x:n");
  quads.add({node, node, node, TermView::blank("g"), annotations::parse("[1,2]", {})});
  quads.add({node, node, node, TermView::iri("x:g")});
  const std::string text = write(quads, format, {.annotations = form});
  CHECK(dataset_difference(quads, read(text, "", {.format = format, .annotations = form})) ==
        no_difference);
  const QuadCollector plain = read(text, "", {.format = format});
  CHECK(plain.statements().size() == (form == AnnotationForm::reified ? 28 : 12));
}

TEST_CASE_METHOD(RdfFixture, "a standard form that is damaged is refused") {
  const auto failure = [&](const std::string& object) {
    return failure_of([&] {
      read("@prefix an: <http://xsparql.deri.org/annotation#> . <x:r> an:annotation " + object,
           "ttl", {.annotations = AnnotationForm::reified});
    });
  };
  CHECK_THAT(failure("'0.5'^^an:fuzzy ."), Contains("<x:r>: it has an annotation, but reifies no"));
  CHECK_THAT(failure("'0.5' ."), Contains("is not an annotation"));
}

TEST_CASE_METHOD(RdfFixture, "sources and a default annotate what is read") {
  const auto sources = read("<x:s> <x:p> 1 . <x:g> { <x:s> <x:p> 2 }", "trig",
                            {.annotations = AnnotationForm::sources});
  CHECK(dataset_difference(data(":s :p 1 . <http://b/d/in>\n:s :p 2 . :g"), sources) ==
        no_difference);
  const auto defaults = read("<x:s> <x:p> 1 .\n<x:s> <x:p> 2 . 1.0", "attl",
                             {.default_annotation = annotations::parse("0.5", {})});
  CHECK(dataset_difference(data(":s :p 1 . 0.5\n:s :p 2 ."), defaults) == no_difference);
}

// Statement n says n modulo `period`. Every seventh has a predicate that is given only once.
std::string write_cycle(int count, int period, Format format, rdf::WriterOptions options) {
  const std::vector<std::string> unique{"x:once"};
  options.unique_predicates = unique;
  Namespaces prefixes;
  prefixes.bind("", "x:");
  StringOutput output;
  const auto writer = rdf::make_writer(format, prefixes, "", options, output);
  for (int n = 0; n < count; ++n) {
    const bool is_unique = n % 7 == 0;
    const std::string text = std::to_string(is_unique ? n : n % period);
    writer->add({TermView::blank("b"), TermView::iri(is_unique ? "x:once" : "x:p"),
                 TermView::tagged(text, n < period ? "en" : "EN")});
  }
  writer->finish();
  return output.take();
}

TEST_CASE("lines keep their order and lose their repeats, whatever the threads and the memory") {
  // With one segment of digests, the period takes two levels of parts on disk.
  constexpr int period = 70'000;
  constexpr int count = 160'000;
  std::string expected;
  for (int n = 0; n < count; ++n) {
    if (n >= period && n % 7 != 0) continue;
    expected += fmt::format("_:b <x:{}> \"{}\"@{} .\n", n % 7 == 0 ? "once" : "p", n,
                            n < period ? "en" : "EN");
  }
  const unsigned threads = GENERATE(1U, 2U);
  const std::uint64_t memory = GENERATE(0U, 1U << 30U);
  CAPTURE(threads, memory);
  const bool is_same = write_cycle(count, period, Format::ntriples,
                                   {.threads = threads, .memory = memory}) == expected;
  CHECK(is_same);
}

TEST_CASE("a subject's lines lose their repeats in long runs, short runs and later runs") {
  // The smaller memories fill up at different points.
  const std::uint64_t memory = GENERATE(0U, 20'000U, 200'000U, 1U << 30U);
  std::minstd_rand random(memory + 1);
  StringOutput output;
  const auto writer = rdf::make_writer(Format::ntriples, {}, "", {.memory = memory}, output);
  std::set<std::string> seen;
  std::string expected;
  for (int run = 0; run < 3000; ++run) {
    const std::string subject = fmt::format("x:{}", random() % 1500);
    for (std::size_t left = random() % (run % 10 == 0 ? 100 : 6); left > 0; --left) {
      const std::string object = std::to_string(random() % 60);
      writer->add({TermView::iri(subject), TermView::iri("x:p"), TermView::literal(object)});
      const std::string line = fmt::format("<{}> <x:p> \"{}\" .\n", subject, object);
      if (seen.insert(line).second) expected += line;
    }
  }
  writer->finish();
  CAPTURE(memory);
  const bool is_same = output.take() == expected;
  CHECK(is_same);
}

TEST_CASE("a failed write on the second thread ends the writing") {
  struct FullDisk final : Output {
    void send(std::string_view /*bytes*/) override { throw FatalError(Error("", "full")); }
  } output;
  const auto writer = rdf::make_writer(Format::ntriples, {}, "", {.threads = 2}, output);
  const std::string text(1U << 20U, 'a');
  writer->add({TermView::iri("x:s"), TermView::iri("x:p"), TermView::literal(text)});
  CHECK_THROWS_WITH(writer->finish(), "full");
}

TEST_CASE("Annotated Turtle that outgrows its memory declares each domain as it comes") {
  StringOutput output;
  const auto writer = rdf::make_writer(std::nullopt, {}, "", {.memory = 0}, output);
  const TermView term = TermView::iri("x:a");
  writer->add({term, term, term});
  for (const char* annotation : {"[1,2]", "[3,4]", "[3,4]", "0.5", "[5,6]"})
    writer->add({term, term, term, {}, annotations::parse(annotation, {})});
  writer->finish();
  CHECK(output.take() == R"(<x:a> <x:a> <x:a> .
@domain temporal .
<x:a> <x:a> <x:a> . [1,2]
<x:a> <x:a> <x:a> . [3,4]
@domain temporal*fuzzy .
<x:a> <x:a> <x:a> . ([-inf,+inf],0.5)
<x:a> <x:a> <x:a> . ([5,6],1.0)
)");
}

TEST_CASE_METHOD(RdfFixture, "Turtle and TriG that outgrow their memory go on in lines") {
  CHECK(write_cycle(6, 2, Format::turtle, {.memory = 0}) == R"(@prefix : <x:> .
_:b :once "0"@en .
_:b :p "1"@en .
_:b :p "0"@EN .
)");
  const QuadCollector quads =
      data(R"(:s :p (1 [ :q "a\n\"" ]), _:n . :g { _:n :p 1, 1, "x"^^:t } _:n { :s :p <x:a/b> })",
           "trig");
  const std::uint64_t memory = GENERATE(0U, 400U);
  const std::string text = write(quads, Format::trig, {.memory = memory});
  CHECK_THAT(text, Contains(":g { _:"));
  CHECK(dataset_difference(quads, read(text, "trig")) == no_difference);
}

TEST_CASE_METHOD(RdfFixture, "the comparison of datasets sees through labels, and no further") {
  const std::string triangles =
      "_:a :p _:b . _:b :p _:c . _:c :p _:a . "
      "_:d :p _:e . _:e :p _:f . _:f :p _:d . ";
  const std::string hexagon =
      "_:a :p _:b . _:b :p _:c . _:c :p _:d . "
      "_:d :p _:e . _:e :p _:f . _:f :p _:a . ";
  const std::string shuffled =
      "_:a :p _:d . _:d :p _:b . _:b :p _:f . "
      "_:f :p _:c . _:c :p _:e . _:e :p _:a . ";
  // With the hub, all nodes of the rings look alike until one is chosen.
  const std::string hub = "_:hub :q _:a, _:b, _:c, _:d, _:e, _:f .";
  CHECK(dataset_difference(data(hexagon + hub), data(shuffled + hub)) == no_difference);
  CHECK_THAT(dataset_difference(data(hexagon + hub), data(triangles + hub)),
             Contains("linked differently"));
  CHECK(dataset_difference(data("[] :p 'a' . 0.5"), data("[] :p 'a' . 0.25")) ==
        "expected 1 and got 1:\n  missing: [] <x:p> \"a\" . 0.5\n"
        "  unexpected: [] <x:p> \"a\" . 0.25\n");
  CHECK(dataset_difference(data(":s :p 1 ."), data(":s :p 01 .")) != no_difference);
}

}  // namespace
}  // namespace xsparql::testing
