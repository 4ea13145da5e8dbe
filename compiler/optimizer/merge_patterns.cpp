#include <algorithm>

#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

std::optional<ir::Variable> variable_of(const ir::Expr& expr) {
  const auto* read = expr.as<ir::Read>();
  return read == nullptr ? std::nullopt : std::optional(read->variable);
}

// The column of `first` whose term a column of the next pattern must have.
std::optional<std::size_t> linked_column(const ir::TermColumn& column, const ir::Match& first) {
  for (std::size_t i = 0; column.required && i < first.columns.size(); ++i) {
    if (variable_of(*column.required) == first.columns[i].variable) return i;
  }
  return std::nullopt;
}

bool can_merge(const ir::Operator& first, const ir::Operator& second) {
  const auto* a = first.as<ir::Match>();
  const auto* b = second.as<ir::Match>();
  // Two clauses of a script keep their nesting, which the order of the results shows.
  if (a == nullptr || b == nullptr || a->clause != b->clause ||
      variable_of(a->dataset) != variable_of(b->dataset)) {
    return false;
  }
  const ir::Variables bound = ir::bound_variables(first);
  return std::all_of(b->columns.begin(), b->columns.end(), [&](const ir::TermColumn& column) {
    return !column.required || linked_column(column, *a) ||
           !ir::intersect(ir::free_variables(*column.required), bound);
  });
}

// Adds to `aliases` the second pattern's variables whose columns were folded into the first's.
void merge(ir::Match& first, ir::Match second, SourceSpan span, ir::Plan& aliases) {
  std::vector<std::size_t> places;
  for (ir::TermColumn& column : second.columns) {
    const std::optional<std::size_t> linked = linked_column(column, first);
    places.push_back(linked.value_or(first.columns.size()));
    if (linked) {
      aliases.emplace_back(
          span, ir::Let{{span, ir::Read{first.columns[*linked].variable}}, column.variable});
    } else {
      first.columns.push_back(std::move(column));
    }
  }
  for (ir::Match::Pattern& pattern : second.patterns) {
    for (std::size_t& column : pattern.columns) column = places[column];
    first.patterns.push_back(pattern);
  }
}

}  // namespace

// Basic patterns that follow one another become one, so that the executor can order all their
// triples, however the query groups them.
void merge_patterns(ir::Program& program) {
  ir::edit_plans(program, [](ir::Plan& plan) {
    ir::Plan aliases;
    const auto add_aliases = [&] {
      for (ir::Operator& alias : std::exchange(aliases, {})) plan.push_back(std::move(alias));
    };
    for (ir::Operator& op : std::exchange(plan, {})) {
      if (!plan.empty() && can_merge(plan.back(), op) &&
          !ir::intersect(ir::free_variables(op), ir::bound_variables(aliases))) {
        merge(*plan.back().as<ir::Match>(), std::move(*op.as<ir::Match>()), op.span(), aliases);
      } else {
        add_aliases();
        plan.push_back(std::move(op));
      }
    }
    add_aliases();
  });
}

}  // namespace xsparql::optimizer
