#include "documents.hpp"

#include <algorithm>

#include "adapters/rdf/syntax.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/vocabulary.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::conformance {
namespace {

constexpr std::string_view rs = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#";

MemoryInput input_of(const Document& document) {
  return {document.text,
          {.name = document.uri.empty() ? "the output" : document.uri,
           .uri = document.uri,
           .extension = document.extension}};
}

rdf::QueryResult result_in(const Graph& graph) {
  if (const Item answer = graph.one({}, {rs, "boolean"}); !answer.is_absent()) {
    return {.boolean = text_of(answer) == "true"};
  }
  SolutionTable table;
  for (const Item& variable : graph.all({}, {rs, "resultVariable"})) {
    table.variables.push_back(text_of(variable));
  }
  std::vector<Item> solutions = graph.all({}, {rs, "solution"});
  const auto index_of = [&](const Item& solution) {
    return std::stoi("0" + text_of(graph.one(solution, {rs, "index"})));
  };
  std::stable_sort(solutions.begin(), solutions.end(),
                   [&](const Item& a, const Item& b) { return index_of(a) < index_of(b); });
  table.rows = solutions.size();
  for (const Item& solution : solutions) {
    const std::vector<Item> bindings = graph.all(solution, {rs, "binding"});
    for (const std::string& variable : table.variables) {
      const auto binding = std::find_if(bindings.begin(), bindings.end(), [&](const Item& each) {
        return text_of(graph.one(each, {rs, "variable"})) == variable;
      });
      table.cells.push_back(binding == bindings.end() ? Item()
                                                      : graph.one(*binding, {rs, "value"}));
    }
  }
  return {.solutions = std::move(table)};
}

}  // namespace

Document Document::at(const std::string& file_uri) {
  return {testing::read_file(path_of(file_uri)), file_uri.substr(file_uri.rfind('.') + 1),
          file_uri};
}

testing::QuadCollector DocumentReader::quads(const Document& document) {
  MemoryInput input = input_of(document);
  testing::QuadCollector quads;
  rdf::Syntax({.format = rdf::format_by_extension(document.extension)})
      .read(input, quads, context_);
  return quads;
}

rdf::QueryResult DocumentReader::result(const Document& document) {
  const auto format = rdf::result_format_by_extension(document.extension);
  if (!format) return result_in(Graph(quads(document)));
  MemoryInput input = input_of(document);
  return rdf::read_result(input, *format, context_);
}

std::vector<Item> Graph::all(const Item& subject, Property property) const {
  const std::string iri = std::string(property.vocabulary).append(property.name);
  std::vector<Item> objects;
  for (const auto& statement : quads_.statements()) {
    if (statement.predicate.text() != iri) continue;
    if (subject.is_absent() || same_term(subject, statement.subject)) {
      objects.push_back(statement.object);
    }
  }
  return objects;
}

Item Graph::one(const Item& subject, Property property) const {
  const std::vector<Item> objects = all(subject, property);
  return objects.empty() ? Item() : objects.front();
}

std::vector<Item> Graph::members(Item list) const {
  std::vector<Item> found;
  for (; view_of(list).kind == TermKind::blank; list = one(list, {vocabulary::rdf, "rest"})) {
    found.push_back(one(list, {vocabulary::rdf, "first"}));
  }
  return found;
}

std::string text_of(const Item& term) { return std::string(view_of(term).text); }

std::string path_of(const std::string& file_uri) {
  if (std::optional<std::string> path = uri_to_path(file_uri)) return std::move(*path);
  throw Error("", "<{}> is no file of the suite", file_uri);
}

}  // namespace xsparql::conformance
