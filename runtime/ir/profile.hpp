#pragma once

#include <chrono>
#include <cstdint>
#include <unordered_map>

#include "runtime/ir/box.hpp"

namespace xsparql::ir {

// What an operator did in one run.
struct OperatorCost {
  std::uint64_t rows = 0;
  std::uint64_t requests = 0;  // SQL statements and SPARQL queries sent.
  // With that of the operators before it in its plan.
  std::chrono::steady_clock::duration time{};
};

using Profile = std::unordered_map<const Operator*, OperatorCost>;

}  // namespace xsparql::ir
