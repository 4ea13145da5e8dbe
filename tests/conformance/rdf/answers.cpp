#include "answers.hpp"

#include <algorithm>
#include <sstream>

#include "compiler/syntax/parser.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "tests/support/isomorphism.hpp"

namespace xsparql::conformance {
namespace {

bool is_listed(const std::vector<std::string>& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

// Those that follow an AS, at any depth.
std::vector<std::string> assigned_variables(std::string text) {
  std::replace(text.begin(), text.end(), ')', ' ');
  std::vector<std::string> names;
  std::istringstream words(text);
  for (std::string last, word; words >> word; last = word) {
    if (equal_ignoring_ascii_case(last, "as")) names.push_back(word.substr(1));
  }
  return names;
}

std::string plain_variable(const ast::Projection& projection) {
  if (projection.alias) return projection.alias->local;
  const auto* term = projection.value.as<ast::Term>();
  const auto* variable = term == nullptr ? nullptr : term->as<ast::TermVariable>();
  return variable == nullptr ? "" : variable->name.local;
}

Item canonical_number(const Item& term) {
  const Type type = view_of(term).type;
  if (!is_numeric(type)) return term;
  return term_item(TermView::literal(string_of(atomize_item(term)), type));
}

SolutionTable with_canonical_numbers(SolutionTable table, const std::vector<std::string>& columns) {
  for (std::size_t i = 0; i < table.cells.size(); ++i) {
    if (!is_listed(columns, table.variables[i % table.variables.size()])) continue;
    table.cells[i] = canonical_number(table.cells[i]);
  }
  return table;
}

// The columns that decide the order. All blank nodes tie, and so do numbers of equal value.
SolutionTable sort_keys(const SolutionTable& table, const std::vector<std::string>& columns) {
  SolutionTable keys{.rows = table.rows};
  for (const std::string& variable : table.variables) {
    if (is_listed(columns, variable)) keys.variables.push_back(variable);
  }
  for (std::size_t i = 0; i < table.cells.size(); ++i) {
    if (!is_listed(columns, table.variables[i % table.variables.size()])) continue;
    const Item& cell = table.cells[i];
    const TermView term = view_of(cell);
    if (term.kind == TermKind::blank) {
      keys.cells.push_back(blank_item("any"));
    } else {
      keys.cells.push_back(is_numeric(term.type)
                               ? literal_item(string_item(atomize_item(cell)), Type::decimal)
                               : cell);
    }
  }
  return keys;
}

SolutionTable without_repeats(const SolutionTable& table) {
  SolutionTable distinct{.variables = table.variables};
  const auto width = static_cast<std::ptrdiff_t>(table.variables.size());
  for (auto row = table.cells.begin(); row != table.cells.end(); row += width) {
    auto seen = distinct.cells.begin();
    while (seen != distinct.cells.end() && !std::equal(row, row + width, seen, same_term)) {
      seen += width;
    }
    if (seen != distinct.cells.end()) continue;
    distinct.cells.insert(distinct.cells.end(), row, row + width);
    ++distinct.rows;
  }
  return distinct;
}

std::string table_difference(const SolutionTable& expected, const SolutionTable& actual,
                             const AnswerRules& rules) {
  using testing::RowOrder;
  using testing::solution_difference;
  if (rules.has_lax_cardinality && actual.rows <= expected.rows) {
    return solution_difference(without_repeats(expected), without_repeats(actual), RowOrder::any);
  }
  std::string difference = solution_difference(expected, actual, RowOrder::any);
  if (!difference.empty() || !rules.is_ordered) return difference;
  const std::vector<std::string>& columns = rules.sort_columns;
  const bool shows_keys = std::all_of(columns.begin(), columns.end(), [&](const auto& column) {
    return is_listed(expected.variables, column);
  });
  if (!shows_keys) return solution_difference(expected, actual, RowOrder::same);
  return solution_difference(sort_keys(expected, columns), sort_keys(actual, columns),
                             RowOrder::same);
}

// A comma in quotes splits a field too, but does so on both sides.
std::vector<testing::TextRow> numbered_csv_rows(std::string text) {
  std::erase(text, '\r');
  std::vector<testing::TextRow> rows;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    testing::TextRow row{std::to_string(rows.size())};
    std::istringstream fields(line + ',');
    for (std::string field; std::getline(fields, field, ',');) row.push_back(field);
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace

AnswerRules AnswerRules::of(const Document& query) {
  std::string text = query.text;
  std::erase(text, '\r');
  const SourceFile file(query.uri, query.uri, text);
  const ast::Module module = syntax::parse(file, syntax::Dialect::sparql);
  const ast::Query& form = *module.body.value().as<ast::Query>();
  const std::vector<ast::OrderCondition>& order = form.clause.select.modifiers.order_by;
  AnswerRules rules{.is_graph = form.form == ast::Query::Form::construct ||
                                form.form == ast::Query::Form::describe,
                    .is_ordered = !order.empty(),
                    .computed_columns = assigned_variables(text)};
  for (const ast::OrderCondition& each : order)
    rules.sort_columns.push_back(plain_variable(each.key));
  return rules;
}

std::string result_difference(const rdf::QueryResult& expected, const rdf::QueryResult& actual,
                              const AnswerRules& rules) {
  if (expected.boolean != actual.boolean) {
    const auto shown = [](std::optional<bool> answer) {
      return answer ? fmt::format("{}", *answer) : "solutions";
    };
    return fmt::format("expected {} and got {}", shown(expected.boolean), shown(actual.boolean));
  }
  return table_difference(with_canonical_numbers(expected.solutions, rules.computed_columns),
                          with_canonical_numbers(actual.solutions, rules.computed_columns), rules);
}

std::string csv_difference(const std::string& expected, const std::string& actual) {
  if (testing::are_isomorphic(numbered_csv_rows(expected), numbered_csv_rows(actual))) return "";
  return fmt::format("expected:\n{}got:\n{}", expected, actual);
}

}  // namespace xsparql::conformance
