#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "adapters/rdf/result_reader.hpp"
#include "runtime/sources/context.hpp"
#include "tests/support/graph_comparison.hpp"

namespace xsparql::conformance {

// The text of a manifest, an expected result or the engine's output.
struct Document {
  static Document at(const std::string& file_uri);

  std::string text;
  std::string extension;
  std::string uri;
};

// Each reading has blank nodes of its own.
class DocumentReader {
 public:
  testing::QuadCollector quads(const Document& document);
  // From a result format, or from a graph in the suite's result-set vocabulary.
  rdf::QueryResult result(const Document& document);

 private:
  Context context_{{}};
};

// Look-ups in a small graph. A property is an IRI in two parts, to keep the callers short.
class Graph {
 public:
  struct Property {
    std::string_view vocabulary;
    std::string_view name;
  };

  explicit Graph(testing::QuadCollector quads) : quads_(std::move(quads)) {}

  // An absent subject stands for any.
  std::vector<Item> all(const Item& subject, Property property) const;
  // Absent if there is none.
  Item one(const Item& subject, Property property) const;
  std::vector<Item> members(Item list) const;

 private:
  testing::QuadCollector quads_;
};

// The IRI or the lexical form; empty for an absent item.
std::string text_of(const Item& term);
std::string path_of(const std::string& file_uri);

}  // namespace xsparql::conformance
