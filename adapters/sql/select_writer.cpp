#include "adapters/sql/select_writer.hpp"

#include <algorithm>

#include "adapters/sql/names.hpp"

namespace xsparql::sql {
namespace {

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
    std::string text = select.copies ? copies(select, *select.copies) : first_rows(select);
    return {std::move(text), std::move(slots_)};
  }

 private:
  std::string all_rows(const Select& select, std::optional<std::size_t> copy = {}) {
    std::string text = select.distinct ? "SELECT DISTINCT " : "SELECT ";
    text.append(selection(select, copy)).append(" FROM " + tables());
    if (!select.conditions.empty()) text += " WHERE " + connected(select.conditions, " AND ");
    for (const Expr& key : select.groups)
      text += (&key == select.groups.data() ? " GROUP BY " : ", ") + operand(key);
    return text;
  }

  std::string copies(const Select& select, Select::Copies copies) {
    std::string text;
    for (std::size_t copy = 0; copy < copies.count; ++copy) {
      first_parameter_ = copy * copies.parameters_each;
      text.append(copy == 0 ? "" : " UNION ALL ").append(all_rows(select, copy));
    }
    return text;
  }

  // The other products have no LIMIT.
  std::string first_rows(const Select& select) {
    if (!select.limit || dialect_.product() > Product::mysql) return all_rows(select);
    if (select.keeps_ties) return rows_up_to_rank(select, *select.limit);
    const std::string rows = all_rows(select);
    return fmt::format("{}{} LIMIT {}", rows, order_by(select), *select.limit);
  }

  std::string order_by(const Select& select) {
    std::string text;
    for (const auto& [key, direction] : select.order) {
      text.append(text.empty() ? " ORDER BY " : ", ").append(operand(key));
      if (direction == Direction::descending) text += " DESC";
    }
    return text;
  }

  // A NULL, or a table with too few rows to have that rank, makes the comparison unknown.
  std::string rows_up_to_rank(const Select& select, std::uint64_t rank) {
    const auto& [key, direction] = select.order.front();
    Select ranked{.columns = {key}, .conditions = select.conditions};
    ranked.conditions.push_back({.kind = Expr::Kind::negation,
                                 .operands = {{.kind = Expr::Kind::is_null, .operands = {key}}}});
    Select wanted = select;
    // A lone condition would go without brackets.
    if (wanted.conditions.size() == 1)
      wanted.conditions.push_back({.kind = Expr::Kind::conjunction});
    const std::string rows = all_rows(wanted);
    const std::string last = all_rows(ranked);
    return fmt::format("{} {} ({} {} ({}{} LIMIT 1 OFFSET {})) IS NOT TRUE", rows,
                       wanted.conditions.empty() ? "WHERE" : "AND", operand(key),
                       direction == Direction::descending ? '<' : '>', last, order_by(select),
                       rank - 1);
  }

  std::string selection(const Select& select, std::optional<std::size_t> copy) {
    std::vector<std::string> parts;
    if (select.all_columns) {
      for (const BoundColumn bound : scope_.columns()) parts.push_back(column(bound));
    }
    for (const Expr& expr : select.columns) parts.push_back(operand(expr));
    if (copy) parts.push_back(std::to_string(*copy));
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
    slot.parameter += first_parameter_;
    slot.other_parameter += first_parameter_;
    slots_.push_back(std::move(slot));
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
      case Expr::Kind::disjunction: return alternatives(expr.operands);
      case Expr::Kind::negation: return fmt::format("NOT ({})", expression(expr.operands[0]));
    }
    return {};
  }

  // A value that fits only some of them is no slip, so none has a subject to warn of.
  std::string alternatives(const std::vector<Expr>& conditions) {
    const std::size_t first = slots_.size();
    std::string text = conditions.empty() ? "1 = 0" : connected(conditions, " OR ");
    for (Slot& slot : std::span(slots_).subspan(first)) slot.subject.reset();
    return text;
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
    return dialect_.comparison(text, traits, comparator,
                               placeholder({.role = Slot::Role::against_column,
                                            .parameter = value.parameter,
                                            .column = &traits.type,
                                            .subject = subject}));
  }

  const Scope& scope_;
  const Dialect& dialect_;
  std::span<const std::string> placeholders_;
  std::vector<Slot> slots_;
  std::size_t first_parameter_ = 0;  // Of the copy that is being written.
};

}  // namespace

WrittenSelect write_select(const Select& select, const Scope& scope, const Dialect& dialect,
                           std::span<const std::string> placeholders) {
  return SelectWriter(scope, dialect, placeholders).write(select);
}

}  // namespace xsparql::sql
