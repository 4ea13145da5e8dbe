#include "adapters/rdf/results/result_builder.hpp"

#include "adapters/rdf/literal_view.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::rdf {

ResultBuilder::ResultBuilder(Context& context) : label_prefix_(context.fresh_label_prefix()) {}

std::size_t ResultBuilder::index_of(std::string_view variable) {
  const auto known = indices_.find(absl::string_view(variable.data(), variable.size()));
  if (known != indices_.end()) return known->second;
  variables_.push_back({std::string(variable)});
  return indices_[variables_.back().name] = variables_.size() - 1;
}

void ResultBuilder::declare(std::string_view variable) {
  const std::size_t index = index_of(variable);
  if (!std::exchange(variables_[index].is_declared, true)) declared_.push_back(index);
}

void ResultBuilder::bind(std::string_view variable, const TermView& term) {
  const std::size_t index = index_of(variable);
  if (std::exchange(variables_[index].last_row, rows_) == rows_) {
    throw Error("", "a solution binds ?{} twice", variable);
  }
  cells_.push_back({rows_ - 1, index,
                    term.kind == TermKind::blank
                        ? blank_item(std::string(label_prefix_).append(term.text))
                        : term_item(term)});
}

void ResultBuilder::bind(std::string_view variable, const TermDescription& term) {
  if (term.type == "uri") return bind(variable, TermView::iri(term.value));
  if (term.type == "bnode") return bind(variable, TermView::blank(term.value));
  // Servers that predate the Recommendation have a type of its own for typed literals.
  if (term.type != "literal" && term.type != "typed-literal") {
    throw Error("", "?{} is bound to a term of the unknown type {}", variable, excerpt(term.type));
  }
  bind(variable, literal_view(term.value, term.language, term.datatype));
}

QueryResult ResultBuilder::finish() {
  if (boolean_) return {.boolean = boolean_};
  if (!has_solutions_)
    throw Error("", "this is not a SPARQL result: it has no solutions or boolean");
  for (const Variable& variable : variables_) declare(variable.name);
  SolutionTable table{.cells = std::vector<Item>(rows_ * variables_.size()), .rows = rows_};
  std::vector<std::size_t> columns(variables_.size());
  for (const std::size_t index : declared_) {
    columns[index] = table.variables.size();
    table.variables.push_back(variables_[index].name);
  }
  for (Cell& cell : cells_) {
    table.cells[cell.row * columns.size() + columns[cell.variable]] = std::move(cell.term);
  }
  return {std::move(table)};
}

}  // namespace xsparql::rdf
