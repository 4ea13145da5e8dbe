#include <catch2/catch.hpp>
#include <sstream>

#include "adapters/io/destination.hpp"
#include "adapters/io/system_resources.hpp"
#include "runtime/sources/graph_value.hpp"
#include "runtime/sources/rdf_syntax.hpp"
#include "statements.hpp"
#include "tests/support/http_server.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::testing {
namespace {

struct LineSyntax final : RdfSyntax {
  std::string_view media_types() const override { return "text/plain"; }
  void read(Input& input, QuadSink& sink, Context&) override {
    ++readings;
    std::istringstream text(input.read_all());
    for (std::string line; std::getline(text, line);) add_line(line, sink);
  }
  void read_turtle(std::string_view, const Namespaces&, std::string_view, QuadSink&,
                   Context&) override {
    FAIL("the store reads no Turtle");
  }
  std::string write_turtle(const GraphValue&) override { return "a graph"; }

  int readings = 0;
};

struct Run {
  Run() {
    folder.write("a", "s p a\n");
    folder.write("b", "s p b\ns p a\n");
    folder.write("quads", "s p q\ns p in-g x:g\n");
  }

  RdfStore::Source at(std::string_view file, std::string_view name = {}) const {
    return iri(folder.uri(file), name);
  }
  static RdfStore::Source iri(std::string_view iri, std::string_view name = {}) {
    return {Item::of_text(Type::any_uri, iri), name.empty() ? Item() : iri_item(name)};
  }
  RdfStore::Source constructed(std::string_view line) {
    const Ref<GraphValue> graph = make<GraphValue>(syntax);
    add_line(line, *graph);
    return {graph->item()};
  }
  Ref<const Dataset> from(const std::vector<RdfStore::Source>& sources) {
    return store->dataset(sources, context);
  }

  ScratchFolder folder;
  io::SystemResources resources;
  LineSyntax syntax;
  Context context{{.resources = &resources, .rdf = &syntax}};
  std::unique_ptr<RdfStore> store = store::make_store();
};

TEST_CASE_METHOD(Run, "a location is read once, and the same sources give the same dataset") {
  CHECK(lines_of(*store->default_dataset(context)).empty());
  CHECK(lines_of(*from({at("quads")})) == Lines{"s p q", "s p in-g x:g"});
  CHECK(lines_of(*from({at("a"), at("b")})) == Lines{"s p a", "s p b"});
  CHECK(lines_of(*from({at("a", "x:h"), at("quads")})) ==
        Lines{"s p q", "s p a x:h", "s p in-g x:g"});
  CHECK(from({at("a"), at("b")}).get() == from({at("a"), at("b")}).get());
  CHECK(from({at("a"), at("a")}).get() == from({at("a")}).get());
  CHECK(from({at("a"), at("b")})->is_pinned());
  CHECK(syntax.readings == 3);
  CHECK_THROWS_AS(from({at("missing")}), Error);
}

TEST_CASE_METHOD(Run, "an IRI that names a graph of the command line is not fetched") {
  store = store::make_store({.data = {folder.path("quads")}, .named = {{"x:h", folder.path("a")}}});
  CHECK(lines_of(*store->default_dataset(context)) == Lines{"s p q", "s p in-g x:g", "s p a x:h"});
  CHECK(from({iri("x:h")}).get() == from({at("a")}).get());
  CHECK(lines_of(*from({iri("x:g"), iri("x:h", "x:h")})) == Lines{"s p in-g", "s p a x:h"});
  CHECK(syntax.readings == 2);
}

TEST_CASE_METHOD(Run, "datasets of constructed graphs are cached, but do not pile up") {
  const RdfStore::Source kept = constructed("s p kept");
  const Ref<const Dataset> first = from({kept});
  CHECK_FALSE(first->is_pinned());
  std::vector<RdfStore::Source> sources;
  std::vector<Ref<const Dataset>> datasets;
  for (int i = 0; i < 100; ++i) {
    const std::string line = "s p o" + std::to_string(i);
    REQUIRE(lines_of(*from({constructed(line)})) == Lines{line});
    datasets.push_back(from({sources.emplace_back(constructed(line)), at("a")}));
    REQUIRE(from({kept}).get() == first.get());
  }
  CHECK(std::count_if(datasets.begin(), datasets.end(),
                      [](const auto& dataset) { return !dataset->is_unique(); }) < 16);
}

TEST_CASE_METHOD(Run, "credentials hide triples, before the dataset is completed") {
  folder.write("secret", "s p open\ns p hers . [[ann], [bob]]\ns p his x:g . [root]\n");
  CHECK(lines_of(*from({at("secret")})).size() == 3);
  Lines completed;
  const auto complete = [&](const Ref<const Dataset>& dataset, Context&) {
    completed = lines_of(*dataset);
    CHECK(dataset->graph_names().empty());
    CHECK(dataset->find(word_term("his")) == no_term);
    return dataset_of({"s p inferred"});
  };
  store = store::make_store({.credentials = Lines{"ann"}, .complete = complete});
  CHECK(lines_of(*from({at("secret")})) == Lines{"s p inferred"});
  CHECK(completed == Lines{"s p open . [[]]", "s p hers . [[ann], [bob]]"});
  from({constructed("s p his . [root]")});
  CHECK(completed.empty());
}

TEST_CASE_METHOD(Run, "a store file is known by its content, and has blank nodes of its own") {
  const Ref<const Dataset> dataset = dataset_of({"_:b p o"});
  const std::string bytes = store_bytes(*dataset);
  folder.write("named-like.ttl", bytes);
  const auto packed = io::open_destination(folder.path("packed.gz"));
  store::write_store_file(*dataset, *packed);
  packed->commit();
  const HttpServer server([&](const HttpRequest&) { return HttpResponse{.body = bytes}; });
  CHECK(lines_of(*from({at("named-like.ttl"), at("packed.gz"), iri(server.url())})) ==
        Lines{"_:s1_-b1 p o", "_:s2_-b1 p o", "_:s3_-b1 p o"});
  CHECK(syntax.readings == 0);

  folder.write("empty.xstore", "");
  CHECK_THROWS_WITH(from({at("empty.xstore")}), Catch::Contains("truncated"));
}

}  // namespace
}  // namespace xsparql::testing
