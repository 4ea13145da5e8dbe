#pragma once

#include "runtime/execution/executable.hpp"
#include "runtime/ir/rules.hpp"
#include "runtime/sources/dataset.hpp"

namespace xsparql::inference {

// Computes closures under a set of rules, semi-naively: after the first round, a rule is matched
// only with a premise that the round before has changed. A conclusion carries the ⊗ of its
// premises, and the annotations of one triple merge by ⊕, whatever the domain.
class Reasoner {
 public:
  explicit Reasoner(ir::RuleSet rules) : rules_(std::move(rules)), executable_(rules_.program) {}
  Reasoner(const Reasoner&) = delete;
  Reasoner& operator=(const Reasoner&) = delete;

  // Adds the closure of each graph, by itself, to the builder.
  void close(const Dataset& dataset, DatasetBuilder& builder, Context& context) const;

 private:
  ir::RuleSet rules_;
  execution::Executable executable_;
};

}  // namespace xsparql::inference
