#pragma once

#include "runtime/ir/program.hpp"

namespace xsparql::ir {

// Inference rules, as functions from a dataset to what they derive from it.
struct RuleSet {
  // For each match, its functions give `annotations` annotations, and then the subject, predicate
  // and object of each conclusion.
  struct Rule {
    std::size_t annotations = 0;
    std::size_t conclusions = 0;
    // Finds every match.
    std::size_t whole = 0;
    // One for each premise: finds the matches in which that premise is a triple that has changed.
    std::vector<std::size_t> incremental;
  };

  Program program;
  std::vector<Rule> rules;
};

}  // namespace xsparql::ir
