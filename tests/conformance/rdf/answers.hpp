#pragma once

#include <string>
#include <vector>

#include "documents.hpp"

// Each comparison returns "" if the answer is right, and else says what is wrong with it.
namespace xsparql::conformance {

// What a query's text says of how its answer must be compared.
struct AnswerRules {
  static AnswerRules of(const Document& query);

  bool is_graph = false;
  bool is_ordered = false;
  // If the order is by these columns alone, rows that tie on them may change places.
  std::vector<std::string> sort_columns;
  // The standard gives the value and the datatype of a computed number, but not its spelling.
  std::vector<std::string> computed_columns;
  // A row may come less often than expected, but at least once.
  bool has_lax_cardinality = false;
};

std::string result_difference(const rdf::QueryResult& expected, const rdf::QueryResult& actual,
                              const AnswerRules& rules);

// Line by line, up to the labels of blank nodes.
std::string csv_difference(const std::string& expected, const std::string& actual);

}  // namespace xsparql::conformance
