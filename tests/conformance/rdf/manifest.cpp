#include "manifest.hpp"

#include <filesystem>

#include "documents.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::conformance {
namespace {

constexpr std::string_view mf = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
constexpr std::string_view qt = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#";
constexpr std::string_view ut = "http://www.w3.org/2009/sparql/tests/test-update#";
constexpr std::string_view sd = "http://www.w3.org/ns/sparql-service-description#";

std::string last_part(const std::string& iri) { return iri.substr(iri.find_last_of("#/") + 1); }

bool is_blank_node(const Item& term) { return view_of(term).kind == TermKind::blank; }

// The query and the update vocabularies say the same in two namespaces.
DatasetFiles dataset_files(const Graph& graph, const Item& node) {
  DatasetFiles files;
  for (const std::string_view terms : {qt, ut}) {
    for (const Item& file : graph.all(node, {terms, "data"})) {
      files.defaults.push_back(text_of(file));
    }
    for (const Item& named : graph.all(node, {terms, "graphData"})) {
      const bool is_labelled = is_blank_node(named);
      files.named.emplace_back(
          text_of(is_labelled ? graph.one(named, {vocabulary::rdfs, "label"}) : named),
          text_of(is_labelled ? graph.one(named, {terms, "graph"}) : named));
    }
  }
  return files;
}

void read_action(const Graph& graph, const Item& action, RdfCase& test) {
  if (!is_blank_node(action)) {
    test.file = text_of(action);
    return;
  }
  const Item query = graph.one(action, {qt, "query"});
  test.file = text_of(query.is_absent() ? graph.one(action, {ut, "request"}) : query);
  test.data = dataset_files(graph, action);
  for (const Item& service : graph.all(action, {qt, "serviceData"})) {
    test.services[text_of(graph.one(service, {qt, "endpoint"}))] = dataset_files(graph, service);
  }
  const Item regimes = graph.one(action, {sd, "entailmentRegime"});
  if (regimes.is_absent()) return;
  for (const Item& regime :
       is_blank_node(regimes) ? graph.members(regimes) : std::vector{regimes}) {
    test.regimes.push_back(last_part(text_of(regime)));
  }
}

RdfCase read_case(const Graph& graph, const Item& entry, const std::string& group) {
  RdfCase test{.name = {group, group + '/' + last_part(text_of(entry))},
               .type = last_part(text_of(graph.one(entry, {vocabulary::rdf, "type"})))};
  read_action(graph, graph.one(entry, {mf, "action"}), test);
  if (const Item regime = graph.one(entry, {mf, "entailmentRegime"}); !regime.is_absent()) {
    test.regimes.push_back(text_of(regime));
  }
  const Item result = graph.one(entry, {mf, "result"});
  if (is_blank_node(result)) {
    test.updated_data = dataset_files(graph, result);
  } else {
    test.result = text_of(result);
  }
  test.has_lax_cardinality =
      last_part(text_of(graph.one(entry, {mf, "resultCardinality"}))) == "LaxCardinality";
  return test;
}

void add_cases(const std::string& uri, std::vector<RdfCase>& cases) {
  DocumentReader reader;
  const Graph graph(reader.quads(Document::at(uri)));
  for (const Item& included : graph.members(graph.one({}, {mf, "include"}))) {
    add_cases(text_of(included), cases);
  }
  const std::filesystem::path folder = std::filesystem::path(path_of(uri)).parent_path();
  const std::string group = folder.parent_path().filename() / folder.filename();
  const std::string base = text_of(graph.one({}, {mf, "assumedTestBase"}));
  for (const Item& entry : graph.members(graph.one({}, {mf, "entries"}))) {
    RdfCase& test = cases.emplace_back(read_case(graph, entry, group));
    if (!base.empty()) test.base = base + test.file.substr(uri.rfind('/') + 1);
  }
}

}  // namespace

std::vector<RdfCase> read_manifest(const std::string& uri) {
  std::vector<RdfCase> cases;
  add_cases(uri, cases);
  return cases;
}

}  // namespace xsparql::conformance
