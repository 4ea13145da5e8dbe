#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "runtime/model/name.hpp"
#include "runtime/model/term.hpp"
#include "runtime/sources/endpoints.hpp"

// Comparison up to the renaming of blank nodes. Terms are compared as terms: `1` is not `01`.
// Each function returns "" if the two are the same, and else says how they differ.
namespace xsparql::testing {

class QuadCollector final : public QuadSink {
 public:
  struct Statement {
    Item subject;
    Item predicate;
    Item object;
    Item graph;
    Item annotation;
  };

  void add(const Quad& quad) override;
  void prefix(std::string_view prefix, std::string_view iri) override {
    prefixes_.bind(prefix, iri);
  }

  // As they came, with any duplicates.
  const std::vector<Statement>& statements() const { return statements_; }
  const Namespaces& prefixes() const { return prefixes_; }
  // The prefixes, and then the statements.
  void replay(QuadSink& sink) const;

 private:
  std::vector<Statement> statements_;
  Namespaces prefixes_;
};

inline constexpr std::string_view no_difference;

// As sets. The annotations of one triple merge by ⊕, ⊥ is no statement and ⊤ no annotation.
std::string dataset_difference(const QuadCollector& expected, const QuadCollector& actual);

enum class RowOrder : std::uint8_t { any, same };
// As bags or lists of rows. The order of the variables does not count.
std::string solution_difference(const SolutionTable& expected, const SolutionTable& actual,
                                RowOrder order);

}  // namespace xsparql::testing
