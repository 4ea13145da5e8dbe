#pragma once

#include <string>
#include <vector>

#include "adapters/sql/driver.hpp"

namespace xsparql::sql {

// A table in a FROM clause.
struct Source {
  SourceSpan span;
  const TableInfo* table = nullptr;
  std::string database;
  std::string alias;

  // What qualifies its columns.
  const std::string& name() const { return alias.empty() ? table->name : alias; }
};

struct BoundColumn {
  std::size_t source = 0;
  std::size_t index = 0;
};

// The columns that one SELECT can name.
class Scope {
 public:
  explicit Scope(std::vector<Source> sources);

  const std::vector<Source>& sources() const { return sources_; }
  const std::vector<BoundColumn>& columns() const { return columns_; }
  // Throws at the expression if it names no column, or several.
  BoundColumn find(const Expr& column) const;

  const Source& source(BoundColumn column) const { return sources_[column.source]; }
  const std::string& name(BoundColumn column) const;
  const ColumnTraits& traits(BoundColumn column) const;

 private:
  Error unknown_column(const Expr& column) const;
  std::string qualified(BoundColumn column) const;

  std::vector<Source> sources_;
  std::vector<BoundColumn> columns_;
};

}  // namespace xsparql::sql
