#pragma once

#include <span>
#include <string>
#include <vector>

#include "adapters/sql/scope.hpp"

namespace xsparql::sql {

// One place in a statement where a parameter goes.
struct Slot {
  enum class Role : std::uint8_t {
    alone,
    call_operand,
    against_column,  // column, subject
    against_call,
    against_parameter,  // other_parameter
  };
  Role role = Role::alone;
  std::size_t parameter = 0;
  const ColumnType* column = nullptr;
  std::size_t other_parameter = 0;
  std::optional<Expr> subject;  // The column, as the program names it.
};

struct WrittenSelect {
  std::string text;
  std::vector<Slot> slots;  // In the order of the text.
};

// Each slot gets its placeholder. With none given, the text is only good for finding the slots.
WrittenSelect write_select(const Select& select, const Scope& scope, const Dialect& dialect,
                           std::span<const std::string> placeholders);

}  // namespace xsparql::sql
