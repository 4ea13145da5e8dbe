#include "adapters/sql/select_writer.hpp"

#include <algorithm>

#include "adapters/sql/names.hpp"

namespace xsparql::sql {
namespace {

// The comparator that holds with the operands swapped.
Comparator mirrored(Comparator comparator) {
  switch (comparator) {
    case Comparator::less: return Comparator::greater;
    case Comparator::less_equal: return Comparator::greater_equal;
    case Comparator::greater: return Comparator::less;
    case Comparator::greater_equal: return Comparator::less_equal;
    default: return comparator;
  }
}

bool is_plain_identifier(std::string_view name) {
  const auto is_letter = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
  };
  return !name.empty() && is_letter(name.front()) &&
         std::all_of(name.begin(), name.end(),
                     [&](char c) { return is_letter(c) || (c >= '0' && c <= '9'); });
}

// Each part is written before the next, as placeholders are numbered in the order of the text.
class SelectWriter {
 public:
  SelectWriter(const Scope& scope, const Dialect& dialect,
               std::span<const std::string> placeholders)
      : scope_(scope), dialect_(dialect), placeholders_(placeholders) {}

  WrittenSelect write(const Select& select) && {
    std::string text = select.distinct ? "SELECT DISTINCT " : "SELECT ";
    text += selection(select);
    text += " FROM " + tables();
    if (!select.conditions.empty()) text += " WHERE " + connected(select.conditions, " AND ");
    text += first_rows(select);
    return {std::move(text), std::move(slots_)};
  }

 private:
  // The other products have no LIMIT.
  std::string first_rows(const Select& select) {
    if (!select.limit || dialect_.product() > Product::mysql) return "";
    std::vector<std::string> keys;
    keys.reserve(select.order.size());
    for (const auto& [key, direction] : select.order) {
      keys.push_back(operand(key) + (direction == Direction::descending ? " DESC" : ""));
    }
    return fmt::format("{}{} LIMIT {}", keys.empty() ? "" : " ORDER BY ", join_names(keys, ", "),
                       *select.limit);
  }

  std::string selection(const Select& select) {
    std::vector<std::string> parts;
    if (select.all_columns) {
      for (const BoundColumn bound : scope_.columns()) parts.push_back(column(bound));
    }
    for (const Expr& expr : select.columns) parts.push_back(operand(expr));
    return parts.empty() ? "1" : join_names(parts, ", ");
  }

  // The program's aliases stay out of the text, as only the catalogue's names are known to be safe.
  std::string alias(std::size_t source) const {
    return scope_.sources().size() == 1 ? "" : fmt::format("t{}", source + 1);
  }

  std::string tables() const {
    std::vector<std::string> parts;
    for (const Source& source : scope_.sources()) {
      const std::string name = alias(parts.size());
      parts.push_back(qualified_name(*source.table, dialect_) + (name.empty() ? "" : " ") + name);
    }
    return join_names(parts, ", ");
  }

  std::string column(BoundColumn bound) const {
    const std::string table = alias(bound.source);
    return table + (table.empty() ? "" : ".") + dialect_.quote(scope_.name(bound));
  }

  std::string placeholder(Slot slot) {
    slots_.push_back(slot);
    return placeholders_.empty() ? "?" : placeholders_[slots_.size() - 1];
  }

  std::string expression(const Expr& expr) {
    switch (expr.kind) {
      case Expr::Kind::column: return column(scope_.find(expr));
      case Expr::Kind::parameter: return placeholder({.parameter = expr.parameter});
      case Expr::Kind::call: return call(expr);
      case Expr::Kind::comparison:
        return comparison(expr.operands[0], expr.comparator, expr.operands[1]);
      case Expr::Kind::is_null: return operand(expr.operands[0]) + " IS NULL";
      case Expr::Kind::conjunction:
        return expr.operands.empty() ? "1 = 1" : connected(expr.operands, " AND ");
      case Expr::Kind::disjunction:
        return expr.operands.empty() ? "1 = 0" : connected(expr.operands, " OR ");
      case Expr::Kind::negation: return fmt::format("NOT ({})", expression(expr.operands[0]));
    }
    return {};
  }

  // In brackets if its kind binds less tightly than this one.
  std::string operand(const Expr& expr, Expr::Kind loosest = Expr::Kind::call) {
    return expr.kind <= loosest ? expression(expr) : fmt::format("({})", expression(expr));
  }

  std::string connected(const std::vector<Expr>& operands, std::string_view connective) {
    if (operands.size() == 1) return expression(operands.front());
    std::vector<std::string> parts;
    parts.reserve(operands.size());
    for (const Expr& expr : operands) parts.push_back(operand(expr, Expr::Kind::is_null));
    return join_names(parts, connective);
  }

  std::string call(const Expr& expr) {
    if (!is_plain_identifier(expr.function)) {
      throw Error("", "{} is not the name of a SQL function", excerpt(expr.function))
          .at(expr.span)
          .hint("such a name has only letters, digits and underscores");
    }
    std::vector<std::string> parts;
    for (const Expr& argument : expr.operands) {
      parts.push_back(argument.kind == Expr::Kind::parameter
                          ? placeholder({Slot::Role::call_operand, argument.parameter})
                          : operand(argument));
    }
    return fmt::format("{}({}{})", expr.function, expr.distinct ? "DISTINCT " : "",
                       expr.star ? "*" : join_names(parts, ", "));
  }

  std::string comparison(const Expr& left, Comparator comparator, const Expr& right) {
    const bool left_is_value = left.kind == Expr::Kind::parameter;
    const bool right_is_value = right.kind == Expr::Kind::parameter;
    if (left_is_value && !right_is_value) return against_value(right, mirrored(comparator), left);
    if (right_is_value && !left_is_value) return against_value(left, comparator, right);
    const auto side = [&](const Expr& self, const Expr& other) {
      if (!left_is_value) return operand(self);
      return placeholder({Slot::Role::against_parameter, self.parameter, nullptr, other.parameter});
    };
    const std::string first = side(left, right);
    return fmt::format("{} {} {}", first, comparator_symbol(comparator), side(right, left));
  }

  std::string against_value(const Expr& subject, Comparator comparator, const Expr& value) {
    const std::string text = operand(subject);
    if (subject.kind != Expr::Kind::column) {
      return dialect_.comparison(text, {}, comparator,
                                 placeholder({Slot::Role::against_call, value.parameter}));
    }
    const ColumnTraits& traits = scope_.traits(scope_.find(subject));
    return dialect_.comparison(
        text, traits, comparator,
        placeholder({Slot::Role::against_column, value.parameter, &traits.type}));
  }

  const Scope& scope_;
  const Dialect& dialect_;
  std::span<const std::string> placeholders_;
  std::vector<Slot> slots_;
};

}  // namespace

WrittenSelect write_select(const Select& select, const Scope& scope, const Dialect& dialect,
                           std::span<const std::string> placeholders) {
  return SelectWriter(scope, dialect, placeholders).write(select);
}

}  // namespace xsparql::sql
