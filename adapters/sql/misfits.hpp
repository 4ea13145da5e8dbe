#pragma once

#include <functional>
#include <set>
#include <tuple>

#include "adapters/sql/scope.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::sql {

// Warns of values that cannot be converted to the type of the column that they are compared with.
// One clause may become several statements, so they share this.
class Misfits {
 public:
  explicit Misfits(std::function<void(const Error&)> warn) : warn_(std::move(warn)) {}

  // Only the first for each column of a clause is told. A missing or blank value is no misfit.
  void report(const Item& value, const Expr& column, const Scope& scope);

 private:
  std::function<void(const Error&)> warn_;
  // The file and offset at which the clause names the table, and the column's index.
  std::set<std::tuple<const SourceFile*, std::uint32_t, std::size_t>> told_;
};

}  // namespace xsparql::sql
